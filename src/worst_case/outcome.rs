//! What the worst-case route is asked, and what it answers.

use crate::mechanism::{FeatureId, JointId, ToleranceId, Witness};

/// A limit that is missed by no more than this, in millimetres, is met.
pub const SLACK: f64 = 1e-6;

#[derive(Clone, Copy, Debug)]
pub struct Settings {
    /// Circles as fixed polygons of this many sides, not refined.
    pub directions: Option<usize>,
    /// Arithmetic that one requirement may use, in multiplications, before it ends with a safe bound.
    pub work_limit: u64,
}

impl Default for Settings {
    fn default() -> Self {
        Self { directions: None, work_limit: 20_000_000_000 }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Analysis {
    pub outcome: Outcome,
    /// The sides that the requirement's kind reports. One that is unbounded is absent.
    pub min: Option<Extreme>,
    pub max: Option<Extreme>,
    pub chain: Chain,
    /// Why the figure is not proved, whatever its bounds say.
    pub doubts: Vec<String>,
    /// For the verdict's note: the parts that are free to leave the drawn position, or the joints that jam.
    pub notes: Vec<String>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Outcome {
    #[default]
    Bracketed,
    /// Says in words what is free, and why.
    Unbounded(String),
    /// No in-tolerance parts go together at all.
    NoAssembly(String),
}

/// A bracket on one side of a figure.
#[derive(Clone, Debug, Default)]
pub struct Extreme {
    /// No assembly passes it. Infinite if the work limit came first.
    pub bound: f64,
    /// The witness's figure.
    pub attained: Option<f64>,
    pub witness: Option<Witness>,
    /// Largest first. They add up to the witness's distance from the drawn figure, outwards.
    pub shares: Vec<Share>,
    /// How far the bound moves outwards for a unit of each tolerance's width; limits widen about their middle.
    pub sensitivities: Vec<(ToleranceId, f64)>,
}

#[derive(Clone, Copy, Debug)]
pub struct Share {
    pub source: Source,
    pub amount: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Source {
    /// A zone's stated width, a dimension, or a size that enters the figure directly.
    Tolerance(ToleranceId),
    /// The growth of that zone with its feature's size.
    Bonus(ToleranceId),
    /// The float of this datum feature on its gauge.
    DatumShift(FeatureId),
    /// The play in a floating joint, at the witness's sizes.
    Clearance(JointId),
}

/// What the figure depends on.
#[derive(Clone, Debug, Default)]
pub struct Chain {
    /// Roughly in order, from the `from` feature to the `to` feature.
    pub features: Vec<FeatureId>,
    pub joints: Vec<JointId>,
    pub tolerances: Vec<ToleranceId>,
}
