//! A cylindrical face in angles and heights.

use std::f64::consts::{PI, TAU};

use glam::DVec2;

use super::Face;
use crate::geometry::{Edge, Point, Vector};

/// Arcs are followed in steps well under half a turn, so that each step's direction is clear.
const STEPS_PER_TURN: usize = 32;

pub struct Unrolled {
    origin: Point,
    axes: [Vector; 3],
    /// The pieces of the edges as (angle, height); an angle may pass half a turn to stay near the other.
    pieces: Vec<[DVec2; 2]>,
    /// The least and greatest height.
    pub heights: [f64; 2],
}

impl Unrolled {
    pub fn new(face: &Face, origin: Point, axis: Vector) -> Self {
        let (x, y) = axis.any_orthonormal_pair();
        let mut face_on = Self { origin, axes: [x, y, axis], pieces: Vec::new(), heights: heights(face, origin, axis) };
        for edges in &face.loops {
            // Each edge ends where the next starts, so that no ray slips between them.
            let starts = edges.iter().flat_map(|edge| edge.path.points(STEPS_PER_TURN).into_iter().rev().skip(1).rev());
            let corners: Vec<DVec2> = starts.map(|point| face_on.flatten(point)).collect();
            let piece = |(&from, &to): (&DVec2, &DVec2)| [from, DVec2::new(from.x + nearest_turn(to.x - from.x), to.y)];
            face_on.pieces.extend(corners.iter().zip(corners.iter().cycle().skip(1)).map(piece));
        }
        face_on
    }

    fn flatten(&self, point: Point) -> DVec2 {
        let [x, y, height] = self.axes.map(|axis| (point - self.origin).dot(axis));
        DVec2::new(y.atan2(x), height)
    }

    /// Whether a point lies over the face: a line up the cylinder from it crosses an odd number of edges.
    pub fn covers(&self, point: Point) -> bool {
        // Off the angles at which designers put vertices.
        let DVec2 { x: angle, y: height } = self.flatten(point) + DVec2::new(1.234e-9, 0.0);
        let above = |[from, to]: &&[DVec2; 2]| {
            let share = nearest_turn(angle - from.x) / (to.x - from.x);
            (0.0..1.0).contains(&share) && from.y + share * (to.y - from.y) > height
        };
        self.pieces.iter().filter(above).count() % 2 == 1
    }

    pub fn area(&self, radius: f64) -> f64 {
        let strip = |[from, to]: &[DVec2; 2]| (to.x - from.x) * (from.y.midpoint(to.y) - self.heights[0]);
        radius * self.pieces.iter().map(strip).sum::<f64>().abs()
    }

    /// The angle that some faces on one cylinder cover together. They must have been unrolled about the same axis.
    pub fn sweep(faces: &[Self]) -> f64 {
        let mut spans: Vec<[f64; 2]> = Vec::new();
        for [from, to] in faces.iter().flat_map(|face| &face.pieces) {
            let (start, width) = (from.x.min(to.x).rem_euclid(TAU), (to.x - from.x).abs());
            spans.extend([[start, (start + width).min(TAU)], [0.0, start + width - TAU]]);
        }
        spans.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let (mut covered, mut reached) = (0.0, 0.0);
        for [start, end] in spans {
            covered += (end - start.max(reached)).max(0.0);
            reached = end.max(reached);
        }
        if TAU - covered < 1e-4 { TAU } else { covered }
    }
}

/// The least and greatest height of a face's edges along the unit vector `axis`.
pub fn heights(face: &Face, origin: Point, axis: Vector) -> [f64; 2] {
    let extremes = face.edges().flat_map(|edge| match edge {
        Edge::Line(ends) => ends,
        Edge::Arc(arc) => [arc.farthest(axis), arc.farthest(-axis)],
    });
    let widen = |[low, high]: [f64; 2], height: f64| [low.min(height), high.max(height)];
    extremes.map(|point| (point - origin).dot(axis)).fold([f64::INFINITY, f64::NEG_INFINITY], widen)
}

fn nearest_turn(angle: f64) -> f64 {
    (angle + PI).rem_euclid(TAU) - PI
}
