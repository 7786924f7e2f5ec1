//! Takes over a double description from a file, if it holds together, instead of computing it again.

use rayon::prelude::*;

use super::Polyhedron;
use super::cone::{Lists, essential, fits_together, graph, has};
use super::rows::{Rows, dot};
use super::span::span;
use super::thresholds::{DRIFT, RANK, USUAL};

impl Polyhedron {
    /// Its working form, unless the descriptions disagree, as they do after one of them was edited.
    pub(super) fn adopted(self) -> Option<Self> {
        let known =
            |facets: &[u32]| facets.is_sorted_by(|a, b| a < b) && facets.last() < Some(&(self.facets.len() as u32));
        let complete = self.incidence.len() == self.vertices.len() + self.rays.len() && self.incidence().all(known);
        if self.is_empty() || !complete || !self.has_sound_subspaces() {
            return None;
        }
        let tidy = self.tidied();
        tidy.has_sound_faces().then_some(tidy)
    }

    /// The lines and equalities are independent, and everything else agrees with them.
    fn has_sound_subspaces(&self) -> bool {
        let normals = |rows: &Rows| Rows::of(self.dimension(), rows.iter().map(|row| &row[1..]));
        let lines = span(self.lines.clone());
        if lines.len() < self.lines.len() || span(normals(&self.equalities)).len() < self.equalities.len() {
            return false;
        }
        let across_lines = |row: &[f64]| lines.iter().all(|line| dot(line, row).powi(2) <= RANK * RANK * dot(row, row));
        if ![&self.facets, &self.equalities].into_iter().all(|rows| normals(rows).iter().all(across_lines)) {
            return false;
        }
        let frame = super::frame::Frame::around(self.vertices(), &lines, 0.0);
        let (equalities, generators) = (frame.rows_in(&self.equalities), frame.generators_in(&self.generators()));
        equalities.iter().all(|row| generators.iter().all(|generator| dot(row, generator).abs() <= DRIFT * USUAL))
    }

    /// The faces close up, and the surface is convex at every edge.
    fn has_sound_faces(&self) -> bool {
        let (incidence, count) = self.cone_incidence();
        let neighbours: Lists = graph(&incidence, count, self.rank());
        let frame = self.frame();
        let (facets, generators) = (frame.rows_in(&self.facets), frame.generators_in(&self.generators()));
        let is_convex_at = |own: usize| {
            self.incidence[own].iter().all(|&facet| {
                let height = |generator: usize| dot(&facets[facet as usize], &generators[generator]);
                let above = |&other: &u32| has(&incidence[other as usize], facet) || height(other as usize) > 0.0;
                height(own).abs() <= DRIFT * USUAL && neighbours[own].iter().all(above)
            })
        };
        essential(&incidence, &incidence.transposed(count)).count() == count
            && fits_together(&incidence, &neighbours, self.rank())
            && (0..generators.len()).into_par_iter().all(is_convex_at)
    }
}
