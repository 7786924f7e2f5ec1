//! Figures in the study's units, and rounded so that a bound stays a bound.

use super::Unit;

/// A bound within this share of a millionth of a round number is that number: the rest is the solver's tolerance.
const NOISE: f64 = 0.25;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rounding {
    Down,
    Nearest,
    Up,
}

impl Rounding {
    pub fn apply(self, value: f64, decimals: usize) -> f64 {
        let scale = 10f64.powi(decimals as i32);
        let noise = NOISE * (1.0 / scale).min(1e-6);
        let steps = match self {
            Self::Down => ((value + noise) * scale).floor(),
            Self::Nearest => (value * scale).round(),
            Self::Up => ((value - noise) * scale).ceil(),
        };
        // Adding zero turns −0 into 0.
        steps / scale + 0.0
    }
}

impl Unit {
    /// Millimetres to the unit.
    pub(crate) fn millimetres(self) -> f64 {
        if self == Self::Inch { 25.4 } else { 1.0 }
    }

    /// The decimals of a result.
    pub(crate) fn decimals(self) -> usize {
        if self == Self::Inch { 8 } else { 6 }
    }

    /// A figure as the results give it. One that is not finite is no figure.
    pub(crate) fn express(self, millimetres: f64, rounding: Rounding) -> Option<f64> {
        Some(rounding.apply(millimetres / self.millimetres(), self.decimals())).filter(|value| value.is_finite())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bounds_round_outwards_but_noise_does_not() {
        let express = |value, rounding| Unit::Millimetre.express(value, rounding).unwrap();
        assert_eq!(express(0.1 + 0.2, Rounding::Up), 0.3);
        assert_eq!(express(0.300_000_3, Rounding::Up), 0.300_001);
        assert_eq!(express(-0.300_000_3, Rounding::Down), -0.300_001);
        assert!(express(-1e-12, Rounding::Up).is_sign_positive());
        assert_eq!(Unit::Inch.express(3.0, Rounding::Down), Some(0.118_110_23));
        assert_eq!(Unit::Inch.express(f64::INFINITY, Rounding::Up), None);
    }
}
