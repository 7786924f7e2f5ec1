//! One requirement explained, for a terminal. The HTML report shows the same tables.

use super::table::{Paint, align, paragraph};
use super::words;
use crate::check::{
    Breakdown, Contributor, CrossCheck, Deviation, Explanation, Link, RequirementResult, Rounding, StudyResult, Unit,
};

/// The characters of a bar that stands for the whole deviation.
const BAR: f64 = 20.0;

pub(super) const SENSITIVITY: &str = "Sensitivity: how far the bound moves for a unit of that tolerance's width. \
    A size also acts through the clearances, bonus and datum shift that it allows.";
pub(super) const DEVIATIONS: &str =
    "For a plane, its lowest and highest point, out of its material. For an axis, how far each end is out of place.";

pub fn render(study: &StudyResult, result: &RequirementResult, explanation: &Explanation, paint: Paint) -> String {
    let (name, verdict) = (words::one_line(&result.requirement), paint.verdict(result.verdict, result.verdict.word()));
    let mut text = format!("{}: {verdict}\n", paint.bold(&name));
    let drawn = Some(words::with_unit(words::nominal(result), result.unit)).filter(|drawn| !drawn.is_empty());
    let subject = explanation.subject.clone() + &drawn.map(|drawn| format!(", drawn {drawn}")).unwrap_or_default();
    for line in [subject, words::figures(result), cross_check(result), result.note.clone()] {
        text += &if line.is_empty() { line } else { paragraph("  ", &line) };
    }
    let mut section = |title: &str, body: String| {
        text += &if body.is_empty() { body } else { format!("\n{}\n{body}", paint.bold(title)) };
    };
    section("Chain", explanation.chain.iter().map(|link| render_link(link, paint)).collect());
    for (index, breakdown) in explanation.breakdowns.iter().enumerate() {
        let is_mirror = index > 0 && explanation.breakdowns[0].contributors == breakdown.contributors;
        let same = || paint.dim("  The shares are the same.\n");
        let shares = if is_mirror { same() } else { table(&share_rows(breakdown, result.unit), SENSITIVITY, paint) };
        section(&heading(result, breakdown), shares);
    }
    section("Worst assembly", table(&deviation_rows(explanation), DEVIATIONS, paint));
    for (title, remarks) in words::remarks(study) {
        section(title, remarks.iter().map(|remark| paragraph("  - ", remark)).collect());
    }
    text
}

/// What the second method found.
pub(super) fn cross_check(result: &RequirementResult) -> String {
    let outcome = match result.cross_check {
        Some(CrossCheck::Agree) => "agrees",
        Some(CrossCheck::Disagree) => "disagrees",
        _ => return String::new(),
    };
    let show = |figure: Option<f64>| figure.map(|figure| words::short(figure, result.unit, Rounding::Nearest));
    let found = [
        ("sampled assemblies reach", result.sampled_min, result.sampled_max),
        ("the worst ones, rebuilt exactly, measure", result.witness_min, result.witness_max),
    ];
    let found = found.into_iter().filter_map(|(what, min, max)| {
        let figures: Vec<String> = [min, max].into_iter().filter_map(show).collect();
        (!figures.is_empty()).then(|| format!("{what} {}", figures.join(" .. ")))
    });
    format!("the cross-check {outcome}: {}", found.collect::<Vec<_>>().join("; "))
}

fn render_link(link: &Link, paint: Paint) -> String {
    let mut text: String = link.joints.iter().map(|joint| paint.dim(&paragraph("  │  ", joint))).collect();
    text += &paint.bold(&paragraph("  ■ ", &format!("{}: {}", link.instance, link.features.join(", "))));
    text + &link.tolerances.iter().map(|tolerance| paragraph("  ┃    ", tolerance)).collect::<String>()
}

