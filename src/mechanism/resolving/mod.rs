//! From a study and a model to a [`Mechanism`], in three stages.
//!
//! Each part's `drawing` is read once, in its own coordinates. The `scene` places the drawings' features in the
//! assembly. The `builder` then takes in the instances that the joints and the requirements touch.

mod builder;
mod drawing;
mod form;
mod gaps;
mod gauges;
mod holds;
mod joints;
mod neighbours;
mod pairs;
pub mod pmi;
mod remarks;
mod requirements;
mod roster;
mod scene;
mod snapping;
mod zone_fit;
mod zones;

/// The geometry by which a joint's faces meet, for those who look for joints.
pub mod forms {
    pub use super::form::{Flat, Form, Opposed, parallel};
    pub use super::gaps::{Medium, across, common_length, nested, radial_offset};
}

use builder::Builder;
pub use neighbours::{Neighbours, Tagged};
use roster::Roster;
use scene::Scene;

use super::{Mechanism, seating};
use crate::geometry::Placement;
use crate::step::Assembly;
use crate::study::{Problems, Study};

/// The mechanism as drawn. Every mistake that stands in its way is added to `problems`, and then it is empty.
///
/// Entries that the study's reader has already found fault with are passed over in silence.
pub fn resolve(study: &Study, assembly: &Assembly, problems: &mut Problems) -> Mechanism {
    Resolver::new(study, assembly).as_drawn().unwrap_or_else(|found| {
        found.sorted().into_iter().for_each(|problem| problems.push(problem.clone()));
        Mechanism::default()
    })
}

/// A study whose faces are tagged and whose instances are named, ready to be resolved in any position.
pub struct Resolver<'a> {
    study: &'a Study,
    assembly: &'a Assembly,
    roster: Roster,
    problems: Problems,
}

impl<'a> Resolver<'a> {
    pub fn new(study: &'a Study, assembly: &'a Assembly) -> Self {
        let mut problems = Problems::default();
        let roster = Roster::new(study, assembly, &mut problems);
        Self { study, assembly, roster, problems }
    }

    pub fn as_drawn(&self) -> Result<Mechanism, Problems> {
        self.build(&|instance| self.assembly.instances[instance].placement, None)
    }

    /// Each of the study's parts as a mechanism of its own, in its own coordinates: one instance, and no joints.
    pub fn parts(&self) -> Vec<Mechanism> {
        let scene = Scene::new(&self.roster, self.assembly, &|_| Placement::IDENTITY);
        let mut entries: Vec<usize> = (0..self.roster.entries.len()).collect();
        entries.dedup_by_key(|entry| &scene.drawing(*entry).key);
        let alone = |entry| {
            let mut builder = Builder::new(self.study, &scene, Problems::default());
            builder.admit(entry);
            builder.add_remarks();
            builder.mechanism
        };
        entries.into_iter().map(alone).collect()
    }

    /// For one requirement, with the model's instances at these placements. The contacts are found anew, and the
    /// study's points move with the instances that they lie on.
    pub fn moved(&self, placements: &[Placement], requirement: &str) -> Result<Mechanism, Problems> {
        self.build(&|instance| placements[instance], Some(requirement))
    }

    fn build(&self, placement: &dyn Fn(usize) -> Placement, moved_for: Option<&str>) -> Result<Mechanism, Problems> {
        let scene = Scene::new(&self.roster, self.assembly, placement);
        let mut builder = Builder::new(self.study, &scene, self.problems.clone());
        builder.is_moved = moved_for.is_some();
        builder.add_joints();
        builder.add_requirements(moved_for);
        builder.add_remarks();
        let Builder { mut mechanism, problems, .. } = builder;
        if !problems.is_empty() {
            return Err(problems);
        }
        seating::seat_joints(&mut mechanism);
        Ok(mechanism)
    }
}
