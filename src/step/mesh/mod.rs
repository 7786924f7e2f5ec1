//! Triangle meshes of faces, for pictures and exports. No verdict rests on them.

mod chart;
mod flatten;
mod refine;
mod triangulate;

use super::{Carrier, Face};
use crate::geometry::{Placement, Point, Vector};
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

impl Mesh {
    pub fn append(&mut self, other: &Self, placement: &Placement) {
        let first = self.points.len() as u32;
        self.triangles.extend(other.triangles.iter().map(|triangle| triangle.map(|corner| first + corner)));
        self.points.extend(other.points.iter().map(|&point| placement.transform_point3(point)));
        self.normals.extend(other.normals.iter().map(|&normal| placement.transform_vector3(normal)));
    }
}

impl Face {
    /// Circles get at least `per_turn` sides, and neighbouring faces get the same points on the edge that they share.
    /// The mesh of a face that cannot be read is empty.
    pub fn mesh(&self, per_turn: usize) -> Mesh {
        let boundary = flatten::boundary(self, per_turn);
        let chart = Chart::of(self, &boundary, per_turn);
        let mut mesh = triangulate::triangulate(&chart, &flatten::flatten(&chart, &boundary));
        if let Carrier::Other(surface) = &self.carrier {
            refine::refine(&mut mesh, surface, per_turn);
        }
        mesh
    }
}
