//! Seeded draws from a tolerance, by each strategy.

use std::f64::consts::TAU;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::Strategy;

/// A round grid has this many spokes for each of its rings.
const SPOKES_PER_RING: u64 = 6;
/// A prime: steps of it visit every node of a grid once, and scatter them.
const STRIDE: u128 = (1 << 61) - 1;
/// Each free motion is drawn this many times over; or brought to the middle of its play this many times.
const SHAKES: usize = 2;
const CENTRINGS: usize = 40;

#[derive(Clone)]
pub struct Dice {
    random: Xoshiro256PlusPlus,
    /// None leaves everything in the middle of its tolerance.
    pub strategy: Option<Strategy>,
    /// How often each floating motion is set.
    pub shakes: usize,
    /// Moves one feature away from the middle; and how far it went.
    pub nudge: Option<Nudge>,
    pub nudged: f64,
    /// The digits of a grid's node that are still to be used, and how many nodes they tell apart.
    node: (u64, u64),
}

/// Gives one draw of one feature this point of the unit disc, or its first part.
#[derive(Clone, Copy)]
pub struct Nudge {
    pub feature: usize,
    pub draw: usize,
    pub point: [f64; 2],
}

impl Dice {
    /// Each sample has dice of its own, so that it does not matter which thread makes it.
    pub fn new(strategy: Strategy, seed: u64, number: u64) -> Self {
        let random = Xoshiro256PlusPlus::seed_from_u64(mixed(seed, number));
        Self { random, strategy: Some(strategy), shakes: SHAKES, nudge: None, nudged: 0.0, node: (0, 1) }
    }

    /// Sample after sample, it then takes each of a grid's `nodes` once.
    pub fn enumerate(&mut self, nodes: u64, seed: u64, number: u64) {
        self.node = (((u128::from(number) * STRIDE + u128::from(seed)) % u128::from(nodes)) as u64, nodes);
    }

    /// Floating parts stay where they are, if they can.
    pub fn still() -> Self {
        Self { strategy: None, shakes: 0, ..Self::new(Strategy::Uniform, 0, 0) }
    }

    /// Floating parts go to the middle of their play.
    pub fn centring(nudge: Option<Nudge>) -> Self {
        Self { shakes: CENTRINGS, nudge, ..Self::still() }
    }

    /// From -1 to 1. `spread` is the normal strategy's, from [`spread`].
    pub fn on_line(&mut self, spread: f64) -> f64 {
        match self.strategy {
            None => 0.0,
            Some(Strategy::Extremes) => self.sign(),
            Some(Strategy::Uniform) => self.signed(),
            Some(Strategy::Grid(steps)) => {
                2.0 * self.digit(grid_nodes(steps, 1)) as f64 / f64::from(steps.max(1)) - 1.0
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
                let Some(node) = self.digit(grid_nodes(steps, 2)).checked_sub(1) else { return [0.0; 2] };
                let spokes = SPOKES_PER_RING * rings(steps);
                let (sin, cos) = (TAU * (node % spokes) as f64 / spokes as f64).sin_cos();
                [cos, sin].map(|part| part * (1 + node / spokes) as f64 / rings(steps) as f64)
            }
            Some(Strategy::Normal) => loop {
                let [u, v] = self.normal_pair().map(|part| spread * part);
                if u * u + v * v <= 1.0 {
                    break [u, v];
                }
            },
        }
    }

    /// As [`Self::on_line`], but for what is no part of a grid.
    pub fn off_grid(&mut self, spread: f64) -> f64 {
        if matches!(self.strategy, Some(Strategy::Grid(_))) { self.signed() } else { self.on_line(spread) }
    }

    /// Where a floating part goes in its play, from -1 to 1.
    pub fn in_play(&mut self) -> f64 {
        match self.strategy {
            None => 0.0,
            Some(Strategy::Extremes) => self.sign(),
            Some(_) => self.signed(),
        }
    }

    /// Whatever is drawn first at an extreme may leave the rest no room, so extremes take their turns in any order.
    pub fn order<T>(&mut self, [size, shift, tilt]: [T; 3]) -> [T; 3] {
        let choice = if self.strategy == Some(Strategy::Extremes) { self.random.random_range(0..8) } else { 0 };
        let [first, second] = if choice % 2 == 0 { [shift, tilt] } else { [tilt, shift] };
        if choice < 6 { [size, first, second] } else { [first, second, size] }
    }

    /// For [`scrambled`].
    pub fn salt(&mut self) -> u64 {
        if self.strategy.is_some() { self.random.random() } else { 0 }
    }

    fn digit(&mut self, radix: u64) -> u64 {
        let (node, nodes) = self.node;
        if nodes < radix {
            return self.random.random_range(0..radix);
        }
        self.node = (node / radix, nodes / radix);
        node % radix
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

/// How many nodes a grid has on a line, or on a disc.
pub fn grid_nodes(steps: u32, dimensions: usize) -> u64 {
    if dimensions == 1 { u64::from(steps.max(1)) + 1 } else { 1 + rings(steps).pow(2).saturating_mul(SPOKES_PER_RING) }
}

fn rings(steps: u32) -> u64 {
    u64::from(steps.clamp(1, 1 << 20).div_ceil(2))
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
