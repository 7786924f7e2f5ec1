//! How far a block reaches in a direction: a linear programme, branched on the choices that it breaks.
//!
//! The node with the greatest bound goes first, so the bound falls steadily and the search can stop at any time.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::rc::Rc;

use super::choice::{Choice, Reader, State};
use super::relaxation::Relaxation;
use crate::lp::{Affine, Outcome, Work};

/// A search is exact for this many nodes; after that it settles for its precision.
const EXACT_NODES: usize = 48;
/// The share of its value within which a search is exact.
const EXACT: f64 = 2e-7;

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

/// When a search stops.
#[derive(Clone, Copy, Debug)]
pub struct Patience {
    /// The share of its value to which it closes.
    pub precision: f64,
    /// It goes on while it has made fewer nodes than this, or done less work.
    pub nodes: usize,
    pub work: u64,
}

/// One choice narrowed, after those of `before`.
struct Decision {
    choice: usize,
    state: State,
    row: Affine,
    before: Option<Rc<Decision>>,
}

struct Node {
    bound: f64,
    number: usize,
    last: Option<Rc<Decision>>,
}

impl Ord for Node {
    fn cmp(&self, other: &Self) -> Ordering {
        self.bound.total_cmp(&other.bound).then(self.number.cmp(&other.number))
    }
}

impl PartialOrd for Node {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.number == other.number
    }
}

impl Eq for Node {}

pub struct Search<'a> {
    /// A choice that is `None` is left out.
    choices: Vec<Option<&'a Choice>>,
    objective: &'a [(usize, f64)],
    work: &'a Work,
    /// Nothing at or below this matters.
    floor: f64,
    best: Option<(f64, Vec<f64>)>,
    /// The greatest bound of a closed node.
    closed: f64,
    open: BinaryHeap<Node>,
    made: usize,
    solved: usize,
    ray: Option<Vec<f64>>,
}

impl<'a> Search<'a> {
    pub fn new(choices: Vec<Option<&'a Choice>>, objective: &'a [(usize, f64)], work: &'a Work) -> Self {
        let open = BinaryHeap::from([Node { bound: f64::INFINITY, number: 0, last: None }]);
        let (floor, closed) = (f64::NEG_INFINITY, f64::NEG_INFINITY);
        Self { choices, objective, work, floor, best: None, closed, open, made: 1, solved: 0, ray: None }
    }

    pub fn above(self, floor: f64) -> Self {
        Self { floor, ..self }
    }

    pub fn is_finished(&self) -> bool {
        self.open.is_empty() || self.ray.is_some()
    }

    /// Forgets the nodes, and keeps the best point and the bound: for a relaxation that has been tightened.
    pub fn restart(&mut self) {
        let bound = self.bound();
        self.open = BinaryHeap::from([Node { bound, number: 0, last: None }]);
        (self.closed, self.solved) = (f64::NEG_INFINITY, 0);
    }

    fn bound(&self) -> f64 {
        self.open.peek().map_or(self.closed, |node| node.bound.max(self.closed))
    }

    pub fn reach(self) -> Reach {
        match (self.bound(), self.ray) {
            (_, Some(ray)) => Reach::Unbounded(ray),
            (f64::NEG_INFINITY, _) => Reach::Empty,
            (bound, _) => Reach::Bounded { bound, point: self.best.map(|best| best.1) },
        }
    }

