//! A bracket on the greatest value of a figure, and when it is closed.

use super::SLACK;
use super::graph::Sample;
use crate::lp::Affine;

/// A bracket is closed within this share of the distance from the drawn figure,
const CLOSED_SHARE: f64 = 4e-4;
/// or within this many millimetres.
const CLOSED_LENGTH: f64 = 8e-6;
/// Within this share, or this many millimetres, nothing is gained by refining.
const EXACT_SHARE: f64 = 4e-7;
const EXACT_LENGTH: f64 = 5e-9;

#[derive(Clone, Copy, Debug)]
pub struct Goal {
    pub drawn: f64,
    pub limit: Option<f64>,
}

impl Goal {
    /// The greatest bound that closes a bracket on this attained value, wherever the limit is.
    pub fn usual(&self, attained: f64) -> f64 {
        let usual = attained + (CLOSED_SHARE * (attained - self.drawn).abs()).max(CLOSED_LENGTH);
        if attained.is_finite() { usual } else { attained }
    }

    /// The same, but it leaves no limit inside.
    pub fn closed(&self, attained: f64) -> f64 {
        let usual = self.usual(attained);
        let within = self.limit.map(|limit| limit + 0.9 * SLACK).filter(|&limit| attained < limit);
        within.map_or(usual, |limit| usual.min(limit))
    }

    /// The greatest bound that is as good as exact.
    pub fn exact(&self, attained: f64) -> f64 {
        let exact = attained + (EXACT_SHARE * (attained - self.drawn).abs()).max(EXACT_LENGTH);
        if attained.is_finite() { exact.min(self.closed(attained)) } else { attained }
    }
}

#[derive(Clone, Debug)]
pub struct Bracket {
    pub bound: f64,
    pub worst: Option<Worst>,
}

/// The worst parts and pose that were found.
#[derive(Clone, Debug)]
pub struct Worst {
    pub value: f64,
    pub sample: Sample,
    /// The form over the variables that the sample maximises, and that the figure equals there.
    pub objective: Affine,
    /// The constraints that make the figure, with their weights.
    pub binding: Vec<(usize, f64)>,
}

impl Bracket {
    /// On the greatest of nothing.
    pub const EMPTY: Self = Self { bound: f64::NEG_INFINITY, worst: None };

    pub fn attained(&self) -> f64 {
        self.worst.as_ref().map_or(f64::NEG_INFINITY, |worst| worst.value)
    }

    /// A bound that is no number proves nothing, and would compare as within any limit.
    pub fn without_nan(self) -> Self {
        Self { bound: if self.bound.is_nan() { f64::INFINITY } else { self.bound }, ..self }
    }

    /// Keeps the candidate if it is worse by more than rounding.
    pub fn offer(&mut self, candidate: Option<Worst>) {
        if let Some(candidate) = candidate.filter(|candidate| candidate.value > self.attained() + 1e-12) {
            self.worst = Some(candidate);
        }
    }

    /// Makes this the bracket on the greater of two figures.
    pub fn include(&mut self, other: Self) {
        let other = other.without_nan();
        self.bound = self.bound.max(other.bound);
        self.offer(other.worst);
    }

    /// Whether the limit is neither met by the bound nor passed by the worst found.
    pub fn straddles(&self, goal: Goal) -> bool {
        goal.limit.is_some_and(|limit| self.attained() <= limit + SLACK && limit + SLACK < self.bound)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bound_that_is_no_number_bounds_nothing() {
        let mut bracket = Bracket { bound: 1.0, worst: None };
        bracket.include(Bracket { bound: f64::NAN, worst: None });
        assert_eq!(bracket.bound, f64::INFINITY);
    }
}
