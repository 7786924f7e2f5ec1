//! Limits, bounds and the sampled histogram on one axis.

use super::card::{figure, legend};
use super::svg::{Scale, Svg};
use crate::check::{RequirementResult, Rounding, Verdict};
use crate::report::words;
use crate::worst_case::SLACK;

const WIDTH: f64 = 1080.0;
/// The heights of the band of limits, of the histogram within it, and of the bound's bar.
const BAND: [f64; 2] = [22.0, 142.0];
const HISTOGRAM: [f64; 2] = [102.0, 32.0];
const BAR: [f64; 2] = [114.0, 130.0];
const BINS: usize = 36;

fn landmarks(result: &RequirementResult) -> impl Iterator<Item = f64> {
    // The play of an assembly has no drawn value to end the axis, so some of what is allowed is shown instead.
    let play = result.min.zip(result.worst_min).map(|(min, worst)| min.max(worst) + (min - worst).abs());
    [result.min, result.max, result.worst_min, result.worst_max, result.nominal.or(play)].into_iter().flatten()
}

fn has_bounds(result: &RequirementResult) -> bool {
    result.verdict < Verdict::Unbounded && result.worst_min.or(result.worst_max).is_some()
}

/// The band between the limits, and over it the bar between the bounds, red where it is beyond them.
fn draw_bar(svg: &mut Svg, result: &RequirementResult, scale: &Scale, band: [f64; 2], bar: [f64; 2]) {
    let allowed = scale.span(result.min, result.max);
    svg.rectangle("outside", scale.pixels, band, 0.0);
    svg.rectangle("allowed", allowed, band, 0.0);
    // A figure with one bound is drawn from where it starts.
    let [low, high] = scale.span(result.worst_min.or(result.nominal), result.worst_max.or(result.nominal));
    let (low, high) = (low.min(high - 2.0), high.max(low + 2.0));
    svg.rectangle(if result.verdict == Verdict::Pass { "bound" } else { "beyond" }, [low, high], bar, 0.0);
    if low.max(allowed[0]) < high.min(allowed[1]) {
        svg.rectangle("bound", [low.max(allowed[0]), high.min(allowed[1])], bar, 0.0);
    }
    for limit in [result.min, result.max].into_iter().flatten() {
        svg.line("limit", band.map(|y| [scale.at(limit), y]));
    }
}

/// For a row of a table.
pub fn miniature(result: &RequirementResult) -> String {
    let Some(scale) = Scale::around(landmarks(result), 0.1, [0.0, 150.0]).filter(|_| has_bounds(result)) else {
        return String::new();
    };
    let mut svg = Svg::new(150.0, 20.0, "The worst case against the limits");
    draw_bar(&mut svg, result, &scale, [0.0, 20.0], [6.0, 14.0]);
    svg.finish()
}

