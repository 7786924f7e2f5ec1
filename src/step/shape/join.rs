//! Joins the faces that an exporter has split: coplanar ones that share an edge, and pieces of one cylinder.

use rustc_hash::FxHashMap;

use super::surface::largest;
use super::unrolled::{Unrolled, heights};
use super::{Bounds, Carrier, EdgePath, Face, Surface, SurfaceKind};
use crate::geometry::thresholds::{PARALLEL, SAME_POINT, TOUCHING};
use crate::geometry::{Cylinder, Outline, Plane, Point, Vector};

/// Edges whose ends and middles agree on a grid of this many millimetres are one edge.
const EDGE_GRID: f64 = 1e-5;

/// Faces join within one solid. Sheets all join with each other, since some exporters write one for each face.
pub fn join(faces: Vec<Face>, is_solid: impl Fn(usize) -> bool) -> Vec<Surface> {
    let owners: Vec<Option<usize>> = faces.iter().map(|face| is_solid(face.body).then_some(face.body)).collect();
    let mut groups = Groups((0..faces.len()).collect());
    join_planes(&faces, &owners, &mut groups);
    join_cylinders(&faces, &owners, &mut groups);
    let mut members: Vec<Vec<Face>> = vec![Vec::new(); faces.len()];
    for (number, face) in faces.into_iter().enumerate() {
        members[groups.leader(number)].push(face);
    }
    let mut surfaces: Vec<Surface> = members.into_iter().filter(|faces| !faces.is_empty()).map(surface).collect();
    // In single precision, so that equal areas keep the file's order whatever their rounding.
    surfaces.sort_by(|a, b| (b.area as f32).total_cmp(&(a.area as f32)));
    surfaces
}

struct Groups(Vec<usize>);

impl Groups {
    fn leader(&mut self, mut member: usize) -> usize {
        while self.0[member] != member {
            self.0[member] = self.0[self.0[member]];
            member = self.0[member];
        }
        member
    }

    fn unite(&mut self, a: usize, b: usize) {
        let (a, b) = (self.leader(a), self.leader(b));
        self.0[a.max(b)] = a.min(b);
    }
}

/// The same for an edge in either direction, and for its copy in a sheet that is not sewn to this one.
fn edge_key(path: &EdgePath) -> [[i64; 3]; 3] {
    let [from, to] = path.ends();
    let middle = match path {
        EdgePath::Arc(arc) => arc.point(arc.sweep / 2.0),
        _ => path.bounds().centre(),
    };
    // The grid is shifted off the round numbers that designers use.
    let cell = |point: Point| (point / EDGE_GRID + 0.371_943).floor().as_i64vec3().to_array();
    [cell(from).min(cell(to)), cell(middle), cell(from).max(cell(to))]
}

fn join_planes(faces: &[Face], owners: &[Option<usize>], groups: &mut Groups) {
    let mut first_user = FxHashMap::default();
    for (number, face) in faces.iter().enumerate().filter(|(_, face)| matches!(face.carrier, Carrier::Plane { .. })) {
        for edge in face.loops.iter().flatten() {
            let other = *first_user.entry((owners[number], edge_key(&edge.path))).or_insert(number);
            // Against the group's first face too, so that a curve of many slight facets does not add up to a plane.
            let leaders = (groups.leader(number), groups.leader(other));
            if leaders.0 != leaders.1 && [other, leaders.0, leaders.1].iter().all(|&f| coplanar(face, &faces[f])) {
                groups.unite(number, other);
            }
        }
    }
}

fn coplanar(a: &Face, b: &Face) -> bool {
    let (Carrier::Plane { normal, .. }, Carrier::Plane { normal: other, .. }) = (&a.carrier, &b.carrier) else {
        return false;
    };
    let lies_in = |face: &Face, plane: &Face| {
        let own = face.loops.iter().flatten().filter_map(|edge| face.carrier.project(edge.path.ends()[0]));
        own.into_iter().all(|(p, _)| plane.carrier.project(p).is_some_and(|(foot, _)| foot.distance(p) <= TOUCHING))
    };
    let smaller_first = if a.bounds.diagonal() < b.bounds.diagonal() { (a, b) } else { (b, a) };
    normal.distance(*other) <= PARALLEL && lies_in(smaller_first.0, smaller_first.1)
}

/// The stretch of its cylinder that a face takes up, and the unit vector along it.
fn cylinder_of(face: &Face) -> Option<(Cylinder, Vector)> {
    let Carrier::Cylinder { origin, axis, radius, hole } = face.carrier else { return None };
    let ends = heights(face, origin, axis).map(|height| origin + height * axis);
    Some((Cylinder { ends, diameter: 2.0 * radius, hole }, axis))
}

