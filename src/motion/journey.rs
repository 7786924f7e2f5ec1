//! Drives one joint through a sweep, in steps small enough for every loop to stay on its branch.

use std::collections::BTreeSet;

use glam::DQuat;

use super::linkage::{Linkage, Poses, advance, greatest_turn};
use crate::geometry::thresholds::TOUCHING;
use crate::geometry::{Placement, Point, Twist};
use crate::mechanism::{Mechanism, Requirement, Sweep};
use crate::step::Assembly;
use crate::study::{Motion, Units, quoted};

/// No body turns by more in one stride, in radians.
const GREATEST_TURN: f64 = 0.2;
/// A stride that has to be shorter than this share of the longest has met the end of the travel.
const SHORTEST_STRIDE: f64 = 1e-5;
/// A sweep that needs more strides is refused.
const MOST_STRIDES: usize = 200_000;

/// The poses of the drawn parts along a requirement's sweep. Positions are degrees or millimetres from the drawn one.
pub struct Journey<'a> {
    mechanism: &'a Mechanism,
    assembly: &'a Assembly,
    pub sweep: &'a Sweep,
    units: Units,
    linkage: Linkage,
    lever: f64,
    /// At each step of the sweep, in rising order.
    stations: Vec<Progress>,
}

#[derive(Clone)]
struct Progress {
    position: f64,
    poses: Poses,
    /// How the bodies last moved, for a unit of position. It picks the branch where two cross.
    pace: Vec<Twist>,
}

impl<'a> Journey<'a> {
    /// The largest part stands still. None without a sweep; an error names the position that cannot be reached.
    pub fn new(
        mechanism: &'a Mechanism,
        requirement: &'a Requirement,
        assembly: &'a Assembly,
        units: Units,
    ) -> Option<Result<Self, String>> {
        let sweep = requirement.sweep.as_ref()?;
        let size = |at: usize| assembly.parts[assembly.instances[mechanism.instances[at].model_instance].part].bounds();
        let jointed = mechanism.joints.iter().map(|joint| joint.gap.bodies(mechanism));
        let bodies = jointed.flat_map(|bodies| [bodies.carrier, bodies.rider]).collect::<BTreeSet<_>>();
        let ground = bodies.into_iter().rev().max_by(|&a, &b| size(a).diagonal().total_cmp(&size(b).diagonal()));
        let linkage = Linkage::restrained(mechanism, requirement, ground.unwrap_or_default());
        let lever = mechanism.scale().length;
        let mut journey = Self { mechanism, assembly, sweep, units, linkage, lever, stations: Vec::new() };
        Some(journey.visit_steps().map(|()| journey))
    }

    /// Outwards from the drawn position, each way.
    fn visit_steps(&mut self) -> Result<(), String> {
        let Sweep { from, to, step, .. } = *self.sweep;
        let count = ((to - from) / step - 1e-9).ceil() as usize;
        let positions = (0..count).map(|index| from + index as f64 * step).chain([to]);
        let (backwards, forwards): (Vec<f64>, Vec<f64>) = positions.partition(|&position| position < 0.0);
        for leg in [forwards, backwards.into_iter().rev().collect()] {
            let mut progress = Progress { position: 0.0, poses: self.linkage.as_drawn(), pace: Vec::new() };
            for position in leg {
                progress = self.travel(progress, position)?;
                self.stations.push(progress.clone());
            }
        }
        self.stations.sort_by(|a, b| a.position.total_cmp(&b.position));
        Ok(())
    }

    /// The steps of the sweep, in rising order.
    pub fn steps(&self) -> Vec<f64> {
        self.stations.iter().map(|station| station.position).collect()
    }

    /// Where each of the model's instances is at a position.
    pub fn placements(&self, position: f64) -> Result<Vec<Placement>, String> {
        let after = self.stations.partition_point(|station| station.position < position).min(self.stations.len() - 1);
        let poses = self.travel(self.stations[after].clone(), position)?.poses;
        let mut placements: Vec<Placement> = self.assembly.instances.iter().map(|drawn| drawn.placement).collect();
        for (instance, pose) in self.mechanism.instances.iter().zip(poses) {
            placements[instance.model_instance] = pose * instance.placement;
        }
        Ok(placements)
    }

    pub fn joint(&self) -> &str {
        &self.mechanism[self.sweep.joint].name
    }

    /// `30°`, or `12.5 mm`.
    pub fn text(&self, position: f64) -> String {
        let rounded = (position * 1e3).round() / 1e3;
        match self.sweep.motion {
            Motion::Turn => format!("{}°", Units::Millimetres.number(rounded)),
            Motion::Slide => format!("{} {}", self.units.number(position), self.units.symbol()),
        }
    }

    fn travel(&self, mut progress: Progress, goal: f64) -> Result<Progress, String> {
        let longest = match self.sweep.motion {
            Motion::Turn => GREATEST_TURN.to_degrees() / 2.0,
            Motion::Slide => GREATEST_TURN * self.lever / 2.0,
        };
        let (mut stride, mut linkage) = (longest, self.linkage.clone());
        for _ in 0..MOST_STRIDES {
            let left = goal - progress.position;
            if left == 0.0 {
                return Ok(progress);
            }
            let position = if left.abs() <= stride { goal } else { progress.position + stride.copysign(left) };
            linkage.ties.truncate(self.linkage.ties.len());
            linkage.ties.push(self.sweep.tie(self.mechanism, position, self.lever));
            match stride_to(&linkage, &progress, position) {
                Some(next) => (progress, stride) = (next, longest.min(2.0 * stride)),
                None if stride > SHORTEST_STRIDE * longest => stride = stride.min(left.abs()) / 2.0,
                None => {
                    let end = (progress.position * 100.0).round() / 100.0;
                    let (joint, goal, end) = (quoted(self.joint()), self.text(goal), self.text(end));
                    return Err(format!("{joint} cannot reach {goal}: the mechanism locks at about {end}"));
                }
            }
        }
        Err(format!("{} is too far to be reached in {MOST_STRIDES} small steps", self.text(goal)))
    }
}

/// None if the ties do not close there, or only after a leap that might change the branch.
fn stride_to(linkage: &Linkage, from: &Progress, position: f64) -> Option<Progress> {
    let (stride, mut poses) = (position - from.position, from.poses.clone());
    advance(&mut poses, &from.pace, stride);
    let closes = linkage.settle(&mut poses) <= TOUCHING / 2.0;
    let pace = |((before, after), &centre): ((&Placement, &Placement), &Point)| {
        let (origin, turn) = (after.transform_point3(centre), DQuat::from_mat3(&(*after * before.inverse()).matrix3));
        let rotation = if turn.w < 0.0 { -turn } else { turn }.to_scaled_axis() / stride;
        Twist { rotation, translation: (origin - before.transform_point3(centre)) / stride, origin }
    };
    let pace: Vec<Twist> = from.poses.iter().zip(&poses).zip(&linkage.centres).map(pace).collect();
    (closes && greatest_turn(&pace) * stride.abs() <= GREATEST_TURN).then_some(Progress { position, poses, pace })
}
