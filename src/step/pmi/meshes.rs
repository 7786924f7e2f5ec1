//! Annotations that point at the mesh of a face, and not at the exact face.

use super::Target;
use crate::geometry::{Bounds, Point};
use crate::step::{Entity, Fault, Part, Surface, SurfaceKind, Units, Value};

/// A mesh's corners lie within this many millimetres of their face.
const REACH: f64 = 0.05;
/// Between its corners, a face may bulge beyond the mesh by this share of its size.
const BULGE: f64 = 0.05;
/// So many corners, spread over the mesh, are tested.
const MOST_TESTED: usize = 32;

#[derive(Clone, Debug)]
pub struct MeshedFace {
    corners: Vec<Point>,
    /// Otherwise a cylinder.
    is_plane: bool,
}

/// A mesh names its exact face, or only the surface that it lies on.
pub fn add(mesh: &Entity, target: &mut Target) -> Result<(), Fault> {
    let Some(link) = mesh.optional(4)? else { return Ok(()) };
    if link.which(&["ADVANCED_FACE", "FACE_SURFACE"]).is_some() {
        target.faces.push(link.id);
    } else if let Some(kind) = link.which(&["PLANE", "CYLINDRICAL_SURFACE"]) {
        let (list, unit) = (mesh.entity(1)?, Units::of_file(mesh.file).unwrap_or(Units::MILLIMETRES).millimetres);
        let (all, numbers) = (list.list(2)?, mesh.numbers(5)?);
        let corner = |row: &Value| match row.list()? {
            [x, y, z] => Some(Point::new(x.number()?, y.number()?, z.number()?) * unit),
            _ => None,
        };
        let numbered = numbers.iter().filter_map(|&number| all.get((number as usize).checked_sub(1)?));
        let corners = if numbers.is_empty() { all.iter().collect() } else { numbered.collect::<Vec<_>>() };
        let corners = corners.into_iter().filter_map(corner).collect();
        target.meshes.push(MeshedFace { corners, is_plane: kind == "PLANE" });
    }
    Ok(())
}

impl Target {
    /// Adds the part's faces that its meshes stand for.
    pub(super) fn leave_meshes(&mut self, part: &Part) {
        for mesh in std::mem::take(&mut self.meshes) {
            let bounds = Bounds::of(mesh.corners.iter().copied());
            let room = bounds.grown(REACH + BULGE * bounds.diagonal());
            if let [surface] = part.surfaces().iter().filter(|surface| mesh.lies_on(surface)).collect::<Vec<_>>()[..] {
                let inside = surface.faces.iter().filter(|face| room.union(face.bounds) == room);
                self.faces.extend(inside.map(|face| face.id));
            }
        }
        self.faces.sort_unstable();
        self.faces.dedup();
    }
}

impl MeshedFace {
    fn lies_on(&self, surface: &Surface) -> bool {
        let is_alike = match surface.kind {
            SurfaceKind::Plane(_) => self.is_plane,
            SurfaceKind::Cylinder { .. } => !self.is_plane,
            _ => false,
        };
        let mut tested = self.corners.iter().step_by(self.corners.len().div_ceil(MOST_TESTED).max(1));
        is_alike
            && tested.all(|&corner| surface.bounds().distance(corner) <= REACH && surface.distance(corner) <= REACH)
    }
}
