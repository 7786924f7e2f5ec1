//! What `polytol inspect` shows of a model: its tree, and its parts' surfaces with tags for a study.

mod describe;
pub mod json;
mod listing;
mod pmi;
pub mod text;
mod tree;

pub use describe::{Kind, describe, length, lengths};
pub use listing::{Filter, Listing, part_keys};
pub use text::quoted;
