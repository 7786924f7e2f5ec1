//! A pose that is a linear function of the parts' deviations. Whatever it leaves violated bounds the best pose's.

use super::Fit;
use crate::lp::{Affine, Constraint, Echelon, Terms};
use crate::worst_case::graph::Graph;
use crate::worst_case::reduction::Reduced;

/// A tie that the pose moves less than this is left to a later one.
const STRONG_RESPONSE: f64 = 1e-3;

/// Each coordinate of a fit in that pose, over the graph's variables.
pub struct Rule(Vec<Affine>);

impl Rule {
    /// Brings the gauges that locate mating features together, as virtual boundaries do, and then centres the rest.
    ///
    /// Unless it `uses_pose`, it moves only what the graph itself leaves free.
    pub fn aligning_gauges(fit: &Fit, graph: &Graph, uses_pose: bool) -> Self {
        let first_variable = graph.system.node_columns();
        let first_pose = first_variable + graph.system.variables.len();
        let columns = |reduced: &Reduced, response: &Terms| -> Terms {
            let variables = reduced.form.terms.iter().map(|&(variable, factor)| (first_variable + variable, factor));
            let poses = response.iter().map(|&(pose, factor)| (first_pose + pose, factor)).filter(|_| uses_pose);
            reduced.free.iter().copied().chain(variables).chain(poses).collect()
        };
        let own: Vec<Terms> = fit.coordinates.iter().map(|one| columns(&one.reduced, &one.response)).collect();
        let mut ties: Vec<(usize, Terms)> = Vec::new();
        for (coordinate, own) in fit.coordinates.iter().zip(&own) {
            if let Some((form, unanchored)) = &coordinate.anchored {
                ties.extend([(*unanchored, columns(&graph.reduce(form), &coordinate.response)), (3, own.clone())]);
            }
        }
        ties.sort_by_key(|tie| tie.0);
        let is_variable = |column: usize| (first_variable..first_pose).contains(&column);
        let mut echelon = Echelon::default();
        for equals in ties.chunk_by(|a, b| a.0 == b.0) {
            for threshold in [STRONG_RESPONSE, graph.system.scale.rank()] {
                equals.iter().for_each(|tie| {
                    _ = echelon.insert(&tie.1, threshold, |column| (!is_variable(column)).then_some(0))
                });
            }
        }
        let posed = |(coordinate, own): (&super::Coordinate, &Terms)| {
            let variables = echelon.reduce(own).into_iter().filter(|term| is_variable(term.0));
            let terms = variables.map(|(column, factor)| (column - first_variable, factor)).collect();
            Affine { terms, constant: coordinate.reduced.form.constant }
        };
        Self(fit.coordinates.iter().zip(&own).map(posed).collect())
    }

    pub fn constraints(&self, fit: &Fit, numbers: &[usize]) -> Vec<Constraint> {
        numbers.iter().map(|&number| fit.constraints[number].mapped(|form| form.substituted(&self.0))).collect()
    }
}
