//! A body with some planes and cylinders moved, and its edges and vertices found again where the surfaces now meet.

mod course;
mod settle;

pub use course::Course;

use glam::DQuat;
use rustc_hash::FxHashMap;

use super::{BoundaryEdge, Carrier, EdgePath, Face, Id, Mesh};
use crate::geometry::{Placement, Point, Vector};
use settle::settle;

/// Surfaces that meet at less than this angle, in radians, are tangent: once one has moved, they have no clean edge.
const TANGENT: f64 = 0.02;

/// What happens to the faces of one feature, in the part's coordinates.
#[derive(Clone, Debug, PartialEq)]
pub struct Change {
    pub feature: String,
    pub motion: Placement,
    /// How far the surface moves out of the material besides.
    pub growth: f64,
}

/// By the entity number of each face.
pub type Changes = FxHashMap<Id, Change>;

pub struct Reshaped<'a> {
    faces: Vec<&'a Face>,
    changes: Changes,
    carriers: FxHashMap<Id, Carrier>,
    /// The faces on each edge.
    sides: FxHashMap<Id, Vec<&'a Face>>,
    /// The vertices of the changed faces.
    corners: FxHashMap<Id, Corner<'a>>,
}

struct Corner<'a> {
    faces: Vec<&'a Face>,
    point: Point,
    /// It lies on all its faces.
    is_exact: bool,
}

impl<'a> Reshaped<'a> {
    /// Where surfaces no longer meet, their edge follows the one that moved. That is good enough for a mesh.
    pub fn new(faces: Vec<&'a Face>, changes: Changes) -> Self {
        let moved = |face: &&Face| Some((face.id, moved_carrier(&face.carrier, changes.get(&face.id)?)?));
        let carriers: FxHashMap<Id, Carrier> = faces.iter().filter_map(moved).collect();
        let (mut sides, mut corners) = (FxHashMap::<Id, Vec<&Face>>::default(), FxHashMap::default());
        for &face in &faces {
            for edge in face.loops.iter().flatten() {
                sides.entry(edge.id).or_default().push(face);
                let blank = Corner { faces: Vec::new(), point: edge.path.ends()[0], is_exact: false };
                corners.entry(edge.vertices[0]).or_insert(blank).faces.push(face);
            }
        }
        corners.retain(|_, corner| corner.faces.iter().any(|face| carriers.contains_key(&face.id)));
        let mut reshaped = Self { faces, changes, carriers, sides, corners: FxHashMap::default() };
        for corner in corners.values_mut() {
            let carried = reshaped.carry(&corner.faces, corner.point);
            (corner.point, corner.is_exact) = reshaped.meet(&corner.faces, corner.point, carried);
        }
        reshaped.corners = corners;
        reshaped
    }

    /// Leaves out the features that cannot be intersected with their neighbours again, and names them.
    pub fn exact(faces: Vec<&'a Face>, mut changes: Changes) -> (Self, Vec<String>) {
        let mut kept = Vec::new();
        loop {
            let reshaped = Self::new(faces.clone(), changes.clone());
            let Some(feature) = reshaped.first_misfit() else { return (reshaped, kept) };
            changes.retain(|_, change| change.feature != feature);
            kept.push(feature);
        }
    }

    fn first_misfit(&self) -> Option<String> {
        let mut edges = self.faces.iter().flat_map(|face| face.loops.iter().flatten());
        let misfit = edges.find(|edge| self.moves(edge) && self.course(edge).is_none())?;
        let corners = misfit.vertices.iter().filter_map(|vertex| self.corners.get(vertex));
        let loose = corners.clone().filter(|corner| !corner.is_exact).flat_map(|corner| &corner.faces);
        let mut suspects = self.sides[&misfit.id].iter().chain(loose).chain(corners.flat_map(|corner| &corner.faces));
        suspects.find_map(|face| self.change(face.id)).map(|(change, _)| change.feature.clone())
    }

    /// A face's change and its new surface, if it has moved.
    pub(super) fn change(&self, face: Id) -> Option<(&Change, &Carrier)> {
        self.changes.get(&face).zip(self.carriers.get(&face))
    }

    /// Where a vertex is now, if it has moved.
    pub(super) fn vertex(&self, vertex: Id) -> Option<Point> {
        self.corners.get(&vertex).map(|corner| corner.point)
    }

    pub(super) fn moves(&self, edge: &BoundaryEdge) -> bool {
        edge.vertices.iter().any(|vertex| self.corners.contains_key(vertex))
    }

    fn carrier<'s>(&'s self, face: &'s Face) -> &'s Carrier {
        self.carriers.get(&face.id).unwrap_or(&face.carrier)
    }

