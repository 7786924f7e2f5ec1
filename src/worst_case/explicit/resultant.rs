//! The resulting polyhedron: the Minkowski sum of the blocks' projections, and of the free motions.

use std::collections::BTreeMap;

use super::polygon::{dense, outer};
use super::trace::trace;
use super::{Refusal, WORK};
use crate::lp::{Affine, Constraint, Work, dot, orthonormal_span};
use crate::mechanism::Mechanism;
use crate::polytope::{Error, Polyhedron};
use crate::worst_case::Source;
use crate::worst_case::block::{Block, Pass};
use crate::worst_case::bracket::Worst;
use crate::worst_case::graph::Graph;
use crate::worst_case::oracle::Oracle;
use crate::worst_case::shares::Attribution;
use crate::worst_case::system::Form;

/// A block is described whole, and then projected, up to so many variables, so many of them independent,
const SMALL_BLOCK: (usize, usize) = (32, 7);
/// and about so many vertices.
const FEW_VERTICES: f64 = 20_000.0;

pub struct Builder<'a> {
    pub mechanism: &'a Mechanism,
    pub graph: &'a Graph,
    pub sides: usize,
    /// None leaves the facets without sources.
    pub name: Option<&'a dyn Fn(Source) -> String>,
}

/// By variable or column: how it changes each coordinate.
type Columns = BTreeMap<usize, Vec<f64>>;

impl Builder<'_> {
    /// The values that the forms take together.
    pub fn resultant(&self, forms: &[Form]) -> Result<Polyhedron, Refusal> {
        let (dimension, rank) = (forms.len(), self.graph.system.scale.rank());
        let (mut free, mut blocks) = (Columns::new(), BTreeMap::<usize, Columns>::new());
        let mut constants = Vec::new();
        for (coordinate, reduced) in forms.iter().map(|form| self.graph.reduce(form)).enumerate() {
            let add = |columns: &mut Columns, (column, factor): (usize, f64)| {
                columns.entry(column).or_insert_with(|| vec![0.0; dimension])[coordinate] += factor;
            };
            reduced.free.iter().for_each(|&term| add(&mut free, term));
            for &term in &reduced.form.terms {
                self.graph.partition.places[term.0].inspect(|place| add(blocks.entry(place.0).or_default(), term));
            }
            constants.push(reduced.form.constant);
        }
        let lines = orthonormal_span(free.into_values().collect(), rank);
        let mut operands = vec![Polyhedron::from_generators(dimension, &[constants], &[], &lines)?];
        for (block, columns) in blocks {
            // A block is projected onto only the directions that it moves in.
            let moved = orthonormal_span(columns.values().cloned().collect(), rank);
            let along = |direction: &Vec<f64>| {
                Affine::linear(columns.iter().map(|(&at, column)| (at, dot(column, direction))).collect())
            };
            let back: Vec<Vec<f64>> =
                (0..dimension).map(|at| moved.iter().map(|direction| direction[at]).collect()).collect();
            if !moved.is_empty() {
                operands.push(self.projection(block, &moved.iter().map(along).collect::<Vec<_>>())?.image(&back)?);
            }
        }
        Ok(Polyhedron::sum_of(dimension, &operands)?)
    }

    /// The values that these forms, over the variables of one block, take together.
    fn projection(&self, block: usize, forms: &[Affine]) -> Result<Polyhedron, Refusal> {
        let work = Work::new(WORK);
        let mut oracle = Oracle::new(self.graph, Pass::Polygons(self.sides), &work);
        let shape = match self.whole(&self.graph.partition.blocks[block], forms) {
            Some(Ok(shape)) if !shape.is_empty() => shape,
            _ => trace(&mut oracle, forms)?,
        };
        let Some(name) = self.name else { return Ok(shape) };
        Ok(shape.with_sources(|inwards| {
            let objective = Affine::sum(inwards.iter().map(|entry| -entry).zip(forms));
            let Some(sample) = oracle.support(&objective).ok().and_then(|support| support.sample) else {
                return Vec::new();
            };
            let worst = Worst { value: self.graph.value(&objective, &sample), sample, objective, binding: Vec::new() };
            let shares = Attribution::of(self.mechanism, &mut oracle, &worst).shares();
            shares.iter().map(|share| name(share.source)).collect()
        }))
    }

    /// The intersection of all the block's operands, projected. None unless the block is small and convex.
    fn whole(&self, block: &Block, forms: &[Affine]) -> Option<Result<Polyhedron, Error>> {
        let (problem, variables) = (&block.problem, block.variables.len());
        let circles = problem.constraints.iter().filter(|constraint| matches!(constraint, Constraint::Cone(_))).count();
        let vertices = ((circles * self.sides) as f64 / 2.0).powi(problem.dimension() as i32 / 2);
        if !block.choices.is_empty()
            || variables > SMALL_BLOCK.0
            || problem.dimension() > SMALL_BLOCK.1
            || vertices > FEW_VERTICES
        {
            return None;
        }
        let rows = problem.constraints.iter().flat_map(|constraint| outer(constraint, self.sides));
        let halfspaces: Vec<Vec<f64>> = rows.map(|row| dense(&row, variables)).collect();
        let loops = problem.equalities.iter().map(|terms| dense(&Affine::linear(terms.clone()), variables));
        let local = |variable: usize| self.graph.partition.places[variable].map_or(0, |place| place.1);
        let matrix: Vec<Vec<f64>> =
            forms.iter().map(|form| dense(&form.renumbered(local), variables).split_off(1)).collect();
        Some(
            Polyhedron::from_halfspaces(variables, &halfspaces, &loops.collect::<Vec<_>>())
                .and_then(|whole| whole.image(&matrix)),
        )
    }
}
