//! `polytol example`

use std::fmt::Write;
use std::path::{Path, PathBuf};

use super::{Outcome, Status};
use crate::report::output;

const EXAMPLES: &str = "\
Examples:
  polytol example                     list the samples
  polytol example gearbox             write that one into the folder gearbox
  polytol example coupling designs    write it into designs";

/// Write out a sample assembly and its study, to start from
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The sample; without it, they are listed
    #[arg(value_parser = SAMPLES.map(|sample| sample.name), ignore_case = true)]
    name: Option<String>,
    /// The folder to write into [default: the sample's name]
    #[arg(value_name = "DIR")]
    folder: Option<PathBuf>,
    /// Replace files that are already there
    #[arg(long)]
    force: bool,
}

struct Sample {
    name: &'static str,
    summary: &'static str,
    /// Each file's name and text.
    files: &'static [(&'static str, &'static str)],
}

macro_rules! sample {
    ($name:literal, $summary:literal, [$($file:literal),*]) => {
        Sample {
            name: $name,
            summary: $summary,
            files: &[$(($file, include_str!(concat!("../../samples/", $name, "/", $file)))),*],
        }
    };
}

const SAMPLES: [Sample; 5] = [
    sample!("gearbox", "a gear shaft in two ball bearings: end play", ["gearbox.tol.toml", "gearbox.step"]),
    sample!(
        "pillow-blocks",
        "a shaft in two bores: the stack-up passes, but some parts jam",
        ["pillow-blocks.tol.toml", "pillow-blocks.step"]
    ),
    sample!(
        "coupling",
        "a dowelled, bolted flange coupling: patterns, bonus and gauges",
        ["coupling.tol.toml", "coupling.step", "driven-hub.csv"]
    ),
    sample!("crank", "a crank, rod and piston that fit at rest and rub when turned", ["crank.tol.toml", "crank.step"]),
    sample!(
        "motor-mount",
        "a motor on its mount, with every tolerance read from the model's PMI",
        ["motor-mount.tol.toml", "motor-mount.step", "typed.tol.toml"]
    ),
];

pub fn run(arguments: Arguments) -> Outcome {
    let name = arguments.name.unwrap_or_default();
    let text = match SAMPLES.iter().find(|sample| sample.name.eq_ignore_ascii_case(&name)) {
        Some(sample) => sample.write(&arguments.folder.unwrap_or_else(|| sample.name.into()), arguments.force)?,
        None => list()?,
    };
    output::print(text)?;
    Ok(Status::Passed)
}

fn list() -> Outcome<String> {
    let mut text = String::new();
    for sample in &SAMPLES {
        writeln!(text, "{:15}{}", sample.name, sample.summary)?;
    }
    Ok(text + "\nWrite one out with: polytol example gearbox\n")
}

impl Sample {
    /// Returns what to tell the user.
    fn write(&self, folder: &Path, force: bool) -> Outcome<String> {
        let differs = |(name, content): &&(&str, &str)| {
            let path = folder.join(name);
            path.symlink_metadata().is_ok() && !std::fs::read(path).is_ok_and(|found| found == content.as_bytes())
        };
        if let Some((name, _)) = self.files.iter().find(differs).filter(|_| !force) {
            let path = folder.join(name);
            let cure = "name another folder, or add --force to replace it";
            return Err(format!("{} is already there, so nothing was written; {cure}", path.display()).into());
        }
        let mut text = String::new();
        for (name, content) in self.files {
            output::write(&folder.join(name), content)?;
            writeln!(text, "wrote {}", folder.join(name).display())?;
        }
        writeln!(text, "\nNext: polytol check {}", folder.join(self.files[0].0).display())?;
        Ok(text)
    }
}
