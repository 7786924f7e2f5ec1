//! Small displacements, and the linear forms that measure them.

use super::{Placement, Point, Vector};

/// A small rigid displacement: a rotation about `origin`, and the translation of that point.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Twist {
    pub rotation: Vector,
    pub translation: Vector,
    pub origin: Point,
}

impl Twist {
    pub fn slide(translation: Vector) -> Self {
        Self { translation, ..Self::default() }
    }

    pub fn turn(rotation: Vector, origin: Point) -> Self {
        Self { rotation, translation: Vector::ZERO, origin }
    }

    /// How far it moves `point`.
    pub fn at(&self, point: Point) -> Vector {
        self.translation + self.rotation.cross(point - self.origin)
    }

    /// The same displacement, expressed at another point.
    pub fn about(&self, origin: Point) -> Self {
        Self { rotation: self.rotation, translation: self.at(origin), origin }
    }

    pub fn placed(&self, placement: &Placement) -> Self {
        Self {
            rotation: placement.transform_vector3(self.rotation),
            translation: placement.transform_vector3(self.translation),
            origin: placement.transform_point3(self.origin),
        }
    }
}

/// A force through `origin` and a couple. Its work on a twist is a displacement that it measures.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Wrench {
    pub force: Vector,
    pub couple: Vector,
    pub origin: Point,
}

impl Wrench {
    /// Measures how far `origin` moves along `force`.
    pub fn push(force: Vector, origin: Point) -> Self {
        Self { force, couple: Vector::ZERO, origin }
    }

    /// Measures the rotation about `couple`.
    pub fn torque(couple: Vector) -> Self {
        Self { couple, ..Self::default() }
    }

    pub fn work(&self, twist: &Twist) -> f64 {
        self.force.dot(twist.at(self.origin)) + self.couple.dot(twist.rotation)
    }

    pub fn moment_about(&self, point: Point) -> Vector {
        self.couple + (self.origin - point).cross(self.force)
    }

    pub fn scaled(&self, factor: f64) -> Self {
        Self { force: self.force * factor, couple: self.couple * factor, origin: self.origin }
    }

    pub fn placed(&self, placement: &Placement) -> Self {
        Self {
            force: placement.transform_vector3(self.force),
            couple: placement.transform_vector3(self.couple),
            origin: placement.transform_point3(self.origin),
        }
    }
}
