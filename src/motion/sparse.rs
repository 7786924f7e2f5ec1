//! Least squares over rigid bodies: six unknowns each, eliminated body by body, the least connected first.

use std::collections::{BTreeMap, BTreeSet};

use nalgebra::{Matrix6, Vector6};

pub type Six = Vector6<f64>;

/// The normal equations.
pub struct LeastSquares {
    diagonal: Vec<Matrix6<f64>>,
    /// By body: its block with each neighbour.
    couplings: Vec<BTreeMap<usize, Matrix6<f64>>>,
    loads: Vec<Six>,
}

impl LeastSquares {
    /// Each body is drawn to zero with its own stiffness, which must be positive.
    pub fn new(stiffness: impl IntoIterator<Item = f64>) -> Self {
        let diagonal: Vec<_> = stiffness.into_iter().map(Matrix6::from_diagonal_element).collect();
        Self { couplings: vec![BTreeMap::new(); diagonal.len()], loads: vec![Six::zeros(); diagonal.len()], diagonal }
    }

    /// Asks that the terms add up to `target`. A body that is beyond the unknowns stands still.
    pub fn add(&mut self, terms: [(usize, Six); 2], target: f64, weight: f64) {
        let count = self.loads.len();
        for (body, row) in terms.iter().filter(|term| term.0 < count) {
            self.loads[*body] += row * (weight * target);
            for (other, column) in terms.iter().filter(|term| term.0 < count) {
                *self.block(*body, *other) += (row * weight) * column.transpose();
            }
        }
    }

    fn block(&mut self, body: usize, other: usize) -> &mut Matrix6<f64> {
        if body == other { &mut self.diagonal[body] } else { self.couplings[body].entry(other).or_default() }
    }

    pub fn solve(mut self) -> Vec<Six> {
        let mut waiting: BTreeSet<(usize, usize)> = self.couplings.iter().map(BTreeMap::len).zip(0..).collect();
        let mut eliminated = Vec::with_capacity(waiting.len());
        while let Some((_, body)) = waiting.pop_first() {
            let blocks = std::mem::take(&mut self.couplings[body]);
            // A block that rounding has left singular belongs to a body that nothing holds, which may as well stay.
            let pivot = self.diagonal[body].lu();
            let follows: Vec<_> =
                blocks.iter().map(|(&to, block)| (to, pivot.solve(block).unwrap_or_default())).collect();
            let alone = pivot.solve(&self.loads[body]).unwrap_or_default();
            for (&neighbour, block) in &blocks {
                waiting.remove(&(self.couplings[neighbour].len(), neighbour));
                self.couplings[neighbour].remove(&body);
                self.loads[neighbour] -= block.tr_mul(&alone);
                follows.iter().for_each(|(other, share)| *self.block(neighbour, *other) -= block.tr_mul(share));
                waiting.insert((self.couplings[neighbour].len(), neighbour));
            }
            eliminated.push((body, alone, follows));
        }
        let mut solution = self.loads;
        for (body, alone, follows) in eliminated.into_iter().rev() {
            solution[body] = follows.iter().fold(alone, |value, (other, share)| value - share * solution[*other]);
        }
        solution
    }
}
