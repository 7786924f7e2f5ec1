//! The exact curve of an edge whose faces or ends have moved.

use super::Reshaped;
use crate::geometry::thresholds::SAME_POINT;
use crate::geometry::{Placement, Point, Vector};
use crate::step::{BoundaryEdge, Carrier, EdgePath};

/// The cubic pieces that stand for a curve without a name.
const SPANS: usize = 48;
/// A plane that is more nearly along a cylinder's axis than this, in radians, cuts too long an ellipse.
const STEEP: f64 = 0.05;

/// It runs in the edge's direction.
pub enum Course {
    Line([Point; 2]),
    /// Anticlockwise about the frame's Z axis, with the first and longer radius along X. It may be a circle.
    Ellipse {
        frame: Placement,
        radii: [f64; 2],
    },
    /// The control points of cubic Bézier pieces, end to end.
    Cubics(Vec<Point>),
}

impl Reshaped<'_> {
    /// None where its faces no longer meet, or it has shrunk to nothing.
    pub(in crate::step) fn course(&self, edge: &BoundaryEdge) -> Option<Course> {
        let drawn = evenly(&edge.path, 3 * SPANS);
        let (points, is_exact) = self.follow(edge, &drawn);
        let (ends, drawn_ends) = ([points[0], points[3 * SPANS]], edge.path.ends());
        let is_line = matches!(edge.path, EdgePath::Line(_));
        if !is_exact || (is_line && (ends[1] - ends[0]).dot(drawn_ends[1] - drawn_ends[0]) < 0.0) {
            return None;
        }
        let along = (ends[1] - ends[0]).normalize_or_zero();
        if is_line && points.iter().all(|&point| (point - ends[0]).cross(along).length() < SAME_POINT / 10.0) {
            return Some(Course::Line(ends));
        }
        let sides = &self.sides[&edge.id];
        if let (EdgePath::Arc(arc), true) = (&edge.path, sides.iter().all(|face| self.change(face.id).is_none())) {
            let frame = Placement::from_cols(arc.start, arc.quarter, arc.start.cross(arc.quarter), arc.centre);
            return Some(Course::Ellipse { frame, radii: [arc.radius; 2] });
        }
        let carriers: Vec<&Carrier> = sides.iter().map(|face| self.carrier(face)).collect();
        Some(section(&carriers, [points[0], points[SPANS / 2]]).unwrap_or_else(|| cubics(&points)))
    }
}

fn evenly(path: &EdgePath, steps: usize) -> Vec<Point> {
    let point = |share: f64| match path {
        EdgePath::Line([from, to]) => from.lerp(*to, share),
        EdgePath::Arc(arc) => arc.point(share * arc.sweep),
        EdgePath::Polyline(points) => {
            let place = share * (points.len() - 1) as f64;
            let piece = (place as usize).min(points.len() - 2);
            points[piece].lerp(points[piece + 1], place - piece as f64)
        }
    };
    (0..=steps).map(|step| point(step as f64 / steps as f64)).collect()
}

/// Where a plane cuts a cylinder, running the short way from `from` to `to`.
fn section(carriers: &[&Carrier], [from, to]: [Point; 2]) -> Option<Course> {
    let (&[&Carrier::Plane { point, normal }, &Carrier::Cylinder { origin, axis, radius, .. }]
    | &[&Carrier::Cylinder { origin, axis, radius, .. }, &Carrier::Plane { point, normal }]) = carriers
    else {
        return None;
    };
    let slope = Some(normal.dot(axis)).filter(|slope| slope.abs() > STEEP)?;
    let centre = origin + axis * (point - origin).dot(normal) / slope;
    let z = normal * (from - centre).cross(to - centre).dot(normal).signum();
    let radii = [radius / slope.abs(), radius];
    let is_circle = radii[0] - radii[1] < SAME_POINT / 100.0;
    let x: Vector = if is_circle { from - centre } else { axis }.reject_from_normalized(z).normalize();
    let frame = Placement::from_cols(x, z.cross(x), z, centre);
    Some(Course::Ellipse { frame, radii: if is_circle { [radius; 2] } else { radii } })
}

/// Each piece passes through four points.
fn cubics(points: &[Point]) -> Course {
    let mut controls = vec![points[0]];
    for piece in points.windows(4).step_by(3) {
        let inner =
            |[a, b, c, d]: [usize; 4]| (18.0 * piece[b] - 5.0 * piece[a] - 9.0 * piece[c] + 2.0 * piece[d]) / 6.0;
        controls.extend([inner([0, 1, 2, 3]), inner([3, 2, 1, 0]), piece[3]]);
    }
    Course::Cubics(controls)
}
