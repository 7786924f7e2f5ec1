//! Datums, and the lists of them that tolerances refer to.

use super::aspects::{Aspects, TARGETS};
use super::{Annotation, Damage, Datum, DatumReference, Material, words};
use crate::step::{Entity, Fault, Id, Value};

pub const TYPES: [&str; 1] = ["DATUM"];
/// With perfect form, these change nothing.
const HARMLESS: [&str; 4] = ["REGARDLESS_OF_FEATURE_SIZE", "MAJOR_DIAMETER", "MINOR_DIAMETER", "PITCH_DIAMETER"];

pub fn read(aspects: &Aspects, damage: &mut Damage) -> Vec<Datum> {
    let mut datums: Vec<Datum> = Vec::new();
    for datum in damage.each(aspects.file, &TYPES, |entity| datum(aspects, &entity)) {
        // Some writers repeat a datum for each tolerance that refers to it.
        let is_twin = |known: &Datum| known.letter == datum.letter && known.note.owner == datum.note.owner;
        match datums.iter_mut().find(|known| is_twin(known)) {
            Some(known) => known.absorb(datum),
            None => datums.push(datum),
        }
    }
    datums
}

impl Datum {
    fn absorb(&mut self, twin: Self) {
        let faces = &mut self.note.target.faces;
        faces.extend(twin.note.target.faces);
        faces.sort_unstable();
        faces.dedup();
        self.targets += twin.targets;
    }
}

fn datum(aspects: &Aspects, entity: &Entity) -> Result<Datum, Fault> {
    let related = aspects.holders(entity.id).iter().chain(aspects.members(entity.id));
    let related: Vec<Entity> = related.map(|&id| entity.follow(id)).collect::<Result<_, _>>()?;
    let (targets, mut features): (Vec<_>, Vec<_>) = related.iter().partition(|one| one.which(&TARGETS).is_some());
    features.retain(|one| !one.is("COMMON_DATUM") && !one.is("DATUM"));
    let subjects: Vec<Id> = features.iter().map(|one| one.id).chain([entity.id]).collect();
    let note = aspects.annotation(entity, entity.name(0), &subjects)?;
    Ok(Datum { note, letter: letter(entity)?, targets: targets.len() })
}

fn letter(datum: &Entity) -> Result<String, Fault> {
    let identification = datum.record("DATUM").unwrap_or(&datum.values).last().and_then(Value::text);
    let letter = identification.filter(|letter| !letter.is_empty()).unwrap_or_else(|| datum.name(0));
    if letter.is_empty() { Err(datum.fault("has no letter")) } else { Ok(letter.to_uppercase()) }
}

/// The datums of a `DATUM_SYSTEM`, or of the `DATUM_REFERENCE`s that came before AP242.
pub fn system(owner: &Entity, listed: &Value, note: &mut Annotation) -> Result<Vec<Vec<DatumReference>>, Fault> {
    let mut places = Vec::new();
    for id in listed.ids() {
        let entry = owner.follow(id)?;
        if entry.is("DATUM_SYSTEM") {
            for compartment in entry.values.last().map(Value::ids).unwrap_or_default() {
                places.push((0.0, compartment_references(&entry.follow(compartment)?, note)?));
            }
        } else {
            let material = entry.value(2).enumeration().and_then(Material::of);
            places.push((entry.number(0)?, references(&entry.entity(1)?, material)?));
        }
    }
    places.sort_by(|a, b| a.0.total_cmp(&b.0));
    Ok(places.into_iter().map(|(_, place)| place).collect())
}

fn compartment_references(compartment: &Entity, note: &mut Annotation) -> Result<Vec<DatumReference>, Fault> {
    let (shared, mut found) = (modifiers(compartment, note)?, Vec::new());
    for id in compartment.value(4).ids() {
        let base = compartment.follow(id)?;
        found.extend(if base.is("DATUM_REFERENCE_ELEMENT") {
            references(&base.entity(4)?, modifiers(&base, note)?.or(shared))?
        } else {
            references(&base, shared)?
        });
    }
    if found.is_empty() { Err(compartment.fault("names no datum")) } else { Ok(found) }
}

/// Several for a `COMMON_DATUM`, whose identification is `A-B`.
fn references(datum: &Entity, material: Option<Material>) -> Result<Vec<DatumReference>, Fault> {
    let letters = letter(&datum.clone().expect(&["DATUM", "COMMON_DATUM"])?)?;
    Ok(letters.split('-').map(|letter| DatumReference { letter: letter.trim().to_owned(), material }).collect())
}

fn modifiers(reference: &Entity, note: &mut Annotation) -> Result<Option<Material>, Fault> {
    let mut material = None;
    for modifier in reference.value(5).list().unwrap_or_default() {
        let name = match (modifier.enumeration(), modifier.id()) {
            (Some(word), _) if HARMLESS.contains(&word) => continue,
            (Some(word), _) if Material::of(word).is_some() => {
                material = Material::of(word);
                continue;
            }
            (Some(word), _) => words(word),
            (None, Some(id)) => words(reference.follow(id)?.value(0).enumeration().unwrap_or("with a value")),
            (None, None) => return Err(reference.fault("has a modifier that cannot be read")),
        };
        note.hinder(format!("a datum has the modifier `{name}`, which is not modelled"));
    }
    Ok(material)
}
