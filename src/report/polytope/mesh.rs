//! A polytope in three dimensions as an OBJ or STL mesh.

use std::io::{self, Write};

use glam::{DVec2, DVec3};

use super::around;
use crate::polytope::Polyhedron;

pub struct Mesh {
    vertices: Vec<DVec3>,
    faces: Vec<Face>,
}

struct Face {
    /// It points outwards, and the corners go anticlockwise around it.
    normal: DVec3,
    corners: Vec<usize>,
    is_cap: bool,
}

impl Mesh {
    /// `shape` is bounded, and lies in three dimensions. A flat one is a single face.
    pub fn of(shape: &Polyhedron) -> Self {
        let vertices: Vec<DVec3> = shape.vertices().map(DVec3::from_slice).collect();
        let face = |row: &[f64], corners: Vec<usize>, is_cap: bool| {
            let normal = -DVec3::from_slice(&row[1..]);
            let first = normal.any_orthonormal_vector();
            let flat =
                |&corner: &usize| DVec2::new(first.dot(vertices[corner]), normal.cross(first).dot(vertices[corner]));
            let order = around(&corners.iter().map(flat).collect::<Vec<_>>());
            Face { normal, corners: order.into_iter().map(|place| corners[place]).collect(), is_cap }
        };
        let mut members = vec![Vec::new(); shape.halfspaces().len()];
        for (vertex, facets) in shape.incidence().enumerate() {
            facets.iter().for_each(|&facet| members[facet as usize].push(vertex));
        }
        let mut faces: Vec<Face> = if shape.equalities().len() == 0 {
            let facets = shape.halfspaces().zip(members).zip(shape.origins());
            facets.map(|((row, corners), origin)| face(row, corners, origin.is_cap())).collect()
        } else {
            shape.equalities().take(1).map(|row| face(row, (0..vertices.len()).collect(), false)).collect()
        };
        faces.retain(|face| face.corners.len() >= 3);
        Self { vertices, faces }
    }

    /// The real facets and the caps are two groups.
    pub fn write_obj(&self, axes: &str, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "# {axes}")?;
        self.vertices.iter().try_for_each(|vertex| writeln!(out, "v {}", spaced(*vertex)))?;
        for (group, is_cap) in [("limits", false), ("caps", true)] {
            for (index, face) in self.faces.iter().filter(|face| face.is_cap == is_cap).enumerate() {
                if index == 0 {
                    writeln!(out, "g {group}")?;
                }
                let corners: Vec<String> = face.corners.iter().map(|corner| (corner + 1).to_string()).collect();
                writeln!(out, "f {}", corners.join(" "))?;
            }
        }
        Ok(())
    }

    pub fn write_stl(&self, axes: &str, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "solid {axes}")?;
        for face in &self.faces {
            for pair in face.corners[1..].windows(2) {
                writeln!(out, "facet normal {}\n outer loop", spaced(face.normal))?;
                for corner in [face.corners[0], pair[0], pair[1]] {
                    writeln!(out, "  vertex {}", spaced(self.vertices[corner]))?;
                }
                writeln!(out, " endloop\nendfacet")?;
            }
        }
        writeln!(out, "endsolid")
    }
}

fn spaced(vector: DVec3) -> String {
    format!("{:.9e} {:.9e} {:.9e}", vector.x, vector.y, vector.z)
}
