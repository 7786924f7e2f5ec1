//! The two kinds of face that polytol reasons about.

use super::{Outline, Placement, Point, Vector};

#[derive(Clone, Debug, PartialEq)]
pub struct Plane {
    pub point: Point,
    /// Unit vector, out of the material.
    pub normal: Vector,
    pub outline: Outline,
}

impl Plane {
    pub fn placed(&self, placement: &Placement) -> Self {
        Self {
            point: placement.transform_point3(self.point),
            normal: placement.transform_vector3(self.normal),
            outline: self.outline.placed(placement),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cylinder {
    /// The two ends of the axis.
    pub ends: [Point; 2],
    pub diameter: f64,
    /// The material is outside.
    pub hole: bool,
}

impl Cylinder {
    /// Unit vector from the first end to the second.
    pub fn direction(&self) -> Vector {
        (self.ends[1] - self.ends[0]).normalize()
    }

    pub fn middle(&self) -> Point {
        self.ends[0].midpoint(self.ends[1])
    }

    pub fn length(&self) -> f64 {
        self.ends[0].distance(self.ends[1])
    }

    pub fn placed(&self, placement: &Placement) -> Self {
        Self { ends: self.ends.map(|end| placement.transform_point3(end)), ..*self }
    }
}
