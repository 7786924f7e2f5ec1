//! Checks a bound, or a proof of infeasibility, against the constraints themselves.

use super::{FAINTEST, Role, Simplex};

/// The share of a form that a combination of constraints may miss, and still certify it.
const RESIDUAL: f64 = 1e-8;

impl Simplex {
    /// What the multipliers prove about the objective, if anything.
    pub(super) fn proved_bound(&mut self) -> Option<f64> {
        let mut scratch = std::mem::take(&mut self.scratch);
        let bound = self.implied_limit(&self.cost, 1.0, &self.multipliers, &mut scratch);
        self.scratch = scratch;
        bound
    }

    /// Whether the members force the entering row beyond its limit.
    pub(super) fn proves_infeasible(&mut self) -> bool {
        let mut scratch = std::mem::take(&mut self.scratch);
        let reverse = self.implied_limit(&self.entering.terms, -1.0, &self.weights, &mut scratch);
        self.scratch = scratch;
        reverse.is_some_and(|reverse| -reverse > self.entering.limit + 0.5 * self.tolerance())
    }

    /// The limit on `sign * form` that follows from the constraints, weighted by `sign * weights` where positive.
    fn implied_limit(&self, form: &[(usize, f64)], sign: f64, weights: &[f64], residual: &mut [f64]) -> Option<f64> {
        let (mut limit, mut size) = (0.0, FAINTEST);
        for &(variable, factor) in form {
            residual[variable] += sign * factor;
            size = size.max(factor.abs());
        }
        for (member, weight) in self.basis.members.iter().zip(weights) {
            let weight = sign * weight;
            if weight > 0.0 && matches!(member.role, Role::Constraint(_)) {
                limit += weight * member.limit;
                member.terms.iter().for_each(|&(variable, factor)| residual[variable] -= weight * factor);
            }
        }
        let (mut largest, mut allowance) = (0.0_f64, 0.0);
        for (entry, value) in residual.iter_mut().zip(&self.basis.point) {
            let missed = std::mem::take(entry).abs();
            largest = largest.max(missed);
            allowance += missed * (value.abs() + self.problem.scale);
        }
        (largest <= RESIDUAL * size && limit.is_finite()).then_some(limit + allowance)
    }
}
