//! `polytol merge`

use std::path::PathBuf;

use super::Outcome;
use super::results::Destinations;
use crate::check::Run;
use crate::report::html::PicturesByStudy;
use crate::report::saved::{self, Format};

const EXAMPLES: &str = "\
Examples:
  polytol merge shard-*.json --csv verdicts.csv --junit junit.xml
  polytol merge shard-*.csv --markdown -

The results and the exit status are those of one run over all the studies.
JSON files say which shard they are, so a missing one is an error; CSV files do not.
--html writes the overview, and links it to the pages that the shards wrote into the same folder.";

/// Join the results of the shards of a check
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// What `polytol check --shard` wrote with --json or --csv
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    destinations: Destinations,
}

pub fn run(arguments: Arguments) -> Outcome {
    arguments.destinations.validate()?;
    let mut shards = Vec::new();
    for path in &arguments.files {
        let (shard, format) = saved::read(path)?;
        if format == Format::Csv && arguments.destinations.json.is_some() {
            let path = path.display();
            return Err(format!("{path} lacks the contributors and remarks that --json holds; merge JSON files").into());
        }
        shards.push(shard);
    }
    arguments.destinations.deliver(&Run::merge(shards)?, &PicturesByStudy::new())
}
