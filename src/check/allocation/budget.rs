//! Divides the room that some planes leave among the tolerances.

use super::Aim;
use super::knob::Knob;
use super::steps::steps;
use crate::check::Side;
use crate::lp::dot;
use crate::study::Units;

const BISECTIONS: usize = 60;
const COST_SWEEPS: usize = 100;

/// The widths, weighted by `slopes`, add up to at most `room`.
#[derive(Clone)]
pub struct Plane {
    pub requirement: usize,
    pub side: Side,
    pub slopes: Vec<f64>,
    pub room: f64,
    /// A real assembly set it, so it is never too cautious.
    pub is_sampled: bool,
}

impl Plane {
    fn margin(&self, widths: &[f64]) -> f64 {
        self.room - dot(&self.slopes, widths)
    }
}

pub struct Budget<'a> {
    knobs: &'a [Knob],
    /// By knob.
    steps: Vec<Vec<f64>>,
    planes: Vec<Plane>,
}

impl<'a> Budget<'a> {
    pub fn new(knobs: &'a [Knob], units: Units) -> Self {
        Self { knobs, steps: knobs.iter().map(|knob| steps(knob, units)).collect(), planes: Vec::new() }
    }

    /// Takes in planes that are exact at these widths.
    pub fn learn(&mut self, planes: &[Plane], widths: &[f64], drops_cautious: bool) {
        for new in planes {
            let is_rival = |old: &Plane| (old.requirement, old.side) == (new.requirement, new.side) && !old.is_sampled;
            self.planes
                .retain(|old| !(drops_cautious && is_rival(old) && old.margin(widths) < new.margin(widths) - 1e-7));
        }
        self.planes.extend_from_slice(planes);
    }

    pub fn depends_on(&self, knob: usize) -> bool {
        self.planes.iter().any(|plane| plane.slopes[knob] > 0.0)
    }

    /// The requirements that the next wider step of this knob would break.
    pub fn limiting(&self, knob: usize, widths: &[f64]) -> impl Iterator<Item = usize> {
        let wider = self.widened(knob, widths);
        self.planes
            .iter()
            .filter(move |plane| wider.as_ref().is_some_and(|wider| plane.margin(wider) < 0.0))
            .map(|plane| plane.requirement)
    }

    /// Round widths within all planes, none of which could take its next step. None if there is no room.
    pub fn divide(&self, aim: Aim) -> Option<Vec<f64>> {
        let weighted = || self.knobs.iter().map(|knob| knob.weight * knob.stated).collect();
        let exact = self.fill(&if aim == Aim::Cost { self.cheapest() } else { weighted() })?;
        let below =
            |(steps, exact): (&Vec<f64>, &f64)| steps[steps.partition_point(|step| *step <= exact + 1e-9).max(1) - 1];
        let mut widths: Vec<f64> = self.steps.iter().zip(&exact).map(below).collect();
        loop {
            let movable = (0..widths.len()).filter(|&knob| self.depends_on(knob));
            let wider = movable
                .filter_map(|knob| Some((knob, self.widened(knob, &widths).filter(|wider| self.admits(wider))?)));
            let excess = |(knob, wider): &(usize, Vec<f64>)| wider[*knob] / exact[*knob];
            match wider.min_by(|a, b| excess(a).total_cmp(&excess(b))) {
                Some((_, wider)) => widths = wider,
                None => return Some(widths),
            }
        }
    }

    fn admits(&self, widths: &[f64]) -> bool {
        self.planes.iter().all(|plane| plane.margin(widths) >= 0.0)
    }

    fn widened(&self, knob: usize, widths: &[f64]) -> Option<Vec<f64>> {
        let mut wider = widths.to_vec();
        wider[knob] = *self.steps[knob].iter().find(|step| **step > widths[knob])?;
        Some(wider)
    }

    /// A width that nothing depends on stays as stated.
    fn allowed(&self, index: usize, width: f64) -> f64 {
        let knob = &self.knobs[index];
        if self.depends_on(index) { width } else { knob.stated }.clamp(knob.least, knob.most)
    }

    /// Grows all widths in these proportions. Those that a full plane weighs stop there, and the others go on.
    fn fill(&self, proportions: &[f64]) -> Option<Vec<f64>> {
        let mut stopped: Vec<Option<f64>> = vec![None; proportions.len()];
        loop {
            let at = |factor: f64| -> Vec<f64> {
                (0..stopped.len())
                    .map(|knob| stopped[knob].unwrap_or_else(|| self.allowed(knob, factor * proportions[knob])))
                    .collect()
            };
            let [low, high] = bisect(|factor| self.admits(&at(factor)));
            let (widths, beyond) = (Some(at(low)).filter(|widths| self.admits(widths))?, at(high));
            let full: Vec<&Plane> = self.planes.iter().filter(|plane| plane.margin(&beyond) < 0.0).collect();
            if full.is_empty() {
                return Some(widths);
            }
            for knob in (0..widths.len()).filter(|&knob| full.iter().any(|plane| plane.slopes[knob] > 0.0)) {
                stopped[knob] = Some(widths[knob]);
            }
        }
    }

    /// The least sum of weight over width, by raising and lowering each plane's price in turn.
    fn cheapest(&self) -> Vec<f64> {
        let mut prices = vec![0.0; self.planes.len()];
        let bought = |price: &dyn Fn(usize) -> f64| -> Vec<f64> {
            self.knobs
                .iter()
                .enumerate()
                .map(|(index, knob)| (knob.weight / price(index)).sqrt().clamp(knob.least, knob.most))
                .collect()
        };
        let charge = |prices: &[f64], knob: usize| {
            self.planes.iter().zip(prices).map(|(plane, price)| price * plane.slopes[knob]).sum::<f64>()
        };
        for _ in 0..COST_SWEEPS {
            for (index, plane) in self.planes.iter().enumerate() {
                prices[index] = 0.0;
                let others: Vec<f64> = (0..self.knobs.len()).map(|knob| charge(&prices, knob)).collect();
                prices[index] =
                    bisect(|price| plane.margin(&bought(&|knob| others[knob] + price * plane.slopes[knob])) < 0.0)[1];
            }
        }
        bought(&|knob| charge(&prices, knob))
    }
}

/// The two sides of the positive number up to which `holds` is true.
fn bisect(holds: impl Fn(f64) -> bool) -> [f64; 2] {
    let halve = |[low, high]: [f64; 2], _| {
        let middle = (low * high).sqrt();
        if holds(middle) { [middle, high] } else { [low, middle] }
    };
    (0..BISECTIONS).fold([1e-12, 1e12], halve)
}
