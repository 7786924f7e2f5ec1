//! Charts with two axes: the polytope's projection, and the bounds along a sweep.

use glam::DVec2;

use super::card::{figure, legend};
use super::svg::{Scale, Svg};
use crate::check::pictures::{Allowed, Projection, SweepCurve};
use crate::check::{RequirementResult, Unit};
use crate::report::words;

fn draw_axes(svg: &mut Svg, [x, y]: [&Scale; 2], x_ticks: Vec<(f64, String)>, titles: [&str; 2]) {
    let (left, bottom) = (x.pixels[0], y.pixels[0]);
    for (at, label) in x_ticks {
        svg.line("grid", y.pixels.map(|y| [at, y]));
        svg.text("", [at, bottom + 16.0], &label);
    }
    for (at, label) in y.ticks(6.0) {
        svg.line("grid", x.pixels.map(|x| [x, at]));
        svg.text("end", [left - 6.0, at + 4.0], &label);
    }
    svg.text("", [left.midpoint(x.pixels[1]), bottom + 35.0], titles[0]);
    svg.upright_text([left - 56.0, bottom.midpoint(y.pixels[1])], titles[1]);
}

pub fn projection(projection: &Projection, unit: Unit) -> String {
    let (limits, corners) = match &projection.allowed {
        Allowed::Between(limits) => (*limits, &[][..]),
        Allowed::Polygon(corners) => ([None; 2], &corners[..]),
    };
    let points = projection.outline.iter().chain(&projection.samples).chain(corners).flat_map(DVec2::to_array);
    let Some(x) = Scale::around(points.chain(limits.into_iter().flatten()), 0.1, [130.0, 430.0]) else {
        return String::new();
    };
    let y = Scale { pixels: [304.0, 4.0], ..x };
    let place = |point: &DVec2| [x.at(point.x), y.at(point.y)];
    let mut svg = Svg::new(520.0, 344.0, "The resulting polytope, projected, in the functional zone");
    svg.rectangle("outside", x.pixels, y.pixels, 0.0);
    if corners.is_empty() {
        svg.rectangle("allowed zone", x.span(limits[0], limits[1]), y.span(limits[0], limits[1]), 0.0);
        let far_ends = [limits[1].unwrap_or(x.values[1]), limits[0].unwrap_or(x.values[0])];
        for (limit, far) in limits.into_iter().zip(far_ends).filter_map(|(limit, far)| Some((limit?, far))) {
            svg.line("limit", [[limit, far], [limit, limit], [far, limit]].map(|corner| place(&corner.into())));
        }
    } else {
        svg.polygon("allowed zone", corners.iter().map(place));
    }
    let titles = projection.titles.each_ref().map(|title| format!("{title} ({unit})"));
    draw_axes(&mut svg, [&x, &y], x.ticks(6.0), [&titles[0], &titles[1]]);
    svg.polygon("polytope", projection.outline.iter().map(place));
    svg.dots("samples", projection.samples.iter().map(place));
    let keys = [("allowed", "functional zone"), ("polytope", "all in-tolerance assemblies"), ("samples", "sampled")];
    let caption = legend(&keys[..if projection.samples.is_empty() { 2 } else { 3 }]);
    figure("", "Resulting polytope", &svg.finish(), &format!("{caption}<p>{}</p>", projection.remark))
}

pub fn sweep(result: &RequirementResult, sweep: &SweepCurve) -> String {
    let bounds = sweep.steps.iter().flat_map(|(_, bounds)| *bounds).chain([result.min, result.max]).flatten();
    let x = Scale::around(sweep.steps.iter().map(|(position, _)| *position), 0.0, [72.0, 1064.0]);
    let Some((x, y)) = x.zip(Scale::around(bounds, 0.15, [204.0, 4.0])) else { return String::new() };
    let mut svg = Svg::new(1080.0, 244.0, "The bounds at each position of the sweep");
    svg.rectangle("outside", x.pixels, y.pixels, 0.0);
    svg.rectangle("allowed", x.pixels, y.span(result.min, result.max), 0.0);
    let is_wide_turn = sweep.turns && (120.0..=720.0).contains(&(x.values[1] - x.values[0]));
    let ticks = if is_wide_turn { x.ticks_every(30.0) } else { x.ticks(12.0) };
    let title =
        if result.unit == Unit::None { result.kind.clone() } else { format!("{} ({})", result.kind, result.unit) };
    draw_axes(&mut svg, [&x, &y], ticks, [&sweep.title, &title]);
    for limit in [result.min, result.max].into_iter().flatten() {
        svg.line("limit", x.pixels.map(|x| [x, y.at(limit)]));
    }
    svg.line("drawn", y.pixels.map(|y| [x.at(sweep.worst), y]));
    for side in 0..2 {
        let point = |(position, bounds): &(f64, [Option<f64>; 2])| Some([x.at(*position), y.at(bounds[side]?)]);
        // A position without a bound breaks the line.
        for stretch in sweep.steps.split(|step| point(step).is_none()).filter(|stretch| !stretch.is_empty()) {
            svg.line("course", stretch.iter().filter_map(point));
            svg.dots("steps", stretch.iter().filter_map(point));
        }
    }
    let tried = format!("bound at each of {}", words::count(sweep.steps.len(), "position", "positions"));
    let caption =
        legend(&[("allowed", "limits"), ("bound", &tried), ("drawn", "worst position, which the other views show")]);
    figure("full", "Through the motion", &svg.finish(), &caption)
}
