//! Sizes and distances, with their limits.

use super::aspects::Aspects;
use super::{Damage, Dimension, Limits};
use crate::step::{Entity, Fault, Id, Quantity, Value};

pub const TYPES: [&str; 10] = [
    "DIMENSIONAL_SIZE",
    "DIMENSIONAL_SIZE_WITH_DATUM_FEATURE",
    "DIMENSIONAL_SIZE_WITH_PATH",
    "DIRECTED_DIMENSIONAL_SIZE",
    "ANGULAR_SIZE",
    "DIMENSIONAL_LOCATION",
    "DIMENSIONAL_LOCATION_WITH_DATUM_FEATURE",
    "DIMENSIONAL_LOCATION_WITH_PATH",
    "DIRECTED_DIMENSIONAL_LOCATION",
    "ANGULAR_LOCATION",
];
const EXACT: [&str; 4] = ["theoretical", "auxiliary", "basic", "reference"];
/// A size that is only held on average, or in a state that the part does not keep, bounds no one section.
const LOOSE: [&str; 5] = ["average", "free state", "range", "restricted portion", "specific fixed cross section"];

pub fn read(aspects: &Aspects, damage: &mut Damage) -> Vec<Dimension> {
    let file = aspects.file;
    let mut dimensions = damage.each(file, &TYPES, |entity| dimension(aspects, &entity));
    let mut add_to = |link: &Entity, attribute: usize, add: fn(&Entity, &mut Dimension) -> Result<(), Fault>| {
        let id = link.reference(attribute)?;
        let Ok(at) = dimensions.binary_search_by_key(&id, |dimension| dimension.note.id) else { return Ok(()) };
        add(&link.entity(1 - attribute)?, &mut dimensions[at])
    };
    damage.each(file, &["DIMENSIONAL_CHARACTERISTIC_REPRESENTATION"], |link| add_to(&link, 0, add_values));
    damage.each(file, &["PLUS_MINUS_TOLERANCE"], |link| add_to(&link, 1, add_tolerance));
    dimensions
}

/// The aspects that a dimension applies to; none for any other entity.
pub fn subjects(entity: &Entity) -> Vec<Id> {
    kind_and_subjects(entity).map(|(_, subjects)| subjects).unwrap_or_default()
}

/// A dimension that is also a datum feature has that one's attributes too, before or after its own.
fn kind_and_subjects(entity: &Entity) -> Option<(String, Vec<Id>)> {
    if entity.which(&TYPES)?.contains("SIZE") {
        let values = entity.record("DIMENSIONAL_SIZE").unwrap_or(&entity.values);
        values.windows(2).find_map(|pair| Some((pair[1].text()?, vec![pair[0].id()?])))
    } else {
        let values = entity.record("SHAPE_ASPECT_RELATIONSHIP").unwrap_or(&entity.values);
        values.windows(4).find_map(|run| Some((run[0].text().unwrap_or_default(), vec![run[2].id()?, run[3].id()?])))
    }
}

fn dimension(aspects: &Aspects, entity: &Entity) -> Result<Dimension, Fault> {
    let (kind, subjects) = kind_and_subjects(entity).unwrap_or_default();
    let name = if subjects.len() == 2 { entity.name(1) } else { String::new() };
    let mut note = aspects.annotation(entity, name, &subjects)?;
    let end = |subject: Id| Ok::<_, Fault>(aspects.annotation(entity, String::new(), &[subject])?.target);
    let ends = match subjects[..] {
        [from, to] => Some([end(from)?, end(to)?]),
        _ => entity.types().any(|name| name.contains("_LOCATION")).then(Default::default),
    };
    if entity.types().any(|name| name.ends_with("_WITH_PATH")) || kind.contains("curve") {
        note.hinder("it is measured along a curve");
    }
    Ok(Dimension {
        note,
        kind: kind.to_lowercase(),
        ends,
        directed: entity.is("DIRECTED_DIMENSIONAL_LOCATION"),
        angular: entity.types().any(|name| name.starts_with("ANGULAR_")),
        ..Dimension::default()
    })
}

