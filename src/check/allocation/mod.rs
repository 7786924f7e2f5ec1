//! Finds the widest tolerances that pass all of a study's requirements.
//!
//! Each bound is linear in the widths near the last trial, with its sensitivities as slopes. The room that those
//! planes leave is divided, the result is rounded and written into the study's text, and that text is checked in turn.

mod budget;
mod knob;
mod steps;

pub use knob::Kept;

use self::budget::{Budget, Plane};
use self::knob::Knob;
use super::{Design, Judged, LoadError, Options, RequirementResult, Side, Verdict, judge_all};
use crate::worst_case::SLACK;

const MOST_TRIALS: usize = 30;
/// In so many first trials, a plane that proves too cautious is dropped. Later they only add up, so the search ends.
const BOLD_TRIALS: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aim {
    /// Each width is its stated one, times its weight, times a factor that they share.
    Weights,
    /// The least sum of weight over width.
    Cost,
}

pub enum Allocation {
    /// The study with its new tolerances.
    Found { design: Box<Design>, changes: Vec<Allotment> },
    /// These requirements do not pass even with every tolerance as narrow as it may be.
    Conflict(Vec<RequirementResult>),
}

/// One of the study's tolerances. Widths are in millimetres.
pub struct Allotment {
    pub label: String,
    pub before: f64,
    pub after: f64,
    /// The requirements that keep it from the next wider value.
    pub limited_by: Vec<String>,
    pub kept: Option<Kept>,
}

/// What a check of one set of widths showed.
struct Trial {
    widths: Vec<f64>,
    design: Design,
    planes: Vec<Plane>,
    unmet: Vec<RequirementResult>,
}

pub fn allocate(design: &Design, aim: Aim, options: &Options) -> Result<Allocation, LoadError> {
    let knobs = Knob::all(design);
    let attempt = |widths: Vec<f64>| Trial::run(design, &knobs, widths, options);
    let mut trial = attempt(knobs.iter().map(|knob| knob.stated.clamp(knob.least, knob.most)).collect())?;
    let (mut budget, mut passed) = (Budget::new(&knobs, design.study.units), None);
    for count in 0..MOST_TRIALS {
        budget.learn(&trial.planes, &trial.widths, count < BOLD_TRIALS);
        let next = budget.divide(aim).filter(|next| *next != trial.widths);
        let unmet = std::mem::take(&mut trial.unmet);
        passed = if unmet.is_empty() { Some(trial) } else { passed };
        let Some(next) = next.filter(|next| passed.as_ref().is_none_or(|passed| passed.widths != *next)) else { break };
        trial = attempt(next)?;
    }
    let trial = passed.map_or_else(|| attempt(knobs.iter().map(|knob| knob.least).collect()), Ok)?;
    if !trial.unmet.is_empty() {
        return Ok(Allocation::Conflict(trial.unmet));
    }
    let change = |(index, knob): (usize, &Knob)| {
        let limiting = budget.limiting(index, &trial.widths).map(|at| design.mechanism.requirements[at].name.clone());
        let mut limited_by: Vec<String> = limiting.collect();
        limited_by.sort();
        limited_by.dedup();
        let kept = knob.kept.or((!budget.depends_on(index)).then_some(Kept::Idle));
        Allotment { label: knob.label.clone(), before: knob.stated, after: trial.widths[index], limited_by, kept }
    };
    let changes = knobs.iter().enumerate().map(change).collect();
    Ok(Allocation::Found { design: Box::new(trial.design), changes })
}

impl Trial {
    fn run(stated: &Design, knobs: &[Knob], widths: Vec<f64>, options: &Options) -> Result<Self, LoadError> {
        let design = stated.with_text(&knob::rewritten(&stated.study, knobs, &widths))?;
        let mut judged = judge_all(&design, &Options { samples: Some(0), ..options.clone() });
        // Real assemblies pass a bound by second-order effects, so a limit that is only just met may still fail.
        if options.samples != Some(0) && judged.iter().all(|one| one.result.verdict == Verdict::Pass) {
            judged = judge_all(&design, options);
        }
        let planes = judged.iter().flat_map(|one| Side::BOTH.map(|side| plane(&design, one, side, knobs, &widths)));
        let planes = planes.flatten().collect();
        let unmet = judged.into_iter().map(|one| one.result).filter(|result| result.verdict != Verdict::Pass).collect();
        Ok(Self { widths, design, planes, unmet })
    }
}

/// One limit of a requirement, as a limit on a weighted sum of the widths.
fn plane(design: &Design, judged: &Judged, side: Side, knobs: &[Knob], widths: &[f64]) -> Option<Plane> {
    let extreme = side.extreme(&judged.evidence.analysis)?;
    let margin = side.margin(judged.requirement, extreme.bound).filter(|margin| margin.is_finite())?;
    let sampled = judged.evidence.sampled.as_ref().and_then(|sampled| side.pick(sampled.min, sampled.max));
    let missed = sampled.and_then(|figure| side.margin(judged.requirement, figure)).filter(|margin| *margin < -SLACK);
    let slope = |knob: &Knob| {
        let own = extreme.sensitivities.iter().filter(|(tolerance, _)| knob.tolerances.contains(tolerance));
        own.map(|sensitivity| sensitivity.1).sum::<f64>().max(0.0)
    };
    let slopes: Vec<f64> = knobs.iter().map(slope).collect();
    let requirement = design.requirements().position(|name| name == judged.requirement.name)?;
    let room = crate::lp::dot(&slopes, widths) + missed.unwrap_or(margin) + SLACK / 2.0;
    Some(Plane { requirement, side, room, slopes, is_sampled: missed.is_some() })
}
