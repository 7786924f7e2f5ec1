//! Brings points that were measured in any pose near their drawn place.
//!
//! The result is only a start for the datums, so it must not be swayed by a feature that is far out of place.

use std::f64::consts::TAU;

use glam::DQuat;
use nalgebra::{Matrix6, Vector6};
use rayon::prelude::*;

use super::labels::Labelled;
use super::motions::{Motions, mean};
use crate::gauge::boundary::middle;
use crate::geometry::{Placement, Point, Vector, Wrench};
use crate::mechanism::{Mechanism, Shape};

/// The search starts from so many rotations, spread evenly, and so many more for each member of the largest pattern;
const STARTS: usize = 120;
const STARTS_A_MEMBER: usize = 20;
/// it takes so many steps from each, and goes on with so many of the best.
const FIRST_STEPS: usize = 12;
const FINALISTS: usize = 12;
const LAST_STEPS: usize = 40;
/// So many points stand for a surface.
const SAMPLES: usize = 12;
/// A miss beyond this share of the part's size counts by its length, not its square.
const SMALL_MISS: f64 = 1e-3;
const DATUM_WEIGHT: f64 = 3.0;
/// Keeps still what the points leave free, such as a turn about the only axis.
const DAMPING: f64 = 1e-7;

/// A drawn surface within its bounds.
pub struct Target {
    centre: Point,
    direction: Vector,
    /// Half its size; none for a plane.
    half: f64,
    is_round: bool,
    /// The planes that bound it: each outward normal, and its distance from the centre.
    sides: Vec<(Vector, f64)>,
}

impl Target {
    pub fn new(shape: &Shape) -> Self {
        let (centre, direction) = middle(shape);
        let corners = shape.points(16);
        let outward: Vec<Vector> = match shape.region() {
            None => vec![direction, -direction],
            Some(_) => {
                let edges = corners.iter().zip(corners.iter().cycle().skip(1));
                edges.filter_map(|(from, to)| (to - from).cross(direction).try_normalize()).collect()
            }
        };
        let reach = |side: Vector| shape.region().map_or(corners[0], |region| region.farthest(side));
        let sides = outward.into_iter().map(|side| (side, (reach(side) - centre).dot(side).abs())).collect();
        Self { centre, direction, half: shape.size().unwrap_or(0.0) / 2.0, is_round: shape.region().is_none(), sides }
    }

    /// How far the point is off the surface, and how far beyond its bounds, each with the way in which that grows.
    fn misses(&self, point: Point) -> [(f64, Vector); 2] {
        let offset = point - self.centre;
        let away = match self.is_round {
            true => offset.reject_from_normalized(self.direction).normalize_or(self.direction.any_orthonormal_vector()),
            false => self.direction * offset.dot(self.direction).signum(),
        };
        let beyond = self.sides.iter().map(|&(side, reach)| (offset.dot(side) - reach, side));
        let beyond = beyond.fold((0.0, Vector::ZERO), |most, next| if next.0 > most.0 { next } else { most });
        [(offset.dot(away) - self.half, away), beyond]
    }

    pub fn distance(&self, point: Point) -> f64 {
        self.misses(point).iter().map(|miss| miss.0.abs()).sum()
    }
}

struct Sample {
    points: Vec<Point>,
    targets: Vec<Target>,
    weight: f64,
}

/// From the machine's coordinates to the part's.
pub fn register(part: &Mechanism, labelled: &[Labelled]) -> Placement {
    let samples: Vec<Sample> = labelled.iter().map(|own| Sample::new(part, own)).collect();
    let measured: Vec<Point> = samples.iter().map(|sample| mean(&sample.points)).collect();
    let centre = |sample: &Sample| mean(&sample.targets.iter().map(|target| target.centre).collect::<Vec<_>>());
    let (from, to) = (mean(&measured), mean(&samples.iter().map(centre).collect::<Vec<_>>()));
    let start = |turn| Placement::from_rotation_translation(turn, to) * Placement::from_translation(-from);
    let motions = Motions::all(part.scale());
    let improved = |poses: Vec<Placement>, steps| {
        let mut found: Vec<_> = poses.into_par_iter().map(|pose| descend(&samples, &motions, pose, steps)).collect();
        found.sort_by(|a, b| a.0.total_cmp(&b.0));
        found
    };
    let starts = STARTS + STARTS_A_MEMBER * samples.iter().map(|sample| sample.targets.len()).max().unwrap_or(0);
    let finalists = improved((0..starts).map(|index| start(spread_rotation(index, starts))).collect(), FIRST_STEPS);
    let best = improved(finalists.iter().take(FINALISTS).map(|found| found.1).collect(), LAST_STEPS)[0];
    // Of poses that a symmetric part fits equally, the one that it is already in reads best.
    let unmoved = descend(&samples, &motions, Placement::IDENTITY, LAST_STEPS);
    if unmoved.0 <= best.0 * 1.001 + 1e-9 { unmoved.1 } else { best.1 }
}

