//! `polytol schema`

use super::{Outcome, Status};
use crate::report::output;

const EXAMPLES: &str = "\
Examples:
  polytol schema > study.schema.json
Then start a study with this line, for an editor that uses Taplo or Tombi:
  #:schema ./study.schema.json";

/// Print the JSON Schema of a study, for completion in editors
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {}

pub fn run(_: Arguments) -> Outcome {
    output::print(crate::study::json_schema())?;
    Ok(Status::Passed)
}
