//! Figures and counts as people read them, the same in every format.

use crate::check::{Change, RequirementResult, Rounding, Run, StudyResult, Unit, Verdict};

/// A figure is shown with this many decimals fewer than the CSV gives it: to a tenth of a micrometre.
const DECIMALS_DROPPED: usize = 2;

/// Without trailing zeros.
pub fn decimal(value: f64, decimals: usize, rounding: Rounding) -> String {
    rounding.apply(value, decimals).to_string()
}

/// A bound that misses a round number only in its last digit, which is within a verdict's slack, is that number.
pub fn short(value: f64, unit: Unit, rounding: Rounding) -> String {
    let decimals = unit.decimals() - DECIMALS_DROPPED;
    let last_digits = (value - Rounding::Nearest.apply(value, decimals)).abs() * 10f64.powi(unit.decimals() as i32);
    decimal(value, decimals, if last_digits < 1.5 { Rounding::Nearest } else { rounding })
}

/// `1 .. 2`, `≥ 1`, `≤ 2`, or nothing.
pub fn range(min: Option<String>, max: Option<String>) -> String {
    match (min, max) {
        (Some(min), Some(max)) => format!("{min} .. {max}"),
        (Some(min), None) => format!("≥ {min}"),
        (None, Some(max)) => format!("≤ {max}"),
        (None, None) => String::new(),
    }
}

pub fn nominal(result: &RequirementResult) -> String {
    result.nominal.map(|nominal| short(nominal, result.unit, Rounding::Nearest)).unwrap_or_default()
}

pub fn limits(result: &RequirementResult) -> String {
    range(result.min.map(|min| min.to_string()), result.max.map(|max| max.to_string()))
}

/// The bounds, still on the safe side.
pub fn worst_case(result: &RequirementResult) -> String {
    let show = |bound: Option<f64>, rounding| bound.map(|bound| short(bound, result.unit, rounding));
    range(show(result.worst_min, Rounding::Down), show(result.worst_max, Rounding::Up))
}

pub fn margin(margin: Option<f64>, unit: Unit) -> String {
    let signed = |text: String| if text == "0" || text.starts_with('-') { text } else { format!("+{text}") };
    margin.map(|margin| signed(short(margin, unit, Rounding::Down))).unwrap_or_default()
}

/// `0.1 mm`; nothing without a figure.
pub fn with_unit(figure: String, unit: Unit) -> String {
    if figure.is_empty() || unit == Unit::None { figure } else { format!("{figure} {unit}") }
}

/// `worst case 41.62 .. 42.38 mm, limits 41.8 .. 42.2 mm, margin -0.18 mm`, as far as they are known.
pub fn figures(result: &RequirementResult) -> String {
    let all = [
        ("worst case", worst_case(result)),
        ("limits", limits(result)),
        ("margin", margin(result.margin, result.unit)),
    ];
    let known = all.into_iter().filter(|(_, figure)| !figure.is_empty());
    known.map(|(name, figure)| format!("{name} {}", with_unit(figure, result.unit))).collect::<Vec<_>>().join(", ")
}

/// `regressed (was pass, +0.06)`; nothing without a baseline.
pub fn change(result: &RequirementResult) -> String {
    let Some(baseline) = &result.baseline else { return String::new() };
    let verdict = baseline.verdict.filter(|&verdict| verdict != result.verdict).map(|verdict| verdict.to_string());
    let was: Vec<String> =
        verdict.into_iter().chain(baseline.margin.map(|was| margin(Some(was), result.unit))).collect();
    if was.is_empty() || baseline.change == Change::Same {
        baseline.change.to_string()
    } else {
        format!("{} (was {})", baseline.change, was.join(", "))
    }
}

/// The name of a row; that of a study which cannot be read has none of its own.
pub fn name(result: &RequirementResult) -> &str {
    if result.requirement.is_empty() { "(whole study)" } else { &result.requirement }
}

/// `1 study`, `2 studies`.
pub fn count(number: usize, one: &str, several: &str) -> String {
    format!("{number} {}", if number == 1 { one } else { several })
}

/// How many have each verdict, worst first.
pub fn verdict_counts<'a>(results: impl Iterator<Item = &'a RequirementResult> + Clone) -> Vec<(Verdict, usize)> {
    let number = |&verdict| (verdict, results.clone().filter(|result| result.verdict == verdict).count());
    Verdict::ALL.iter().rev().map(number).filter(|(_, number)| *number > 0).collect()
}

/// `5 requirements in 2 studies: 1 fail, 4 pass`.
pub fn tally(run: &Run) -> String {
    let results = run.studies.iter().flat_map(|study| &study.requirements);
    let counts: Vec<String> = verdict_counts(results).iter().map(|(verdict, n)| format!("{n} {verdict}")).collect();
    let studies = if run.studies.len() > 1 { format!(" in {} studies", run.studies.len()) } else { String::new() };
    let colon = if counts.is_empty() { "" } else { ": " };
    format!("{}{studies}{colon}{}", count(run.rows().count(), "requirement", "requirements"), counts.join(", "))
}

/// `Since the baseline: 1 regressed, 4 same`; none without one.
pub fn change_tally(run: &Run) -> Option<String> {
    let number = |change| match change {
        Change::Removed => run.removed().len(),
        _ => run.rows().filter(|(_, result)| result.change() == Some(change)).count(),
    };
    let counts = Change::ALL.iter().map(|&change| (change, number(change))).filter(|(_, number)| *number > 0);
    let counts: Vec<String> = counts.map(|(change, number)| format!("{number} {change}")).collect();
    (!counts.is_empty()).then(|| format!("Since the baseline: {}", counts.join(", ")))
}

/// Sorts what fails the run first, then by verdict and by change.
pub fn urgency(result: &RequirementResult) -> impl Ord + use<> {
    (!result.is_alarming(), std::cmp::Reverse(result.verdict), result.change())
}

/// On one line, and without the control characters that would steer a terminal.
pub fn one_line(text: &str) -> String {
    text.chars().map(|letter| if letter.is_control() { ' ' } else { letter }).collect()
}

/// With all its decimals, for a column.
pub fn fixed(value: f64, unit: Unit) -> String {
    let decimals = unit.decimals() - DECIMALS_DROPPED;
    format!("{:.decimals$}", Rounding::Nearest.apply(value, decimals))
}

/// A study's remarks under their titles.
pub fn remarks(study: &StudyResult) -> [(&'static str, &[String]); 3] {
    [("Warnings", &study.warnings), ("Assumed", &study.assumptions), ("Ignored", &study.ignored)]
}
