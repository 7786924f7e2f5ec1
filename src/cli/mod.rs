//! The command line: one file a command, each with its `Arguments` and its `run`.

mod allocate;
mod check;
mod completions;
mod example;
mod explain;
mod export;
mod gauge;
mod init;
mod inspect;
mod manual;
mod merge;
mod polytope;
mod results;
mod sample;
mod schema;
mod solving;

use std::io::Write;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

const AFTER_HELP: &str = "\
Examples:
  polytol example gearbox                   write out a sample to start from
  polytol inspect gearbox.step              list the parts and faces, with tags for a study
  polytol init gearbox.step                 find the joints, and write a first study
  polytol check gearbox.tol.toml            judge every requirement of a study
  polytol check designs --html report       check a whole folder, and write a report

Exit status:
  0  everything passes
  1  a requirement is fail, unbounded or undecided
  2  an error, or a wrong call";

/// Guaranteed worst-case 3D tolerance analysis of STEP assemblies
#[derive(Parser)]
#[command(name = "polytol", version, after_help = AFTER_HELP)]
struct CommandLine {
    #[command(subcommand)]
    command: Command,
}

// A command's summary and examples are on its `Arguments`.
#[derive(Subcommand)]
enum Command {
    Check(check::Arguments),
    Inspect(inspect::Arguments),
    Init(init::Arguments),
    Explain(explain::Arguments),
    Allocate(allocate::Arguments),
    Sample(sample::Arguments),
    Gauge(gauge::Arguments),
    Merge(merge::Arguments),
    Polytope(polytope::Arguments),
    Example(example::Arguments),
    Schema(schema::Arguments),
    Completions(completions::Arguments),
    Man(manual::Arguments),
}

impl Command {
    fn run(self) -> Outcome {
        match self {
            Self::Check(arguments) => check::run(arguments),
            Self::Init(arguments) => init::run(arguments),
            Self::Inspect(arguments) => inspect::run(arguments),
            Self::Explain(arguments) => explain::run(arguments),
            Self::Allocate(arguments) => allocate::run(arguments),
            Self::Sample(arguments) => sample::run(arguments),
            Self::Gauge(arguments) => gauge::run(arguments),
            Self::Merge(arguments) => merge::run(arguments),
            Self::Polytope(arguments) => polytope::run(arguments),
            Self::Example(arguments) => example::run(arguments),
            Self::Schema(arguments) => schema::run(arguments),
            Self::Completions(arguments) => completions::run(arguments),
            Self::Man(arguments) => manual::run(arguments),
        }
    }
}

/// The exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Passed = 0,
    /// Something is `fail`, `unbounded` or `undecided`.
    NotPassed = 1,
    Error = 2,
}

/// An error is printed on standard error, and the exit status is 2. A `String` converts with `?` or `into`.
type Outcome<T = Status> = Result<T, Box<dyn std::error::Error + Send + Sync>>;

/// Runs the command that the process's arguments name.
pub fn run() -> ExitCode {
    let status = CommandLine::parse().command.run().unwrap_or_else(|error| {
        tell_error(&error.to_string());
        Status::Error
    });
    ExitCode::from(status as u8)
}

/// Writes a line on standard error. Unlike `eprintln!`, it does not panic when nobody listens.
fn tell(message: &str) {
    let _ = writeln!(std::io::stderr(), "{}", message.trim_end());
}

fn tell_error(message: &str) {
    tell(&if message.starts_with("error") { message.to_owned() } else { format!("error: {message}") });
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    use super::*;

    #[test]
    fn the_arguments_are_consistent() {
        CommandLine::command().debug_assert();
    }

    /// What a shell passes of an example, up to its comment, pipe or redirection.
    fn words(example: &str) -> Vec<&str> {
        let call = ["  ", " | ", " > "].iter().fold(example, |call, end| call.split(end).next().unwrap());
        let pieces = call.split('"').enumerate();
        pieces.flat_map(|(at, text)| if at % 2 == 1 { vec![text] } else { text.split_whitespace().collect() }).collect()
    }

    #[test]
    fn every_command_has_examples_that_parse() {
        let top = CommandLine::command();
        for command in top.get_subcommands().chain([&top]) {
            let help = command.get_after_help().map(ToString::to_string).unwrap_or_default();
            let examples: Vec<&str> = help.lines().map(str::trim).filter(|line| line.starts_with("polytol ")).collect();
            assert!(!examples.is_empty(), "{} has no examples", command.get_name());
            for example in examples {
                CommandLine::try_parse_from(words(example)).unwrap_or_else(|error| panic!("{example}: {error}"));
            }
        }
    }
}
