//! A polyhedron in two dimensions as an SVG picture, with the functional zone that it should lie in.

use glam::DVec2;

use super::around;
use crate::polytope::{Error, Origin, Polyhedron};
use crate::report::markup::Escaped;

const SIZE: DVec2 = DVec2::new(560.0, 480.0);
/// The corners of the plot within the picture.
const BOTTOM_LEFT: DVec2 = DVec2::new(84.0, 404.0);
const TOP_RIGHT: DVec2 = DVec2::new(540.0, 36.0);
/// The share of the shapes' extent that is left free on each side.
const MARGIN: f64 = 0.08;
const MOST_TICKS: f64 = 7.0;

struct Style {
    name: &'static str,
    stroke: &'static str,
    fill: &'static str,
}

const ZONE: Style = Style { name: "functional zone", stroke: "#1a7f37", fill: "#1a7f371f" };
const RESULT: Style = Style { name: "resulting polytope", stroke: "#0b57d0", fill: "#0b57d040" };

pub struct Picture<'a> {
    pub title: &'a str,
    pub axes: [&'a str; 2],
    pub shape: &'a Polyhedron,
    pub zone: Option<&'a Polyhedron>,
    /// Drawn on top, as dots.
    pub points: &'a [[f64; 2]],
}

impl Picture<'_> {
    /// One `svg` element. Where a shape is unbounded, it runs off the plot.
    pub fn draw(&self) -> Result<String, Error> {
        let layers: Vec<_> = self.zone.map(|zone| (zone, ZONE)).into_iter().chain([(self.shape, RESULT)]).collect();
        let corners = layers.iter().flat_map(|layer| layer.0.vertices()).map(DVec2::from_slice);
        let window = Window::around(corners.chain(self.points.iter().map(|&point| point.into())));
        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {0} {1}\" width=\"{0}\" height=\"{1}\" role=\"img\" \
             font-family=\"sans-serif\" font-size=\"12\" fill=\"#1f2328\">\n<title>{2}</title>\n\
             <rect width=\"{0}\" height=\"{1}\" fill=\"#fff\"/>\n\
             <text x=\"{3}\" y=\"22\" font-size=\"14\" font-weight=\"bold\">{2}</text>\n",
            SIZE.x,
            SIZE.y,
            Escaped(self.title),
            BOTTOM_LEFT.x
        );
        svg += &window.grid(self.axes);
        for (index, (shape, style)) in layers.iter().enumerate() {
            svg += &window.polygon(shape, style)?;
            svg += &legend(index, style);
        }
        for at in self.points.iter().map(|&point| window.place(point.into())) {
            svg += &format!("<circle cx=\"{:.1}\" cy=\"{:.1}\" r=\"1.5\" fill-opacity=\"0.5\"/>\n", at.x, at.y);
        }
        Ok(svg + "</svg>\n")
    }
}

fn legend(index: usize, Style { name, stroke, fill }: &Style) -> String {
    let (x, y) = (BOTTOM_LEFT.x + 150.0 * index as f64, SIZE.y - 22.0);
    format!(
        "<rect x=\"{x}\" y=\"{y}\" width=\"12\" height=\"12\" fill=\"{fill}\" stroke=\"{stroke}\"/>\
         <text x=\"{}\" y=\"{}\">{name}</text>\n",
        x + 18.0,
        y + 10.0
    )
}

/// The part of the plane that is shown. Each axis has its own scale, as one may be an angle and the other a length.
struct Window {
    low: DVec2,
    high: DVec2,
}

