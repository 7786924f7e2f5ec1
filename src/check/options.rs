//! How a check is to be run.

use crate::mechanism::Mechanism;
use crate::sampling::Sampler;
use crate::worst_case::Settings;

/// How to check a study. The default judges every requirement, and cross-checks it by sampling.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Only the requirements of these names; all of them when it is empty.
    pub requirements: Vec<String>,
    /// The assemblies that the cross-check builds for each requirement. `None` lets it choose, and 0 skips it.
    pub samples: Option<usize>,
    /// The same seed gives the same samples, on any number of threads.
    pub seed: u64,
    /// The route to the bounds.
    pub method: Method,
    /// Circles as fixed polygons of this many sides, not refined. The bounds stay safe.
    pub directions: Option<usize>,
}

/// The route to the bounds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Ask how far the mechanism reaches in the figure's directions.
    #[default]
    Support,
    /// Build the whole resulting polytope, and test its inclusion.
    Explicit,
}

impl Options {
    pub(crate) fn wants(&self, requirement: &str) -> bool {
        self.requirements.is_empty() || self.requirements.iter().any(|name| name == requirement)
    }

    /// None when the cross-check is turned off.
    pub(crate) fn sampler<'a>(&self, mechanism: &'a Mechanism) -> Option<Sampler<'a>> {
        (self.samples != Some(0)).then(|| Sampler::new(mechanism))
    }

    pub(crate) fn settings(&self) -> Settings {
        // The explicit method has polygons of its own, and takes only its witness from the support route.
        Settings { directions: self.directions.filter(|_| self.method == Method::Support), ..Settings::default() }
    }
}
