//! What real parts and their contacts must satisfy, in exact measurements.

mod gaps;
mod limit;
mod seats;
mod tolerances;

pub use gaps::Writer;
pub use limit::{Levels, Limit};
pub use seats::Resting;
pub use tolerances::Control;

use super::frame::{Form, State};

/// A rule that is missed by no more than this, in millimetres, is met.
pub const MET: f64 = 2e-8;

#[derive(Clone, Default)]
pub struct Rules {
    /// Each is zero.
    pub holds: Vec<Form>,
    pub rests: Vec<Resting>,
    pub limits: Vec<Limit>,
}

impl Rules {
    pub fn of_limits(limits: Vec<Limit>) -> Self {
        Self { limits, ..Self::default() }
    }

    pub fn add(&mut self, other: &Self) {
        self.holds.extend_from_slice(&other.holds);
        self.rests.extend_from_slice(&other.rests);
        self.limits.extend_from_slice(&other.limits);
    }

    /// By how much the worst rule is missed.
    pub fn miss(&self, state: &State) -> f64 {
        let holds = self.holds.iter().map(|hold| hold.measure(state).abs());
        let rests = self.rests.iter().map(|rest| least_slack(&rest.limits, state).abs());
        let worse = |worst: f64, miss: f64| if miss.is_nan() { f64::INFINITY } else { worst.max(miss) };
        holds.chain(rests).chain([-least_slack(&self.limits, state)]).fold(0.0, worse)
    }

    /// How many measurements it takes to check them.
    pub fn count(&self) -> usize {
        self.holds.len() + self.limits.len() + self.rests.iter().map(|rest| rest.limits.len()).sum::<usize>()
    }
}

pub fn least_slack(limits: &[Limit], state: &State) -> f64 {
    limits.iter().map(|limit| limit.slack(limit.levels(state))).fold(f64::INFINITY, f64::min)
}
