//! A product with bodies, whose faces are read when first asked for.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use super::brep::{Styles, read_faces};
use super::pmi::Pmi;
use super::shape::join;
use super::structure::Body;
use super::{Bounds, Entities, Face, Id, Surface};
use crate::geometry::thresholds::TOUCHING;

/// What the parts of one file share.
#[derive(Debug)]
pub struct StepFile {
    pub path: PathBuf,
    pub entities: Entities,
    styles: OnceLock<Styles>,
    pmi: OnceLock<Pmi>,
}

impl StepFile {
    pub(super) fn new(path: &Path, entities: Entities) -> Self {
        Self { path: path.to_owned(), entities, styles: OnceLock::new(), pmi: OnceLock::new() }
    }
}

#[derive(Debug)]
pub struct Part {
    /// The product's name; never blank. Several parts of a model may share one.
    pub product: String,
    /// The product's other names, such as its part number.
    pub aliases: Vec<String>,
    /// The file that holds its faces.
    pub file: Arc<StepFile>,
    /// Its `PRODUCT_DEFINITION` in that file, unless the file is a bare shape.
    pub definition: Option<Id>,
    bodies: Vec<Body>,
    surfaces: OnceLock<Vec<Surface>>,
}

impl Part {
    pub(super) fn new(
        product: String,
        aliases: Vec<String>,
        definition: Option<Id>,
        file: Arc<StepFile>,
        bodies: Vec<Body>,
    ) -> Self {
        Self { product, aliases, file, definition, bodies, surfaces: OnceLock::new() }
    }

    /// Its faces with the split ones joined, largest first.
    pub fn surfaces(&self) -> &[Surface] {
        // No parallel work in here: a waiting thread could steal a task that asks for the same part.
        self.surfaces.get_or_init(|| {
            let entities = &self.file.entities;
            let styles = self.file.styles.get_or_init(|| Styles::new(entities));
            join(read_faces(entities, styles, &self.bodies), |body| self.bodies[body].solid)
        })
    }

    pub fn body_count(&self) -> usize {
        self.bodies.len()
    }

    pub(super) fn bodies(&self) -> &[Body] {
        &self.bodies
    }

    /// The annotations that its file gives it.
    pub fn pmi(&self) -> Pmi {
        self.file.pmi.get_or_init(|| Pmi::read(&self.file.entities)).of_part(self)
    }

    pub fn faces(&self) -> impl Iterator<Item = &Face> {
        self.surfaces().iter().flat_map(|surface| &surface.faces)
    }

    /// Whether it has the other's extent and number of surfaces, as two copies of one part have.
    pub fn is_like(&self, other: &Self) -> bool {
        let (first, second) = (self.bounds(), other.bounds());
        self.surfaces().len() == other.surfaces().len()
            && first.min.distance(second.min) + first.max.distance(second.max) <= TOUCHING
    }

    /// The box round its faces, in its own coordinates.
    pub fn bounds(&self) -> Bounds {
        self.faces().fold(Bounds::EMPTY, |bounds, face| bounds.union(face.bounds))
    }
}
