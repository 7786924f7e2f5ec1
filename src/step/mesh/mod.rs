//! Triangle meshes of faces, for pictures and exports. No verdict rests on them.

mod chart;
mod flatten;
mod triangulate;

use super::{Face, Id, Part};
use crate::geometry::{Point, Vector};
use chart::Chart;

/// In millimetres and the part's coordinates.
#[derive(Clone, Debug, Default)]
pub struct Mesh {
    pub points: Vec<Point>,
    /// For each point, a unit vector out of the material.
    pub normals: Vec<Vector>,
    /// Indices of points, anticlockwise when seen from outside the material.
    pub triangles: Vec<[u32; 3]>,
}

impl Part {
    /// Each face's entity number and mesh.
    pub fn meshes(&self, per_turn: usize) -> Vec<(Id, Mesh)> {
        self.faces().map(|face| (face.id, face.mesh(per_turn))).collect()
    }
}

impl Face {
    /// Circles get at least `per_turn` sides, and neighbouring faces get the same points on the edge that they share.
    /// The mesh of a face that cannot be read is empty.
    pub fn mesh(&self, per_turn: usize) -> Mesh {
        let boundary = flatten::boundary(self, per_turn);
        let chart = Chart::of(self, &boundary, per_turn);
        triangulate::triangulate(&chart, &flatten::flatten(&chart, &boundary))
    }
}
