//! One face of a body, as the file has it.

use super::Bounds;
use crate::geometry::{Arc, Point, Vector};
use crate::step::Id;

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

/// A surface that is neither a plane nor a cylinder.
#[derive(Clone, Debug)]
pub struct Curved {
    /// In a word or two: `cone`, `torus`, `B-spline surface`.
    pub description: String,
}

#[derive(Clone, Debug)]
pub struct BoundaryEdge {
    /// Its entity number, which the face across it shares.
    pub id: Id,
    /// The entity numbers of its first and last vertex, in the loop's direction.
    pub vertices: [Id; 2],
    /// In the loop's direction.
    pub path: EdgePath,
}

#[derive(Clone, Debug, PartialEq)]
pub enum EdgePath {
    Line([Point; 2]),
    Arc(Arc),
    /// Any other curve, finely sampled; at least two points.
    Polyline(Vec<Point>),
}

impl EdgePath {
    /// Points from first to last, with at least `per_turn` to a full turn of an arc.
    pub fn points(&self, per_turn: usize) -> Vec<Point> {
        match self {
            Self::Line(ends) => ends.to_vec(),
            Self::Arc(arc) => arc.points(per_turn).collect(),
            Self::Polyline(points) => points.clone(),
        }
    }
}
