//! Where a facet comes from.

use std::sync::Arc;

/// Where a facet comes from: which named operands make it, and whether a cap does.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Origin {
    pub(super) cap: bool,
    /// Ascending.
    pub(super) sources: Vec<Arc<str>>,
}

impl Origin {
    /// Whether the facet is there only to bound a free motion, so that it is no limit of the mechanism.
    pub fn is_cap(&self) -> bool {
        self.cap
    }

    /// The names, given by [`Polyhedron::named`](super::Polyhedron::named), of the operands that make the facet.
    pub fn sources(&self) -> impl Iterator<Item = &str> {
        self.sources.iter().map(|source| &**source)
    }

    pub(super) fn of(cap: bool, sources: &[String]) -> Self {
        let mut origin = Self { cap, sources: Vec::new() };
        sources.iter().for_each(|source| origin.add_sources([&source.as_str().into()]));
        origin
    }

    pub(super) fn add_sources<'a>(&mut self, sources: impl IntoIterator<Item = &'a Arc<str>>) {
        for source in sources {
            if let Err(place) = self.sources.binary_search(source) {
                self.sources.insert(place, source.clone());
            }
        }
    }

    /// The origin of a facet that needs all of these: one cap among them makes it a cap.
    pub(super) fn joint<'a>(parts: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut joint = Self::default();
        for part in parts {
            joint.cap |= part.cap;
            joint.add_sources(&part.sources);
        }
        joint
    }
}
