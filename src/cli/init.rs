//! `polytol init`

use std::fmt::Write;
use std::path::{Component, Path, PathBuf};

use super::{Outcome, Status, tell};
use crate::report::output;
use crate::report::table::align;
use crate::report::words::count;
use crate::setup::{FirstStudy, General, Request};
use crate::step::Assembly;
use crate::study::Units;

const EXAMPLES: &str = "\
Examples:
  polytol init gearbox.step                                        write gearbox.tol.toml beside it
  polytol init gearbox.step --general \"profile 0.2 | A | B | C\"    a study that runs at once
  polytol init gearbox.step -o -                                   only print the study";

/// Write a first study of a model: its joints, its PMI, and a mark wherever a tolerance is missing
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A STEP file, plain or compressed
    model: PathBuf,
    /// The study to write; - is standard output [default: NAME.tol.toml beside the model]
    #[arg(short, long, value_name = "STUDY")]
    output: Option<PathBuf>,
    /// Put this on every part, with guessed datums: a profile or position frame, or a class of ISO 2768 (repeatable)
    #[arg(long, value_name = "TOLERANCE")]
    general: Vec<String>,
    /// The unit of the study, and of --general
    #[arg(long, value_parser = ["mm", "in"], default_value = "mm")]
    units: String,
    /// Replace a study that is already there
    #[arg(long)]
    force: bool,
}

pub fn run(arguments: Arguments) -> Outcome {
    let units = if arguments.units == "in" { Units::Inches } else { Units::Millimetres };
    let general = General::parse(&arguments.general, units)
        .map_err(|mistake| format!("--general: {}; {}", mistake.message, mistake.cure))?;
    let path = arguments.output.clone().unwrap_or_else(|| beside(&arguments.model));
    let is_printed = output::is_standard_output(&path);
    if path.canonicalize().is_ok_and(|path| arguments.model.canonicalize().is_ok_and(|model| model == path)) {
        return Err(format!("{} is the model; name the study NAME.tol.toml", path.display()).into());
    }
    if !is_printed && !arguments.force && (path.is_file() || (path.is_symlink() && !path.exists())) {
        return Err(
            format!("{} is already there; name another with -o, or add --force to replace it", path.display()).into()
        );
    }
    let assembly = Assembly::open(&arguments.model)?;
    assembly.warnings.iter().for_each(|warning| tell(&format!("warning: {warning}")));
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let study = FirstStudy::of(&assembly, &Request { model: relative(&arguments.model, folder)?, units, general });
    output::write(&path, &study.text)?;
    if is_printed {
        tell(&tally(&study));
    } else {
        output::print(summary(&study, &path)?)?;
    }
    Ok(Status::Passed)
}

/// `gearbox.tol.toml`, for `gearbox.step` or `gearbox.step.gz`.
fn beside(model: &Path) -> PathBuf {
    let is_step = |path: &Path| {
        path.extension().is_some_and(|end| end.eq_ignore_ascii_case("step") || end.eq_ignore_ascii_case("stp"))
    };
    let bare = model.with_extension("");
    if is_step(&bare) { bare.with_extension("tol.toml") } else { model.with_extension("tol.toml") }
}

/// The way from a folder, which may not exist yet, to a file.
fn relative(file: &Path, folder: &Path) -> std::io::Result<String> {
    let real = |path: &Path| {
        let path = std::path::absolute(path)?;
        let found =
            path.ancestors().find_map(|start| Some(start.canonicalize().ok()?.join(path.strip_prefix(start).ok()?)));
        Ok::<_, std::io::Error>(found.unwrap_or(path))
    };
    let file = std::path::absolute(file)?;
    let (from, to) = (real(folder)?, real(file.parent().unwrap_or(&file))?.join(file.file_name().unwrap_or_default()));
    let shared = from.components().zip(to.components()).take_while(|(a, b)| a == b).count();
    // With only the root in common, the two do not move together.
    let way: PathBuf = match shared {
        0 | 1 => to,
        _ => from.components().skip(shared).map(|_| Component::ParentDir).chain(to.components().skip(shared)).collect(),
    };
    Ok(way.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/"))
}

fn tally(study: &FirstStudy) -> String {
    let mut counts = vec![count(study.joints.len(), "joint", "joints")];
    if study.annotations > 0 {
        counts.push(count(study.annotations, "annotation from the model", "annotations from the model"));
    }
    if study.gaps > 0 {
        counts.push(
            count(study.gaps, "feature that lacks a tolerance", "features that lack a tolerance") + " (see TODO)",
        );
    }
    counts.join(", ")
}

fn summary(study: &FirstStudy, path: &Path) -> Outcome<String> {
    let mut text = String::new();
    if !study.joints.is_empty() {
        let titles = ["joint", "", "contact"].map(str::to_owned);
        let rows: Vec<Vec<String>> = [&titles].into_iter().chain(&study.joints).map(|row| row.to_vec()).collect();
        writeln!(text, "{}\n", align(&rows).join("\n"))?;
    } else {
        writeln!(text, "No parts meet on planes or cylinders; `polytol inspect` lists faces to tag by hand.\n")?;
    }
    for (title, lines) in study.remarks() {
        writeln!(text, "{title}:\n  {}\n", lines.join("\n  "))?;
    }
    writeln!(text, "wrote {}: {}\nNext: polytol check {0}", path.display(), tally(study))?;
    Ok(text)
}
