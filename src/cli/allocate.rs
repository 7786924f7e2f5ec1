//! `polytol allocate`

use std::path::PathBuf;

use clap::ValueEnum;

use super::solving::Solving;
use super::{Outcome, Status, tell};
use crate::check::{Aim, Allocation, Run, Verdict, allocate, check, load};
use crate::report::table::Paint;
use crate::report::{allocation, output, terminal};

const EXAMPLES: &str = "\
Examples:
  polytol allocate gearbox.tol.toml              print the widest tolerances that pass, as a diff
  polytol allocate gearbox.tol.toml --by cost    favour the tolerances that matter least
  polytol allocate gearbox.tol.toml --write      put them in the study

In the study, a tolerance may say how it can change:
  tolerances = [{ frame = \"profile 0.1 | A\", weight = 2, min = 0.02, max = 0.5 }]
  size = { size = \"20 ±0.1\", frozen = true }

The exit status is 0 when the new tolerances pass a full check, and 1 when none can.";

/// Find the widest tolerances that pass all of a study's requirements
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The study file
    study: PathBuf,
    /// How to divide what the requirements allow
    #[arg(long, value_enum, default_value_t = By::Weights)]
    by: By,
    /// Change the study file, if the new tolerances pass
    #[arg(long)]
    write: bool,
    #[command(flatten)]
    solving: Solving,
}

#[derive(Clone, Copy, ValueEnum)]
enum By {
    /// Keep the stated widths' proportions, each times its `weight`
    Weights,
    /// The least sum of `weight` over width
    Cost,
}

pub fn run(arguments: Arguments) -> Outcome {
    let (options, stated) = (arguments.solving.start(Vec::new())?, load(&arguments.study)?);
    if stated.requirements().next().is_none() {
        return Err(format!("{} has nothing to allocate for: add a [[requirements]] entry", stated.name()).into());
    }
    let aim = if matches!(arguments.by, By::Cost) { Aim::Cost } else { Aim::Weights };
    let (design, changes) = match allocate(&stated, aim, &options)? {
        Allocation::Found { design, changes } => (design, changes),
        Allocation::Conflict(unmet) => {
            output::print(allocation::conflict(&unmet))?;
            return Ok(Status::of(unmet.iter().map(|result| result.verdict).max()));
        }
    };
    let (before, after, proof) = (&stated.study.source.text, &design.study.source.text, check(&design, &options));
    let verdict = proof.verdict();
    output::print(format!(
        "{}\n{}\nChecked with these tolerances:\n{}",
        allocation::table(&changes, stated.study.units),
        allocation::diff(&stated.name(), before, after),
        terminal::render(&Run { studies: vec![proof], ..Run::default() }, Paint::for_standard_output()),
    ))?;
    if arguments.write && verdict == Verdict::Pass && before != after {
        output::write(&arguments.study, after)?;
        tell(&format!("wrote {}", stated.name()));
    }
    Ok(Status::of(Some(verdict)))
}
