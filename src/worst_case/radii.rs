//! Bounds an offset in all directions at once, where it is a sum of offsets that each stay in a disc.
//!
//! This is the virtual boundary of the 1989 paper: radii add, each times its lever.

use std::collections::BTreeMap;

use super::system::System;
use crate::lp::{Affine, Cone, Constraint};

/// By row: how an offset in one disc enters another.
type Lever = [[f64; 2]; 2];

/// A form over the sizes, and what discs leave of the cone's offset. The violation is at most the form plus its length.
///
/// None if no disc bounds any of it.
pub fn sum_of_radii(system: &System, cone: &Cone) -> Option<(Affine, [Affine; 2])> {
    let mut left = <[Affine; 2]>::default();
    // By operand and limit.
    let mut levers: BTreeMap<(usize, usize), (&Cone, Lever)> = BTreeMap::new();
    for (row, form) in cone.across.iter().enumerate() {
        for &(index, factor) in form.terms.iter().filter(|term| !system.variables[term.0].held) {
            let variable = system.variables[index];
            let Some(discs) = variable.discs else {
                left[row].terms.push((index, factor));
                continue;
            };
            for limit in discs.first..discs.first + discs.count {
                let Constraint::Cone(disc) = &system.operands[variable.operand].limits[limit].constraint else {
                    return None;
                };
                let lever = &mut levers.entry((variable.operand, limit)).or_insert((disc, [[0.0; 2]; 2])).1;
                // The ends are the shift plus and minus the tilt, so each of those is a signed mean of the ends.
                for (entry, across) in lever[row].iter_mut().zip(&disc.across) {
                    let sign: f64 = across.terms.iter().filter(|term| term.0 == index).map(|term| term.1).sum();
                    *entry += factor * sign / discs.count as f64;
                }
            }
        }
    }
    for (row, left) in left.iter_mut().enumerate() {
        let moved = |(disc, lever): &(&Cone, Lever)| {
            lever[row][0] * disc.across[0].constant + lever[row][1] * disc.across[1].constant
        };
        left.constant = cone.across[row].constant - levers.values().map(moved).sum::<f64>();
    }
    let radii = levers.values().map(|(disc, lever)| (greatest_stretch(lever), &disc.radius));
    (!levers.is_empty()).then(|| (Affine::sum(radii.chain([(-1.0, &cone.radius)])), left))
}

/// The largest singular value.
fn greatest_stretch(&[[a, b], [c, d]]: &Lever) -> f64 {
    ((a + d).hypot(c - b) + (a - d).hypot(c + b)) / 2.0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_turn_a_mirror_and_a_shear_stretch_as_their_singular_values_say() {
        assert!((greatest_stretch(&[[3.0, -4.0], [4.0, 3.0]]) - 5.0).abs() < 1e-12);
        assert!((greatest_stretch(&[[0.0, 2.0], [0.5, 0.0]]) - 2.0).abs() < 1e-12);
        assert!((greatest_stretch(&[[1.0, 1.0], [0.0, 1.0]]) - (1.0 + 5.0_f64.sqrt()) / 2.0).abs() < 1e-12);
    }
}