impl Window {
    fn around(points: impl Iterator<Item = DVec2>) -> Self {
        let bounds = points.map(|point| (point, point)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
        let (low, high) = bounds.unwrap_or_default();
        let size = low.abs().max(high.abs()).max_element();
        let fallback = DVec2::splat(if size > 0.0 { size } else { 1.0 });
        let margin = DVec2::select((high - low).cmpgt(1e-9 * fallback), MARGIN * (high - low), fallback);
        Self { low: low - margin, high: high + margin }
    }

    fn place(&self, point: DVec2) -> DVec2 {
        BOTTOM_LEFT + (point - self.low) / (self.high - self.low) * (TOP_RIGHT - BOTTOM_LEFT)
    }

    fn grid(&self, names: [&str; 2]) -> String {
        let mut svg = String::new();
        for axis in 0..2 {
            for (value, label) in ticks(self.low[axis], self.high[axis]) {
                let (mut from, mut to) = (BOTTOM_LEFT, TOP_RIGHT);
                from[axis] = self.place(DVec2::splat(value))[axis];
                to[axis] = from[axis];
                let (anchor, at) =
                    [("middle", from + DVec2::new(0.0, 16.0)), ("end", from + DVec2::new(-6.0, 4.0))][axis];
                svg += &line(from, to, if value == 0.0 { "stroke=\"#8c959f\"" } else { "stroke=\"#e6e8eb\"" }, "");
                svg += &format!("<text x=\"{:.1}\" y=\"{:.1}\" text-anchor=\"{anchor}\">{label}</text>\n", at.x, at.y);
            }
        }
        let middle = BOTTOM_LEFT.midpoint(TOP_RIGHT);
        svg + &format!(
            "<text x=\"{}\" y=\"{}\" text-anchor=\"middle\">{}</text>\n\
             <text transform=\"translate(16 {}) rotate(-90)\" text-anchor=\"middle\">{}</text>\n",
            middle.x,
            BOTTOM_LEFT.y + 36.0,
            Escaped(names[0]),
            middle.y,
            Escaped(names[1])
        )
    }

    /// Each edge names its sources when pointed at; caps are dashed.
    fn polygon(&self, shape: &Polyhedron, Style { stroke, fill, .. }: &Style) -> Result<String, Error> {
        let Self { low, high } = self;
        let sides = [[-low.x, 1.0, 0.0], [-low.y, 0.0, 1.0], [high.x, -1.0, 0.0], [high.y, 0.0, -1.0]].map(Vec::from);
        let shown = shape.intersection(&Polyhedron::from_halfspaces(2, &sides, &[])?)?;
        let corners: Vec<DVec2> = shown.vertices().map(|vertex| self.place(DVec2::from_slice(vertex))).collect();
        let pair = |corner: usize| format!("{:.2},{:.2}", corners[corner].x, corners[corner].y);
        let points: Vec<String> = around(&corners).into_iter().map(pair).collect();
        let mut svg = format!("<polygon points=\"{}\" fill=\"{fill}\"/>\n", points.join(" "));
        let pen = format!("stroke=\"{stroke}\" stroke-linecap=\"round\"");
        if let [only] | [only, _] = corners[..] {
            return Ok(svg + &line(only, corners[corners.len() - 1], &format!("{pen} stroke-width=\"4\""), ""));
        }
        let mut ends = vec![Vec::new(); shown.origins().len()];
        for (&corner, edges) in corners.iter().zip(shown.incidence()) {
            edges.iter().for_each(|&edge| ends[edge as usize].push(corner));
        }
        let is_on_frame = |at: DVec2| (at - BOTTOM_LEFT).abs().min((at - TOP_RIGHT).abs()).min_element() < 1e-3;
        for (ends, origin) in ends.iter().zip(shown.origins()) {
            if let [from, to] = ends[..]
                && !is_on_frame(from.midpoint(to))
            {
                let dashes = if origin.is_cap() { " stroke-dasharray=\"4 6\"" } else { "" };
                svg += &line(from, to, &format!("{pen} stroke-width=\"2\"{dashes}"), &tooltip(origin));
            }
        }
        Ok(svg)
    }
}

fn tooltip(origin: &Origin) -> String {
    let text = if origin.is_cap() { "cap".into() } else { origin.sources().collect::<Vec<_>>().join("\n") };
    if text.is_empty() { text } else { format!("<title>{}</title>", Escaped(&text)) }
}

fn line(from: DVec2, to: DVec2, attributes: &str, content: &str) -> String {
    format!("<path d=\"M{:.2} {:.2}L{:.2} {:.2}\" {attributes}>{content}</path>\n", from.x, from.y, to.x, to.y)
}

/// Round values between the two, with their labels.
fn ticks(low: f64, high: f64) -> impl Iterator<Item = (f64, String)> {
    let least = (high - low) / MOST_TICKS;
    let power = 10f64.powf(least.log10().floor());
    let step =
        [1.0, 2.0, 5.0].map(|digit| digit * power).into_iter().find(|&step| step >= least).unwrap_or(10.0 * power);
    let decimals = (-step.log10() - 1e-9).ceil().max(0.0) as usize;
    ((low / step).ceil() as i64..=(high / step).floor() as i64).map(move |count| {
        let value = count as f64 * step;
        (value, if decimals > 6 || value.abs() >= 1e7 { format!("{value:.1e}") } else { format!("{value:.decimals$}") })
    })
}
