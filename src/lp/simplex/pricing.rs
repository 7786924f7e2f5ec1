//! Finds a violated constraint, and the half-space that cuts the point off.

use std::f64::consts::TAU;

use super::{Circles, Role, Simplex};
use crate::lp::{Affine, Cone, Constraint, Problem, Terms, Work};

/// The first tangents of a disc are aimed where its multipliers point, which is exact for a disc that acts alone.
const AIMED_TANGENTS: u32 = 6;
/// One full scan yields a candidate for this many constraints.
const CONSTRAINTS_PER_CANDIDATE: usize = 48;

/// Writes a weighted sum of linear forms over the independent variables. `scratch` is zero before and after.
pub fn expand<const N: usize>(
    problem: &Problem,
    forms: [(f64, &[(usize, f64)]); N],
    scratch: &mut [f64],
    terms: &mut Terms,
) {
    terms.clear();
    for (weight, form) in forms {
        for &(variable, factor) in form {
            for &(index, part) in &problem.expansions[variable] {
                if scratch[index] == 0.0 {
                    terms.push((index, 0.0));
                }
                scratch[index] += weight * factor * part;
            }
        }
    }
    terms.retain_mut(|term| {
        term.1 = std::mem::take(&mut scratch[term.0]);
        term.1.abs() > 1e-13
    });
}

impl Simplex {
    pub(super) fn most_violated(&mut self, work: &Work) -> Option<usize> {
        let tolerance = self.tolerance() + 1e-13 * self.wall;
        while let Some((_, index)) = self.candidates.pop() {
            let mut point = std::mem::take(&mut self.point);
            for variable in self.constraint(index).forms().flat_map(Affine::variables) {
                point[variable] = self.expanded(variable);
            }
            self.point = point;
            if self.violation(self.constraint(index)) > tolerance {
                return Some(index);
            }
        }
        for variable in 0..self.point.len() {
            self.point[variable] = self.expanded(variable);
        }
        let mut candidates = std::mem::take(&mut self.candidates);
        for (index, constraint) in self.problem.constraints.iter().chain(&self.extra).enumerate() {
            let violation = self.violation(constraint);
            if violation > tolerance {
                candidates.push((violation, index));
            }
        }
        work.spend(30 + 12 * (self.point.len() + self.constraint_count()));
        candidates.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let kept = 1 + self.constraint_count() / CONSTRAINTS_PER_CANDIDATE;
        candidates.drain(..candidates.len().saturating_sub(kept));
        self.candidates = candidates;
        self.candidates.pop().map(|candidate| candidate.1)
    }

    fn expanded(&self, variable: usize) -> f64 {
        self.problem.expansions[variable].iter().map(|&(index, factor)| factor * self.basis.point[index]).sum()
    }

    #[inline(always)]
    fn violation(&self, constraint: &Constraint) -> f64 {
        match constraint {
            Constraint::Row(row) => -row.value(&self.point),
            Constraint::Cone(cone) => {
                let across = cone.across.each_ref().map(|form| form.value(&self.point));
                let facing = self.facing(cone, across);
                facing[0] * across[0] + facing[1] * across[1] - cone.radius.value(&self.point)
            }
        }
    }

    fn facing(&self, cone: &Cone, direction: [f64; 2]) -> [f64; 2] {
        let Circles::Polygons(sides) = self.circles else { return cone.facing(direction) };
        let step = TAU / sides as f64;
        let (sin, cos) = ((direction[1].atan2(direction[0]) / step).round() * step).sin_cos();
        cone.facing([cos, sin])
    }

    /// Makes `entering` a half-space of this violated constraint.
    pub(super) fn cut(&mut self, index: usize) {
        let given = self.problem.constraints.len();
        let (facing, shrink) = if index < given { self.choose_tangent(index) } else { ([0.0; 2], 0.0) };
        let entering = &mut self.entering;
        (entering.role, entering.facing, entering.shrink) = (Role::Constraint(index), facing, shrink);
        match self.problem.constraints.get(index).unwrap_or_else(|| &self.extra[index - given]) {
            Constraint::Row(row) => {
                expand(&self.problem, [(-1.0, &row.terms[..])], &mut self.scratch, &mut entering.terms);
                entering.limit = row.constant;
            }
            Constraint::Cone(Cone { across: [u, v], radius, .. }) => {
                let forms = [(facing[0], &u.terms[..]), (facing[1], &v.terms[..]), (-1.0, &radius.terms[..])];
                expand(&self.problem, forms, &mut self.scratch, &mut entering.terms);
                entering.limit = radius.constant - facing[0] * u.constant - facing[1] * v.constant;
            }
        }
    }

    /// The direction of a disc's next tangent, and how far inside it is drawn.
    fn choose_tangent(&mut self, index: usize) -> ([f64; 2], f64) {
        let Constraint::Cone(cone) = &self.problem.constraints[index] else { return ([0.0; 2], 0.0) };
        let across = cone.across.each_ref().map(|form| form.value(&self.point));
        let radius = cone.radius.value(&self.point);
        let mut facing = self.facing(cone, across);
        let (mut pull, mut carriers) = ([0.0; 2], 0);
        for (_, multiplier, member) in self.carriers().filter(|carrier| carrier.0 == index) {
            pull = [pull[0] + multiplier * member.facing[0], pull[1] + multiplier * member.facing[1]];
            carriers += 1;
        }
        let fine = self.stage;
        let state = &mut self.discs[index];
        if carriers > 0 {
            state.shrink = state.shrink.min(fine);
            state.tangents += 1;
        }
        if carriers > 1 && state.tangents <= AIMED_TANGENTS && state.shrink > 0.0 {
            // Two tangents this close on either side of the pull meet inside the disc.
            let turn = state.shrink.sqrt().copysign(pull[0] * across[1] - pull[1] * across[0]);
            let aimed = cone.facing([pull[0] - turn * pull[1], pull[1] + turn * pull[0]]);
            if aimed[0] * across[0] + aimed[1] * across[1] > radius * (1.0 + state.shrink) {
                facing = aimed;
            }
        }
        (facing, state.shrink * radius.clamp(0.0, self.problem.scale))
    }
}
