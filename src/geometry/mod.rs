//! Planes, cylinders, placements and overlaps. Lengths are millimetres.

mod arc;
mod bounds;
mod box_index;
mod curve;
mod outline;
mod patch;
mod polygon;
mod region;
mod screw;
mod surface;
pub mod thresholds;

pub use arc::Arc;
pub use bounds::Bounds;
pub use box_index::BoxIndex;
pub use outline::{Edge, Outline};
pub use patch::Patch;
pub use polygon::vector_area;
pub use region::Region;
pub use screw::{Twist, Wrench};
pub use surface::{Cylinder, Plane};

pub type Vector = glam::DVec3;
pub type Point = glam::DVec3;
/// A rigid placement of a part's coordinates in its parent's.
pub type Placement = glam::DAffine3;
