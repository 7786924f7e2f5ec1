//! Circular arcs in space.

use std::f64::consts::TAU;

use super::{Placement, Point, Vector};

/// The points `centre + radius * (start * cos a + quarter * sin a)` for `a` from 0 to `sweep`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Arc {
    pub centre: Point,
    pub radius: f64,
    /// Unit vector from the centre to the first point.
    pub start: Vector,
    /// Unit vector a quarter turn on from `start`.
    pub quarter: Vector,
    /// Above zero, and at most a full turn.
    pub sweep: f64,
}

impl Arc {
    /// A full circle about the unit vector `normal`.
    pub fn circle(centre: Point, normal: Vector, radius: f64) -> Self {
        let (start, quarter) = normal.any_orthonormal_pair();
        Self { centre, radius, start, quarter, sweep: TAU }
    }

    pub fn point(&self, angle: f64) -> Point {
        let (sin, cos) = angle.sin_cos();
        self.centre + self.radius * (self.start * cos + self.quarter * sin)
    }

    /// The angle of `direction` about the centre, from 0 to a full turn.
    pub fn angle_of(&self, direction: Vector) -> f64 {
        direction.dot(self.quarter).atan2(direction.dot(self.start)).rem_euclid(TAU)
    }

    /// The point that lies farthest along `direction`.
    pub fn farthest(&self, direction: Vector) -> Point {
        let angle = self.angle_of(direction);
        if angle <= self.sweep {
            return self.point(angle);
        }
        let (first, last) = (self.point(0.0), self.point(self.sweep));
        if (last - first).dot(direction) > 0.0 { last } else { first }
    }

    /// Evenly spaced points, both ends included, at least `per_turn` to a full turn.
    pub fn points(&self, per_turn: usize) -> impl Iterator<Item = Point> + '_ {
        let steps = (self.sweep / TAU * per_turn as f64 - 1e-9).ceil().max(1.0) as usize;
        (0..=steps).map(move |step| self.point(self.sweep * step as f64 / steps as f64))
    }

    pub fn placed(&self, placement: &Placement) -> Self {
        Self {
            centre: placement.transform_point3(self.centre),
            start: placement.transform_vector3(self.start),
            quarter: placement.transform_vector3(self.quarter),
            ..*self
        }
    }
}
