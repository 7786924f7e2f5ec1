//! The distance from an extended plane or axis to the constraint points of another.

use super::facing::radial_offset;
use super::{Measure, along};
use crate::geometry::thresholds::TOUCHING;
use crate::geometry::{Cylinder, Point, Vector};
use crate::mechanism::resolving::form::{Flat, Form, foot_on_axis, parallel, perpendicular, seen_along};
use crate::mechanism::{Axes, GapShape};
use crate::study::Mistake;

/// With `at`, it is taken at that point alone.
pub fn distance(from: &Form, to: &Form, at: Option<Point>) -> Result<Measure, Mistake> {
    let found = match (from, to) {
        (Form::Cylinder(from), Form::Cylinder(to)) => Some(between_axes(from, to, at)),
        (Form::Cylinder(axis), plane) => plane.flat().and_then(|plane| axis_to_plane(axis, plane, at)),
        (plane, Form::Cylinder(axis)) => plane.flat().and_then(|plane| plane_to_axis(plane, axis, at)),
        _ => from.flat().zip(to.flat()).and_then(|(from, to)| between_planes(from, to, at)),
    };
    found.map(|(nominal, shape)| Measure { nominal, factors: [0.0; 2], shape }).ok_or_else(|| {
        let cosine = from.direction().dot(to.direction()).abs().min(1.0);
        let angle = if from.flat().is_some() == to.flat().is_some() { cosine.acos() } else { cosine.asin() };
        let degrees = (angle.to_degrees() * 1e4).round() / 1e4;
        Mistake::new(
            format!(
                "this {} and this {} are drawn at {degrees}°, so they have no one distance",
                from.noun(),
                to.noun()
            ),
            "a distance needs parallel features; use position or angularity for others",
        )
    })
}

/// Positive as drawn; a length that is drawn zero runs along `normal`.
fn oriented(height: f64, normal: Vector) -> (f64, Vector) {
    if height < -TOUCHING { (-height, -normal) } else { (height, normal) }
}

fn between_planes(from: &Flat, to: &Flat, at: Option<Point>) -> Option<(f64, GapShape)> {
    let (nominal, normal) = oriented(from.height_of(to), from.normal());
    let whole = || GapShape::Normal { element: seen_along(&to.hull, normal) };
    parallel(from.normal(), to.normal()).then(|| (nominal, at.map_or_else(whole, |at| along(normal, &[to.foot(at)]))))
}

fn axis_points(cylinder: &Cylinder, at: Option<Point>) -> [Point; 2] {
    at.map_or(cylinder.ends, |at| [foot_on_axis(cylinder, at); 2])
}

fn plane_to_axis(from: &Flat, to: &Cylinder, at: Option<Point>) -> Option<(f64, GapShape)> {
    let (nominal, normal) = oriented(from.height(to.middle()), from.normal());
    perpendicular(normal, to.direction()).then(|| (nominal, along(normal, &axis_points(to, at))))
}

fn axis_to_plane(from: &Cylinder, to: &Flat, at: Option<Point>) -> Option<(f64, GapShape)> {
    let (nominal, normal) = oriented(-to.height(from.middle()), to.normal());
    let extremes = [-1.0, 1.0].map(|sense| at.unwrap_or_else(|| to.hull.farthest(sense * from.direction())));
    perpendicular(normal, from.direction())
        .then(|| (nominal, along(normal, &extremes.map(|point| foot_on_axis(from, point)))))
}

fn between_axes(from: &Cylinder, to: &Cylinder, at: Option<Point>) -> (f64, GapShape) {
    if !parallel(from.direction(), to.direction()) {
        let (apart, normal, [_, point]) = common_normal(from, to);
        return (apart, along(normal, &[point]));
    }
    let (offset, ends) = (radial_offset(from, to), axis_points(to, at));
    if offset.length() <= TOUCHING {
        return (0.0, GapShape::Eccentric(Axes { direction: to.direction(), ends, offset: Vector::ZERO }));
    }
    (offset.length(), along(offset.normalize(), &ends))
}

/// For skew axes: their distance, its direction, and its ends on each.
pub(super) fn common_normal(from: &Cylinder, to: &Cylinder) -> (f64, Vector, [Point; 2]) {
    let crossing = from.direction().cross(to.direction());
    let between = to.middle() - from.middle();
    let (apart, normal) = oriented(between.dot(crossing.normalize()), crossing.normalize());
    let point =
        to.middle() + to.direction() * between.cross(from.direction()).dot(crossing) / crossing.length_squared();
    (apart, normal, [point - apart * normal, point])
}
