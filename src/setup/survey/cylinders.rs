//! Shafts in holes.

use std::f64::consts::PI;

use rustc_hash::FxHashMap;

use super::pair::{Found, Pair};
use super::shell::Shell;
use super::{Contact, ContactKind, FindingKind, NEAR};
use crate::geometry::Cylinder;
use crate::geometry::thresholds::TOUCHING;
use crate::mechanism::forms::{Form, common_length, parallel, radial_offset};
use crate::step::Assembly;

/// A shaft is in a joint with a hole from this share of its diameter, as a bolt in a coarse clearance hole,
const THINNEST: f64 = 0.7;
/// up to this, as a screw in the core of its thread.
const THICKEST: f64 = 1.35;
/// Clearances and threads grow more slowly than their diameter: the two differ by at most so many millimetres and
/// this share of the hole.
const MOST_APART: (f64, f64) = (2.0, 0.12);

impl Pair<'_> {
    pub fn examine_cylinders(&self, [a, b]: [&Cylinder; 2], surfaces: [usize; 2], found: &mut Found) {
        let (hole, shaft) = if a.hole { (a, b) } else { (b, a) };
        let is_in_range = (THINNEST..=THICKEST).contains(&(shaft.diameter / hole.diameter))
            && (hole.diameter - shaft.diameter).abs() <= MOST_APART.0 + MOST_APART.1 * hole.diameter;
        if a.hole == b.hole || !is_in_range {
            return;
        }
        let (play, offset) = (hole.diameter - shaft.diameter, radial_offset(hole, shaft).length());
        let is_closed = [0, 1].iter().all(|&side| self.shells[side].is_closed(surfaces[side]));
        if !parallel(a.direction(), b.direction()) {
            if is_closed
                && offset <= NEAR
                && hole.middle().distance(shaft.middle()) < (a.length() + b.length()) / 2.0 - NEAR
            {
                let tilt = a.direction().cross(b.direction()).length().asin().to_degrees();
                found.finding(FindingKind::Tilted, surfaces, tilt);
            }
            return;
        }
        let Some([from, to]) = common_length(hole, shaft) else { return };
        if self.has_cylinder_between(&Cylinder { ends: [from, to], ..*shaft }, hole.diameter) {
            return;
        }
        let area = PI * shaft.diameter * from.distance(to);
        if !is_closed {
            if offset <= TOUCHING && play.abs() <= 2.0 * TOUCHING {
                found.finding(FindingKind::Cradle, surfaces, shaft.diameter);
            }
        } else if offset <= play / 2.0 + TOUCHING {
            found.contact(ContactKind::Fit, surfaces, area, play.max(0.0));
        } else if offset <= TOUCHING {
            found.contact(ContactKind::Tight, surfaces, area, play);
            found.finding(FindingKind::Oversize, surfaces, -play);
        } else if offset < hole.diameter / 2.0 {
            found.finding(FindingKind::OffCentre, surfaces, offset);
        }
    }

    /// Whether either part has a cylinder between this shaft and a hole, as a tube has its bore.
    fn has_cylinder_between(&self, shaft: &Cylinder, hole: f64) -> bool {
        let between = shaft.diameter.min(hole) + TOUCHING..shaft.diameter.max(hole) - TOUCHING;
        let lies_between = |other: &Cylinder| {
            between.contains(&other.diameter)
                && radial_offset(other, shaft).length() <= TOUCHING
                && common_length(other, shaft).is_some_and(|[from, to]| from.distance(to) > shaft.length() / 2.0)
        };
        [shaft.bounds(), shaft.bounds().placed(&self.relative.inverse())].iter().enumerate().any(|(side, bounds)| {
            let near = self.shells[side].index.meeting(bounds).into_iter();
            let mut closed = near.filter(|&surface| self.shells[side].is_closed(surface));
            closed.any(|surface| self.form(side, surface).and_then(Form::cylinder).is_some_and(lies_between))
        })
    }
}

/// Leaves out a shaft in a hole where a thicker one, such as its bush, lies between them, or where it is only the
/// loose neighbour of the same part's seat.
pub fn drop_shielded(contacts: &mut Vec<Contact>, assembly: &Assembly, shells: &[Shell]) {
    let hole_and_shaft = |contact: &Contact| {
        let placed = |side: usize| {
            let (instance, surface) = (&assembly.instances[contact.instances[side]], contact.surfaces[side][0]);
            let cylinder = shells[instance.part].forms[surface].as_ref()?.cylinder()?.placed(&instance.placement);
            Some(((contact.instances[side], surface), cylinder))
        };
        let (a, b) = (placed(0)?, placed(1)?);
        Some(if a.1.hole { (a, (b.0.0, b.1)) } else { (b, (a.0.0, a.1)) })
    };
    let mut shafts: FxHashMap<_, Vec<(usize, Cylinder)>> = FxHashMap::default();
    for ((hole, _), shaft) in contacts.iter().filter_map(hole_and_shaft) {
        shafts.entry(hole).or_default().push(shaft);
    }
    contacts.retain(|contact| {
        let Some(((key, hole), (instance, shaft))) = hole_and_shaft(contact) else { return true };
        let inside = Cylinder { ends: common_length(&hole, &shaft).unwrap_or(shaft.ends), ..shaft };
        let shields = |(owner, other): &(usize, Cylinder)| {
            let is_seat = *owner == instance && contact.play > 2.0 * NEAR;
            other.diameter > shaft.diameter + TOUCHING && (is_seat || common_length(other, &inside).is_some())
        };
        !shafts[&key].iter().any(shields)
    });
}
