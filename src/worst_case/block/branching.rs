//! How far a block reaches in a direction: a linear programme, branched on the choices that it breaks.

use super::Precision;
use super::choice::{Choice, State};
use crate::lp::{Affine, Outcome, Simplex, Work};

/// A choice holds when it is missed by no more than this many of the solver's tolerances.
const HOLDS: f64 = 20.0;
/// A search is exact for this many nodes; after that it settles for its precision.
const EXACT_NODES: usize = 48;

#[derive(Clone, Debug)]
pub enum Reach {
    /// Nothing exceeds the bound. The point, if one was found, keeps every limit and choice.
    Bounded {
        bound: f64,
        point: Option<Vec<f64>>,
    },
    Unbounded(Vec<f64>),
    Empty,
}

/// A block's solver, with a cap on each opening that has one.
#[derive(Clone, Debug)]
pub struct Relaxation {
    pub simplex: Simplex,
    /// By choice: the row that stands in for it.
    pub caps: Vec<Option<usize>>,
}

pub struct Search<'a> {
    relaxation: &'a mut Relaxation,
    /// A choice that is `None` is left out.
    choices: Vec<Option<&'a Choice>>,
    states: Vec<State>,
    objective: &'a [(usize, f64)],
    precision: Precision,
    work: &'a Work,
    best: Option<(f64, Vec<f64>)>,
    /// The greatest bound of a closed node.
    bound: f64,
    ray: Option<Vec<f64>>,
    nodes: usize,
}

impl<'a> Search<'a> {
    pub fn run(
        relaxation: &'a mut Relaxation,
        choices: Vec<Option<&'a Choice>>,
        objective: &'a [(usize, f64)],
        precision: Precision,
        work: &'a Work,
    ) -> Reach {
        let states = vec![State::Open; choices.len()];
        let bound = f64::NEG_INFINITY;
        let mut search =
            Self { relaxation, choices, states, objective, precision, work, best: None, bound, ray: None, nodes: 0 };
        search.explore(f64::INFINITY, true);
        match search.ray {
            Some(ray) => Reach::Unbounded(ray),
            None if search.bound == f64::NEG_INFINITY => Reach::Empty,
            None => Reach::Bounded { bound: search.bound, point: search.best.map(|best| best.1) },
        }
    }

    /// A node whose bound is at most this cannot improve on the best point by enough to matter.
    fn cutoff(&self) -> f64 {
        let share = if self.nodes < EXACT_NODES { 10.0 * self.precision.discs } else { self.precision.branching };
        let slack = |value: f64| value + share * value.abs() + self.relaxation.simplex.tolerance();
        self.best.as_ref().map_or(f64::NEG_INFINITY, |best| slack(best.0))
    }

    fn close(&mut self, bound: f64) {
        self.bound = self.bound.max(bound);
    }

    fn explore(&mut self, inherited: f64, dive: bool) {
        if inherited <= self.cutoff() || (self.work.tired() && inherited.is_finite()) || self.work.exhausted() {
            return self.close(inherited);
        }
        self.nodes += 1;
        let cutoff = self.cutoff();
        match self.relaxation.simplex.maximise(self.objective, cutoff, self.work) {
            Outcome::Infeasible => {}
            Outcome::Below(bound) | Outcome::Stalled(bound) => self.close(bound.min(inherited)),
            Outcome::Unbounded(ray) => self.follow_ray(ray, inherited),
            Outcome::Solved { bound, value } => {
                let point = self.relaxation.simplex.point().to_vec();
                let Some(choice) = self.most_broken(&point) else {
                    self.record(value, point);
                    return self.close(bound);
                };
                if dive {
                    self.dive();
                }
                self.branch(choice, &|form: &Affine| form.value(&point), bound.min(inherited));
            }
        }
    }

    fn record(&mut self, value: f64, point: Vec<f64>) {
        if self.best.as_ref().is_none_or(|best| value > best.0) {
            self.best = Some((value, point));
        }
    }

    fn broken(&self, point: &[f64]) -> Vec<(usize, &'a Choice, f64)> {
        let tolerance = HOLDS * self.relaxation.simplex.tolerance();
        let kept = self.choices.iter().enumerate().filter_map(|(index, choice)| Some((index, (*choice)?)));
        let missed = kept.map(|(index, choice)| (index, choice, choice.violation(&|form| form.value(point))));
        missed.filter(|missed| missed.2 > tolerance).collect()
    }

    /// Of the choices that the point breaks, the one whose relaxation adds most to the bound.
    fn most_broken(&self, point: &[f64]) -> Option<usize> {
        let Relaxation { simplex, caps } = &*self.relaxation;
        let weight = |index: usize| 1e-3 + caps[index].map_or(0.0, |row| simplex.multiplier(row));
        let weighted = self.broken(point).into_iter().map(|(index, _, missed)| (missed * weight(index), index));
        weighted.max_by(|a, b| a.0.total_cmp(&b.0)).map(|most| most.1)
    }

    /// Looks for a real point near the solver's: makes each broken choice in the nearest way, and solves again.
    fn dive(&mut self) {
        let count = self.relaxation.simplex.constraint_count();
        let mut point = self.relaxation.simplex.point().to_vec();
        for _ in 0..self.choices.len() {
            for (index, choice, _) in self.broken(&point) {
                let rows = choice.nearest(&self.states[index], &|form| form.value(&point));
                rows.into_iter().for_each(|row| self.relaxation.simplex.push(row));
            }
            let floor = self.best.as_ref().map_or(f64::NEG_INFINITY, |best| best.0);
            let Outcome::Solved { value, .. } = self.relaxation.simplex.maximise(self.objective, floor, self.work)
            else {
                break;
            };
            point = self.relaxation.simplex.point().to_vec();
            if self.broken(&point).is_empty() {
                self.record(value, point);
                break;
            }
        }
        self.relaxation.simplex.truncate(count);
    }

    /// The relaxation is unbounded. That is the block's own doing only if no open choice forbids the ray.
    fn follow_ray(&mut self, ray: Vec<f64>, inherited: f64) {
        let growth = |form: &Affine| form.value(&ray) - form.constant;
        let least = 1e-6 * ray.iter().fold(0.0_f64, |largest, value| largest.max(value.abs()));
        let forbids = |index: &usize| {
            matches!(self.states[*index], State::Open | State::OnCorners(_))
                && self.choices[*index].is_some_and(|choice| choice.violation(&growth) > least)
        };
        match (0..self.choices.len()).find(forbids) {
            Some(choice) => self.branch(choice, &growth, inherited),
            None => self.ray = Some(ray),
        }
    }

    fn branch(&mut self, index: usize, read: &dyn Fn(&Affine) -> f64, bound: f64) {
        let branches = self.choices[index].and_then(|choice| choice.branches(&self.states[index], read));
        let Some(branches) = branches else { return self.close(bound) };
        let count = self.relaxation.simplex.constraint_count();
        let (state, cap) = (self.states[index].clone(), self.relaxation.caps[index]);
        for branch in branches {
            let on_arc = matches!(branch.state, State::OnArc(..));
            self.relaxation.simplex.push(branch.row);
            self.relaxation.caps[index] = if on_arc { Some(count) } else { cap };
            self.states[index] = branch.state;
            self.explore(bound, on_arc);
            self.relaxation.simplex.truncate(count);
            if self.ray.is_some() {
                break;
            }
        }
        (self.states[index], self.relaxation.caps[index]) = (state, cap);
    }
}
