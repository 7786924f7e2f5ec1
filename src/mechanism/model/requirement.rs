//! What the designer asks of the assembly.

use super::{FeatureId, Gap, GaugeId, Hold, JointId, ZoneShape};
use crate::geometry::{Twist, Vector};
use crate::study::Motion;

#[derive(Clone, Debug)]
pub struct Requirement {
    pub name: String,
    /// The study's word for it: `distance`, `position`, `assembly`.
    pub kind: &'static str,
    /// With `zones`, these are factors, and `max` is 1 unless stated. For `assembly`, `min` is 0 unless stated.
    pub min: Option<f64>,
    pub max: Option<f64>,
    /// The figure as drawn; none for `assembly`.
    pub nominal: Option<f64>,
    pub figure: Figure,
    /// Free motions that stay at their drawn position for this requirement.
    pub holds: Vec<Hold>,
    /// The joints that it lists under `hold`.
    pub held: Vec<JointId>,
    pub sweep: Option<Sweep>,
}

/// Moves the second part of a joint against the first, from where it is drawn. `holds` keeps it at each position.
#[derive(Clone, Debug)]
pub struct Sweep {
    pub joint: JointId,
    pub motion: Motion,
    /// The unit vector about which it turns anticlockwise, or along which it slides.
    pub axis: Vector,
    /// Degrees or millimetres.
    pub from: f64,
    pub to: f64,
    pub step: f64,
    /// The floating planes that end its travel, and do not guide it.
    pub released: Vec<JointId>,
}

#[derive(Clone, Debug)]
pub enum Figure {
    /// Distance, clearance or wall: the least value of any gap at any point, and the greatest if it is `two_sided`.
    /// There are none only where the faces of a swept clearance do not face each other.
    Gaps { gaps: Vec<Gap>, two_sided: bool },
    /// Position and orientation.
    Zone(ZoneFit),
    /// The least play at these floating joints.
    Assembly { joints: Vec<JointId> },
}

/// The least factor by which the zones must be scaled to hold their features, on one gauge.
#[derive(Clone, Debug)]
pub struct ZoneFit {
    /// Seated on the `from` features, which may belong to several instances. Its freedoms help the fit.
    pub gauge: GaugeId,
    /// Of width 1, so that the factor is a length, unless the study gives `zones`.
    pub targets: Vec<FitZone>,
    /// With `zones`: the zone of the `from` feature, within which the gauge may move to help the fit.
    pub reference: Option<FitZone>,
    /// Each target's zone is free to translate.
    pub translates: bool,
    /// Further motions of the gauge that help the fit.
    pub free: Vec<Twist>,
}

#[derive(Clone, Debug)]
pub struct FitZone {
    pub feature: FeatureId,
    /// A `Slab` without offset, or `Round`.
    pub shape: ZoneShape,
    pub width: f64,
}
