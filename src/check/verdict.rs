//! The verdict that a requirement's evidence warrants. Only a proof passes.

use super::Verdict;
use super::evidence::{Evidence, Side};
use crate::mechanism::{FeatureId, Figure, Gap, Mechanism, RemarkKind, Requirement};
use crate::worst_case::{Chain, Outcome, SLACK};

pub struct Ruling {
    pub verdict: Verdict,
    /// To the nearest limit, in millimetres. None without a bound on every limited side.
    pub margin: Option<f64>,
    /// The side that is nearest its limit, or farthest beyond it.
    pub side: Side,
    /// The reasons for the verdict, then what else the reader should know.
    pub notes: Vec<String>,
}

/// What is known against one limit, each as its margin: negative beyond the limit.
struct Standing {
    side: Side,
    bound: Option<f64>,
    witness: Option<f64>,
    sampled: Option<f64>,
}

impl Standing {
    fn of(side: Side, requirement: &Requirement, evidence: &Evidence) -> Self {
        let margin = |figure: Option<f64>| side.margin(requirement, figure.filter(|figure| figure.is_finite())?);
        let extreme = side.extreme(&evidence.analysis);
        let bound = extreme.map(|extreme| extreme.bound);
        // Where no floating joint limits the play, nothing can keep the parts apart.
        let is_unlimited = matches!(requirement.figure, Figure::Assembly { .. }) && bound == Some(f64::INFINITY);
        Self {
            side,
            bound: if is_unlimited { bound } else { margin(bound) },
            witness: margin(extreme.and_then(|extreme| extreme.attained)),
            sampled: margin(evidence.sampled.as_ref().and_then(|sampled| side.pick(sampled.min, sampled.max))),
        }
    }

    /// The bound's margin, unless a real assembly is beyond both it and the limit.
    fn margin(&self) -> Option<f64> {
        let bound = self.bound?;
        let margin = if is_beyond(self.sampled) && !is_beyond(self.bound) { self.sampled? } else { bound };
        Some(if is_beyond(Some(margin)) { margin } else { margin.max(0.0) })
    }
}

fn is_beyond(margin: Option<f64>) -> bool {
    margin.is_some_and(|margin| margin < -SLACK)
}

pub fn rule(mechanism: &Mechanism, requirement: &Requirement, evidence: &Evidence) -> Ruling {
    let analysis = &evidence.analysis;
    let limited = Side::BOTH.into_iter().filter(|side| side.pick(requirement.min, requirement.max).is_some());
    let standings: Vec<Standing> = limited.map(|side| Standing::of(side, requirement, evidence)).collect();
    let [doubted_inputs, overrides] =
        [RemarkKind::Doubt, RemarkKind::Override].map(|kind| remarks_on(kind, mechanism, requirement, &analysis.chain));
    let disagreement = evidence.sampled.as_ref().and_then(|sampled| sampled.disagreement.clone());

    let (verdict, reason) = match &analysis.outcome {
        Outcome::NoAssembly(reason) => (Verdict::Error, Some(reason.clone())),
        Outcome::Unbounded(reason) => (Verdict::Unbounded, Some(reason.clone())),
        Outcome::Bracketed => {
            weigh(&standings, !analysis.doubts.is_empty(), disagreement.is_some(), !doubted_inputs.is_empty())
        }
    };
    let notes = reason.into_iter().chain(analysis.doubts.iter().cloned()).chain(doubted_inputs).chain(overrides);
    let margins: Option<Vec<f64>> = standings.iter().map(Standing::margin).collect();
    Ruling {
        verdict,
        margin: margins.filter(|_| verdict < Verdict::Unbounded).and_then(|all| all.into_iter().reduce(f64::min)),
        side: nearest_side(&standings),
        notes: notes.chain(disagreement).chain(analysis.notes.iter().cloned()).collect(),
    }
}

/// The verdict on a bracketed figure, and its reason where the numbers and the doubts do not already give it.
fn weigh(standings: &[Standing], doubted: bool, disagrees: bool, inputs_doubted: bool) -> (Verdict, Option<String>) {
    let any = |test: fn(&Standing) -> bool| standings.iter().any(test);
    let undecided = |reason: &str| (Verdict::Undecided, Some(reason.to_owned()));
    if any(|standing| is_beyond(standing.sampled)) {
        let unforeseen = !any(|standing| is_beyond(standing.witness));
        (Verdict::Fail, unforeseen.then(|| "a sampled assembly is outside the limits".to_owned()))
    } else if doubted || disagrees {
        (Verdict::Undecided, None)
    } else if any(|standing| is_beyond(standing.witness)) {
        (Verdict::Fail, None)
    } else if standings.is_empty() {
        undecided("it has no limit to be judged against")
    } else if any(|standing| standing.bound.is_none()) {
        undecided("no bound was found on a side that has a limit")
    } else if any(|standing| is_beyond(standing.bound)) {
        undecided("a limit lies between the bound and the worst assembly found")
    } else if inputs_doubted {
        (Verdict::Undecided, None)
    } else {
        (Verdict::Pass, None)
    }
}

/// The upper side wins a tie, so that rounding noise does not choose.
fn nearest_side(standings: &[Standing]) -> Side {
    let margin = |standing: &Standing| standing.margin().unwrap_or(f64::INFINITY);
    match standings {
        [only] => only.side,
        [min, max] if margin(min) < margin(max) - SLACK => Side::Min,
        _ => Side::Max,
    }
}

/// The remarks about the study or the model that touch this requirement.
fn remarks_on(kind: RemarkKind, mechanism: &Mechanism, requirement: &Requirement, chain: &Chain) -> Vec<String> {
    let own = measured_features(mechanism, requirement).concat();
    let is_involved = |feature: &FeatureId| chain.features.contains(feature) || own.contains(feature);
    let remarks = mechanism.remarks.iter().filter(|remark| remark.kind == kind);
    remarks
        .filter(|remark| remark.features.is_empty() || remark.features.iter().any(is_involved))
        .map(|remark| remark.text.clone())
        .collect()
}

/// The features that a requirement measures from, and those that it measures.
pub fn measured_features(mechanism: &Mechanism, requirement: &Requirement) -> [Vec<FeatureId>; 2] {
    let ends = |gap: &Gap| (gap.from, gap.to);
    let (from, to) = match &requirement.figure {
        Figure::Gaps { gaps, .. } => gaps.iter().map(ends).unzip(),
        Figure::Zone(fit) => {
            let datums = mechanism[fit.gauge].datums.iter().flat_map(|datum| datum.features.iter().copied());
            (datums.collect(), fit.targets.iter().map(|target| target.feature).collect())
        }
        Figure::Assembly { joints } => joints.iter().map(|&joint| ends(&mechanism[joint].gap)).unzip(),
    };
    [from, to]
}

#[cfg(test)]
mod tests;
