//! Reads the loops of a face, with each edge trimmed to its vertices.

use std::f64::consts::TAU;

use rustc_hash::FxHashMap;

use super::curves::read_curve;
use super::widest_gap;
use crate::geometry::thresholds::SAME_POINT;
use crate::geometry::{Arc, Bounds, Placement, Point};
use crate::step::freeform::{Curve, fit_arc, is_straight};
use crate::step::limits::{FARTHEST, LONGEST_CHAIN};
use crate::step::space::Space;
use crate::step::{BoundaryEdge, EdgePath, Entity, Fault, Id, Value};

/// Reads the edges of one body, each once.
pub struct EdgeReader {
    space: Space,
    known: FxHashMap<Id, BoundaryEdge>,
}

impl EdgeReader {
    pub fn new(space: Space) -> Self {
        Self { space, known: FxHashMap::default() }
    }

    /// A loop that is a single vertex comes as one edge of no length.
    pub fn read_loop(&mut self, bound: &Entity) -> Result<Vec<BoundaryEdge>, Fault> {
        let path = bound.entity(1)?.expect(&["EDGE_LOOP", "POLY_LOOP", "VERTEX_LOOP"])?;
        let edges = if path.is("EDGE_LOOP") {
            path.entities(1)?.into_iter().map(|edge| self.oriented(edge)).collect::<Result<_, _>>()?
        } else if path.is("POLY_LOOP") {
            self.polygon(&path)?
        } else {
            let vertex = path.entity(1)?;
            vec![BoundaryEdge {
                id: path.id,
                vertices: [vertex.id; 2],
                path: EdgePath::Line([self.vertex(vertex)?; 2]),
            }]
        };
        let edges = chained(edges).ok_or_else(|| path.fault("is not a closed loop"))?;
        Ok(if bound.flag(2)? { edges } else { reversed(edges) })
    }

    /// The box round as much of a faulty loop as can be read.
    pub fn readable_bounds(&mut self, bound: &Entity) -> Bounds {
        let Ok(path) = bound.entity(1) else { return Bounds::EMPTY };
        let edges = path.value(1).ids().into_iter().flat_map(|id| self.oriented(path.follow(id)?));
        edges.map(|edge| edge.path.bounds()).fold(Bounds::EMPTY, Bounds::union)
    }

    fn polygon(&self, path: &Entity) -> Result<Vec<BoundaryEdge>, Fault> {
        let corner = |point: Entity| Ok((point.id, self.space.point(point)?));
        let corners: Vec<(Id, Point)> = path.entities(1)?.into_iter().map(corner).collect::<Result<_, Fault>>()?;
        let side = |(from, to): (&(Id, Point), &(Id, Point))| BoundaryEdge {
            // A side has no entity, so its two corners make up a number that the face across it shares.
            id: from.0.min(to.0).rotate_left(32) ^ from.0.max(to.0),
            vertices: [from.0, to.0],
            path: EdgePath::Line([from.1, to.1]),
        };
        Ok(corners.iter().zip(corners.iter().cycle().skip(1)).map(side).collect())
    }

    fn oriented(&mut self, mut edge: Entity) -> Result<BoundaryEdge, Fault> {
        let mut forward = true;
        for _ in 0..LONGEST_CHAIN {
            if edge.which(&["ORIENTED_EDGE", "SEAM_EDGE"]).is_none() {
                if !self.known.contains_key(&edge.id) {
                    self.known.insert(edge.id, self.edge(edge.clone())?);
                }
                let read = self.known[&edge.id].clone();
                return Ok(if forward { read } else { read.reversed() });
            }
            forward ^= !edge.flag(4)?;
            edge = edge.entity(3)?;
        }
        Err(edge.fault("is an edge defined by itself: the references form a cycle"))
    }

    fn vertex(&self, vertex: Entity) -> Result<Point, Fault> {
        self.space.point(vertex.expect(&["VERTEX_POINT"])?.entity(1)?)
    }

    fn edge(&self, edge: Entity) -> Result<BoundaryEdge, Fault> {
        let edge = edge.expect(&["EDGE_CURVE"])?;
        let (start, end) = (edge.entity(1)?, edge.entity(2)?);
        let vertices = [start.id, end.id];
        let ends = [self.vertex(start)?, self.vertex(end)?];
        // The edge at a pole or an apex has no length, and may come without a curve.
        if *edge.value(3) == Value::Unset && vertices[0] == vertices[1] {
            return Ok(BoundaryEdge { id: edge.id, vertices, path: EdgePath::Line(ends) });
        }
        let (curve, with_sense) = read_curve(edge.entity(3)?, &self.space)?;
        let path = trimmed(&curve, ends, with_sense == edge.flag(4)?);
        let path = path.ok_or_else(|| edge.fault("has a vertex that is not on its curve"))?;
        Ok(BoundaryEdge { id: edge.id, vertices, path })
    }
}

