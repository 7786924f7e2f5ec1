//! What a designer calls one face: the file's split faces, joined.

use super::trim::Trim;
use super::{Bounds, Colour, Face};
use crate::geometry::{Cylinder, Plane, Point};
use crate::step::Id;

/// In millimetres and the part's coordinates.
#[derive(Clone, Debug)]
pub struct Surface {
    pub kind: SurfaceKind,
    /// At least one, by rising entity number.
    pub faces: Vec<Face>,
    /// In square millimetres; only an estimate for `Other` and `Damaged`.
    pub area: f64,
}

#[derive(Clone, Debug)]
pub enum SurfaceKind {
    Plane(Plane),
    /// `sweep` is the angle that the faces cover about the axis: a full turn for a whole hole or shaft, a quarter for
    /// a fillet.
    Cylinder {
        cylinder: Cylinder,
        sweep: f64,
    },
    /// What it is, in a word or two: `cone`, `torus`, `B-spline surface`.
    Other(String),
    /// Why it cannot be read, with the line.
    Damaged(String),
}

impl Surface {
    /// The entity numbers of its faces.
    pub fn ids(&self) -> Vec<Id> {
        self.faces.iter().map(|face| face.id).collect()
    }

    /// The names of those of its faces that have one.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.faces.iter().map(|face| face.name.as_str()).filter(|name| !name.is_empty())
    }

    /// The colours of those of its faces that have one.
    pub fn colours(&self) -> impl Iterator<Item = Colour> {
        self.faces.iter().filter_map(|face| face.colour)
    }

    /// How far `point` is from the faces within their true boundaries; an estimate for `Other` and `Damaged`.
    pub fn distance(&self, point: Point) -> f64 {
        self.faces.iter().map(|face| Trim::new(face).distance(point)).fold(f64::INFINITY, f64::min)
    }

    /// A point on one of the faces, well away from its edges.
    pub fn inner_point(&self) -> Point {
        Trim::new(self.largest_face()).inner_points()[0]
    }

    pub fn bounds(&self) -> Bounds {
        self.faces.iter().fold(Bounds::EMPTY, |bounds, face| bounds.union(face.bounds))
    }

    pub(super) fn largest_face(&self) -> &Face {
        largest(&self.faces)
    }
}

/// The first of those with the largest box. There must be one.
pub(super) fn largest(faces: &[Face]) -> &Face {
    faces.iter().fold(&faces[0], |best, face| if face.bounds.diagonal() > best.bounds.diagonal() { face } else { best })
}