    pub fn run(&mut self, relaxation: &mut Relaxation, patience: Patience) {
        let (base, start, mut applied) = (relaxation.added(), self.work.spent(), Vec::<Rc<Decision>>::new());
        while !self.is_finished() && !self.work.exhausted() {
            let is_patient = self.solved < patience.nodes || self.work.spent() - start < patience.work;
            if self.bound().is_finite() && (!is_patient || self.work.tired()) {
                break;
            }
            let Some(node) = self.open.pop() else { break };
            let share = if self.solved < EXACT_NODES { EXACT.min(patience.precision) } else { patience.precision };
            let slack = |value: f64| value + share * value.abs() + relaxation.simplex.tolerance();
            let cutoff = self.best.as_ref().map_or(self.floor, |best| slack(best.0).max(self.floor));
            if node.bound <= cutoff {
                self.closed = self.closed.max(node.bound);
                self.open.clear();
                break;
            }
            let mut path: Vec<Rc<Decision>> =
                std::iter::successors(node.last.clone(), |one| one.before.clone()).collect();
            path.reverse();
            let shared = path.iter().zip(&applied).take_while(|(new, old)| Rc::ptr_eq(new, old)).count();
            relaxation.truncate(base + shared);
            path[shared..].iter().for_each(|decision| relaxation.push(decision.choice, decision.row.clone()));
            applied = path;
            self.explore(relaxation, &node, &applied, cutoff);
        }
        relaxation.truncate(base);
    }

    fn explore(&mut self, relaxation: &mut Relaxation, node: &Node, path: &[Rc<Decision>], cutoff: f64) {
        let mut states = vec![State::Open; self.choices.len()];
        path.iter().for_each(|decision| states[decision.choice] = decision.state.clone());
        self.solved += 1;
        match relaxation.simplex.maximise(self.objective, cutoff, self.work) {
            Outcome::Infeasible => {}
            Outcome::Below(bound) | Outcome::Stalled(bound) => self.closed = self.closed.max(bound.min(node.bound)),
            Outcome::Unbounded(ray) => self.follow_ray(ray, node, &states),
            Outcome::Solved { bound, value } => {
                let (bound, point) = (bound.min(node.bound), relaxation.simplex.point().to_vec());
                // The choice whose relaxation adds most to the bound.
                let pulls = relaxation.pulls(self.choices.len());
                let weighted = relaxation
                    .broken(&self.choices, &point)
                    .into_iter()
                    .map(|(at, missed)| (missed * (1e-3 + pulls[at]), at));
                let Some((_, choice)) = weighted.max_by(|a, b| a.0.total_cmp(&b.0)) else {
                    self.record(Some((value, point)));
                    self.closed = self.closed.max(bound);
                    return;
                };
                let is_needed = self.best.is_none() && (self.floor == f64::NEG_INFINITY || !self.work.tired());
                if is_needed || (self.solved.is_power_of_two() && !self.work.tired()) {
                    self.record(relaxation.dive(&self.choices, &states, self.objective, self.work));
                }
                self.branch(choice, &states[choice], &|form: &Affine| form.value(&point), bound, node);
            }
        }
    }

    fn record(&mut self, found: Option<(f64, Vec<f64>)>) {
        if let Some(found) = found.filter(|found| self.best.as_ref().is_none_or(|best| found.0 > best.0)) {
            self.best = Some(found);
        }
    }

    /// The relaxation is unbounded. That is the block's own doing only if no open choice forbids the ray.
    fn follow_ray(&mut self, ray: Vec<f64>, node: &Node, states: &[State]) {
        let growth = |form: &Affine| form.value(&ray) - form.constant;
        let least = 1e-6 * ray.iter().fold(0.0_f64, |largest, value| largest.max(value.abs()));
        let forbids = |index: &usize| {
            matches!(states[*index], State::Open | State::OnCorners(_))
                && self.choices[*index].is_some_and(|choice| choice.violation(&growth) > least)
        };
        match (0..self.choices.len()).find(forbids) {
            Some(choice) => self.branch(choice, &states[choice], &growth, node.bound, node),
            None => self.ray = Some(ray),
        }
    }

    fn branch(&mut self, choice: usize, state: &State, read: Reader, bound: f64, node: &Node) {
        let Some(branches) = self.choices[choice].and_then(|one| one.branches(state, read)) else {
            self.closed = self.closed.max(bound);
            return;
        };
        self.work.spend(200 * branches.len());
        for branch in branches.into_iter().rev() {
            let last =
                Some(Rc::new(Decision { choice, state: branch.state, row: branch.row, before: node.last.clone() }));
            self.open.push(Node { bound, number: self.made, last });
            self.made += 1;
        }
    }
}
