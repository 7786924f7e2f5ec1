//! The edges that bound a face.

use super::Bounds;
use crate::geometry::{Arc, Edge, Point, Vector};
use crate::step::Id;

#[derive(Clone, Debug)]
pub struct BoundaryEdge {
    /// Its entity number, which the face across it shares.
    pub id: Id,
    /// The entity numbers of its first and last vertex, in the loop's direction.
    pub vertices: [Id; 2],
    /// In the loop's direction.
    pub path: EdgePath,
}

#[derive(Clone, Debug, PartialEq)]
pub enum EdgePath {
    Line([Point; 2]),
    Arc(Arc),
    /// Any other curve, finely sampled; at least two points.
    Polyline(Vec<Point>),
}

impl BoundaryEdge {
    pub fn reversed(self) -> Self {
        let path = match self.path {
            EdgePath::Line([from, to]) => EdgePath::Line([to, from]),
            EdgePath::Arc(arc) => {
                let (sin, cos) = arc.sweep.sin_cos();
                let (start, quarter) = (arc.start * cos + arc.quarter * sin, arc.start * sin - arc.quarter * cos);
                EdgePath::Arc(Arc { start, quarter, ..arc })
            }
            EdgePath::Polyline(points) => EdgePath::Polyline(points.into_iter().rev().collect()),
        };
        Self { id: self.id, vertices: [self.vertices[1], self.vertices[0]], path }
    }
}

impl EdgePath {
    pub fn ends(&self) -> [Point; 2] {
        match self {
            Self::Line(ends) => *ends,
            Self::Arc(arc) => [arc.point(0.0), arc.point(arc.sweep)],
            Self::Polyline(points) => [points[0], points[points.len() - 1]],
        }
    }

    /// Itself as lines and arcs.
    pub fn pieces(&self) -> impl Iterator<Item = Edge> {
        let (exact, points) = match self {
            Self::Line(ends) => (Some(Edge::Line(*ends)), &[][..]),
            Self::Arc(arc) => (Some(Edge::Arc(*arc)), &[][..]),
            Self::Polyline(points) => (None, &points[..]),
        };
        exact.into_iter().chain(points.windows(2).map(|pair| Edge::Line([pair[0], pair[1]])))
    }

    pub fn bounds(&self) -> Bounds {
        self.pieces().map(|piece| piece.bounds()).fold(Bounds::EMPTY, Bounds::union)
    }

    /// The area that a line from `pole` sweeps along it, as a vector along the axis that it turns about.
    pub fn swept_area(&self, pole: Point) -> Vector {
        let twice = |piece: Edge| match piece {
            Edge::Line([from, to]) => (from - pole).cross(to - pole),
            Edge::Arc(arc) => {
                let chord = arc.point(arc.sweep) - arc.point(0.0);
                (arc.centre - pole).cross(chord) + arc.radius.powi(2) * arc.sweep * arc.start.cross(arc.quarter)
            }
        };
        self.pieces().map(twice).sum::<Vector>() / 2.0
    }

    /// Points from first to last, with at least `per_turn` to a full turn of an arc.
    pub fn points(&self, per_turn: usize) -> Vec<Point> {
        match self {
            Self::Line(ends) => ends.to_vec(),
            Self::Arc(arc) => arc.points(per_turn).collect(),
            Self::Polyline(points) => points.clone(),
        }
    }
}
