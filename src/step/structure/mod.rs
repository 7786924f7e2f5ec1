//! Products, their bodies, and how they are placed in one another.

mod contents;
mod external;
mod loader;
mod products;
mod representations;
mod transformation;
mod tree;
mod usages;

use std::path::Path;

pub use contents::Body;

use super::{Assembly, ImportError};

pub fn read_assembly(path: &Path) -> Result<Assembly, ImportError> {
    tree::unfold(loader::Model::load(path)?, path)
}
