//! A witness taken apart into where each part lies, and how each surface deviates in its part.

use std::collections::BTreeMap;

use nalgebra::{Matrix6, Vector6};

use super::chain_features;
use crate::check::{Design, Judged, Verdict};
use crate::geometry::{Twist, Vector, Wrench};
use crate::mechanism::{FeatureId, InstanceId, Mechanism, Scale, Shape, Witness};

/// In the fit of a part's pose, each of its first surfaces counts this much less than the one before it.
const NEXT_IN_RANK: f64 = 1e-4;
const LAST_RANK: usize = 2;
/// Keeps the freedoms that no surface takes where they are drawn.
const STAY: f64 = 1e-12;

/// As seen from the chain's first surface. Motions that leave a surface unchanged are taken out.
pub struct WorstAssembly {
    pub poses: BTreeMap<InstanceId, Twist>,
    /// In the chain's order.
    pub surfaces: Vec<RealSurface>,
}

pub struct RealSurface {
    pub feature: FeatureId,
    /// Against its part's datums.
    pub in_part: Twist,
    pub in_assembly: Twist,
    /// Its diameter or width.
    pub size: Option<f64>,
}

impl WorstAssembly {
    /// On the side that is nearest its limit.
    pub fn of(design: &Design, judged: &Judged) -> Option<Self> {
        let ((mechanism, requirement), analysis) = (judged.subject(design), &judged.evidence.analysis);
        let extreme = judged.side.extreme(analysis).filter(|_| judged.result.verdict < Verdict::Unbounded)?;
        Self::new(mechanism, &chain_features(mechanism, requirement, &analysis.chain), extreme.witness.as_ref()?)
    }

    fn new(mechanism: &Mechanism, features: &[FeatureId], witness: &Witness) -> Option<Self> {
        let (scale, first) = (mechanism.scale(), *features.first()?);
        let fit = |ranked: &[FeatureId], origin: &Twist| {
            let moved = |&id: &FeatureId| (&mechanism[id].shape, difference(&witness.features[id.0], origin));
            fit_pose(&scale, ranked.iter().map(moved))
        };
        let mut by_instance: BTreeMap<InstanceId, Vec<FeatureId>> = BTreeMap::new();
        features.iter().for_each(|&feature| by_instance.entry(mechanism[feature].instance).or_default().push(feature));
        let origin = fit(&by_instance[&mechanism[first].instance], &Twist::default());
        let pose = |(instance, mut own): (InstanceId, Vec<FeatureId>)| {
            own.sort_by_key(|&feature| datum_rank(mechanism, feature));
            (instance, fit(&own, &origin))
        };
        let poses: BTreeMap<InstanceId, Twist> = by_instance.into_iter().map(pose).collect();
        let surface = |&feature: &FeatureId| {
            let (shape, moved) = (&mechanism[feature].shape, difference(&witness.features[feature.0], &origin));
            RealSurface {
                feature,
                in_part: visible(shape, &difference(&moved, &poses[&mechanism[feature].instance])),
                in_assembly: visible(shape, &moved),
                size: shape
                    .size()
                    .map(|drawn| witness.sizes.get(feature.0).copied().filter(|&size| size > 0.0).unwrap_or(drawn)),
            }
        };
        Some(Self { surfaces: features.iter().map(surface).collect(), poses })
    }
}

fn datum_rank(mechanism: &Mechanism, feature: FeatureId) -> usize {
    let datums = &mechanism[mechanism[mechanism[feature].instance].frame].datums;
    datums.iter().position(|datum| datum.features.contains(&feature)).unwrap_or(datums.len())
}

fn difference(twist: &Twist, origin: &Twist) -> Twist {
    let translation = twist.translation - origin.at(twist.origin);
    Twist { rotation: twist.rotation - origin.rotation, translation, origin: twist.origin }
}

/// The part of a displacement that moves the surface.
fn visible(shape: &Shape, twist: &Twist) -> Twist {
    let (origin, axis) = match shape {
        Shape::Cylinder(cylinder) => (cylinder.middle(), cylinder.direction()),
        Shape::Plane(region) => (region.corners[0], region.normal),
        Shape::Width(width) => (width.median.corners[0], width.median.normal),
    };
    let (shift, rotation) = (twist.at(origin), twist.rotation.reject_from_normalized(axis));
    let along = shift.project_onto_normalized(axis);
    Twist { rotation, translation: if shape.region().is_some() { along } else { shift - along }, origin }
}

/// The unit vectors in which a surface can move.
fn directions(shape: &Shape) -> Vec<Vector> {
    match shape {
        Shape::Cylinder(cylinder) => <[Vector; 2]>::from(cylinder.direction().any_orthonormal_pair()).to_vec(),
        _ => shape.region().map(|region| region.normal).into_iter().collect(),
    }
}

/// The rigid motion that follows the first surface, and the later ones in the freedoms that it leaves.
fn fit_pose<'a>(scale: &Scale, surfaces: impl Iterator<Item = (&'a Shape, Twist)>) -> Twist {
    let (mut normal, mut pull) = (Matrix6::identity() * STAY, Vector6::zeros());
    for (rank, (shape, twist)) in surfaces.enumerate() {
        let points = shape.points(8);
        let weight = NEXT_IN_RANK.powi(rank.min(LAST_RANK) as i32) / points.len() as f64;
        for direction in directions(shape) {
            for wrench in points.iter().map(|&point| Wrench::push(direction, point)) {
                let row = Vector6::from(scale.coefficients(&wrench, scale.centre));
                normal += row * row.transpose() * weight;
                pull += row * (weight * wrench.work(&twist));
            }
        }
    }
    let pose = normal.cholesky().map(|factors| factors.solve(&pull)).unwrap_or_default();
    let [rotation, translation] = [0, 3].map(|first| Vector::from_slice(&pose.as_slice()[first..]));
    Twist { rotation: rotation / scale.length, translation, origin: scale.centre }
}
