//! One face of a body, as the file has it.

use super::trim::Trim;
use super::{BoundaryEdge, Bounds};
use crate::geometry::thresholds::SAME_POINT;
use crate::geometry::{Edge, Point, Vector};
use crate::step::{Curved, Id};

/// Red, green and blue.
pub type Colour = [u8; 3];

/// In millimetres and the part's coordinates.
#[derive(Clone, Debug)]
pub struct Face {
    /// Its entity number.
    pub id: Id,
    /// Which of the part's bodies it bounds, counted from zero.
    pub body: usize,
    /// Empty when it has none.
    pub name: String,
    /// Its own colour, or else its shell's or body's.
    pub colour: Option<Colour>,
    pub carrier: Carrier,
    /// Each loop's edges run end to end, with the face on their left when seen from outside the material.
    pub loops: Vec<Vec<BoundaryEdge>>,
    pub bounds: Bounds,
}

/// The unbounded surface that a face lies on.
#[derive(Clone, Debug)]
pub enum Carrier {
    /// `normal` is a unit vector out of the material.
    Plane {
        point: Point,
        normal: Vector,
    },
    /// `axis` is a unit vector. A hole has its material outside.
    Cylinder {
        origin: Point,
        axis: Vector,
        radius: f64,
        hole: bool,
    },
    Other(Curved),
    /// Why the face cannot be read.
    Damaged(String),
}

impl Carrier {
    /// Its nearest point, and the unit normal out of the material there. None if its shape is not known.
    pub fn project(&self, point: Point) -> Option<(Point, Vector)> {
        match *self {
            Self::Plane { point: on, normal } => Some((point - (point - on).dot(normal) * normal, normal)),
            Self::Cylinder { origin, axis, radius, hole } => {
                let centre = origin + (point - origin).dot(axis) * axis;
                // On the axis, what is left of the offset is rounding, and may run along it.
                let is_on_axis = point.distance(centre) <= SAME_POINT;
                let radial = if is_on_axis { axis.any_orthonormal_vector() } else { (point - centre).normalize() };
                Some((centre + radius * radial, if hole { -radial } else { radial }))
            }
            Self::Other(ref curved) => curved.project(point),
            Self::Damaged(_) => None,
        }
    }
}

impl Face {
    /// All its loops as lines and arcs.
    pub fn edges(&self) -> impl Iterator<Item = Edge> {
        self.loops.iter().flatten().flat_map(|edge| edge.path.pieces())
    }

    /// The box round its edges, and round where it bulges between them.
    pub(in crate::step) fn find_bounds(&self) -> Bounds {
        let rim = self.loops.iter().flatten().map(|edge| edge.path.bounds()).fold(Bounds::EMPTY, Bounds::union);
        let Carrier::Other(curved) = &self.carrier else { return rim };
        let mut beyond = curved.bulges().into_iter().filter(|&point| rim.distance(point) > 0.0).peekable();
        if beyond.peek().is_none() {
            return rim;
        }
        let trim = Trim::new(self);
        rim.union(Bounds::of(beyond.filter(|&point| point.is_finite() && trim.covers(point))))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_point_on_the_axis_is_projected_onto_the_cylinder() {
        let bore = Carrier::Cylinder { origin: Point::new(31.75, 0.0, 0.0), axis: Vector::X, radius: 7.0, hole: true };
        for step in 1..100 {
            let (foot, _) = bore.project(Point::X * f64::from(step) * 0.1).unwrap();
            assert!((foot.y.hypot(foot.z) - 7.0).abs() < 1e-9, "{foot}");
        }
    }
}
