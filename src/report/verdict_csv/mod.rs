//! The verdict CSV: one row a requirement.

mod read;

pub use read::read;

use std::io::{self, Write};

use super::cell::text_cell;
use crate::check::{Change, Comparison, RequirementResult, Run, Unit};

const COLUMNS: [&str; 18] = [
    "study",
    "requirement",
    "kind",
    "verdict",
    "unit",
    "nominal",
    "min",
    "max",
    "worst_min",
    "worst_max",
    "margin",
    "sampled_min",
    "sampled_max",
    "witness_min",
    "witness_max",
    "cross_check",
    "top_contributor",
    "note",
];
const BASELINE_COLUMNS: [&str; 3] = ["change", "baseline_verdict", "baseline_margin"];

pub fn write(run: &Run, out: &mut dyn Write) -> io::Result<()> {
    // Written to memory first: the `csv` crate hides the kind of an error, and a closed pipe is none.
    let mut table = csv::Writer::from_writer(Vec::new());
    table.write_record(COLUMNS.iter().chain(BASELINE_COLUMNS.iter().filter(|_| run.has_baseline())))?;
    for (study, result) in run.rows() {
        let comparison = result.baseline.iter().flat_map(|comparison| comparison_cells(comparison, result.unit));
        table.write_record(cells(&study.study, result).chain(comparison))?;
    }
    for removed in run.removed() {
        let named = [&removed.study, &removed.requirement, &removed.kind, "", removed.unit.word()].map(text);
        let empty = vec![String::new(); COLUMNS.len() - named.len()];
        let was = Comparison { change: Change::Removed, verdict: Some(removed.verdict), margin: removed.margin };
        table.write_record(named.into_iter().chain(empty).chain(comparison_cells(&was, removed.unit)))?;
    }
    table.flush()?;
    out.write_all(table.get_ref())
}

fn cells(study: &str, result: &RequirementResult) -> impl Iterator<Item = String> {
    let names = [study, &result.requirement, &result.kind, result.verdict.word(), result.unit.word()];
    let figures = [
        result.nominal,
        result.min,
        result.max,
        result.worst_min,
        result.worst_max,
        result.margin,
        result.sampled_min,
        result.sampled_max,
        result.witness_min,
        result.witness_max,
    ];
    let remarks = [result.cross_check.map_or("", |check| check.word()), &result.top_contributor, &result.note];
    names.map(text).into_iter().chain(figures.map(|figure| number(figure, result.unit))).chain(remarks.map(text))
}

fn comparison_cells(comparison: &Comparison, unit: Unit) -> [String; 3] {
    let verdict = comparison.verdict.map_or("", |verdict| verdict.word());
    [text(comparison.change.word()), text(verdict), number(comparison.margin, unit)]
}

fn text(text: &str) -> String {
    text_cell(text).into_owned()
}

fn number(figure: Option<f64>, unit: Unit) -> String {
    figure.map(|figure| format!("{figure:.*}", unit.decimals())).unwrap_or_default()
}
