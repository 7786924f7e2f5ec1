//! The sum whose normal fan is the common refinement of its operands' fans.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::cell::{Cells, Facet, Refiner, Summand};
use crate::polytope::error::{Error, Result};
use crate::polytope::frame::Frame;
use crate::polytope::rows::{Rows, add_scaled, dot, prefixed, scramble, unit};
use crate::polytope::thresholds::{SIZE_LIMIT, at_some_tolerance};
use crate::polytope::{Origin, Polyhedron};

/// Vertices are shared out among threads in runs of this many, whatever the number of threads.
const RUN: usize = 32;
/// Runs between two looks at the size limit.
const RUNS_PER_BATCH: usize = 64;
/// A sum that could pass the size limit is first estimated from this many normal cones.
const SAMPLE: usize = 48;
/// It is refused at once if the estimate is this many times the limit.
const SURELY: usize = 2;

/// The operands already have the lines of `recession`, the cone of the directions in which the sum is unbounded.
pub fn sum(a: &Polyhedron, b: &Polyhedron, recession: &Polyhedron) -> Result<Polyhedron> {
    let normals = [a, b].into_iter().flat_map(|operand| operand.halfspaces().chain(operand.equalities()));
    let frame = Frame::across(&recession.lines).spreading(normals.map(|row| &row[1..]), 1.0);
    let (a, b) = (Summand::new(a, &frame), Summand::new(b, &frame));
    let edges_of_b: Vec<Rows> = (0..b.shape.vertices.len()).map(|vertex| b.edges(vertex)).collect();
    let rays = Rows::of(frame.dimension(), recession.rays().map(|ray| unit(frame.vector_in(ray))));
    at_some_tolerance(|tolerance| {
        let refiner = Refiner { a: &a, b: &b, edges_of_b: &edges_of_b, rays: &rays, tolerance };
        let cells = refine(&refiner)?;
        let mut walls = cells.walls.clone();
        walls.par_sort_unstable();
        if cells.pairs.is_empty() || walls.chunk_by(|a, b| a == b).any(|sides| sides.len() != 2) {
            return Err(Error::Degenerate);
        }
        Ok(assemble(&refiner, cells, &frame, recession))
    })
}

fn refine(refiner: &Refiner) -> Result<Cells> {
    let count = refiner.a.shape.vertices.len();
    if count.saturating_mul(refiner.b.shape.vertices.len()) > SURELY * SIZE_LIMIT {
        let cells_at =
            |draw: usize| Ok(refiner.cells([scramble(draw as u64) as usize % count].into_iter())?.pairs.len());
        let mut sizes = (0..SAMPLE).into_par_iter().map(cells_at).collect::<Result<Vec<usize>>>()?;
        // Without the largest, since one wide cone would be taken for many.
        sizes.sort_unstable();
        if sizes[..SAMPLE - 1].iter().sum::<usize>() * count / SAMPLE > SURELY * SIZE_LIMIT {
            return Err(Error::TooLarge);
        }
    }
    let (mut all, mut places) = (Cells::default(), FxHashMap::default());
    let starts: Vec<usize> = (0..count).step_by(RUN).collect();
    for batch in starts.chunks(RUNS_PER_BATCH) {
        let runs: Vec<_> = batch.par_iter().map(|&start| refiner.cells(start..count.min(start + RUN))).collect();
        for run in runs {
            merge(&mut all, &mut places, run?);
        }
        if all.pairs.len().max(all.facets.len()) > SIZE_LIMIT {
            return Err(Error::TooLarge);
        }
    }
    Ok(all)
}

fn merge(all: &mut Cells, places: &mut FxHashMap<u64, u32>, run: Cells) {
    let mut place_of = |(key, facet): (u64, Facet)| {
        *places.entry(key).or_insert_with(|| {
            all.facets.push((key, facet));
            all.facets.len() as u32 - 1
        })
    };
    let moved: Vec<u32> = run.facets.into_iter().map(&mut place_of).collect();
    run.incidence.iter().for_each(|facets| all.incidence.push_sorted(facets.iter().map(|&at| moved[at as usize])));
    if all.pairs.is_empty() {
        all.equalities = run.equalities;
    }
    all.pairs.extend(run.pairs);
    all.walls.extend(run.walls);
}

fn assemble(refiner: &Refiner, cells: Cells, frame: &Frame, recession: &Polyhedron) -> Polyhedron {
    let operands = [refiner.a.shape, refiner.b.shape];
    let mut result = Polyhedron::blank(recession.dimension());
    (result.lines, result.rays) = (recession.lines.clone(), recession.rays.clone());
    for [a, b] in cells.pairs {
        let mut vertex = operands[0].vertices[a].to_vec();
        add_scaled(&mut vertex, 1.0, &operands[1].vertices[b]);
        result.vertices.push(&vertex);
    }
    result.equalities.extend(cells.equalities.iter().map(|normal| prefixed(0.0, &frame.normal_out(normal))));
    result.equality_origin = Origin::joint(operands.map(|operand| &operand.equality_origin));

    let members = cells.incidence.transposed(cells.facets.len());
    for ((_, facet), members) in cells.facets.iter().zip(members.iter()) {
        let normal = frame.normal_out(&facet.normal);
        let heights = members.iter().map(|&vertex| dot(&normal, &result.vertices[vertex as usize]));
        result.facets.push(&prefixed(-heights.fold(f64::INFINITY, f64::min), &normal));
        let makers = operands.iter().zip(&facet.faces).flat_map(|(operand, face)| {
            let spent = (operand.equalities.len() > result.equalities.len()).then_some(&operand.equality_origin);
            face.iter().map(|&facet| &operand.origins[facet as usize]).chain(spent)
        });
        result.origins.push(Origin::joint(makers));
    }
    result.incidence = cells.incidence;
    for ray in refiner.rays.iter() {
        let along = cells.facets.iter().zip(0..).filter(|((_, facet), _)| dot(&facet.normal, ray) <= refiner.tolerance);
        result.incidence.push(along.map(|(_, place)| place));
    }
    result.tidied()
}
