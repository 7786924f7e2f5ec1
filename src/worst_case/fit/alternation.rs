//! Finds bad parts: the best pose for some parts, then the worst parts for that pose's contact forces, and so on.

use std::sync::Arc;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::group::Group;
use crate::lp::{Affine, Circles, Outcome, Problem, Simplex};
use crate::worst_case::bracket::{Bracket, Goal, Worst};
use crate::worst_case::graph::{Runaway, Sample};
use crate::worst_case::oracle::Oracle;

const MOST_STEPS: usize = 16;
/// The share of a disc's radius to which the best pose is found.
pub const POSE_PRECISION: f64 = 1e-8;

pub struct Alternation<'a> {
    group: &'a Group,
    goal: Goal,
    random: Xoshiro256PlusPlus,
    loose: bool,
}

impl<'a> Alternation<'a> {
    pub fn new(group: &'a Group, goal: Goal) -> Self {
        Self { group, goal, random: Xoshiro256PlusPlus::seed_from_u64(0), loose: false }
    }

    /// Whether some pose was found to open every gap without limit.
    pub fn is_loose(&self) -> bool {
        self.loose
    }

    pub fn climb_from_random(&mut self, oracle: &mut Oracle, bracket: &mut Bracket) -> Result<(), Runaway> {
        let weight = |&is_room: &bool| if is_room { -1.0 } else { self.random.random_range(-1.0..1.0) };
        let weights: Vec<f64> = self.group.rooms.iter().map(weight).collect();
        let objective = Affine::sum(weights.into_iter().zip(&self.group.residuals));
        oracle.support(&objective)?.sample.map_or(Ok(()), |sample| self.climb(oracle, sample, bracket))
    }

    pub fn climb(&mut self, oracle: &mut Oracle, mut sample: Sample, bracket: &mut Bracket) -> Result<(), Runaway> {
        let mut reached = f64::NEG_INFINITY;
        for _ in 0..MOST_STEPS {
            let Some(worst) = self.judge(oracle, sample) else { break };
            let (value, objective) = (worst.value, worst.objective.clone());
            bracket.offer(Some(worst));
            if value <= self.goal.exact(reached) {
                break;
            }
            reached = value;
            let Some(next) = oracle.support(&objective)?.sample else { break };
            sample = next;
        }
        Ok(())
    }

    /// A violation that these parts cannot avoid in any pose, and the forces that prove it.
    fn judge(&mut self, oracle: &Oracle, sample: Sample) -> Option<Worst> {
        let (group, slack) = (self.group, self.group.poses);
        let values = group.residuals.iter().map(|residual| Affine::constant(oracle.graph.value(residual, &sample)));
        let problem = Problem::new(slack + 1, Vec::new(), group.eased(values, slack));
        let mut simplex = Simplex::new(Arc::new(problem), Circles::Refined(POSE_PRECISION));
        let outcome = simplex.maximise(&[(slack, -1.0)], f64::NEG_INFINITY, oracle.work);
        self.loose |= matches!(outcome, Outcome::Unbounded(_));
        let Outcome::Solved { bound, .. } = outcome else { return None };
        let rows: Vec<(f64, Affine)> = simplex
            .facings()
            .map(|(index, multiplier, facing)| (-multiplier, group.constraints[index].row(facing)))
            .collect();
        let mut forces = Affine::sum(rows.iter().map(|(weight, row)| (*weight, row)));
        forces.terms.retain(|term| term.0 >= group.poses);
        let objective = forces.renumbered(|variable| variable - group.poses).substituted(&group.residuals);
        let binding = simplex.facings().map(|(index, multiplier, _)| (group.numbers[index], multiplier)).collect();
        Some(Worst { value: -bound, sample, objective, binding })
    }
}
