//! `polytol man`

use std::path::{Path, PathBuf};

use clap::CommandFactory;

use super::{CommandLine, Outcome, Status};
use crate::report::output;

const EXAMPLES: &str = "\
Examples:
  polytol man | man -l -                      read the main page
  polytol man -o ~/.local/share/man/man1      install a page for every command";

/// Print or install the manual pages
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Write a page for every command into this folder
    #[arg(long, short, value_name = "DIR")]
    output: Option<PathBuf>,
}

pub fn run(arguments: Arguments) -> Outcome {
    let mut command = CommandLine::command().disable_help_subcommand(true);
    command.build();
    match arguments.output {
        Some(folder) => write_pages(&command, &folder)?,
        None => output::write_with(Path::new("-"), |out| clap_mangen::Man::new(command).render(out))?,
    }
    Ok(Status::Passed)
}

fn write_pages(command: &clap::Command, folder: &Path) -> Outcome<()> {
    let page = clap_mangen::Man::new(command.clone());
    output::write_with(&folder.join(page.get_filename()), |out| page.render(out))?;
    command.get_subcommands().try_for_each(|subcommand| write_pages(subcommand, folder))
}
