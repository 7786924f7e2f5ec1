//! The working form: a pointed polyhedron with both its descriptions, plus lines.

use std::sync::Arc;

use super::Origin;
use super::cone::{Lists, graph};
use super::error::{Error, Result};
use super::frame::Frame;
use super::rows::{Rows, add_scaled, divide, dot, drop_rounding, largest, norm, normalise, prefixed};
use super::span::{complement, principal, reject};
use super::thresholds::{RANK, ROUNDING};

/// A convex polyhedron with both of its minimal descriptions, and which vertex lies on which facet.
///
/// It is held in prismatic form: vertices and rays in the subspace orthogonal to its lines, plus those lines.
/// A half-space `[b, a1, …, an]` means `b + a·x ≥ 0`, and an equality means `b + a·x = 0`.
#[derive(Clone, Debug)]
pub struct Polyhedron {
    /// With unit normals, orthogonal to those of the equalities.
    pub(super) facets: Rows,
    pub(super) origins: Vec<Origin>,
    /// With orthonormal normals.
    pub(super) equalities: Rows,
    pub(super) equality_origin: Origin,
    pub(super) vertices: Rows,
    /// Unit vectors.
    pub(super) rays: Rows,
    /// Orthonormal.
    pub(super) lines: Rows,
    /// The facets at each vertex, and then along each ray.
    pub(super) incidence: Lists,
}

impl Polyhedron {
    /// The polyhedron without a point. Its one half-space is `−1 ≥ 0`.
    pub fn empty(dimension: usize) -> Self {
        let mut empty = Self::blank(dimension);
        empty.facets.push(&prefixed(-1.0, &vec![0.0; dimension]));
        empty.origins.push(Origin::default());
        empty
    }

    pub(super) fn blank(dimension: usize) -> Self {
        Self {
            facets: Rows::new(dimension + 1),
            origins: Vec::new(),
            equalities: Rows::new(dimension + 1),
            equality_origin: Origin::default(),
            vertices: Rows::new(dimension),
            rays: Rows::new(dimension),
            lines: Rows::new(dimension),
            incidence: Lists::default(),
        }
    }

    /// The dimension of the space that it lies in.
    pub fn dimension(&self) -> usize {
        self.vertices.width()
    }

    /// Whether it has no point.
    pub fn is_empty(&self) -> bool {
        self.vertices.is_empty()
    }

    /// Whether it has neither rays nor lines.
    pub fn is_bounded(&self) -> bool {
        self.rays.is_empty() && self.lines.is_empty()
    }

    /// One for each facet, with a unit normal that points inwards.
    pub fn halfspaces(&self) -> impl ExactSizeIterator<Item = &[f64]> + Clone {
        self.facets.iter()
    }

    /// The hyperplanes that hold all of it, with orthonormal normals.
    pub fn equalities(&self) -> impl ExactSizeIterator<Item = &[f64]> + Clone {
        self.equalities.iter()
    }

    /// The vertices of its section orthogonal to the lines.
    pub fn vertices(&self) -> impl ExactSizeIterator<Item = &[f64]> + Clone {
        self.vertices.iter()
    }

    /// The extreme directions in which it is unbounded one way, as unit vectors.
    pub fn rays(&self) -> impl ExactSizeIterator<Item = &[f64]> + Clone {
        self.rays.iter()
    }

    /// An orthonormal basis of the directions in which it is unbounded both ways.
    pub fn lines(&self) -> impl ExactSizeIterator<Item = &[f64]> + Clone {
        self.lines.iter()
    }

    /// For each vertex, and then for each ray, the places in [`halfspaces`](Self::halfspaces) of the facets it lies on.
    pub fn incidence(&self) -> impl ExactSizeIterator<Item = &[u32]> + Clone {
        self.incidence.iter()
    }

    /// Where each facet comes from, in the order of [`halfspaces`](Self::halfspaces).
    pub fn origins(&self) -> &[Origin] {
        &self.origins
    }

    /// Gives this name to the facets that have no source yet. Results pass it on in their [`origins`](Self::origins).
    #[must_use]
    pub fn named(mut self, name: &str) -> Self {
        let name: Arc<str> = name.into();
        let flat = (!self.equalities.is_empty()).then_some(&mut self.equality_origin);
        for origin in self.origins.iter_mut().chain(flat).filter(|origin| origin.sources.is_empty()) {
            origin.sources.push(name.clone());
        }
        self
    }

    /// Gives each facet the sources that `sources` finds for its normal.
    pub(crate) fn with_sources(mut self, mut sources: impl FnMut(&[f64]) -> Vec<String>) -> Self {
        self.origins = self.halfspaces().map(|row| Origin::of(false, &sources(&row[1..]))).collect();
        let walls = self.equalities.both_ways();
        self.equality_origin = Origin::of(false, &walls.iter().flat_map(|row| sources(&row[1..])).collect::<Vec<_>>());
        self
    }

