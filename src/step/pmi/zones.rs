//! The shape, the projection and the orientation of tolerance zones.

use super::aspects::Aspects;
use super::tolerances::position;
use super::{Damage, Tolerance, ZoneOrientation, datums, length};
use crate::step::{Entity, Fault};

const ORIENTED: &str = "ORIENTED_TOLERANCE_ZONE";
const ZONES: [&str; 4] = ["TOLERANCE_ZONE", ORIENTED, "DIRECTED_TOLERANCE_ZONE", "TOLERANCE_ZONE_WITH_DATUM"];
const ROUND_FORMS: [&str; 5] =
    ["cylindrical or circular", "cylindrical", "circular", "within a cylinder", "within a circle"];

pub fn read(aspects: &Aspects, tolerances: &mut [Tolerance], damage: &mut Damage) {
    let file = aspects.file;
    damage.each(file, &ZONES, |zone| change(&zone, tolerances, |tolerance| describe(aspects, &zone, tolerance)));
    damage.each(file, &["PROJECTED_ZONE_DEFINITION", "PROJECTED_ZONE_DEFINITION_WITH_OFFSET"], |definition| {
        change(&definition.entity(0)?, tolerances, |tolerance| {
            tolerance.zone.projected = Some(length(&definition.entity(3)?)?);
            if definition.optional(4)?.as_ref().map(length).transpose()?.is_some_and(|offset| offset != 0.0) {
                tolerance.note.hinder("its projected zone starts at an offset, which is not modelled");
            }
            Ok(())
        })
    });
    damage.each(file, &["NON_UNIFORM_ZONE_DEFINITION"], |definition| {
        change(&definition.entity(0)?, tolerances, |tolerance| {
            tolerance.note.hinder("its zone is not of uniform width");
            Ok(())
        })
    });
}

/// Changes each tolerance that defines the zone.
fn change(
    zone: &Entity,
    tolerances: &mut [Tolerance],
    change: impl Fn(&mut Tolerance) -> Result<(), Fault>,
) -> Result<(), Fault> {
    for id in zone.value(4).ids() {
        match position(tolerances, id) {
            Some(at) => change(&mut tolerances[at])?,
            None => drop(zone.follow(id)?),
        }
    }
    Ok(())
}

fn describe(aspects: &Aspects, zone: &Entity, tolerance: &mut Tolerance) -> Result<(), Fault> {
    let form = zone.optional(5)?.map(|form| form.text(0).to_lowercase().replace('_', " ")).unwrap_or_default();
    tolerance.zone.round |= ROUND_FORMS.contains(&form.as_str());
    if form.contains("spher") {
        tolerance.note.hinder("its zone is a sphere");
    }
    let orientation = zone.value(7).enumeration().filter(|_| zone.is(ORIENTED));
    let datums = datums::system(zone, zone.value(6), &mut tolerance.note)?.concat();
    match (orientation, &datums[..]) {
        (Some(word @ ("PARALLEL" | "PERPENDICULAR")), [datum]) => {
            let (datum, parallel) = (datum.letter.clone(), word == "PARALLEL");
            tolerance.zone.orientation = Some(ZoneOrientation { datum, parallel });
        }
        (None, []) if tolerance.zone.round || aspects.members(zone.id).is_empty() => {}
        _ => tolerance.note.hinder("its zone has a direction that cannot be read; state the frame with `along`"),
    }
    Ok(())
}
