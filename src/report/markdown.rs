//! A run as a Markdown summary for a pull request: what needs attention, and the rest folded away.

use std::io::{self, Write};

use super::words;
use crate::check::{Change, RequirementResult, Run, StudyResult, Verdict};

/// Three sections of this size fit into one comment on GitHub, which takes 65,536 characters.
const MOST_BYTES_IN_A_SECTION: usize = 20_000;

type Row<'a> = (&'a StudyResult, &'a RequirementResult);

pub fn write(run: &Run, out: &mut dyn Write) -> io::Result<()> {
    let mark = if run.alarm().is_some() { "❌" } else { "✅" };
    writeln!(out, "## {mark} Tolerance check\n\n{}.", words::tally(run))?;
    if let Some(changes) = words::change_tally(run) {
        writeln!(out, "{changes}.")?;
    }
    let is_quiet = |result: &RequirementResult| match result.change() {
        Some(change) => change == Change::Same && !result.is_alarming(),
        None => result.verdict == Verdict::Pass,
    };
    let mut rows: Vec<Row> = run.rows().collect();
    rows.sort_by_key(|(_, result)| words::urgency(result));
    let (quiet, notable): (Vec<Row>, Vec<Row>) = rows.into_iter().partition(|(_, result)| is_quiet(result));
    if !notable.is_empty() {
        write_table(&notable, run.has_baseline(), out)?;
    }
    if !run.removed().is_empty() {
        writeln!(out, "\nRemoved:\n")?;
        let lines = run.removed().iter().map(|removed| {
            format!("- {}: {} (was {})", escape(&removed.study), escape(&removed.requirement), removed.verdict)
        });
        write_lines(lines, out)?;
    }
    if !quiet.is_empty() {
        let summary = if run.has_baseline() { "unchanged" } else { "passing" };
        writeln!(out, "\n<details><summary>{} {summary}</summary>", quiet.len())?;
        write_table(&quiet, false, out)?;
        writeln!(out, "\n</details>")?;
    }
    writeln!(out, "\nBounds hold for rigid parts of perfect form.")
}

fn write_table(rows: &[Row], with_change: bool, out: &mut dyn Write) -> io::Result<()> {
    let (title, rule) = if with_change { (" change |", "---|") } else { ("", "") };
    writeln!(out, "\n| verdict |{title} study | requirement | limits | worst case | margin | why |")?;
    writeln!(out, "|---|{rule}---|---|---|---|--:|---|")?;
    let lines = rows.iter().map(|(study, result)| {
        let verdict = if result.is_alarming() { format!("**{}**", result.verdict) } else { result.verdict.to_string() };
        let why = [&result.top_contributor, &result.note].into_iter().filter(|text| !text.is_empty());
        let cells = [
            escape(&study.study),
            escape(words::name(result)),
            words::limits(result),
            words::worst_case(result),
            words::with_unit(words::margin(result.margin, result.unit), result.unit),
            why.map(|text| escape(text)).collect::<Vec<_>>().join("; "),
        ];
        let change = if with_change { format!(" {} |", words::change(result)) } else { String::new() };
        format!("| {verdict} |{change} {} |", cells.join(" | "))
    });
    write_lines(lines, out)
}

fn write_lines(lines: impl ExactSizeIterator<Item = String>, out: &mut dyn Write) -> io::Result<()> {
    let (total, mut bytes) = (lines.len(), 0);
    for (written, line) in lines.enumerate() {
        bytes += line.len() + 1;
        if bytes > MOST_BYTES_IN_A_SECTION {
            return writeln!(out, "\nAnd {} more: the CSV has them all.", total - written);
        }
        writeln!(out, "{line}")?;
    }
    Ok(())
}

fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for letter in words::one_line(text).chars() {
        match letter {
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '&' => escaped.push_str("&amp;"),
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '$' | '#' | '@' | '!' => escaped.extend(['\\', letter]),
            _ => escaped.push(letter),
        }
    }
    escaped
}
