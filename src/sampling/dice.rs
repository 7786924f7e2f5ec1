//! Seeded draws from a tolerance, by each strategy.

use std::f64::consts::TAU;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::Strategy;

/// The nodes of a round grid lie on this many spokes for each step across it.
const SPOKES_PER_STEP: u32 = 3;

#[derive(Clone)]
pub struct Dice {
    random: Xoshiro256PlusPlus,
    /// None leaves everything in the middle of its tolerance.
    pub strategy: Option<Strategy>,
    /// Moves one thing away from the middle.
    pub nudge: Option<Nudge>,
}

/// One of a feature's ways to deviate, and the share of its room by which it does.
#[derive(Clone, Copy)]
pub struct Nudge {
    pub feature: usize,
    pub way: usize,
    pub share: f64,
}

impl Dice {
    /// Each sample has dice of its own, so that it does not matter which thread makes it.
    pub fn new(strategy: Strategy, seed: u64, number: u64) -> Self {
        let random = Xoshiro256PlusPlus::seed_from_u64(mixed(seed, number));
        Self { random, strategy: Some(strategy), nudge: None }
    }

    pub fn still() -> Self {
        Self { strategy: None, ..Self::new(Strategy::Uniform, 0, 0) }
    }

    /// From -1 to 1. `spread` is the normal strategy's, from [`spread`].
    pub fn on_line(&mut self, spread: f64) -> f64 {
        match self.strategy {
            None => 0.0,
            Some(Strategy::Extremes) => self.sign(),
            Some(Strategy::Uniform) => self.signed(),
            Some(Strategy::Grid(steps)) => {
                let steps = steps.max(1);
                2.0 * f64::from(self.random.random_range(0..=steps)) / f64::from(steps) - 1.0
            }
            Some(Strategy::Normal) => loop {
                let value = spread * self.normal_pair()[0];
                if value.abs() <= 1.0 {
                    break value;
                }
            },
        }
    }

    /// A point of the unit disc.
    pub fn on_disc(&mut self, spread: f64) -> [f64; 2] {
        match self.strategy {
            None => [0.0; 2],
            Some(Strategy::Uniform) => self.in_disc().0,
            Some(Strategy::Extremes) => {
                let (point, squared) = self.in_disc();
                point.map(|part| part / squared.sqrt())
            }
            Some(Strategy::Grid(steps)) => {
                let spokes = steps.max(2).saturating_mul(SPOKES_PER_STEP);
                let (sin, cos) = (TAU * f64::from(self.random.random_range(0..spokes)) / f64::from(spokes)).sin_cos();
                let radius = self.on_line(spread);
                [radius * cos, radius * sin]
            }
            Some(Strategy::Normal) => loop {
                let [u, v] = self.normal_pair().map(|part| spread * part);
                if u * u + v * v <= 1.0 {
                    break [u, v];
                }
            },
        }
    }

    /// Where a floating part goes in its play, from -1 to 1.
    pub fn in_play(&mut self) -> f64 {
        match self.strategy {
            None => 0.0,
            Some(Strategy::Extremes) => self.sign(),
            Some(_) => self.signed(),
        }
    }

    /// A face at the edge of its zone has no room to lean, so half of the extremes lean first.
    pub fn leans_first(&mut self) -> bool {
        self.strategy == Some(Strategy::Extremes) && self.random.random()
    }

    /// For [`scrambled`].
    pub fn salt(&mut self) -> u64 {
        if self.strategy.is_some() { self.random.random() } else { 0 }
    }

    fn sign(&mut self) -> f64 {
        self.signed().signum()
    }

    fn signed(&mut self) -> f64 {
        2.0 * self.random.random::<f64>() - 1.0
    }

    fn in_disc(&mut self) -> ([f64; 2], f64) {
        loop {
            let point = [self.signed(), self.signed()];
            let squared = point[0] * point[0] + point[1] * point[1];
            if squared < 1.0 && squared > 0.0 {
                return (point, squared);
            }
        }
    }

    /// Marsaglia's polar method.
    fn normal_pair(&mut self) -> [f64; 2] {
        let (point, squared) = self.in_disc();
        let stretch = (-2.0 * squared.ln() / squared).sqrt();
        point.map(|part| part * stretch)
    }
}

/// A number from 0 to 1 that depends only on its arguments.
pub fn scrambled(salt: u64, index: u64) -> f64 {
    (mixed(salt, index) >> 11) as f64 / (1u64 << 53) as f64
}

fn mixed(seed: u64, number: u64) -> u64 {
    let stir = |value: u64| {
        let product = u128::from(value ^ 0x9e37_79b9_7f4a_7c15) * 0xbf58_476d_1ce4_e5b9;
        product as u64 ^ (product >> 64) as u64
    };
    stir(stir(stir(seed).wrapping_add(number)))
}

/// The deviation of a normal law that, once cut off at ±1, keeps the deviation `1 / (3 × capability)`.
///
/// No such law is flatter than the uniform one, whose capability is 0.58.
pub fn spread(capability: f64) -> f64 {
    const STRIPS: u32 = 64;
    let wanted = 1.0 / (3.0 * capability);
    let after_cut = |spread: f64| {
        let places = (0..STRIPS).map(|strip| (f64::from(strip) + 0.5) / f64::from(STRIPS));
        let weighed = places.map(|place| ((-0.5 * (place / spread).powi(2)).exp(), place * place));
        let (mass, moment) =
            weighed.fold((0.0, 0.0), |sum, (weight, square)| (sum.0 + weight, sum.1 + weight * square));
        (moment / mass).sqrt()
    };
    if wanted < 0.15 {
        wanted
    } else {
        (0..24).fold(wanted, |spread, _| (spread * wanted / after_cut(spread)).min(3.0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn normal_draws_stay_inside_and_have_the_deviation_of_their_capability() {
        for capability in [0.8, 1.0, 2.0] {
            let (mut dice, spread) = (Dice::new(Strategy::Normal, 1, 0), spread(capability));
            let draws: Vec<f64> = (0..200_000).map(|_| dice.on_line(spread)).collect();
            let deviation = (draws.iter().map(|draw| draw * draw).sum::<f64>() / 200_000.0).sqrt();
            assert!(draws.iter().all(|draw| draw.abs() <= 1.0));
            assert!((3.0 * capability * deviation - 1.0).abs() < 0.006, "{capability}: {deviation}");
        }
    }

    #[test]
    fn a_grid_of_two_steps_has_three_nodes() {
        let mut dice = Dice::new(Strategy::Grid(2), 1, 0);
        let mut nodes: Vec<f64> = (0..50).map(|_| dice.on_line(0.0)).collect();
        nodes.sort_by(f64::total_cmp);
        nodes.dedup();
        assert_eq!(nodes, [-1.0, 0.0, 1.0]);
    }
}
