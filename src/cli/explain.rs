//! `polytol explain`

use std::path::PathBuf;

use super::solving::Solving;
use super::{Outcome, Status};
use crate::check::{explain, judge_all, load, study_result};
use crate::report::table::Paint;
use crate::report::{explanation, output};

const EXAMPLES: &str = "\
Examples:
  polytol explain gearbox.tol.toml \"end play\"    the chain, the shares and the worst assembly
  polytol explain gearbox.tol.toml               the same for the requirement that is nearest to failing

The exit status is that of `polytol check` for the requirement.";

/// Show why a requirement has its figure: the chain, each tolerance's share, the worst assembly
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The study file
    study: PathBuf,
    /// The requirement's name [default: the one with the worst verdict and the least margin]
    requirement: Option<String>,
    #[command(flatten)]
    solving: Solving,
}

pub fn run(arguments: Arguments) -> Outcome {
    let options = arguments.solving.start(arguments.requirement.iter().cloned().collect())?;
    let design = load(&arguments.study)?;
    if let Some(name) = &arguments.requirement {
        design.requirement(name)?;
    }
    let all = judge_all(&design, &options);
    let study = study_result(&design, &all);
    let worst = all.iter().min_by(|a, b| {
        let [first, second] = [a, b].map(|judged| judged.result.margin.unwrap_or(f64::INFINITY));
        b.result.verdict.cmp(&a.result.verdict).then(first.total_cmp(&second))
    });
    let judged = worst.ok_or_else(|| study.error.clone().unwrap_or_default())?;
    let paint = Paint::for_standard_output();
    output::print(explanation::render(&study, &judged.result, &explain(&design, judged), paint))?;
    Ok(Status::of(Some(judged.result.verdict)))
}
