//! The double description method, on a cone whose rays know their neighbours and the constraints they lie on.
//!
//! Every operation of the kernel is a series of cuts of such a cone: of the cone over a polyhedron to find its
//! vertices, of the dual cone to find facets or to project, and of normal cones to sum.

mod cut;
mod edges;
mod lists;
mod minimal;

pub use edges::graph;
pub use lists::{Lists, common, has};
pub use minimal::{Minimal, essential, fits_together};

use super::error::{Error, Result};
use super::rows::{Rows, add_scaled, axis, dot, normalise};
use super::span::{principal, reject};
use super::thresholds::SIZE_LIMIT;

/// Rays live in slots, which are used again when a cut removes them.
#[derive(Default)]
pub struct Cone {
    /// Orthonormal.
    lines: Rows,
    /// Unit vectors, orthogonal to the lines.
    rays: Rows,
    alive: Vec<bool>,
    /// The constraints that each ray lies on, ascending. They are numbered in the order in which they cut.
    tight: Vec<Vec<u32>>,
    neighbours: Vec<Vec<u32>>,
    vacant: Vec<u32>,
    constraints: u32,
    tolerance: f64,
    scratch: cut::Scratch,
}

/// A row that is yet to cut, and a ray on its wrong side.
struct Conflict {
    row: usize,
    ray: u32,
    depth: f64,
}

impl Cone {
    pub fn whole_space(width: usize, tolerance: f64) -> Self {
        let lines = Rows::of(width, (0..width).map(|index| axis(width, index)));
        Self { lines, rays: Rows::new(width), tolerance, ..Self::default() }
    }

    /// A cone that is already described: each ray lies on the `tight` ones among `constraints`.
    pub fn described(lines: Rows, mut rays: Rows, tight: &Lists, constraints: usize, tolerance: f64) -> Self {
        let lines = principal(lines, 0.0).0;
        rays.for_each_mut(|ray| {
            reject(ray, &lines);
            normalise(ray);
        });
        let neighbours = graph(tight, constraints, rays.width() - lines.len());
        Self {
            alive: vec![true; rays.len()],
            tight: tight.iter().map(<[u32]>::to_vec).collect(),
            neighbours: neighbours.iter().map(<[u32]>::to_vec).collect(),
            constraints: constraints as u32,
            lines,
            rays,
            tolerance,
            ..Self::default()
        }
    }

    /// Becomes a copy of `other`, keeping its own memory.
    pub fn reset_to(&mut self, other: &Self) {
        if self.rays.width() != other.rays.width() {
            *self = Self { rays: Rows::new(other.rays.width()), ..Self::default() };
        }
        while self.alive.len() < other.alive.len() {
            self.add_slot();
        }
        self.alive.fill(false);
        for ray in other.live() {
            self.alive[ray] = true;
            self.rays[ray].copy_from_slice(&other.rays[ray]);
            self.tight[ray].clone_from(&other.tight[ray]);
            self.neighbours[ray].clone_from(&other.neighbours[ray]);
        }
        self.vacant.clear();
        self.vacant.extend((0..self.alive.len() as u32).rev().filter(|&slot| !self.alive[slot as usize]));
        (self.lines, self.constraints, self.tolerance) = (other.lines.clone(), other.constraints, other.tolerance);
    }

    pub fn lines(&self) -> &Rows {
        &self.lines
    }

    pub fn constraints(&self) -> usize {
        self.constraints as usize
    }

    /// Each ray, with the constraints that it lies on.
    pub fn rays(&self) -> impl Iterator<Item = (&[f64], &[u32])> + Clone {
        self.live().map(|ray| (&self.rays[ray], &self.tight[ray][..]))
    }