/// In millimetres or degrees.
fn value(measure: &Entity, dimension: &mut Dimension) -> Result<f64, Fault> {
    match Quantity::of_measure(measure)? {
        Quantity::Angle(radians) => {
            dimension.angular = true;
            Ok(radians.to_degrees())
        }
        _ => super::length(measure),
    }
}

fn add_values(representation: &Entity, dimension: &mut Dimension) -> Result<(), Fault> {
    add_modifier(&representation.text(0), dimension);
    let (mut lower, mut upper) = (None, None);
    for item in representation.entities(1)? {
        if item.is("MEASURE_REPRESENTATION_ITEM") {
            let (name, value) = (item.text(0).to_lowercase(), Some(value(&item, dimension)?));
            match name.as_str() {
                "lower limit" | "lower range" => lower = value,
                "upper limit" | "upper range" => upper = value,
                "nominal value" => dimension.nominal = value,
                _ => dimension.nominal = dimension.nominal.or(value),
            }
            let qualifiers = item.record("QUALIFIED_REPRESENTATION_ITEM").and_then(<[Value]>::last);
            for qualifier in qualifiers.map(Value::ids).unwrap_or_default() {
                add_note(&item.follow(qualifier)?, dimension);
            }
        } else if item.is("COMPOUND_REPRESENTATION_ITEM") {
            item.entities(1)?.iter().for_each(|note| add_note(note, dimension));
        } else {
            add_note(&item, dimension);
        }
    }
    match (lower, upper) {
        (Some(lower), Some(upper)) => dimension.limits = Some(Limits::Range(ordered(lower, upper))),
        (None, None) => {}
        _ => add_modifier("maximum", dimension),
    }
    Ok(())
}

fn add_note(note: &Entity, dimension: &mut Dimension) {
    if note.is("TYPE_QUALIFIER") {
        add_modifier(&note.text(0), dimension);
    } else if note.is("DESCRIPTIVE_REPRESENTATION_ITEM") {
        add_modifier(&note.text(1), dimension);
    }
}

fn add_modifier(text: &str, dimension: &mut Dimension) {
    match text.to_lowercase().replace('_', " ").as_str() {
        text if EXACT.contains(&text) => dimension.exact = true,
        text if text.contains("envelope") => dimension.envelope = true,
        "maximum" | "minimum" => dimension.note.hinder("it has a limit on one side only"),
        "statistical" | "statistical tolerance" => dimension.remarks.push("statistical tolerance".to_owned()),
        text if LOOSE.iter().any(|loose| text.contains(loose)) => {
            dimension.note.hinder(format!("it has the modifier `{text}`, which is not modelled"));
        }
        _ => {}
    }
}

fn add_tolerance(range: &Entity, dimension: &mut Dimension) -> Result<(), Fault> {
    let limits = if range.is("LIMITS_AND_FITS") {
        Limits::Fit(fit_class(range))
    } else {
        // One writer swaps the two.
        Limits::Deviations(ordered(value(&range.entity(0)?, dimension)?, value(&range.entity(1)?, dimension)?))
    };
    // Numbers go before a class, and limits before deviations.
    if matches!(dimension.limits, None | Some(Limits::Fit(_))) {
        dimension.limits = Some(limits);
    }
    Ok(())
}

/// Writers put the grade beside the letter, or in an attribute of its own.
fn fit_class(fit: &Entity) -> String {
    let (letter, grade) = (fit.text(0), fit.text(2).to_uppercase());
    let has_grade = letter.ends_with(|last: char| last.is_ascii_digit());
    let class = if has_grade { letter } else { letter + grade.trim_start_matches("IT").trim() };
    match fit.text(1).to_lowercase().as_str() {
        "hole" => class.to_uppercase(),
        "shaft" => class.to_lowercase(),
        _ => class,
    }
}

fn ordered(a: f64, b: f64) -> [f64; 2] {
    [a.min(b), a.max(b)]
}
