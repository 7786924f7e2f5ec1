//! What a report draws of a study, as plain data. Figures are in their requirement's unit.

mod graph;
mod projection;
mod scene;

pub use graph::{ContactEdge, ContactGraph};
pub use projection::{Allowed, Projection};
pub use scene::{Scene, View};

use rayon::prelude::*;

use super::explanation::{Explanation, explain};
use super::{Design, Judged, Options, Verdict};
use crate::sampling::{Plan, Sampler};

/// The assemblies behind a histogram.
const SAMPLES: u64 = 4000;

pub struct StudyPictures {
    pub model: String,
    pub scene: Scene,
    /// In the order of the results.
    pub requirements: Vec<Pictures>,
}

pub struct Pictures {
    pub explanation: Explanation,
    /// The least and the greatest value on each assembly of normally distributed parts.
    pub readings: Vec<[f64; 2]>,
    pub graph: ContactGraph,
    pub projection: Option<Projection>,
    pub sweep: Option<SweepCurve>,
    pub view: View,
}

/// The bounds at each position that a sweep tried.
pub struct SweepCurve {
    /// The joint, with the unit of its positions.
    pub title: String,
    /// The positions are degrees.
    pub turns: bool,
    /// By rising position: the lower and the upper bound there.
    pub steps: Vec<(f64, [Option<f64>; 2])>,
    pub worst: f64,
}

impl StudyPictures {
    pub fn new(design: &Design, judged: &[Judged], options: &Options) -> Self {
        let model = design.study.model.as_ref().and_then(|model| model.file_name()).unwrap_or_default();
        Self {
            model: model.to_string_lossy().into_owned(),
            scene: Scene::new(design),
            requirements: judged.par_iter().map(|judged| Pictures::new(design, judged, options)).collect(),
        }
    }
}

impl Pictures {
    fn new(design: &Design, judged: &Judged, options: &Options) -> Self {
        let ((mechanism, requirement), unit) = (judged.subject(design), judged.result.unit.millimetres());
        let has_figure = judged.result.verdict < Verdict::Unbounded;
        let index = mechanism.requirements.iter().position(|other| other.name == requirement.name);
        let sampler = (has_figure && options.samples != Some(0)).then(|| Sampler::new(mechanism));
        let plan = Plan { seed: options.seed, ..Plan::default() };
        let readings = sampler.as_ref().zip(index).and_then(|(from, index)| from.readings(index, plan, SAMPLES).ok());
        Self {
            explanation: explain(design, judged),
            readings: readings.iter().flatten().map(|reading| [reading.min / unit, reading.max / unit]).collect(),
            graph: ContactGraph::new(mechanism, requirement, &judged.evidence.analysis.chain),
            projection: None,
            sweep: None,
            view: View::new(design, judged),
        }
    }
}
