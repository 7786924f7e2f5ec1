//! `polytol polytope contains`

use std::path::PathBuf;

use super::read_all;
use crate::cli::{Outcome, Status};
use crate::polytope::Inclusion;
use crate::report::output::print;

const EXAMPLES: &str = "\
Examples:
  polytol polytope contains allowed.ine result.json

Caps are ignored. The fill is the least factor by which OUTER must be scaled to hold INNER.
Exit status: 0 when INNER lies in OUTER, 1 when it does not, 2 on an error.";

/// Whether one polyhedron lies in another, and how full that is
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The functional polyhedron
    outer: PathBuf,
    /// The resulting polyhedron
    inner: PathBuf,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let shapes = read_all(&[arguments.outer.clone(), arguments.inner.clone()])?;
    let (outer, inner) = (arguments.outer.display(), arguments.inner.display());
    let inclusion = shapes[0].inclusion_of(&shapes[1])?;
    print(match &inclusion {
        Inclusion::Inside { .. } if shapes[1].is_empty() => format!("inside: {inner} is empty\n"),
        Inclusion::Inside { fill } => format!("inside: {inner} fills {:.4} % of {outer}\n", 100.0 * fill),
        Inclusion::Outside { fill, vertex } if fill.is_finite() => {
            format!("outside: {inner} fills {:.4} % of {outer}, at the vertex {}\n", 100.0 * fill, tuple(vertex))
        }
        Inclusion::Outside { vertex, .. } => {
            format!("outside: the vertex {} of {inner} is not in {outer} at any scale\n", tuple(vertex))
        }
        Inclusion::Unbounded { direction } => {
            format!(
                "unbounded: {inner} is free along {}, which {outer} bounds; no tolerance cures that\n",
                tuple(direction)
            )
        }
    })?;
    Ok(if matches!(inclusion, Inclusion::Inside { .. }) { Status::Passed } else { Status::NotPassed })
}

/// To six digits.
pub fn tuple(vector: &[f64]) -> String {
    let floor = 1e-9 * vector.iter().fold(0.0, |most: f64, value| most.max(value.abs()));
    let digits = |value: f64| format!("{value:.5e}").parse().unwrap_or(value);
    let rounded = |&value: &f64| if value.abs() <= floor { 0.0 } else { digits(value) }.to_string();
    format!("({})", vector.iter().map(rounded).collect::<Vec<_>>().join(", "))
}
