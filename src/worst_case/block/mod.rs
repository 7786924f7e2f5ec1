//! A set of variables that loops, limits or choices tie together, and that is independent of all others.

mod branching;
mod choice;
mod cuts;
mod partition;
mod relaxation;
mod twins;

use std::sync::{Arc, OnceLock};

pub use branching::Reach;
pub use choice::Choice;
pub use partition::Partition;
pub use relaxation::Relaxation;

use self::branching::{Patience, Search};
use super::system::Label;
use crate::lp::{Affine, Circles, Constraint, Problem, Simplex, Work};

/// The solver keeps a square matrix; a block with more independent variables than this is not attempted.
const LARGEST_DIMENSION: usize = 6000;
/// The work for a block's caps, or for finding one assembly of it.
const PREPARATION_WORK: u64 = 4_000_000_000;
/// A cap only has to be finite.
const BRIEFLY: Patience = Patience { precision: 1e-4, nodes: 12, work: 1 << 20 };
/// Once the allowance for searching is spent, discs are refined to this share of their radius.
const HASTY_DISCS: f64 = 2e-3;
/// A first search of so many nodes shows whether cuts are needed.
const FIRST_NODES: usize = 6;

/// How finely blocks are solved.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pass {
    Usual,
    /// For a limit that lies inside the usual bracket.
    Fine,
    /// Circles as fixed polygons, for a bound only.
    Polygons(usize),
}

impl Pass {
    /// For a cut, and for a whole search.
    fn patience(self) -> [Patience; 2] {
        match self {
            Self::Fine => [1 << 25, 1 << 30].map(|work| Patience { precision: 1e-6, nodes: 128, work }),
            _ => [1 << 22, 1 << 26].map(|work| Patience { precision: 2e-4, nodes: 24, work }),
        }
    }

    /// The work that one solver may spend on long searches in all.
    fn allowance(self) -> u64 {
        if self == Self::Fine { u64::MAX } else { 300_000_000 }
    }

    /// The share of a disc's radius to which it is refined.
    fn discs(self) -> f64 {
        if self == Self::Fine { 1e-9 } else { 1e-7 }
    }

    fn circles(self) -> Circles {
        if let Self::Polygons(sides) = self { Circles::Polygons(sides) } else { Circles::Refined(self.discs()) }
    }
}

#[derive(Debug)]
pub struct Block {
    /// The system's number for each of its variables.
    pub variables: Vec<usize>,
    /// The held coordinates that its loops run through.
    pub held: Vec<usize>,
    pub problem: Arc<Problem>,
    /// By constraint.
    pub labels: Vec<Label>,
    pub choices: Vec<Choice>,
    /// Where it stays when nothing pulls on it.
    pub rest: Reach,
    /// Its variables that say where a face lies in its zone.
    levels: Vec<usize>,
    /// By choice: the variable that opens its contact, if no loop runs through it.
    lifts: Vec<Option<usize>>,
    /// How wide each choice can open, by its number.
    caps: OnceLock<Vec<(usize, Affine)>>,
}

impl Block {
    /// A solver for this block, unless it is too large.
    pub fn relaxation(&self, pass: Pass) -> Option<Relaxation> {
        (self.problem.dimension() <= LARGEST_DIMENSION)
            .then(|| Relaxation::new(Simplex::new(self.problem.clone(), pass.circles())))
    }

    /// One cap may need another, so those that fail get a second turn.
    fn find_caps(&self) -> Vec<(usize, Affine)> {
        let mut caps: Vec<(usize, Affine)> = Vec::new();
        let Some(mut relaxation) = (!self.choices.is_empty()).then(|| self.relaxation(Pass::Usual)).flatten() else {
            return caps;
        };
        let work = Work::new(PREPARATION_WORK);
        relaxation.simplex.refine_to(BRIEFLY.precision);
        for choice in (0..self.choices.len()).chain(0..self.choices.len()) {
            let Some(opening) = self.choices[choice].opening().filter(|_| caps.iter().all(|cap| cap.0 != choice))
            else {
                continue;
            };
            if let Some(cap) = self.cut(&mut relaxation, choice, opening, BRIEFLY, &work) {
                relaxation.push(choice, cap.clone());
                caps.push((choice, cap));
            }
        }
        caps
    }

