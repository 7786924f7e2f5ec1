//! `polytol completions`

use clap::CommandFactory;

use super::{CommandLine, Outcome, Status};
use crate::report::output;

const EXAMPLES: &str = "\
Examples:
  polytol completions bash > ~/.local/share/bash-completion/completions/polytol
  polytol completions fish > ~/.config/fish/completions/polytol.fish";

/// Print a script that completes polytol's commands in a shell
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The shell to write it for
    shell: clap_complete::Shell,
}

pub fn run(arguments: Arguments) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut CommandLine::command(), "polytol", &mut script);
    output::print(script)?;
    Ok(Status::Passed)
}
