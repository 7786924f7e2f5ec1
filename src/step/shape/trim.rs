//! Which points of its surface belong to a face.

use rustc_hash::FxHashMap;

use super::unrolled::Unrolled;
use super::{Carrier, Face};
use crate::geometry::thresholds::{SAME_POINT, TOUCHING};
use crate::geometry::{Edge, Outline, Patch, Plane, Point, Vector};
use crate::step::Id;
use crate::step::freeform::nearest_on_line;

/// The search for an inner point starts from this many edges,
const STARTS: usize = 8;
/// and goes inwards from each by the face's size, halved up to this many times.
const HALVINGS: i32 = 14;

pub struct Trim<'a> {
    face: &'a Face,
    /// Without seams, which have the face on both sides.
    rim: Vec<Edge>,
    chart: Chart,
}

enum Chart {
    Flat(Patch),
    Unrolled(Unrolled),
    None,
}

impl<'a> Trim<'a> {
    pub fn new(face: &'a Face) -> Self {
        let mut uses: FxHashMap<Id, usize> = FxHashMap::default();
        for edge in face.loops.iter().flatten() {
            *uses.entry(edge.id).or_default() += 1;
        }
        let once = face.loops.iter().flatten().filter(|edge| uses[&edge.id] == 1);
        let has_length = |edge: &Edge| !matches!(edge, Edge::Line([from, to]) if from == to);
        let rim: Vec<Edge> = once.flat_map(|edge| edge.path.pieces()).filter(has_length).collect();
        let chart = match face.carrier {
            Carrier::Plane { point, normal } => {
                Chart::Flat(Patch::new(&Plane { point, normal, outline: Outline { edges: rim.clone() } }))
            }
            Carrier::Cylinder { origin, axis, .. } => Chart::Unrolled(Unrolled::new(face, origin, axis)),
            _ => Chart::None,
        };
        Self { face, rim, chart }
    }

    /// Whether a point of the surface is on the face.
    pub fn covers(&self, point: Point) -> bool {
        match &self.chart {
            Chart::Flat(patch) => patch.covers(point),
            Chart::Unrolled(unrolled) => unrolled.covers(point),
            Chart::None => self.is_left_of_rim(point),
        }
    }

    /// Judges by the nearest edge; at a corner, by the one of the two that the point is more clearly beside.
    fn is_left_of_rim(&self, point: Point) -> bool {
        let nearest = self.rim_distance(point) + SAME_POINT;
        let feet = self.rim.iter().map(|edge| foot(edge, point)).filter(|(foot, _)| foot.distance(point) <= nearest);
        let side =
            |(foot, along): (Point, Vector)| Some(self.face.carrier.project(foot)?.1.cross(along).dot(point - foot));
        let sides = feet.take(4).filter_map(side);
        self.rim.is_empty() || sides.max_by(|a, b| a.abs().total_cmp(&b.abs())).is_some_and(|side| side > 0.0)
    }

    pub fn rim_distance(&self, point: Point) -> f64 {
        self.rim.iter().map(|edge| foot(edge, point).0.distance(point)).fold(f64::INFINITY, f64::min)
    }

    pub fn distance(&self, point: Point) -> f64 {
        let bounds = &self.face.bounds;
        // The box of a curved face is only an estimate, but far outside it the nearest edge misleads.
        let plausible = |foot: Point| bounds.distance(foot) <= bounds.diagonal() / 4.0 + TOUCHING;
        match self.face.carrier.project(point) {
            Some((foot, _)) if plausible(foot) && self.covers(foot) => foot.distance(point),
            Some(_) if !self.rim.is_empty() => self.rim_distance(point),
            _ => bounds.distance(point),
        }
    }

    /// At least one point, the best first: the middle of the face where that is well inside it, and some points inward
    /// of its edges.
    pub fn inner_points(&self) -> Vec<Point> {
        let (carrier, bounds) = (&self.face.carrier, &self.face.bounds);
        let mut candidates = vec![(bounds.centre(), 2.0)];
        for edge in self.rim.iter().step_by(self.rim.len().div_ceil(STARTS).max(1)) {
            let (middle, along) = middle(edge);
            let across = carrier.project(middle).map_or(Vector::ZERO, |(_, normal)| normal.cross(along));
            let steps = (1..=HALVINGS).map(|halving| across * bounds.diagonal() / 2f64.powi(halving));
            candidates.extend(steps.flat_map(|step| [(middle + step, 1.0), (middle - step, 1.0)]));
        }
        let on_surface = candidates.into_iter().filter_map(|(point, favour)| Some((carrier.project(point)?.0, favour)));
        let scored = on_surface.filter(|(p, _)| self.covers(*p)).map(|(p, favour)| (p, favour * self.rim_distance(p)));
        let mut scored: Vec<(Point, f64)> = scored.collect();
        // In single precision, so that equal scores keep their order whatever their rounding.
        scored.sort_by(|a, b| (b.1 as f32).total_cmp(&(a.1 as f32)));
        let last_resort = self.rim.first().map_or(bounds.centre(), |edge| middle(edge).0);
        scored.into_iter().map(|(point, _)| point).chain([last_resort]).collect()
    }
}

/// The nearest point of an edge, and the unit vector along the edge there.
fn foot(edge: &Edge, point: Point) -> (Point, Vector) {
    match edge {
        Edge::Line(ends) => (nearest_on_line(*ends, point), (ends[1] - ends[0]).normalize_or_zero()),
        Edge::Arc(arc) => {
            let foot = arc.farthest(point - arc.centre);
            (foot, arc.start.cross(arc.quarter).cross(foot - arc.centre) / arc.radius)
        }
    }
}

fn middle(edge: &Edge) -> (Point, Vector) {
    match edge {
        Edge::Line([from, to]) => foot(edge, from.midpoint(*to)),
        Edge::Arc(arc) => foot(edge, arc.point(arc.sweep / 2.0)),
    }
}
