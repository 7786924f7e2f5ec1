//! Runs the routes to an answer on one requirement.

use super::cross_check::cross_check;
use super::{Design, Method, Options};
use crate::mechanism::{Figure, Mechanism, Requirement};
use crate::sampling::Sampler;
pub use crate::sampling::Side;
use crate::worst_case::{Analyser, Analysis, Extreme, USUAL_SIDES};

/// All that is known of a requirement's figure, in millimetres. The verdict follows from it alone.
#[derive(Clone, Debug, Default)]
pub struct Evidence {
    pub analysis: Analysis,
    /// None when the cross-check was skipped.
    pub sampled: Option<Sampled>,
}

/// What the cross-check found with exact geometry.
#[derive(Clone, Debug, Default)]
pub struct Sampled {
    /// The extremes among real assemblies of in-tolerance parts. One outside the limits is a `fail`.
    pub min: Option<f64>,
    pub max: Option<f64>,
    /// The bounds' witnesses, rebuilt and measured.
    pub witness_min: Option<f64>,
    pub witness_max: Option<f64>,
    /// How the routes differ by more than second-order effects explain.
    pub disagreement: Option<String>,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::Min, Self::Max];

    pub fn pick<T>(self, min: T, max: T) -> T {
        if self == Self::Min { min } else { max }
    }

    pub fn extreme(self, analysis: &Analysis) -> Option<&Extreme> {
        self.pick(&analysis.min, &analysis.max).as_ref()
    }

    /// How far `figure` is inside the requirement's limit on this side, if it has one.
    pub fn margin(self, requirement: &Requirement, figure: f64) -> Option<f64> {
        self.pick(requirement.min.map(|min| figure - min), requirement.max.map(|max| max - figure))
    }
}

/// Gathers the evidence on one design's requirements. It is shared between them, and between threads.
pub struct Examiner<'a> {
    design: &'a Design,
    options: &'a Options,
    analyser: Analyser<'a>,
    sampler: Option<Sampler<'a>>,
}

impl<'a> Examiner<'a> {
    pub fn new(design: &'a Design, options: &'a Options) -> Self {
        let sampler = options.sampler(&design.mechanism);
        Self { design, options, analyser: Analyser::new(&design.mechanism, options.settings()), sampler }
    }

    pub fn examine(&self, requirement: &Requirement) -> Evidence {
        examine_in_place(&self.design.mechanism, &self.analyser, self.sampler.as_ref(), requirement, self.options)
    }
}

/// Both routes, on a mechanism at one position.
fn examine_in_place(
    mechanism: &Mechanism,
    analyser: &Analyser,
    sampler: Option<&Sampler>,
    requirement: &Requirement,
    options: &Options,
) -> Evidence {
    let analysis = match options.method {
        // Whether parts go together is no inclusion of one displacement, so it has only the one method.
        Method::Explicit if !matches!(requirement.figure, Figure::Assembly { .. }) => {
            analyser.analyse_explicitly(requirement, options.directions.unwrap_or(USUAL_SIDES))
        }
        _ => analyser.analyse(requirement),
    };
    let index = mechanism.requirements.iter().position(|other| other.name == requirement.name);
    match sampler.zip(index) {
        Some((sampler, index)) => cross_check(sampler, index, analysis, options),
        None => Evidence { analysis, sampled: None },
    }
}
