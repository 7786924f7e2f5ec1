//! Finds blocks that are the same set, as repeated parts give them, so that one warm solver can serve them all.

use rustc_hash::FxHashMap;

use super::Block;
use crate::lp::{Affine, Constraint};

/// Coefficients that agree to this many parts in one are the same.
const RESOLUTION: f64 = 1e11;
/// So many earlier blocks with the same limits are compared.
const MOST_RIVALS: usize = 4;

/// By block: the first that is the same set. Blocks with choices stand alone.
pub fn twins(blocks: &[Block]) -> Vec<usize> {
    let mut firsts: FxHashMap<Vec<i64>, Vec<usize>> = FxHashMap::default();
    let twin = |(index, block): (usize, &Block)| {
        if !block.choices.is_empty() {
            return index;
        }
        let rivals = firsts.entry(limits(block)).or_default();
        let found = rivals
            .iter()
            .rev()
            .take(MOST_RIVALS)
            .copied()
            .find(|&rival| blocks[rival].problem.keeps(&block.problem.equalities));
        found.unwrap_or_else(|| {
            rivals.push(index);
            index
        })
    };
    blocks.iter().enumerate().map(twin).collect()
}

/// All that describes a block but for its loops, which can be written in many ways.
fn limits(block: &Block) -> Vec<i64> {
    let mut key = vec![block.variables.len() as i64, block.problem.dimension() as i64];
    let rounded = |value: f64| (value * RESOLUTION).round() as i64;
    for constraint in &block.problem.constraints {
        key.push(if let Constraint::Cone(cone) = constraint { rounded(cone.sweep) } else { -1 });
        for Affine { terms, constant } in constraint.forms() {
            key.extend([terms.len() as i64, rounded(*constant)]);
            key.extend(terms.iter().flat_map(|&(variable, factor)| [variable as i64, rounded(factor)]));
        }
    }
    key
}
