//! The surfaces that an annotation lies on.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::geometry::thresholds::TOUCHING;
use crate::geometry::{Cylinder, Vector};
use crate::mechanism::resolving::form::{opposed, parallel};
use crate::step::{self, Face, Id, Surface, SurfaceKind};
use crate::study::{FeatureFaces, Selector, Span, Spanned, Tag};

/// Arcs are probed at this many points to a turn for how far they reach along an axis.
const PROBES_PER_TURN: usize = 16;

/// Indices into a part's surfaces.
pub type Surfaces = BTreeSet<usize>;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Footprint {
    pub touched: Surfaces,
    /// Those of them that it holds for from end to end. A face may have been split to tolerance only a piece of it.
    pub covered: Surfaces,
}

/// A part's surfaces, by the entity numbers of their faces.
pub struct Atlas<'a> {
    pub surfaces: &'a [Surface],
    by_face: FxHashMap<Id, Vec<usize>>,
}

impl Footprint {
    pub fn whole(surfaces: Surfaces) -> Self {
        Self { touched: surfaces.clone(), covered: surfaces }
    }

    pub fn touches(&self, surfaces: &Surfaces) -> bool {
        !self.touched.is_disjoint(surfaces)
    }
}

impl<'a> Atlas<'a> {
    pub fn new(part: &'a step::Part) -> Self {
        let mut by_face: FxHashMap<Id, Vec<usize>> = FxHashMap::default();
        for (index, surface) in part.surfaces().iter().enumerate() {
            surface.faces.iter().for_each(|face| by_face.entry(face.id).or_default().push(index));
        }
        Self { surfaces: part.surfaces(), by_face }
    }

    pub fn holding(&self, faces: &[Id]) -> Surfaces {
        faces.iter().filter_map(|face| self.by_face.get(face)).flatten().copied().collect()
    }

    pub fn footprint(&self, faces: &[Id]) -> Footprint {
        let touched = self.holding(faces);
        let is_covered = |&index: &usize| {
            let surface = &self.surfaces[index];
            let named: Vec<&Face> = surface.faces.iter().filter(|face| faces.contains(&face.id)).collect();
            named.len() == surface.faces.len() || self.cylinder(index).is_some_and(|cylinder| spans(&named, cylinder))
        };
        Footprint { covered: touched.iter().copied().filter(is_covered).collect(), touched }
    }

    /// The cylinders of this diameter that one of these edges bounds.
    pub fn rimmed_by(&self, edges: &[Id], diameter: f64) -> Footprint {
        let is_rimmed = |&index: &usize| {
            let mut own = self.surfaces[index].faces.iter().flat_map(|face| face.loops.iter().flatten());
            self.cylinder(index).is_some_and(|cylinder| (cylinder.diameter - diameter).abs() <= TOUCHING)
                && own.any(|edge| edges.contains(&edge.id))
        };
        Footprint::whole((0..self.surfaces.len()).filter(is_rimmed).collect())
    }

    pub fn cylinder(&self, surface: usize) -> Option<&'a Cylinder> {
        if let SurfaceKind::Cylinder { cylinder, .. } = &self.surfaces[surface].kind { Some(cylinder) } else { None }
    }

    pub fn normal(&self, surface: usize) -> Option<Vector> {
        if let SurfaceKind::Plane(plane) = &self.surfaces[surface].kind { Some(plane.normal) } else { None }
    }

    pub fn is_regular(&self, surface: usize) -> bool {
        self.cylinder(surface).is_some() || self.normal(surface).is_some()
    }

    pub fn has_cylinder(&self, surfaces: &Surfaces) -> bool {
        surfaces.iter().any(|&surface| self.cylinder(surface).is_some())
    }

    /// Whether some two of them are planes that look opposite ways.
    pub fn has_opposed_planes(&self, surfaces: &Surfaces) -> bool {
        let normals: Vec<Vector> = surfaces.iter().filter_map(|&surface| self.normal(surface)).collect();
        normals.iter().any(|&a| normals.iter().any(|&b| opposed(a, b)))
    }

    /// The two sides of slots or tabs, if they are nothing else. The side with the largest face comes first.
    pub fn sides(&self, surfaces: &Surfaces) -> Option<[Surfaces; 2]> {
        let first = self.normal(*surfaces.first()?)?;
        let mut sides = [Surfaces::new(), Surfaces::new()];
        for &surface in surfaces {
            let normal = self.normal(surface).filter(|&normal| parallel(normal, first))?;
            sides[usize::from(normal.dot(first) < 0.0)].insert(surface);
        }
        (!sides[1].is_empty()).then_some(sides)
    }

    pub fn selector(&self, surfaces: &Surfaces) -> Selector {
        Selector::Entities(surfaces.iter().map(|&surface| self.surfaces[surface].faces[0].id).collect())
    }

    /// As the tag of a plane, a cylinder, a width or a pattern.
    pub fn feature_faces(&self, surfaces: &Surfaces, span: &Span) -> FeatureFaces {
        let tag = |surfaces: &Surfaces| -> Tag {
            Spanned::new(vec![Spanned::new(self.selector(surfaces), span.clone())], span.clone())
        };
        match self.sides(surfaces) {
            Some(sides) => FeatureFaces::Sides(Spanned::new(sides.each_ref().map(tag), span.clone())),
            None => FeatureFaces::Tagged(tag(surfaces)),
        }
    }
}

/// Whether these faces reach both ends of their cylinder.
fn spans(faces: &[&Face], cylinder: &Cylinder) -> bool {
    let edges = faces.iter().flat_map(|face| face.loops.iter().flatten());
    let points = edges.flat_map(|edge| edge.path.points(PROBES_PER_TURN));
    let heights: Vec<f64> = points.map(|point| (point - cylinder.ends[0]).dot(cylinder.direction())).collect();
    let slack = 0.05 * cylinder.length();
    heights.iter().any(|&height| height <= slack) && heights.iter().any(|&height| height >= cylinder.length() - slack)
}
