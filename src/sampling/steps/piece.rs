//! Splits a step into pieces that share no coordinate, and solves one.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Movable, Step, Stuck};
use crate::lp::{Affine, Circles, Cone, Constraint, Echelon, Outcome, Problem, Simplex, Terms, Work};
use crate::sampling::rules::MET;

/// The solver keeps a square matrix of this many rows at most.
const LARGEST: usize = 1500;

#[derive(Default)]
pub struct Piece {
    /// In order.
    pub variables: Vec<usize>,
    equalities: Vec<usize>,
    pub limits: Vec<usize>,
}

/// A piece in its own numbering, about a point that meets its equalities.
pub struct Shifted<'a> {
    piece: &'a Piece,
    start: Vec<f64>,
    equalities: Vec<Terms>,
    pub limits: Vec<Constraint>,
}

impl Piece {
    /// A rule without a movable coordinate is a piece of its own.
    pub fn all(step: &Step, movable: Movable) -> Vec<Self> {
        let equalities = step.equalities.iter().map(|form| form.variables().filter(|&at| movable(at)).collect());
        let limits = step
            .limits
            .iter()
            .map(|(limit, _)| limit.forms().flat_map(Affine::variables).filter(|&at| movable(at)).collect());
        let uses: Vec<Vec<usize>> = equalities.chain(limits).collect();
        let mut leaders: Vec<usize> = (0..uses.len()).collect();
        let mut first_users = FxHashMap::default();
        for (rule, variables) in uses.iter().enumerate() {
            for &variable in variables {
                let first = *first_users.entry(variable).or_insert(rule);
                let [a, b] = [first, rule].map(|rule| leader(&mut leaders, rule));
                leaders[a.max(b)] = a.min(b);
            }
        }
        let mut pieces: Vec<Self> = uses.iter().map(|_| Self::default()).collect();
        first_users
            .into_iter()
            .for_each(|(variable, rule)| pieces[leader(&mut leaders, rule)].variables.push(variable));
        for rule in 0..uses.len() {
            let piece = &mut pieces[leader(&mut leaders, rule)];
            match rule.checked_sub(step.equalities.len()) {
                Some(limit) => piece.limits.push(limit),
                None => piece.equalities.push(rule),
            }
        }
        pieces.retain(|piece| !piece.equalities.is_empty() || !piece.limits.is_empty());
        pieces.iter_mut().for_each(|piece| piece.variables.sort_unstable());
        pieces
    }

    /// Whether it has something to move, and a rule that is not met.
    pub fn is_missed(&self, step: &Step) -> bool {
        let misses = self.equalities.iter().map(|&index| step.equalities[index].constant.abs());
        let mut misses = misses.chain(self.limits.iter().map(|&index| -standing(&step.limits[index].0).0));
        !self.variables.is_empty() && misses.any(|miss| miss > MET / 4.0)
    }

    /// The terms of its own coordinates, in its own numbering.
    pub fn part_of(&self, terms: &Terms) -> Affine {
        let own = terms
            .iter()
            .filter_map(|&(variable, factor)| Some((self.variables.binary_search(&variable).ok()?, factor)));
        Affine::linear(own.collect())
    }

    pub fn shifted(&self, step: &Step, work: &Work) -> Result<Shifted<'_>, Stuck> {
        let count = self.variables.len();
        if count.saturating_sub(self.equalities.len()) > LARGEST || work.exhausted() {
            return Err(Stuck::TooHard);
        }
        work.spend(2000 + 1000 * (self.limits.len() + self.equalities.len()));
        let (mut echelon, mut equalities) = (Echelon::default(), Vec::new());
        for equality in self.equalities.iter().map(|&index| &step.equalities[index]) {
            let terms = self.part_of(&equality.terms).terms;
            // The constant is one more variable, in units so small that the elimination drops none of it.
            let whole = [&terms[..], &[(count, equality.constant * 1e6)]].concat();
            if echelon.insert(&whole, 1e-7, |variable| (variable < count).then_some(0)) {
                equalities.push(terms);
            }
        }
        let mut start = vec![0.0; count + 1];
        start[count] = 1e-6;
        echelon.complete(&mut start);
        let mut shifted = Shifted { piece: self, start, equalities, limits: Vec::new() };
        let own = |form: &Affine| shifted.change(&self.part_of(&form.terms)) + form.constant;
        let limits = self.limits.iter().map(|&index| match &step.limits[index].0 {
            Constraint::Row(row) => Constraint::Row(own(row)),
            Constraint::Cone(cone) => {
                Constraint::Cone(Cone { across: cone.across.each_ref().map(own), radius: own(&cone.radius), ..*cone })
            }
        });
        shifted.limits = limits.collect();
        Ok(shifted)
    }
}

impl Shifted<'_> {
    /// How much a form of the piece's coordinates changes in all.
    pub fn change(&self, form: &Affine) -> Affine {
        Affine { terms: form.terms.clone(), constant: form.value(&self.start) }
    }

    /// The `extra` variables come after the piece's own.
    pub fn solve(
        &self,
        limits: Vec<Constraint>,
        extra: usize,
        objective: &Terms,
        precision: f64,
        work: &Work,
    ) -> (Outcome, Simplex) {
        let problem = Problem::new(self.piece.variables.len() + extra, self.equalities.clone(), limits);
        let mut simplex = Simplex::new(Arc::new(problem), Circles::Refined(precision));
        (simplex.maximise(objective, f64::NEG_INFINITY, work), simplex)
    }

    pub fn apply(&self, point: &[f64], coordinates: &mut [f64]) {
        for ((&variable, start), further) in self.piece.variables.iter().zip(&self.start).zip(point) {
            coordinates[variable] += start + further;
        }
    }
}

/// A constraint's slack before any change, and the direction in which a cone has least.
pub fn standing(constraint: &Constraint) -> (f64, [f64; 2]) {
    match constraint {
        Constraint::Row(row) => (row.constant, [0.0; 2]),
        Constraint::Cone(cone) => {
            let across = cone.across.each_ref().map(|form| form.constant);
            let facing = cone.facing(across);
            (cone.radius.constant - crate::lp::dot(&facing, &across), facing)
        }
    }
}

fn leader(leaders: &mut [usize], mut rule: usize) -> usize {
    while leaders[rule] != rule {
        leaders[rule] = leaders[leaders[rule]];
        rule = leaders[rule];
    }
    rule
}
