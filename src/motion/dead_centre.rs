//! Finds the free motions that change a figure only when they are made finite, as a crank's does at dead centre.

use std::sync::OnceLock;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::linkage::{Linkage, Poses, advance, greatest_turn, misfit};
use super::zone_change::zone_changes;
use crate::geometry::thresholds::{PARALLEL, TOUCHING};
use crate::geometry::{Cylinder, Point};
use crate::mechanism::ties::{Mark, Tie};
use crate::mechanism::{Figure, Gap, GapShape, JointId, Mechanism, Requirement, Shape};
use crate::study::quoted;

/// The parts wander in this many random directions in turn, each for a few strides of this many radians.
const DIRECTIONS: u64 = 3;
const STRIDES: usize = 2;
const STRIDE: f64 = 0.2;
/// A stride after which the joints do not close is tried again, this many times, each a quarter as long.
const RETRIES: i32 = 3;
/// A figure has changed when it differs by this, in millimetres, plus so many times the joints' own misfit.
const CHANGE: (f64, f64) = (1e-5, 100.0);
/// So many joints are tried as the one to hold.
const SUSPECTS: usize = 12;

/// Lets the parts of a mechanism wander through its free motions. It is shared between requirements and threads.
pub struct Wandering<'a> {
    mechanism: &'a Mechanism,
    /// For the requirements that hold nothing.
    unrestrained: OnceLock<Vec<Stop>>,
}

/// One pose on the way.
pub(super) struct Stop {
    pub poses: Poses,
    /// A smaller change of a figure is only the arithmetic's.
    pub noise: f64,
}

impl<'a> Wandering<'a> {
    pub fn new(mechanism: &'a Mechanism) -> Self {
        Self { mechanism, unrestrained: OnceLock::new() }
    }

    /// Says which motion changes the drawn figure, if any does.
    pub fn dead_centre(&self, requirement: &Requirement) -> Option<String> {
        if matches!(requirement.figure, Figure::Assembly { .. }) || self.mechanism.joints.is_empty() {
            return None;
        }
        let is_restrained = !requirement.held.is_empty() || requirement.sweep.is_some();
        let own = is_restrained.then(|| self.wander(requirement));
        let stops = own.as_ref().unwrap_or_else(|| self.unrestrained.get_or_init(|| self.wander(requirement)));
        if stops.is_empty() {
            return Some(
                "the free motions could not be followed, and may change the figure: `hold` the joints that move".into(),
            );
        }
        self.changes(requirement, stops).then(|| self.explain(requirement, stops))
    }

    fn wander(&self, requirement: &Requirement) -> Vec<Stop> {
        let mut linkage = Linkage::restrained(self.mechanism, requirement, 0);
        let swept = requirement.sweep.iter().map(|sweep| sweep.tie(self.mechanism, 0.0, self.mechanism.scale().length));
        linkage.ties.extend(swept);
        let mut stops: Vec<Stop> = Vec::new();
        for seed in (0..DIRECTIONS).flat_map(|seed| [seed; STRIDES]) {
            let start = stops.last().map_or_else(|| linkage.as_drawn(), |stop| stop.poses.clone());
            stops.extend(stride(&linkage, &start, seed));
        }
        stops
    }

    fn changes(&self, requirement: &Requirement, stops: &[Stop]) -> bool {
        match &requirement.figure {
            Figure::Gaps { gaps, .. } => gaps.iter().any(|gap| gap_changes(self.mechanism, gap, stops)),
            Figure::Zone(fit) => zone_changes(self.mechanism, fit, stops),
            Figure::Assembly { .. } => false,
        }
    }

    /// Names a joint whose holding keeps the figure, trying those with names of their own first.
    fn explain(&self, requirement: &Requirement, stops: &[Stop]) -> String {
        let mechanism = self.mechanism;
        let moves = |&joint: &JointId| {
            let gap = &mechanism[joint].gap;
            let weld = gap.bodies(mechanism).welded(gap.centre(), 1.0);
            stops.iter().any(|stop| misfit(&weld, &stop.poses) > TOUCHING)
        };
        let is_named = |joint: JointId| !mechanism[joint].name.contains(" / ");
        let mut suspects: Vec<JointId> = (0..mechanism.joints.len()).map(JointId).filter(moves).collect();
        suspects.sort_by_key(|&joint| !is_named(joint));
        let is_cure = |&joint: &JointId| {
            let held = Requirement { held: [&requirement.held[..], &[joint]].concat(), ..requirement.clone() };
            !self.changes(&held, &self.wander(&held))
        };
        let effect = "which changes the figure once it leaves its dead centre";
        let Some(joint) = suspects.into_iter().take(SUSPECTS).find(is_cure) else {
            return format!("several joints are free to move, {effect}: list them under `hold`, or `sweep` one");
        };
        let (name, bodies) = (&mechanism[joint].name, mechanism[joint].gap.bodies(mechanism));
        let [fixed, moving] = [bodies.carrier, bodies.rider].map(|body| &mechanism.instances[body].name);
        let cure = if is_named(joint) { format!("add `hold = [\"{name}\"]`") } else { "name it under `hold`".into() };
        format!(
            "{moving} is free to move against {fixed} in the joint {}, {effect}: {cure}, or a `sweep`",
            quoted(name)
        )
    }
}

/// One stride in a random direction. Each joint is pulled the same way for the same seed.
fn stride(linkage: &Linkage, start: &Poses, seed: u64) -> Option<Stop> {
    let (mut random, mut lever) = (Xoshiro256PlusPlus::seed_from_u64(seed), 1.0);
    let twists = linkage.step(start, &mut |drag: &Tie| {
        if let Mark::Arm(arm) = drag.mark {
            lever = arm.length();
        }
        STRIDE * lever * random.random_range(0.5..1.0) * if random.random_bool(0.5) { 1.0 } else { -1.0 }
    });
    let longest = (STRIDE / greatest_turn(&twists)).min(1.0);
    (0..=RETRIES).find_map(|retry| {
        let mut poses = start.clone();
        advance(&mut poses, &twists, longest / 4.0_f64.powi(retry));
        let misfit = linkage.settle(&mut poses);
        (misfit <= TOUCHING).then_some(Stop { poses, noise: CHANGE.0 + CHANGE.1 * misfit })
    })
}

fn gap_changes(mechanism: &Mechanism, gap: &Gap, stops: &[Stop]) -> bool {
    let bodies = gap.bodies(mechanism);
    match (&mechanism[gap.from].shape, &mechanism[gap.to].shape, &gap.shape) {
        // The line of centres belongs to neither cylinder.
        (Shape::Cylinder(from), Shape::Cylinder(to), GapShape::Normal { element }) => stops.iter().any(|stop| {
            let (moved_from, moved_to) =
                (from.placed(&stop.poses[bodies.carrier]), to.placed(&stop.poses[bodies.rider]));
            element.corners.iter().any(|&point| {
                let moved = apart(&moved_from, &moved_to, stop.poses[bodies.rider].transform_point3(point));
                (moved - apart(from, to, point)).abs() > stop.noise
            })
        }),
        _ => {
            let ties = gap.ties(mechanism);
            stops.iter().any(|stop| misfit(&ties, &stop.poses) > stop.noise)
        }
    }
}

/// The distance between two axes; if they are parallel, at a point of the second.
fn apart(first: &Cylinder, second: &Cylinder, point: Point) -> f64 {
    let (crossing, between) = (first.direction().cross(second.direction()), point - first.middle());
    if crossing.length() > PARALLEL {
        between.dot(crossing.normalize()).abs()
    } else {
        between.cross(first.direction()).length()
    }
}
