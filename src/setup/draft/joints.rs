//! Gathers contacts into the joints of a study, in the order of seating.

use std::collections::{BTreeMap, BTreeSet};

use super::features::PartDraft;
use super::names::Product;
use crate::setup::{Contact, ContactKind, Survey};
use crate::step::Assembly;

/// A surface twice, or the two sides of a slot or a tab, by rising index.
pub type Site = [usize; 2];

/// A contact, in terms of the parts that the study describes.
pub struct Meeting {
    pub contact: Contact,
    /// Each a part and a site on it.
    pub ends: [(usize, Site); 2],
}

pub struct JointDraft {
    /// Each a part and one of its features.
    pub ends: [(usize, usize); 2],
    pub kind: ContactKind,
    pub count: usize,
    /// The largest of its contacts, and the least play.
    pub area: f64,
    pub play: f64,
    /// Why `check` would not take it.
    pub refusal: Option<String>,
}

/// A slot is taken side by side where its faces are in other joints too, since one face cannot be two features.
pub fn contacts(survey: &Survey, assembly: &Assembly, products: &[Product], without_widths: bool) -> Vec<Meeting> {
    let meeting = |contact: Contact| {
        let end = |side: usize| {
            let (own, [a, b]) = (assembly.instances[contact.instances[side]].part, contact.surfaces[side]);
            let (first, surfaces) = (products[own].first, assembly.parts[own].surfaces());
            let [a, b] = [a, b].map(|at| if first == own { at } else { twin(&surfaces[at], &assembly.parts[first]) });
            (first, [a.min(b), a.max(b)])
        };
        Meeting { contact, ends: [end(0), end(1)] }
    };
    let all: Vec<Meeting> = survey.contacts.iter().copied().map(meeting).collect();
    let mut sites: BTreeMap<(usize, usize), BTreeSet<Site>> = BTreeMap::new();
    for &(part, site) in all.iter().flat_map(|meeting| &meeting.ends) {
        for surface in site {
            sites.entry((part, surface)).or_default().insert(site);
        }
    }
    let is_shared = |&(part, site): &(usize, Site)| site.iter().any(|&surface| sites[&(part, surface)].len() > 1);
    let mut meetings = Vec::new();
    for whole in all {
        let contact = whole.contact;
        if contact.kind == ContactKind::Slot && (without_widths || whole.ends.iter().any(is_shared)) {
            let side = |side: usize| contact.surfaces.map(|surfaces| [surfaces[side]; 2]);
            let stop = |surfaces| Contact { kind: ContactKind::Stop, surfaces, play: contact.play / 2.0, ..contact };
            meetings.extend([0, 1].map(side).map(stop).map(meeting));
        } else {
            meetings.push(whole);
        }
    }
    meetings
}

/// The surface of a part of the same shape that lies in the same place.
fn twin(surface: &crate::step::Surface, part: &crate::step::Part) -> usize {
    let own = surface.bounds();
    let apart = part
        .surfaces()
        .iter()
        .map(|other| other.bounds())
        .map(|to| to.min.distance(own.min) + to.max.distance(own.max));
    apart.enumerate().min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(index, _)| index)
}

pub fn group(meetings: &[Meeting], parts: &BTreeMap<usize, PartDraft>) -> Vec<JointDraft> {
    let mut joints = BTreeMap::new();
    for Meeting { contact, ends } in meetings {
        let mut ends = ends.map(|(part, site)| (part, parts[&part].feature_of[&site]));
        ends.sort_unstable();
        let (kind, area, play) = (contact.kind, contact.area, contact.play);
        let joint = joints.entry(ends).or_insert(JointDraft { ends, kind, count: 0, area, play, refusal: None });
        // A floating joint stands for the faces that touch too, and a seated one only for those.
        (joint.kind, joint.count) = (joint.kind.min(kind), joint.count + 1);
        (joint.area, joint.play) = (joint.area.max(area), joint.play.min(play));
    }
    let mut joints: Vec<JointDraft> = joints.into_values().collect();
    // Rounded, so that noise does not order equal faces.
    joints.sort_by_key(|joint| (joint.kind, (joint.play * 1e3).round() as i64, -(joint.area * 1e2).round() as i64));
    joints
}
