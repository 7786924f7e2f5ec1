//! A model as a tree of placed parts.

use std::path::Path;

use super::{ImportError, Part};
use crate::geometry::Placement;

#[derive(Debug, Default)]
pub struct Assembly {
    /// Every product that has bodies of its own. Their faces are read when first asked for.
    pub parts: Vec<Part>,
    /// Every placed part, in the order of the tree.
    pub instances: Vec<Instance>,
    /// The tree, depth first: each node comes before its children.
    pub nodes: Vec<Node>,
    /// What was left out or assumed, in words.
    pub warnings: Vec<String>,
}

#[derive(Clone, Copy, Debug)]
pub struct Instance {
    /// Index into `Assembly::parts`.
    pub part: usize,
    /// Index into `Assembly::nodes`.
    pub node: usize,
    /// From the part's coordinates to the assembly's, in millimetres.
    pub placement: Placement,
}

/// One use of a product: a part, a subassembly, or both at once.
#[derive(Clone, Debug)]
pub struct Node {
    /// Its step in a path, such as `bracket:1`. Unique among its siblings.
    pub name: std::sync::Arc<str>,
    pub product: std::sync::Arc<str>,
    pub parent: Option<usize>,
    /// Index into `Assembly::instances`, when the product has bodies of its own.
    pub instance: Option<usize>,
}

impl Assembly {
    /// Reads a STEP file, plain or compressed, and the files that it refers to.
    pub fn open(path: &Path) -> Result<Self, ImportError> {
        super::structure::read_assembly(path)
    }

    /// The names from the top of the tree down to an instance.
    pub fn path(&self, instance: &Instance) -> Vec<&str> {
        let upwards = std::iter::successors(Some(instance.node), |&node| self.nodes[node].parent);
        let mut names: Vec<&str> = upwards.map(|node| &*self.nodes[node].name).collect();
        names.reverse();
        names
    }
}
