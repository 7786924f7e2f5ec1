//! A surface that is neither a plane nor a cylinder: enough to say what lies under a point, and to mesh it.

use std::sync::{Arc, OnceLock};

use glam::{DMat2, DVec2};

use super::{Curve, SplineSurface, nearest_on_line, nearest_on_polyline};
use crate::geometry::{Point, Vector};

/// The search for the nearest point of a B-spline surface starts from a grid of this many points a side.
const SEARCH_GRID: usize = 24;

#[derive(Clone, Debug)]
pub struct Curved {
    /// In a word or two: `cone`, `torus`, `B-spline surface`.
    pub description: String,
    shape: Option<Arc<Shape>>,
    /// How far it lies from the form, along the form's normal.
    offset: f64,
    /// The material is on the side that the form's normal points to.
    reversed: bool,
}

/// Axes and directions are unit vectors. The normals are those of ISO 10303-42.
#[derive(Debug)]
pub enum Form {
    /// Only the half that `opening` points into. `slope` is the tangent of the half angle.
    Cone {
        apex: Point,
        opening: Vector,
        slope: f64,
    },
    /// A sphere has a major radius of zero.
    Torus {
        centre: Point,
        axis: Vector,
        major: f64,
        minor: f64,
    },
    Revolution {
        profile: Curve,
        origin: Point,
        axis: Vector,
    },
    Extrusion {
        profile: Curve,
        direction: Vector,
    },
    Spline(SplineSurface),
}

#[derive(Debug)]
struct Shape {
    form: Form,
    /// Points of the profile or of the surface, from which searches start.
    samples: OnceLock<Vec<([f64; 2], Point)>>,
}

impl Curved {
    /// Without a form it is known only by its name.
    pub fn new(description: &str, form: Option<Form>) -> Self {
        let shape = form.map(|form| Arc::new(Shape { form, samples: OnceLock::new() }));
        Self { description: description.to_owned(), shape, offset: 0.0, reversed: false }
    }

    pub fn reversed(self) -> Self {
        Self { reversed: !self.reversed, ..self }
    }

    pub fn offset(self, distance: f64) -> Self {
        let description = format!("offset {}", self.description.trim_start_matches("offset "));
        Self { description, offset: self.offset + if self.reversed { -distance } else { distance }, ..self }
    }

    /// The nearest point of the untrimmed surface, and the unit normal out of the material there.
    pub fn project(&self, point: Point) -> Option<(Point, Vector)> {
        let (foot, normal) = self.shape.as_ref()?.project(point);
        let normal = normal.try_normalize().filter(|_| foot.is_finite())?;
        Some((foot + self.offset * normal, if self.reversed { -normal } else { normal }))
    }

    /// A point and the direction of its axis, if it is a surface of revolution.
    pub fn axis(&self) -> Option<(Point, Vector)> {
        match self.shape.as_ref()?.form {
            Form::Cone { apex: origin, opening: axis, .. }
            | Form::Torus { centre: origin, axis, .. }
            | Form::Revolution { origin, axis, .. } => Some((origin, axis)),
            Form::Extrusion { .. } | Form::Spline(_) => None,
        }
    }

    /// Points of the untrimmed surface at which a face on it may bulge beyond its edges.
    pub fn bulges(&self) -> Vec<Point> {
        let Some(shape) = &self.shape else { return Vec::new() };
        let sides = || Vector::AXES.into_iter().flat_map(|side| [side, -side]);
        let across =
            |axis: Vector, side: Vector| side.reject_from_normalized(axis).normalize_or(axis.any_orthonormal_vector());
        match &shape.form {
            Form::Cone { apex, .. } => vec![*apex],
            &Form::Torus { centre, axis, major, minor } => {
                sides().map(|side| centre + major * across(axis, side) + (minor + self.offset) * side).collect()
            }
            &Form::Revolution { origin, axis, .. } => {
                let rings =
                    shape.samples().iter().step_by(shape.samples().len().div_ceil(8)).chain(shape.samples().last());
                let ring = |flat: Point| sides().map(move |side| origin + flat.x * across(axis, side) + flat.y * axis);
                rings.flat_map(|sample| ring(sample.1)).collect()
            }
            Form::Extrusion { .. } => Vec::new(),
            Form::Spline(spline) => {
                let inner = [0.25, 0.5, 0.75];
                inner.iter().flat_map(|&u| inner.map(|v| spline.point([u, v]))).collect()
            }
        }
    }
}