    fn live(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.alive.len()).filter(|&ray| self.alive[ray])
    }

    /// Keeps what is on the positive side of all the unit `rows`. Returns those that cut, in the order in which they
    /// did: the deepest first, which keeps both the cone and its rounding errors small.
    pub fn restrict(&mut self, rows: &Rows) -> Result<Vec<usize>> {
        let mut applied = Vec::new();
        while let Some(row) = self.steepest_on_lines(rows) {
            self.cut_line(&rows[row]);
            applied.push(row);
        }
        let conflict = |row| self.conflict(rows, row, self.live().map(|ray| ray as u32));
        let mut pending: Vec<Conflict> = (0..rows.len()).filter_map(conflict).collect();
        while let Some(next) = (0..pending.len()).max_by(|&a, &b| pending[a].depth.total_cmp(&pending[b].depth)) {
            let Conflict { row, ray, .. } = pending.swap_remove(next);
            self.cut(&rows[row], ray);
            applied.push(row);
            if self.alive.len() - self.vacant.len() > SIZE_LIMIT {
                return Err(Error::TooLarge);
            }
            // A row that cut off a removed ray, and still cuts, does so on the new facet.
            pending.retain_mut(|old| {
                self.alive[old.ray as usize]
                    || self.conflict(rows, old.row, self.scratch.facet.iter().copied()).map(|new| *old = new).is_some()
            });
        }
        Ok(applied)
    }

    fn conflict(&self, rows: &Rows, row: usize, among: impl Iterator<Item = u32>) -> Option<Conflict> {
        let depth_of = |ray: u32| (-dot(&rows[row], &self.rays[ray as usize]), ray);
        let deeper = |best: (f64, u32), next: (f64, u32)| if next.0 > best.0 { next } else { best };
        let mut best = among.map(depth_of).reduce(deeper)?;
        if best.0 > 0.0 && best.0 <= self.tolerance {
            best = self.neighbours[best.1 as usize].iter().copied().map(depth_of).fold(best, deeper);
        }
        (best.0 > self.tolerance).then_some(Conflict { row, ray: best.1, depth: best.0 })
    }

    fn steepest_on_lines(&self, rows: &Rows) -> Option<usize> {
        if self.lines.is_empty() {
            return None;
        }
        let slope = |row: &[f64]| self.lines.iter().map(|line| dot(row, line).powi(2)).sum::<f64>().sqrt();
        let (slope, row) = rows.iter().map(slope).zip(0..).reduce(|a, b| if b.0 > a.0 { b } else { a })?;
        (slope > self.tolerance).then_some(row)
    }

    /// Halves the line that crosses `row` most steeply, and slides the rays along it onto the hyperplane.
    fn cut_line(&mut self, row: &[f64]) {
        let mut half = vec![0.0; row.len()];
        self.lines.iter().for_each(|line| add_scaled(&mut half, dot(row, line), line));
        normalise(&mut half);
        let mut lines = std::mem::take(&mut self.lines);
        lines.for_each_mut(|line| add_scaled(line, -dot(line, &half), &half));
        self.lines = principal(lines, 0.5 / row.len() as f64).0;

        let others: Vec<u32> = self.live().map(|ray| ray as u32).collect();
        let new = self.occupy();
        for &other in &others {
            let ray = &mut self.rays[other as usize];
            add_scaled(ray, -dot(row, ray) / dot(row, &half), &half);
            normalise(ray);
            self.tight[other as usize].push(self.constraints);
            self.neighbours[other as usize].push(new as u32);
        }
        self.rays[new].copy_from_slice(&half);
        self.tight[new].extend(0..self.constraints);
        self.neighbours[new] = others;
        self.constraints += 1;
    }

    fn add_slot(&mut self) -> usize {
        self.rays.push(&vec![0.0; self.rays.width()]);
        self.alive.push(false);
        self.tight.push(Vec::with_capacity(self.rays.width() + 1));
        self.neighbours.push(Vec::with_capacity(self.rays.width() + 1));
        self.alive.len() - 1
    }

    fn occupy(&mut self) -> usize {
        let slot = self.vacant.pop().map_or_else(|| self.add_slot(), |slot| slot as usize);
        self.alive[slot] = true;
        self.tight[slot].clear();
        self.neighbours[slot].clear();
        slot
    }
}
