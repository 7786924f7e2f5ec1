//! Annotations that are only drawn: lines and triangles that a person can read, with no data behind them.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::aspects::{Aspects, TARGETS};
use super::{Graphic, Pmi, dimensions, tolerances};
use crate::step::{Entity, Id};

pub const LINKS: [&str; 2] =
    ["DRAUGHTING_MODEL_ITEM_ASSOCIATION", "DRAUGHTING_MODEL_ITEM_ASSOCIATION_WITH_PLACEHOLDER"];
const TEXTS: [&str; 7] = ["text", "note", "label", "roughness", "surface finish", "surface texture", "weld"];

pub fn read(aspects: &Aspects, pmi: &Pmi) -> Vec<Graphic> {
    let file = aspects.file;
    let mut subjects: BTreeMap<Id, Vec<Id>> = BTreeMap::new();
    for link in file.read_all(&LINKS).flatten() {
        for picture in link.value(4).ids() {
            subjects.entry(picture).or_default().extend(link.value(2).id());
        }
    }
    let kinds = [&tolerances::types()[..], &dimensions::TYPES, &TARGETS, &["DATUM", "DATUM_FEATURE"]].concat();
    let data: FxHashSet<Id> = file.of_types(&kinds).into_iter().collect();
    let count = subjects.len();
    subjects.retain(|_, subjects| !subjects.iter().any(|subject| data.contains(subject)));
    // Where no picture is linked to its data, one on the faces of some data is taken to show it.
    let has_links = subjects.len() < count;
    let shows_data = |faces: &[Id]| !has_links && pmi.annotations().any(|note| note.target.faces == faces);
    let graphic = |(id, subjects): (Id, Vec<Id>)| {
        let picture = file.get(id).ok()?;
        let note = aspects.annotation(&picture, picture.name(0), &subjects).ok()?;
        (!shows_data(&note.target.faces)).then(|| Graphic { is_text: is_text(&picture), note })
    };
    subjects.into_iter().filter_map(graphic).collect()
}

/// By its own name, or by that of its set of curves, which says what it shows.
fn is_text(picture: &Entity) -> bool {
    let occurrence = picture.value(1).ids().first().and_then(|&id| picture.follow(id).ok());
    let set = [occurrence.as_ref(), Some(picture)].into_iter().flatten().find_map(|one| one.entity(2).ok());
    let names = [picture.text(0), set.map(|set| set.text(0)).unwrap_or_default()].map(|name| name.to_lowercase());
    TEXTS.iter().any(|word| names.iter().any(|name| name.contains(word)))
}
