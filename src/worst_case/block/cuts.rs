//! Rows that say how far a contact can open, so that a relaxation without its choices is still tight.
//!
//! A face touches at its high point, so tilting it opens the contact. But a face that tilts in its zone cannot also lie
//! at the zone's edge. A cut states that trade: the opening, plus what the levels of the zones take from it.

use super::Block;
use super::branching::{Patience, Reach, Search};
use super::choice::State;
use super::relaxation::Relaxation;
use crate::lp::{Affine, Outcome, Work};

/// Each round cuts every choice that the relaxation leans on.
const ROUNDS: usize = 2;
/// A cut is worth its search when it takes at least this share off an opening.
const WORTHWHILE: f64 = 0.05;
/// A cut is aimed at this share of the way from the block's rest to the relaxed optimum, where zones still have room.
const AIM: f64 = 0.9;

impl Block {
    /// The row that holds `form` to the most that it reaches under this one choice.
    pub(super) fn cut(
        &self,
        relaxation: &mut Relaxation,
        choice: usize,
        form: Affine,
        patience: Patience,
        work: &Work,
    ) -> Option<Affine> {
        let alone = self.choices.iter().enumerate().map(|(index, one)| (index == choice).then_some(one)).collect();
        let mut search = Search::new(alone, &form.terms, work);
        search.run(relaxation, patience);
        let Reach::Bounded { bound, .. } = search.reach() else { return None };
        bound.is_finite().then(|| -Affine::linear(form.terms) + bound)
    }

    /// Adds cuts that lower the relaxation's reach in this direction. False if it finds none.
    pub(super) fn tighten(
        &self,
        relaxation: &mut Relaxation,
        objective: &[(usize, f64)],
        patience: Patience,
        work: &Work,
    ) -> bool {
        let Reach::Bounded { point: Some(rest), .. } = &self.rest else { return false };
        let before = relaxation.added();
        for _ in 0..ROUNDS {
            let Outcome::Solved { .. } = relaxation.simplex.maximise(objective, f64::NEG_INFINITY, work) else { break };
            let (point, pulls, count) =
                (relaxation.simplex.point().to_vec(), relaxation.pulls(self.choices.len()), relaxation.added());
            let aim: Vec<f64> = point.iter().zip(rest).map(|(far, near)| near + AIM * (far - near)).collect();
            for choice in (0..self.choices.len()).filter(|&choice| pulls[choice] > 0.0 && !work.tired()) {
                let Some((form, reached)) = self.trade(relaxation, choice, &aim, work) else { continue };
                if form.value(&point) > reached + WORTHWHILE * reached.abs()
                    && let Some(row) =
                        self.cut(relaxation, choice, form, patience, work).filter(|row| row.value(&point) < 0.0)
                {
                    relaxation.push(choice, row);
                }
            }
            if relaxation.added() == count {
                break;
            }
        }
        relaxation.added() > before
    }

    /// The opening less the rates at which the levels change it near `aim`, and a value that this form reaches.
    fn trade(&self, relaxation: &mut Relaxation, choice: usize, aim: &[f64], work: &Work) -> Option<(Affine, f64)> {
        let opening = Affine::linear(self.choices[choice].opening()?.terms);
        let mut solver = self.relaxation(super::Pass::Usual)?;
        solver.simplex.refine_to(1e-5);
        let first = solver.simplex.constraint_count();
        for &level in &self.levels {
            let row = Affine::variable(level) + -aim[level];
            [row.clone(), -row].into_iter().for_each(|row| solver.push(choice, row));
        }
        let (fixed, mut point, mut rates) = (solver.added(), relaxation.simplex.point().to_vec(), None);
        for _ in 0..2 {
            solver.truncate(fixed);
            let gaps = self.choices[choice].lowest_gaps(&State::Open, &|form| form.value(&point));
            // The opening that it would have if it touched at those points.
            let pressed =
                Affine::sum(gaps.iter().map(|gap| (-1.001 / gaps.len() as f64, gap)).chain([(1.0, &opening)]));
            let Outcome::Solved { .. } = solver.simplex.maximise(&pressed.terms, f64::NEG_INFINITY, work) else {
                break;
            };
            point = solver.simplex.point().to_vec();
            let held = solver.simplex.binding().filter(|binding| binding.0 >= first);
            rates =
                Some(held.fold(opening.clone(), |form, (_, multiplier, row)| {
                    form.plus(multiplier, &Affine::linear(row.terms))
                }));
        }
        rates.map(|form| (form.clone(), form.value(&point)))
    }
}
