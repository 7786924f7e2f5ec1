//! The rigid motions that a part still has on its gauge.

use nalgebra::DMatrix;

use crate::geometry::{Placement, Point, Vector, Wrench};
use crate::lp::{complement, dot, orthonormal_span};
use crate::mechanism::Scale;

/// A subspace of twists, with rotations scaled by the part's size.
#[derive(Clone)]
pub struct Motions {
    pub scale: Scale,
    /// Orthonormal.
    basis: Vec<Vec<f64>>,
}

impl Motions {
    pub fn all(scale: Scale) -> Self {
        Self { scale, basis: complement(&[], 6) }
    }

    pub fn count(&self) -> usize {
        self.basis.len()
    }

    /// What the wrench measures of each motion.
    pub fn response(&self, wrench: &Wrench) -> Vec<f64> {
        let coefficients = self.scale.coefficients(wrench, self.scale.centre);
        self.basis.iter().map(|motion| dot(motion, &coefficients)).collect()
    }

    /// The motions that the wrenches feel, and those that they do not.
    pub fn split(&self, wrenches: &[Wrench]) -> (Self, Self) {
        let felt = orthonormal_span(wrenches.iter().map(|wrench| self.response(wrench)).collect(), self.scale.rank());
        let of = |weights: &[Vec<f64>]| Self { basis: weights.iter().map(|own| self.mix(own)).collect(), ..*self };
        (of(&felt), of(&complement(&felt, self.count())))
    }

    /// The combinations of `wrenches` that these motions can change.
    pub fn reachable(&self, wrenches: &[Wrench]) -> Vec<Wrench> {
        let (responses, origin): (Vec<_>, _) = (wrenches.iter().map(|w| self.response(w)).collect(), self.scale.centre);
        let columns = (0..self.count()).map(|motion| responses.iter().map(|row| row[motion]).collect()).collect();
        let combine = |weights: Vec<f64>| {
            let weighted = || wrenches.iter().zip(&weights).map(|(wrench, &weight)| wrench.scaled(weight));
            let couple = weighted().map(|wrench| wrench.moment_about(origin)).sum();
            Wrench { origin, force: weighted().map(|wrench| wrench.force).sum(), couple }
        };
        orthonormal_span(columns, self.scale.rank()).into_iter().map(combine).collect()
    }

    /// With every translation as well.
    pub fn sliding(&self) -> Self {
        let slides = Self::all(self.scale).basis.into_iter().skip(3);
        Self { basis: orthonormal_span(slides.chain(self.basis.clone()).collect(), self.scale.rank()), ..*self }
    }

    fn mix(&self, weights: &[f64]) -> Vec<f64> {
        (0..6).map(|axis| self.basis.iter().zip(weights).map(|(motion, weight)| motion[axis] * weight).sum()).collect()
    }

    /// The finite screw motion, so that turning about a datum's axis leaves that axis exactly where it is.
    pub fn placement(&self, weights: &[f64]) -> Placement {
        let twist = self.mix(weights);
        let (turn, slide) = (Vector::from_slice(&twist) / self.scale.length, Vector::from_slice(&twist[3..]));
        let (axis, angle) = turn.normalize_and_length();
        if angle < 1e-14 {
            return Placement::from_translation(slide);
        }
        let (across, centre) = (axis.cross(slide), self.scale.centre);
        let bend = across * 2.0 * (angle / 2.0).sin().powi(2) + axis.cross(across) * (angle - angle.sin());
        Placement::from_translation(centre + slide + bend / angle)
            * Placement::from_axis_angle(axis, angle)
            * Placement::from_translation(-centre)
    }
}

/// The least-squares solution of `row · x = value` that has the least length. `blur` is the share of the largest
/// singular value below which a direction counts as not determined; their number comes second.
pub fn least_squares(rows: &[(Vec<f64>, f64)], blur: f64) -> (Vec<f64>, usize) {
    let count = rows.first().map_or(0, |row| row.0.len());
    if count == 0 {
        return (Vec::new(), 0);
    }
    let normal = DMatrix::from_fn(count, count, |a, b| rows.iter().map(|(row, _)| row[a] * row[b]).sum::<f64>());
    let right: Vec<f64> = (0..count).map(|a| rows.iter().map(|(row, value)| row[a] * value).sum()).collect();
    let (mut solution, mut open) = (vec![0.0; count], count);
    let Some(eigen) = normal.try_symmetric_eigen(f64::EPSILON, 1000) else { return (solution, open) };
    let least = blur * blur * eigen.eigenvalues.max();
    for (vector, &value) in eigen.eigenvectors.column_iter().zip(&eigen.eigenvalues).filter(|(_, v)| **v > least) {
        let amount = dot(vector.as_slice(), &right) / value;
        solution.iter_mut().zip(vector.iter()).for_each(|(entry, part)| *entry += amount * part);
        open -= 1;
    }
    (solution, open)
}

pub fn moved(pose: &Placement, points: &[Point]) -> Vec<Point> {
    points.iter().map(|&point| pose.transform_point3(point)).collect()
}

pub fn mean(points: &[Point]) -> Point {
    points.iter().sum::<Point>() / points.len() as f64
}
