//! What `polytol inspect` shows of a model: its tree, and its parts' surfaces with tags for a study.

mod describe;
pub mod json;
mod listing;
pub mod text;
mod tree;

pub use describe::Kind;
pub use listing::{Filter, Listing};
