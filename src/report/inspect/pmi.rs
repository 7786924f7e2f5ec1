//! A part's annotations, as frames for people and as JSON.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::listing::ListedPart;
use crate::mechanism::pmi::{Entry, Sheet, dimension_limits};
use crate::report::table::align;
use crate::report::words::one_line;
use crate::step::Part;
use crate::step::pmi::{Annotation, Datum, Dimension, Tolerance};
use crate::study::{Standard, Units};

/// So many of an annotation's surfaces are named.
const MOST_NAMED: usize = 3;

fn sheet(part: &Part, units: Units) -> Option<Sheet<'_>> {
    Some(part.pmi()).filter(|pmi| !pmi.is_empty()).map(|pmi| Sheet::read(part, pmi, units, Standard::Iso))
}

/// As comments, each with the tag that selects its faces.
pub fn write(listed: &ListedPart, units: Units, out: &mut dyn Write) -> io::Result<()> {
    let Some(sheet) = sheet(listed.part, units) else { return Ok(()) };
    let keys = super::listing::surface_keys(listed.part.surfaces());
    let row = |entry: &Entry| {
        let tag = entry.letter().map_or_else(|| format!("#{}", entry.id), str::to_owned);
        let touched = &entry.footprint.touched;
        let mut on: Vec<String> = touched.iter().take(MOST_NAMED).map(|&surface| keys[surface].clone()).collect();
        on.extend((touched.len() > MOST_NAMED).then(|| format!("and {} more", touched.len() - MOST_NAMED)));
        let on = (!on.is_empty()).then(|| format!("on {}", on.join(", ")));
        let name = (!entry.text.contains(&entry.name)).then(|| format!("named {}", entry.name));
        let reason = sheet.hindrance(entry).map(|reason| format!("NOT USED: {reason}"));
        let remarks: Vec<String> = [on, name, reason].into_iter().flatten().collect();
        [format!("pmi = \"{tag}\""), entry.text.clone(), remarks.join("; ")].map(|cell| one_line(&cell)).to_vec()
    };
    let standard = sheet.standard().map_or("", |named| if named == Standard::Asme { ", to ASME" } else { ", to ISO" });
    writeln!(out, "# PMI{standard}; a feature brings the annotations on its faces:")?;
    let rows: Vec<Vec<String>> = [vec![String::new(); 3]].into_iter().chain(sheet.entries.iter().map(row)).collect();
    align(&rows).iter().skip(1).try_for_each(|line| writeln!(out, "#   {line}"))?;
    sheet.pmi.damage.iter().try_for_each(|damage| writeln!(out, "#   damaged: {}", one_line(damage)))
}

/// Null for a part without annotations.
pub fn json(part: &Part) -> Value {
    let Some(sheet) = sheet(part, Units::Millimetres) else { return Value::Null };
    let (pmi, mut entries) = (&sheet.pmi, sheet.entries.iter());
    let mut whole = |note: &Annotation, mut own: Value| {
        let entry = entries.next();
        own["faces"] = json!(note.target.faces);
        own["name"] = json!(note.name);
        own["text"] = json!(entry.map(|entry| &entry.text));
        own["unusable"] = json!(entry.and_then(|entry| sheet.hindrance(entry)));
        own
    };
    json!({
        "standard": sheet.standard().map(|named| if named == Standard::Asme { "ASME" } else { "ISO" }),
        "datums": pmi.datums.iter().map(|one| whole(&one.note, datum(one))).collect::<Vec<_>>(),
        "tolerances": pmi.tolerances.iter().map(|one| whole(&one.note, tolerance(one))).collect::<Vec<_>>(),
        "dimensions": pmi.dimensions.iter().map(|one| whole(&one.note, dimension(one))).collect::<Vec<_>>(),
        "graphics": pmi.graphics.iter().map(|one| whole(&one.note, json!({ "id": one.note.id }))).collect::<Vec<_>>(),
        "damage": pmi.damage,
    })
}

fn datum(datum: &Datum) -> Value {
    json!({ "id": datum.note.id, "letter": datum.letter, "targets": datum.targets })
}

fn tolerance(tolerance: &Tolerance) -> Value {
    json!({
        "id": tolerance.note.id,
        "kind": tolerance.kind,
        "value": tolerance.value,
        "modifier": tolerance.material.map(|material| material.letter()),
        "datums": tolerance.datum_texts(),
        "round": tolerance.zone.round,
        "projected": tolerance.zone.projected,
        "unequal": tolerance.displacement,
        "composite": tolerance.composite,
    })
}

fn dimension(dimension: &Dimension) -> Value {
    let limits = dimension_limits(dimension);
    json!({
        "id": dimension.note.id,
        "kind": dimension.kind,
        "unit": if dimension.angular { "degree" } else { "mm" },
        "nominal": dimension.nominal,
        "min": limits.map(|[min, _]| min),
        "max": limits.map(|[_, max]| max),
        "ends": dimension.ends.as_ref().map(|ends| ends.each_ref().map(|end| &end.faces)),
    })
}
