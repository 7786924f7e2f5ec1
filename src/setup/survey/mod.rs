//! Finds the joints of an assembly as drawn, and what looks wrong in it.
//!
//! An index of boxes pairs up the instances, and one for each part pairs up their faces. Two parts that stand to each
//! other as two others do are examined once.

mod cylinders;
mod pair;
mod shell;
mod slots;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::geometry::{BoxIndex, Placement};
use crate::step::Assembly;
use shell::Shell;

/// Faces this close, in millimetres, may have been meant to meet.
const NEAR: f64 = 0.5;
/// Placements that agree to this many steps in a unit are the same.
const PLACEMENT_STEPS: f64 = 1e8;

#[derive(Clone, Debug, Default)]
pub struct Survey {
    pub contacts: Vec<Contact>,
    pub findings: Vec<Finding>,
    /// The instances that are in no contact.
    pub loose: Vec<usize>,
}

#[derive(Clone, Copy, Debug)]
pub struct Contact {
    pub kind: ContactKind,
    pub instances: [usize; 2],
    /// For each instance, two of its part's surfaces: the sides of a slot or a tab, in matching order, or one twice.
    pub surfaces: [[usize; 2]; 2],
    /// Of the hull of the contact, in square millimetres.
    pub area: f64,
    /// The air between them as drawn, from side to side.
    pub play: f64,
}

/// In the order of seating.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ContactKind {
    /// Two planes that touch.
    Face,
    /// A shaft that is drawn larger than its hole: a thread or a press fit.
    Tight,
    /// A shaft that lies on a plane.
    Line,
    /// A shaft in a hole.
    Fit,
    /// A tab or a pin in a slot.
    Slot,
    /// One side of a slot, on its own.
    Stop,
}

#[derive(Clone, Copy, Debug)]
pub struct Finding {
    pub kind: FindingKind,
    pub instances: [usize; 2],
    /// One surface of each instance's part.
    pub surfaces: [usize; 2],
    /// The gap, the offset or the depth, in millimetres; for `Tilted`, degrees.
    pub amount: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum FindingKind {
    /// A shaft is larger than its hole.
    Oversize,
    /// A shaft cuts into one side of its hole.
    OffCentre,
    /// An edge of one passes through a face of the other.
    Pierced,
    /// Two faces lie on each other with their material on the same side.
    Doubled,
    Gap,
    Tilted,
    /// Two cylinders match, but one goes only part of the way round.
    Cradle,
}

impl FindingKind {
    /// Otherwise it is a near miss.
    pub fn is_interference(self) -> bool {
        self <= Self::Doubled
    }
}

impl Survey {
    pub fn of(assembly: &Assembly) -> Self {
        let shells: Vec<Shell> = assembly.parts.par_iter().map(Shell::new).collect();
        let (mut cases, mut known) = (Vec::new(), FxHashMap::default());
        let mut pairs = Vec::new();
        for instances in neighbours(assembly, &shells) {
            let [first, second] = instances.map(|instance| &assembly.instances[instance]);
            let relative = first.placement.inverse() * second.placement;
            let case = *known.entry((first.part, second.part, rounded(&relative))).or_insert_with(|| {
                cases.push((first.part, second.part, relative));
                cases.len() - 1
            });
            pairs.push((instances, case));
        }
        let examine =
            |(first, second, relative): (usize, usize, _)| pair::examine(&shells[first], &shells[second], relative);
        let examined: Vec<Self> = cases.into_par_iter().map(examine).collect();
        let mut survey = Self::default();
        for (instances, case) in pairs {
            survey.contacts.extend(examined[case].contacts.iter().map(|contact| Contact { instances, ..*contact }));
            survey.findings.extend(examined[case].findings.iter().map(|finding| Finding { instances, ..*finding }));
        }
        cylinders::drop_shielded(&mut survey.contacts, assembly, &shells);
        let mut is_loose = vec![assembly.instances.len() > 1; assembly.instances.len()];
        survey.contacts.iter().flat_map(|contact| contact.instances).for_each(|instance| is_loose[instance] = false);
        survey.loose = (0..is_loose.len()).filter(|&instance| is_loose[instance]).collect();
        survey
    }
}

/// The pairs of instances whose boxes come near each other. The more intricate comes first, since it stays in place.
fn neighbours(assembly: &Assembly, shells: &[Shell]) -> Vec<[usize; 2]> {
    let instances = &assembly.instances;
    let boxes: Vec<_> = instances.iter().map(|one| shells[one.part].bounds().placed(&one.placement)).collect();
    let index = BoxIndex::new(boxes.iter().copied());
    let rank = |instance: usize| (shells[instances[instance].part].intricacy(), instances[instance].part);
    let later = |first: usize| {
        let near = index.meeting(&boxes[first].grown(NEAR)).into_iter().filter(move |&second| second > first);
        near.map(move |second| if rank(first) >= rank(second) { [first, second] } else { [second, first] })
    };
    (0..boxes.len()).flat_map(later).collect()
}

fn rounded(placement: &Placement) -> [i64; 12] {
    placement.to_cols_array().map(|number| (number * PLACEMENT_STEPS).round() as i64)
}
