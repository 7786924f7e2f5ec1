//! The surfaces of a gauge, and the points that have to stay clear of them.

use super::motions::moved;
use super::scan::Scan;
use crate::gauge::boundary::middle;
use crate::geometry::{Placement, Point, Vector};
use crate::mechanism::Shape;

#[derive(Clone, Copy, Debug)]
pub enum Wall {
    /// The points belong on the side that `normal` points to.
    Flat { point: Point, normal: Vector },
    /// The points belong round it, as round a pin, or else within it.
    Round { point: Point, axis: Vector, radius: f64, is_pin: bool },
}

impl Wall {
    /// How far a point is clear of it, and the way in which that grows.
    pub fn clearance(&self, at: Point) -> (f64, Vector) {
        match *self {
            Self::Flat { point, normal } => ((at - point).dot(normal), normal),
            Self::Round { point, axis, radius, is_pin } => {
                let radial = (at - point).reject_from_normalized(axis);
                let sign = if is_pin { 1.0 } else { -1.0 };
                (sign * (radial.length() - radius), sign * radial.normalize_or_zero())
            }
        }
    }

    /// The ways in which moving it matters.
    fn slides(&self) -> Vec<Vector> {
        match *self {
            Self::Flat { normal, .. } => vec![normal],
            Self::Round { axis, .. } => <[Vector; 2]>::from(axis.any_orthonormal_pair()).to_vec(),
        }
    }
}

/// One feature's points in its piece of the gauge.
#[derive(Clone)]
pub struct Contact {
    pub walls: Vec<(Wall, Vec<Point>)>,
    /// The walls may slide along these unit vectors together, and have slid by `offset`.
    pub slides: Vec<Vector>,
    pub offset: Vector,
}

impl Contact {
    pub fn new(walls: Vec<(Wall, Vec<Point>)>) -> Self {
        Self { walls, slides: Vec::new(), offset: Vector::ZERO }
    }

    /// A feature of size against a cylinder or two planes of this `size`, which it `surrounds` or else lies within.
    pub fn of_size(shape: &Shape, scan: &Scan, size: f64, surrounds: bool) -> Self {
        let (point, direction) = middle(shape);
        let wall = |side: f64| match shape {
            Shape::Cylinder(_) => Wall::Round { point, axis: direction, radius: size / 2.0, is_pin: surrounds },
            _ => {
                let outward = side * direction;
                Wall::Flat { point: point + outward * size / 2.0, normal: if surrounds { outward } else { -outward } }
            }
        };
        Self::new([1.0, -1.0].map(wall).into_iter().zip(scan.sides.clone()).collect())
    }

    /// Points between two planes, this far apart about `point`.
    pub fn slab(point: Point, normal: Vector, width: f64, points: &[Point]) -> Self {
        let wall = |normal: Vector| (Wall::Flat { point: point - normal * width / 2.0, normal }, points.to_vec());
        Self::new(vec![wall(normal), wall(-normal)])
    }

    pub fn sliding(self) -> Self {
        Self { slides: self.walls[0].0.slides(), ..self }
    }

    /// Each point, its clearance, and the way in which that grows.
    pub fn clearances(&self) -> impl Iterator<Item = (Point, f64, Vector)> {
        self.walls.iter().flat_map(move |(wall, points)| {
            points.iter().map(move |&point| {
                let (clearance, way) = wall.clearance(point - self.offset);
                (point, clearance, way)
            })
        })
    }

    /// Twice the least clearance: by so much could the diameter or width of the walls change.
    pub fn margin(&self) -> f64 {
        2.0 * self.clearances().map(|(_, clearance, _)| clearance).fold(f64::INFINITY, f64::min)
    }

    pub fn move_points(&mut self, by: &Placement) {
        self.walls.iter_mut().for_each(|(_, points)| *points = moved(by, points));
    }
}
