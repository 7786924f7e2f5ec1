//! The statistics of many sampled assemblies, beside each requirement's worst case, in the study's units.

use serde::Serialize;

use super::{Design, Options, Rounding, Unit, Verdict, check};
use crate::sampling::{Census, Estimate, Influences, Sampler, Tally};

#[derive(Serialize)]
pub struct Statistics {
    pub study: String,
    /// The sets of parts that were drawn.
    pub samples: u64,
    pub jammed: u64,
    pub jammed_share: Option<Estimate>,
    pub unsolved: u64,
    pub requirements: Vec<FigureStatistics>,
    pub warnings: Vec<String>,
}

#[derive(Serialize)]
pub struct FigureStatistics {
    pub requirement: String,
    pub kind: String,
    pub unit: Unit,
    pub min: Option<f64>,
    pub max: Option<f64>,
    pub worst_min: Option<f64>,
    pub worst_max: Option<f64>,
    /// The assemblies on which it was measured.
    pub measured: u64,
    pub sampled_min: Option<f64>,
    pub sampled_max: Option<f64>,
    pub mean: Option<Estimate>,
    pub deviation: Option<Estimate>,
    pub cpk: Option<Estimate>,
    pub outside: u64,
    pub outside_share: Option<Estimate>,
    /// The figure with every tolerance at its middle, about which `rss` is taken.
    pub middle: Option<f64>,
    pub rss: Option<f64>,
    pub influences: Vec<NamedInfluence>,
}

#[derive(Serialize)]
pub struct NamedInfluence {
    pub tolerance: String,
    pub feature: String,
    pub coefficient: Option<f64>,
    pub effect: f64,
    /// Its part of the square of the RSS.
    pub share: f64,
}

/// `census` has a tally for each of the `requirements`.
pub fn statistics(design: &Design, sampler: &Sampler, requirements: &[usize], census: &Census) -> Statistics {
    let names = requirements.iter().map(|&index| design.mechanism.requirements[index].name.clone());
    let options = Options { requirements: names.collect(), samples: Some(0), ..Options::default() };
    let results = if requirements.is_empty() { Vec::new() } else { check(design, &options).requirements };
    let unmodelled = sampler.unmodelled().into_iter();
    let mut warnings: Vec<String> =
        unmodelled.map(|(_, reason)| format!("{reason}, so these may not be real assemblies")).collect();
    let mut figures = Vec::new();
    for ((&index, tally), influences) in requirements.iter().zip(&census.figures).zip(sampler.influences(requirements))
    {
        let mut figure = figure_statistics(design, index, tally, influences.as_ref());
        if let Some(result) = results.iter().find(|result| result.requirement == figure.requirement) {
            (figure.worst_min, figure.worst_max) = (result.worst_min, result.worst_max);
            warnings.extend((result.verdict == Verdict::Unbounded).then(|| {
                format!(
                    "{} is unbounded, and its statistics leave what is free where it is drawn: {}",
                    result.requirement, result.note
                )
            }));
        }
        warnings.extend(design.mechanism.requirements[index].sweep.as_ref().map(|_| {
            format!("{} is sampled at the drawn position only; its worst case covers the sweep", figure.requirement)
        }));
        figures.push(figure);
    }
    Statistics {
        study: design.name(),
        samples: census.drawn,
        jammed: census.jammed,
        jammed_share: Estimate::share(census.jammed, census.drawn),
        unsolved: census.unsolved,
        requirements: figures,
        warnings,
    }
}

fn figure_statistics(
    design: &Design,
    index: usize,
    tally: &Tally,
    influences: Option<&Influences>,
) -> FigureStatistics {
    let (mechanism, requirement) = (&design.mechanism, &design.mechanism.requirements[index]);
    let unit = design.unit(requirement);
    let length = |value: Option<f64>| unit.express(value?, Rounding::Nearest);
    let estimate = |estimate: Option<Estimate>| {
        let Estimate { value, low, high } = estimate?;
        Some(Estimate { value: length(Some(value))?, low: length(Some(low))?, high: length(Some(high))? })
    };
    let rss = influences.map(Influences::rss);
    let named = influences.iter().flat_map(|all| &all.tolerances).map(|influence| NamedInfluence {
        tolerance: mechanism[influence.tolerance].label.clone(),
        feature: mechanism[influence.feature].name.clone(),
        coefficient: influence.coefficient.map(|coefficient| Rounding::Nearest.apply(coefficient, 4)),
        effect: length(Some(influence.effect)).unwrap_or(0.0),
        share: Rounding::Nearest.apply((influence.effect / rss.unwrap_or(1.0)).powi(2), 4),
    });
    FigureStatistics {
        requirement: requirement.name.clone(),
        kind: requirement.kind.to_owned(),
        unit,
        min: length(requirement.min),
        max: length(requirement.max),
        worst_min: None,
        worst_max: None,
        measured: tally.count,
        sampled_min: length(tally.extremes.map(|extremes| extremes.min)),
        sampled_max: length(tally.extremes.map(|extremes| extremes.max)),
        mean: estimate(tally.mean()),
        deviation: estimate(tally.deviation()),
        cpk: tally.cpk(requirement),
        outside: tally.outside,
        outside_share: Estimate::share(tally.outside, tally.count),
        middle: length(influences.map(|all| all.middle)),
        rss: length(rss),
        influences: named.collect(),
    }
}
