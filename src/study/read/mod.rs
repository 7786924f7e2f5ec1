//! From a file to a [`Study`], with every mistake on the way.

mod part;
mod relations;
mod requirement;
mod syntax;
#[cfg(test)]
mod tests;
mod value;

use super::keys::{STANDARDS, STUDY, UNITS};
use super::{Problem, Problems, Source, Spanned, Study, decode_text};
use std::io::Read;
use std::path::{Path, PathBuf};
use toml::de::DeValue;
use value::{Context, Table, Value};

const LARGEST_STUDY_MIB: u64 = 16;
const FORMAT: f64 = 1.0;

/// Reads a study. It can be judged only if there are no problems.
pub fn load(path: &Path) -> (Study, Problems) {
    match read_bytes(path) {
        Ok(bytes) => parse(path, &decode_text(&bytes)),
        Err(problem) => unread(Source { path: path.to_owned(), text: String::new() }, problem.into()),
    }
}

/// Reads the text of a study that is, or would be, at `path`.
pub fn parse(path: &Path, text: &str) -> (Study, Problems) {
    let text = if text.contains('\n') { text.to_owned() } else { text.replace('\r', "\n") };
    let source = Source { path: path.to_owned(), text };
    let mended = syntax::mend(&source.text);
    let root = match syntax::document(&mended, &source.text) {
        Ok(root) => DeValue::Table(root),
        Err(problems) => return unread(source, problems),
    };
    let context = Context::new(&source.text);
    let study = Value::root(&root, &context).table(&STUDY).map(|table| study(&table, &context, path));
    let problems = context.into_problems();
    (Study { source, ..study.unwrap_or_default() }, problems)
}

fn unread(source: Source, problems: Problems) -> (Study, Problems) {
    (Study { source, ..Study::default() }, problems)
}

fn read_bytes(path: &Path) -> Result<Vec<u8>, Problem> {
    let largest = LARGEST_STUDY_MIB << 20;
    if path.is_dir() {
        return Err(Problem::of_file("this is a folder, not a study", "name a `.tol.toml` file"));
    }
    let mut bytes = Vec::new();
    let read = std::fs::File::open(path).and_then(|file| file.take(largest + 1).read_to_end(&mut bytes));
    read.map_err(|error| Problem::of_file(format!("cannot read the study: {error}"), "check the path"))?;
    if let Some(problem) = syntax::other_kind_of_file(&bytes) {
        return Err(problem);
    }
    if bytes.len() as u64 > largest {
        let message = format!("the study is over the limit of {LARGEST_STUDY_MIB} MiB");
        return Err(Problem::of_file(message, "split it into several studies"));
    }
    Ok(bytes)
}

fn study(table: &Table, context: &Context, path: &Path) -> Study {
    if let Some(format) = table.spanned("format", Value::number).filter(|format| format.value != FORMAT) {
        let cure = "this polytol reads `format = 1`; a newer study needs a newer polytol";
        table.report(&format.span, format!("unknown format {format}"), cure);
    }
    let units = table.read("units", |value| value.word(&UNITS));
    context.set_units(units.unwrap_or_default());
    // In the wrong units every tag and size would be reported too, so such a study does not reach its model.
    let has_units = units.is_some() || table.get("units").is_none();
    let parts: Vec<_> = table.named("parts").into_iter().map(part::part).collect();
    Study {
        source: Source::default(),
        model: table.spanned("model", Value::name).filter(|_| has_units).map(|model| model_path(path, model)),
        units: units.unwrap_or_default(),
        standard: table.read("standard", |value| value.word(&STANDARDS)).unwrap_or_default(),
        assembly: table.read("assembly", Value::flag).unwrap_or(true),
        interference: table.read("interference", Value::flag).unwrap_or(false),
        capability: table.read("capability", Value::positive),
        instances: table.named("instances").into_iter().map(|value| relations::instance(value, &parts)).collect(),
        joints: relations::joints(table),
        requirements: requirement::requirements(table),
        parts,
    }
}

fn model_path(study: &Path, model: Spanned<String>) -> Spanned<PathBuf> {
    model.map(|written| study.parent().unwrap_or(Path::new("")).join(written.trim().replace('\\', "/")))
}
