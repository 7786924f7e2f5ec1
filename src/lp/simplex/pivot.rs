//! One step of the dual simplex.

use super::{IDLE, Outcome, Role, Simplex, Step};
use crate::lp::Work;

/// A pivot is at least this share of the entering row's largest weight, or of 1.
const PIVOT: f64 = 1e-9;
/// A pin leaves first only when its weight is this many times the least pivot.
const PIN_PREFERENCE: f64 = 1e3;
/// When tangents drawn inside their discs leave no room, they move out by this factor.
const RELENT: f64 = 1e-3;

impl Simplex {
    pub(super) fn enter(&mut self, constraint: usize, cutoff: f64, work: &Work) -> Step {
        self.cut(constraint);
        self.basis.express(&self.entering.terms, &mut self.weights);
        let largest = self.weights.iter().fold(1.0_f64, |largest, weight| largest.max(weight.abs()));
        let Some(position) = self.leaving(PIVOT * largest) else { return self.blocked(PIVOT * largest, work) };
        self.shift_multipliers(position);
        work.spend(self.basis.exchange(position, &mut self.entering, &self.weights));
        work.spend(60 + self.weights.len() * (4 + self.basis.members[position].terms.len() / 2));
        self.pivots_since_refactor += 1;
        if self.pivots_since_refactor > 200 + 8 * self.weights.len() {
            self.refactor(work);
        }
        let carried = self.basis.members.iter().zip(&self.multipliers);
        if cutoff > f64::NEG_INFINITY
            && carried.map(|(member, multiplier)| multiplier * member.limit).sum::<f64>() <= cutoff
            && let Some(bound) = self.proved_bound().filter(|&bound| bound <= cutoff)
        {
            return Step::Done(Outcome::Below(bound));
        }
        Step::Continue
    }

    /// The member whose multiplier reaches zero first. A pin goes before all others.
    fn leaving(&self, least: f64) -> Option<usize> {
        let slack = 0.1 * IDLE[0] * self.cost_size;
        let (mut pin, mut pin_weight, mut longest) = (None, least, f64::INFINITY);
        for (position, (member, &weight)) in self.basis.members.iter().zip(&self.weights).enumerate() {
            if member.role == Role::Pin && weight.abs() > pin_weight {
                (pin, pin_weight) = (Some(position), weight.abs());
            } else if weight > least && member.role != Role::Pin {
                longest = longest.min((self.multipliers[position] + slack) / weight);
            }
        }
        if pin_weight > least * PIN_PREFERENCE || longest == f64::INFINITY {
            return pin;
        }
        // Among ties the largest pivot is quickest, and a few steps by the tie breakers keep it from cycling.
        let breaks_ties = self.pivots_since_refactor % 64 >= 60;
        let ratio =
            |position: usize| if breaks_ties { self.tie_breakers[position] } else { 1.0 } / self.weights[position];
        let tied = |&position: &usize| {
            let weight = self.weights[position];
            let held = self.basis.members[position].role != Role::Pin;
            held && weight > least && self.multipliers[position] <= longest * weight * (1.0 + 1e-14)
        };
        (0..self.weights.len()).filter(tied).min_by(|&a, &b| ratio(a).total_cmp(&ratio(b)))
    }

    fn shift_multipliers(&mut self, leaving: usize) {
        let pinned = self.basis.members[leaving].role == Role::Pin;
        let step = if pinned { 0.0 } else { self.multipliers[leaving] / self.weights[leaving] };
        let tie_step = if pinned { 0.0 } else { self.tie_breakers[leaving] / self.weights[leaving] };
        for position in 0..self.weights.len() {
            let weight = self.weights[position];
            if weight != 0.0 && self.basis.members[position].role != Role::Pin {
                self.multipliers[position] = (self.multipliers[position] - step * weight).max(0.0);
                let tie_breaker = self.tie_breakers[position] - tie_step * weight;
                self.tie_breakers[position] = if tie_breaker > 1e-6 { tie_breaker } else { self.random() };
            }
        }
        self.multipliers[leaving] = step;
        self.tie_breakers[leaving] = if tie_step > 1e-6 { tie_step } else { self.random() };
    }

    /// No member can leave. That proves the problem infeasible, unless walls or shrunken tangents are to blame.
    fn blocked(&mut self, least: f64, work: &Work) -> Step {
        if self.proves_infeasible() {
            return Step::Done(Outcome::Infeasible);
        }
        let (mut relented, mut walled) = (false, false);
        let weights = self.weights.iter().copied().chain([-1.0]);
        for (member, weight) in self.basis.members.iter_mut().chain([&mut self.entering]).zip(weights) {
            walled |= weight < -least && member.role == Role::Wall;
            if let (Role::Constraint(index), true) = (member.role, weight < -least && member.shrink > 0.0) {
                let state = &mut self.discs[index];
                state.shrink = if state.shrink > 1e-8 { state.shrink * RELENT } else { 0.0 };
                member.shrink *= if state.shrink > 0.0 { RELENT } else { 0.0 };
                relented = true;
            }
        }
        if walled && self.widen_walls(work) {
            return Step::Continue;
        }
        if relented {
            self.place(work);
        } else if self.pivots_since_refactor > 0 {
            self.refactor(work);
        } else {
            return Step::Done(Outcome::Stalled(self.proved_bound().unwrap_or(f64::INFINITY)));
        }
        Step::Continue
    }
}
