//! A run as JUnit XML: a suite for each study, and a case for each requirement.

use std::io::{self, Write};

use super::markup::Escaped;
use super::words;
use crate::check::{RequirementResult, Run, Verdict};

pub fn write(run: &Run, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, r#"<testsuites name="polytol" {}>"#, counts(run.rows().map(|(_, result)| result)))?;
    for study in &run.studies {
        writeln!(out, r#"  <testsuite name="{}" {}>"#, Escaped(&study.study), counts(study.requirements.iter()))?;
        for result in &study.requirements {
            write_case(&study.study, result, out)?;
        }
        writeln!(out, "  </testsuite>")?;
    }
    writeln!(out, "</testsuites>")
}

fn counts<'a>(results: impl Iterator<Item = &'a RequirementResult>) -> String {
    let verdicts: Vec<Verdict> = results.map(|result| result.verdict).collect();
    let number = |verdict| verdicts.iter().filter(|&&found| found == verdict).count();
    let errors = number(Verdict::Error);
    let failures = verdicts.len() - errors - number(Verdict::Pass);
    format!(r#"tests="{}" failures="{failures}" errors="{errors}""#, verdicts.len())
}

fn write_case(study: &str, result: &RequirementResult, out: &mut dyn Write) -> io::Result<()> {
    let (study, name) = (Escaped(study), Escaped(words::name(result)));
    writeln!(out, r#"    <testcase classname="{study}" name="{name}" file="{study}">"#)?;
    let labelled = |label: &str, text: &str| if text.is_empty() { String::new() } else { format!("{label}: {text}") };
    let lines = [
        words::figures(result),
        result.note.clone(),
        labelled("top contributor", &result.top_contributor),
        labelled("since the baseline", &words::change(result)),
    ];
    let lines: Vec<String> =
        lines.iter().filter(|line| !line.is_empty()).map(|line| Escaped(line).to_string()).collect();
    let (verdict, message, body) = (result.verdict, lines.first().map_or("", String::as_str), lines.join("\n"));
    let element = if verdict == Verdict::Error { "error" } else { "failure" };
    if verdict == Verdict::Pass {
        writeln!(out, "      <system-out>{body}</system-out>")?;
    } else {
        writeln!(out, r#"      <{element} type="{verdict}" message="{verdict}: {message}">{body}</{element}>"#)?;
    }
    writeln!(out, "    </testcase>")
}
