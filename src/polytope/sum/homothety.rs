//! The sum of two polytopes of the same shape, which is that shape again.

use crate::polytope::rows::{Rows, add_scaled, difference, dot, matches, norm, scaled};
use crate::polytope::thresholds::SAME;
use crate::polytope::{Origin, Polyhedron};

/// None unless `b` is `a` scaled and moved. They have the same lines.
pub fn sum(a: &Polyhedron, b: &Polyhedron) -> Option<Polyhedron> {
    let counts = |of: &Polyhedron| [of.vertices.len(), of.facets.len(), of.equalities.len(), of.rays.len()];
    if counts(a) != counts(b) || !a.rays.is_empty() || a.vertices.len() < 2 {
        return None;
    }
    let (frame, centres) = (a.frame(), [a.centre(), b.centre()]);
    let shape = |of: &Polyhedron, centre: &[f64]| {
        let offsets: Vec<Vec<f64>> = of.vertices().map(|vertex| frame.vector_in(&difference(vertex, centre))).collect();
        let radius = offsets.iter().map(|offset| norm(offset)).fold(0.0, f64::max);
        (Rows::of(frame.dimension(), offsets.iter().map(|offset| scaled(offset, 1.0 / radius))), radius)
    };
    let ((shape_a, radius_a), (shape_b, radius_b)) = (shape(a, &centres[0]), shape(b, &centres[1]));
    if matches(&shape_a, &shape_b, SAME).contains(&None) || matches(&shape_b, &shape_a, SAME).contains(&None) {
        return None;
    }
    let normals = |of: &Polyhedron| Rows::of(of.dimension(), of.halfspaces().map(|row| &row[1..]));
    let twins: Vec<usize> = matches(&normals(a), &normals(b), SAME).into_iter().collect::<Option<_>>()?;

    // x goes to factor · x + shift.
    let factor = 1.0 + radius_b / radius_a;
    let mut shift = centres[1].clone();
    add_scaled(&mut shift, 1.0 - factor, &centres[0]);
    let mut result = a.clone();
    result.vertices.for_each_mut(|vertex| vertex.iter_mut().zip(&shift).for_each(|(x, by)| *x = factor * *x + by));
    for rows in [&mut result.facets, &mut result.equalities] {
        rows.for_each_mut(|row| row[0] = factor * row[0] - dot(&row[1..], &shift));
    }
    result.origins = a.origins.iter().zip(twins).map(|(own, twin)| Origin::joint([own, &b.origins[twin]])).collect();
    result.equality_origin.add_sources(&b.equality_origin.sources);
    Some(result.tidied())
}
