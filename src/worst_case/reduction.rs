//! Reduces the graph by eliminating its nodes, smallest first.
//!
//! Eliminating a node between two operands puts them in series: their coordinates add. Where two paths meet again, what
//! is left is a loop equation: the paths intersect. Variables that loops or limits tie together form a block, and the
//! whole mechanism is the Minkowski sum of its blocks.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::system::{Form, System};
use crate::geometry::thresholds::NOISE;
use crate::lp::{Affine, Echelon, Terms};

/// How much an equation without play is preferred as a pivot: loops then run through fewer variables.
const HELD_PREFERENCE: f64 = 8.0;

#[derive(Clone, Debug)]
pub struct Reduction {
    /// Gives each node's displacement from the variables, and from the motions that nothing restrains.
    echelon: Echelon,
    /// Over the variables; each sums to zero.
    pub loops: Vec<Terms>,
}

/// A form without the nodes.
#[derive(Clone, Debug, Default)]
pub struct Reduced {
    /// Over the variables.
    pub form: Affine,
    /// Over the node columns that nothing restrains.
    pub free: Terms,
}

impl Reduced {
    /// How strongly an unrestrained motion changes the form.
    pub fn freedom(&self) -> f64 {
        self.free.iter().map(|term| term.1.abs()).fold(0.0, f64::max)
    }
}

struct Equation {
    /// Sorted by column.
    terms: Terms,
    weight: f64,
}

impl Equation {
    fn on_node(&self, node: usize) -> std::ops::Range<usize> {
        self.terms.partition_point(|term| term.0 < 6 * node)..self.terms.partition_point(|term| term.0 < 6 * node + 6)
    }
}

impl Reduction {
    pub fn new(system: &System) -> Self {
        let first_variable = system.node_columns();
        let mut equations = equations(system);
        let mut meeting: Vec<Vec<usize>> = vec![Vec::new(); system.nodes.len()];
        for (index, equation) in equations.iter().enumerate() {
            nodes_of(&equation.terms, first_variable).for_each(|node| meeting[node].push(index));
        }
        let load =
            |at: &[usize], equations: &[Equation]| at.iter().map(|&index| equations[index].terms.len()).sum::<usize>();
        let mut queue: BinaryHeap<_> = meeting.iter().map(|at| load(at, &equations)).zip(0..).map(Reverse).collect();
        let mut echelon = Echelon::default();
        while let Some(Reverse((queued, node))) = queue.pop() {
            let mut at = std::mem::take(&mut meeting[node]);
            at.sort_unstable();
            at.dedup();
            at.retain(|&index| !equations[index].on_node(node).is_empty());
            let now = load(&at, &equations);
            if now > queued {
                meeting[node] = at;
                queue.push(Reverse((now, node)));
                continue;
            }
            eliminate(node, &at, &mut equations, &mut echelon, system.scale.rank());
            for &index in &at {
                nodes_of(&equations[index].terms, first_variable).for_each(|other| meeting[other].push(index));
            }
        }
        let left = equations.into_iter().filter(|equation| !equation.terms.is_empty());
        let variables = |equation: Equation| {
            equation.terms.iter().map(|&(column, value)| (column - first_variable, value)).collect()
        };
        Self { echelon, loops: left.map(variables).collect() }
    }

    pub fn reduce(&self, system: &System, form: &Form) -> Reduced {
        let mut free = self.echelon.reduce(&system.columns(form));
        let mut terms = free.split_off(free.partition_point(|term| term.0 < system.node_columns()));
        terms.iter_mut().for_each(|term| term.0 -= system.node_columns());
        Reduced { form: Affine { terms, constant: form.rest.constant }, free }
    }

    /// Values by column, for these values of the variables and no unrestrained motion.
    pub fn displace(&self, system: &System, variables: &[f64]) -> Vec<f64> {
        let mut values = vec![0.0; system.node_columns()];
        values.extend(variables);
        self.echelon.complete(&mut values);
        values
    }
}

/// One for each coordinate, scaled so that its largest coefficient on a node is 1.
fn equations(system: &System) -> Vec<Equation> {
    let first_variable = system.node_columns();
    let coordinates = system.operands.iter().flat_map(|operand| &operand.coordinates);
    let equation = |coordinate: &super::system::Coordinate| {
        let mut terms = system.columns(&coordinate.form);
        let largest =
            terms.iter().filter(|term| term.0 < first_variable).map(|term| term.1.abs()).fold(NOISE, f64::max);
        terms.push((first_variable + coordinate.variable, -1.0));
        terms.iter_mut().for_each(|term| term.1 /= largest);
        let weight = if system.variables[coordinate.variable].held { HELD_PREFERENCE } else { 1.0 };
        Equation { terms: Echelon::default().reduce(&terms), weight }
    };
    coordinates.map(equation).collect()
}

fn nodes_of(terms: &[(usize, f64)], first_variable: usize) -> impl Iterator<Item = usize> + '_ {
    let displacements = &terms[..terms.partition_point(|term| term.0 < first_variable)];
    displacements.chunk_by(|a, b| a.0 / 6 == b.0 / 6).map(|run| run[0].0 / 6)
}

/// Solves up to six of the equations `at` for the node, and removes it from the others.
fn eliminate(node: usize, at: &[usize], equations: &mut [Equation], echelon: &mut Echelon, rank: f64) {
    loop {
        let mut best = (0.0, 0, (0, 0.0));
        for &index in at {
            let equation = &equations[index];
            for &term in equation.terms[equation.on_node(node)].iter().filter(|term| term.1.abs() > rank) {
                // Of pivots that are about as large, the shortest equation spreads the least.
                let merit = term.1.abs() * equation.weight / (equation.terms.len() as f64).sqrt();
                if merit > best.0 * (1.0 + 1e-9) {
                    best = (merit, index, term);
                }
            }
        }
        let (merit, chosen, (column, factor)) = best;
        if merit == 0.0 {
            break;
        }
        let pivot = std::mem::take(&mut equations[chosen].terms);
        for &index in at {
            let terms = &mut equations[index].terms;
            if let Ok(position) = terms.binary_search_by_key(&column, |term| term.0) {
                *terms = merge(terms, -terms[position].1 / factor, &pivot);
            }
        }
        echelon.solve_for(column, &pivot);
    }
    for &index in at {
        let rounding = equations[index].on_node(node);
        equations[index].terms.drain(rounding);
    }
}

/// `first + factor * second`, without what cancels.
fn merge(first: &[(usize, f64)], factor: f64, second: &[(usize, f64)]) -> Terms {
    let mut sum = Vec::with_capacity(first.len() + second.len());
    let mut rest = first;
    for &(column, value) in second {
        let before = rest.iter().take_while(|term| term.0 < column).count();
        sum.extend(&rest[..before]);
        rest = &rest[before..];
        let own = rest.split_first().filter(|(term, _)| term.0 == column).map_or(0.0, |(term, after)| {
            rest = after;
            term.1
        });
        let total = own + factor * value;
        if total.abs() > NOISE * own.abs().max(1.0) {
            sum.push((column, total));
        }
    }
    sum.extend(rest);
    sum
}
