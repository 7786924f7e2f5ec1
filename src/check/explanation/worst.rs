//! A witness taken apart into where each part lies, and how each surface deviates in its part.

use std::collections::BTreeMap;

use nalgebra::{Matrix6, Vector6};

use super::chain_features;
use crate::check::{Design, Judged, Verdict};
use crate::geometry::{Twist, Vector, Wrench};
use crate::mechanism::{FeatureId, Figure, InstanceId, Mechanism, Scale, Shape, Witness};

/// A surface takes a freedom when it holds it by more than this: the square of a lever, against the mechanism's size.
const TAKEN: f64 = 1e-8;
/// The ratio of the volumes of two parts' boxes.
const FAR_LARGER: f64 = 4.0;

/// As seen from what the figure is measured from, or else from a far larger part, such as a housing.
///
/// Motions that leave a surface unchanged are taken out.
pub struct WorstAssembly {
    /// The surface that stays where it is drawn.
    pub ground: FeatureId,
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
        let (features, witness) = (chain_features(mechanism, requirement, &analysis.chain), extreme.witness.as_ref()?);
        let is_assembly = matches!(requirement.figure, Figure::Assembly { .. });
        let ground = features.first().filter(|_| !is_assembly);
        let weight = |feature: &&FeatureId| {
            let instance = &design.assembly.instances[mechanism[mechanism[**feature].instance].model_instance];
            let bounds = design.assembly.parts[instance.part].bounds();
            (bounds.max - bounds.min).element_product() * if Some(*feature) == ground { FAR_LARGER } else { 1.0 }
        };
        let part = mechanism[*features.iter().rev().max_by(|a, b| weight(a).total_cmp(&weight(b)))?].instance;
        let mut anchors: Vec<FeatureId> =
            features.iter().copied().filter(|&id| mechanism[id].instance == part).collect();
        anchors.sort_by_cached_key(|feature| (Some(feature) != ground, datum_rank(mechanism, *feature)));
        Some(Self::new(mechanism, &features, &anchors, witness))
    }

    /// `anchors` stay where they are drawn, as far as they can, in order.
    fn new(mechanism: &Mechanism, features: &[FeatureId], anchors: &[FeatureId], witness: &Witness) -> Self {
        let scale = mechanism.scale();
        let fit = |ranked: &[FeatureId], origin: &Twist| {
            let moved = |&id: &FeatureId| (&mechanism[id].shape, difference(&witness.features[id.0], origin));
            fit_pose(&scale, ranked.iter().map(moved))
        };
        let mut by_instance: BTreeMap<InstanceId, Vec<FeatureId>> = BTreeMap::new();
        features.iter().for_each(|&feature| by_instance.entry(mechanism[feature].instance).or_default().push(feature));
        let origin = fit(anchors, &Twist::default());
        let pose = |(instance, mut own): (InstanceId, Vec<FeatureId>)| {
            own.sort_by_cached_key(|&feature| datum_rank(mechanism, feature));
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
        Self { ground: anchors[0], surfaces: features.iter().map(surface).collect(), poses }
    }
}

/// Its earliest place in the datums of any tolerance; after all of those, if it is no datum.
fn datum_rank(mechanism: &Mechanism, feature: FeatureId) -> usize {
    let lists = mechanism.zones.iter().map(|zone| &mechanism[zone.gauge].datums);
    let places = lists.filter_map(|datums| datums.iter().position(|datum| datum.features.contains(&feature)));
    places.min().unwrap_or(usize::MAX)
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
    let (mut pose, mut free) = (Vector6::zeros(), Matrix6::identity());
    for (shape, twist) in surfaces {
        let (points, mut normal, mut pull) = (shape.points(8), Matrix6::zeros(), Vector6::zeros());
        for direction in directions(shape) {
            for wrench in points.iter().map(|&point| Wrench::push(direction, point)) {
                let row = Vector6::from(scale.coefficients(&wrench, scale.centre));
                let left: Vector6<f64> = free * row;
                normal += left * left.transpose();
                pull += left * (wrench.work(&twist) - row.dot(&pose));
            }
        }
        let modes = normal.symmetric_eigen();
        for (mode, &stiffness) in modes.eigenvectors.column_iter().zip(&modes.eigenvalues) {
            if stiffness > TAKEN {
                pose += mode * (mode.dot(&pull) / stiffness);
                free -= mode * mode.transpose();
            }
        }
    }
    let [rotation, translation] = [0, 3].map(|first| Vector::from_slice(&pose.as_slice()[first..]));
    Twist { rotation: rotation / scale.length, translation, origin: scale.centre }
}
