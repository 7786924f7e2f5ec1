//! The options of the commands that judge requirements.

use std::num::NonZeroUsize;

use clap::ValueEnum;

use super::Outcome;
use crate::check::{Method, Options};

#[derive(clap::Args)]
#[command(next_help_heading = "Solving")]
pub struct Solving {
    /// Assemblies that the cross-check builds for each requirement; 0 skips it
    #[arg(long, value_name = "N")]
    samples: Option<usize>,
    /// Seed of the sampled assemblies
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// The route to the bounds
    #[arg(long, value_enum, default_value_t = Route::Support)]
    method: Route,
    /// Take circles as fixed N-gons, not refined; the bounds stay safe, and are looser
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(3..=3600))]
    directions: Option<u16>,
    #[command(flatten)]
    threads: Threads,
}

#[derive(clap::Args)]
pub struct Threads {
    /// Threads to use [default: one for each core]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Route {
    /// Ask how far the mechanism reaches in the figure's directions
    Support,
    /// Build the whole resulting polytope; for small mechanisms
    Explicit,
}

/// More threads than this only exhaust the system.
const MOST_THREADS: usize = 1024;

impl Threads {
    pub fn start(&self) -> Outcome<()> {
        if let Some(jobs) = self.jobs {
            rayon::ThreadPoolBuilder::new().num_threads(jobs.get().min(MOST_THREADS)).build_global()?;
        }
        Ok(())
    }
}

impl Solving {
    /// Starts the threads, and gives the options for judging these requirements.
    pub fn start(&self, requirements: Vec<String>) -> Outcome<Options> {
        self.threads.start()?;
        Ok(Options {
            requirements,
            samples: self.samples,
            seed: self.seed,
            method: match self.method {
                Route::Support => Method::Support,
                Route::Explicit => Method::Explicit,
            },
            directions: self.directions.map(usize::from),
        })
    }
}
