//! A curve in space, by a parameter.

use std::f64::consts::TAU;

use super::{SplineCurve, nearest_on_line, nearest_on_polyline};
use crate::geometry::{Bounds, Placement, Point, Vector};

/// A sampled curve stays within this share of its size,
const CHORD_SHARE: f64 = 1e-4;
/// and within this many millimetres.
const CHORD_ERROR: f64 = 0.005;
/// The stretches that sampling starts from are halved at most until there are this many.
const MOST_SAMPLES: usize = 8192;
const MOST_STATIONS: usize = 2048;
const CONIC_STATIONS: usize = 16;

/// Conics lie in the XY plane of their frame, and their parameters are those of ISO 10303-42.
#[derive(Clone, Debug)]
pub enum Curve {
    Line {
        origin: Point,
        step: Vector,
    },
    /// A circle has equal radii.
    Ellipse {
        frame: Placement,
        radii: [f64; 2],
    },
    Hyperbola {
        frame: Placement,
        radii: [f64; 2],
    },
    Parabola {
        frame: Placement,
        focus: f64,
    },
    Spline(SplineCurve),
}

impl Curve {
    pub fn point(&self, t: f64) -> Point {
        let flat = |frame: &Placement, x: f64, y: f64| frame.transform_point3(Point::new(x, y, 0.0));
        match self {
            Self::Line { origin, step } => origin + t * step,
            Self::Ellipse { frame, radii } => flat(frame, radii[0] * t.cos(), radii[1] * t.sin()),
            Self::Hyperbola { frame, radii } => flat(frame, radii[0] * t.cosh(), radii[1] * t.sinh()),
            Self::Parabola { frame, focus } => flat(frame, focus * t * t, 2.0 * focus * t),
            Self::Spline(spline) => spline.point(t),
        }
    }

    /// The parameter of a point on the curve, or close to it.
    pub fn parameter(&self, point: Point) -> f64 {
        let local = |frame: &Placement| frame.matrix3.transpose() * (point - frame.translation);
        match self {
            Self::Line { origin, step } => (point - origin).dot(*step) / step.length_squared(),
            Self::Ellipse { frame, radii } => (local(frame).y / radii[1]).atan2(local(frame).x / radii[0]),
            Self::Hyperbola { frame, radii } => (local(frame).y / radii[1]).asinh(),
            Self::Parabola { frame, focus } => local(frame).y / (2.0 * focus),
            Self::Spline(_) => self.search(point),
        }
    }

    fn search(&self, point: Point) -> f64 {
        let off = |t: f64| self.point(t).distance(point);
        if let Some(end) = [0.0, 1.0].into_iter().find(|&end| off(end) < crate::geometry::thresholds::SAME_POINT) {
            return end;
        }
        let (parameters, points): (Vec<f64>, Vec<Point>) = self.samples([0.0, 1.0]).into_iter().unzip();
        let piece = nearest_on_polyline(&points, point).0;
        let (mut low, mut high) = (parameters[piece], parameters[piece + 1]);
        for _ in 0..60 {
            let third = (high - low) / 3.0;
            if off(low + third) < off(high - third) { high -= third } else { low += third }
        }
        low.midpoint(high)
    }

    /// The length of its parameter's range, if it ends where it starts.
    pub fn period(&self) -> Option<f64> {
        match self {
            Self::Ellipse { .. } => Some(TAU),
            Self::Spline(spline) => {
                let size = Bounds::of(spline.control.iter().map(|control| control.0)).diagonal();
                (spline.point(0.0).distance(spline.point(1.0)) <= CHORD_SHARE * size).then_some(1.0)
            }
            _ => None,
        }
    }

    /// All of it, or a good stretch of one that has no ends.
    pub fn whole(&self) -> [f64; 2] {
        match self {
            Self::Ellipse { .. } => [0.0, TAU],
            Self::Spline(_) => [0.0, 1.0],
            Self::Line { step, .. } => [0.0, 100.0 / step.length()],
            Self::Hyperbola { .. } | Self::Parabola { .. } => [-3.0, 3.0],
        }
    }

    /// The points from one parameter to another, with the sense or against it, past the seam if it is closed. Equal
    /// parameters then mean once round.
    pub fn stretch(&self, from: f64, to: f64, with_sense: bool) -> Vec<Point> {
        let (low, high) = if with_sense { (from, to) } else { (to, from) };
        let ranges = match (self, self.period()) {
            (Self::Spline(_), Some(_)) if high <= low && (low, high) != (1.0, 0.0) => vec![[low, 1.0], [0.0, high]],
            (Self::Spline(_), Some(_)) if high <= low => vec![[0.0, 1.0]],
            (Self::Ellipse { .. }, _) => vec![[low, low + TAU - (low - high).rem_euclid(TAU)]],
            _ => vec![[low, high]],
        };
        let mut points: Vec<Point> = Vec::new();
        for &range in ranges.iter().filter(|range| range[0] != range[1] || ranges.len() == 1) {
            points.pop();
            points.extend(self.samples(range).into_iter().map(|sample| sample.1));
        }
        if !with_sense {
            points.reverse();
        }
        points
    }

    /// At least two parameters with their points, so close that the chords follow the curve.
    pub fn samples(&self, [from, to]: [f64; 2]) -> Vec<(f64, Point)> {
        let mut inner: Vec<f64> = match self {
            Self::Line { .. } => Vec::new(),
            Self::Spline(spline) => spline.knots.stations(MOST_STATIONS),
            _ => (1..CONIC_STATIONS).map(|step| from + (to - from) * step as f64 / CONIC_STATIONS as f64).collect(),
        };
        inner.retain(|&t| from.min(to) < t && t < from.max(to));
        inner.sort_by(|a, b| (a - from).abs().total_cmp(&(b - from).abs()));
        let coarse: Vec<_> = [from].into_iter().chain(inner).chain([to]).map(|t| (t, self.point(t))).collect();
        let error = CHORD_ERROR.min(CHORD_SHARE * Bounds::of(coarse.iter().map(|sample| sample.1)).diagonal());
        let mut fine = vec![coarse[0]];
        for &next in &coarse[1..] {
            self.refine(next, error, (MOST_SAMPLES / coarse.len()).ilog2(), &mut fine);
        }
        fine
    }

    fn refine(&self, next: (f64, Point), error: f64, halvings: u32, samples: &mut Vec<(f64, Point)>) {
        let last = samples[samples.len() - 1];
        let middle = (last.0.midpoint(next.0), self.point(last.0.midpoint(next.0)));
        if halvings > 0 && nearest_on_line([last.1, next.1], middle.1).distance(middle.1) > error {
            self.refine(middle, error, halvings - 1, samples);
            self.refine(next, error, halvings - 1, samples);
        } else {
            samples.push(next);
        }
    }
}
