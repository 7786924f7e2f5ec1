//! The greatest violation of some rows and cones over a graph.
//!
//! A row is one question to the oracle. A cone is a row for every direction; the corners of a polygon around its circle
//! bound them all, and the polygon is refined where it binds.

use std::f64::consts::{FRAC_PI_3, TAU};

use super::block::Pass;
use super::bracket::{Bracket, Goal, Worst};
use super::graph::{Runaway, Sample};
use super::oracle::Oracle;
use super::radii::sum_of_radii;
use crate::lp::{Affine, Cone, Constraint};

/// After the bracket has closed, so many splits try to make it exact.
const POLISHING_SPLITS: usize = 32;
/// A polygon's side is not split below this angle.
const FINEST_SIDE: f64 = 1e-4;
const CLIMBING_STEPS: usize = 4;

/// The directions between two tangents of a cone.
#[derive(Clone, Copy)]
struct Wedge {
    constraint: usize,
    from: f64,
    sweep: f64,
    /// The reach towards the corner where the tangents meet.
    bound: f64,
    /// What a real point attains towards that corner.
    value: f64,
}

pub struct Search<'a, 'g> {
    oracle: &'a mut Oracle<'g>,
    /// Over the variables.
    constraints: &'a [Constraint],
    goal: Goal,
    /// A value that is known to be attained elsewhere: nothing below it matters.
    floor: f64,
    /// Once this is exceeded, a coarse bound will do.
    ceiling: f64,
    bracket: Bracket,
    wedges: Vec<Wedge>,
    /// By constraint: a bound on a cone in all directions at once.
    caps: Vec<f64>,
}

impl<'a, 'g> Search<'a, 'g> {
    pub fn new(oracle: &'a mut Oracle<'g>, constraints: &'a [Constraint], goal: Goal) -> Self {
        let caps = vec![f64::INFINITY; constraints.len()];
        let (floor, ceiling) = (f64::NEG_INFINITY, f64::INFINITY);
        Self { oracle, constraints, goal, floor, ceiling, bracket: Bracket::EMPTY, wedges: Vec::new(), caps }
    }

    pub fn above(self, floor: f64) -> Self {
        Self { floor, ..self }
    }

    pub fn below(self, ceiling: f64) -> Self {
        Self { ceiling, ..self }
    }

    pub fn run(mut self) -> Result<Bracket, Runaway> {
        for (index, constraint) in self.constraints.iter().enumerate() {
            match constraint {
                Constraint::Row(_) => self.ask_finally(index, [0.0; 2])?,
                Constraint::Cone(cone) => self.open(index, cone)?,
            }
        }
        if !matches!(self.oracle.pass, Pass::Polygons(_)) {
            self.climb()?;
            self.refine()?;
            self.polish()?;
            self.climb()?;
        }
        Ok(Bracket { bound: self.bound(), ..self.bracket })
    }

    fn bound(&self) -> f64 {
        let wedges = self.wedges.iter().map(|wedge| self.bound_of(wedge));
        wedges.fold(self.bracket.bound.max(self.bracket.attained()), f64::max)
    }

    fn attained(&self) -> f64 {
        self.bracket.attained().max(self.floor)
    }

    fn bound_of(&self, wedge: &Wedge) -> f64 {
        wedge.bound.min(self.caps[wedge.constraint])
    }

    fn objective(&self, index: usize, facing: [f64; 2]) -> Affine {
        match &self.constraints[index] {
            Constraint::Row(row) => -row.clone(),
            Constraint::Cone(Cone { across: [u, v], radius, .. }) => {
                Affine::sum([(facing[0], u), (facing[1], v), (-1.0, radius)])
            }
        }
    }

    /// The bound towards `facing`, and what is attained that way. The point found is offered as the worst.
    fn ask(&mut self, index: usize, facing: [f64; 2]) -> Result<(f64, f64), Runaway> {
        let (graph, objective) = (self.oracle.graph, self.objective(index, facing));
        let support = self.oracle.support_above(&objective, self.goal.exact(self.attained()))?;
        let Some(sample) = support.sample else { return Ok((support.bound, f64::NEG_INFINITY)) };
        let along = graph.value(&objective, &sample);
        let value = self.constraints[index].violation(|form| graph.value(form, &sample));
        self.bracket.offer(Some(Worst { value, sample, objective, binding: vec![(index, 1.0)] }));
        Ok((support.bound, along))
    }

    fn ask_finally(&mut self, index: usize, facing: [f64; 2]) -> Result<(), Runaway> {
        self.bracket.bound = self.bracket.bound.max(self.ask(index, facing)?.0);
        Ok(())
    }

    fn open(&mut self, index: usize, cone: &Cone) -> Result<(), Runaway> {
        let side = match self.oracle.pass {
            Pass::Polygons(sides) => TAU / sides as f64,
            _ => FRAC_PI_3,
        };
        if let Some((cap, direction)) = self.cap(cone) {
            self.caps[index] = cap;
            if cap > self.goal.exact(self.attained()) {
                self.ask(index, cone.facing(direction))?;
            }
            if cap <= self.goal.exact(self.attained()) {
                self.bracket.bound = self.bracket.bound.max(cap);
                return Ok(());
            }
        }
        if cone.sweep < TAU {
            self.ask_finally(index, [1.0, 0.0])?;
            self.ask_finally(index, [cone.sweep.cos(), cone.sweep.sin()])?;
        }
        let count = (cone.sweep / side - 1e-9).ceil().max(1.0);
        for step in 0..count as usize {
            let wedge = self.wedge(index, cone.sweep * step as f64 / count, cone.sweep / count)?;
            self.wedges.push(wedge);
        }
        Ok(())
    }

