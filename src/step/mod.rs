//! STEP files (ISO 10303-21) to an assembly of parts and faces, and back.

mod assembly;
mod brep;
mod error;
mod freeform;
mod limits;
mod mesh;
mod part;
mod part21;
pub mod pmi;
mod reshape;
mod shape;
mod source;
mod space;
mod structure;
mod units;
pub mod write;

pub use assembly::{Assembly, Instance, Node};
pub use error::{Fault, ImportError};
pub use freeform::Curved;
pub use mesh::Mesh;
pub use part::{Part, StepFile};
pub use part21::{Entities, Entity, Value};
pub use reshape::{Change, Changes, Reshaped};
pub use shape::{BoundaryEdge, Bounds, Carrier, Colour, EdgePath, Face, Landmark, Landmarks, Surface, SurfaceKind};
pub use units::{Quantity, Units};

/// An entity's number in its file.
pub type Id = u64;
