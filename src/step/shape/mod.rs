//! The faces of a part: their surfaces and boundaries, and how split ones join.

mod face;
mod surface;

pub use crate::geometry::Bounds;
pub use face::{BoundaryEdge, Carrier, Colour, Curved, EdgePath, Face};
pub use surface::{Surface, SurfaceKind};
