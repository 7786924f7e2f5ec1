//! The true boundary of a planar face.

use super::{Arc, Placement, Point, Region, Vector};

/// Curves that are neither lines nor circles come as many short lines.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Edge {
    Line([Point; 2]),
    Arc(Arc),
}

/// All the edges of a face's loops, in any order. A point is inside when a ray from it crosses an odd number.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Outline {
    pub edges: Vec<Edge>,
}

impl Outline {
    pub fn polygon(corners: &[Point]) -> Self {
        let next = corners.iter().cycle().skip(1);
        Self { edges: corners.iter().zip(next).map(|(&from, &to)| Edge::Line([from, to])).collect() }
    }

    /// The convex hull, in the plane whose unit normal is `normal`.
    pub fn hull(&self, normal: Vector) -> Region {
        let (mut points, mut arcs) = (Vec::new(), Vec::new());
        for edge in &self.edges {
            match edge {
                Edge::Line(ends) => points.extend(ends),
                Edge::Arc(arc) => arcs.push(*arc),
            }
        }
        Region::hull(normal, points, arcs)
    }

    pub fn placed(&self, placement: &Placement) -> Self {
        let place = |edge: &Edge| match edge {
            Edge::Line(ends) => Edge::Line(ends.map(|end| placement.transform_point3(end))),
            Edge::Arc(arc) => Edge::Arc(arc.placed(placement)),
        };
        Self { edges: self.edges.iter().map(place).collect() }
    }
}
