//! The statistics of sampled assemblies, as text for a terminal.

use super::table::{Paint, align, paragraph};
use super::words::{one_line, range, short};
use crate::check::{FigureStatistics, Rounding, Statistics, Unit};
use crate::sampling::Estimate;

/// Influences past this many are only in the JSON.
const MOST_INFLUENCES: usize = 12;

/// `method` says how the parts were drawn.
pub fn text(statistics: &Statistics, method: &str, paint: Paint) -> String {
    let mut text = format!("{}\n", paint.bold(&one_line(&statistics.study)));
    text += &paragraph(
        "  ",
        &format!("{} sets of parts, {method}. Brackets are 95 % confidence intervals.", statistics.samples),
    );
    if let Some(share) = statistics.jammed_share {
        text += &format!("  {} do not go together: {}\n", statistics.jammed, percentage(share));
    }
    if statistics.unsolved > 0 {
        text += &format!("  {} could not be mated within the work limit\n", statistics.unsolved);
    }
    for figure in &statistics.requirements {
        let unit = if figure.unit == Unit::None { String::new() } else { format!(", {}", figure.unit) };
        text += &format!("\n{} ({}{unit})\n", paint.bold(&one_line(&figure.requirement)), figure.kind);
        summary(figure).into_iter().for_each(|(name, value)| text += &format!("  {name:<12}{value}\n"));
        if !figure.influences.is_empty() {
            text += "\n";
            influences(figure).iter().for_each(|line| text += &format!("  {line}\n"));
        }
    }
    statistics.warnings.iter().for_each(|warning| text += &format!("\n{}", paragraph("warning: ", warning)));
    text
}

fn summary(figure: &FigureStatistics) -> Vec<(&'static str, String)> {
    let rounded = |value: Option<f64>, rounding| value.map(|value| short(value, figure.unit, rounding));
    let length = |value| short(value, figure.unit, Rounding::Nearest);
    let between = |min, max| range(rounded(min, Rounding::Nearest), rounded(max, Rounding::Nearest));
    let fine = |estimate| bracketed(estimate, |value| format!("{value:.*}", figure.unit.decimals() - 1));
    let rss = figure.middle.zip(figure.rss).map(|(middle, rss)| match (figure.worst_min, figure.worst_max) {
        (Some(_), None) => format!("{} − {}", length(middle), length(rss)),
        (None, Some(_)) => format!("{} + {}", length(middle), length(rss)),
        _ => format!("{} ± {}", length(middle), length(rss)),
    });
    let worst = range(rounded(figure.worst_min, Rounding::Down), rounded(figure.worst_max, Rounding::Up));
    let lines = [
        ("limits", Some(between(figure.min, figure.max))),
        ("worst case", Some(worst)),
        ("RSS", rss),
        ("sampled", Some(between(figure.sampled_min, figure.sampled_max))),
        ("mean", figure.mean.map(fine)),
        ("deviation", figure.deviation.map(fine)),
        ("Cpk", figure.cpk.map(|cpk| bracketed(cpk, |value| format!("{value:.2}")))),
        (
            "outside",
            figure
                .outside_share
                .map(|share| format!("{} of {}: {}", figure.outside, figure.measured, percentage(share))),
        ),
    ];
    lines.into_iter().filter_map(|(name, value)| Some((name, value.filter(|value| !value.is_empty())?))).collect()
}

fn influences(figure: &FigureStatistics) -> Vec<String> {
    let titles = ["tolerance", "on", "coefficient", "effect", "share of RSS"].map(str::to_owned).to_vec();
    let rows = figure.influences.iter().take(MOST_INFLUENCES).map(|influence| {
        let coefficient = influence.coefficient.map(|coefficient| format!("{coefficient:+.3}")).unwrap_or_default();
        let effect = short(influence.effect, figure.unit, Rounding::Nearest);
        vec![
            influence.tolerance.clone(),
            influence.feature.clone(),
            coefficient,
            effect,
            format!("{:.1} %", 100.0 * influence.share),
        ]
    });
    let mut lines = align(&std::iter::once(titles).chain(rows).collect::<Vec<_>>());
    let more = figure.influences.len().saturating_sub(MOST_INFLUENCES);
    lines.extend((more > 0).then(|| format!("and {more} smaller ones, which --json lists")));
    lines
}

fn bracketed(estimate: Estimate, write: impl Fn(f64) -> String) -> String {
    format!("{} [{} to {}]", write(estimate.value), write(estimate.low), write(estimate.high))
}

/// With two significant digits at least, however small.
fn percentage(share: Estimate) -> String {
    bracketed(share, |share| {
        let decimals = if share > 0.0 { (-share.log10()).ceil().clamp(2.0, 12.0) as usize - 1 } else { 0 };
        format!("{:.decimals$} %", 100.0 * share)
    })
}
