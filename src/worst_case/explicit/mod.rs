//! The explicit route: builds a requirement's resulting polytope, and tests its inclusion in the functional one.
//!
//! The functional polyhedron's lines are taken out first, so that the blocks are projected and summed in the few
//! dimensions that the requirement bounds.

mod condition;
mod polygon;
mod resultant;
mod trace;

use self::condition::Condition;
use self::resultant::Builder;
use super::{Analyser, Analysis, Extreme, Outcome, Source};
use crate::geometry::Point;
use crate::mechanism::Requirement;
use crate::polytope::{self, Polyhedron};

/// Circles are polygons of this many sides, unless the caller asks for others.
pub const USUAL_SIDES: usize = 8;
/// The arithmetic that the projection of one block may use, in multiplications.
const WORK: u64 = 4_000_000_000;
/// The polytope may miss a witness by this share of its distance from the drawn figure, or this many millimetres.
const ROUNDING: (f64, f64) = (1e-5, 1e-7);

/// Why there is no explicit polytope.
#[derive(Debug, thiserror::Error)]
pub enum Refusal {
    #[error("it does not cover {0}")]
    NotCovered(&'static str),
    #[error("{0}")]
    Kernel(polytope::Error),
    #[error("the polytope's faces are too close together to tell apart")]
    Degenerate,
    #[error("a set of joints in parallel takes too long to project")]
    TooMuchWork,
    #[error("no in-tolerance parts go together")]
    NoAssembly,
}

impl From<polytope::Error> for Refusal {
    fn from(error: polytope::Error) -> Self {
        if error == polytope::Error::Degenerate { Self::Degenerate } else { Self::Kernel(error) }
    }
}

/// A requirement's polytopes. Coordinates are rotations in radians, translations, and for some gaps a size.
pub struct Shapes {
    pub resulting: Polyhedron,
    /// What the requirement's limits allow.
    pub functional: Polyhedron,
    /// The point whose translation the coordinates give.
    pub origin: Point,
    /// The gaps or zones that the requirement has. The polytopes are those of the one with the least margin.
    pub members: usize,
}

impl Analyser<'_> {
    /// The bounds are those of the polytope. A witness, and the words for a free motion, come from the support route.
    pub fn analyse_explicitly(&self, requirement: &Requirement, sides: usize) -> Analysis {
        let reaches =
            match self.for_each_condition(requirement, sides, None, |condition, shape| Ok(condition.reach(&shape))) {
                Ok(reaches) => reaches,
                Err(Refusal::NoAssembly) => Vec::new(),
                Err(refusal) => {
                    let doubt = format!("the explicit method gives no answer: {refusal}; use the default method");
                    return Analysis { doubts: vec![doubt], ..Analysis::default() };
                }
            };
        let mut analysis = self.analyse(requirement);
        let reach = |side: usize| reaches.iter().map(|reach| reach[side]).fold(f64::NEG_INFINITY, f64::max);
        let drawn = requirement.nominal.unwrap_or(0.0);
        for (extreme, side, sign) in [(&mut analysis.min, 0, -1.0), (&mut analysis.max, 1, 1.0)] {
            if let Some(extreme) = extreme.as_mut().filter(|_| analysis.outcome == Outcome::Bracketed) {
                analysis.doubts.extend(take_bound(extreme, reach(side), sign, drawn));
            }
        }
        analysis
    }

    /// Lengths are in units of `unit` millimetres. Facets list their sources by `name`.
    pub fn shapes(
        &self,
        requirement: &Requirement,
        sides: usize,
        unit: f64,
        name: &dyn Fn(Source) -> String,
    ) -> Result<Shapes, Refusal> {
        let limits = [requirement.min.map(|min| -min), requirement.max];
        let all = self.for_each_condition(requirement, sides, Some(name), |condition, shape| {
            let excesses =
                condition.reach(&shape).into_iter().zip(limits).filter_map(|(reach, limit)| Some(reach - limit?));
            Ok((excesses.fold(f64::NEG_INFINITY, f64::max), condition, shape))
        })?;
        let members = all.len();
        let worst = all.into_iter().reduce(|worst, next| if next.0 > worst.0 + ROUNDING.1 { next } else { worst });
        let (_, condition, shape) = worst.ok_or(Refusal::NotCovered("a requirement without a gap or a zone"))?;
        Ok(Shapes {
            resulting: condition.in_displacements(&shape, unit)?,
            functional: condition.in_displacements(&condition.functional(limits)?, unit)?,
            origin: condition.origin() / unit,
            members,
        })
    }

    fn for_each_condition<T>(
        &self,
        requirement: &Requirement,
        sides: usize,
        name: Option<&dyn Fn(Source) -> String>,
        finish: impl Fn(Condition, Polyhedron) -> Result<T, Refusal>,
    ) -> Result<Vec<T>, Refusal> {
        self.with_graph(requirement, |mechanism, graph, requirement| {
            let conditions = Condition::all(mechanism, graph, &requirement.figure, sides)?;
            if graph.empty_block().is_some() {
                return Err(Refusal::NoAssembly);
            }
            let builder = Builder { mechanism, graph, sides, name };
            let build =
                |condition: Condition| builder.resultant(&condition.forms()).and_then(|shape| finish(condition, shape));
            conditions.into_iter().map(build).collect()
        })
    }
}

/// Moves the bound out to the polytope's reach. If the two routes contradict each other, says how.
fn take_bound(extreme: &mut Extreme, reach: f64, sign: f64, drawn: f64) -> Option<String> {
    let supported = sign * extreme.bound;
    // The kernel's tolerances may leave a vertex a hair inside; the support route's bound is certified.
    extreme.bound = sign * if supported.is_finite() || !reach.is_finite() { reach.max(supported) } else { reach };
    if reach == f64::INFINITY && supported.is_finite() {
        return Some("the explicit polytope is unbounded, but the default method finds a bound".into());
    }
    let attained = extreme.attained?;
    let is_missed = sign * attained - reach > ROUNDING.0 * (attained - drawn).abs() + ROUNDING.1;
    is_missed.then(|| "the explicit polytope does not hold the worst assembly of the default method".into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_polytope_that_misses_the_witness_is_doubted_and_does_not_narrow_the_bound() {
        let supported = || Extreme { bound: 9.89, attained: Some(9.9), ..Extreme::default() };
        let (mut wide, mut narrow) = (supported(), supported());
        assert_eq!((take_bound(&mut wide, -9.8, -1.0, 10.0), wide.bound), (None, 9.8));
        assert!(take_bound(&mut narrow, -9.95, -1.0, 10.0).is_some());
        assert_eq!(narrow.bound, 9.89);
    }
}
