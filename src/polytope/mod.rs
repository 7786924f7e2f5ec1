//! Convex polyhedra in any dimension: both descriptions, Minkowski sums, intersections, projections and inclusion.
//!
//! A [`Polyhedron`] always holds its facets, its vertices, rays and lines, and which lies on which, all minimal. It may
//! be unbounded, flat or empty. [`Surface`] makes the six-dimensional operands of tolerance zones and joints.
//!
//! ```
//! use polytol::polytope::{Inclusion, Surface};
//!
//! // A shaft 40 long, coaxial within 0.02, in a bush 20 long with a radial clearance of 0.01.
//! let axis = |length: f64| Surface::cylinder([[0.0; 3], [0.0, 0.0, length]], 8);
//! let shaft = axis(40.0).operand(-0.01..=0.01, [0.0; 3])?.named("shaft");
//! let fit = axis(20.0).operand(-0.01..=0.01, [0.0; 3])?.named("fit");
//! let result = shaft.sum(&fit)?;
//! assert_eq!(result.lines().len(), 2); // It turns and slides.
//!
//! // The far end reaches 0.01 + 3 × 0.01, of the 0.05 that is allowed.
//! let allowed = axis(40.0).operand(-0.05..=0.05, [0.0; 3])?;
//! let Inclusion::Inside { fill } = allowed.inclusion_of(&result)? else { panic!() };
//! assert!((fill - 0.8).abs() < 1e-9);
//! # Ok::<(), polytol::polytope::Error>(())
//! ```
//!
//! The arithmetic is floating point, in coordinates in which the polytope is round. A vertex within about 2e-7 of a
//! facet, against the polytope's own width, lies on it. A result whose faces do not fit together is computed again at
//! other tolerances, and is otherwise [`Error::Degenerate`].

#![warn(missing_docs)]

mod adopt;
mod caps;
mod cone;
mod error;
mod format;
mod frame;
mod halfspaces;
mod hull;
mod inclusion;
mod linear;
mod origin;
mod polyhedron;
mod rows;
mod span;
mod sum;
mod surface;
mod thresholds;

pub use error::Error;
pub use format::Format;
pub use inclusion::Inclusion;
pub use origin::Origin;
pub use polyhedron::Polyhedron;
pub use surface::Surface;
pub(crate) use thresholds::SIZE_LIMIT;
