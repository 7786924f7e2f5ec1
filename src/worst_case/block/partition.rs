//! Splits a reduced system into its independent blocks.

use std::sync::Arc;

use super::{Block, Choice, Reach};
use crate::lp::{Affine, Constraint, Groups, Problem, Terms};
use crate::worst_case::system::{Label, System};

#[derive(Debug)]
pub struct Partition {
    pub blocks: Vec<Block>,
    /// By block: the first that is the same set.
    pub twins: Vec<usize>,
    /// By variable: its block, and its number there. A held coordinate has none.
    pub places: Vec<Option<(usize, usize)>>,
}

#[derive(Default)]
struct Draft {
    variables: Vec<usize>,
    held: Vec<usize>,
    levels: Vec<usize>,
    equalities: Vec<Terms>,
    constraints: Vec<Constraint>,
    labels: Vec<Label>,
    choices: Vec<Choice>,
}

impl Partition {
    pub fn new(system: &System, loops: &[Terms]) -> Self {
        let moves = |variable: &usize| !system.variables[*variable].held;
        let mut groups = Groups::new(system.variables.len());
        loops.iter().for_each(|terms| groups.join(terms.iter().map(|term| term.0).filter(moves)));
        for operand in &system.operands {
            operand.limits.iter().for_each(|limit| groups.join(limit.constraint.forms().flat_map(Affine::variables)));
            operand
                .choices
                .iter()
                .for_each(|choice| groups.join(choice.forms().into_iter().flat_map(Affine::variables)));
        }
        let (mut drafts, mut places) = (Vec::<Draft>::new(), vec![None; system.variables.len()]);
        for variable in (0..system.variables.len()).filter(moves) {
            // A group's leader is its lowest variable, so it is placed first.
            let block = places[groups.leader(variable)].map_or(drafts.len(), |(block, _)| block);
            drafts.resize_with(drafts.len().max(block + 1), Draft::default);
            places[variable] = Some((block, drafts[block].variables.len()));
            if system.is_level(variable) {
                drafts[block].levels.extend(places[variable].map(|place| place.1));
            }
            drafts[block].variables.push(variable);
        }
        let local = |variable: usize| places[variable].map_or(0, |place| place.1);
        let block_of = |variable: usize| places[variable].map(|place| place.0);
        for terms in loops {
            let Some(block) = terms.iter().find_map(|term| block_of(term.0)) else { continue };
            let moving = terms.iter().filter(|term| moves(&term.0));
            drafts[block].equalities.push(moving.map(|&(variable, factor)| (local(variable), factor)).collect());
            drafts[block].held.extend(terms.iter().map(|term| term.0).filter(|variable| !moves(variable)));
        }
        for operand in &system.operands {
            for limit in &operand.limits {
                let Some(block) = limit.constraint.forms().flat_map(Affine::variables).find_map(block_of) else {
                    continue;
                };
                let bonus = limit.label.bonus.as_ref().map(|bonus| bonus.renumbered(local));
                drafts[block].constraints.push(limit.constraint.renumbered(local));
                drafts[block].labels.push(Label { bonus, ..limit.label.clone() });
            }
            for choice in &operand.choices {
                let Some(block) = choice.forms().into_iter().flat_map(Affine::variables).find_map(block_of) else {
                    continue;
                };
                drafts[block].choices.push(choice.mapped(|form| form.renumbered(local)));
            }
        }
        let blocks: Vec<Block> = drafts.into_iter().map(Draft::finish).collect();
        Self { twins: super::twins::twins(&blocks), blocks, places }
    }
}

impl Draft {
    fn finish(mut self) -> Block {
        self.held.sort_unstable();
        self.held.dedup();
        let is_private = |lift: &usize| self.equalities.iter().flatten().all(|term| term.0 != *lift);
        let block = Block {
            lifts: self.choices.iter().map(|choice| choice.lift().filter(is_private)).collect(),
            problem: Arc::new(Problem::new(self.variables.len(), self.equalities, self.constraints)),
            variables: self.variables,
            held: self.held,
            labels: self.labels,
            choices: self.choices,
            rest: Reach::Empty,
            levels: self.levels,
            caps: Default::default(),
        };
        Block { rest: block.any_point(), ..block }
    }
}
