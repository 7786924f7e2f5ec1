//! The named thresholds below which drawn geometry counts as the same.

/// Faces this close, in millimetres, touch as drawn.
pub const TOUCHING: f64 = 1e-3;
/// Directions within this angle, in radians, are parallel: exports round to about six digits.
pub const PARALLEL: f64 = 2e-5;
/// Points this close, in millimetres, are one point.
pub const SAME_POINT: f64 = 1e-6;
/// A wrench or twist this small, against a unit one scaled by the mechanism's size, is zero.
pub const RANK: f64 = 1e-7;
/// A lever arm this short, in millimetres, is an export's rounding.
pub const NO_LEVER: f64 = 1e-4;
/// A coefficient this small, on the same scale, is rounding noise.
pub const NOISE: f64 = 1e-11;