    /// A search that is cut short at `floor` gives a bound that is no higher, and perhaps no point.
    pub fn reach(
        &self,
        relaxation: &mut Relaxation,
        objective: &[(usize, f64)],
        floor: f64,
        pass: Pass,
        work: &Work,
    ) -> Reach {
        let ([for_cuts, in_all], start) = (pass.patience(), work.spent());
        let is_patient = relaxation.searched < pass.allowance() && (self.choices.is_empty() || !work.tired());
        // A contact whose gap nothing else feels is closed afterwards, and takes no part in the search.
        let is_idle = |index: usize| self.lifts[index].is_some_and(|lift| objective.iter().all(|term| term.0 != lift));
        let choices: Vec<Option<&Choice>> =
            (0..self.choices.len()).map(|at| (!is_idle(at)).then(|| &self.choices[at])).collect();
        let active = choices.iter().flatten().count();
        if active > 0 && !objective.is_empty() && relaxation.added() == 0 {
            self.caps
                .get_or_init(|| self.find_caps())
                .iter()
                .for_each(|(choice, cap)| relaxation.push(*choice, cap.clone()));
        }
        let mut search = Search::new(choices, objective, work).above(floor);
        relaxation.simplex.refine_to(if is_patient { pass.discs() } else { HASTY_DISCS });
        search.run(
            relaxation,
            Patience { precision: in_all.precision, nodes: if is_patient { FIRST_NODES } else { 1 }, work: 0 },
        );
        if !search.is_finished() && is_patient {
            search.run(relaxation, Patience { nodes: 0, ..for_cuts });
        }
        if !search.is_finished() && is_patient {
            relaxation.simplex.refine_to(in_all.precision / 4.0);
            if active > 1 && self.tighten(relaxation, objective, for_cuts, work) {
                search.restart();
            }
            search.run(relaxation, in_all);
            relaxation.searched += work.spent() - start;
        }
        let mut reach = search.reach();
        if let Reach::Bounded { point: Some(point), .. } = &mut reach {
            for (choice, lift) in
                self.choices.iter().zip(&self.lifts).enumerate().filter(|(at, _)| is_idle(*at)).map(|pair| pair.1)
            {
                let gap = choice.violation(&|form| form.value(point));
                lift.iter().for_each(|&lift| point[lift] -= gap);
            }
        }
        reach
    }

    /// Some point of the block, as near to the drawing as is easy to find.
    fn any_point(&self) -> Reach {
        // As drawn, but for sizes that are drawn outside their limits.
        let mut point = vec![0.0; self.variables.len()];
        for constraint in &self.problem.constraints {
            if let Constraint::Row(row @ Affine { terms, constant }) = constraint
                && let [(variable, factor)] = terms[..]
                && row.value(&point) < 0.0
            {
                point[variable] = -constant / factor;
            }
        }
        if self.contains(&point) {
            return Reach::Bounded { bound: 0.0, point: Some(point) };
        }
        match self.relaxation(Pass::Usual) {
            Some(mut relaxation) => {
                self.reach(&mut relaxation, &[], f64::NEG_INFINITY, Pass::Usual, &Work::new(PREPARATION_WORK))
            }
            None => Reach::Bounded { bound: 0.0, point: None },
        }
    }

    fn contains(&self, point: &[f64]) -> bool {
        const ROUNDING: f64 = 1e-12;
        let read = |form: &Affine| form.value(point);
        let keeps = |constraint: &Constraint| constraint.violation(read) <= ROUNDING;
        let closed =
            |terms: &Vec<(usize, f64)>| terms.iter().map(|term| term.1 * point[term.0]).sum::<f64>().abs() <= ROUNDING;
        self.problem.constraints.iter().all(keeps)
            && self.problem.equalities.iter().all(closed)
            && self.choices.iter().all(|choice| choice.violation(&read) <= ROUNDING)
    }

    /// A solver in which each choice is made as at `point`, and the labels of the rows that this adds.
    pub fn decided_as(&self, point: &[f64]) -> Option<(Simplex, Vec<Label>)> {
        let (mut simplex, mut labels) = (self.relaxation(Pass::Usual)?.simplex, Vec::new());
        for choice in &self.choices {
            for row in choice.nearest(&choice::State::Open, &|form| form.value(point)) {
                simplex.push(row);
                labels.push(if let Choice::Either(_, label) = choice { label.clone() } else { Label::default() });
            }
        }
        Some((simplex, labels))
    }
}
