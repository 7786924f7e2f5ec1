//! Names the shares of a bound.

use super::design::length_unit;
use super::{Contributor, Design, Rounding, Unit};
use crate::mechanism::Mechanism;
use crate::worst_case::{Extreme, Source};

const SENSITIVITY_DECIMALS: usize = 6;

/// Largest first. The contacts of one joint count as one, and what has neither a share nor a sensitivity is left out.
pub fn contributors(design: &Design, extreme: &Extreme, unit: Unit) -> Vec<Contributor> {
    let per_width = length_unit(&design.study).millimetres() / unit.millimetres();
    let shares = extreme.shares.iter().map(|share| (share.source, share.amount));
    let without_share = extreme.sensitivities.iter().map(|&(tolerance, _)| (Source::Tolerance(tolerance), 0.0));
    let mut named: Vec<Contributor> = Vec::new();
    for (source, share) in shares.chain(without_share) {
        let (kind, name) = describe(&design.mechanism, source);
        if let Some(known) = named.iter_mut().find(|known| known.name == name) {
            known.share += share;
            continue;
        }
        let sensitivity = extreme.sensitivities.iter().find(|(tolerance, _)| source == Source::Tolerance(*tolerance));
        let sensitivity = sensitivity.map(|(_, rate)| Rounding::Nearest.apply(rate * per_width, SENSITIVITY_DECIMALS));
        named.push(Contributor { name, kind: kind.to_owned(), share, sensitivity });
    }
    for contributor in &mut named {
        contributor.share = unit.express(contributor.share, Rounding::Nearest).unwrap_or_default();
    }
    named.retain(|contributor| contributor.share != 0.0 || contributor.sensitivity.is_some_and(|rate| rate != 0.0));
    named.sort_by(|a, b| b.share.total_cmp(&a.share).then_with(|| a.name.cmp(&b.name)));
    named
}

/// Its kind and its name.
pub fn describe(mechanism: &Mechanism, source: Source) -> (&'static str, String) {
    match source {
        Source::Tolerance(tolerance) => ("tolerance", mechanism[tolerance].label.clone()),
        Source::Bonus(tolerance) => ("bonus", format!("bonus on {}", mechanism[tolerance].label)),
        Source::DatumShift(feature) => ("datum shift", format!("datum shift at {}", mechanism[feature].name)),
        Source::Clearance(joint) => ("clearance", format!("clearance in {}", mechanism[joint].name)),
    }
}
