//! One assembly of real parts, chosen to be looked at.

use super::{Design, Judged, Side};
use crate::mechanism::{Figure, Mechanism, Requirement};
use crate::sampling::{Effort, Found, Plan, Realised, Sampler};
use crate::study::quoted;

pub struct Specimen<'a> {
    pub mechanism: &'a Mechanism,
    pub realised: Realised,
    /// The figures that can be measured on it, in millimetres: one value, or the least and the greatest.
    pub figures: Vec<(&'a Requirement, Vec<f64>)>,
}

impl<'a> Specimen<'a> {
    /// The assembly of that number in a plan.
    pub fn sample(design: &'a Design, plan: Plan, number: u64) -> Result<Self, String> {
        let mechanism = &design.mechanism;
        let realised = Sampler::new(mechanism).sample(plan, number);
        let realised =
            realised.map_err(|cause| format!("there is no assembly {number}: {cause}; try another number"))?;
        // A requirement that holds joints is measured in a pose of its own.
        let measured = mechanism.requirements.iter().zip(&realised.figures).filter(|(asked, _)| asked.holds.is_empty());
        let figures = measured.filter_map(|(asked, reading)| {
            let (min, max) = reading.map(|reading| (reading.min, reading.max))?;
            let values = match asked.figure {
                Figure::Gaps { two_sided: true, .. } => vec![min, max],
                Figure::Zone(_) => vec![max],
                _ => vec![min],
            };
            Some((asked, values))
        });
        Ok(Self { mechanism, figures: figures.collect(), realised })
    }

    /// The bound's witness rebuilt with exact geometry, or else the worst that sampling finds.
    pub fn worst(design: &'a Design, judged: &'a Judged, side: Side, seed: u64) -> Result<Self, String> {
        let (mechanism, requirement) = judged.subject(design);
        let none = |cause: &str| {
            let word = side.pick("least", "greatest");
            format!("{} has no assembly with a {word} value: {cause}", quoted(&requirement.name))
        };
        let cause = if judged.result.margin.is_some() { "its kind has none" } else { &judged.result.note };
        let extreme = side.extreme(&judged.evidence.analysis).ok_or_else(|| none(cause))?;
        let index = mechanism.requirements.iter().position(|other| other.name == requirement.name).unwrap_or_default();
        let sampler = Sampler::new(mechanism);
        let Found { value, assembly, .. } = match extreme.witness.as_ref().map(|at| sampler.rebuild(index, side, at)) {
            Some(Ok(rebuilt)) => rebuilt,
            None if judged.swept.is_some() => return Err(none("it lies at another position; sweep only around that")),
            _ => {
                let found =
                    sampler.worst(index, Effort { seed, samples: None }).map_err(|why| none(&why.to_string()))?;
                side.pick(found.min, found.max).ok_or_else(|| none("no real parts were found for it"))?
            }
        };
        Ok(Self { mechanism, realised: assembly, figures: vec![(requirement, vec![value])] })
    }
}