/// `Greatest: 42 + 0.38 = 42.38 mm`.
pub(super) fn heading(result: &RequirementResult, breakdown: &Breakdown) -> String {
    let show = |figure: f64| words::short(figure, result.unit, Rounding::Nearest);
    let (word, step) = breakdown.side.pick(("Least", -breakdown.total()), ("Greatest", breakdown.total()));
    let start = show(result.nominal.unwrap_or(breakdown.attained - step));
    let sum = format!("{start} {} {}", if step < 0.0 { '-' } else { '+' }, show(step.abs()));
    let bound = breakdown.side.pick(result.worst_min, result.worst_max).unwrap_or(breakdown.attained);
    let is_open = (bound - breakdown.attained).abs() > 0.01 * step.abs() && show(bound) != show(breakdown.attained);
    let found = if is_open { " found, short of the bound" } else { "" };
    format!("{word}{found}: {sum} = {}", words::with_unit(show(breakdown.attained), result.unit))
}

/// Its share, that as a percentage, and its sensitivity.
pub(super) fn share_figures(breakdown: &Breakdown, contributor: &Contributor, unit: Unit) -> [String; 3] {
    let percent = words::decimal(100.0 * breakdown.fraction(contributor), 0, Rounding::Nearest);
    let sensitivity =
        contributor.sensitivity.map(|rate| words::decimal(rate, 3, Rounding::Nearest)).unwrap_or_default();
    if contributor.share == 0.0 {
        return [String::new(), String::new(), sensitivity];
    }
    [words::fixed(contributor.share, unit), format!("{percent} %"), sensitivity]
}

fn share_rows(breakdown: &Breakdown, unit: Unit) -> Vec<Vec<String>> {
    let row = |contributor: &Contributor| {
        let [share, percent, sensitivity] = share_figures(breakdown, contributor, unit);
        let bar = "█".repeat((BAR * breakdown.fraction(contributor)).round() as usize);
        vec![format!("{share:>8}"), format!("{percent:>5} {bar}"), sensitivity, contributor.name.clone()]
    };
    let titles = ["   share", "", "sensitivity", "source"].map(str::to_owned).to_vec();
    std::iter::once(titles).chain(breakdown.contributors.iter().map(row)).collect()
}

/// The titles, then a row for each surface.
pub(super) fn deviation_rows(explanation: &Explanation) -> Vec<Vec<String>> {
    let show = |length: f64| words::short(length, explanation.length_unit, Rounding::Nearest);
    let reach = |is_axis: bool, ends: [f64; 2]| {
        let sign = |end: String| if is_axis || end == "0" || end.starts_with('-') { end } else { format!("+{end}") };
        match ends.map(show).map(sign) {
            [first, second] if first == "0" && second == "0" => "as drawn".to_owned(),
            [first, second] if is_axis => format!("ends off by {first} and {second}"),
            [low, high] if low == high => low,
            [low, high] => format!("{low} .. {high}"),
        }
    };
    let row = |surface: &Deviation| {
        let size =
            surface.size.map(|(size, limit)| show(size) + &limit.map(|at| format!(" ({at})")).unwrap_or_default());
        let [in_part, in_assembly] = [surface.in_part, surface.in_assembly].map(|ends| reach(surface.is_axis, ends));
        vec![surface.feature.clone(), size.unwrap_or_default(), in_part, in_assembly]
    };
    let titles =
        ["surface", "size", "in its part", &format!("seen from {}", explanation.ground)].map(str::to_owned).to_vec();
    std::iter::once(titles).chain(explanation.worst.iter().map(row)).collect()
}

/// Nothing, for titles alone.
fn table(rows: &[Vec<String>], legend: &str, paint: Paint) -> String {
    match align(rows).split_first() {
        Some((titles, lines)) if !lines.is_empty() => {
            format!("  {}\n  {}\n{}", paint.dim(titles), lines.join("\n  "), paint.dim(&paragraph("  ", legend)))
        }
        _ => String::new(),
    }
}