/// A super-Fibonacci spiral, which covers the rotations evenly for any count.
fn spread_rotation(index: usize, count: usize) -> DQuat {
    let step = index as f64 + 0.5;
    let (share, [a, b]) = (step / count as f64, [2f64.sqrt(), 1.533_751_168_755_204].map(|turn| TAU * step / turn));
    let (near, far) = (share.sqrt(), (1.0 - share).sqrt());
    DQuat::from_xyzw(near * a.sin(), near * a.cos(), far * b.sin(), far * b.cos())
}

impl Sample {
    /// Of the target that the point is nearest to.
    fn misses(&self, point: Point) -> [(f64, Vector); 2] {
        let length = |misses: &[(f64, Vector); 2]| misses[0].0.abs() + misses[1].0;
        let all = self.targets.iter().map(|target| target.misses(point));
        all.min_by(|a, b| length(a).total_cmp(&length(b))).unwrap_or_default()
    }

    fn new(part: &Mechanism, labelled: &Labelled) -> Self {
        let surfaces = if labelled.member_name.is_some() { 1 } else { labelled.members.len() };
        let points = far_apart(&labelled.points, SAMPLES * surfaces.min(4));
        let mut datums = part.gauges.iter().flat_map(|gauge| &gauge.datums);
        let is_datum = datums.any(|datum| datum.features.contains(&labelled.members[0]));
        let share = surfaces as f64 / (labelled.members.len() * points.len()) as f64;
        let targets = labelled.members.iter().map(|&member| Target::new(&part[member].shape)).collect();
        Self { points, targets, weight: share * if is_datum { DATUM_WEIGHT } else { 1.0 } }
    }
}

/// At most `count` of the points, each as far as can be from those before it.
fn far_apart(points: &[Point], count: usize) -> Vec<Point> {
    let (mut chosen, mut gaps) = (vec![points[0]], vec![f64::INFINITY; points.len()]);
    while chosen.len() < count.min(points.len()) {
        let last = chosen[chosen.len() - 1];
        gaps.iter_mut().zip(points).for_each(|(gap, point)| *gap = gap.min(point.distance_squared(last)));
        chosen.extend(gaps.iter().zip(points).max_by(|a, b| a.0.total_cmp(b.0)).map(|(_, point)| point));
    }
    chosen
}

/// Reweighted least squares. Gives the pose with the least cost on the way, after that cost.
fn descend(samples: &[Sample], motions: &Motions, mut pose: Placement, steps: usize) -> (f64, Placement) {
    let (mut best, scale) = ((f64::INFINITY, pose), motions.scale);
    let small = SMALL_MISS * scale.length;
    for step in 0..=steps {
        let (mut normal, mut right, mut cost) = ([[0.0; 6]; 6], [0.0; 6], 0.0);
        // At first all misses count by their squares, which finds the way from further off.
        let soft = small.max(scale.length * 0.3f64.powi(step as i32 + 1));
        for sample in samples {
            for point in sample.points.iter().map(|&point| pose.transform_point3(point)) {
                for (miss, way) in sample.misses(point) {
                    cost += sample.weight * ((miss * miss + small * small).sqrt() - small);
                    let weight = sample.weight / (miss * miss + soft * soft).sqrt();
                    let row = scale.coefficients(&Wrench::push(way, point), scale.centre);
                    for a in 0..6 {
                        right[a] -= weight * row[a] * miss;
                        (0..6).for_each(|b| normal[a][b] += weight * row[a] * row[b]);
                    }
                }
            }
        }
        if cost < best.0 {
            best = (cost, pose);
        }
        let normal = Matrix6::from(normal);
        let Some(factors) = (normal + Matrix6::identity() * DAMPING * normal.trace()).cholesky() else { break };
        let amounts = factors.solve(&Vector6::from(right));
        pose = motions.placement(amounts.cap_magnitude(scale.length / 2.0).as_slice()) * pose;
    }
    best
}
