//! Product and manufacturing information: the datums, tolerances and dimensions that a file ties to its faces.
//!
//! It follows the CAx-IF recommended practice for AP242, and the older one for AP203 and AP214.

mod annotations;
mod aspects;
mod datums;
mod dimensions;
mod graphics;
mod meshes;
mod tolerances;
mod zones;

pub use annotations::*;

use super::{Entities, Entity, Fault, Id, Part, Quantity};
use aspects::Aspects;

const STANDARDS: [(&str, Standard); 4] =
    [("Y14.5", Standard::Asme), ("Y14.41", Standard::Asme), ("ISO 1101", Standard::Iso), ("ISO 8015", Standard::Iso)];

impl Pmi {
    /// All that a file states, about any of its products.
    pub(super) fn read(file: &Entities) -> Self {
        let kinds = [&tolerances::types()[..], &dimensions::TYPES, &datums::TYPES, &graphics::LINKS].concat();
        if kinds.iter().all(|kind| file.of_type(kind).is_empty()) {
            return Self::default();
        }
        let mut damage = Damage::default();
        let aspects = Aspects::new(file, &mut damage);
        let mut pmi = Self {
            datums: datums::read(&aspects, &mut damage),
            tolerances: tolerances::read(&aspects, &mut damage),
            dimensions: dimensions::read(&aspects, &mut damage),
            standard: standard(file),
            ..Self::default()
        };
        pmi.graphics = graphics::read(&aspects, &pmi);
        Self { damage: damage.0, ..pmi }
    }

    /// What concerns one of the file's parts.
    pub(super) fn of_part(&self, part: &Part) -> Self {
        if self.is_empty() {
            return Self::default();
        }
        let file = &part.file.entities;
        let is_alone =
            file.of_type("NEXT_ASSEMBLY_USAGE_OCCURRENCE").is_empty() && file.of_type("PRODUCT_DEFINITION").len() <= 1;
        let faces: rustc_hash::FxHashSet<Id> = part.faces().map(|face| face.id).collect();
        let is_own = |note: &Annotation| is_alone || note.owner.is_none() || note.owner == part.definition;
        let touches = |note: &Annotation| note.target.faces.iter().any(|face| faces.contains(face));
        let belongs = |note: &Annotation| match note.owner {
            None => note.target.faces.is_empty() || touches(note),
            Some(_) => is_own(note) || touches(note),
        };
        let mut pmi = Self {
            datums: self.datums.iter().filter(|one| belongs(&one.note)).cloned().collect(),
            tolerances: self.tolerances.iter().filter(|one| belongs(&one.note)).cloned().collect(),
            dimensions: self.dimensions.iter().filter(|one| belongs(&one.note)).cloned().collect(),
            graphics: self.graphics.iter().filter(|one| belongs(&one.note)).cloned().collect(),
            standard: self.standard,
            damage: self.damage.clone(),
        };
        let notes = pmi.datums.iter_mut().map(|one| &mut one.note);
        let notes = notes.chain(pmi.tolerances.iter_mut().map(|one| &mut one.note));
        let notes = notes.chain(pmi.graphics.iter_mut().map(|one| &mut one.note));
        for note in notes.chain(pmi.dimensions.iter_mut().map(|one| &mut one.note)) {
            note.target.leave_meshes(part);
            if !is_own(note) {
                note.hinder("it is stated on an assembly, not on the part");
            }
        }
        pmi.dimensions.iter_mut().flat_map(|one| one.ends.iter_mut().flatten()).for_each(|end| end.leave_meshes(part));
        pmi
    }
}

/// The entities that could not be read.
#[derive(Default)]
struct Damage(Vec<String>);

impl Damage {
    /// Reads each entity of these types, and passes over those that fail.
    fn each<'a, T>(
        &mut self,
        file: &'a Entities,
        types: &[&str],
        mut read: impl FnMut(Entity<'a>) -> Result<T, Fault>,
    ) -> Vec<T> {
        let results = file.read_all(types).map(|entity| entity.and_then(&mut read));
        results.filter_map(|result| result.map_err(|fault| self.0.push(fault.to_string())).ok()).collect()
    }
}

fn standard(file: &Entities) -> Option<Standard> {
    let titles: Vec<String> = file.read_all(&["DOCUMENT", "PRODUCT"]).flatten().map(|one| one.text(0)).collect();
    STANDARDS.iter().find(|(mark, _)| titles.iter().any(|title| title.contains(mark))).map(|(_, standard)| *standard)
}

/// A measure in millimetres.
fn length(measure: &Entity) -> Result<f64, Fault> {
    match Quantity::of_measure(measure)? {
        Quantity::Length(length) if length.abs() < super::limits::FARTHEST => Ok(length),
        _ => Err(measure.fault("is not a length")),
    }
}

/// `FREE_STATE` as `free state`.
fn words(enumeration: &str) -> String {
    enumeration.to_lowercase().replace('_', " ")
}
