//! Steps of a local search: the rules as measured on one assembly, with their tangents, solved for a better one.

mod piece;
mod settle;

pub use settle::Settling;

use self::piece::Piece;
use super::frame::{Form, State, merged};
use super::rules::{Levels, Limit, Resting, Rules};
use crate::lp::{Affine, Cone, Constraint, Outcome, Terms, Work};

/// The share of a circle's radius by which a step may stop short of it.
const STEP_PRECISION: f64 = 1e-4;
const MARGIN_PRECISION: f64 = 1e-6;

/// Which coordinates a step may change.
pub type Movable<'a> = &'a dyn Fn(usize) -> bool;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Geometry {
    Exact,
    /// As if motions were too small for their squares to count. Only the coordinates are read.
    FirstOrder,
}

impl Geometry {
    pub fn levels(self, limit: &Limit, state: &State) -> Levels {
        if self == Self::Exact { limit.levels(state) } else { limit.first_order_levels(state) }
    }

    pub fn slack(self, limit: &Limit, state: &State) -> f64 {
        limit.slack(self.levels(limit, state))
    }

    fn near(self, form: &Form, state: &State) -> Affine {
        let constant = if self == Self::Exact { form.measure(state) } else { form.tangent.value(&state.coordinates) };
        Affine { terms: form.tangent.terms.clone(), constant }
    }
}

/// Where a step starts, and the assembly that says which corners touch and which fits have play.
#[derive(Clone, Copy)]
pub struct View<'a> {
    pub geometry: Geometry,
    pub state: &'a State,
    pub guide: &'a State,
    pub salt: u64,
}

impl<'a> View<'a> {
    pub fn of(state: &'a State, geometry: Geometry) -> Self {
        Self { geometry, state, guide: state, salt: 0 }
    }
}

/// Why a step found nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stuck {
    Impossible,
    TooHard,
}

/// The most that can be taken from the room of every limit that gives, and how that changes with the coordinates.
pub struct Margin {
    pub value: f64,
    pub slope: Terms,
}

/// Rules in terms of a change of the coordinates.
#[derive(Default)]
pub struct Step {
    equalities: Vec<Affine>,
    /// Each with its give.
    limits: Vec<(Constraint, f64)>,
}

impl Step {
    pub fn new(rules: &[&Rules], view: View, work: &Work) -> Self {
        let mut step = Self::default();
        for rules in rules {
            work.spend(300 * rules.count());
            step.equalities.extend(rules.holds.iter().map(|hold| view.geometry.near(hold, view.state)));
            rules.rests.iter().for_each(|rest| step.add_rest(rest, view));
            step.limits.extend(rules.limits.iter().map(|limit| (constraint(limit, view), limit.give)));
        }
        step
    }

    /// Each is not negative.
    pub fn of_rows(rows: impl Iterator<Item = Affine>) -> Self {
        Self { equalities: Vec::new(), limits: rows.map(|row| (Constraint::Row(row), 0.0)).collect() }
    }

    fn add_rest(&mut self, rest: &Resting, view: View) {
        let contacts = rest.contacts(|limit, state| view.geometry.slack(limit, state), view.guide, view.salt);
        for (index, limit) in rest.limits.iter().enumerate() {
            match (constraint(limit, view), contacts.contains(&index)) {
                (Constraint::Row(row), true) => self.equalities.push(row),
                (Constraint::Cone(cone), true) => {
                    // An arc touches at the point towards which it leans.
                    let [_, cos, sin] = limit.weights(view.geometry.levels(limit, view.guide)).map(|weight| -weight);
                    let [u, v] = &cone.across;
                    self.equalities.extend([cone.tangent([cos, sin]), (u.clone() * -sin).plus(cos, v)]);
                    self.limits.push((Constraint::Row((u.clone() * cos).plus(sin, v)), 0.0));
                }
                (free, false) => self.limits.push((free, 0.0)),
            }
        }
    }

    /// Makes a linear form as small as the rules allow. What does not bear on it stays as it is.
    pub fn lower(&self, form: &Terms, movable: Movable, coordinates: &mut [f64], work: &Work) -> Result<(), Stuck> {
        for piece in Piece::all(self, movable) {
            let objective = -piece.part_of(form);
            if objective.terms.is_empty() {
                continue;
            }
            let shifted = piece.shifted(self, work)?;
            match shifted.solve(shifted.limits.clone(), 0, &objective.terms, STEP_PRECISION, work) {
                (Outcome::Solved { .. }, simplex) => shifted.apply(simplex.point(), coordinates),
                (Outcome::Unbounded(_), _) => {}
                (outcome, _) => return Err(stuck(&outcome)),
            }
        }
        Ok(())
    }

