//! A solid as its vertices, edges and faces.

use std::f64::consts::TAU;

use crate::geometry::thresholds::{PARALLEL, SAME_POINT, TOUCHING};
use crate::geometry::{Arc, Placement, Point, Vector};

/// Red, green and blue.
pub type Colour = [u8; 3];

/// Arcs are followed at this many points to a turn to find areas and what lies inside what.
pub(super) const POINTS_PER_TURN: usize = 64;

/// One closed shell. Each edge is used once in each direction.
#[derive(Clone, Debug, Default)]
pub struct Solid {
    pub vertices: Vec<Point>,
    pub edges: Vec<Edge>,
    pub faces: Vec<Face>,
    /// For the faces that have none of their own.
    pub colour: Option<Colour>,
}

#[derive(Clone, Debug)]
pub struct Edge {
    pub ends: [usize; 2],
    pub curve: Curve,
}

#[derive(Clone, Debug)]
pub enum Curve {
    Line,
    /// Anticlockwise about the unit vector `normal`.
    Circle {
        centre: Point,
        normal: Vector,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct EdgeUse {
    pub edge: usize,
    pub forward: bool,
}

#[derive(Clone, Debug)]
pub struct Face {
    pub surface: Surface,
    /// Seen from outside the material, the face is on the left of each.
    pub loops: Vec<Vec<EdgeUse>>,
    pub name: String,
    pub colour: Option<Colour>,
}

#[derive(Clone, Copy, Debug)]
pub enum Surface {
    /// The unit normal points out of the material.
    Plane { point: Point, normal: Vector },
    /// A cylinder or a cone: `radius` at `origin`, and `taper` more for each unit along the unit vector `axis`.
    Round { origin: Point, axis: Vector, radius: f64, taper: f64, hole: bool },
}

/// Chooses faces to name or paint.
#[derive(Clone, Copy, Debug)]
pub enum Pick {
    /// The planes at this coordinate, whichever way they face.
    X(f64),
    Y(f64),
    Z(f64),
    /// The planes with this outward unit normal that pass through the point.
    Plane(Vector, [f64; 3]),
    /// The cylinders of this diameter.
    Diameter(f64),
    /// The cylinder of this diameter whose axis, between its ends, passes through the point.
    Cylinder(f64, [f64; 3]),
}

impl Solid {
    /// Names the picked faces. Panics if there are none.
    pub fn name(self, name: &str, pick: Pick) -> Self {
        self.mark(pick, |face| face.name = name.to_owned())
    }

    /// Paints the picked faces. Panics if there are none.
    pub fn paint(self, colour: Colour, pick: Pick) -> Self {
        self.mark(pick, |face| face.colour = Some(colour))
    }

    /// Colours the whole body.
    pub fn coloured(self, colour: Colour) -> Self {
        Self { colour: Some(colour), ..self }
    }

    pub fn placed(mut self, placement: Placement) -> Self {
        let place = |point: &mut Point| *point = placement.transform_point3(*point);
        let turn = |vector: &mut Vector| *vector = placement.transform_vector3(*vector);
        self.vertices.iter_mut().for_each(place);
        for edge in &mut self.edges {
            if let Curve::Circle { centre, normal } = &mut edge.curve {
                place(centre);
                turn(normal);
            }
        }
        for face in &mut self.faces {
            let (Surface::Plane { point, normal } | Surface::Round { origin: point, axis: normal, .. }) =
                &mut face.surface;
            place(point);
            turn(normal);
        }
        self
    }

    fn mark(mut self, pick: Pick, mark: impl Fn(&mut Face)) -> Self {
        let picked: Vec<usize> =
            (0..self.faces.len()).filter(|&face| self.is_picked(&self.faces[face], pick)).collect();
        assert!(!picked.is_empty(), "the solid has no face at {pick:?}");
        picked.into_iter().for_each(|face| mark(&mut self.faces[face]));
        self
    }

    fn is_picked(&self, face: &Face, pick: Pick) -> bool {
        let has_diameter = |radius: f64, diameter: f64| (2.0 * radius - diameter).abs() < SAME_POINT;
        let is_at = |axis: Vector, at: f64| {
            [axis, -axis].into_iter().any(|outward| self.is_picked(face, Pick::Plane(outward, (axis * at).into())))
        };
        match (face.surface, pick) {
            (_, Pick::X(x)) => is_at(Vector::X, x),
            (_, Pick::Y(y)) => is_at(Vector::Y, y),
            (_, Pick::Z(z)) => is_at(Vector::Z, z),
            (Surface::Plane { point, normal }, Pick::Plane(outward, through)) => {
                normal.distance(outward) < PARALLEL && (point - Point::from(through)).dot(outward).abs() < SAME_POINT
            }
            (Surface::Round { radius, taper: 0.0, .. }, Pick::Diameter(diameter)) => has_diameter(radius, diameter),
            (Surface::Round { origin, axis, radius, taper: 0.0, .. }, Pick::Cylinder(diameter, through)) => {
                let through = Point::from(through);
                let corners = || face.loops[0].iter().map(|&used| self.vertices[self.start(used)]);
                let reaches = |way: Vector| corners().any(|corner| (corner - through).dot(way) > -SAME_POINT);
                let on_axis = (through - origin).reject_from_normalized(axis).length() < TOUCHING;
                has_diameter(radius, diameter) && on_axis && reaches(axis) && reaches(-axis)
            }
            _ => false,
        }
    }

    pub(super) fn start(&self, used: EdgeUse) -> usize {
        self.edges[used.edge].ends[usize::from(!used.forward)]
    }

    /// The edge in its own direction, if it is circular.
    pub(super) fn arc(&self, edge: &Edge) -> Option<Arc> {
        let Curve::Circle { centre, normal } = edge.curve else { return None };
        let [from, to] = edge.ends.map(|end| self.vertices[end] - centre);
        let start = from.normalize();
        let whole = Arc { centre, radius: from.length(), start, quarter: normal.cross(start), sweep: TAU };
        Some(if edge.ends[0] == edge.ends[1] { whole } else { Arc { sweep: whole.angle_of(to), ..whole } })
    }

    /// The loop as a polygon.
    pub(super) fn trace(&self, edges: &[EdgeUse]) -> Vec<Point> {
        let mut polygon = Vec::new();
        for used in edges {
            let edge = &self.edges[used.edge];
            let mut points: Vec<Point> = match self.arc(edge) {
                Some(arc) => arc.points(POINTS_PER_TURN).collect(),
                None => edge.ends.map(|end| self.vertices[end]).to_vec(),
            };
            if !used.forward {
                points.reverse();
            }
            polygon.extend(&points[..points.len() - 1]);
        }
        polygon
    }
}

impl Face {
    pub fn new(surface: Surface, loops: Vec<Vec<EdgeUse>>) -> Self {
        Self { surface, loops, name: String::new(), colour: None }
    }

    /// Puts the material on the other side.
    pub(super) fn reverse(&mut self) {
        match &mut self.surface {
            Surface::Plane { normal, .. } => *normal = -*normal,
            Surface::Round { hole, .. } => *hole = !*hole,
        }
        for edges in &mut self.loops {
            edges.reverse();
            edges.iter_mut().for_each(|used| used.forward = !used.forward);
        }
    }
}
