//! The kernel's limits, and the thresholds below which two things count as the same.

use super::error::{Error, Result};

/// The most vertices, or facets, that a polyhedron may have.
pub const SIZE_LIMIT: usize = 2_000_000;
pub const MAX_DIMENSION: usize = 64;
/// Squares and products of larger numbers could overflow.
pub const LARGEST: f64 = 1e100;

/// A unit ray this close to a unit hyperplane lies on it, in a frame where the polytope is round. The first suits data
/// of eight digits or more; the others are tried in turn when the faces that it gives do not fit together.
const ON_PLANE: [f64; 7] = [USUAL, 1e-9, 2e-6, 2e-8, 1e-11, 1e-5, 1e-13];
pub const USUAL: f64 = 2e-7;
/// The same, for a first look at a polyhedron whose proportions are not yet known.
pub const SCOUTING: f64 = 1e-12;
/// A ray may end this many tolerances away from a hyperplane that it is said to lie on.
pub const DRIFT: f64 = 30.0;
/// A unit vector this close to a subspace lies in it.
pub const RANK: f64 = 1e-7;
/// An extent this small, against the coordinates that it is a difference of, is none.
pub const FLAT: f64 = 1e-11;
/// An entry this small, against the largest of its vector, is rounding.
pub const ROUNDING: f64 = 1e-14;
/// Rows or points this close, against their size, are the same.
pub const SAME: f64 = 1e-10;
/// Balancing magnifies a coordinate, and its noise, by no more than this.
pub const MAGNIFICATION: f64 = 1e3;

/// The first result that is not degenerate, as the tolerance is varied.
pub fn at_some_tolerance<T>(mut attempt: impl FnMut(f64) -> Result<T>) -> Result<T> {
    for tolerance in ON_PLANE {
        match attempt(tolerance) {
            Err(Error::Degenerate) => {}
            outcome => return outcome,
        }
    }
    Err(Error::Degenerate)
}
