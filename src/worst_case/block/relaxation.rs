//! A block's solver without its choices, the rows that stand in for them, and a way back to a real point.

use super::choice::{Choice, State};
use crate::lp::{Affine, Outcome, Simplex, Work};

/// A choice holds when it is missed by no more than this many of the solver's tolerances.
const HOLDS: f64 = 20.0;
/// Contacts are pressed together at most so many times before they are fixed where they touch.
const PRESSINGS: usize = 8;

#[derive(Clone, Debug)]
pub struct Relaxation {
    pub simplex: Simplex,
    /// The work that long searches have spent on it.
    pub(super) searched: u64,
    /// By added row: the choice that it serves.
    owners: Vec<usize>,
}

impl Relaxation {
    pub fn new(simplex: Simplex) -> Self {
        Self { simplex, searched: 0, owners: Vec::new() }
    }

    pub fn added(&self) -> usize {
        self.owners.len()
    }

    pub fn push(&mut self, choice: usize, row: Affine) {
        self.owners.push(choice);
        self.simplex.push(row);
    }

    pub fn truncate(&mut self, added: usize) {
        self.simplex.truncate(self.simplex.constraint_count() - self.owners.len() + added);
        self.owners.truncate(added);
    }

    /// By choice: how much the last bound leans on its rows.
    pub fn pulls(&self, choices: usize) -> Vec<f64> {
        let (given, mut pulls) = (self.simplex.constraint_count() - self.owners.len(), vec![0.0; choices]);
        for (index, multiplier, _) in self.simplex.facings().filter(|facing| facing.0 >= given) {
            pulls[self.owners[index - given]] += multiplier;
        }
        pulls
    }

    /// The choices that a point misses, and by how much.
    pub fn broken(&self, choices: &[Option<&Choice>], point: &[f64]) -> Vec<(usize, f64)> {
        let missed =
            |(index, choice): (usize, &Option<&Choice>)| Some((index, (*choice)?.violation(&|form| form.value(point))));
        choices
            .iter()
            .enumerate()
            .filter_map(missed)
            .filter(|missed| missed.1 > HOLDS * self.simplex.tolerance())
            .collect()
    }

    /// Looks for a real point near the solver's, and gives its value.
    pub fn dive(
        &mut self,
        choices: &[Option<&Choice>],
        states: &[State],
        objective: &[(usize, f64)],
        work: &Work,
    ) -> Option<(f64, Vec<f64>)> {
        let (base, objective) = (self.added(), Affine::linear(objective.to_vec()));
        let mut point = self.press(choices, states, &objective, work);
        for _ in 0..=choices.len() {
            let broken = self.broken(choices, &point);
            if broken.is_empty() {
                self.truncate(base);
                return Some((objective.value(&point), point));
            }
            for (index, choice) in broken.into_iter().filter_map(|(index, _)| Some((index, choices[index]?))) {
                choice
                    .nearest(&states[index], &|form| form.value(&point))
                    .into_iter()
                    .for_each(|row| self.push(index, row));
            }
            let Outcome::Solved { .. } = self.simplex.maximise(&objective.terms, f64::NEG_INFINITY, work) else {
                break;
            };
            point = self.simplex.point().to_vec();
        }
        self.truncate(base);
        None
    }

    /// Presses each contact together at its lowest points, a little harder than the objective pulls it open.
    fn press(&mut self, choices: &[Option<&Choice>], states: &[State], objective: &Affine, work: &Work) -> Vec<f64> {
        let (pulls, mut point, mut reached) =
            (self.pulls(choices.len()), self.simplex.point().to_vec(), f64::NEG_INFINITY);
        for _ in 0..PRESSINGS {
            let gaps = |(index, choice): (usize, &Option<&Choice>)| {
                let gaps = choice
                    .map_or_else(Vec::new, |choice| choice.lowest_gaps(&states[index], &|form| form.value(&point)));
                let force = 1.001 * pulls[index] + 1e-4;
                gaps.into_iter().map(move |gap| (-force, gap))
            };
            let gaps: Vec<(f64, Affine)> = choices.iter().enumerate().flat_map(gaps).collect();
            let pressed = Affine::sum(gaps.iter().map(|(force, gap)| (*force, gap)).chain([(1.0, objective)]));
            let Outcome::Solved { value, .. } = self.simplex.maximise(&pressed.terms, f64::NEG_INFINITY, work) else {
                break;
            };
            point = self.simplex.point().to_vec();
            if value <= reached + 1e-7 * value.abs() {
                break;
            }
            reached = value;
        }
        point
    }
}
