//! Virtual boundaries, after Jayaraman and Srinivasan (1989): the gauge that they make, and measured parts in it.
//!
//! Everything here takes the mechanism of one part alone, in that part's coordinates.

mod boundary;
mod measured;
mod point_file;
mod solid;

pub use boundary::{Boundary, boundaries};
pub use measured::{Conformance, Finding, Inspection, Subject, inspect};
pub use point_file::{Group, read_points};
pub use solid::functional_gauges;
