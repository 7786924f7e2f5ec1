//! Why a requirement has its figure: the chain, the shares, and the worst assembly. Lengths are in the study's units.

mod chain;
mod deviations;
mod worst;

pub use chain::{Link, chain_features};
pub use deviations::Deviation;
pub use worst::WorstAssembly;

use super::contributors::contributors;
use super::design::length_unit;
use super::{Contributor, Design, Judged, Rounding, Side, Unit, Verdict};

#[derive(Clone, Debug)]
pub struct Explanation {
    /// What is measured, such as `from base.bottom to arm.tip`.
    pub subject: String,
    /// One for each part, from the `from` feature to the `to` feature.
    pub chain: Vec<Link>,
    /// The side that is nearest its limit comes first.
    pub breakdowns: Vec<Breakdown>,
    /// The surfaces of the assembly that attains the first breakdown.
    pub worst: Vec<Deviation>,
    /// The surface that they are seen from.
    pub ground: String,
    /// The unit of the deviations, which a figure that is a factor lacks.
    pub length_unit: Unit,
}

/// How one side of a figure comes about.
#[derive(Clone, Debug)]
pub struct Breakdown {
    pub side: Side,
    /// The worst assembly's figure.
    pub attained: f64,
    /// Largest first.
    pub contributors: Vec<Contributor>,
}

impl Breakdown {
    /// The distance from the drawn figure to the worst one.
    pub fn total(&self) -> f64 {
        self.contributors.iter().map(|contributor| contributor.share).sum()
    }

    /// A share as a part of all those that widen the figure; the others narrow it.
    pub fn fraction(&self, contributor: &Contributor) -> f64 {
        let widening: f64 = self.contributors.iter().map(|contributor| contributor.share.max(0.0)).sum();
        if widening > 0.0 { contributor.share / widening } else { 0.0 }
    }
}

pub fn explain(design: &Design, judged: &Judged) -> Explanation {
    let design = judged.swept.as_ref().map_or(design, |swept| &swept.design);
    let (mechanism, requirement) = judged.subject(design);
    let (analysis, unit) = (&judged.evidence.analysis, judged.result.unit);
    let breakdown = |side: Side| {
        let extreme = side.extreme(analysis).filter(|_| judged.result.verdict < Verdict::Unbounded)?;
        // In a sweep, the other side may be worst at another position, and then has no witness here.
        let attained = unit.express(extreme.witness.as_ref().and(extreme.attained)?, Rounding::Nearest)?;
        Some(Breakdown { side, attained, contributors: contributors(design, extreme, unit) })
    };
    let length_unit = length_unit(&design.study);
    let worst = WorstAssembly::of(design, judged);
    Explanation {
        subject: chain::subject(mechanism, requirement),
        chain: chain::links(mechanism, requirement, &analysis.chain),
        breakdowns: [judged.side, judged.side.pick(Side::Max, Side::Min)].into_iter().filter_map(breakdown).collect(),
        ground: worst.as_ref().map(|worst| mechanism[worst.ground].name.clone()).unwrap_or_default(),
        worst: worst.map(|worst| deviations::describe(mechanism, &worst, length_unit)).unwrap_or_default(),
        length_unit,
    }
}
