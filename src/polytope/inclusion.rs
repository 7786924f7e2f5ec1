//! Whether one polyhedron lies in another, and how much room is left.

use rayon::prelude::*;

use super::Polyhedron;
use super::error::Result;
use super::rows::{add_scaled, dot, largest, scaled};
use super::thresholds::{ROUNDING, SAME};

/// How a resulting polyhedron lies in a functional one.
///
/// `fill` is the least factor by which the outer one must be scaled to hold the inner one: about the origin if that is
/// strictly inside it, and otherwise about the mean of its vertices.
#[derive(Clone, Debug, PartialEq)]
pub enum Inclusion {
    /// Every point is inside.
    Inside {
        /// At most 1.
        fill: f64,
    },
    /// The mobilities agree, but a vertex is outside. Smaller tolerances can cure that.
    Outside {
        /// Over 1, and infinite if no scaling will do.
        fill: f64,
        /// The vertex that is farthest out.
        vertex: Vec<f64>,
    },
    /// The inner one is free to move in a way that the outer one bounds. No tolerance can cure that.
    Unbounded {
        /// That motion.
        direction: Vec<f64>,
    },
}

impl Polyhedron {
    /// How `inner` lies in this polyhedron. Mobilities are compared first. The caps of both are ignored, so that an
    /// inclusion never rests on one.
    pub fn inclusion_of(&self, inner: &Self) -> Result<Inclusion> {
        self.same_space(inner)?;
        if self.has_caps() || inner.has_caps() {
            return self.uncapped()?.inclusion_of(&inner.uncapped()?);
        }
        if inner.is_empty() {
            return Ok(Inclusion::Inside { fill: 0.0 });
        }
        if self.is_empty() {
            return Ok(Inclusion::Outside { fill: f64::INFINITY, vertex: inner.vertices[0].to_vec() });
        }
        let mut rows = self.facets.clone();
        rows.extend(self.equalities.both_ways().iter());
        if let Some(direction) = rows.iter().find_map(|row| inner.escape(&scaled(&row[1..], -1.0))) {
            return Ok(Inclusion::Unbounded { direction: direction.to_vec() });
        }
        let (centre, blur) = (self.scaling_centre(), self.blur() + inner.blur());
        let judge = |index: usize| {
            let row = &rows[index];
            let heights = inner.vertices().map(|vertex| dot(&row[1..], vertex)).zip(0..);
            let (height, vertex) =
                heights.fold((f64::INFINITY, 0), |low, next| if next.0 < low.0 { next } else { low });
            let terms: f64 = row[1..].iter().zip(&inner.vertices[vertex]).map(|(a, x)| (a * x).abs()).sum();
            let outside = row[0] + height < -(blur + SAME * terms);
            let fill = match (index < self.facets.len(), outside) {
                (true, _) => 1.0 - (row[0] + height) / (row[0] + dot(&row[1..], &centre)),
                (false, true) => f64::INFINITY,
                (false, false) => 0.0,
            };
            (outside, fill, vertex)
        };
        let judged: Vec<(bool, f64, usize)> = (0..rows.len()).into_par_iter().map(judge).collect();
        Ok(match judged.into_iter().max_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1))) {
            Some((true, fill, vertex)) => Inclusion::Outside { fill, vertex: inner.vertices[vertex].to_vec() },
            fullest => Inclusion::Inside { fill: fullest.map_or(0.0, |(_, fill, _)| fill.clamp(0.0, 1.0)) },
        })
    }

    fn scaling_centre(&self) -> Vec<f64> {
        if self.halfspaces().all(|row| row[0] > 0.0) && self.equalities().all(|row| row[0] == 0.0) {
            return vec![0.0; self.dimension()];
        }
        let mut centre = self.centre();
        self.rays().for_each(|ray| add_scaled(&mut centre, 1.0, ray));
        centre
    }

    /// How far the two descriptions are from each other: nothing finer is known of the polyhedron.
    fn blur(&self) -> f64 {
        let off = |(vertex, facets): (&[f64], &[u32])| {
            let rows = facets.iter().map(|&facet| &self.facets[facet as usize]).chain(self.equalities());
            rows.map(|row| (row[0] + dot(&row[1..], vertex)).abs()).fold(ROUNDING * largest(vertex), f64::max)
        };
        self.vertices().zip(self.incidence()).map(off).fold(0.0, f64::max)
    }
}
