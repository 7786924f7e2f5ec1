//! What the sampler is asked, and what it answers.

use crate::geometry::Placement;

/// How a face, an axis or a size is drawn from its tolerance.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Strategy {
    /// On the nodes of a grid with this many steps across each zone.
    Grid(u32),
    /// At the zone's extremes.
    Extremes,
    Uniform,
    /// About the middle of the zone, with the deviation that the tolerance's capability gives.
    #[default]
    Normal,
}

/// Sample number `k` of a plan is the same assembly on every run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Plan {
    pub strategy: Strategy,
    pub seed: u64,
    /// Floating parts are pushed to the worst pose for each figure; otherwise they take a random one.
    pub pushed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Min,
    Max,
}

impl Side {
    /// The sign that makes a figure grow as it moves away from this side.
    pub fn inwards(self) -> f64 {
        if self == Self::Min { 1.0 } else { -1.0 }
    }
}

/// A requirement's figure on one assembly. The two values differ for a distance, which varies over its face.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Reading {
    pub min: f64,
    pub max: f64,
}

impl Reading {
    /// For a distance, its value in the middle of the face.
    pub fn middle(self) -> f64 {
        self.min.midpoint(self.max)
    }
}

/// One assembly of real parts.
///
/// A point `p` of feature `f`, in the drawn assembly's coordinates, lies at `poses[instance] * features[f] * p`.
#[derive(Clone, Debug, Default)]
pub struct Realised {
    /// By instance: its rigid motion from where it is drawn.
    pub poses: Vec<Placement>,
    /// By feature: its rigid motion in its part, with the part where it is drawn. A width moves as its median plane.
    pub features: Vec<Placement>,
    /// By feature: its real diameter or width, or 0 for a plane.
    pub sizes: Vec<f64>,
    /// By requirement; none where it was not measured.
    pub figures: Vec<Option<Reading>>,
}

/// An assembly that takes one side of one figure far out.
#[derive(Clone, Debug, Default)]
pub struct Found {
    pub value: f64,
    /// How far a linear model can be from `value` on this assembly, through the terms that it leaves out.
    pub second_order: f64,
    pub assembly: Realised,
    /// For a witness: the figure of the real assembly that keeps its needless tilts, where that is clearly worse.
    pub tilted: Option<f64>,
}

/// What the search finds for one requirement, on the sides that its kind reports.
#[derive(Clone, Debug, Default)]
pub struct SampledWorst {
    pub min: Option<Found>,
    pub max: Option<Found>,
    /// The sets of parts that were drawn, and those of them that did not go together.
    pub drawn: u64,
    pub jammed: u64,
    /// On some side no climb ended in a real assembly, so what was found is far from the worst.
    pub is_cut_short: bool,
}

/// How hard the search tries.
#[derive(Clone, Copy, Debug)]
pub struct Effort {
    pub seed: u64,
    /// Sets of parts to draw at the zones' extremes before climbing; by default, as many as the study's size allows.
    pub samples: Option<u64>,
}

/// Why there is no assembly to show.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Unsampled {
    #[error("the parts do not go together")]
    Jammed,
    #[error("no {0} was found that meets all its tolerances")]
    NoPart(String),
    #[error("exact geometry found no pose for the parts within its work limit")]
    Unsolved,
}
