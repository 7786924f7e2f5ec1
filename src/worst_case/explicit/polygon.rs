//! Rows in place of circles, on whichever side keeps a bound safe.

use std::f64::consts::TAU;

use crate::lp::{Affine, Constraint};

/// Rows that allow all that the constraint does: for what the parts can do.
pub fn outer(constraint: &Constraint, sides: usize) -> Vec<Affine> {
    let Constraint::Cone(cone) = constraint else { return vec![constraint.row([0.0; 2])] };
    let step = TAU / sides as f64;
    let angles = (0..pieces(cone.sweep, sides)).map(|piece| step * piece as f64);
    angles
        .chain((cone.sweep < TAU).then_some(cone.sweep))
        .map(|angle| cone.tangent([angle.cos(), angle.sin()]))
        .collect()
}

/// Rows that allow no more than the constraint does: for what a requirement asks.
pub fn inner(constraint: &Constraint, sides: usize) -> Vec<Affine> {
    let Constraint::Cone(cone) = constraint else { return vec![constraint.row([0.0; 2])] };
    let count = pieces(cone.sweep, sides);
    let half = cone.sweep / count as f64 / 2.0;
    let chords = (0..count).map(|piece| (half * (2 * piece + 1) as f64, 1.0 / half.cos()));
    let ends = [(0.0, 1.0), (cone.sweep, 1.0)].into_iter().filter(|_| cone.sweep < TAU);
    chords.chain(ends).map(|(angle, stretch)| cone.tangent([stretch * angle.cos(), stretch * angle.sin()])).collect()
}

fn pieces(sweep: f64, sides: usize) -> usize {
    (sweep / TAU * sides as f64 - 1e-9).ceil().max(1.0) as usize
}

/// The form as the kernel writes a half-space: its constant, and then so many coefficients.
pub fn dense(form: &Affine, variables: usize) -> Vec<f64> {
    let mut row = vec![0.0; 1 + variables];
    row[0] = form.constant;
    form.terms.iter().for_each(|&(variable, factor)| row[1 + variable] += factor);
    row
}
