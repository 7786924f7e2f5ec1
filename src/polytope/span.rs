//! Linear subspaces, held as orthonormal bases.

use super::rows::{Rows, add_scaled, axis, dot, drop_rounding, largest, norm, normalise, unit};
use super::thresholds::{MAGNIFICATION, RANK};

/// Takes out of `vector` its part in the span of the orthonormal `basis`.
pub fn reject(vector: &mut [f64], basis: &Rows) {
    for direction in basis.iter() {
        add_scaled(vector, -dot(vector, direction), direction);
    }
}

/// Orthonormal directions, each towards the vector that is farthest from the span of those before, and those
/// distances. It stops at `threshold`.
pub fn principal(mut vectors: Rows, threshold: f64) -> (Rows, Vec<f64>) {
    let (mut basis, mut lengths) = (Rows::new(vectors.width()), Vec::new());
    while basis.len() < basis.width().min(vectors.len()) {
        let farther = |best: (f64, usize), next: (f64, usize)| if next.0 > best.0 { next } else { best };
        let (square, index) = vectors.iter().map(|vector| dot(vector, vector)).zip(0..).fold((0.0, 0), farther);
        if square.sqrt() <= threshold {
            break;
        }
        let mut direction = unit(vectors[index].to_vec());
        reject(&mut direction, &basis);
        normalise(&mut direction);
        vectors.for_each_mut(|vector| add_scaled(vector, -dot(vector, &direction), &direction));
        basis.push(&direction);
        lengths.push(square.sqrt());
    }
    (basis, lengths)
}

/// An orthonormal basis of what the vectors span, whatever their lengths.
pub fn span(mut vectors: Rows) -> Rows {
    vectors.for_each_mut(normalise);
    principal(vectors, RANK).0
}

/// An orthonormal basis of what is orthogonal to `basis`, along the coordinate axes where it can be.
pub fn complement(basis: &Rows) -> Rows {
    let width = basis.width();
    let mut axes = Rows::of(width, (0..width).map(|index| axis(width, index)));
    axes.for_each_mut(|vector| reject(vector, basis));
    let mut rest = principal(axes, RANK).0;
    rest.for_each_mut(drop_rounding);
    rest
}

/// The largest entry of each column of unit rows, but never so small that dividing by it would magnify noise.
pub fn column_sizes(rows: &Rows) -> Vec<f64> {
    let size = |column: usize| rows.iter().fold(1.0 / MAGNIFICATION, |most, row| most.max(row[column].abs()));
    (0..rows.width()).map(size).collect()
}

/// The directions that none of the normals sees. Columns are balanced first, as they mix angles and lengths.
pub fn null_space(mut normals: Rows) -> Rows {
    normals.for_each_mut(normalise);
    let sizes = column_sizes(&normals);
    let balance = |vector: &mut [f64]| vector.iter_mut().zip(&sizes).for_each(|(value, size)| *value /= size);
    normals.for_each_mut(balance);
    let mut unseen = complement(&span(normals));
    unseen.for_each_mut(balance);
    principal(unseen, 0.0).0
}

/// Whether `vector` lies in the span of the orthonormal `basis`.
pub fn holds(basis: &Rows, vector: &[f64]) -> bool {
    let mut rest = vector.to_vec();
    reject(&mut rest, basis);
    largest(&rest) <= RANK * norm(vector)
}
