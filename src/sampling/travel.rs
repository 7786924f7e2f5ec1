//! How far something can travel in one direction before it meets a limit.

use super::rules::{Levels, Limit};
use crate::lp::{Terms, dot};

/// A rate below this is rounding.
const STILL: f64 = 1e-8;

/// A direction in the coordinates, and what it does to some limits.
#[derive(Clone, Default)]
pub struct Travel {
    pub direction: Terms,
    /// By the limit's index.
    pub rates: Vec<(usize, Levels)>,
}

impl Travel {
    /// Lists those of the `candidates` that it changes.
    pub fn new(direction: Terms, limits: &[Limit], candidates: impl IntoIterator<Item = usize>) -> Self {
        let rates = candidates.into_iter().map(|index| (index, limits[index].rates(&direction)));
        Self { rates: rates.filter(|(_, rates)| is_moving(rates)).collect(), direction }
    }

    /// How far it can go backwards and forwards, both positive; none if either way is open.
    pub fn room(&self, limits: &[Limit], levels: &[Levels]) -> Option<[f64; 2]> {
        let reach = |sign: f64| {
            let rates = self.rates.iter().map(|(index, rates)| (*index, rates.map(|rate| sign * rate)));
            reach(limits, levels, rates)
        };
        Some([reach(-1.0)?, reach(1.0)?])
    }

    pub fn go(&self, distance: f64, levels: &mut [Levels], coordinates: &mut [f64]) {
        self.direction.iter().for_each(|&(variable, rate)| coordinates[variable] += distance * rate);
        self.rates.iter().for_each(|&(index, rates)| levels[index] = advanced(levels[index], rates, distance));
    }
}

/// The point `share` of the way from the middle of the room to its forward end.
pub fn within([back, ahead]: [f64; 2], share: f64) -> f64 {
    (ahead - back + share * (ahead + back)) / 2.0
}

/// The distance to the first limit, with the levels changing at these rates.
pub fn reach(limits: &[Limit], levels: &[Levels], rates: impl Iterator<Item = (usize, Levels)>) -> Option<f64> {
    let mut distance = f64::INFINITY;
    for (index, rates) in rates {
        let (limit, start) = (&limits[index], levels[index]);
        if limit.across.is_none() {
            if rates[0] < -STILL {
                distance = distance.min(start[0].max(0.0) / -rates[0]);
            }
            continue;
        }
        if limit.is_disc() {
            distance = distance.min(out_of_disc(start, rates));
            continue;
        }
        // The slack is concave, so Newton's method comes down to its root from beyond.
        for _ in 0..8 {
            let there = if distance.is_finite() { advanced(start, rates, distance) } else { rates };
            let slack = limit.slack(there);
            if slack >= if distance.is_finite() { -1e-12 } else { -STILL } {
                break;
            }
            let weights = limit.weights(there);
            let closing = -dot(&weights, &rates);
            distance = if closing > STILL { (dot(&weights, &start) / closing).clamp(0.0, distance) } else { 0.0 };
            if distance == 0.0 {
                return Some(0.0);
            }
        }
    }
    distance.is_finite().then_some(distance)
}

/// When a point leaves a circle whose radius changes too: the first root of a quadratic.
fn out_of_disc([radius, u, v]: Levels, [growth, du, dv]: Levels) -> f64 {
    let (square, half) = (du * du + dv * dv - growth * growth, u * du + v * dv - radius.max(0.0) * growth);
    let room = (radius.max(0.0).powi(2) - u * u - v * v).max(0.0);
    let root = (half * half + square * room).max(0.0).sqrt();
    let crossing = if half > 0.0 && (square > STILL * STILL || growth < -STILL) {
        room / (half + root)
    } else if square > STILL * STILL {
        (root - half) / square
    } else {
        f64::INFINITY
    };
    if growth < -STILL { crossing.min(radius.max(0.0) / -growth) } else { crossing }
}

fn advanced(levels: Levels, rates: Levels, distance: f64) -> Levels {
    [levels[0] + distance * rates[0], levels[1] + distance * rates[1], levels[2] + distance * rates[2]]
}

fn is_moving(rates: &Levels) -> bool {
    rates.iter().any(|rate| rate.abs() > STILL)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sampling::frame::Form;

    #[test]
    fn a_chord_ends_on_its_circle_and_on_a_half_circle_only_where_that_is() {
        let disc = Limit::round(Form::default(), Default::default());
        let half = Limit { sweep: std::f64::consts::PI, ..disc.clone() };
        let chord =
            |limit: &Limit, rates| reach(std::slice::from_ref(limit), &[[5.0, 1.0, 3.0]], [(0, rates)].into_iter());
        for limit in [&disc, &half] {
            assert!((chord(limit, [0.0, 1.0, 0.0]).unwrap() - 3.0).abs() < 1e-9);
            assert!((chord(limit, [0.0, -1.0, 0.0]).unwrap() - 5.0).abs() < 1e-9);
            assert!((chord(limit, [-1.0, 0.0, 0.0]).unwrap() - (5.0 - 10f64.sqrt())).abs() < 1e-9);
            assert_eq!(chord(limit, [2.0, 1.0, 0.0]), None);
        }
        assert!((chord(&disc, [0.0, 0.0, -1.0]).unwrap() - (3.0 + 24f64.sqrt())).abs() < 1e-9);
        assert_eq!(chord(&half, [0.0, 0.0, -1.0]), None);
    }
}
