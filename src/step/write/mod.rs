//! Builds solids and writes assemblies of them as STEP AP242.
//!
//! ```
//! use polytol::internals::step::write::{Model, Pick, Solid, shift};
//!
//! let plate = Solid::block([0.0, 0.0, 0.0], [40.0, 20.0, 8.0])
//!     .cut(Solid::cylinder([10.0, 10.0, 0.0], [10.0, 10.0, 8.0], 6.0))
//!     .name("TOP", Pick::Z(8.0))
//!     .name("HOLE", Pick::Diameter(6.0));
//! let mut model = Model::new("stack");
//! let plate = model.part("plate", plate);
//! model.place(plate, shift(0.0, 0.0, 0.0));
//! model.place(plate, shift(0.0, 0.0, 8.0));
//! assert!(model.to_step().contains("CYLINDRICAL_SURFACE"));
//! ```

mod body;
mod copy;
mod entities;
mod glue;
mod model;
mod pmi;
mod profile;
mod solid;
mod sweep;

pub use crate::geometry::{Placement, Point, Vector};
pub use entities::{Entities, Id, List, Real, Text};
pub use glue::GlueError;
pub use model::{Model, ProductId, Written, WrittenProduct, shift};
pub use pmi::{Allowed, Annotator, Callout};
pub use profile::Profile;
pub use solid::{Colour, Curve, Edge, EdgeUse, Face, Pick, Solid, Surface};
pub use sweep::Axis;
