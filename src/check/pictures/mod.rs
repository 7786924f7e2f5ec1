//! What a report draws of a study, as plain data. Figures are in their requirement's unit.

mod coordinates;
mod graph;
mod projection;
mod scene;

pub use coordinates::Allowed;
pub use graph::{ContactEdge, ContactGraph};
pub use projection::Projection;
pub use scene::{Scene, View};

use rayon::prelude::*;

use super::explanation::{Explanation, explain};
use super::motion::Swept;
use super::{Design, Judged, Options, Rounding, Unit, Verdict};
use crate::mechanism::Mechanism;
use crate::sampling::{Plan, Reading, Realised, Sampler};
use crate::study::Motion;
use crate::worst_case::Analyser;

/// The assemblies behind a histogram: as many as hold this many features in all, within these limits.
const SAMPLED_FEATURES: usize = 100_000;
const SAMPLES: [usize; 2] = [200, 4000];
/// Those of them that are dots on a projection, and that have their play measured, which takes longer.
const DOTS: usize = 500;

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

impl SweepCurve {
    fn new(swept: &Swept, unit: Unit) -> Self {
        let (turns, lengths) = (swept.motion == Motion::Turn, swept.design.study.units);
        let (name, scale) = if turns { ("degrees", 1.0) } else { (lengths.symbol(), lengths.millimetres()) };
        let express = |bound: Option<f64>| unit.express(bound?, Rounding::Nearest);
        Self {
            title: format!("{} ({name})", swept.joint),
            turns,
            steps: swept.bounds.iter().map(|(position, bounds)| (position / scale, bounds.map(express))).collect(),
            worst: swept.worst / scale,
        }
    }
}

/// Both routes, ready for one mechanism.
struct Routes<'a> {
    analyser: Analyser<'a>,
    /// None when sampling is switched off.
    sampler: Option<Sampler<'a>>,
    plan: Plan,
    /// Past the first `DOTS`, they have only their figures.
    assemblies: Vec<Realised>,
}

impl<'a> Routes<'a> {
    fn new(mechanism: &'a Mechanism, options: &Options) -> Self {
        let sampler = options.sampler(mechanism);
        let plan = Plan { seed: options.seed, ..Plan::default() };
        let count = (SAMPLED_FEATURES / mechanism.features.len().max(1) / 100 * 100).clamp(SAMPLES[0], SAMPLES[1]);
        let draw = |number: usize| {
            let real = sampler.as_ref()?.sample(plan, number as u64).ok()?;
            Some(if number < DOTS { real } else { Realised { figures: real.figures, ..Realised::default() } })
        };
        let assemblies = (0..count).into_par_iter().filter_map(draw).collect();
        Self { analyser: Analyser::new(mechanism, options.settings()), sampler, plan, assemblies }
    }

    fn readings(&self, requirement: usize) -> Vec<Reading> {
        match self.sampler.as_ref().filter(|sampler| sampler.asks_play(requirement)) {
            Some(sampler) => sampler.readings(requirement, self.plan, DOTS as u64).unwrap_or_default(),
            None => self.assemblies.iter().filter_map(|real| real.figures[requirement]).collect(),
        }
    }
}

impl StudyPictures {
    pub fn new(design: &Design, judged: &[Judged], options: &Options) -> Self {
        let model = design.study.model.as_ref().and_then(|model| model.file_name()).unwrap_or_default();
        let as_drawn = Routes::new(&design.mechanism, options);
        let draw = |judged: &Judged| {
            let mechanism = judged.subject(design).0;
            let swept = (!std::ptr::eq(mechanism, &design.mechanism)).then(|| Routes::new(mechanism, options));
            Pictures::new(design, judged, swept.as_ref().unwrap_or(&as_drawn))
        };
        Self {
            model: model.to_string_lossy().into_owned(),
            scene: Scene::new(design),
            requirements: judged.par_iter().map(draw).collect(),
        }
    }
}

impl Pictures {
    fn new(design: &Design, judged: &Judged, routes: &Routes) -> Self {
        let ((mechanism, requirement), unit) = (judged.subject(design), judged.result.unit.millimetres());
        let has_figure = judged.result.verdict < Verdict::Unbounded;
        let index = mechanism.requirements.iter().position(|other| other.name == requirement.name);
        let readings = index.filter(|_| has_figure).map(|index| routes.readings(index));
        let projection = has_figure.then(|| Projection::new(design, judged, &routes.analyser, &routes.assemblies));
        Self {
            explanation: explain(design, judged),
            readings: readings.iter().flatten().map(|reading| [reading.min / unit, reading.max / unit]).collect(),
            graph: ContactGraph::new(mechanism, requirement, &judged.evidence.analysis.chain),
            projection: projection.flatten(),
            sweep: judged.swept.as_ref().map(|swept| SweepCurve::new(swept, judged.result.unit)),
            view: View::new(design, judged),
        }
    }
}