/// One `EDGE_CURVE`, in its own direction.
pub fn read_edge(edge: Entity, space: Space) -> Result<BoundaryEdge, Fault> {
    EdgeReader::new(space).edge(edge)
}

/// None if an end is not on the curve.
fn trimmed(curve: &Curve, ends: [Point; 2], with_sense: bool) -> Option<EdgePath> {
    let closed = ends[0].distance(ends[1]) <= SAME_POINT;
    let path = match *curve {
        // The vertices are all that matters of a line, and some exporters take little care over the rest.
        Curve::Line { .. } => return Some(EdgePath::Line(ends)),
        Curve::Ellipse { frame, radii } if radii[0] == radii[1] => {
            EdgePath::Arc(arc(&frame, radii[0], ends, with_sense))
        }
        Curve::Spline(_) if closed && curve.period().is_none() => return Some(EdgePath::Line(ends)),
        _ => {
            let from = curve.parameter(ends[0]);
            EdgePath::Polyline(curve.stretch(from, if closed { from } else { curve.parameter(ends[1]) }, with_sense))
        }
    };
    let (found, bounds) = (path.ends(), path.bounds());
    let allowed = widest_gap(bounds.diagonal());
    let on_curve = found[0].distance(ends[0]) <= allowed && found[1].distance(ends[1]) <= allowed;
    (on_curve && bounds.diagonal() < FARTHEST).then(|| match path {
        EdgePath::Polyline(points) => simplest(points, ends, curve),
        exact => exact,
    })
}

fn arc(frame: &Placement, radius: f64, ends: [Point; 2], with_sense: bool) -> Arc {
    let (centre, normal) = (frame.translation, if with_sense { frame.z_axis } else { -frame.z_axis });
    let start = (ends[0] - centre).reject_from_normalized(normal).normalize_or(frame.x_axis);
    let circle = Arc { centre, radius, start, quarter: normal.cross(start), sweep: TAU };
    let sweep = circle.angle_of(ends[1] - centre);
    if sweep == 0.0 || ends[0].distance(ends[1]) <= SAME_POINT { circle } else { Arc { sweep, ..circle } }
}

/// The line or the arc that sampled points really are, or else themselves, ending exactly at the vertices.
fn simplest(mut points: Vec<Point>, ends: [Point; 2], curve: &Curve) -> EdgePath {
    if is_straight(&points) {
        return EdgePath::Line(ends);
    }
    if let Some(arc) = fit_arc(&points).filter(|_| !matches!(curve, Curve::Spline(spline) if spline.is_polyline())) {
        return EdgePath::Arc(arc);
    }
    let last = points.len() - 1;
    (points[0], points[last]) = ends.into();
    EdgePath::Polyline(points)
}

pub fn reversed(edges: Vec<BoundaryEdge>) -> Vec<BoundaryEdge> {
    edges.into_iter().rev().map(BoundaryEdge::reversed).collect()
}

/// The edges end to end, whatever order and direction they were listed in; none if they leave a gap.
fn chained(mut edges: Vec<BoundaryEdge>) -> Option<Vec<BoundaryEdge>> {
    let allowed = widest_gap(edges.iter().map(|edge| edge.path.bounds()).fold(Bounds::EMPTY, Bounds::union).diagonal());
    let gap = |from: &BoundaryEdge, to: &BoundaryEdge, end: usize| {
        if from.vertices[1] == to.vertices[end] { 0.0 } else { from.path.ends()[1].distance(to.path.ends()[end]) }
    };
    let is_closed = |edges: &[BoundaryEdge]| {
        edges.iter().zip(edges.iter().cycle().skip(1)).all(|(from, to)| gap(from, to, 0) <= allowed)
    };
    if is_closed(&edges) {
        return (!edges.is_empty()).then_some(edges);
    }
    for next in 1..edges.len() {
        let choices = (0..2).flat_map(|end| (next..edges.len()).map(move |other| (other, end)));
        let gaps = choices.map(|(other, end)| (gap(&edges[next - 1], &edges[other], end), other, end));
        let (_, other, end) = gaps.min_by(|a, b| a.0.total_cmp(&b.0)).filter(|nearest| nearest.0 <= allowed)?;
        edges.swap(next, other);
        if end == 1 {
            edges[next] = edges[next].clone().reversed();
        }
    }
    is_closed(&edges).then_some(edges)
}
