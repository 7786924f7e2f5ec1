//! One assembly of real parts as files for CAD systems and viewers.

mod gltf;
mod stl;

use std::collections::{BTreeMap, BTreeSet};

use glam::DQuat;
use rayon::prelude::*;

use crate::geometry::{Placement, Point};
use crate::mechanism::{Feature, InstanceId, Mechanism, Scale};
use crate::sampling::Realised;
use crate::step::write::Model;
use crate::step::{Assembly, Change, Changes, Colour, Face, Mesh, Part, Reshaped};

const SIDES_PER_TURN: usize = 72;

/// The whole model. What the study does not name stays as drawn.
pub struct Export<'a> {
    pub model: &'a Assembly,
    pub mechanism: &'a Mechanism,
    pub realised: &'a Realised,
}

/// One instance, with its faces changed in the part's coordinates.
struct RealPart<'a> {
    name: String,
    /// The index of its part in the model.
    source: usize,
    part: &'a Part,
    placement: Placement,
    changes: Changes,
}

/// One instance's triangles by colour, in the assembly's coordinates.
struct Shell {
    name: String,
    meshes: BTreeMap<Option<Colour>, Mesh>,
}

impl Export<'_> {
    /// Binary glTF and binary STL, with every deviation multiplied by `exaggeration`.
    pub fn meshes(&self, exaggeration: f64) -> [Vec<u8>; 2] {
        let shells: Vec<Shell> = self.parts(exaggeration).par_iter().map(RealPart::shell).collect();
        [gltf::write(&shells), stl::write(&shells)]
    }

    /// A STEP assembly at true size, and what had to stay as drawn, in words.
    pub fn step(&self, name: &str) -> (String, Vec<String>) {
        let (mut model, mut remarks, mut unchanged) = (Model::new(name), Vec::new(), BTreeMap::new());
        for real in self.parts(1.0) {
            if let Some(&copy) = unchanged.get(&real.source).filter(|_| real.changes.is_empty()) {
                model.place(copy, real.placement);
                continue;
            }
            let exact = real.bodies().map(|faces| Reshaped::exact(faces, real.changes.clone()));
            let (shapes, kept): (Vec<Reshaped>, Vec<Vec<String>>) = exact.unzip();
            let kept: BTreeSet<String> = kept.into_iter().flatten().collect();
            let reason = "it is tangent to a neighbour, or no longer meets them all";
            remarks.extend(kept.iter().map(|feature| format!("{feature} is kept nominal in its part: {reason}")));
            match model.copy(if real.changes.is_empty() { &real.part.product } else { &real.name }, real.part, &shapes)
            {
                Ok(copy) => {
                    unchanged.extend(real.changes.is_empty().then_some((real.source, copy)));
                    model.place(copy, real.placement);
                }
                Err(fault) => remarks.push(format!("{} is left out: {fault}", real.name)),
            }
        }
        (model.to_step(), remarks)
    }

    fn parts(&self, exaggeration: f64) -> Vec<RealPart<'_>> {
        let drawn = self.model.instances.iter().map(|instance| RealPart {
            name: self.model.nodes[instance.node].name.to_string(),
            source: instance.part,
            part: &self.model.parts[instance.part],
            placement: instance.placement,
            changes: Changes::default(),
        });
        let mut parts: Vec<RealPart> = drawn.collect();
        for (instance, pose) in self.mechanism.instances.iter().zip(&self.realised.poses) {
            let real = &mut parts[instance.model_instance];
            let centre = instance.placement.transform_point3(real.part.bounds().centre());
            real.name.clone_from(&instance.name);
            real.placement = exaggerate(pose, centre, exaggeration) * instance.placement;
        }
        for (index, feature) in self.mechanism.features.iter().enumerate() {
            let (change, InstanceId(instance)) = (self.change(index, feature, exaggeration), feature.instance);
            let changes = &mut parts[self.mechanism.instances[instance].model_instance].changes;
            for &face in &feature.faces {
                changes.entry(face).or_insert_with(|| change.clone());
            }
        }
        parts
    }

    fn change(&self, index: usize, feature: &Feature, exaggeration: f64) -> Change {
        let (placement, centre) =
            (self.mechanism[feature.instance].placement, Scale::around(feature.shape.points(4)).centre);
        Change {
            feature: feature.name.clone(),
            motion: placement.inverse() * exaggerate(&self.realised.features[index], centre, exaggeration) * placement,
            growth: exaggeration * feature.shape.growth(self.realised.sizes[index]),
        }
    }
}

/// Multiplies the angle of a motion, and how far it takes `centre`.
fn exaggerate(motion: &Placement, centre: Point, factor: f64) -> Placement {
    let turn = DQuat::from_mat3(&motion.matrix3).normalize();
    let turn = DQuat::from_scaled_axis(if turn.w < 0.0 { -turn } else { turn }.to_scaled_axis() * factor);
    let moved = centre + factor * (motion.transform_point3(centre) - centre);
    Placement::from_rotation_translation(turn, moved - turn * centre)
}

impl RealPart<'_> {
    /// The faces of each body.
    fn bodies(&self) -> impl Iterator<Item = Vec<&Face>> {
        let mut bodies = vec![Vec::new(); self.part.body_count()];
        self.part.faces().for_each(|face| bodies[face.body].push(face));
        bodies.into_iter()
    }

    fn shell(&self) -> Shell {
        let mut meshes: BTreeMap<Option<Colour>, Mesh> = BTreeMap::new();
        let faces = self.bodies().flat_map(|faces| Reshaped::new(faces, self.changes.clone()).meshes(SIDES_PER_TURN));
        for (face, mesh) in faces.filter(|(_, mesh)| !mesh.triangles.is_empty()) {
            meshes.entry(face.colour).or_default().append(&mesh, &self.placement);
        }
        Shell { name: self.name.clone(), meshes }
    }
}
