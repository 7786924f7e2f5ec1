//! The text of a STEP file (ISO 10303-21): indexed in one pass, and parsed one entity at a time on demand.

mod entities;
mod entity;
mod index;
mod parser;
mod pieces;
mod text;
mod value;

pub use entities::Entities;
pub use entity::Entity;
pub use value::Value;
