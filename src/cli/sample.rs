//! `polytol sample`

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use indicatif::{ProgressBar, ProgressStyle};

use super::export::Exporting;
use super::solving::Threads;
use super::{Outcome, Status};
use crate::check::{Design, load, statistics};
use crate::report::configurations::Columns;
use crate::report::output::{self, is_standard_output};
use crate::report::table::Paint;
use crate::sampling::{Census, Configuration, Plan, Sampler, Strategy, Survey};

const EXAMPLES: &str = "\
Examples:
  polytol sample gearbox.tol.toml                           mean, deviation, Cpk, RSS and influences
  polytol sample gearbox.tol.toml -n 1000000 --json -       a million assemblies, as JSON
  polytol sample gearbox.tol.toml --csv assemblies.csv      every assembly, one to a row
  polytol sample gearbox.tol.toml --strategy extremes --pushed
  polytol sample gearbox.tol.toml --strategy grid --steps 2 --csv grid.csv
  polytol sample gearbox.tol.toml --export out --worst \"end play\" --exaggerate 50

These are statistics, not verdicts: the exit status is 0 unless there is an error.";

/// Build many assemblies of realistic parts, and give their statistics
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The study
    study: PathBuf,
    /// Measure only this requirement; may be repeated. The play of an `assembly` is measured only when named
    #[arg(long = "requirement", short, value_name = "NAME", allow_hyphen_values = true)]
    requirements: Vec<String>,
    /// Sets of parts to draw
    #[arg(long, short = 'n', value_name = "N", default_value_t = 10_000, value_parser = clap::value_parser!(u64).range(1..=1 << 50))]
    samples: u64,
    /// How faces, axes and sizes are drawn from their tolerances
    #[arg(long, value_enum, default_value_t = Law::Normal)]
    strategy: Law,
    /// Steps across each zone, for the grid
    #[arg(long, value_name = "N", default_value_t = 2, value_parser = clap::value_parser!(u32).range(1..=1000))]
    steps: u32,
    /// Push floating parts to the worst pose for each figure, instead of a random one
    #[arg(long)]
    pushed: bool,
    /// The same seed gives the same assemblies
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Write every assembly as a row of CSV; - is standard output
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Write the statistics as JSON; - is standard output
    #[arg(long, value_name = "FILE")]
    json: Option<PathBuf>,
    #[command(flatten)]
    threads: Threads,
    #[command(flatten)]
    exporting: Exporting,
}

#[derive(Clone, Copy, ValueEnum)]
enum Law {
    /// About the middle of each tolerance, with the study's capability
    Normal,
    /// Evenly across each tolerance
    Uniform,
    /// On the edge of each tolerance
    Extremes,
    /// On the nodes of a grid across each tolerance, none twice
    Grid,
}

pub fn run(arguments: Arguments) -> Outcome {
    if arguments.csv.is_some() && arguments.csv == arguments.json {
        return Err("--csv and --json name the same place; give each its own".into());
    }
    arguments.threads.start()?;
    let design = load(&arguments.study)?;
    if let Some(folder) = &arguments.exporting.export {
        return arguments.exporting.run(folder, &design, arguments.plan());
    }
    let sampler = Sampler::new(&design.mechanism);
    let requirements = arguments.wanted(&design, &sampler)?;
    let census = arguments.census(&design, &sampler, &requirements)?;
    let is_printed = ![&arguments.csv, &arguments.json].into_iter().flatten().any(|path| is_standard_output(path));
    if !is_printed && arguments.json.is_none() {
        return Ok(Status::Passed);
    }
    let statistics = statistics(&design, &sampler, &requirements, &census);
    if let Some(path) = &arguments.json {
        output::write(path, serde_json::to_string_pretty(&statistics)? + "\n")?;
    }
    if is_printed {
        output::print(crate::report::statistics::text(&statistics, &arguments.method(), Paint::for_standard_output()))?;
    }
    Ok(Status::Passed)
}

impl Arguments {
    fn plan(&self) -> Plan {
        let strategy = match self.strategy {
            Law::Normal => Strategy::Normal,
            Law::Uniform => Strategy::Uniform,
            Law::Extremes => Strategy::Extremes,
            Law::Grid => Strategy::Grid(self.steps),
        };
        Plan { strategy, seed: self.seed, pushed: self.pushed }
    }

    fn method(&self) -> String {
        let drawn = match self.strategy {
            Law::Normal => "drawn from normal laws".to_owned(),
            Law::Uniform => "drawn uniformly".to_owned(),
            Law::Extremes => "at the edges of their tolerances".to_owned(),
            Law::Grid => format!("on a grid of {} steps", self.steps),
        };
        format!("{drawn}{}, seed {}", if self.pushed { " and pushed to the worst pose" } else { "" }, self.seed)
    }

    /// In the study's order.
    fn wanted(&self, design: &Design, sampler: &Sampler) -> Outcome<Vec<usize>> {
        self.requirements.iter().try_for_each(|name| design.requirement(name).map(drop))?;
        let is_wanted = |&(index, name): &(usize, &str)| match &self.requirements[..] {
            [] => !sampler.asks_play(index),
            names => names.iter().any(|wanted| wanted == name),
        };
        Ok(design.requirements().enumerate().filter(is_wanted).map(|(index, _)| index).collect())
    }

    fn census(&self, design: &Design, sampler: &Sampler, requirements: &[usize]) -> Outcome<Census> {
        let plan = self.plan();
        let count = sampler.distinct(plan.strategy).map_or(self.samples, |nodes| nodes.min(self.samples));
        let style = ProgressStyle::with_template("sampling {bar:30} {human_pos}/{human_len}, {eta} to go")?;
        let bar = if self.csv.as_deref().is_some_and(is_standard_output) {
            ProgressBar::hidden()
        } else {
            ProgressBar::new(count).with_style(style)
        };
        let survey = Survey { plan, count, requirements, describe: None, progress: &|done| bar.inc(done) };
        let census = match &self.csv {
            Some(path) => write_rows(path, &Columns::new(design, requirements), sampler, survey),
            None => sampler.census(survey, |_| true).map_err(Into::into),
        };
        bar.finish_and_clear();
        census
    }
}

fn write_rows(path: &Path, columns: &Columns, sampler: &Sampler, survey: Survey) -> Outcome<Census> {
    let describe = |configuration: &Configuration, row: &mut Vec<u8>| columns.write_row(configuration, row);
    let mut census = Ok(Census::default());
    let written = output::write_with(path, |out| {
        let mut written = out.write_all(&columns.titles);
        census = sampler.census(Survey { describe: Some(&describe), ..survey }, |rows| {
            written = std::mem::replace(&mut written, Ok(())).and_then(|()| Write::write_all(out, rows));
            written.is_ok()
        });
        // A census that failed must not replace the file.
        written.and(census.as_ref().map(drop).map_err(|error| std::io::Error::other(error.clone())))
    });
    let census = census?;
    written?;
    Ok(census)
}
