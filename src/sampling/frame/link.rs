//! A finite rigid motion with a few coordinates.

use std::ops::Range;

use glam::{DMat3, DQuat};

use crate::geometry::{Placement, Point, Twist, Vector, Wrench};
use crate::lp::Terms;

/// Its coordinates are lengths: a rotation counts by how far it moves a point at the link's radius.
#[derive(Clone, Debug)]
pub struct Link {
    pub first: usize,
    pub origin: Point,
    /// The motion for a unit of each coordinate, about `origin`.
    pub basis: Vec<Twist>,
}

/// Where a surface or a contact is, which way it points and how far it reaches.
#[derive(Clone, Copy, Debug)]
pub struct Spot {
    pub centre: Point,
    pub direction: Vector,
    pub radius: f64,
}

impl Spot {
    pub fn across(&self) -> [Vector; 2] {
        self.direction.any_orthonormal_pair().into()
    }

    pub fn turn(&self, axis: Vector) -> Twist {
        Twist::turn(axis / self.radius, self.centre)
    }

    /// The motions that change a plane.
    pub fn plane_motions(&self) -> Vec<Twist> {
        let [u, v] = self.across();
        vec![Twist::slide(self.direction), self.turn(u), self.turn(v)]
    }

    /// The motions that change an axis.
    pub fn axis_motions(&self) -> Vec<Twist> {
        let [u, v] = self.across();
        vec![Twist::slide(u), Twist::slide(v), self.turn(u), self.turn(v)]
    }

    pub fn all_motions(&self) -> Vec<Twist> {
        [self.axis_motions(), vec![Twist::slide(self.direction), self.turn(self.direction)]].concat()
    }
}

impl Link {
    pub fn variables(&self) -> Range<usize> {
        self.first..self.first + self.basis.len()
    }

    pub fn twist(&self, coordinates: &[f64]) -> Twist {
        let mut sum = Twist { origin: self.origin, ..Twist::default() };
        for (unit, amount) in self.basis.iter().zip(&coordinates[self.first..]) {
            sum.rotation += unit.rotation * amount;
            sum.translation += unit.translation * amount;
        }
        sum
    }

    /// Cayley's map: an exact rigid motion without trigonometry, which keeps a turn about any axis on that axis.
    pub fn motion(&self, coordinates: &[f64]) -> Placement {
        let Twist { rotation, translation, origin } = self.twist(coordinates);
        let half = rotation / 2.0;
        let matrix = DMat3::from_quat(DQuat::from_xyzw(half.x, half.y, half.z, 1.0).normalize());
        Placement::from_mat3_translation(matrix, origin - matrix * origin + (translation + matrix * translation) / 2.0)
    }

    /// How the wrench's measure changes with each coordinate.
    pub fn slopes(&self, wrench: &Wrench, sign: f64, terms: &mut Terms) {
        terms.extend(self.variables().zip(&self.basis).map(|(variable, unit)| (variable, sign * wrench.work(unit))));
    }

    /// The coordinates of as much of `twist` as the link can make. Its basis must be orthogonal.
    pub fn coordinates(&self, twist: &Twist) -> Terms {
        let product = |a: &Twist, b: &Twist| a.rotation.dot(b.rotation) + a.translation.dot(b.translation);
        let twist = twist.about(self.origin);
        self.variables().zip(self.basis.iter().map(|unit| product(unit, &twist) / product(unit, unit))).collect()
    }

    pub fn set(&self, twist: &Twist, coordinates: &mut [f64]) {
        self.coordinates(twist).into_iter().for_each(|(variable, value)| coordinates[variable] = value);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_large_turn_about_a_distant_axis_is_rigid_and_keeps_the_axis() {
        let on_axis = Point::new(30.0, -7.0, 2.0);
        let link =
            Link { first: 0, origin: Point::ZERO, basis: vec![Twist::turn(Vector::Z, on_axis).about(Point::ZERO)] };
        let motion = link.motion(&[2.0]);
        assert!(motion.transform_point3(on_axis).distance(on_axis) < 1e-12);
        // The tangent of half the angle is 1.
        assert!(motion.transform_vector3(Vector::X).distance(Vector::Y) < 1e-12);
    }
}
