//! How each tolerance bears on a figure, found by moving one feature at a time and mating the parts again.

use std::f64::consts::TAU;

use rayon::prelude::*;

use super::dice::{Dice, Nudge};
use super::parts::{Deviation, Draw, Maker};
use super::sampler::WORK_PER_ASSEMBLY;
use super::{Reading, Sampler, Unsampled};
use crate::lp::Work;
use crate::mechanism::{FeatureId, ToleranceId};

/// A feature moves by this share of its room.
const PERTURBATION: f64 = 0.001;
/// Over a disc, it moves in this many directions.
const DIRECTIONS: u32 = 12;
/// An effect below this, in millimetres, is none.
const NO_EFFECT: f64 = 1e-6;

/// The influences on one figure.
#[derive(Clone, Debug, Default)]
pub struct Influences {
    /// The figure with every part in the middle of its tolerances and of its play.
    pub middle: f64,
    /// Largest first.
    pub tolerances: Vec<Influence>,
}

/// One tolerance, on one feature of one instance.
#[derive(Clone, Copy, Debug)]
pub struct Influence {
    pub tolerance: ToleranceId,
    pub feature: FeatureId,
    /// The figure's change for a unit change of the dimension or the size, or a unit shift out of the material.
    /// For an axis in a round zone it is the greatest in any direction, and for a pure tilt there is none.
    pub coefficient: Option<f64>,
    /// How far the figure goes when this feature alone shifts or tilts to the edge of the tolerance.
    pub effect: f64,
}

/// The figures after one move, and how far the feature went.
struct Trial {
    figures: Vec<Option<Reading>>,
    distance: f64,
}

impl Influences {
    /// The root of the sum of the squares of the effects.
    pub fn rss(&self) -> f64 {
        self.tolerances.iter().map(|influence| influence.effect.powi(2)).sum::<f64>().sqrt()
    }

    /// Of a feature's shift and tilt in one zone, the greater counts: they share its width.
    fn include(&mut self, new: Influence) {
        match self.tolerances.iter_mut().find(|old| (old.tolerance, old.feature) == (new.tolerance, new.feature)) {
            Some(old) => {
                old.effect = old.effect.max(new.effect);
                old.coefficient =
                    old.coefficient.into_iter().chain(new.coefficient).max_by(|a, b| a.abs().total_cmp(&b.abs()));
            }
            None => self.tolerances.push(new),
        }
    }
}

impl Sampler<'_> {
    /// One for each of these requirements; none for `assembly`, and where the middle parts do not go together.
    pub fn influences(&self, requirements: &[usize]) -> Vec<Option<Influences>> {
        let Ok(middle) = self.trial(requirements, None) else { return vec![None; requirements.len()] };
        let makers = self.parts.iter().flat_map(|part| part.makers());
        let draws: Vec<(&Maker, usize)> =
            makers.flat_map(|maker| (0..maker.draws.len()).map(move |draw| (maker, draw))).collect();
        let each = |&(maker, draw): &(&Maker, usize)| self.influences_of(requirements, maker, draw, &middle);
        let mut all: Vec<Option<Influences>> = middle
            .figures
            .iter()
            .map(|figure| figure.map(|figure| Influences { middle: figure.middle(), tolerances: Vec::new() }))
            .collect();
        for influences in draws.par_iter().map(each).collect::<Vec<_>>() {
            for (all, influence) in all.iter_mut().zip(influences) {
                all.iter_mut().zip(influence).for_each(|(all, influence)| all.include(influence));
            }
        }
        for influences in all.iter_mut().flatten() {
            let largest = influences.tolerances.iter().map(|influence| influence.effect).fold(0.0, f64::max);
            influences.tolerances.retain(|influence| influence.effect > NO_EFFECT.max(1e-3 * largest));
            // Rounded, so that noise does not order equals.
            influences.tolerances.sort_by_key(|influence| -(influence.effect / largest * 1e3).round() as i64);
        }
        all
    }

    fn influences_of(
        &self,
        requirements: &[usize],
        maker: &Maker,
        index: usize,
        middle: &Trial,
    ) -> Vec<Option<Influence>> {
        let draw = &maker.draws[index];
        let directions = if draw.ways.len() == 1 { 2 } else { DIRECTIONS };
        let moved = |step: u32| {
            let (sin, cos) = (TAU * f64::from(step) / f64::from(directions)).sin_cos();
            let nudge =
                Nudge { feature: maker.feature, draw: index, point: [cos, sin].map(|part| PERTURBATION * part) };
            self.trial(requirements, Some((nudge, draw))).ok()
        };
        let trials: Vec<Trial> = (0..directions).filter_map(moved).collect();
        let influence = |(place, before): (usize, &Option<Reading>)| {
            let before = (*before)?;
            let changes = trials.iter().filter_map(|trial| Some((trial.figures[place]?, trial.distance)));
            let reach = |after: Reading| (after.min - before.min).abs().max((after.max - before.max).abs());
            let effect = changes.clone().map(|(after, _)| reach(after) / PERTURBATION).reduce(f64::max)?;
            let rates = changes
                .filter(|change| change.1 != 0.0)
                .map(|(after, distance)| (after.middle() - before.middle()) / distance);
            let coefficient = match (draw.deviation, draw.ways.len()) {
                (Deviation::Tilt, _) => None,
                (_, 1) => rates.reduce(f64::midpoint),
                _ => rates.map(f64::abs).reduce(f64::max),
            };
            Some(Influence { tolerance: draw.tolerance, feature: FeatureId(maker.feature), coefficient, effect })
        };
        middle.figures.iter().enumerate().map(influence).collect()
    }

    fn trial(&self, requirements: &[usize], nudge: Option<(Nudge, &Draw)>) -> Result<Trial, Unsampled> {
        let (mut workshop, work) = (self.workshop(), Work::new(WORK_PER_ASSEMBLY));
        let mut dice = Dice::centring(nudge.map(|(nudge, _)| nudge));
        self.make_parts(&mut workshop, &mut dice, &work)?;
        self.mating.mate(&self.skeleton, &mut workshop.state, &mut dice, &work)?;
        let distance = nudge.map_or(0.0, |(_, draw)| match &draw.ways[..] {
            [way] => dice.nudged * draw.value.rate(&way.direction).signum(),
            _ => dice.nudged,
        });
        let read = |&requirement: &usize| {
            let read = || self.read(requirement, &mut workshop.state.clone(), &mut dice.clone(), false, &work).ok();
            if self.asks_play(requirement) { None } else { read() }
        };
        Ok(Trial { figures: requirements.iter().map(read).collect(), distance })
    }
}
