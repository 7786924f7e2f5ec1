//! Projections, and other linear maps.

use super::Polyhedron;
use super::error::{Error, Result};
use super::halfspaces::checked;
use super::rows::{Rows, apply, axis, dot, mix, norm, prefixed, scaled};
use super::span::{complement, principal, reject, span};
use super::thresholds::RANK;

impl Polyhedron {
    /// Its shadow on the given coordinates, in their order.
    pub fn projection(&self, coordinates: &[usize]) -> Result<Self> {
        let dimension = self.dimension();
        if coordinates.iter().any(|&coordinate| coordinate >= dimension) {
            return Err(Error::Unsuitable(format!("a projection takes coordinates among its {dimension}")));
        }
        self.image(&coordinates.iter().map(|&coordinate| axis(dimension, coordinate)).collect::<Vec<_>>())
    }

    /// All coordinates, those first in which a projection shows the most: bounded by `zone`, bounded, and not flat.
    pub(crate) fn coordinates_by_interest(&self, zone: Option<&Self>) -> Vec<usize> {
        let extent = |shape: &Self, coordinate: usize| {
            let along = axis(self.dimension(), coordinate);
            shape.support(&along) + shape.support(&scaled(&along, -1.0))
        };
        let extents: Vec<f64> = (0..self.dimension()).map(|coordinate| extent(self, coordinate)).collect();
        let floor = RANK * extents.iter().copied().filter(|extent| extent.is_finite()).fold(0.0, f64::max);
        let is_free = |coordinate: usize| zone.is_some_and(|zone| extent(zone, coordinate).is_infinite());
        let mut coordinates: Vec<usize> = (0..self.dimension()).rev().collect();
        coordinates.sort_by_cached_key(|&at| (is_free(at), extents[at].is_infinite(), extents[at] <= floor));
        coordinates
    }

    /// The points `matrix · x` for all its points x. The result has one dimension for each row.
    pub fn image(&self, matrix: &[Vec<f64>]) -> Result<Self> {
        let matrix = checked(self.dimension(), 0, matrix)?;
        if self.is_empty() {
            return Ok(Self::empty(matrix.len()));
        }
        let seen = span(matrix.clone());
        let unseen = complement(&seen);
        let swept = self.swept(unseen.clone())?;
        let images = Rows::of(matrix.len(), seen.iter().map(|direction| apply(&matrix, direction)));
        let duals = duals(&images);
        let vector = |vector: &[f64]| apply(&matrix, vector);
        let mut result = swept.carried(matrix.len(), vector, |normal| mix(&duals, &apply(&seen, normal)));
        let mut lines = swept.lines.clone();
        lines.for_each_mut(|line| reject(line, &unseen));
        let lines = principal(lines, 0.0).0;
        result.lines.extend(lines.iter().take(swept.lines.len().saturating_sub(unseen.len())).map(vector));
        let unreached = complement(&principal(images, 0.0).0);
        result.equalities.extend(unreached.iter().map(|normal| prefixed(0.0, normal)));
        Ok(result.tidied())
    }

    /// The points x, in so many dimensions, for which it holds `matrix · x`. The rows must be independent.
    pub(crate) fn preimage(&self, dimension: usize, matrix: &[Vec<f64>]) -> Result<Self> {
        let matrix = checked(dimension, 0, matrix)?;
        let duals = duals(&matrix);
        let is_independent = |(row, dual): (&[f64], &[f64])| norm(row) * norm(dual) * RANK < 1.0;
        if matrix.len() != self.dimension() || !matrix.iter().zip(duals.iter()).all(is_independent) {
            return Err(Error::Degenerate);
        }
        if self.is_empty() {
            return Ok(Self::empty(dimension));
        }
        let mut result = self.carried(dimension, |vector| mix(&duals, vector), |normal| mix(&matrix, normal));
        result.lines.extend(self.lines().map(|line| mix(&duals, line)));
        result.lines.extend(complement(&principal(matrix, 0.0).0).iter());
        Ok(result.tidied())
    }

    /// The same faces in another space, as yet without lines.
    fn carried(
        &self,
        dimension: usize,
        vector: impl Fn(&[f64]) -> Vec<f64>,
        normal: impl Fn(&[f64]) -> Vec<f64>,
    ) -> Self {
        let rows = |rows: &Rows| Rows::of(dimension + 1, rows.iter().map(|row| prefixed(row[0], &normal(&row[1..]))));
        Self {
            facets: rows(&self.facets),
            origins: self.origins.clone(),
            equalities: rows(&self.equalities),
            equality_origin: self.equality_origin.clone(),
            vertices: Rows::of(dimension, self.vertices().map(&vector)),
            rays: Rows::of(dimension, self.rays().map(&vector)),
            lines: Rows::new(dimension),
            incidence: self.incidence.clone(),
        }
    }
}

/// For independent vectors, those in their span whose product is 1 with their own and 0 with the others.
fn duals(vectors: &Rows) -> Rows {
    let dual = |own: usize| {
        let others = (0..vectors.len()).filter(|&other| other != own).map(|other| &vectors[other]);
        let mut dual = vectors[own].to_vec();
        reject(&mut dual, &principal(Rows::of(vectors.width(), others), 0.0).0);
        scaled(&dual, 1.0 / dot(&dual, &dual))
    };
    Rows::of(vectors.width(), (0..vectors.len()).map(dual))
}
