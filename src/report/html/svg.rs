//! Shapes and scales for charts. The style sheet colours them by class.

use crate::check::Rounding;
use crate::report::markup::Escaped;
use crate::report::words;

pub struct Svg(String);

/// Maps values to a coordinate of the picture.
#[derive(Clone, Copy)]
pub struct Scale {
    pub values: [f64; 2],
    pub pixels: [f64; 2],
}

impl Svg {
    pub fn new(width: f64, height: f64, label: &str) -> Self {
        Self(format!(r#"<svg viewBox="0 0 {width} {height}" role="img" aria-label="{label}">"#))
    }

    pub fn line(&mut self, class: &str, points: impl IntoIterator<Item = [f64; 2]>) {
        self.0 += &format!(r#"<polyline class="{class}" points="{}"/>"#, list(points));
    }

    pub fn polygon(&mut self, class: &str, points: impl IntoIterator<Item = [f64; 2]>) {
        self.0 += &format!(r#"<polygon class="{class}" points="{}"/>"#, list(points));
    }

    pub fn rectangle(&mut self, class: &str, x: [f64; 2], y: [f64; 2], rounding: f64) {
        let (left, top, width, height) = (x[0].min(x[1]), y[0].min(y[1]), (x[1] - x[0]).abs(), (y[1] - y[0]).abs());
        self.0 += &format!(
            r#"<rect class="{class}" x="{left:.1}" y="{top:.1}" width="{width:.1}" height="{height:.1}" rx="{rounding}"/>"#
        );
    }

    /// The class gives their size, as the width of a stroke.
    pub fn dots(&mut self, class: &str, points: impl IntoIterator<Item = [f64; 2]>) {
        let path: String = points.into_iter().map(|[x, y]| format!("M{x:.1} {y:.1}h0")).collect();
        self.0 += &format!(r#"<path class="dots {class}" d="{path}"/>"#);
    }

    /// A parabola, with a text that shows when it is pointed at.
    pub fn curve(&mut self, class: &str, [from, control, to]: [[f64; 2]; 3], hint: &str) {
        let (from, rest, hint) = (list([from]), list([control, to]), Escaped(hint));
        self.0 += &format!(r#"<path class="{class}" d="M{from}Q{rest}"><title>{hint}</title></path>"#);
    }

    /// Centred, unless its class is `start` or `end`.
    pub fn text(&mut self, class: &str, [x, y]: [f64; 2], text: &str) {
        self.0 += &format!(r#"<text class="{class}" x="{x:.1}" y="{y:.1}">{}</text>"#, Escaped(text));
    }

    /// Read from below.
    pub fn upright_text(&mut self, [x, y]: [f64; 2], text: &str) {
        self.0 += &format!(r#"<text transform="translate({x:.1} {y:.1}) rotate(-90)">{}</text>"#, Escaped(text));
    }

    pub fn finish(self) -> String {
        self.0 + "</svg>"
    }
}

fn list(points: impl IntoIterator<Item = [f64; 2]>) -> String {
    points.into_iter().map(|[x, y]| format!("{x:.1},{y:.1}")).collect::<Vec<_>>().join(" ")
}

impl Scale {
    /// Holds the values, with `room` times their span to spare on each side.
    pub fn around(values: impl IntoIterator<Item = f64>, room: f64, pixels: [f64; 2]) -> Option<Self> {
        let finite = values.into_iter().filter(|value| value.is_finite()).map(|value| [value; 2]);
        let [low, high] = finite.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])?;
        let room = if high - low > 1e-7 { room * (high - low) } else { 0.01 };
        Some(Self { values: [low - room, high + room], pixels })
    }

    pub fn at(&self, value: f64) -> f64 {
        let share = (value - self.values[0]) / (self.values[1] - self.values[0]);
        self.pixels[0] + share * (self.pixels[1] - self.pixels[0])
    }

    /// The stretch between two values, which runs to the end of the scale where one is missing.
    pub fn span(&self, low: Option<f64>, high: Option<f64>) -> [f64; 2] {
        [low.map_or(self.pixels[0], |low| self.at(low)), high.map_or(self.pixels[1], |high| self.at(high))]
    }

    /// At most about `most` round values, each as its coordinate and its label.
    pub fn ticks(&self, most: f64) -> Vec<(f64, String)> {
        let least = (self.values[1] - self.values[0]) / most;
        let power = 10f64.powf(least.log10().floor());
        self.ticks_every(power * [1.0, 2.0, 5.0].into_iter().find(|step| step * power >= least).unwrap_or(10.0))
    }

    pub fn ticks_every(&self, step: f64) -> Vec<(f64, String)> {
        let counts = (self.values[0] / step).ceil() as i64..=(self.values[1] / step).floor() as i64;
        let values = counts.map(|count| count as f64 * step);
        values.map(|value| (self.at(value), words::decimal(value, 8, Rounding::Nearest))).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ticks_are_round_and_a_single_value_still_has_a_scale() {
        let scale = Scale::around([41.62, 42.38], 0.0, [0.0, 76.0]).unwrap();
        let labels: Vec<String> = scale.ticks(5.0).into_iter().map(|(_, label)| label).collect();
        assert_eq!(labels, ["41.8", "42", "42.2"]);
        assert!((Scale::around([3.0], 0.1, [0.0, 10.0]).unwrap().at(3.0) - 5.0).abs() < 1e-9);
        assert!(Scale::around([f64::INFINITY], 0.1, [0.0, 10.0]).is_none());
    }
}
