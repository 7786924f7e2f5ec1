//! Sparse Gaussian elimination, one homogeneous equation at a time.

use std::cell::RefCell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::Terms;

/// What is left of a sum, against its largest part or 1, when that is only rounding.
const CANCELLED: f64 = 1e-11;
/// A pivot is at least this share of its equation's largest candidate.
const PIVOT_SHARE: f64 = 0.2;

/// Equations solved for one variable each, in terms of later pivots and of variables that are no pivot.
#[derive(Clone, Debug, Default)]
pub struct Echelon {
    /// The pivot equals the sum of the terms.
    rows: Vec<(usize, Terms)>,
    row_of: FxHashMap<usize, usize>,
}

/// By variable: a sum and its largest part, or zeros where there is none.
#[derive(Default)]
struct Sums(Vec<(f64, f64)>);

thread_local! {
    /// Empty between uses. It is dense, as hashing the variables is slow on a long chain.
    static SUMS: RefCell<Sums> = RefCell::default();
}

impl Sums {
    /// True if it is the variable's first part.
    fn add(&mut self, variable: usize, part: f64) -> bool {
        if variable >= self.0.len() {
            self.0.resize(variable + 1, (0.0, 0.0));
        }
        let (sum, largest) = self.0[variable];
        self.0[variable] = (sum + part, largest.max(part.abs()).max(1.0));
        largest == 0.0
    }

    /// Removes a sum. None if it has cancelled.
    fn take(&mut self, variable: usize) -> Option<f64> {
        let (sum, largest) = std::mem::take(&mut self.0[variable]);
        (sum.abs() > CANCELLED * largest).then_some(sum)
    }
}

impl Echelon {
    /// Records that `terms` sum to zero. They hold `pivot`, and no earlier pivot.
    pub fn solve_for(&mut self, pivot: usize, terms: &[(usize, f64)]) {
        let factor: f64 = terms.iter().filter(|term| term.0 == pivot).map(|term| term.1).sum();
        let rest = terms.iter().filter(|term| term.0 != pivot).map(|&(index, value)| (index, -value / factor));
        self.row_of.insert(pivot, self.rows.len());
        self.rows.push((pivot, rest.collect()));
    }

    /// Adds an equation, unless it follows from the others to within `threshold`.
    ///
    /// `cost` is `None` for a variable that may not be a pivot; of the stable pivots, the cheapest is taken.
    pub fn insert(&mut self, terms: &[(usize, f64)], threshold: f64, cost: impl Fn(usize) -> Option<usize>) -> bool {
        let mut reduced = self.reduce(terms);
        let candidates = || reduced.iter().filter_map(|&(index, value)| Some((cost(index)?, index, value.abs())));
        let largest = candidates().map(|candidate| candidate.2).fold(0.0, f64::max);
        if largest <= threshold {
            return false;
        }
        let stable = candidates().filter(|candidate| candidate.2 >= PIVOT_SHARE * largest);
        let Some((_, Reverse(pivot))) = stable.map(|(cost, index, _)| (cost, Reverse(index))).min() else {
            return false;
        };
        reduced.retain(|term| term.1 != 0.0);
        self.solve_for(pivot, &reduced);
        true
    }

    /// The same linear form without any pivot, sorted by variable.
    pub fn reduce(&self, terms: &[(usize, f64)]) -> Terms {
        SUMS.with_borrow_mut(|sums| {
            let (mut pending, mut others, mut next) = (BinaryHeap::new(), Vec::new(), (1.0, terms));
            loop {
                for &(index, value) in next.1 {
                    if sums.add(index, next.0 * value) {
                        match self.row_of.get(&index) {
                            Some(&row) => pending.push(Reverse(row)),
                            None => others.push(index),
                        }
                    }
                }
                let Some(Reverse(row)) = pending.pop() else { break };
                let (pivot, rest) = &self.rows[row];
                next = sums.take(*pivot).map_or((0.0, &[]), |value| (value, rest));
            }
            others.sort_unstable();
            others.into_iter().filter_map(|index| Some((index, sums.take(index)?))).collect()
        })
    }

    pub fn is_pivot(&self, variable: usize) -> bool {
        self.row_of.contains_key(&variable)
    }

    /// Fills in the pivots from the other variables.
    pub fn complete(&self, values: &mut [f64]) {
        for (pivot, rest) in self.rows.iter().rev() {
            values[*pivot] = rest.iter().map(|&(index, factor)| factor * values[index]).sum();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_dependent_equation_is_refused_and_the_rest_are_solved() {
        let mut echelon = Echelon::default();
        let first_two = |index| (index < 2).then_some(0);
        assert!(echelon.insert(&[(0, 1.0), (1, 1.0), (2, -3.0)], 1e-9, first_two));
        assert!(echelon.insert(&[(0, 1.0), (1, -1.0), (2, -1.0)], 1e-9, first_two));
        assert!(!echelon.insert(&[(0, 2.0), (2, -4.0)], 1e-9, first_two));
        let mut values = [0.0, 0.0, 1.0];
        echelon.complete(&mut values);
        assert_eq!(values, [2.0, 1.0, 1.0]);
    }
}
