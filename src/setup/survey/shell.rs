//! One part's faces and straight edges, indexed in its own coordinates.

use std::f64::consts::PI;

use crate::geometry::thresholds::TOUCHING;
use crate::geometry::{Bounds, BoxIndex, Edge, Placement, Point};
use crate::mechanism::forms::{Flat, Form};
use crate::step::{Part, Surface, SurfaceKind};

/// A cylinder that goes further round than this holds another in every direction.
const CLOSED_SWEEP: f64 = 1.1 * PI;
/// An edge must pass this far through a face, and this far from its rim, in millimetres, to pierce it.
const CLEARLY: f64 = 0.02;

pub struct Shell<'a> {
    pub surfaces: &'a [Surface],
    /// By surface; none for one that can be in no joint.
    pub forms: Vec<Option<Form>>,
    pub boxes: Vec<Bounds>,
    pub index: BoxIndex,
    /// Each with a surface that it bounds.
    lines: Vec<([Point; 2], usize)>,
    line_index: BoxIndex,
}

impl<'a> Shell<'a> {
    pub fn new(part: &'a Part) -> Self {
        let surfaces = part.surfaces();
        let boxes: Vec<Bounds> = surfaces.iter().map(Surface::bounds).collect();
        let mut lines = Vec::new();
        for (number, surface) in surfaces.iter().enumerate() {
            let edges = surface.faces.iter().flat_map(|face| face.edges());
            lines
                .extend(edges.filter_map(|edge| if let Edge::Line(ends) = edge { Some((ends, number)) } else { None }));
        }
        let line_index = BoxIndex::new(lines.iter().map(|(ends, _)| Bounds::of(*ends)));
        let (forms, index) = (surfaces.iter().map(form).collect(), BoxIndex::new(boxes.iter().copied()));
        Self { surfaces, forms, boxes, index, lines, line_index }
    }

    pub fn bounds(&self) -> Bounds {
        self.index.bounds()
    }

    pub fn intricacy(&self) -> usize {
        self.lines.len() + self.surfaces.len()
    }

    pub fn is_closed(&self, surface: usize) -> bool {
        matches!(self.surfaces[surface].kind, SurfaceKind::Cylinder { sweep, .. } if sweep > CLOSED_SWEEP)
    }

    /// The first of its edges that passes through a plane of `other`: a surface of its own, that plane, and how far
    /// the edge reaches behind it. `placement` takes its coordinates to the other's.
    pub fn piercing(&self, other: &Shell, placement: &Placement) -> Option<([usize; 2], f64)> {
        self.line_index.meeting(&other.bounds().placed(&placement.inverse())).into_iter().find_map(|line| {
            let (ends, own) = self.lines[line];
            let ends = ends.map(|end| placement.transform_point3(end));
            other.index.meeting(&Bounds::of(ends)).into_iter().find_map(|surface| match &other.forms[surface] {
                Some(Form::Plane(flat)) => Some(([own, surface], depth_through(ends, flat)?)),
                _ => None,
            })
        })
    }
}

fn form(surface: &Surface) -> Option<Form> {
    match &surface.kind {
        SurfaceKind::Plane(plane) if !plane.outline.edges.is_empty() => {
            Some(Form::Plane(Box::new(Flat::new(plane.clone()))))
        }
        SurfaceKind::Cylinder { cylinder, .. } if cylinder.length() > TOUCHING => Some(Form::Cylinder(*cylinder)),
        _ => None,
    }
}

fn depth_through(ends: [Point; 2], flat: &Flat) -> Option<f64> {
    let [from, to] = ends.map(|end| flat.height(end));
    if from.min(to) > -CLEARLY || from.max(to) < CLEARLY {
        return None;
    }
    let (crossing, (u, v)) = (ends[0].lerp(ends[1], from / (from - to)), flat.normal().any_orthonormal_pair());
    // Oblique steps, since those along the rim of a face are on it too.
    let step = |eighth: u8| (f64::from(eighth) * PI / 4.0 + 0.3).sin_cos();
    let is_inside = (0..8).map(step).all(|(sin, cos)| flat.patch().covers(crossing + CLEARLY * (cos * u + sin * v)));
    is_inside.then(|| -from.min(to))
}
