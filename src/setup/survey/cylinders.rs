//! Shafts in holes.

use std::f64::consts::PI;

use rustc_hash::FxHashMap;

use super::pair::{Found, Pair};
use super::shell::Shell;
use super::{Contact, ContactKind, FindingKind, NEAR};
use crate::geometry::Cylinder;
use crate::geometry::thresholds::TOUCHING;
use crate::mechanism::forms::{common_length, parallel, radial_offset};
use crate::step::Assembly;

/// A shaft is in a joint with a hole from this share of its diameter, as a bolt in a coarse clearance hole,
const THINNEST: f64 = 0.7;
/// up to this, as a screw in the core of its thread.
const THICKEST: f64 = 1.35;

impl Pair<'_> {
    pub fn examine_cylinders(&self, [a, b]: [&Cylinder; 2], surfaces: [usize; 2], found: &mut Found) {
        let (hole, shaft) = if a.hole { (a, b) } else { (b, a) };
        if a.hole == b.hole || !(THINNEST..=THICKEST).contains(&(shaft.diameter / hole.diameter)) {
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
}

/// Leaves out a shaft in a hole where a thicker one, such as its bush, lies between them.
pub fn drop_shielded(contacts: &mut Vec<Contact>, assembly: &Assembly, shells: &[Shell]) {
    let hole_and_shaft = |contact: &Contact| {
        let placed = |side: usize| {
            let (instance, surface) = (&assembly.instances[contact.instances[side]], contact.surfaces[side][0]);
            let cylinder = shells[instance.part].forms[surface].as_ref()?.cylinder()?.placed(&instance.placement);
            Some(((contact.instances[side], surface), cylinder))
        };
        let (a, b) = (placed(0)?, placed(1)?);
        Some(if a.1.hole { (a, b.1) } else { (b, a.1) })
    };
    let mut shafts: FxHashMap<_, Vec<Cylinder>> = FxHashMap::default();
    for ((hole, _), shaft) in contacts.iter().filter_map(hole_and_shaft) {
        shafts.entry(hole).or_default().push(shaft);
    }
    contacts.retain(|contact| {
        let Some(((key, hole), shaft)) = hole_and_shaft(contact) else { return true };
        let inside = Cylinder { ends: common_length(&hole, &shaft).unwrap_or(shaft.ends), ..shaft };
        let shields =
            |other: &Cylinder| other.diameter > shaft.diameter + TOUCHING && common_length(other, &inside).is_some();
        !shafts[&key].iter().any(shields)
    });
}
