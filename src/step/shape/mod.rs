//! The faces of a part: their surfaces and boundaries, and how split ones join.

mod edge;
mod face;
mod join;
mod landmark;
mod surface;
mod trim;
mod unrolled;

pub use edge::{BoundaryEdge, EdgePath};
pub use face::{Carrier, Colour, Face};
pub use join::join;
pub use landmark::{Landmark, Landmarks};
pub use surface::{Surface, SurfaceKind};

pub use crate::geometry::Bounds;
