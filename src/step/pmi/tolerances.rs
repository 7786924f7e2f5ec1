//! Geometric tolerances with their modifiers, and how they relate to each other.

use super::aspects::Aspects;
use super::{Damage, Material, Tolerance, datums, length, words, zones};
use crate::step::{Entity, Fault, Id, Value};

const KINDS: [(&str, &str); 15] = [
    ("ANGULARITY_TOLERANCE", "angularity"),
    ("CIRCULAR_RUNOUT_TOLERANCE", "runout"),
    ("COAXIALITY_TOLERANCE", "coaxiality"),
    ("CONCENTRICITY_TOLERANCE", "concentricity"),
    ("CYLINDRICITY_TOLERANCE", "cylindricity"),
    ("FLATNESS_TOLERANCE", "flatness"),
    ("LINE_PROFILE_TOLERANCE", "line profile"),
    ("PARALLELISM_TOLERANCE", "parallelism"),
    ("PERPENDICULARITY_TOLERANCE", "perpendicularity"),
    ("POSITION_TOLERANCE", "position"),
    ("ROUNDNESS_TOLERANCE", "circularity"),
    ("STRAIGHTNESS_TOLERANCE", "straightness"),
    ("SURFACE_PROFILE_TOLERANCE", "profile"),
    ("SYMMETRY_TOLERANCE", "symmetry"),
    ("TOTAL_RUNOUT_TOLERANCE", "total runout"),
];
const WITH_DATUMS: &str = "GEOMETRIC_TOLERANCE_WITH_DATUM_REFERENCE";
/// With perfect form, these change nothing.
const HARMLESS: [&str; 7] = [
    "ANY_CROSS_SECTION",
    "NOT_CONVEX",
    "TANGENT_PLANE",
    "ASSOCIATED_LEAST_SQUARE_FEATURE",
    "ASSOCIATED_MINMAX_FEATURE",
    "ASSOCIATED_TANGENT_FEATURE",
    "REGARDLESS_OF_FEATURE_SIZE",
];
const REMARKED: [&str; 4] = ["STATISTICAL_TOLERANCE", "MAJOR_DIAMETER", "MINOR_DIAMETER", "PITCH_DIAMETER"];

pub fn types() -> Vec<&'static str> {
    KINDS.iter().map(|(name, _)| *name).chain(["GEOMETRIC_TOLERANCE", WITH_DATUMS]).collect()
}

pub fn read(aspects: &Aspects, damage: &mut Damage) -> Vec<Tolerance> {
    let mut tolerances = damage.each(aspects.file, &types(), |entity| tolerance(aspects, &entity));
    zones::read(aspects, &mut tolerances, damage);
    damage.each(aspects.file, &["GEOMETRIC_TOLERANCE_RELATIONSHIP"], |link| relate(&link, &mut tolerances));
    tolerances
}

pub fn position(tolerances: &[Tolerance], id: Id) -> Option<usize> {
    tolerances.binary_search_by_key(&id, |tolerance| tolerance.note.id).ok()
}

fn tolerance(aspects: &Aspects, entity: &Entity) -> Result<Tolerance, Fault> {
    let mut note = aspects.annotation(entity, entity.name(0), &entity.value(3).ids())?;
    let kind = KINDS.iter().find(|(name, _)| entity.is(name)).map_or("tolerance", |(_, kind)| *kind);
    let last_of = |name: &str| entity.record(name).and_then(<[Value]>::last);
    let listed = last_of(WITH_DATUMS).or((entity.types().count() == 1).then(|| entity.value(4)));
    let datums = datums::system(entity, listed.unwrap_or(&Value::Unset), &mut note)?;
    let value = entity.optional(2)?.as_ref().map(length).transpose()?;
    if value.is_none() {
        note.hinder("it has no value");
    }
    if entity.types().any(|name| name.starts_with("GEOMETRIC_TOLERANCE_WITH_DEFINED")) {
        note.hinder("it holds per unit of length or area");
    }
    let displacement = last_of("UNEQUALLY_DISPOSED_GEOMETRIC_TOLERANCE").and_then(Value::id);
    let mut tolerance = Tolerance {
        note,
        kind,
        value: value.unwrap_or_default(),
        datums,
        displacement: displacement.map(|id| length(&entity.follow(id)?)).transpose()?,
        simultaneous_with: entity.id,
        ..Tolerance::default()
    };
    let modifiers = last_of("GEOMETRIC_TOLERANCE_WITH_MODIFIERS").and_then(Value::list).unwrap_or_default();
    let modifiers = modifiers.iter().chain(last_of("MODIFIED_GEOMETRIC_TOLERANCE"));
    modifiers.filter_map(Value::enumeration).for_each(|modifier| modify(&mut tolerance, modifier));
    if entity.is("GEOMETRIC_TOLERANCE_WITH_MAXIMUM_TOLERANCE") {
        tolerance.remarks.push("a cap on its bonus".to_owned());
    }
    Ok(tolerance)
}

fn modify(tolerance: &mut Tolerance, modifier: &str) {
    match modifier {
        _ if Material::of(modifier).is_some() => tolerance.material = Material::of(modifier),
        "COMMON_ZONE" | "COMBINED_ZONE" | "UNITED_FEATURE" => tolerance.combined = true,
        "SEPARATE_REQUIREMENT" => tolerance.separate = true,
        "FREE_STATE" => tolerance.note.hinder("it holds in the free state, and parts are taken as rigid"),
        _ if HARMLESS.contains(&modifier) => {}
        _ if REMARKED.contains(&modifier) => tolerance.remarks.push(words(modifier)),
        _ => tolerance.note.hinder(format!("it has the modifier `{}`, which is not modelled", words(modifier))),
    }
}

fn relate(link: &Entity, tolerances: &mut [Tolerance]) -> Result<(), Fault> {
    let [first, second] = [link.reference(2)?, link.reference(3)?].map(|id| position(tolerances, id));
    let (Some(first), Some(second)) = (first, second) else { return Err(link.fault("does not join two tolerances")) };
    let name = link.text(0).to_lowercase();
    if name.contains("composite") {
        // The lower frame is the tighter, whichever way the link is written.
        let lower = if tolerances[first].value < tolerances[second].value { first } else { second };
        tolerances[lower].composite = true;
    } else if name.contains("simultane") {
        let groups = [first, second].map(|at| tolerances[at].simultaneous_with);
        let joined = tolerances.iter_mut().filter(|one| groups.contains(&one.simultaneous_with));
        joined.for_each(|one| one.simultaneous_with = groups[0].min(groups[1]));
    }
    Ok(())
}