/// `remark` is HTML.
pub fn chart(result: &RequirementResult, readings: &[[f64; 2]], remark: &str) -> Option<String> {
    let sampled: Vec<f64> = [result.sampled_min, result.sampled_max].into_iter().flatten().collect();
    let series = series(result, readings);
    let values = landmarks(result).chain(sampled.iter().copied()).chain(series.iter().flatten().copied());
    let scale = Scale::around(values, 0.09, [0.0, WIDTH]).filter(|_| has_bounds(result))?;
    // Without a histogram the band starts lower, and the picture is cut to it.
    let rise = if series.is_empty() { HISTOGRAM[0] - BAND[0] } else { 0.0 };
    let (band, bar) = ([BAND[0], BAND[1] - rise], BAR.map(|y| y - rise));
    let mut svg = Svg::new(WIDTH, band[1] + 24.0, "Limits, worst case and sampled assemblies on one axis");
    draw_bar(&mut svg, result, &scale, band, bar);
    draw_histograms(&mut svg, &series, &scale);
    for (x, label) in scale.ticks(14.0).into_iter().filter(|(x, _)| (20.0..WIDTH - 20.0).contains(x)) {
        svg.line("tick", [[x, band[1]], [x, band[1] + 5.0]]);
        svg.text("", [x, band[1] + 19.0], &label);
    }
    for (limit, word, class) in [(result.min, "min", "strong end"), (result.max, "max", "strong start")] {
        limit.inspect(|&limit| svg.text(class, [scale.at(limit), 15.0], &format!("{word} {limit}")));
    }
    let bounds =
        [(result.worst_min, Rounding::Down, "strong end", -8.0), (result.worst_max, Rounding::Up, "strong start", 8.0)];
    for (bound, rounding, class, gap) in bounds {
        let label = |bound: f64| words::short(bound, result.unit, rounding);
        bound.inspect(|&bound| svg.text(class, [scale.at(bound) + gap, bar[1] - 3.5], &label(bound)));
    }
    result.nominal.inspect(|&nominal| svg.line("drawn", band.map(|y| [scale.at(nominal), y])));
    for class in ["ring", "found"] {
        svg.dots(class, sampled.iter().map(|&figure| [scale.at(figure), bar[0].midpoint(bar[1])]));
    }

    let histogram = format!("{} assemblies of normally distributed parts", readings.len())
        + if series.len() > 1 { ", at their lowest and highest point" } else { "" };
    let is_outside = |[low, high]: &&[f64; 2]| {
        result.min.is_some_and(|min| *low < min - SLACK) || result.max.is_some_and(|max| *high > max + SLACK)
    };
    let outside = match readings.iter().filter(is_outside).count() {
        _ if series.is_empty() || result.verdict == Verdict::Pass => String::new(),
        count => format!("Outside the limits: {count} of these {}. ", readings.len()),
    };
    let keys = [
        (true, ("allowed", "limits")),
        (true, ("bound", "guaranteed worst case")),
        (!sampled.is_empty(), ("found", "worst found by sampling")),
        (!series.is_empty(), ("histogram", &histogram)),
        (result.nominal.is_some(), ("drawn", "as drawn")),
    ];
    let keys: Vec<(&str, &str)> = keys.into_iter().filter_map(|(shown, key)| shown.then_some(key)).collect();
    Some(figure(
        "full",
        "Worst case against the limits",
        &svg.finish(),
        &format!("{}<p>{outside}{remark}</p>", legend(&keys)),
    ))
}

/// The readings on each side that has a bound; one list where they are the same.
fn series(result: &RequirementResult, readings: &[[f64; 2]]) -> Vec<Vec<f64>> {
    let bounded = [result.worst_min, result.worst_max].into_iter().zip(0..).filter(|(bound, _)| bound.is_some());
    let side = |index: usize| readings.iter().map(|pair| pair[index]).filter(|value| value.is_finite()).collect();
    let mut series: Vec<Vec<f64>> = bounded.map(|(_, index)| side(index)).collect();
    series.dedup();
    series.retain(|values| !values.is_empty());
    series
}

fn draw_histograms(svg: &mut Svg, series: &[Vec<f64>], scale: &Scale) {
    let Some(extent) = Scale::around(series.iter().flatten().map(|&value| scale.at(value)), 0.0, [0.0; 2]) else {
        return;
    };
    let [left, right] = extent.values;
    let width = ((right - left) / BINS as f64).max(3.0);
    let count = |values: &Vec<f64>| {
        let mut counts = [0.0; BINS];
        values.iter().for_each(|&value| counts[(((scale.at(value) - left) / width) as usize).min(BINS - 1)] += 1.0);
        counts
    };
    let counts: Vec<[f64; BINS]> = series.iter().map(count).collect();
    let heights = Scale { values: [0.0, counts.iter().flatten().copied().fold(1.0, f64::max)], pixels: HISTOGRAM };
    for (bin, &count) in counts.iter().flat_map(|counts| counts.iter().enumerate()).filter(|(_, count)| **count > 0.0) {
        let (x, top) = (left + bin as f64 * width, heights.at(count).min(HISTOGRAM[0] - 1.0));
        svg.rectangle("histogram", [x, x + width - 0.8], [HISTOGRAM[0], top], 0.0);
    }
}
