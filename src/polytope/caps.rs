//! Caps: half-spaces that bound the free motions, and are never taken for limits.

use super::error::{Error, Result};
use super::halfspaces::System;
use super::rows::{Rows, add_scaled, dot, largest, prefixed, scaled, unit};
use super::thresholds::LARGEST;
use super::{Origin, Polyhedron};

/// Caps stand this many times farther out than the real vertices, unless the caller places them.
const CAP_DISTANCE: f64 = 100.0;

impl Polyhedron {
    /// A polytope with all the real faces of this polyhedron and the fewest caps: two for each line, and one for all
    /// the rays. They stand `distance` beyond the vertices; by default, a hundred times the largest coordinate.
    ///
    /// Caps that it already has are replaced, so this also restores a minimal set after a sum has multiplied them.
    pub fn capped(&self, distance: Option<f64>) -> Result<Self> {
        if distance.is_some_and(|distance| !(distance > 0.0 && distance <= LARGEST)) {
            return Err(Error::Unsuitable("the distance of the caps must be a positive number".into()));
        }
        let real = self.uncapped()?;
        if real.is_bounded() {
            return Ok(real);
        }
        let size = real.vertices().map(largest).fold(0.0, f64::max);
        let distance = distance.unwrap_or(if size > 0.0 { CAP_DISTANCE * size } else { 1.0 });
        let mut system = real.system();
        system.halfspaces.extend(real.lines.both_ways().iter().map(|line| prefixed(distance, line)));
        if !real.rays.is_empty() {
            // Every ray leaves some facet and enters none, so it climbs along the sum of the normals.
            let mut outwards = vec![0.0; real.dimension()];
            real.halfspaces().for_each(|row| add_scaled(&mut outwards, 1.0, &row[1..]));
            let outwards = unit(outwards);
            let top = real.vertices().map(|vertex| dot(vertex, &outwards)).fold(f64::MIN, f64::max);
            system.halfspaces.push(&prefixed(top + distance, &scaled(&outwards, -1.0)));
        }
        system.origins.resize(system.halfspaces.len(), Origin { cap: true, ..Origin::default() });
        system.solve()
    }

    /// The polyhedron that its real facets bound.
    pub fn uncapped(&self) -> Result<Self> {
        if !self.has_caps() {
            return Ok(self.clone());
        }
        let real = self.halfspaces().zip(&self.origins).filter(|(_, origin)| !origin.cap);
        let halfspaces = Rows::of(self.dimension() + 1, real.clone().map(|(row, _)| row));
        System { halfspaces, origins: real.map(|(_, origin)| origin.clone()).collect(), ..self.system() }.solve()
    }

    /// Whether the vertex at this place in [`vertices`](Self::vertices) lies on a cap, and so is no real extreme.
    pub fn is_cap_vertex(&self, vertex: usize) -> bool {
        self.incidence[vertex].iter().any(|&facet| self.origins[facet as usize].cap)
    }

    pub(super) fn has_caps(&self) -> bool {
        self.origins.iter().any(Origin::is_cap)
    }
}
