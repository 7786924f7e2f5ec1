//! Sets the sampled route against the worst-case one, and says where they differ by more than linearising explains.

use super::Options;
use super::evidence::{Evidence, Sampled, Side};
use super::verdict::measured_features;
use crate::mechanism::{FeatureId, Requirement};
use crate::sampling::{Effort, Found, Sampler};
use crate::worst_case::{Analysis, Extreme, Outcome, SLACK};

/// Both routes stop short of their circles. They may differ by this, in millimetres, plus this share of the deviation.
const PRECISION: (f64, f64) = (2e-5, 4e-3);

/// Adds what real assemblies say to the analysis of a requirement, or a note on why they say nothing.
pub fn cross_check(sampler: &Sampler, requirement: usize, mut analysis: Analysis, options: &Options) -> Evidence {
    let has_figure = analysis.outcome == Outcome::Bracketed && (analysis.min.is_some() || analysis.max.is_some());
    let mut notes = Vec::new();
    let sampled = has_figure.then(|| compare(sampler, requirement, &analysis, options, &mut notes));
    let sampled =
        sampled.and_then(|done| done.map_err(|reason| notes.push(format!("not cross-checked: {reason}"))).ok());
    analysis.notes.extend(notes);
    Evidence { analysis, sampled }
}

fn compare(
    sampler: &Sampler,
    requirement: usize,
    analysis: &Analysis,
    options: &Options,
    notes: &mut Vec<String>,
) -> Result<Sampled, String> {
    let asked = &sampler.mechanism.requirements[requirement];
    let involved = [measured_features(sampler.mechanism, asked).concat(), analysis.chain.features.clone()].concat();
    let is_involved = |features: &[FeatureId]| features.iter().all(|feature| involved.contains(feature));
    if let Some((_, reason)) = sampler.unmodelled().into_iter().find(|(features, _)| is_involved(features)) {
        return Err(reason);
    }
    let effort = Effort { seed: options.seed, samples: options.samples.map(|samples| samples as u64) };
    let worst = sampler.worst(requirement, effort).map_err(|error| error.to_string())?;
    if worst.min.is_none() && worst.max.is_none() {
        return Err("nothing bounds the figure on real parts".to_owned());
    }
    if worst.jammed > 0 {
        notes.push(format!("{} of {} sets of parts at their extremes did not go together", worst.jammed, worst.drawn));
    }
    let mut sampled = Sampled::default();
    for side in Side::BOTH {
        let Some(extreme) = side.extreme(analysis) else { continue };
        let found = side.pick(&worst.min, &worst.max).as_ref();
        let rebuilt = extreme.witness.as_ref().map(|witness| sampler.rebuild(requirement, side, witness));
        if let Some(Err(error)) = &rebuilt {
            notes.push(format!(
                "the witness of the {} was not rebuilt: {error}",
                side.pick("least value", "greatest value")
            ));
        }
        let rebuilt = rebuilt.and_then(Result::ok);
        let comparison = Comparison::new(side, asked, extreme);
        let passed = [(found, "a sampled assembly"), (rebuilt.as_ref(), "the rebuilt witness")].into_iter();
        let passed = passed.filter_map(|(found, name)| comparison.passed_by(found?, name));
        // With fixed polygons, the witness may stand outside the true circles.
        let missed =
            rebuilt.iter().filter(|_| options.directions.is_none()).filter_map(|found| comparison.missed_by(found));
        sampled.disagreement = sampled.disagreement.take().or(passed.chain(missed).next());
        let mut value = found.map(|found| found.value);
        let is_outside = |value: f64| is_outside(side, asked, value);
        if !value.is_some_and(is_outside) {
            // The rebuilt witness is a real assembly too.
            value = rebuilt
                .iter()
                .flat_map(|found| found.tilted.into_iter().chain([found.value]))
                .find(|&value| is_outside(value))
                .or(value);
        }
        if value.is_some_and(is_outside) && !is_outside(extreme.bound) && sampled.disagreement.is_none() {
            notes.push(
                "it passes the bound by second-order effects of tilted parts, which the bound leaves out".to_owned(),
            );
        }
        *side.pick(&mut sampled.min, &mut sampled.max) = value;
        *side.pick(&mut sampled.witness_min, &mut sampled.witness_max) =
            rebuilt.map(|found| comparison.nearest(&found));
    }
    let is_informed = sampled.disagreement.is_some() || sampled.witness_min.or(sampled.witness_max).is_some();
    let is_outside =
        |side: Side| side.pick(sampled.min, sampled.max).is_some_and(|value| is_outside(side, asked, value));
    if worst.is_cut_short && !is_informed && !Side::BOTH.into_iter().any(is_outside) {
        notes.clear();
        return Err("exact geometry reached no worst assembly within its work limit".to_owned());
    }
    if worst.is_cut_short {
        notes.push("the search for the worst real assembly was cut short".to_owned());
    }
    Ok(sampled)
}

fn is_outside(side: Side, requirement: &Requirement, figure: f64) -> bool {
    side.margin(requirement, figure).is_some_and(|margin| margin < -SLACK)
}

struct Comparison<'a> {
    side: Side,
    extreme: &'a Extreme,
    /// The deviation from the drawn figure, which the routes' precision is relative to.
    deviation: f64,
}

impl<'a> Comparison<'a> {
    fn new(side: Side, requirement: &Requirement, extreme: &'a Extreme) -> Self {
        let figure = extreme.attained.unwrap_or(extreme.bound);
        // The shares of a figure that is small through cancelling are as large as the circles that make it.
        let shares: f64 = extreme.shares.iter().map(|share| share.amount.abs()).sum();
        Self { side, extreme, deviation: (figure - requirement.nominal.unwrap_or(0.0)).abs().max(shares) }
    }

    fn allowance(&self, found: &Found) -> f64 {
        found.second_order + PRECISION.0 + PRECISION.1 * self.deviation
    }

    /// The figure of a rebuilt witness, as given or levelled, that is nearer to the one claimed for it.
    fn nearest(&self, found: &Found) -> f64 {
        let miss = |figure: f64| self.extreme.attained.map_or(0.0, |attained| (figure - attained).abs());
        found.tilted.filter(|&tilted| miss(tilted) < miss(found.value)).unwrap_or(found.value)
    }

    fn passed_by(&self, found: &Found, name: &str) -> Option<String> {
        let beyond = self.side.inwards() * (self.extreme.bound - found.value);
        self.complaint(&format!("{name} passes"), beyond, self.allowance(found))
    }

    fn missed_by(&self, found: &Found) -> Option<String> {
        let value = self.nearest(found);
        let short = self.side.inwards() * (value - self.extreme.attained?);
        self.complaint("the rebuilt witness misses", short, self.allowance(found) + (value - found.value).abs())
    }

    /// None if the difference is within the allowance.
    fn complaint(&self, what: &str, by: f64, allowance: f64) -> Option<String> {
        (by > allowance).then(|| {
            format!(
                "the cross-check disagrees: {what} the {} bound by {:.1} % of its deviation, where second-order effects explain {:.1} %",
                self.side.pick("lower", "upper"),
                100.0 * by / self.deviation.max(by),
                100.0 * allowance / self.deviation.max(by),
            )
        })
    }
}

#[cfg(test)]
mod tests;
