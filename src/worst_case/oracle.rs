//! How far a graph reaches in a direction: the sum of what its blocks reach.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::block::{Pass, Reach, Relaxation};
use super::graph::{Graph, Runaway, Sample};
use crate::lp::{Affine, Terms, Work};

/// The warm solvers of one requirement.
pub struct Oracle<'a> {
    pub graph: &'a Graph,
    pub pass: Pass,
    pub work: &'a Work,
    solvers: FxHashMap<usize, Solver>,
}

struct Solver {
    /// None for a block that is too large.
    relaxation: Option<Relaxation>,
    asked: Terms,
    /// Where the answer was cut short.
    floor: f64,
    bound: f64,
    point: Option<Rc<[f64]>>,
}

pub struct Support {
    /// Nothing exceeds it. Infinite if the work limit came first.
    pub bound: f64,
    pub sample: Option<Sample>,
}

impl<'a> Oracle<'a> {
    pub fn new(graph: &'a Graph, pass: Pass, work: &'a Work) -> Self {
        Self { graph, pass, work, solvers: FxHashMap::default() }
    }

    /// Maximises a form over the variables.
    pub fn support(&mut self, objective: &Affine) -> Result<Support, Runaway> {
        self.support_above(objective, f64::NEG_INFINITY)
    }

    /// The same, but a search may stop, with no sample, once its bound has fallen to `floor`.
    pub fn support_above(&mut self, objective: &Affine, floor: f64) -> Result<Support, Runaway> {
        let (mut bound, mut points, mut found) = (objective.constant, Vec::new(), true);
        self.work.spend(200 + 40 * objective.terms.len());
        let mut parts = by_block(self.graph, objective);
        let blocks = &self.graph.partition.blocks;
        let hardest =
            (0..parts.len()).max_by_key(|&at| (blocks[parts[at].0].choices.len(), blocks[parts[at].0].variables.len()));
        let hardest = hardest.map(|at| (parts.remove(at), floor));
        for ((block, terms), floor) in parts.into_iter().map(|part| (part, f64::NEG_INFINITY)).chain(hardest) {
            let solver = self.solve(block, terms, floor - bound)?;
            bound += solver.bound;
            found &= solver.point.is_some();
            points.extend(solver.point.clone().map(|point| (block, point)));
        }
        points.sort_by_key(|point| point.0);
        Ok(Support { bound, sample: found.then_some(Sample(points)) })
    }

    /// The block's solver, as its last question left it.
    pub fn relaxation(&mut self, block: usize) -> Option<&mut Relaxation> {
        self.solvers.get_mut(&block)?.relaxation.as_mut()
    }

    fn solve(&mut self, index: usize, terms: Terms, floor: f64) -> Result<&Solver, Runaway> {
        let block = &self.graph.partition.blocks[index];
        let solver = self.solvers.entry(index).or_insert_with(|| Solver {
            relaxation: block.relaxation(self.pass),
            asked: Terms::new(),
            floor: f64::INFINITY,
            bound: f64::INFINITY,
            point: None,
        });
        if let Some(relaxation) = solver.relaxation.as_mut().filter(|_| solver.asked != terms || floor < solver.floor) {
            (solver.bound, solver.point) = match block.reach(relaxation, &terms, floor, self.pass, self.work) {
                Reach::Bounded { bound, point } => (bound, point.map(Rc::from)),
                Reach::Unbounded(ray) => return Err(Runaway::Ray(index, ray)),
                // The block has a point at rest, so this is rounding, and proves nothing.
                Reach::Empty => (f64::INFINITY, None),
            };
            (solver.asked, solver.floor) = (terms, if solver.bound > floor { f64::NEG_INFINITY } else { floor });
        }
        Ok(solver)
    }
}

/// A form's terms in each block that it touches, over that block's own variables, in the blocks' order.
pub fn by_block(graph: &Graph, form: &Affine) -> Vec<(usize, Terms)> {
    let place = |&(variable, factor): &(usize, f64)| Some((graph.partition.places[variable]?, factor));
    let mut placed: Vec<((usize, usize), f64)> = form.terms.iter().filter_map(place).collect();
    placed.sort_unstable_by_key(|term| term.0);
    let block =
        |run: &[((usize, usize), f64)]| (run[0].0.0, run.iter().map(|&((_, local), factor)| (local, factor)).collect());
    placed.chunk_by(|a, b| a.0.0 == b.0.0).map(block).collect()
}
