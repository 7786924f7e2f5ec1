//! Coordinates in which a polyhedron has no lines and is roughly round, so that one tolerance suits every direction.

use super::rows::{
    Rows, add_scaled, apply, axis, difference, divide, dot, largest, mix, normalise, prefixed, scaled, unit,
};
use super::span::{column_sizes, complement, principal, reject};
use super::thresholds::{FLAT, MAGNIFICATION};

/// The point with coordinates y is `centre + Σ y[i] axes[i]`, and `y[i] = duals[i] · (point − centre)`.
#[derive(Clone, Debug)]
pub struct Frame {
    centre: Vec<f64>,
    axes: Rows,
    duals: Rows,
}

impl Frame {
    /// Orthonormal coordinates across the orthonormal `lines`.
    pub fn across(lines: &Rows) -> Self {
        let axes = complement(lines);
        Self { centre: vec![0.0; lines.width()], duals: axes.clone(), axes }
    }

    /// The frame in which `points`, seen across `lines`, fill a ball. An extent is none if it is tiny against `size`.
    pub fn around<'a>(points: impl Iterator<Item = &'a [f64]> + Clone, lines: &Rows, size: f64) -> Self {
        let mut frame = Self::across(lines);
        let (count, mut size) = (points.clone().count(), size);
        for point in points.clone() {
            add_scaled(&mut frame.centre, 1.0 / count as f64, point);
            size = size.max(largest(point));
        }
        reject(&mut frame.centre, lines);
        let centre = frame.centre.clone();
        let offsets = points.map(|point| frame.vector_in(&difference(point, &centre)));
        let (directions, lengths) = principal(Rows::of(frame.dimension(), offsets), FLAT * size);
        // Where there is no extent, a unit must be long enough for rounding to look small.
        let fallback = lengths.first().map_or(size, |&longest| longest.max(size / MAGNIFICATION));
        frame.stretch(directions, &lengths, if fallback > 0.0 { fallback } else { 1.0 });
        frame
    }

    /// Stretched until the farthest of `normals` is at 1 in every direction.
    pub fn bounding<'a>(mut self, normals: impl Iterator<Item = &'a [f64]>) -> Self {
        let (directions, lengths) = principal(Rows::of(self.dimension(), normals.map(|n| self.normal_in(n))), 0.0);
        let lengths: Vec<f64> = lengths.iter().map(|length| 1.0 / length).collect();
        self.stretch(directions, &lengths, 1.0);
        self
    }

    /// Stretched until the directions of `normals` are well spread, and with `length` as its unit.
    pub fn spreading<'a>(mut self, normals: impl Iterator<Item = &'a [f64]> + Clone, length: f64) -> Self {
        let width = self.dimension();
        let seen = |frame: &Self| Rows::of(width, normals.clone().map(|normal| unit(frame.normal_in(normal))));
        let lengths: Vec<f64> = column_sizes(&seen(&self)).iter().map(|size| length / size).collect();
        self.stretch(Rows::of(width, (0..width).map(|index| axis(width, index))), &lengths, length);
        let (directions, spreads) = principal(seen(&self), FLAT);
        let lengths: Vec<f64> = spreads.iter().map(|spread| spread.recip().min(MAGNIFICATION)).collect();
        self.stretch(directions, &lengths, 1.0);
        self
    }

    /// Takes `directions`, at their `lengths`, as the new axes, and then what is orthogonal to them, at `fallback`.
    fn stretch(&mut self, mut directions: Rows, lengths: &[f64], fallback: f64) {
        directions.extend(complement(&directions).iter());
        let length = |index: usize| lengths.get(index).copied().unwrap_or(fallback);
        let turned = |old: &Rows, power: i32| {
            let new = directions.iter().enumerate().map(|(index, to)| scaled(&mix(old, to), length(index).powi(power)));
            Rows::of(old.width(), new)
        };
        (self.axes, self.duals) = (turned(&self.axes, 1), turned(&self.duals, -1));
    }

    pub fn dimension(&self) -> usize {
        self.axes.len()
    }

    pub fn vector_in(&self, vector: &[f64]) -> Vec<f64> {
        apply(&self.duals, vector)
    }

    pub fn normal_in(&self, normal: &[f64]) -> Vec<f64> {
        apply(&self.axes, normal)
    }

    pub fn normal_out(&self, normal: &[f64]) -> Vec<f64> {
        mix(&self.duals, normal)
    }

    /// Half-spaces `[b, a]`, as unit vectors.
    pub fn rows_in(&self, rows: &Rows) -> Rows {
        let inside = |row: &[f64]| prefixed(row[0] + dot(&row[1..], &self.centre), &self.normal_in(&row[1..]));
        let mut rows = Rows::of(self.dimension() + 1, rows.iter().map(inside));
        rows.for_each_mut(normalise);
        rows
    }

    pub fn row_out(&self, row: &[f64]) -> Vec<f64> {
        let normal = self.normal_out(&row[1..]);
        prefixed(row[0] - dot(&normal, &self.centre), &normal)
    }

    /// Points `[1, x]` and directions `[0, x]`, as unit vectors.
    pub fn generators_in(&self, generators: &Rows) -> Rows {
        let inside = |generator: &[f64]| {
            let mut offset = generator[1..].to_vec();
            add_scaled(&mut offset, -generator[0], &self.centre);
            unit(prefixed(generator[0], &self.vector_in(&offset)))
        };
        Rows::of(self.dimension() + 1, generators.iter().map(inside))
    }

    pub fn direction_out(&self, generator: &[f64]) -> Vec<f64> {
        mix(&self.axes, &generator[1..])
    }

    pub fn point_out(&self, generator: &[f64]) -> Vec<f64> {
        let mut point = self.direction_out(generator);
        divide(&mut point, generator[0]);
        add_scaled(&mut point, 1.0, &self.centre);
        point
    }
}