    /// Meets the rules with the least change, and counts each unit by which `kept` rises as `weight` of change.
    pub fn repair(
        &self,
        (kept, weight): (&Terms, f64),
        movable: Movable,
        coordinates: &mut [f64],
        work: &Work,
    ) -> Result<bool, Stuck> {
        let mut outcome = Ok(false);
        for piece in Piece::all(self, movable).iter().filter(|piece| piece.is_missed(self)) {
            let shifted = piece.shifted(self, work)?;
            let [change, loss] = [0, 1].map(|extra| Affine::variable(piece.variables.len() + extra));
            let moves = (0..piece.variables.len()).map(|index| shifted.change(&Affine::variable(index)));
            let rows = moves.flat_map(|moved| [change.clone() - &moved, change.clone() + &moved]);
            let rows = rows.chain([loss.clone(), loss.clone() - &shifted.change(&piece.part_of(kept))]);
            let limits = shifted.limits.iter().cloned().chain(rows.map(Constraint::Row)).collect();
            match shifted.solve(limits, 2, &(-change).plus(-weight, &loss).terms, STEP_PRECISION / 100.0, work) {
                (Outcome::Solved { .. }, simplex) => {
                    shifted.apply(simplex.point(), coordinates);
                    outcome = outcome.map(|_| true);
                }
                (failure, _) => outcome = Err(stuck(&failure)),
            }
        }
        outcome
    }

    /// Moves to where the limits that give have the most to spare. The value errs on the large side.
    pub fn loosen(&self, movable: Movable, coordinates: &mut [f64], work: &Work) -> Result<Margin, Stuck> {
        let (mut least, mut carriers) = (f64::INFINITY, Vec::new());
        for piece in Piece::all(self, movable) {
            if piece.limits.iter().all(|&index| self.limits[index].1 == 0.0) {
                continue;
            }
            let (value, binding) = self.loosen_piece(&piece, coordinates, work)?;
            if value < least {
                (least, carriers) = (value, binding);
            }
        }
        let rows = carriers.into_iter().map(|(index, multiplier, facing)| match &self.limits[index].0 {
            Constraint::Row(row) => row.clone() * multiplier,
            Constraint::Cone(cone) => cone.tangent(facing) * multiplier,
        });
        Ok(Margin { value: least, slope: merged(rows.flat_map(|row| row.terms).collect()) })
    }

    /// With the margin come the limits that decide it: each one's index, weight and direction.
    fn loosen_piece(&self, piece: &Piece, coordinates: &mut [f64], work: &Work) -> Result<(f64, Vec<Carrier>), Stuck> {
        if let ([], &[index]) = (&piece.variables[..], &piece.limits[..]) {
            let (limit, give) = &self.limits[index];
            let (slack, facing) = piece::standing(limit);
            return Ok((slack / give, vec![(index, 1.0 / give, facing)]));
        }
        let (shifted, margin) = (piece.shifted(self, work)?, Affine::variable(piece.variables.len()));
        let mut limits = shifted.limits.clone();
        for (limit, &index) in limits.iter_mut().zip(&piece.limits) {
            let (Constraint::Row(room) | Constraint::Cone(Cone { radius: room, .. })) = limit;
            *room = std::mem::take(room).plus(-self.limits[index].1, &margin);
        }
        match shifted.solve(limits, 1, &margin.terms, MARGIN_PRECISION, work) {
            (Outcome::Solved { bound, .. }, simplex) => {
                shifted.apply(simplex.point(), coordinates);
                Ok((
                    bound,
                    simplex.facings().map(|(index, weight, facing)| (piece.limits[index], weight, facing)).collect(),
                ))
            }
            (Outcome::Unbounded(_), _) => Ok((f64::INFINITY, Vec::new())),
            (outcome, _) => Err(stuck(&outcome)),
        }
    }
}

type Carrier = (usize, f64, [f64; 2]);

fn constraint(limit: &Limit, view: View) -> Constraint {
    let near = |form| view.geometry.near(form, view.state);
    let mut room = near(&limit.room);
    if let Some(play) = limit.play.as_ref().filter(|_| limit.play_in(view.guide) > 0.0) {
        room = room + &Affine { terms: play.terms.clone(), constant: play.value(&view.state.coordinates) };
    }
    match &limit.across {
        None => Constraint::Row(room),
        Some(across) => {
            Constraint::Cone(Cone { across: across.each_ref().map(near), radius: room, sweep: limit.sweep })
        }
    }
}

fn stuck(outcome: &Outcome) -> Stuck {
    if *outcome == Outcome::Infeasible { Stuck::Impossible } else { Stuck::TooHard }
}