    /// The greatest value of `direction · x`: infinite where it is unbounded, and minus infinity if it is empty.
    pub fn support(&self, direction: &[f64]) -> f64 {
        match self.escape(direction) {
            Some(_) => f64::INFINITY,
            None => self.vertices().map(|vertex| dot(vertex, direction)).fold(f64::NEG_INFINITY, f64::max),
        }
    }

    /// A line or a ray along which `direction · x` grows without end.
    pub(super) fn escape(&self, direction: &[f64]) -> Option<&[f64]> {
        let floor = RANK * norm(direction);
        let line = self.lines().find(|line| dot(line, direction).abs() > floor);
        line.or_else(|| self.rays().find(|ray| dot(ray, direction) > floor))
    }

    pub(super) fn same_space(&self, other: &Self) -> Result<()> {
        let (expected, found) = (self.dimension(), other.dimension());
        if expected == found { Ok(()) } else { Err(Error::Dimension { expected, found }) }
    }

    /// Vertices as `[1, x]`, then rays as `[0, x]`: the rays of the cone over the polyhedron.
    pub(super) fn generators(&self) -> Rows {
        homogeneous(&self.vertices, &self.rays)
    }

    /// The dimension of the cone over its pointed part.
    pub(super) fn rank(&self) -> usize {
        (self.dimension() + 1).saturating_sub(self.lines.len() + self.equalities.len())
    }

    /// The incidence of that cone, and its number of facets: one more than the polyhedron's if the rays make one.
    pub(super) fn cone_incidence(&self) -> (Lists, usize) {
        let rays = self.incidence().skip(self.vertices.len());
        let columns = rays.map(|facets| facets.iter().copied()).collect::<Lists>().transposed(self.facets.len());
        if columns.iter().any(|along| along.len() == self.rays.len()) {
            return (self.incidence.clone(), self.facets.len());
        }
        let horizon = |generator: usize| (generator >= self.vertices.len()).then_some(self.facets.len() as u32);
        let lists = self.incidence().enumerate().map(|(index, facets)| facets.iter().copied().chain(horizon(index)));
        (lists.collect(), self.facets.len() + 1)
    }

    /// The neighbours of each vertex and ray.
    pub(super) fn graph(&self) -> Lists {
        let (incidence, facets) = self.cone_incidence();
        graph(&incidence, facets, self.rank())
    }

    pub(super) fn frame(&self) -> Frame {
        Frame::around(self.vertices(), &self.lines, 0.0)
    }

    pub(super) fn centre(&self) -> Vec<f64> {
        let mut centre = vec![0.0; self.dimension()];
        self.vertices().for_each(|vertex| add_scaled(&mut centre, 1.0 / self.vertices.len() as f64, vertex));
        centre
    }

    /// Brings rows and generators that are right, but for their scale and their parts along lines, into working form.
    pub(super) fn tidied(mut self) -> Self {
        let (dimension, mut lines) = (self.dimension(), std::mem::take(&mut self.lines));
        lines.for_each_mut(normalise);
        self.lines = along_axes(lines);
        self.vertices.for_each_mut(|vertex| reject(vertex, &self.lines));
        self.rays.for_each_mut(|ray| {
            reject(ray, &self.lines);
            drop_rounding(ray);
            normalise(ray);
        });
        let floor = ROUNDING * self.vertices().map(largest).fold(0.0, f64::max);
        let clean = |value: &mut f64| *value = if value.abs() <= floor { 0.0 } else { *value };
        self.vertices.for_each_mut(|vertex| vertex.iter_mut().for_each(clean));

        let mut normals = Rows::of(dimension, self.equalities().map(|row| &row[1..]));
        normals.for_each_mut(|normal| {
            reject(normal, &self.lines);
            normalise(normal);
        });
        let centre = self.centre();
        let through = |normal: &[f64]| prefixed(-dot(normal, &centre), normal);
        self.equalities = Rows::of(dimension + 1, along_axes(normals).iter().map(through));
        self.equalities.for_each_mut(|row| clean(&mut row[0]));
        self.facets.for_each_mut(|row| {
            self.equalities.iter().for_each(|flat| add_scaled(row, -dot(&row[1..], &flat[1..]), flat));
            reject(&mut row[1..], &self.lines);
            drop_rounding(&mut row[1..]);
            divide(row, norm(&row[1..]));
            clean(&mut row[0]);
        });
        self
    }
}

/// An orthonormal basis of the span of independent vectors, along the coordinate axes where it can be.
fn along_axes(vectors: Rows) -> Rows {
    complement(&complement(&principal(vectors, 0.0).0))
}

pub(super) fn homogeneous(points: &Rows, directions: &Rows) -> Rows {
    let points = points.iter().map(|point| prefixed(1.0, point));
    Rows::of(directions.width() + 1, points.chain(directions.iter().map(|direction| prefixed(0.0, direction))))
}
