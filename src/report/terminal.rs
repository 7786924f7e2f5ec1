//! A run as tables for a terminal.

use super::table::{Paint, align, paragraph};
use super::words;
use crate::check::{CrossCheck, RequirementResult, Run, StudyResult, Verdict};

const TITLES: [&str; 9] =
    ["verdict", "requirement", "nominal", "limits", "worst case", "margin", "unit", "cross-check", "change"];
/// More remarks of one kind than this would bury the verdicts.
const MOST_REMARKS: usize = 6;

pub fn render(run: &Run, paint: Paint) -> String {
    let common = common_assumptions(run);
    let mut text: String = run.studies.iter().map(|study| render_study(study, &common, paint) + "\n").collect();
    for removed in run.removed() {
        text +=
            &paragraph("removed: ", &format!("{}: {} (was {})", removed.study, removed.requirement, removed.verdict));
    }
    for assumption in &common {
        text += &paint.dim(&paragraph("Assumed: ", assumption));
    }
    let shard = run.shard.map(|shard| format!("Shard {shard}: ")).unwrap_or_default();
    let worst = run.studies.iter().map(StudyResult::verdict).max().unwrap_or(Verdict::Pass);
    text += &format!("{shard}{}\n", paint.verdict(worst, &words::tally(run)));
    if let Some(changes) = words::change_tally(run) {
        text += &format!("{}\n", paint.verdict(run.alarm().unwrap_or(Verdict::Pass), &changes));
    }
    text
}

/// Those of every study that could be used, to be said once.
fn common_assumptions(run: &Run) -> Vec<&String> {
    let mut lists = run.studies.iter().map(|study| &study.assumptions).filter(|list| !list.is_empty());
    let first = lists.next().into_iter().flatten();
    first.filter(|assumption| lists.clone().all(|list| list.contains(assumption))).take(MOST_REMARKS).collect()
}

fn render_study(study: &StudyResult, common: &[&String], paint: Paint) -> String {
    let mut text = paint.bold(&words::one_line(&study.study)) + "\n";
    if let (Some(_), Some(first)) = (&study.error, study.requirements.first()) {
        return text + &paint_verdict(Verdict::Error, &paragraph("  error  ", &first.note), paint);
    }
    let rows: Vec<Vec<String>> =
        std::iter::once(TITLES.map(str::to_owned).to_vec()).chain(study.requirements.iter().map(cells)).collect();
    let lines = align(&rows);
    text += &format!("  {}\n", paint.dim(&lines[0]));
    let indent = " ".repeat(2 + lines[0].find(TITLES[1]).unwrap_or(0));
    for (result, line) in study.requirements.iter().zip(&lines[1..]) {
        text += &paint_verdict(result.verdict, &format!("  {line}\n"), paint);
        for note in reasons(result) {
            text += &paragraph(&format!("{indent}└ "), &note);
        }
    }
    let assumed: Vec<String> = study.assumptions.iter().filter(|text| !common.contains(text)).cloned().collect();
    text += &paint.dim(&remarks("  note: ", &passing_notes(study)));
    text += &remarks("  warning: ", &study.warnings);
    text + &paint.dim(&(remarks("  assumed: ", &assumed) + &remarks("  ignored: ", &study.ignored)))
}

fn paint_verdict(verdict: Verdict, line: &str, paint: Paint) -> String {
    line.replacen(verdict.word(), &paint.verdict(verdict, verdict.word()), 1)
}

fn cells(result: &RequirementResult) -> Vec<String> {
    let cross_check = result.cross_check.filter(|&check| check != CrossCheck::Skipped);
    vec![
        result.verdict.to_string(),
        words::name(result).to_owned(),
        words::nominal(result),
        words::limits(result),
        words::worst_case(result),
        words::margin(result.margin, result.unit),
        result.unit.to_string(),
        cross_check.map(|check| check.to_string()).unwrap_or_default(),
        words::change(result),
    ]
}

/// Why it does not pass.
fn reasons(result: &RequirementResult) -> impl Iterator<Item = String> {
    let top = Some(&result.top_contributor).filter(|top| !top.is_empty()).map(|top| format!("top contributor: {top}"));
    top.into_iter().chain([result.note.clone()]).filter(|reason| !reason.is_empty() && result.verdict != Verdict::Pass)
}

/// Each note once, after the names of the passing requirements that have it.
fn passing_notes(study: &StudyResult) -> Vec<String> {
    let mut notes: Vec<(&str, Vec<&str>)> = Vec::new();
    for result in study.requirements.iter().filter(|result| result.verdict == Verdict::Pass && !result.note.is_empty())
    {
        match notes.iter_mut().find(|(note, _)| *note == result.note) {
            Some((_, names)) => names.push(&result.requirement),
            None => notes.push((&result.note, vec![&result.requirement])),
        }
    }
    notes.into_iter().map(|(note, names)| format!("{}: {note}", names.join(", "))).collect()
}

fn remarks(lead: &str, remarks: &[String]) -> String {
    let mut text: String = remarks.iter().take(MOST_REMARKS).map(|remark| paragraph(lead, remark)).collect();
    if remarks.len() > MOST_REMARKS {
        text += &paragraph(lead, &format!("and {} more, which --json and --html list", remarks.len() - MOST_REMARKS));
    }
    text
}
