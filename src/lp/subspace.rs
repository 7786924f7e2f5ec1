//! Orthonormal bases of small dense subspaces.

pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(x, y)| x * y).sum()
}

/// An orthonormal basis of the vectors' span. What is left of a vector counts when it is longer than `threshold`.
pub fn orthonormal_span(mut vectors: Vec<Vec<f64>>, threshold: f64) -> Vec<Vec<f64>> {
    let mut basis: Vec<Vec<f64>> = Vec::new();
    loop {
        // The first of equals, so that a basis along the axes stays in their order.
        let lengths = vectors.iter().map(|vector| dot(vector, vector).sqrt()).enumerate();
        let longest = lengths.reduce(|best, next| if next.1 > best.1 * (1.0 + 1e-9) { next } else { best });
        let Some((index, _)) = longest.filter(|longest| longest.1 > threshold) else { return basis };
        let mut unit = vectors.remove(index);
        basis.iter().for_each(|earlier| reject(&mut unit, earlier));
        let length = dot(&unit, &unit).sqrt();
        unit.iter_mut().for_each(|entry| *entry /= length);
        vectors.iter_mut().for_each(|vector| reject(vector, &unit));
        basis.push(unit);
    }
}

/// An orthonormal basis of what is orthogonal to an orthonormal `basis`.
pub fn complement(basis: &[Vec<f64>], dimension: usize) -> Vec<Vec<f64>> {
    let rejected = |axis: usize| {
        let mut vector = vec![0.0; dimension];
        vector[axis] = 1.0;
        basis.iter().for_each(|unit| reject(&mut vector, unit));
        vector
    };
    orthonormal_span((0..dimension).map(rejected).collect(), 1e-6)
}

fn reject(vector: &mut [f64], unit: &[f64]) {
    let along = dot(vector, unit);
    vector.iter_mut().zip(unit).for_each(|(entry, part)| *entry -= along * part);
}
