//! The values that one would put on a drawing.

use super::knob::{Knob, finest};
use crate::study::Units;

const DECADE: [f64; 10] = [1.0, 1.2, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 6.0, 8.0];

/// The widths that a tolerance may take, in order. For limits, it is each side's deviation that is round.
pub fn steps(knob: &Knob, units: Units) -> Vec<f64> {
    let sides = if knob.limits.is_some() { 2.0 } else { 1.0 };
    let multiples = (0..8).flat_map(|power| DECADE.map(|digits| digits * 10f64.powi(power)));
    let round = multiples.filter(|multiple| (multiple - multiple.round()).abs() < 1e-6);
    let mut steps: Vec<f64> = round.map(|multiple| multiple.round() * finest(units) * sides).collect();
    steps.retain(|step| [knob.stated, knob.least, knob.most].iter().all(|own| (step - own).abs() > 1e-9));
    steps.extend([knob.stated, knob.least, knob.most]);
    steps.retain(|step| (knob.least..=knob.most).contains(step));
    steps.sort_by(f64::total_cmp);
    steps.dedup();
    steps
}
