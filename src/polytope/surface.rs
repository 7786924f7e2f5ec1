//! The operands of tolerance zones and joints, from points and normals.

use std::f64::consts::TAU;
use std::ops::RangeInclusive;

use glam::DQuat;

use super::Polyhedron;
use super::error::{Error, Result};
use super::rows::{prefixed, scaled};
use crate::geometry::{Point, Vector, Wrench};

/// A toleranced surface or a contact element, as the points at which it is constrained, each with its normal.
///
/// The motions that move no point along its normal are the lines of the [`operand`](Self::operand): the invariances
/// of a surface, or the freedoms of a joint.
///
/// | surface | joint | made by | lines |
/// |---|---|---|---|
/// | plane | planar | [`plane`](Self::plane) | 3 |
/// | | cylinder and plane | `plane`, with the two ends of the line of contact | 4 |
/// | | ball and plane | `plane`, with the point of contact | 5 |
/// | cylinder | cylindrical | [`cylinder`](Self::cylinder) | 2 |
/// | | ball and cylinder | [`circle`](Self::circle) | 4 |
/// | sphere | spherical | [`sphere`](Self::sphere) | 3 |
/// | prism | prismatic | [`extruded`](Self::extruded) | 1 |
/// | surface of revolution | revolute | [`revolved`](Self::revolved) | 1 |
/// | helicoid | screw | [`screwed`](Self::screwed) | 1 |
/// | complex | fixed | [`new`](Self::new) | 0 |
#[derive(Clone, Debug, Default)]
pub struct Surface {
    /// Each is a unit normal through its point.
    pushes: Vec<Wrench>,
}

impl Surface {
    /// Any surface, from pairs of a point and the normal there, of any length.
    pub fn new(points: impl IntoIterator<Item = ([f64; 3], [f64; 3])>) -> Self {
        let push = |(point, normal): ([f64; 3], [f64; 3])| Wrench::push(Vector::from(normal).normalize(), point.into());
        Self { pushes: points.into_iter().map(push).collect() }
    }

    /// A plane, by the corners of its outline.
    pub fn plane(corners: &[[f64; 3]], normal: [f64; 3]) -> Self {
        Self::new(corners.iter().map(|&corner| (corner, normal)))
    }

    /// One point, constrained in so many `directions` across `axis`.
    pub fn circle(centre: [f64; 3], axis: [f64; 3], directions: usize) -> Self {
        let along = Vector::from(axis).normalize();
        let least = Vector::AXES[along.abs().min_position()];
        Self::new([(centre, least.reject_from_normalized(along).into())]).revolved(centre, axis, directions)
    }

    /// A cylinder, by the ends of its axis, each constrained in so many `directions`.
    pub fn cylinder(ends: [[f64; 3]; 2], directions: usize) -> Self {
        let axis = (Point::from(ends[1]) - Point::from(ends[0])).into();
        Self::circle(ends[0], axis, directions).extruded(axis)
    }

    /// A sphere, by its centre, with so many `directions` around its equator and around each meridian.
    pub fn sphere(centre: [f64; 3], directions: usize) -> Self {
        let [x, y, z] = Vector::AXES.map(<[f64; 3]>::from);
        Self::new([(centre, x)]).revolved(centre, y, directions).revolved(centre, z, directions)
    }

    /// The prism that these points, as a section, sweep along a vector.
    #[must_use]
    pub fn extruded(mut self, along: [f64; 3]) -> Self {
        let moved = |push: &Wrench| Wrench::push(push.force, push.origin + Vector::from(along));
        self.pushes.extend(self.pushes.iter().map(moved).collect::<Vec<_>>());
        self
    }

    /// The surface that these points, as a meridian, sweep about an axis, in so many `steps`.
    #[must_use]
    pub fn revolved(self, through: [f64; 3], axis: [f64; 3], steps: usize) -> Self {
        self.screwed(through, axis, 0.0, steps)
    }

    /// One turn of the helicoid that these points sweep about an axis, advancing by `pitch`, in so many `steps`.
    ///
    /// Each normal is first turned until it is square to the path of its point, as a normal of that surface is.
    #[must_use]
    pub fn screwed(self, through: [f64; 3], axis: [f64; 3], pitch: f64, steps: usize) -> Self {
        let (through, axis) = (Point::from(through), Vector::from(axis).normalize());
        let at = |push: &Wrench, share: f64| {
            let (turn, arm) = (DQuat::from_axis_angle(axis, TAU * share), push.origin - through);
            let path = (axis.cross(arm) * TAU + axis * pitch).normalize_or_zero();
            let normal = push.force.reject_from_normalized(path).normalize();
            Wrench::push(turn * normal, through + turn * arm + axis * pitch * share)
        };
        let shares = (0..steps).map(|step| step as f64 / steps as f64);
        Self { pushes: shares.flat_map(|share| self.pushes.iter().map(move |push| at(push, share))).collect() }
    }

    /// The small displacements (rx, ry, rz, tx, ty, tz), at the point `reference`, that keep every point within
    /// `limits` along its normal. An infinite limit makes a one-sided contact, and equal ones a contact without play.
    pub fn operand(&self, limits: RangeInclusive<f64>, reference: [f64; 3]) -> Result<Polyhedron> {
        if self.pushes.iter().any(|push| !push.force.is_normalized()) {
            return Err(Error::Unsuitable("a normal or an axis has no direction".into()));
        }
        let (low, high) = limits.into_inner();
        let mut halfspaces = Vec::new();
        for push in &self.pushes {
            let row = [push.moment_about(reference.into()).to_array(), push.force.to_array()].concat();
            halfspaces.extend((low != f64::NEG_INFINITY).then(|| prefixed(-low, &row)));
            halfspaces.extend((high != f64::INFINITY).then(|| prefixed(high, &scaled(&row, -1.0))));
        }
        Polyhedron::from_halfspaces(6, &halfspaces, &[])
    }
}
