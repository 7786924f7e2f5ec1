//! `polytol check`

use std::path::{Path, PathBuf};

use indicatif::{ProgressBar, ProgressStyle};

use super::results::Destinations;
use super::solving::Solving;
use super::{Outcome, tell};
use crate::check::pictures::StudyPictures;
use crate::check::{Baseline, Checked, Design, Judged, Options, Run, Shard, check_all, find_studies, study_name};
use crate::report::saved;
use crate::study::{quoted, suggest};

const EXAMPLES: &str = "\
Examples:
  polytol check gearbox.tol.toml                           every requirement of one study
  polytol check gearbox.tol.toml --requirement \"end play\" --samples 0
  polytol check designs --csv verdicts.csv --html report   every study below a folder
  polytol check designs --baseline last.csv --markdown -   what changed since an earlier run
  polytol check designs --shard 2/4 --json shard-2.json    a quarter of them, for `polytol merge`

Exit status: 0 when everything passes, 1 on a fail, unbounded or undecided, 2 on an error.
With --baseline, only errors and failures that are new or regressed count.";

/// Judge the requirements of studies: guaranteed worst cases, cross-checked by sampling
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Studies, or folders to search for *.tol.toml
    #[arg(default_value = ".", value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Judge only this requirement; may be repeated
    #[arg(long = "requirement", short, value_name = "NAME", allow_hyphen_values = true)]
    requirements: Vec<String>,
    /// Compare with the CSV or JSON of an earlier run
    #[arg(long, value_name = "CSV")]
    baseline: Option<PathBuf>,
    /// Check only the K-th of N parts of the studies, counted from 1
    #[arg(long, value_name = "K/N")]
    shard: Option<Shard>,
    #[command(flatten)]
    destinations: Destinations,
    #[command(flatten)]
    solving: Solving,
}

pub fn run(arguments: Arguments) -> Outcome {
    arguments.destinations.validate()?;
    let mut studies = find_studies(&arguments.paths)?;
    let baseline = arguments.baseline.as_deref().map(|path| read_baseline(path, &studies)).transpose()?;
    studies.retain(|study| arguments.is_in_shard(&study_name(study)));
    let options = arguments.solving.start(arguments.requirements.clone())?;

    let progress = progress_bar(studies.len());
    let draw = |design: &Design, judged: &[Judged]| {
        arguments.destinations.html.is_some().then(|| StudyPictures::new(design, judged, &options))
    };
    let mut checked = check_all(&studies, &options, draw, || progress.inc(1));
    progress.finish_and_clear();
    if arguments.shard.is_none() {
        require_known_names(&options, &checked)?;
    }
    let drawn = checked.iter_mut().filter_map(|study| Some((study.result.study.clone(), study.details.take()?)));
    let pictures = drawn.collect();
    let results = checked.into_iter().map(|checked| checked.result).filter(|result| !result.requirements.is_empty());
    let mut run = Run { shard: arguments.shard, studies: results.collect(), removed: None };
    if let Some(baseline) = baseline {
        baseline.compare(&mut run, |study, requirement| arguments.covers(study) && options.wants(requirement));
    }
    arguments.destinations.deliver(&run, &pictures)
}

impl Arguments {
    fn is_in_shard(&self, study: &str) -> bool {
        self.shard.is_none_or(|shard| shard.holds(study))
    }

    /// Whether this call would check a study of that name, if it existed.
    fn covers(&self, study: &str) -> bool {
        self.is_in_shard(study) && self.paths.iter().any(|path| Path::new(study).starts_with(study_name(path)))
    }
}

fn read_baseline(path: &Path, studies: &[PathBuf]) -> Outcome<Baseline> {
    let baseline = Baseline::new(saved::read(path)?.0);
    let names: Vec<String> = studies.iter().map(|study| study_name(study)).collect();
    let is_known = |earlier: &str| names.iter().any(|name| name == earlier);
    if let Some(example) = baseline.studies().next().filter(|_| !baseline.studies().any(is_known)) {
        tell(&format!(
            "warning: {} has none of these studies, so every requirement is new. It names {}; \
             run from the same folder as it was",
            path.display(),
            quoted(example)
        ));
    }
    Ok(baseline)
}

/// A misspelt name must not pass by checking nothing. A broken study may hold any name, and is an error already.
fn require_known_names<T>(options: &Options, checked: &[Checked<T>]) -> Outcome<()> {
    let mut known: Vec<&str> = checked.iter().flat_map(|study| &study.requirement_names).map(String::as_str).collect();
    known.sort_unstable();
    known.dedup();
    match options.requirements.iter().find(|name| !known.contains(&name.as_str())) {
        Some(name) if checked.iter().all(|study| study.result.error.is_none()) => {
            Err(format!("no requirement is named {}; {}", quoted(name), suggest(name, known)).into())
        }
        _ => Ok(()),
    }
}

/// It draws only when standard error is a terminal.
fn progress_bar(studies: usize) -> ProgressBar {
    if studies < 2 {
        return ProgressBar::hidden();
    }
    let style = ProgressStyle::with_template("checking {bar:30} {pos}/{len} studies");
    ProgressBar::new(studies as u64).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
}
