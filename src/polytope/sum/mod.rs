//! Minkowski sums.

mod cell;
mod fan;
mod homothety;

use super::Polyhedron;
use super::error::Result;
use super::rows::Rows;

impl Polyhedron {
    /// The Minkowski sum: what two links in series allow.
    ///
    /// Both operands are first seen across all the lines of the sum, so that it is computed in as few dimensions as
    /// possible. There, homothetic operands are scaled, and others have their normal fans refined.
    pub fn sum(&self, other: &Self) -> Result<Self> {
        self.same_space(other)?;
        let dimension = self.dimension();
        if self.is_empty() || other.is_empty() {
            return Ok(Self::empty(dimension));
        }
        // Rays of the two that oppose each other make lines too.
        let rays = Rows::of(dimension, self.rays().chain(other.rays()));
        let lines = Rows::of(dimension, self.lines().chain(other.lines()));
        let recession = Self::hull(&Rows::of(dimension, [vec![0.0; dimension]]), &rays, lines)?;
        let (a, b) = (self.swept(recession.lines.clone())?, other.swept(recession.lines.clone())?);
        if let Some(scaled) = homothety::sum(&a, &b) {
            return Ok(scaled);
        }
        // The smaller operand does the cutting: its edges are longer, so their directions are better known.
        if a.vertices.len() >= b.vertices.len() { fan::sum(&a, &b, &recession) } else { fan::sum(&b, &a, &recession) }
    }

    /// The sum of all the operands, in an order that keeps the steps small. Of none, it is the origin.
    pub fn sum_of(dimension: usize, operands: &[Self]) -> Result<Self> {
        let origin = Self::from_generators(dimension, &[vec![0.0; dimension]], &[], &[])?;
        operands.iter().try_for_each(|operand| origin.same_space(operand))?;
        let lines = Rows::of(dimension, operands.iter().flat_map(Self::lines));
        let mut rest = operands.iter().map(|operand| operand.swept(lines.clone())).collect::<Result<Vec<_>>>()?;
        loop {
            rest.sort_by_key(|operand| std::cmp::Reverse(operand.vertices.len()));
            match (rest.pop(), rest.pop()) {
                (Some(a), Some(b)) => rest.push(a.sum(&b)?),
                (last, _) => return Ok(last.unwrap_or(origin)),
            }
        }
    }
}
