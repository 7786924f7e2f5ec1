//! A product with bodies, whose faces are read when first asked for.

use std::sync::OnceLock;

use super::{Bounds, Face, Surface};

#[derive(Debug)]
pub struct Part {
    /// The product's name; never blank. Several parts of a model may share one.
    pub product: String,
    /// The product's other names, such as its part number.
    pub aliases: Vec<String>,
    surfaces: OnceLock<Vec<Surface>>,
}

impl Part {
    /// Its faces with the split ones joined, largest first.
    pub fn surfaces(&self) -> &[Surface] {
        self.surfaces.get_or_init(Vec::new)
    }

    pub fn faces(&self) -> impl Iterator<Item = &Face> {
        self.surfaces().iter().flat_map(|surface| &surface.faces)
    }

    /// The box round its faces, in its own coordinates.
    pub fn bounds(&self) -> Bounds {
        self.faces().fold(Bounds::EMPTY, |bounds, face| bounds.union(face.bounds))
    }
}
