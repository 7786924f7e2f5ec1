//! Projects a block that is too large to describe whole, or is not convex, by growing a hull from inside.
//!
//! Each facet of the hull is put to the block's solver, which confirms it or finds a point beyond it. The work depends
//! on the size of the projection, not on that of the block.

use rustc_hash::FxHashMap;

use super::Refusal;
use crate::lp::{Affine, dot};
use crate::polytope::Polyhedron;
use crate::worst_case::graph::Runaway;
use crate::worst_case::oracle::Oracle;

/// A point is new when it is beyond a facet by this share of the facet's distance from the middle,
const NEW_SHARE: f64 = 3e-6;
/// and by this many millimetres.
const NEW_LENGTH: f64 = 1e-9;
/// Where a face touches along an arc the hull is curved. After so many rounds, each asks for less accuracy.
const EXACT_ROUNDS: i32 = 12;
const MOST_ROUNDS: i32 = 30;
const MOST_FACETS: usize = 50_000;
/// Unit vectors that agree to this are one question.
const SAME_DIRECTION: f64 = 1e-11;

#[derive(Clone)]
enum Answer {
    Reaches { bound: f64, point: Vec<f64> },
    Escapes(Vec<f64>),
}

struct Tracer<'a, 'g> {
    oracle: &'a mut Oracle<'g>,
    forms: &'a [Affine],
    answers: FxHashMap<Vec<i64>, Answer>,
    points: Vec<Vec<f64>>,
    rays: Vec<Vec<f64>>,
}

/// A polyhedron that holds all the values of the forms, which are over the variables of one block.
pub fn trace(oracle: &mut Oracle, forms: &[Affine]) -> Result<Polyhedron, Refusal> {
    let at_rest = forms.iter().map(|form| oracle.graph.value(form, &Default::default())).collect();
    let mut tracer = Tracer { oracle, forms, answers: FxHashMap::default(), points: vec![at_rest], rays: Vec::new() };
    for round in 0..MOST_ROUNDS {
        let hull = tracer.hull()?;
        if hull.halfspaces().len() > MOST_FACETS {
            break;
        }
        let (middle, known) = (middle(&hull), tracer.points.len() + tracer.rays.len());
        let growth = tracer.probe(&hull, &middle, NEW_SHARE * 2f64.powi((round - EXACT_ROUNDS).max(0)))?;
        if tracer.points.len() + tracer.rays.len() > known {
            continue;
        }
        if growth == 0.0 {
            return Ok(hull);
        }
        // What the solver could not rule out is covered by scaling.
        tracer.points = hull
            .vertices()
            .map(|vertex| vertex.iter().zip(&middle).map(|(x, at)| x + growth * (x - at)).collect())
            .collect();
        return tracer.hull();
    }
    Err(Refusal::TooMuchWork)
}

/// A point inside.
fn middle(hull: &Polyhedron) -> Vec<f64> {
    let count = hull.vertices().len() as f64;
    let entry =
        |at: usize| hull.vertices().map(|vertex| vertex[at] / count).chain(hull.rays().map(|ray| ray[at])).sum();
    (0..hull.dimension()).map(entry).collect()
}

impl Tracer<'_, '_> {
    fn hull(&self) -> Result<Polyhedron, Refusal> {
        Ok(Polyhedron::from_generators(self.forms.len(), &self.points, &self.rays, &[])?)
    }

    /// Adds what lies beyond the hull. Returns the share by which the hull must grow to reach all the solver's bounds.
    fn probe(&mut self, hull: &Polyhedron, middle: &[f64], share: f64) -> Result<f64, Refusal> {
        let opposite = |row: &[f64]| row.iter().map(|entry| -entry).collect::<Vec<f64>>();
        let walls = hull.equalities().flat_map(|row| [row.to_vec(), opposite(row)]);
        let (mut growth, known) = (0.0_f64, self.points.len() + self.rays.len());
        for row in walls.chain(hull.halfspaces().map(<[f64]>::to_vec)) {
            let height = |point: &[f64]| row[0] + dot(&row[1..], point);
            match self.ask(&opposite(&row[1..]))? {
                Answer::Escapes(ray) => self.rays.push(ray),
                Answer::Reaches { point, .. } if height(&point) < -(share * height(middle) + NEW_LENGTH) => {
                    self.points.push(point)
                }
                Answer::Reaches { bound, .. } if bound - row[0] > 10.0 * NEW_LENGTH => {
                    growth = growth.max((bound - row[0]) / height(middle).abs());
                }
                Answer::Reaches { .. } => {}
            }
        }
        let is_settled = self.points.len() + self.rays.len() == known;
        if is_settled && growth > 1.0 { Err(Refusal::TooMuchWork) } else { Ok(growth) }
    }

    fn ask(&mut self, direction: &[f64]) -> Result<Answer, Refusal> {
        let key: Vec<i64> = direction.iter().map(|entry| (entry / SAME_DIRECTION).round() as i64).collect();
        if let Some(answer) = self.answers.get(&key) {
            return Ok(answer.clone());
        }
        let graph = self.oracle.graph;
        let answer = match self.oracle.support(&Affine::sum(direction.iter().copied().zip(self.forms))) {
            Ok(support) => {
                let sample = support.sample.filter(|_| support.bound.is_finite()).ok_or(Refusal::TooMuchWork)?;
                Answer::Reaches {
                    bound: support.bound,
                    point: self.forms.iter().map(|form| graph.value(form, &sample)).collect(),
                }
            }
            Err(Runaway::Ray(_, ray)) => {
                let local = |variable: usize| graph.partition.places[variable].map_or(0, |place| place.1);
                Answer::Escapes(self.forms.iter().map(|form| form.renumbered(local).value(&ray)).collect())
            }
            Err(Runaway::Free(_)) => return Err(Refusal::TooMuchWork),
        };
        self.answers.insert(key, answer.clone());
        Ok(answer)
    }
}
