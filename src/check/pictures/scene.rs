//! The assembly as triangles, and how a requirement's worst case displaces them.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::check::explanation::{WorstAssembly, chain_features};
use crate::check::verdict::measured_features;
use crate::check::{Design, Judged};
use crate::geometry::{Placement, Twist, Vector};
use crate::mechanism::{FeatureId, Figure};
use crate::step::{Part, Surface};

const SIDES_PER_TURN: usize = 40;
/// Points are whole numbers of this many steps across their part.
const STEPS: f64 = 32_768.0;
/// Parts that the study does not name are drawn until the scene holds this many triangles.
const MOST_TRIANGLES: usize = 150_000;

/// In millimetres. Parts and instances go by their index in the model.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Scene {
    parts: BTreeMap<usize, PartMesh>,
    instances: BTreeMap<usize, PlacedPart>,
    /// The instances that there was no room for.
    #[serde(skip)]
    pub left_out: usize,
}

#[derive(Clone, Debug, Serialize)]
struct PartMesh {
    origin: [f64; 3],
    step: f64,
    surfaces: Vec<SurfaceMesh>,
}

/// Three numbers to a point, a normal or a triangle. Normals are in hundredths.
#[derive(Clone, Debug, Default, Serialize)]
struct SurfaceMesh {
    points: Vec<i32>,
    normals: Vec<i8>,
    triangles: Vec<u32>,
}

#[derive(Clone, Debug, Serialize)]
struct PlacedPart {
    part: usize,
    /// The three axes and the origin.
    placement: [f64; 12],
}

/// What one requirement shows of the scene.
#[derive(Clone, Debug, Default, Serialize)]
pub struct View {
    /// The instances that a sweep has taken from their drawn place.
    placements: BTreeMap<usize, [f64; 12]>,
    /// The chain's instances.
    poses: BTreeMap<usize, Motion>,
    features: Vec<ShownFeature>,
    #[serde(skip)]
    pub has_worst_case: bool,
}

/// A rotation, a translation, and the point that they are about.
type Motion = [[f64; 3]; 3];

#[derive(Clone, Debug, Serialize)]
struct ShownFeature {
    instance: usize,
    surfaces: Vec<usize>,
    role: &'static str,
    round: bool,
    /// In its part.
    motion: Motion,
    /// How far its size takes the surface out of the material.
    growth: f64,
}

impl Scene {
    pub fn new(design: &Design) -> Self {
        let assembly = &design.assembly;
        let studied = design.mechanism.instances.iter().map(|instance| (instance.model_instance, true));
        let (mut scene, mut triangles) = (Self::default(), 0);
        for (index, is_studied) in studied.chain((0..assembly.instances.len()).map(|index| (index, false))) {
            if scene.instances.contains_key(&index) || (!is_studied && triangles > MOST_TRIANGLES) {
                continue;
            }
            let (part, placement) = (assembly.instances[index].part, assembly.instances[index].placement);
            let mesh = scene.parts.entry(part).or_insert_with(|| PartMesh::new(&assembly.parts[part]));
            triangles += mesh.surfaces.iter().map(|surface| surface.triangles.len() / 3).sum::<usize>();
            scene.instances.insert(index, PlacedPart { part, placement: columns(&placement) });
        }
        Self { left_out: assembly.instances.len() - scene.instances.len(), ..scene }
    }
}

impl PartMesh {
    fn new(part: &Part) -> Self {
        let (origin, step) = (part.bounds().centre(), part.bounds().diagonal().max(f64::EPSILON) / STEPS);
        let mesh = |surface: &Surface| {
            let mut all = SurfaceMesh::default();
            for mesh in surface.faces.iter().map(|face| face.mesh(SIDES_PER_TURN)) {
                let first = all.points.len() as u32 / 3;
                all.triangles.extend(mesh.triangles.iter().flatten().map(|corner| first + corner));
                all.points
                    .extend(mesh.points.iter().flat_map(|&at| ((at - origin) / step).round().as_ivec3().to_array()));
                all.normals.extend(mesh.normals.iter().flat_map(|&to| (to * 100.0).round().as_i8vec3().to_array()));
            }
            all
        };
        Self { origin: origin.to_array(), step, surfaces: part.surfaces().iter().map(mesh).collect() }
    }
}

impl View {
    pub fn new(design: &Design, judged: &Judged) -> Self {
        let ((mechanism, requirement), model) = (judged.subject(design), &design.assembly);
        let (worst, [from, to]) = (WorstAssembly::of(design, judged), measured_features(mechanism, requirement));
        let role = |feature: &FeatureId| match requirement.figure {
            Figure::Assembly { .. } if from.contains(feature) || to.contains(feature) => "to",
            _ if to.contains(feature) => "to",
            _ if from.contains(feature) => "from",
            _ => "chain",
        };
        let mut view = Self { has_worst_case: worst.is_some(), ..Self::default() };
        for (index, id) in chain_features(mechanism, requirement, &judged.evidence.analysis.chain).iter().enumerate() {
            let (feature, real) = (&mechanism[*id], worst.as_ref().map(|worst| &worst.surfaces[index]));
            let instance = mechanism[feature.instance].model_instance;
            let surfaces = model.parts[model.instances[instance].part].surfaces().iter().enumerate();
            let own = surfaces.filter(|(_, surface)| surface.faces.iter().any(|face| feature.faces.contains(&face.id)));
            view.poses.insert(instance, motion(worst.as_ref().map(|worst| worst.poses[&feature.instance])));
            view.features.push(ShownFeature {
                instance,
                surfaces: own.map(|(index, _)| index).collect(),
                role: role(id),
                round: feature.shape.region().is_none(),
                motion: motion(real.map(|real| real.in_part)),
                growth: real.and_then(|real| real.size).map_or(0.0, |size| rounded(feature.shape.growth(size))),
            });
        }
        let moved =
            mechanism.instances.iter().filter(|at| at.placement != model.instances[at.model_instance].placement);
        view.placements = moved.map(|instance| (instance.model_instance, columns(&instance.placement))).collect();
        view
    }
}

/// To a nanometre, which keeps the numbers short.
fn rounded(value: f64) -> f64 {
    (value * 1e9).round() / 1e9 + 0.0
}

fn columns(placement: &Placement) -> [f64; 12] {
    placement.to_cols_array().map(rounded)
}

fn motion(twist: Option<Twist>) -> Motion {
    let Twist { rotation, translation, origin } = twist.unwrap_or_default();
    [rotation, translation, origin].map(|vector: Vector| vector.to_array().map(rounded))
}
