//! Tolerances: zones against gauges, and dimensions between features.

use super::{FeatureId, Gap, GaugeId, InstanceId, Seat, ToleranceId};
use crate::geometry::{Point, Region, Twist, Vector};

/// One statement on a part's drawing. All instances of the part, and all members of a pattern, share it.
#[derive(Clone, Debug)]
pub struct Tolerance {
    /// `base.top: profile 0.1 | A`, or `bush.bore: 20 H7`.
    pub label: String,
    pub kind: ToleranceKind,
    /// A zone's width or diameter, or the distance between two limits.
    pub width: f64,
    /// The bytes of the study that state it; none for a general tolerance, PMI or `perfect`.
    pub span: Option<std::ops::Range<usize>>,
    /// The process capability Cp that normal sampling assumes.
    pub capability: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ToleranceKind {
    Zone,
    Size,
    Dimension,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Material {
    Maximum,
    Least,
}

/// A perfect gauge on which a part is seated, datum after datum.
#[derive(Clone, Debug)]
pub struct Gauge {
    /// `A | B M`, or `nominal`.
    pub name: String,
    pub instance: InstanceId,
    pub datums: Vec<Datum>,
    /// The datums only orient it, as in the lower frame of a composite.
    pub orients_only: bool,
    /// One for each datum, in order; filled by `seating::seat_gauge`. A floating datum has no holds.
    pub seats: Vec<Seat>,
    /// The motions that the datums leave; filled by `seating::seat_gauge`.
    pub freedoms: Vec<Twist>,
}

#[derive(Clone, Debug)]
pub struct Datum {
    /// One feature, the two of a common datum, or the members of a pattern.
    pub features: Vec<FeatureId>,
    /// `A-B`: one axis through the middles of two cylinders, or planes seated together.
    pub common: bool,
    pub shift: Option<DatumShift>,
}

/// Each feature floats on the gauge, by half of: its size's departure from `material`'s limit, plus `allowance`.
#[derive(Clone, Copy, Debug)]
pub struct DatumShift {
    pub material: Material,
    /// Its own tightest tolerance to the earlier datums, or 0.
    pub allowance: f64,
    pub allowance_from: Option<ToleranceId>,
}

/// Bounds one feature's displacement against a gauge. A `perfect` feature has a zone of no width.
#[derive(Clone, Debug)]
pub struct Zone {
    pub tolerance: ToleranceId,
    pub feature: FeatureId,
    pub gauge: GaugeId,
    pub shape: ZoneShape,
    pub width: f64,
    /// The zone grows by the size's departure from this limit.
    pub bonus: Option<Material>,
    /// An orientation tolerance: the zone is free to translate on its gauge.
    pub translates: bool,
}

#[derive(Clone, Debug)]
pub enum ZoneShape {
    /// Every point of `element` stays between two planes across `element.normal`, whose middle is `offset` along it.
    /// For an axis with `along`, the element is the segment between its ends.
    Slab { element: Region, offset: f64 },
    /// Both points stay within a circle across the axis. They are its ends, or those of a projected zone.
    Round { ends: [Point; 2] },
    /// The cylinder's surface stays within the zone at both ends. The zone's middle has the drawn radius plus `offset`.
    Shell { ends: [Point; 2], offset: f64 },
}

impl ZoneShape {
    /// The unit vectors in which the zone bounds a displacement.
    pub fn directions(&self) -> Vec<Vector> {
        match self {
            Self::Slab { element, .. } => vec![element.normal],
            Self::Round { ends } | Self::Shell { ends, .. } => {
                <[Vector; 2]>::from((ends[1] - ends[0]).normalize().any_orthonormal_pair()).to_vec()
            }
        }
    }
}

/// The gap's value stays within the limits at every point of its element.
#[derive(Clone, Debug)]
pub struct Dimension {
    pub tolerance: ToleranceId,
    pub gap: Gap,
    pub min: f64,
    pub max: f64,
}