    /// A first guess at where a point of these faces goes: with a cylinder, so that its seams stay straight.
    fn carry(&self, faces: &[&Face], point: Point) -> Point {
        let carried = faces.iter().find_map(|face| match (&face.carrier, self.carriers.get(&face.id)?) {
            (&Carrier::Cylinder { origin, axis, .. }, &Carrier::Cylinder { origin: moved, axis: turned, .. }) => {
                Some(moved + DQuat::from_rotation_arc(axis, turned) * (point - origin))
            }
            _ => None,
        });
        carried.unwrap_or(point)
    }

    /// The point near `guess` where the faces that met at `drawn` meet now, and whether they all still do.
    fn meet(&self, faces: &[&Face], drawn: Point, guess: Point) -> (Point, bool) {
        let normal = |face: &Face| face.carrier.project(drawn).map_or(Vector::ZERO, |(_, normal)| normal);
        let parts_from = |face: &Face, other: &Face| {
            self.changes.get(&face.id) != self.changes.get(&other.id)
                && normal(face).cross(normal(other)).length() < TANGENT
        };
        let is_clean = faces.iter().all(|face| faces.iter().all(|other| !parts_from(face, other)));
        let surfaces: Vec<(&Carrier, &Carrier)> =
            faces.iter().map(|face| (&face.carrier, self.carrier(face))).collect();
        if let Some(point) = is_clean.then(|| settle(&surfaces, drawn, guess)).flatten() {
            return (point, true);
        }
        let moved = faces.iter().filter_map(|face| self.carriers.get(&face.id));
        (moved.fold(guess, |point, carrier| carrier.project(point).map_or(point, |(foot, _)| foot)), false)
    }

    /// Where these evenly spaced points of an edge are now, and whether all lie on both its faces.
    fn follow(&self, edge: &BoundaryEdge, drawn: &[Point]) -> (Vec<Point>, bool) {
        let (faces, last) = (&self.sides[&edge.id], drawn.len() - 1);
        let corners = edge.vertices.map(|vertex| self.corners.get(&vertex));
        let ends = [(corners[0], drawn[0]), (corners[1], drawn[last])];
        let ends = ends.map(|(corner, drawn)| corner.map_or(drawn, |corner| corner.point));
        let slides = [ends[0] - self.carry(faces, drawn[0]), ends[1] - self.carry(faces, drawn[last])];
        let mut is_exact = corners.iter().flatten().all(|corner| corner.is_exact);
        let mut points = vec![ends[0]];
        for (index, &point) in drawn.iter().enumerate().take(last).skip(1) {
            let guess = self.carry(faces, point) + slides[0].lerp(slides[1], index as f64 / last as f64);
            let (point, lies_on_both) = self.meet(faces, point, guess);
            is_exact &= lies_on_both;
            points.push(point);
        }
        points.push(ends[1]);
        (points, is_exact)
    }

    /// Each face with its mesh. Neighbours have the same points on the edge that they share.
    pub fn meshes(&self, per_turn: usize) -> Vec<(&'a Face, Mesh)> {
        let mut traced: FxHashMap<Id, BoundaryEdge> = FxHashMap::default();
        let mut vertices: FxHashMap<Id, Point> = FxHashMap::default();
        let mut trace = |edge: &BoundaryEdge| match traced.get(&edge.id) {
            // The second use of an edge runs the other way.
            Some(first) => first.clone().reversed(),
            None => {
                let mut points = self.follow(edge, &edge.path.points(per_turn)).0;
                // Each edge has its own rounding of the vertex that they share.
                for (vertex, end) in edge.vertices.into_iter().zip([0, points.len() - 1]) {
                    points[end] = *vertices.entry(vertex).or_insert(points[end]);
                }
                traced
                    .entry(edge.id)
                    .or_insert(BoundaryEdge { path: EdgePath::Polyline(points), ..edge.clone() })
                    .clone()
            }
        };
        let mesh = |&face: &&'a Face| {
            let loops = face.loops.iter().map(|edges| edges.iter().map(&mut trace).collect()).collect();
            (face, Face { loops, carrier: self.carrier(face).clone(), ..face.clone() }.mesh(per_turn))
        };
        self.faces.iter().map(mesh).collect()
    }
}

/// Motions that leave the surface unchanged are taken out.
fn moved_carrier(carrier: &Carrier, Change { motion, growth, .. }: &Change) -> Option<Carrier> {
    match *carrier {
        Carrier::Plane { point, normal } => {
            let normal = motion.transform_vector3(normal).normalize();
            Some(Carrier::Plane { point: motion.transform_point3(point) + normal * *growth, normal })
        }
        Carrier::Cylinder { origin, axis, radius, hole } => {
            let axis = motion.transform_vector3(axis).normalize();
            let origin = origin + (motion.transform_point3(origin) - origin).reject_from_normalized(axis);
            // However much it is exaggerated, a cylinder does not turn inside out.
            let radius = (radius + if hole { -growth } else { *growth }).max(radius / 10.0);
            Some(Carrier::Cylinder { origin, axis, radius, hole })
        }
        Carrier::Other(_) | Carrier::Damaged(_) => None,
    }
}
