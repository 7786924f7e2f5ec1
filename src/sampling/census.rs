//! Builds many assemblies on all threads, in constant memory, and counts what they give.

use std::ops::Range;

use rayon::prelude::*;

use super::statistics::Tally;
use super::{Plan, Reading, Sampler, Unsampled};
use crate::geometry::{Placement, Point, Twist};

/// Assemblies are counted in runs of this many, and the runs added in order, so that threads change no digit.
const RUN: u64 = 128;
/// Each thread builds this many runs between two meetings; fewer when their rows have to be kept.
const RUNS_PER_MEETING: [u64; 2] = [256, 8];

#[derive(Clone, Debug, Default)]
pub struct Census {
    pub drawn: u64,
    pub jammed: u64,
    /// Exact geometry found them no pose, and did not prove that there is none.
    pub unsolved: u64,
    /// One for each requirement that was asked for.
    pub figures: Vec<Tally>,
}

/// One set of parts, and what came of it.
pub struct Configuration<'a> {
    pub number: u64,
    pub outcome: &'a Result<(), Unsampled>,
    /// One for each requirement that was asked for.
    pub figures: &'a [Option<Reading>],
    /// By feature: its motion in its part, about its centre, and its real size.
    pub features: Vec<(Twist, f64)>,
    /// By instance: its motion in the assembly, about its own origin.
    pub poses: Vec<Twist>,
}

/// Turns a configuration into bytes, on any thread.
pub type Describe<'a> = &'a (dyn Fn(&Configuration, &mut Vec<u8>) + Sync);

/// Which assemblies to build, and which figures to take.
#[derive(Clone, Copy)]
pub struct Survey<'a> {
    pub plan: Plan,
    pub count: u64,
    pub requirements: &'a [usize],
    pub describe: Option<Describe<'a>>,
    /// Told of each so many assemblies as they are done.
    pub progress: &'a (dyn Fn(u64) + Sync),
}

impl Sampler<'_> {
    /// `deliver` gets the descriptions in order, and ends the census early by returning false.
    pub fn census(&self, survey: Survey, mut deliver: impl FnMut(&[u8]) -> bool) -> Result<Census, Unsampled> {
        let mut census = Census::of(survey);
        let stride =
            RUN * RUNS_PER_MEETING[usize::from(survey.describe.is_some())] * rayon::current_num_threads() as u64;
        for first in (0..survey.count).step_by(stride as usize) {
            let end = first.saturating_add(stride).min(survey.count);
            let starts: Vec<u64> = (first..end).step_by(RUN as usize).collect();
            let runs = starts.par_iter().with_max_len(1).map(|&start| self.run(survey, start..end.min(start + RUN)));
            for run in runs.collect::<Vec<_>>() {
                let (counted, described) = run?;
                census.add(&counted);
                if !deliver(&described) {
                    return Ok(census);
                }
            }
        }
        Ok(census)
    }

    fn run(&self, survey: Survey, numbers: Range<u64>) -> Result<(Census, Vec<u8>), Unsampled> {
        let (mut census, mut described, mut workshop) = (Census::of(survey), Vec::new(), self.workshop());
        let mut figures = vec![None; survey.requirements.len()];
        for number in numbers {
            figures.fill(None);
            let keep = |place: usize, reading| figures[place] = Some(reading);
            let outcome = self.measure(survey.plan, number, survey.requirements, &mut workshop, keep);
            census.drawn += 1;
            match &outcome {
                Ok(()) => {}
                Err(Unsampled::Jammed) => census.jammed += 1,
                Err(Unsampled::Unsolved) => census.unsolved += 1,
                Err(error) => return Err(error.clone()),
            }
            for ((tally, figure), &index) in census.figures.iter_mut().zip(&figures).zip(survey.requirements) {
                figure.iter().for_each(|&reading| tally.count(reading, &self.mechanism.requirements[index]));
            }
            if let Some(describe) = survey.describe {
                let (state, instances) = (&workshop.state, &self.mechanism.instances);
                let feature = |index: usize| {
                    (screw(&state.local[index], self.skeleton.spots[index].centre), self.size(state, index))
                };
                let features = (0..self.mechanism.features.len()).map(feature).collect();
                let poses = state
                    .poses
                    .iter()
                    .zip(instances)
                    .map(|(pose, part)| screw(pose, part.placement.translation))
                    .collect();
                describe(
                    &Configuration { number, outcome: &outcome, figures: &figures, features, poses },
                    &mut described,
                );
            }
        }
        (survey.progress)(census.drawn);
        Ok((census, described))
    }
}

impl Census {
    fn of(survey: Survey) -> Self {
        Self { figures: vec![Tally::default(); survey.requirements.len()], ..Self::default() }
    }

    fn add(&mut self, other: &Self) {
        self.drawn += other.drawn;
        self.jammed += other.jammed;
        self.unsolved += other.unsolved;
        self.figures.iter_mut().zip(&other.figures).for_each(|(tally, more)| tally.add(more));
    }
}

/// A finite motion as its rotation vector, and how far it moves `origin`.
fn screw(motion: &Placement, origin: Point) -> Twist {
    let turn = glam::DQuat::from_mat3(&motion.matrix3);
    let (sine, vector) = (turn.xyz().length(), turn.xyz() * turn.w.signum());
    let rotation = vector.normalize_or_zero() * 2.0 * sine.atan2(turn.w.abs());
    Twist { rotation, translation: motion.transform_point3(origin) - origin, origin }
}
