//! Judges the requirements of one study.

use rayon::prelude::*;

use super::contributors::contributors;
use super::design::length_unit;
use super::evidence::{Evidence, Side};
use super::motion::{MotionExaminer, Swept};
use super::verdict::rule;
use super::{CrossCheck, Design, LoadError, Options, RequirementResult, Rounding, StudyResult, Unit, Verdict};
use crate::mechanism::{Mechanism, RemarkKind, Requirement};

const STANDING_ASSUMPTION: &str = "parts are rigid and of perfect form (planes flat, cylinders round), and move little";

/// A requirement's result, and what it rests on.
pub struct Judged<'a> {
    pub requirement: &'a Requirement,
    pub evidence: Evidence,
    /// The side that is nearest its limit.
    pub side: Side,
    pub result: RequirementResult,
    pub swept: Option<Swept>,
}

impl Judged<'_> {
    /// The mechanism and the requirement that the evidence speaks of.
    pub fn subject<'a>(&'a self, design: &'a Design) -> (&'a Mechanism, &'a Requirement) {
        let (design, requirement) = subject(design, self.requirement, self.swept.as_ref());
        (&design.mechanism, requirement)
    }
}

fn subject<'a>(design: &'a Design, asked: &'a Requirement, swept: Option<&'a Swept>) -> (&'a Design, &'a Requirement) {
    swept.map_or((design, asked), |swept| (&swept.design, &swept.design.mechanism.requirements[0]))
}

/// Judges a design's requirements, in parallel on rayon's current pool.
pub fn check(design: &Design, options: &Options) -> StudyResult {
    study_result(design, &judge_all(design, options))
}

pub fn judge_all<'a>(design: &'a Design, options: &Options) -> Vec<Judged<'a>> {
    let examiner = MotionExaminer::new(design, options);
    // From the end, one by one: `assembly` tends to stand last and take longest, and shares no work with the others.
    let all = design.mechanism.requirements.par_iter().rev().with_max_len(1);
    let wanted = all.filter(|requirement| options.wants(&requirement.name));
    let mut judged: Vec<Judged> =
        wanted.map(|requirement| judge(design, requirement, examiner.examine(requirement))).collect();
    judged.reverse();
    judged
}

fn judge<'a>(
    design: &Design,
    requirement: &'a Requirement,
    (evidence, swept): (Evidence, Option<Swept>),
) -> Judged<'a> {
    let (design, as_judged) = subject(design, requirement, swept.as_ref());
    let unit = design.unit(requirement);
    let ruling = rule(&design.mechanism, as_judged, &evidence);
    let plain = |figure: Option<f64>| unit.express(figure?, Rounding::Nearest);
    let bound =
        |side: Side| unit.express(side.extreme(&evidence.analysis)?.bound, side.pick(Rounding::Down, Rounding::Up));
    let extreme = ruling.side.extreme(&evidence.analysis).filter(|_| ruling.verdict < Verdict::Unbounded);
    let contributors = extreme.map(|extreme| contributors(design, extreme, unit)).unwrap_or_default();
    let sampled = evidence.sampled.as_ref();
    let result = RequirementResult {
        requirement: requirement.name.clone(),
        kind: requirement.kind.to_owned(),
        verdict: ruling.verdict,
        unit,
        nominal: plain(requirement.nominal),
        min: plain(requirement.min),
        max: plain(requirement.max),
        worst_min: bound(Side::Min),
        worst_max: bound(Side::Max),
        margin: ruling.margin.and_then(|margin| unit.express(margin, Rounding::Down)),
        sampled_min: plain(sampled.and_then(|sampled| sampled.min)),
        sampled_max: plain(sampled.and_then(|sampled| sampled.max)),
        witness_min: plain(sampled.and_then(|sampled| sampled.witness_min)),
        witness_max: plain(sampled.and_then(|sampled| sampled.witness_max)),
        cross_check: Some(match sampled.map(|sampled| &sampled.disagreement) {
            None => CrossCheck::Skipped,
            Some(None) => CrossCheck::Agree,
            Some(Some(_)) => CrossCheck::Disagree,
        }),
        top_contributor: contributors
            .iter()
            .find(|top| top.share > 0.0)
            .map(|top| top.name.clone())
            .unwrap_or_default(),
        note: distinct(ruling.notes).join("; "),
        contributors,
        baseline: None,
    };
    Judged { requirement, evidence, side: ruling.side, result, swept }
}

pub fn study_result(design: &Design, judged: &[Judged]) -> StudyResult {
    if design.mechanism.requirements.is_empty() {
        let name = design.name();
        return failed_study(&name, format!("{name} has nothing to check: add a [[requirements]] entry"));
    }
    let remarks = |kind| {
        design.mechanism.remarks.iter().filter(move |remark| remark.kind == kind).map(|remark| remark.text.clone())
    };
    let warnings = remarks(RemarkKind::Doubt).chain(remarks(RemarkKind::Override)).chain(remarks(RemarkKind::Warning));
    StudyResult {
        study: design.name(),
        requirements: judged.iter().map(|judged| judged.result.clone()).collect(),
        assumptions: distinct([STANDING_ASSUMPTION.to_owned()].into_iter().chain(remarks(RemarkKind::Assumption))),
        ignored: distinct(remarks(RemarkKind::Ignored)),
        warnings: distinct(warnings.chain(design.assembly.warnings.iter().cloned())),
        error: None,
    }
}

/// An `error` row for each requirement that could be read, or else one for the whole study.
pub fn broken_study(error: &LoadError, options: &Options) -> StudyResult {
    let (study, note) = (&error.study, error.summary());
    let wanted = study.requirements.iter().filter(|requirement| options.wants(&requirement.name));
    let rows = wanted.map(|requirement| RequirementResult {
        requirement: requirement.name.value.clone(),
        kind: requirement.kind.word().to_owned(),
        unit: if requirement.zones.is_some() { Unit::None } else { length_unit(study) },
        note: note.clone(),
        ..RequirementResult::default()
    });
    let requirements: Vec<RequirementResult> = rows.collect();
    let whole =
        StudyResult { error: Some(error.to_string()), ..failed_study(&study.source.path.to_string_lossy(), note) };
    if requirements.is_empty() { whole } else { StudyResult { requirements, ..whole } }
}

pub fn failed_study(study: &str, message: String) -> StudyResult {
    StudyResult {
        study: study.to_owned(),
        requirements: vec![RequirementResult { note: message.clone(), ..RequirementResult::default() }],
        error: Some(message),
        ..StudyResult::default()
    }
}

/// Each once, in order.
pub fn distinct<T: Clone + Eq + std::hash::Hash>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut seen = rustc_hash::FxHashSet::default();
    items.into_iter().filter(|item| seen.insert(item.clone())).collect()
}
