//! Curves and surfaces that are more than a line, a circle, a plane or a cylinder, and what they may be in disguise.

mod curve;
mod curved;
mod fit;
mod recognise;
mod spline;

pub use curve::Curve;
pub use curved::{Curved, Form};
pub use fit::{fit_arc, is_straight};
pub use recognise::{Analytic, recognise};
pub use spline::{Knots, SplineCurve, SplineSurface};

use crate::geometry::Point;

/// The position of the piece of a polyline that is nearest to `point`, and the nearest point on that piece.
fn nearest_on_polyline(polyline: &[Point], point: Point) -> (usize, Point) {
    let feet = polyline.windows(2).map(|piece| nearest_on_line([piece[0], piece[1]], point)).enumerate();
    feet.min_by(|a, b| a.1.distance_squared(point).total_cmp(&b.1.distance_squared(point))).unwrap_or((0, polyline[0]))
}

pub fn nearest_on_line([from, to]: [Point; 2], point: Point) -> Point {
    let share = (point - from).dot(to - from) / from.distance_squared(to);
    if share.is_finite() { from.lerp(to, share.clamp(0.0, 1.0)) } else { from }
}
