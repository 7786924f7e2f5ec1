//! Means, deviations, capability and shares, each with its 95 % confidence interval.

use serde::Serialize;

use super::Reading;
use crate::mechanism::Requirement;

/// A normal law has 95 % of its weight within this many deviations.
const Z: f64 = 1.959_963_985;
/// A limit that is missed by no more than this, in millimetres, is met.
const MET: f64 = 1e-6;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Estimate {
    pub value: f64,
    pub low: f64,
    pub high: f64,
}

impl Estimate {
    fn about(value: f64, error: f64) -> Self {
        Self { value, low: value - Z * error, high: value + Z * error }
    }

    /// Wilson's interval, which stays honest when there are few hits or none.
    pub fn share(hits: u64, count: u64) -> Option<Self> {
        let (count, value) = (count as f64, hits as f64 / count as f64);
        let weight = Z * Z / count;
        let middle = (value + weight / 2.0) / (1.0 + weight);
        let half = (weight * (value * (1.0 - value) + weight / 4.0)).sqrt() / (1.0 + weight);
        (count > 0.0).then(|| Self {
            value,
            low: (middle - half).clamp(0.0, value),
            high: (middle + half).clamp(value, 1.0),
        })
    }
}

/// A running mean and spread, by Welford's and Chan's rules.
#[derive(Clone, Copy, Debug, Default)]
struct Moments {
    count: f64,
    mean: f64,
    squares: f64,
}

impl Moments {
    fn add(&mut self, other: Self) {
        if other.count > 0.0 {
            let (step, share) = (other.mean - self.mean, other.count / (self.count + other.count));
            self.squares += other.squares + step * step * self.count * share;
            self.mean += step * share;
            self.count += other.count;
        }
    }

    fn deviation(&self) -> Option<f64> {
        (self.count > 1.0).then(|| (self.squares / (self.count - 1.0)).sqrt())
    }
}

/// All the readings of one figure.
#[derive(Clone, Debug, Default)]
pub struct Tally {
    pub count: u64,
    pub outside: u64,
    pub extremes: Option<Reading>,
    /// Of a reading's least value, its middle and its greatest value.
    moments: [Moments; 3],
}

impl Tally {
    pub fn count(&mut self, reading: Reading, requirement: &Requirement) {
        let is_outside = requirement.min.is_some_and(|min| reading.min < min - MET)
            || requirement.max.is_some_and(|max| reading.max > max + MET);
        let moments =
            [reading.min, reading.middle(), reading.max].map(|mean| Moments { count: 1.0, mean, squares: 0.0 });
        self.add(&Self { count: 1, outside: u64::from(is_outside), extremes: Some(reading), moments });
    }

    pub fn add(&mut self, other: &Self) {
        self.count += other.count;
        self.outside += other.outside;
        let both = self.extremes.into_iter().chain(other.extremes);
        self.extremes = both.reduce(|a, b| Reading { min: a.min.min(b.min), max: a.max.max(b.max) });
        self.moments.iter_mut().zip(other.moments).for_each(|(moments, more)| moments.add(more));
    }

    pub fn mean(&self) -> Option<Estimate> {
        let middle = self.moments[1];
        Some(Estimate::about(middle.mean, middle.deviation()? / middle.count.sqrt()))
    }

    pub fn deviation(&self) -> Option<Estimate> {
        let (deviation, count) = (self.moments[1].deviation()?, self.moments[1].count);
        let estimate = Estimate::about(deviation, deviation / (2.0 * (count - 1.0)).sqrt());
        Some(Estimate { low: estimate.low.max(0.0), ..estimate })
    }

    /// Each limit is set against the point of the face that comes nearest to it. The interval is Bissell's.
    pub fn cpk(&self, requirement: &Requirement) -> Option<Estimate> {
        let [least, _, greatest] = self.moments;
        let index =
            |room: f64, moments: Moments| Some(room / (3.0 * moments.deviation().filter(|spread| *spread > 1e-9)?));
        let lower = requirement.min.and_then(|min| index(least.mean - min, least));
        let upper = requirement.max.and_then(|max| index(max - greatest.mean, greatest));
        let cpk = lower.into_iter().chain(upper).reduce(f64::min)?;
        Some(Estimate::about(cpk, (1.0 / (9.0 * least.count) + cpk * cpk / (2.0 * (least.count - 1.0))).sqrt()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mechanism::Figure;

    #[test]
    fn wilsons_interval_is_as_published() {
        // Newcombe (1998), table I: 81 of 263, and 0 of 20.
        let some = Estimate::share(81, 263).unwrap();
        assert!((some.low - 0.2553).abs() < 1e-4 && (some.high - 0.3662).abs() < 1e-4);
        let none = Estimate::share(0, 20).unwrap();
        assert!(none.low == 0.0 && (none.high - 0.1611).abs() < 1e-4);
    }

    #[test]
    fn two_tallies_add_up_to_the_whole() {
        let figure = Figure::Gaps { gaps: Vec::new(), two_sided: true };
        let (name, holds) = Default::default();
        let requirement = Requirement {
            name,
            kind: "distance",
            min: Some(3.0),
            max: Some(20.0),
            nominal: None,
            figure,
            holds,
            held: Vec::new(),
            sweep: None,
        };
        let mut tallies = [Tally::default(), Tally::default()];
        for (index, value) in [2.0, 4.0, 4.0, 4.0, 5.0, 5.0, 7.0, 9.0].into_iter().enumerate() {
            tallies[usize::from(index > 2)].count(Reading { min: value, max: value }, &requirement);
        }
        let [mut whole, rest] = tallies;
        whole.add(&rest);
        let deviation = (32.0_f64 / 7.0).sqrt();
        assert_eq!((whole.count, whole.outside, whole.extremes), (8, 1, Some(Reading { min: 2.0, max: 9.0 })));
        assert!((whole.mean().unwrap().value - 5.0).abs() < 1e-12);
        assert!((whole.deviation().unwrap().value - deviation).abs() < 1e-12);
        assert!((whole.cpk(&requirement).unwrap().value - 2.0 / (3.0 * deviation)).abs() < 1e-12);
    }
}
