//! Whether some points lie on a line or a circle.

use std::f64::consts::TAU;

use glam::{DMat2, DVec2};

use super::nearest_on_line;
use crate::geometry::thresholds::{SAME_POINT, TOUCHING};
use crate::geometry::{Arc, Bounds, Point, Vector};

/// A small shape is held to this share of its size, so that not every sliver is flat and round at once.
const SHARE_OF_SIZE: f64 = 2e-4;
/// A circle this many times the size of its points is not what was drawn.
const FLATTEST: f64 = 1e3;

/// How far points may lie from the line, circle, plane or cylinder that they are taken for.
pub fn allowance(points: &[Point]) -> f64 {
    (SHARE_OF_SIZE * Bounds::of(points.iter().copied()).diagonal()).clamp(SAME_POINT, TOUCHING)
}

pub fn is_straight(points: &[Point]) -> bool {
    let (ends, allowed) = ([points[0], points[points.len() - 1]], allowance(points));
    points.iter().all(|&point| nearest_on_line(ends, point).distance(point) <= allowed)
}

/// A point of the axis, and the radius, of the cylinder along the unit vector `axis` on which all the points lie.
pub fn fit_circle(points: &[Point], axis: Vector) -> Option<(Point, f64)> {
    let (x, y) = axis.any_orthonormal_pair();
    let mean = points.iter().sum::<Point>() / points.len() as f64;
    let flat: Vec<DVec2> =
        points.iter().map(|point| DVec2::new((point - mean).dot(x), (point - mean).dot(y))).collect();
    // Least squares on |p|² = 2 p·c + k, in which the points' mean of zero takes k out.
    let moments = flat.iter().map(|&p| DMat2::from_cols(p * p.x, p * p.y)).sum::<DMat2>();
    let centre = moments.inverse_or_zero() * flat.iter().map(|&p| p * p.length_squared()).sum::<DVec2>() / 2.0;
    let radius = flat.iter().map(|p| p.distance(centre)).sum::<f64>() / flat.len() as f64;
    let size = flat.iter().map(|p| 2.0 * p.length()).fold(0.0, f64::max);
    let allowed = (SHARE_OF_SIZE * size).clamp(SAME_POINT, TOUCHING);
    let round = flat.iter().all(|p| (p.distance(centre) - radius).abs() <= allowed);
    (round && radius > allowed && radius < FLATTEST * size).then(|| (mean + centre.x * x + centre.y * y, radius))
}

/// The arc that runs through the points in their order.
pub fn fit_arc(points: &[Point]) -> Option<Arc> {
    // Any four points may lie on a circle by design, as the corners of a polyline do.
    const FEWEST_POINTS: usize = 5;
    let first = points[0];
    let turning: Vector = points.windows(2).map(|pair| (pair[0] - first).cross(pair[1] - first)).sum();
    let normal = turning.try_normalize().filter(|_| points.len() >= FEWEST_POINTS)?;
    let (centre, radius) = fit_circle(points, normal)?;
    let allowed = allowance(points);
    if points.iter().any(|point| (point - centre).dot(normal).abs() > allowed) {
        return None;
    }
    let turn = |a: Vector, b: Vector| a.cross(b).dot(normal).atan2(a.dot(b));
    let sweep: f64 = points.windows(2).map(|pair| turn(pair[0] - centre, pair[1] - centre)).sum();
    let start = (first - centre).reject_from_normalized(normal).try_normalize()?;
    let closed = (sweep - TAU).abs() * radius <= allowed;
    let sweep = if closed { TAU } else { sweep };
    (sweep > 0.0 && sweep <= TAU).then(|| Arc { centre, radius, start, quarter: normal.cross(start), sweep })
}
