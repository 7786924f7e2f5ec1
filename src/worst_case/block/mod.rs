//! A set of variables that loops, limits or choices tie together, and that is independent of all others.

mod branching;
mod choice;
mod partition;

use std::sync::{Arc, OnceLock};

pub use branching::{Reach, Relaxation};
pub use choice::Choice;
pub use partition::Partition;

use self::branching::Search;
use super::system::Label;
use crate::lp::{Affine, Circles, Constraint, Problem, Simplex, Work};

/// The solver keeps a square matrix; a block with more independent variables than this is not attempted.
const LARGEST_DIMENSION: usize = 6000;
/// The work for one cap, or for finding one assembly of a block.
const PREPARATION_WORK: u64 = 400_000_000;

#[derive(Clone, Copy, Debug)]
pub struct Precision {
    /// The share of a disc's radius to which it is refined.
    pub discs: f64,
    /// The share of its value to which a long branching search closes.
    pub branching: f64,
}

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
    fn precision(self) -> Precision {
        match self {
            Self::Fine => Precision { discs: 1e-9, branching: 1e-6 },
            Self::Usual | Self::Polygons(_) => Precision { discs: 1e-7, branching: 1e-4 },
        }
    }

    pub fn circles(self) -> Circles {
        match self {
            Self::Polygons(sides) => Circles::Polygons(sides),
            _ => Circles::Refined(self.precision().discs),
        }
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
    /// By choice, for the usual and the fine pass.
    caps: [OnceLock<Vec<Option<Affine>>>; 2],
}

impl Block {
    fn bare(&self, pass: Pass) -> Option<Relaxation> {
        let caps = vec![None; self.choices.len()];
        (self.problem.dimension() <= LARGEST_DIMENSION)
            .then(|| Relaxation { simplex: Simplex::new(self.problem.clone(), pass.circles()), caps })
    }

    /// A solver for this block, unless it is too large.
    pub fn relaxation(&self, pass: Pass) -> Option<Relaxation> {
        let mut relaxation = self.bare(pass)?;
        let finely = if pass == Pass::Fine { Pass::Fine } else { Pass::Usual };
        let caps = self.caps[usize::from(pass == Pass::Fine)].get_or_init(|| self.find_caps(finely));
        for (index, cap) in caps.iter().enumerate() {
            cap.iter().for_each(|cap| relaxation.cap(index, cap.clone()));
        }
        Some(relaxation)
    }

    /// How wide each choice can open. One may need the cap of another, so those that fail get a second turn.
    fn find_caps(&self, pass: Pass) -> Vec<Option<Affine>> {
        let mut caps = vec![None; self.choices.len()];
        let Some(mut relaxation) = (!self.choices.is_empty()).then(|| self.bare(pass)).flatten() else { return caps };
        for index in (0..self.choices.len()).chain(0..self.choices.len()) {
            let Some(opening) = self.choices[index].opening().filter(|_| caps[index].is_none()) else { continue };
            let alone = (0..self.choices.len()).map(|other| (other == index).then(|| &self.choices[index])).collect();
            let work = Work::new(PREPARATION_WORK);
            if let Reach::Bounded { bound, .. } =
                Search::run(&mut relaxation, alone, &opening.terms, pass.precision(), &work)
                && bound.is_finite()
            {
                let cap = -Affine::linear(opening.terms) + bound;
                relaxation.cap(index, cap.clone());
                caps[index] = Some(cap);
            }
        }
        caps
    }

    pub fn reach(&self, relaxation: &mut Relaxation, objective: &[(usize, f64)], pass: Pass, work: &Work) -> Reach {
        Search::run(relaxation, self.choices.iter().map(Some).collect(), objective, pass.precision(), work)
    }

    /// Some point of the block, as near to the drawing as is easy to find.
    pub fn any_point(&self) -> Reach {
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
        match self.bare(Pass::Usual) {
            Some(mut relaxation) => self.reach(&mut relaxation, &[], Pass::Usual, &Work::new(PREPARATION_WORK)),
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
        let (mut simplex, mut labels) = (self.bare(Pass::Usual)?.simplex, Vec::new());
        for choice in &self.choices {
            for row in choice.nearest(&choice::State::Open, &|form| form.value(point)) {
                simplex.push(row);
                labels.push(if let Choice::Either(_, label) = choice { label.clone() } else { Label::default() });
            }
        }
        Some((simplex, labels))
    }
}

impl Relaxation {
    fn cap(&mut self, choice: usize, row: Affine) {
        self.caps[choice] = Some(self.simplex.constraint_count());
        self.simplex.push(row);
    }
}