    /// A bound on the cone in all directions, from the radii of its discs, and the direction that is likeliest to meet it.
    fn cap(&mut self, cone: &Cone) -> Option<(f64, [f64; 2])> {
        let graph = self.oracle.graph;
        let (radii, left) =
            sum_of_radii(&graph.system, cone).filter(|_| !matches!(self.oracle.pass, Pass::Polygons(_)))?;
        let round = self.oracle.support(&radii).ok()?.bound;
        if left.iter().all(|form| form.terms.is_empty()) {
            return Some((round + left[0].constant.hypot(left[1].constant), left.map(|form| form.constant)));
        }
        // Loops keep discs from reaching their rims together, and a second search would be wasted on a loose bound.
        let mut blocks =
            cone.across.iter().flat_map(Affine::variables).filter_map(|variable| graph.partition.places[variable]);
        blocks.all(|(block, _)| graph.partition.blocks[block].problem.equalities.is_empty()).then_some(())?;
        let rest = [Constraint::Cone(Cone::disc(left.clone(), Affine::default()))];
        let floor = self.attained() - round;
        let found = Search::new(self.oracle, &rest, Goal { drawn: 0.0, limit: None }).above(floor).run().ok()?;
        let direction = found.worst.map_or([0.0; 2], |worst| left.map(|form| graph.value(&form, &worst.sample)));
        Some((round + found.bound, direction))
    }

    fn wedge(&mut self, constraint: usize, from: f64, sweep: f64) -> Result<Wedge, Runaway> {
        let (sin, cos) = (from + sweep / 2.0).sin_cos();
        let (bound, value) = self.ask(constraint, [cos, sin].map(|part| part / (sweep / 2.0).cos()))?;
        Ok(Wedge { constraint, from, sweep, bound, value })
    }

    fn halves(&mut self, wedge: Wedge) -> Result<[Wedge; 2], Runaway> {
        let half = wedge.sweep / 2.0;
        Ok([self.wedge(wedge.constraint, wedge.from, half)?, self.wedge(wedge.constraint, wedge.from + half, half)?])
    }

    /// Whether the wedge passes the target by its own coarseness, and not by the oracle's.
    fn is_coarse(&self, wedge: &Wedge, target: f64) -> bool {
        let worthwhile = !self.oracle.work.tired() && self.bracket.attained() <= self.ceiling;
        let bound = self.bound_of(wedge);
        let beyond = bound > target && wedge.value > (3.0 * self.attained() + bound) / 4.0;
        worthwhile && beyond && wedge.sweep > FINEST_SIDE
    }

    /// Splits in sweeps around each circle, so that each answer starts from the one before.
    fn refine(&mut self) -> Result<(), Runaway> {
        loop {
            let (bound, before) = (self.bound(), std::mem::take(&mut self.wedges));
            for &wedge in &before {
                if self.is_coarse(&wedge, self.goal.closed(self.attained())) {
                    let halves = self.halves(wedge)?;
                    self.wedges.extend(halves);
                } else {
                    self.wedges.push(wedge);
                }
            }
            // An oracle that has tired may bound the halves less well than it did the whole.
            if self.wedges.len() == before.len() || self.bound() > bound {
                self.wedges = before;
                return Ok(());
            }
        }
    }

    fn polish(&mut self) -> Result<(), Runaway> {
        for left in (1..=POLISHING_SPLITS).rev() {
            let target = self.goal.exact(self.attained());
            let coarse: Vec<usize> =
                (0..self.wedges.len()).filter(|&at| self.is_coarse(&self.wedges[at], target)).collect();
            let farthest = coarse.iter().max_by(|&&a, &&b| self.wedges[a].bound.total_cmp(&self.wedges[b].bound));
            let Some(&at) = farthest.filter(|_| coarse.len() <= left) else { break };
            let [first, second] = self.halves(self.wedges[at])?;
            if first.bound.max(second.bound) > self.bound() {
                break;
            }
            self.wedges[at] = first;
            self.wedges.push(second);
        }
        Ok(())
    }

    /// Asks again in the direction in which the worst point violates its cone.
    fn climb(&mut self) -> Result<(), Runaway> {
        for _ in 0..CLIMBING_STEPS {
            let Some(worst) = &self.bracket.worst else { break };
            let (index, before) = (worst.binding[0].0, worst.value);
            let Some(facing) = self.facing(index, &worst.sample) else { break };
            self.ask(index, facing)?;
            let objective = self.objective(index, facing);
            self.bracket.worst.iter_mut().for_each(|worst| worst.objective = objective.clone());
            if self.bracket.attained() <= self.goal.exact(before) {
                break;
            }
        }
        Ok(())
    }

    fn facing(&self, index: usize, sample: &Sample) -> Option<[f64; 2]> {
        let Constraint::Cone(cone) = &self.constraints[index] else { return None };
        Some(cone.facing(cone.across.each_ref().map(|form| self.oracle.graph.value(form, sample))))
    }
}
