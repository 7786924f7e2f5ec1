//! The faces of a part: their surfaces and boundaries, and how split ones join.

mod bounds;
mod face;
mod surface;

pub use bounds::Bounds;
pub use face::{BoundaryEdge, Carrier, Colour, Curved, EdgePath, Face};
pub use surface::{Surface, SurfaceKind};
