//! From a path to the text of a STEP file: unpacking, other formats, and the files that a model refers to.

mod format;
mod library;
mod unpack;

pub use library::Library;
