//! Repeats a step until exact geometry agrees with it.

use super::{Geometry, Margin, Movable, Step, Stuck, View};
use crate::lp::{Terms, Work};
use crate::sampling::frame::{Scope, Skeleton, State};
use crate::sampling::rules::{MET, Rules};

const MOST_REPAIRS: usize = 14;
const MOST_LOOSENINGS: usize = 6;
/// An early repair moves things this many times as far to keep a figure as it would lose of it otherwise.
const KEEPING: f64 = 10.0;

/// Some rules, and what may move to meet them.
#[derive(Clone, Copy)]
pub struct Settling<'a> {
    pub skeleton: &'a Skeleton,
    pub scope: &'a Scope,
    pub rules: &'a [&'a Rules],
    pub movable: Movable<'a>,
    pub work: &'a Work,
}

impl Settling<'_> {
    /// Moves to a nearby assembly that meets the rules exactly, and keeps `kept` from rising if it can.
    pub fn make_real(&self, state: &mut State, kept: &Terms) -> Result<(), Stuck> {
        for round in 0..MOST_REPAIRS {
            self.scope.place(self.skeleton, state);
            if self.miss(state) <= MET {
                return Ok(());
            }
            let weight = if round < MOST_REPAIRS / 3 { KEEPING } else { 0.0 };
            if !self.step(state, Geometry::Exact).repair(
                (kept, weight),
                self.movable,
                &mut state.coordinates,
                self.work,
            )? {
                break;
            }
        }
        self.scope.place(self.skeleton, state);
        if self.miss(state) <= 5.0 * MET { Ok(()) } else { Err(Stuck::TooHard) }
    }

    /// Moves to a nearby assembly that meets the rules to first order, and keeps `kept` from rising if it can.
    pub fn make_first_order(&self, state: &mut State, kept: &Terms) -> Result<(), Stuck> {
        let step = self.step(state, Geometry::FirstOrder);
        step.repair((kept, KEEPING.powi(3)), self.movable, &mut state.coordinates, self.work).map(drop)
    }

    /// Moves to where the limits that give have the most to spare.
    pub fn loosen(&self, state: &mut State, geometry: Geometry) -> Result<Margin, Stuck> {
        let mut before = f64::NAN;
        for round in 1.. {
            let start = state.coordinates.clone();
            let margin = self.step(state, geometry).loosen(self.movable, &mut state.coordinates, self.work)?;
            if geometry == Geometry::FirstOrder || state.coordinates == start {
                return Ok(margin);
            }
            self.scope.place(self.skeleton, state);
            if (margin.value - before).abs() <= MET + 1e-6 * margin.value.abs() || margin.value == before {
                return Ok(margin);
            }
            if round == MOST_LOOSENINGS {
                // It swings between poses: the more generous cannot condemn good parts.
                return Ok(Margin { value: margin.value.max(before), ..margin });
            }
            before = margin.value;
        }
        Err(Stuck::TooHard)
    }

    fn step(&self, state: &State, geometry: Geometry) -> Step {
        Step::new(self.rules, View::of(state, geometry), self.work)
    }

    fn miss(&self, state: &State) -> f64 {
        self.rules.iter().map(|rules| rules.miss(state)).fold(0.0, f64::max)
    }
}
