//! A warm-started dual simplex that draws tangents to discs as it needs them.
//!
//! Every answer is checked against the problem itself: the point satisfies each constraint, and the bound is a
//! combination of constraints with multipliers that are not negative. Rounding in the basis can slow it, not fool it.

mod certificate;
mod pivot;
mod pricing;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use super::basis::{Basis, Member, Role};
use super::{Affine, Constraint, Problem, Terms, Work};

/// A constraint may be missed by this share of the problem's scale.
const FEASIBLE: f64 = 1e-9;
/// A multiplier below this share of the objective is zero, at first and at last.
const IDLE: [f64; 2] = [1e-10, 3e-9];
/// Forms are lengths, with coefficients near 1. One that is fainter than this is judged as if it were this strong.
const FAINTEST: f64 = 1e-2;
/// The first and last distances of the walls, in units of the problem's scale. Past the last, it is unbounded.
const WALLS: [f64; 2] = [4.0, 1e6];
const WALL_GROWTH: f64 = 100.0;
/// The share of its radius by which a tangent is drawn inside a disc that does not bind.
const COARSE: f64 = 0.03;
/// Each stage draws the binding tangents this share as far inside as the last.
const STAGE: f64 = 0.1;

/// How discs are treated.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Circles {
    /// Refined until the point and the bound agree to this share of the radii that bind.
    Refined(f64),
    /// Circumscribed polygons of so many sides. The point may lie outside the true discs.
    Polygons(usize),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Outcome {
    /// `Simplex::point` is feasible and attains `value`; nothing feasible exceeds `bound`.
    Solved {
        bound: f64,
        value: f64,
    },
    /// The bound fell to the cutoff, and the search stopped there.
    Below(f64),
    Infeasible,
    /// The objective grows without end along this direction.
    Unbounded(Vec<f64>),
    /// Work ran out, or rounding defeated the certificates. The bound is safe, and may be infinite.
    Stalled(f64),
}

#[derive(Clone, Debug)]
pub struct Simplex {
    problem: Arc<Problem>,
    /// Rows added by branching. They are numbered after the problem's constraints.
    extra: Vec<Constraint>,
    circles: Circles,
    basis: Basis,
    /// The objective, over the independent variables.
    cost: Terms,
    cost_size: f64,
    multipliers: Vec<f64>,
    /// A multiplier below this is zero; the certificate pays for what that omits. The rounded directions of an export
    /// make faint ones that come and go for ever, so it rises whenever one of them is walled off.
    idle: f64,
    /// A second objective that breaks ties, so that degenerate steps do not cycle.
    tie_breakers: Vec<f64>,
    discs: Vec<DiscState>,
    /// The precision that binding discs have for now. It is raised in stages, as the set that binds settles.
    stage: f64,
    wall: f64,
    /// The basis's point, over all variables.
    point: Vec<f64>,
    candidates: Vec<(f64, usize)>,
    entering: Member,
    weights: Vec<f64>,
    scratch: Vec<f64>,
    seed: u64,
    pivots_since_refactor: usize,
}

#[derive(Clone, Copy, Debug)]
struct DiscState {
    /// The share of the radius by which new tangents are drawn inside.
    shrink: f64,
    tangents: u32,
}

enum Step {
    Continue,
    Done(Outcome),
}

impl Simplex {
    pub fn new(problem: Arc<Problem>, circles: Circles) -> Self {
        let dimension = problem.dimension;
        Self {
            extra: Vec::new(),
            circles,
            basis: Basis::new(dimension),
            cost: Vec::new(),
            cost_size: 0.0,
            multipliers: Vec::new(),
            idle: 0.0,
            tie_breakers: Vec::new(),
            discs: Vec::new(),
            stage: 0.0,
            wall: 0.0,
            point: vec![0.0; problem.variables()],
            candidates: Vec::new(),
            entering: Member { role: Role::Pin, terms: Vec::new(), limit: 0.0, shrink: 0.0, facing: [0.0; 2] },
            weights: Vec::new(),
            scratch: vec![0.0; dimension],
            seed: 0x9e37_79b9_7f4a_7c15,
            pivots_since_refactor: 0,
            problem,
        }
    }

    /// Changes how finely discs are refined from now on, unless they are fixed polygons.
    pub fn refine_to(&mut self, precision: f64) {
        if let Circles::Refined(own) = &mut self.circles {
            *own = precision;
        }
    }

