//! Turns each of the study's joints into the contacts that it stands for in the model.

mod kinds;
mod misses;

use super::builder::Builder;
use super::form::Form;
use super::gaps::{Measure, Medium, across, nested, overrun};
use super::pairs::{self, Pair};
use super::scene::Site;
use crate::geometry::thresholds::{SAME_POINT, TOUCHING};
use crate::mechanism::{Contact, GapShape, Joint, Remark, RemarkKind};
use crate::study::{self, Problem};

/// What two kinds of feature make when they meet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Meeting {
    Planes,
    /// A shaft on a plane.
    Line,
    Cylinders,
    /// A tab or a pin in a slot.
    Slot,
}

impl Meeting {
    fn of(a: &Form, b: &Form) -> Option<Self> {
        match (a.noun(), b.noun()) {
            ("plane", "plane") => Some(Self::Planes),
            ("plane", "shaft") | ("shaft", "plane") => Some(Self::Line),
            ("hole", "shaft") | ("shaft", "hole") => Some(Self::Cylinders),
            ("slot", "tab" | "shaft") | ("tab" | "shaft", "slot") => Some(Self::Slot),
            _ => None,
        }
    }

    /// One feature lies in the other.
    fn is_fit(self) -> bool {
        matches!(self, Self::Cylinders | Self::Slot)
    }
}

/// A joint of the study, with its references looked up.
struct Stated<'a> {
    entry: usize,
    joint: &'a study::Joint,
    sites: [Vec<&'a Site>; 2],
    meeting: Meeting,
}

impl Stated<'_> {
    fn contact(&self) -> Option<Contact> {
        self.joint.contact.as_ref().map(|contact| match contact.value {
            study::Contact::Floating => Contact::Floating,
            study::Contact::Seated => Contact::Seated,
        })
    }

    /// Whether these are floating faces, which are free to part, and have not run through each other.
    fn has_left_its_stop(&self) -> bool {
        let cut = |a: &Site, b: &Site| overrun(&a.form, &b.form).filter(|_| a.entry != b.entry).into_iter().collect();
        let is_stop = !self.meeting.is_fit() && self.contact() == Some(Contact::Floating);
        is_stop && pairs::in_sight(&self.sites[0], &self.sites[1], &cut).is_empty()
    }

    /// How far apart the faces of a joint that is no fit must be drawn; any distance, if none.
    fn distance(&self) -> Option<f64> {
        self.joint.distance.as_deref().copied().or((self.contact() != Some(Contact::Floating)).then_some(0.0))
    }
}

impl<'a> Builder<'a> {
    pub fn add_joints(&mut self) {
        for (entry, joint) in self.study.joints.iter().enumerate() {
            let [Some(from), Some(to)] = joint.between.each_ref().map(|reference| self.covered(reference)) else {
                continue;
            };
            let added = misses::meeting(joint, &from[0].form, &to[0].form)
                .and_then(|meeting| self.add_contacts(&Stated { entry, joint, sites: [from, to], meeting }));
            self.problems.keep(added);
        }
    }

    fn add_contacts(&mut self, stated: &Stated<'a>) -> Result<(), Problem> {
        kinds::check_keys(stated)?;
        let pairs = self.pairs(stated);
        if pairs.is_empty() && !(self.is_moved && stated.has_left_its_stop()) {
            return Err(misses::explain(self, stated));
        }
        for Pair { from, to, mut measures } in kinds::nearest_to_point(self.scene, stated, pairs)? {
            self.add_contact(stated, from, to, measures.swap_remove(0))?;
        }
        Ok(())
    }

    fn pairs(&self, stated: &Stated<'a>) -> Vec<Pair<'a>> {
        let [from, to] = &stated.sites;
        let measure = |a: &Site, b: &Site| match stated.meeting {
            _ if a.entry == b.entry => Vec::new(),
            meeting if meeting.is_fit() => nested(&a.form, &b.form, Medium::Air).into_iter().collect(),
            _ => {
                kinds::ball_on_plane(self.scene, stated, a, b).unwrap_or_else(|| across(&a.form, &b.form, Medium::Air))
            }
        };
        match stated.distance() {
            _ if stated.meeting.is_fit() => pairs::within(from, to, 0.0, &measure),
            Some(distance) => {
                let mut pairs = pairs::within(from, to, distance.abs(), &measure);
                pairs.retain(|pair| (pair.drawn() - distance).abs() <= TOUCHING);
                pairs
            }
            None => pairs::in_sight(from, to, &measure),
        }
    }

    fn add_contact(&mut self, stated: &Stated, from: &Site, to: &Site, mut measure: Measure) -> Result<(), Problem> {
        let (joint, is_fit) = (stated.joint, stated.meeting.is_fit());
        let floats = is_fit && (joint.total_clearance.is_some() || !self.always_interferes(from, to));
        let contact = stated.contact().unwrap_or(if floats { Contact::Floating } else { Contact::Seated });
        let pair_name = format!("{} / {}", self.scene.name(from), self.scene.name(to));
        if is_fit && contact == Contact::Seated {
            self.check_seated_fit(stated, [from, to], &measure, &pair_name)?;
        }
        if let Some(clearance) = &joint.total_clearance {
            measure = Measure { nominal: clearance.value / 2.0, factors: [0.0; 2], ..measure };
        }
        let held = self.apply_kind(stated, [from, to], &mut measure)?;
        // A bent axis takes play from a fit over a length, and none at a point.
        let has_length = matches!(&measure.shape, GapShape::Radial(axes) if axes.ends[0] != axes.ends[1]);
        let bows = contact == Contact::Floating && (has_length || stated.meeting == Meeting::Slot);
        let straightness = if bows {
            (self.scene.feature(from).straightness + self.scene.feature(to).straightness) / 2.0
        } else {
            0.0
        };
        let name = joint.name.as_ref().map_or(pair_name, |name| name.value.clone());
        let gap = self.gap(from, to, measure);
        self.mechanism.joints.push(Joint { name, entry: stated.entry, contact, gap, held, straightness });
        Ok(())
    }

    fn always_interferes(&self, a: &Site, b: &Site) -> bool {
        let (outer, inner) = if a.form.is_internal() { (a, b) } else { (b, a) };
        let limits = self.scene.member(outer).limits.zip(self.scene.member(inner).limits);
        limits.is_some_and(|(hole, shaft)| hole.max <= shaft.min + SAME_POINT && hole.min < shaft.max - SAME_POINT)
    }

    fn check_seated_fit(
        &mut self,
        stated: &Stated,
        sites: [&Site; 2],
        measure: &Measure,
        name: &str,
    ) -> Result<(), Problem> {
        let length = |length: f64| format!("{} {}", self.study.units.number(length), self.study.units.symbol());
        if measure.offset() > TOUCHING {
            let message = format!("{name} is seated, but is drawn {} off centre", length(measure.offset()));
            return Err(Problem::at(
                &stated.joint.between.span,
                message,
                "centre it in the model, or say `contact = \"floating\"`",
            ));
        }
        if measure.nominal > TOUCHING && stated.joint.distance.is_none() {
            let text = format!(
                "{name} is seated, so the {} of play that it is drawn with is left out",
                length(2.0 * measure.nominal)
            );
            let features = sites.map(|site| self.feature(site)).to_vec();
            self.mechanism.remarks.push(Remark { kind: RemarkKind::Warning, features, text });
        }
        Ok(())
    }
}
