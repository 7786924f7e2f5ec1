//! Finds the planes and cylinders that are written as B-splines, revolutions or extrusions.

use super::fit::{allowance, fit_circle};
use super::{Curve, Form, SplineSurface};
use crate::geometry::thresholds::{PARALLEL, TOUCHING};
use crate::geometry::{Point, Vector};

/// A coarse grid turns most free-form surfaces away before the fine one is worked out.
const GRIDS: [usize; 2] = [6, 96];

/// With the normal that the surface had as written.
#[derive(Clone, Copy, Debug)]
pub enum Analytic {
    Plane {
        point: Point,
        normal: Vector,
    },
    /// Its normal is this one on one side of the axis of revolution, and the opposite on the other.
    TwoSidedPlane {
        point: Point,
        normal: Vector,
    },
    Cylinder {
        origin: Point,
        axis: Vector,
        radius: f64,
        inward: bool,
    },
}

pub fn recognise(form: &Form) -> Option<Analytic> {
    match form {
        Form::Spline(spline) => spline_plane(spline).or_else(|| spline_cylinder(spline)),
        Form::Extrusion { profile, direction } => extruded(&profile_points(profile), *direction),
        Form::Revolution { profile, origin, axis } => revolved(profile, *origin, *axis),
        Form::Cone { .. } | Form::Torus { .. } => None,
    }
}

/// With the middle of each chord, so that a polygon does not pass for the circle through its corners.
fn profile_points(profile: &Curve) -> Vec<Point> {
    let samples = profile.samples(profile.whole());
    let with_middles = samples.windows(2).flat_map(|pair| [profile.point(pair[0].0.midpoint(pair[1].0)), pair[1].1]);
    [samples[0].1].into_iter().chain(with_middles).collect()
}

fn is_flat(points: &[Point], normal: Vector) -> bool {
    let allowed = allowance(points);
    points.iter().all(|point| (point - points[0]).dot(normal).abs() <= allowed)
}

fn extruded(points: &[Point], direction: Vector) -> Option<Analytic> {
    let chord = points[points.len() - 1] - points[0];
    if let Some(normal) = chord.cross(direction).try_normalize().filter(|&normal| is_flat(points, normal)) {
        return Some(Analytic::Plane { point: points[0], normal });
    }
    let (origin, radius) = fit_circle(points, direction)?;
    let outward: f64 = points.windows(2).map(|pair| (pair[1] - pair[0]).cross(direction).dot(pair[0] - origin)).sum();
    Some(Analytic::Cylinder { origin, axis: direction, radius, inward: outward < 0.0 })
}

fn revolved(profile: &Curve, origin: Point, axis: Vector) -> Option<Analytic> {
    let points = profile_points(profile);
    let radius_at = |point: &Point| (point - origin).reject_from_normalized(axis).length();
    let (first, last) = (points[0], points[points.len() - 1]);
    // An endless line is judged by its direction; the check of the face's edges does the rest.
    let allowed =
        if matches!(profile, Curve::Line { .. }) { PARALLEL * first.distance(last) } else { allowance(&points) };
    if points.iter().all(|point| (point - first).dot(axis).abs() <= allowed) {
        return Some(Analytic::TwoSidedPlane { point: first, normal: axis });
    }
    let radius = radius_at(&first);
    let round = radius > TOUCHING && points.iter().all(|point| (radius_at(point) - radius).abs() <= allowed);
    round.then(|| Analytic::Cylinder { origin, axis, radius, inward: (last - first).dot(axis) < 0.0 })
}

fn spline_plane(spline: &SplineSurface) -> Option<Analytic> {
    let cells = spline.control.windows(2).flat_map(|rows| rows[0].windows(2).zip(rows[1].windows(2)));
    let normal = cells.map(|(near, far)| (far[1].0 - near[0].0).cross(near[1].0 - far[0].0)).sum::<Vector>();
    let points: Vec<Point> = spline.control.iter().flatten().map(|control| control.0).collect();
    let normal = normal.try_normalize().filter(|&normal| is_flat(&points, normal))?;
    Some(Analytic::Plane { point: points.iter().sum::<Point>() / points.len() as f64, normal })
}

fn spline_cylinder(spline: &SplineSurface) -> Option<Analytic> {
    let rows = &spline.control;
    let along_u = rows[0].iter().zip(&rows[rows.len() - 1]).map(|(first, last)| last.0 - first.0).sum::<Vector>();
    let along_v = rows.iter().map(|row| row[row.len() - 1].0 - row[0].0).sum::<Vector>();
    // Where neither direction of the surface runs along the axis, two normals still lie across it.
    let normals = [[0.3, 0.2], [0.6, 0.7], [0.45, 0.4]].map(|at| normal_at(spline, at).normalize_or_zero());
    let axes = [along_u, along_v, normals[0].cross(normals[1]), normals[0].cross(normals[2])];
    axes.into_iter().filter_map(Vector::try_normalize).find_map(|axis| {
        let fit =
            |most| fit_circle(&spline.grid(most).into_iter().map(|at| spline.point(at)).collect::<Vec<_>>(), axis);
        let (origin, radius) = fit(GRIDS[0]).and_then(|_| fit(GRIDS[1]))?;
        let at = [0.47, 0.53];
        let inward = normal_at(spline, at).dot((spline.point(at) - origin).reject_from_normalized(axis)) < 0.0;
        Some(Analytic::Cylinder { origin, axis, radius, inward })
    })
}

fn normal_at(spline: &SplineSurface, at: [f64; 2]) -> Vector {
    let [u, v] = spline.tangents(at);
    u.cross(v)
}
