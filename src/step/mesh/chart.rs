//! Flat coordinates on a face's surface, scaled so that well-shaped triangles in them follow the surface.

use std::f64::consts::TAU;

use glam::DVec2;

use crate::geometry::{Point, Vector, vector_area};
use crate::step::{Carrier, Face};

/// A normal with less than this towards the eye is on the far side of its face.
const TURNED_AWAY: f64 = -0.05;

pub(super) enum Chart {
    Flat {
        origin: Point,
        axes: [Vector; 2],
    },
    /// One step round the axis, and the whole length along it, are both 1: so triangles run lengthways.
    Cylinder {
        origin: Point,
        across: [Vector; 2],
        along: Vector,
        per_turn: f64,
        outwards: f64,
    },
}

impl Chart {
    pub fn of(face: &Face, boundary: &[Vec<Point>], per_turn: usize) -> Self {
        let flat = |origin: Point, normal: Vector| {
            let first = normal.any_orthonormal_vector();
            Self::Flat { origin, axes: [first, normal.cross(first)] }
        };
        let round = |origin: Point, axis: Vector, hole: bool| {
            let heights = || boundary.iter().flatten().map(|&point| (point - origin).dot(axis));
            let length = heights().fold(f64::MIN, f64::max) - heights().fold(f64::MAX, f64::min);
            let (first, outwards) = (axis.any_orthonormal_vector(), if hole { -1.0 } else { 1.0 });
            let (across, along) = ([first, axis.cross(first)], axis * outwards / length);
            Self::Cylinder { origin, across, along, per_turn: per_turn as f64, outwards }
        };
        match face.carrier {
            Carrier::Plane { point, normal } => flat(point, normal),
            Carrier::Cylinder { origin, axis, hole, .. } => round(origin, axis, hole),
            // Any other face is seen from the front if all of it can be, and else unrolled about its axis.
            Carrier::Other(_) | Carrier::Damaged(_) => {
                let front = boundary.iter().map(|points| vector_area(points)).sum::<Vector>().normalize_or(Vector::Z);
                let rim = || boundary.iter().flatten().filter_map(|&point| face.carrier.project(point));
                match axis(face, boundary).filter(|_| rim().any(|(_, normal)| normal.dot(front) < TURNED_AWAY)) {
                    Some((origin, axis)) => {
                        let out = rim().map(|(foot, normal)| (foot - origin).reject_from_normalized(axis).dot(normal));
                        round(origin, axis, out.sum::<f64>() < 0.0)
                    }
                    None => flat(face.bounds.centre(), front),
                }
            }
        }
    }

    /// Anticlockwise in these coordinates is anticlockwise from outside the material.
    pub fn flatten(&self, point: Point) -> DVec2 {
        match *self {
            Self::Flat { origin, axes } => axes.map(|axis| (point - origin).dot(axis)).into(),
            Self::Cylinder { origin, across, along, per_turn, .. } => {
                let [x, y] = across.map(|axis| (point - origin).dot(axis));
                DVec2::new(y.atan2(x) / TAU * per_turn, (point - origin).dot(along))
            }
        }
    }

    /// The unit normal out of the material.
    pub fn normal(&self, at: DVec2) -> Vector {
        match *self {
            Self::Flat { axes, .. } => axes[0].cross(axes[1]),
            Self::Cylinder { across, per_turn, outwards, .. } => {
                let (sin, cos) = (at.x / per_turn * TAU).sin_cos();
                (across[0] * cos + across[1] * sin) * outwards
            }
        }
    }

    /// How far each coordinate runs before the surface closes on itself; 0 where it does not.
    pub fn periods(&self) -> DVec2 {
        match *self {
            Self::Flat { .. } => DVec2::ZERO,
            Self::Cylinder { per_turn, .. } => DVec2::new(per_turn, 0.0),
        }
    }
}

/// That of a surface of revolution, or else the line through the first of a tube's two rims.
fn axis(face: &Face, boundary: &[Vec<Point>]) -> Option<(Point, Vector)> {
    let Carrier::Other(surface) = &face.carrier else { return None };
    surface.axis().or_else(|| {
        let [first, second] = boundary else { return None };
        let [from, to] = [first, second].map(|rim| rim.iter().sum::<Point>() / rim.len() as f64);
        Some((from, (to - from).try_normalize()?))
    })
}
