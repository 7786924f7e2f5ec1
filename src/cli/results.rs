//! Where `check` and `merge` send their results.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::{Outcome, Status, tell_error};
use crate::check::{Run, Verdict};
use crate::report::table::Paint;
use crate::report::{html, json, junit, markdown, output, terminal, verdict_csv};

type Writer = fn(&Run, &mut dyn Write) -> io::Result<()>;

#[derive(clap::Args)]
#[command(next_help_heading = "Results (\"-\" is standard output, and replaces the table)")]
pub struct Destinations {
    /// Write the verdicts as CSV, one row a requirement
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Write them as JSON, with contributors, assumptions and warnings
    #[arg(long, value_name = "FILE")]
    pub json: Option<PathBuf>,
    /// Write them as JUnit XML, for a CI server
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// Write a Markdown summary, for a pull request
    #[arg(long, value_name = "FILE")]
    markdown: Option<PathBuf>,
    /// Write a report into this folder: index.html, and a page for each of several studies
    #[arg(long, value_name = "DIR")]
    pub html: Option<PathBuf>,
}

impl Destinations {
    fn files(&self) -> Vec<(&Path, Writer)> {
        let all: [(_, Writer); 4] = [
            (&self.csv, verdict_csv::write),
            (&self.json, json::write),
            (&self.junit, junit::write),
            (&self.markdown, markdown::write),
        ];
        all.into_iter().filter_map(|(path, writer)| Some((path.as_deref()?, writer))).collect()
    }

    /// Refuses, before any work is done, a call that would lose a result or overwrite a design.
    pub fn validate(&self) -> Outcome<()> {
        if let Some(folder) = self.html.as_ref().filter(|path| path.is_file() || output::is_standard_output(path)) {
            return Err(format!("--html needs a folder to write into, and {} is none", folder.display()).into());
        }
        let files = self.files();
        for (index, (path, _)) in files.iter().enumerate() {
            if files[..index].iter().any(|(earlier, _)| earlier == path) {
                return Err(format!("two results would go to {}; give each its own file", path.display()).into());
            }
            let ending = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
            if ["toml", "step", "stp", "stpz"].contains(&ending.as_str()) {
                let path = path.display();
                return Err(format!(
                    "{path} looks like a study or a model; put the result's file name after the option"
                )
                .into());
            }
        }
        Ok(())
    }

    /// A file that cannot be written does not keep the others from being written.
    pub fn deliver(&self, run: &Run, pictures: &html::PicturesByStudy) -> Outcome {
        let mut status = Status::of(run.alarm());
        for error in run.studies.iter().filter_map(|study| study.error.as_ref()) {
            tell_error(error);
            super::tell("");
        }
        let files = self.files();
        let written = files.iter().map(|(path, writer)| output::write_with(path, |out| writer(run, out)));
        let report = self.html.iter().map(|folder| html::write(folder, run, pictures));
        for error in written.chain(report).filter_map(Result::err) {
            tell_error(&error.to_string());
            status = Status::Error;
        }
        if !files.iter().any(|(path, _)| output::is_standard_output(path)) {
            output::print(terminal::render(run, Paint::for_standard_output()))?;
        }
        Ok(status)
    }
}

impl Status {
    /// `worst` is the worst of the verdicts that count.
    pub fn of(worst: Option<Verdict>) -> Self {
        match worst {
            None | Some(Verdict::Pass) => Self::Passed,
            Some(Verdict::Error) => Self::Error,
            Some(_) => Self::NotPassed,
        }
    }
}