    /// How many constraints there are, with the added rows.
    pub fn constraint_count(&self) -> usize {
        self.problem.constraints.len() + self.extra.len()
    }

    /// Adds a row that must not be negative.
    pub fn push(&mut self, row: Affine) {
        self.extra.push(Constraint::Row(row));
    }

    /// Drops the added rows from number `count` on.
    pub fn truncate(&mut self, count: usize) {
        self.extra.truncate(count - self.problem.constraints.len());
        for member in &mut self.basis.members {
            if matches!(member.role, Role::Constraint(index) if index >= count) {
                member.role = Role::Pin;
            }
        }
    }

    pub fn point(&self) -> &[f64] {
        &self.point
    }

    /// By how much a constraint may be missed.
    pub fn tolerance(&self) -> f64 {
        FEASIBLE * self.problem.scale
    }

    /// The constraints that carry the last bound: the number, the multiplier, and the row or tangent itself.
    pub fn binding(&self) -> impl Iterator<Item = (usize, f64, Affine)> + '_ {
        self.facings().map(|(index, multiplier, facing)| (index, multiplier, self.constraint(index).row(facing)))
    }

    /// The same, with the direction that each tangent faces.
    pub fn facings(&self) -> impl Iterator<Item = (usize, f64, [f64; 2])> + '_ {
        self.carriers().map(|(index, multiplier, member)| (index, multiplier, member.facing))
    }

    /// Maximises the objective. It gives up as soon as the bound is at most `cutoff`.
    pub fn maximise(&mut self, objective: &[(usize, f64)], cutoff: f64, work: &Work) -> Outcome {
        self.start(objective, work);
        let patience = 400 + 40 * (self.problem.dimension + self.constraint_count());
        let mut settled = true;
        for round in 0..3 * patience {
            if work.exhausted() {
                break;
            }
            if round > 0 && round % patience == 0 {
                self.basis = Basis::new(self.problem.dimension);
                self.settle(work);
            }
            let step = match self.most_violated(work) {
                Some(constraint) => {
                    settled = false;
                    self.enter(constraint, cutoff, work)
                }
                None if settled => self.conclude(work),
                None => {
                    settled = true;
                    self.settle(work);
                    Step::Continue
                }
            };
            if let Step::Done(outcome) = step {
                return outcome;
            }
        }
        Outcome::Stalled(self.proved_bound().unwrap_or(f64::INFINITY))
    }

    fn constraint(&self, index: usize) -> &Constraint {
        let given = &self.problem.constraints;
        given.get(index).unwrap_or_else(|| &self.extra[index - given.len()])
    }

    fn carriers(&self) -> impl Iterator<Item = (usize, f64, &Member)> {
        self.basis.members.iter().zip(&self.multipliers).filter_map(|(member, &multiplier)| match member.role {
            Role::Constraint(index) if multiplier > self.idle => Some((index, multiplier, member)),
            _ => None,
        })
    }

    fn fine(&self) -> f64 {
        match self.circles {
            Circles::Refined(precision) => precision,
            Circles::Polygons(_) => 0.0,
        }
    }

    fn start(&mut self, objective: &[(usize, f64)], work: &Work) {
        let mut cost = std::mem::take(&mut self.cost);
        pricing::expand(&self.problem, [(1.0, objective)], &mut self.scratch, &mut cost);
        self.cost_size = cost.iter().map(|term| term.1.abs()).fold(FAINTEST, f64::max);
        (self.cost, self.idle) = (cost, IDLE[0] * self.cost_size);
        let shrink = if matches!(self.circles, Circles::Refined(_)) { COARSE } else { 0.0 };
        self.stage = shrink;
        self.discs.clear();
        self.discs.resize(self.problem.constraints.len(), DiscState { shrink, tangents: 0 });
        self.wall = WALLS[0] * self.problem.scale;
        self.settle(work);
    }

    /// Recomputes the multipliers and the point, and walls off any member that the objective pulls away from.
    fn settle(&mut self, work: &Work) {
        self.basis.express(&self.cost, &mut self.multipliers);
        let faint = -IDLE[1] * self.cost_size..-self.idle;
        if self.multipliers.iter().any(|multiplier| faint.contains(multiplier)) {
            self.idle = (2.0 * self.idle).min(-faint.start);
        }
        self.tie_breakers.clear();
        for position in 0..self.multipliers.len() {
            let multiplier = self.multipliers[position];
            let idle = multiplier.abs() <= self.idle;
            if multiplier < 0.0 && !idle {
                self.basis.reverse(position);
            }
            let member = &mut self.basis.members[position];
            if !matches!(member.role, Role::Constraint(_)) || (multiplier < 0.0 && !idle) {
                (member.role, member.limit) = if idle { (Role::Pin, 0.0) } else { (Role::Wall, self.wall) };
                member.shrink = 0.0;
            }
            self.multipliers[position] = if idle { 0.0 } else { multiplier.abs() };
            let tie_breaker = self.random();
            self.tie_breakers.push(tie_breaker);
        }
        self.place(work);
    }

    /// Recomputes the point from the members.
    fn place(&mut self, work: &Work) {
        self.weights.clear();
        self.weights.extend(self.basis.members.iter().map(|member| member.limit - member.shrink));
        let mut point = std::mem::take(&mut self.basis.point);
        self.basis.solve(&self.weights, &mut point);
        self.basis.point = point;
        self.candidates.clear();
        work.spend(50 + self.weights.len() * self.weights.len() / 2);
    }

    fn refactor(&mut self, work: &Work) {
        work.spend(self.basis.refactor());
        self.pivots_since_refactor = 0;
        self.settle(work);
    }

    fn walled(&self) -> bool {
        self.basis.members.iter().any(|member| member.role == Role::Wall)
    }

    /// Moves the walls out, unless they are as far as they go.
    fn widen_walls(&mut self, work: &Work) -> bool {
        let room = self.wall < WALLS[1] * self.problem.scale;
        if room {
            self.wall *= WALL_GROWTH;
            self.settle(work);
        }
        room
    }

    /// No constraint is violated: either this is the answer, or a wall or a coarse tangent is in its way.
    fn conclude(&mut self, work: &Work) -> Step {
        if self.walled() {
            return if self.widen_walls(work) { Step::Continue } else { Step::Done(Outcome::Unbounded(self.ray())) };
        }
        loop {
            if self.tighten_binding_tangents() {
                self.place(work);
                return Step::Continue;
            }
            if self.stage <= self.fine() {
                break;
            }
            self.stage = (self.stage * STAGE).max(self.fine());
        }
        let value = self.cost.iter().map(|&(variable, factor)| factor * self.basis.point[variable]).sum::<f64>();
        let allowed = (2.0 * self.fine() + 1e-7) * self.problem.scale * self.multipliers.iter().sum::<f64>();
        match self.proved_bound() {
            Some(bound) if bound - value <= allowed || self.pivots_since_refactor == 0 => {
                Step::Done(Outcome::Solved { bound: bound.max(value), value })
            }
            None if self.pivots_since_refactor == 0 => Step::Done(Outcome::Stalled(f64::INFINITY)),
            _ => {
                self.refactor(work);
                Step::Continue
            }
        }
    }

    fn tighten_binding_tangents(&mut self) -> bool {
        let (fine, mut tightened) = (self.stage, false);
        for (member, &multiplier) in self.basis.members.iter_mut().zip(&self.multipliers) {
            let Role::Constraint(index) = member.role else { continue };
            let Some(Constraint::Cone(cone)) = self.problem.constraints.get(index) else { continue };
            let allowed = fine * cone.radius.value(&self.point).max(0.0);
            if multiplier > 0.0 && member.shrink > 2.0 * allowed + f64::EPSILON * self.problem.scale {
                self.discs[index].shrink = self.discs[index].shrink.min(fine);
                member.shrink = allowed;
                tightened = true;
            }
        }
        tightened
    }

    /// The direction in which the point runs as the walls recede.
    fn ray(&self) -> Vec<f64> {
        let levels: Vec<f64> = self.basis.members.iter().map(|member| f64::from(member.role == Role::Wall)).collect();
        let mut ray = vec![0.0; levels.len()];
        self.basis.solve(&levels, &mut ray);
        let value = |terms: &Terms| terms.iter().map(|&(index, factor)| factor * ray[index]).sum();
        self.problem.expansions.iter().map(value).collect()
    }

    /// Between 1 and 2.
    fn random(&mut self) -> f64 {
        self.seed = self.seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        1.0 + (self.seed >> 40) as f64 / f64::from(1 << 24)
    }
}
