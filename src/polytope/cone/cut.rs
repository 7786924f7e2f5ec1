//! One step of the double description method. It visits only the rays that it removes, and their neighbours.

use super::edges::EdgeFinder;
use super::{Cone, Lists, common};
use crate::polytope::rows::{dot, normalise};

/// Memory that is kept from one cut to the next.
#[derive(Default)]
pub struct Scratch {
    /// The rays on the last cut's hyperplane.
    pub facet: Vec<u32>,
    removed: Vec<u32>,
    /// Each visited ray's height above the hyperplane; not a number for the others.
    heights: Vec<f64>,
    visited: Vec<u32>,
    crossing: Vec<f64>,
    shared: Vec<u32>,
    facet_tight: Lists,
    finder: EdgeFinder,
}

impl Cone {
    /// Cuts by `row`, which has the ray `start` on its wrong side.
    pub(super) fn cut(&mut self, row: &[f64], start: u32) {
        let mut scratch = std::mem::take(&mut self.scratch);
        self.classify(row, start, &mut scratch);
        let (tolerance, heights) = (self.tolerance, &scratch.heights);
        for &ray in &scratch.facet {
            self.neighbours[ray as usize].retain(|&other| heights[other as usize] > tolerance);
        }
        for index in 0..scratch.removed.len() {
            let below = scratch.removed[index] as usize;
            for next in 0..self.neighbours[below].len() {
                let above = self.neighbours[below][next] as usize;
                if scratch.heights[above] > tolerance {
                    self.split_edge(below, above, &mut scratch);
                }
            }
        }
        self.join_facet(&mut scratch);
        scratch.removed.iter().for_each(|&ray| self.alive[ray as usize] = false);
        self.vacant.extend(&scratch.removed);
        scratch.visited.iter().for_each(|&ray| scratch.heights[ray as usize] = f64::NAN);
        self.constraints += 1;
        self.scratch = scratch;
    }

    /// Walks from `start` over the rays that are not above the hyperplane, which are connected.
    fn classify(&self, row: &[f64], start: u32, scratch: &mut Scratch) {
        let Scratch { facet, removed, heights, visited, .. } = scratch;
        heights.resize(self.alive.len(), f64::NAN);
        heights[start as usize] = dot(row, &self.rays[start as usize]);
        facet.clear();
        removed.clear();
        visited.clear();
        visited.push(start);
        let mut next = 0;
        while let Some(&ray) = visited.get(next) {
            next += 1;
            match heights[ray as usize] {
                height if height > self.tolerance => continue,
                height if height < -self.tolerance => removed.push(ray),
                _ => facet.push(ray),
            }
            for &other in &self.neighbours[ray as usize] {
                if heights[other as usize].is_nan() {
                    heights[other as usize] = dot(row, &self.rays[other as usize]);
                    visited.push(other);
                }
            }
        }
    }

    /// Puts a new ray where the edge crosses the hyperplane.
    fn split_edge(&mut self, below: usize, above: usize, scratch: &mut Scratch) {
        let (depth, height) = (-scratch.heights[below], scratch.heights[above]);
        scratch.crossing.clear();
        scratch.crossing.extend(self.rays[below].iter().zip(&self.rays[above]).map(|(b, a)| height * b + depth * a));
        normalise(&mut scratch.crossing);
        scratch.shared.clear();
        scratch.shared.extend(common(&self.tight[below], &self.tight[above]));

        let new = self.occupy();
        self.rays[new].copy_from_slice(&scratch.crossing);
        self.tight[new].extend_from_slice(&scratch.shared);
        self.neighbours[new].push(above as u32);
        if let Some(link) = self.neighbours[above].iter_mut().find(|link| **link == below as u32) {
            *link = new as u32;
        }
        scratch.facet.push(new as u32);
    }

    /// Finds the edges within the new facet.
    fn join_facet(&mut self, scratch: &mut Scratch) {
        let Scratch { facet, facet_tight, finder, .. } = scratch;
        facet_tight.clear();
        facet.iter().for_each(|&ray| facet_tight.push(self.tight[ray as usize].iter().copied()));
        let rank = (self.rays.width() - self.lines.len()).saturating_sub(1);
        for &(a, b) in finder.edges(facet_tight, self.constraints as usize, rank) {
            let (a, b) = (facet[a as usize], facet[b as usize]);
            self.neighbours[a as usize].push(b);
            self.neighbours[b as usize].push(a);
        }
        facet.iter().for_each(|&ray| self.tight[ray as usize].push(self.constraints));
    }
}