impl Shape {
    /// For a revolution they are (radius, height, 0); for an extrusion they lie in a plane across it.
    fn samples(&self) -> &[([f64; 2], Point)] {
        let along = |profile: &Curve, flatten: &dyn Fn(Point) -> Point| {
            // A straight profile gives a cone or a hyperboloid, which reach as far as their faces do.
            let stretch = |reach: f64| (-400..=400).map(move |k| reach * (f64::from(k) / 40.0).sinh());
            let parameters: Vec<f64> = match profile {
                Curve::Line { step, .. } => stretch(1.0 / step.length()).collect(),
                _ => profile.samples(profile.whole()).into_iter().map(|sample| sample.0).collect(),
            };
            parameters.into_iter().map(|t| ([t, 0.0], flatten(profile.point(t)))).collect()
        };
        self.samples.get_or_init(|| match &self.form {
            Form::Revolution { profile, origin, axis } => along(profile, &|point| meridian(point - origin, *axis)),
            Form::Extrusion { profile, direction } => along(profile, &|point| point.reject_from_normalized(*direction)),
            Form::Spline(spline) => spline.grid(SEARCH_GRID).into_iter().map(|at| (at, spline.point(at))).collect(),
            Form::Cone { .. } | Form::Torus { .. } => Vec::new(),
        })
    }

    fn project(&self, point: Point) -> (Point, Vector) {
        let outward = |offset: Vector, axis: Vector| {
            offset.reject_from_normalized(axis).normalize_or(axis.any_orthonormal_vector())
        };
        match &self.form {
            &Form::Cone { apex, opening, slope } => {
                let radial = outward(point - apex, opening);
                let side = (opening + slope * radial).normalize();
                (apex + side * (point - apex).dot(side).max(0.0), radial - slope * opening)
            }
            &Form::Torus { centre, axis, major, minor } => {
                let ring = centre + major * outward(point - centre, axis);
                let normal = (point - ring).normalize_or(axis);
                (ring + minor * normal, normal)
            }
            &Form::Revolution { origin, axis, .. } => {
                let (radial, (foot, along)) =
                    (outward(point - origin, axis), self.on_profile(meridian(point - origin, axis)));
                (origin + foot.x * radial + foot.y * axis, along.y * radial - along.x * axis)
            }
            &Form::Extrusion { direction, .. } => {
                let (foot, along) = self.on_profile(point.reject_from_normalized(direction));
                (foot + point.project_onto_normalized(direction), along.cross(direction))
            }
            Form::Spline(spline) => self.on_spline(spline, point),
        }
    }

    /// The nearest point of the flattened profile, and the way that it runs there.
    fn on_profile(&self, flat: Point) -> (Point, Vector) {
        let points: Vec<Point> = self.samples().iter().map(|sample| sample.1).collect();
        let piece = nearest_on_polyline(&points, flat).0;
        (nearest_on_line([points[piece], points[piece + 1]], flat), points[piece + 1] - points[piece])
    }

    fn on_spline(&self, spline: &SplineSurface, point: Point) -> (Point, Vector) {
        let off = |at: DVec2| spline.point(at.into()).distance_squared(point);
        let nearest = self.samples().iter().min_by(|a, b| a.1.distance(point).total_cmp(&b.1.distance(point)));
        let mut at = DVec2::from(nearest.map_or([0.5; 2], |sample| sample.0));
        for _ in 0..20 {
            let ([u, v], miss) = (spline.tangents(at.into()), point - spline.point(at.into()));
            let metric = DMat2::from_cols_array(&[u.dot(u), u.dot(v), u.dot(v), v.dot(v)]);
            let step = metric.inverse_or_zero() * DVec2::new(u.dot(miss), v.dot(miss));
            let mut tries = [1.0, 0.5, 0.1].into_iter().map(|share| (at + share * step).clamp(DVec2::ZERO, DVec2::ONE));
            match tries.find(|&next| step.length() > 1e-9 && off(next) < miss.length_squared()) {
                Some(next) => at = next,
                None => break,
            }
        }
        let [u, v] = spline.tangents(at.into());
        (spline.point(at.into()), u.cross(v))
    }
}

fn meridian(offset: Vector, axis: Vector) -> Point {
    Point::new(offset.reject_from_normalized(axis).length(), offset.dot(axis), 0.0)
}
