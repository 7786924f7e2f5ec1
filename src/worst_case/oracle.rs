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
    /// By the first of each set of twin blocks. None for a block that is too large.
    solvers: FxHashMap<usize, Option<Relaxation>>,
    /// By block.
    answers: FxHashMap<usize, Answer>,
}

/// The last thing that a block was asked.
struct Answer {
    asked: Terms,
    /// Where it was cut short.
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
        Self { graph, pass, work, solvers: FxHashMap::default(), answers: FxHashMap::default() }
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
            let answer = self.solve(block, terms, floor - bound)?;
            bound += answer.bound;
            found &= answer.point.is_some();
            points.extend(answer.point.clone().map(|point| (block, point)));
        }
        points.sort_by_key(|point| point.0);
        Ok(Support { bound, sample: found.then_some(Sample(points)) })
    }

    /// The block's solver, as its last question left it.
    pub fn relaxation(&mut self, block: usize) -> Option<&mut Relaxation> {
        let (partition, pass) = (&self.graph.partition, self.pass);
        let twin = partition.twins[block];
        self.solvers.entry(twin).or_insert_with(|| partition.blocks[twin].relaxation(pass)).as_mut()
    }

    fn solve(&mut self, index: usize, asked: Terms, floor: f64) -> Result<&Answer, Runaway> {
        if self.answers.get(&index).is_none_or(|answer| answer.asked != asked || floor < answer.floor) {
            let (block, pass, work) = (&self.graph.partition.blocks[index], self.pass, self.work);
            let (bound, point) =
                match self.relaxation(index).map(|solver| block.reach(solver, &asked, floor, pass, work)) {
                    Some(Reach::Bounded { bound, point }) => (bound, point.map(Rc::from)),
                    Some(Reach::Unbounded(ray)) => return Err(Runaway::Ray(index, ray)),
                    // The block has a point at rest, so an empty one is rounding, and proves nothing.
                    Some(Reach::Empty) | None => (f64::INFINITY, None),
                };
            let floor = if bound > floor { f64::NEG_INFINITY } else { floor };
            self.answers.insert(index, Answer { asked, floor, bound, point });
        }
        Ok(&self.answers[&index])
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
