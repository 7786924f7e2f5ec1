//! STEP files (ISO 10303-21) to an assembly of parts and faces, and back.

mod assembly;
mod error;
mod mesh;
mod part;
mod shape;
pub mod write;

pub use assembly::{Assembly, Instance, Node};
pub use error::ImportError;
pub use mesh::Mesh;
pub use part::Part;
pub use shape::{BoundaryEdge, Bounds, Carrier, Colour, Curved, EdgePath, Face, Surface, SurfaceKind};

/// An entity's number in its file.
pub type Id = u64;
