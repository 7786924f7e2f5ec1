//! A study and an assembly, resolved into features, zones, gauges, joints and requirements.
//!
//! Everything is plain data, in millimetres and the assembly's coordinates. Nothing here knows how it is solved.

mod model;
pub mod resolving;
pub mod seating;
pub mod ties;

pub use model::*;
pub use resolving::{Resolver, forms, pmi, resolve};
