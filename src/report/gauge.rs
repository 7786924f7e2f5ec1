//! Virtual boundaries, and the findings on a measured part, as a table, CSV or JSON.

use std::io::{self, Write};

use serde_json::{Map, Value};

use super::cell::text_cell;
use super::table::{Paint, align, paragraph};
use super::words::decimal;
use crate::check::Rounding;
use crate::gauge::{Boundary, Finding, Inspection, Subject};
use crate::geometry::Vector;
use crate::mechanism::{Material, Mechanism, Shape, ZoneShape};
use crate::study::Units;

const BOUNDARY_TITLES: [&str; 10] =
    ["part", "feature", "tolerance", "gauge", "purpose", "element", "boundary", "middle", "direction", "note"];
const FINDING_TITLES: [&str; 12] = [
    "feature",
    "check",
    "tolerance",
    "verdict",
    "margin",
    "boundary",
    "size",
    "stated",
    "bonus",
    "datum_shift",
    "deviation",
    "note",
];

enum Cell {
    Text(String),
    Length(Option<f64>),
    /// A point in the study's units, or a direction.
    Triple(Vector),
}

pub struct Sheet {
    titles: &'static [&'static str],
    rows: Vec<Vec<Cell>>,
    units: Units,
}

impl Sheet {
    pub fn of_boundaries(parts: &[(&Mechanism, Vec<Boundary>)], units: Units) -> Self {
        let rows = parts.iter().flat_map(|(part, all)| all.iter().map(|boundary| boundary_row(part, boundary, units)));
        Self { titles: &BOUNDARY_TITLES, rows: rows.collect(), units }
    }

    pub fn of_findings(findings: &[Finding], units: Units) -> Self {
        let row = |own: &Finding| {
            let check = match own.subject {
                Subject::Size => "size",
                Subject::Datum => "datum",
                Subject::Zone => "zone",
            };
            let texts = [&own.feature, check, frame(&own.tolerance), own.conformance.word()].map(text);
            let figures = [own.margin, own.boundary, own.size, own.stated, own.bonus, own.shift, own.deviation];
            texts.into_iter().chain(figures.map(Cell::Length)).chain([text(&own.note)]).collect()
        };
        Self { titles: &FINDING_TITLES, rows: findings.iter().map(row).collect(), units }
    }

    /// With four decimals of a millimetre, or five of an inch; `more` adds to them.
    fn spell(&self, cell: &Cell, more: usize) -> String {
        let decimals = more + if self.units == Units::Inches { 5 } else { 4 };
        let number = |value| decimal(value, decimals, Rounding::Nearest);
        match cell {
            Cell::Text(text) => text.clone(),
            Cell::Length(length) => length.map(|length| number(length / self.units.millimetres())).unwrap_or_default(),
            Cell::Triple(triple) => format!("[{}]", triple.to_array().map(number).join(", ")),
        }
    }

    /// The notes come below the table, each once, with the features that it is about.
    pub fn terminal(&self, paint: Paint) -> String {
        let (last, feature) = (self.titles.len() - 1, usize::from(self.titles[0] == "part"));
        let titles = self.titles[..last].iter().map(|title| title.replace('_', " ")).collect();
        let cells = self.rows.iter().map(|row| row[..last].iter().map(|cell| self.spell(cell, 0)).collect());
        let lines = align(&[titles].into_iter().chain(cells).collect::<Vec<_>>());
        let mut notes: Vec<(String, Vec<String>)> = Vec::new();
        for [name, note] in self.rows.iter().map(|row| [feature, last].map(|column| self.spell(&row[column], 0))) {
            match notes.iter_mut().find(|(known, _)| *known == note) {
                Some((_, names)) => names.push(name),
                None if !note.is_empty() => notes.push((note, vec![name])),
                None => {}
            }
        }
        let notes = notes.iter().map(|(note, names)| paragraph("  ", &format!("{}: {note}", names.join(", "))));
        format!("{}\n{}\n{}", paint.bold(&lines[0]), lines[1..].join("\n"), notes.collect::<String>())
    }

    pub fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut writer = csv::Writer::from_writer(out);
        writer.write_record(self.titles.iter().chain(&["unit"]))?;
        for row in &self.rows {
            let spell = |cell: &Cell| match cell {
                Cell::Text(text) => text_cell(text).into_owned(),
                _ => self.spell(cell, 2),
            };
            writer.write_record(row.iter().map(spell).chain([self.units.symbol().to_owned()]))?;
        }
        writer.flush()
    }

    /// `inspection` adds what was found beside the rows.
    pub fn write_json(&self, inspection: Option<&Inspection>, out: &mut dyn Write) -> io::Result<()> {
        let value = |cell: &Cell| match cell {
            Cell::Text(text) => Value::from(text.as_str()),
            _ => serde_json::from_str(&self.spell(cell, 2)).unwrap_or_default(),
        };
        let object = |row: &Vec<Cell>| {
            self.titles.iter().map(|&title| title.to_owned()).zip(row.iter().map(value)).collect::<Map<_, _>>()
        };
        let rows: Vec<_> = self.rows.iter().map(object).collect();
        let whole = match inspection {
            None => serde_json::json!({ "unit": self.units.symbol(), "boundaries": rows }),
            Some(inspection) => serde_json::json!({
                "unit": self.units.symbol(),
                "verdict": inspection.conformance().word(),
                "findings": rows,
                "not_judged": inspection.not_judged,
                "warnings": inspection.warnings,
            }),
        };
        writeln!(out, "{whole:#}")
    }
}

fn text(text: &str) -> Cell {
    Cell::Text(text.to_owned())
}

/// A tolerance's label without the feature that it starts with.
fn frame(label: &str) -> &str {
    label.split_once(": ").map_or(label, |(_, frame)| frame)
}

fn boundary_row(part: &Mechanism, boundary: &Boundary, units: Units) -> Vec<Cell> {
    let (feature, zone, instance) = (&part[boundary.feature], boundary.zone(part), &part.instances[0]);
    let (purpose, element) = match (boundary.material, &feature.shape) {
        (Material::Least, Shape::Cylinder(_)) => ("material", "cylinder"),
        (Material::Least, _) => ("material", "planes"),
        (_, Shape::Cylinder(cylinder)) => ("assembly", if cylinder.hole { "pin" } else { "ring" }),
        (_, shape) => ("assembly", if shape.is_internal() { "key" } else { "jaws" }),
    };
    let note = match zone.map(|zone| (&zone.shape, zone.translates || part[zone.gauge].orients_only)) {
        Some((ZoneShape::Round { .. }, _)) if !boundary.is_plain(part) => "the zone is projected beyond the feature",
        Some(_) if !boundary.is_plain(part) => "the boundary holds in the zone's direction only",
        Some((_, true)) => "the datums only orient the boundary, which is free to slide",
        _ => "",
    };
    let name = feature.name.strip_prefix(&format!("{}.", instance.name)).unwrap_or(&feature.name);
    let tolerance = zone.map_or("datum", |zone| frame(&part[zone.tolerance].label));
    let (middle, direction) = boundary.place(part);
    let texts = [&instance.part, name, tolerance, &part[boundary.gauge].name, purpose, element].map(text);
    let figures =
        [Cell::Length(Some(boundary.size)), Cell::Triple(middle / units.millimetres()), Cell::Triple(direction)];
    texts.into_iter().chain(figures).chain([text(note)]).collect()
}