fn join_cylinders(faces: &[Face], owners: &[Option<usize>], groups: &mut Groups) {
    let bounds = faces.iter().fold(Bounds::EMPTY, |bounds, face| bounds.union(face.bounds));
    // Pieces of one cylinder come out side by side when sorted by where their axis passes the part's centre.
    let key = |(cylinder, axis): &(Cylinder, Vector)| {
        let passing = (cylinder.ends[0] - bounds.centre()).reject_from_normalized(*axis);
        passing.dot(Vector::new(0.617, 0.541, 0.571)) + cylinder.diameter
    };
    let numbered = faces.iter().enumerate().filter_map(|(number, face)| Some((number, cylinder_of(face)?)));
    let mut pieces: Vec<_> = numbered.map(|(number, piece)| (key(&piece), number, piece)).collect();
    pieces.sort_by(|a, b| a.0.total_cmp(&b.0));
    let window = 4.0 * TOUCHING + 10.0 * PARALLEL * bounds.diagonal();
    for (position, (key, number, piece)) in pieces.iter().enumerate() {
        for (_, other, neighbour) in pieces[position + 1..].iter().take_while(|next| next.0 - key <= window) {
            if owners[*number] == owners[*other] && continues(piece, neighbour) {
                groups.unite(*number, *other);
            }
        }
    }
}

/// Whether two pieces lie on one cylinder, with no gap between them along it.
fn continues(a: &(Cylinder, Vector), b: &(Cylinder, Vector)) -> bool {
    let on_axis = |(own, _): &(Cylinder, Vector), (other, axis): &(Cylinder, Vector)| {
        own.ends.iter().all(|end| (end - other.ends[0]).cross(*axis).length() <= TOUCHING)
    };
    a.0.hole == b.0.hole
        && (a.0.diameter - b.0.diameter).abs() <= TOUCHING
        && a.0.middle().distance(b.0.middle()) <= (a.0.length() + b.0.length()) / 2.0 + TOUCHING
        && a.1.cross(b.1).length() <= 10.0 * PARALLEL
        && on_axis(a, b)
        && on_axis(b, a)
}

fn surface(mut faces: Vec<Face>) -> Surface {
    faces.sort_by_key(|face| face.id);
    let size = (faces[0].bounds.max - faces[0].bounds.min).max(Vector::ZERO);
    let estimate = (size.x * size.y).max(size.y * size.z).max(size.z * size.x);
    let (kind, area) = match largest(&faces).carrier {
        Carrier::Plane { point, normal } => plane(&faces, point, normal),
        Carrier::Cylinder { origin, axis, radius, hole } => cylinder(&faces, origin, axis, radius, hole),
        Carrier::Other(ref curved) => (SurfaceKind::Other(curved.description.clone()), estimate),
        Carrier::Damaged(ref reason) => (SurfaceKind::Damaged(reason.clone()), estimate),
    };
    Surface { kind, faces, area }
}

fn plane(faces: &[Face], point: Point, normal: Vector) -> (SurfaceKind, f64) {
    let paths = || faces.iter().flat_map(|face| face.loops.iter().flatten()).map(|edge| &edge.path);
    let mut uses: FxHashMap<_, usize> = FxHashMap::default();
    for path in paths() {
        *uses.entry(edge_key(path)).or_default() += 1;
    }
    let outer = paths().filter(|path| uses[&edge_key(path)] % 2 == 1);
    let outline = Outline { edges: outer.flat_map(EdgePath::pieces).collect() };
    if outline.edges.is_empty() {
        return (SurfaceKind::Damaged(format!("#{} is a plane with no area", faces[0].id)), 0.0);
    }
    let centre = outline.bounds().centre();
    let point = centre - (centre - point).dot(normal) * normal;
    // The largest loop is the outer one, whichever way the exporter has turned them.
    let area = |face: &Face| {
        let enclosed = |edges: &Vec<super::BoundaryEdge>| {
            edges.iter().map(|edge| edge.path.swept_area(point).dot(normal)).sum::<f64>().abs()
        };
        (2.0 * face.loops.iter().map(enclosed).fold(0.0, f64::max) - face.loops.iter().map(enclosed).sum::<f64>()).abs()
    };
    (SurfaceKind::Plane(Plane { point, normal, outline }), faces.iter().map(area).sum())
}

fn cylinder(faces: &[Face], origin: Point, axis: Vector, radius: f64, hole: bool) -> (SurfaceKind, f64) {
    // Its ends come in the same order from every exporter.
    let axis = axis * axis.dot(Vector::new(1.0, 1.1, 1.2)).signum();
    let unrolled: Vec<Unrolled> = faces.iter().map(|face| Unrolled::new(face, origin, axis)).collect();
    let low = unrolled.iter().map(|face| face.heights[0]).fold(f64::INFINITY, f64::min);
    let high = unrolled.iter().map(|face| face.heights[1]).fold(f64::NEG_INFINITY, f64::max);
    if high - low <= SAME_POINT {
        return (SurfaceKind::Damaged(format!("#{} is a cylinder with no length", faces[0].id)), 0.0);
    }
    let cylinder = Cylinder { ends: [low, high].map(|height| origin + height * axis), diameter: 2.0 * radius, hole };
    let area = unrolled.iter().map(|face| face.area(radius)).sum();
    (SurfaceKind::Cylinder { cylinder, sweep: Unrolled::sweep(&unrolled) }, area)
}
