//! What two parts have between them, in the coordinates of the first.

use std::cell::OnceCell;

use super::shell::Shell;
use super::{Contact, ContactKind, Finding, FindingKind, NEAR, Survey};
use crate::geometry::thresholds::TOUCHING;
use crate::geometry::{Placement, Region, vector_area};
use crate::mechanism::forms::{Flat, Form, Medium, across, parallel};

/// Faces within this angle, in degrees, may have been meant to be parallel.
const SLIGHT_TILT: f64 = 1.0;
const POINTS_PER_TURN: usize = 32;

pub struct Pair<'a> {
    pub shells: [&'a Shell<'a>; 2],
    pub relative: Placement,
    /// The second part's forms, placed when first asked for.
    placed: Vec<OnceCell<Option<Form>>>,
}

/// A plane, and a plane or a shaft that is near it across the air.
#[derive(Clone, Copy)]
pub struct Facing {
    pub surfaces: [usize; 2],
    pub gap: f64,
    /// Zero for a shaft.
    pub area: f64,
}

/// What has been found so far. The instances are left to the caller.
#[derive(Default)]
pub struct Found {
    pub survey: Survey,
    pub facings: Vec<Facing>,
}

impl Found {
    pub fn contact(&mut self, kind: ContactKind, surfaces: [usize; 2], area: f64, play: f64) {
        let surfaces = surfaces.map(|surface| [surface; 2]);
        self.survey.contacts.push(Contact { kind, instances: [0; 2], surfaces, area, play });
    }

    pub fn finding(&mut self, kind: FindingKind, surfaces: [usize; 2], amount: f64) {
        self.survey.findings.push(Finding { kind, instances: [0; 2], surfaces, amount });
    }
}

/// `relative` takes the second part's coordinates to the first's.
pub fn examine(first: &Shell, second: &Shell, relative: Placement) -> Survey {
    let pair = Pair { shells: [first, second], relative, placed: vec![OnceCell::new(); second.forms.len()] };
    let mut found = Found::default();
    for b in second.index.meeting(&first.bounds().grown(NEAR).placed(&relative.inverse())) {
        for a in first.index.meeting(&second.boxes[b].placed(&relative).grown(NEAR)) {
            pair.examine_surfaces([a, b], &mut found);
        }
    }
    pair.add_slots(&mut found);
    add_faces(&mut found);
    if !found.survey.findings.iter().any(|finding| finding.kind.is_interference()) {
        let backwards = || second.piercing(first, &relative).map(|([b, a], depth)| ([a, b], depth));
        if let Some((surfaces, depth)) = first.piercing(second, &relative.inverse()).or_else(backwards) {
            found.finding(FindingKind::Pierced, surfaces, depth);
        }
    }
    found.survey
}

/// A line holds a part only where nothing else does.
fn add_faces(found: &mut Found) {
    let (planes, lines): (Vec<_>, Vec<_>) = found.facings.drain(..).partition(|facing| facing.area > 0.0);
    for Facing { surfaces, gap, area } in planes {
        if gap <= TOUCHING {
            found.contact(ContactKind::Face, surfaces, area, 0.0);
        } else {
            found.finding(FindingKind::Gap, surfaces, gap);
        }
    }
    if found.survey.contacts.is_empty() {
        for line in lines.iter().filter(|line| line.gap <= TOUCHING) {
            found.contact(ContactKind::Line, line.surfaces, 0.0, 0.0);
        }
    }
}

pub fn area(region: &Region) -> f64 {
    vector_area(&region.polygon(POINTS_PER_TURN)).length()
}

impl Pair<'_> {
    /// A surface of the first part or of the second, in the first's coordinates.
    pub fn form(&self, side: usize, surface: usize) -> Option<&Form> {
        let own = self.shells[side].forms[surface].as_ref();
        let place =
            |form: &Form| form.placed(&self.relative, self.relative.transform_vector3(form.direction()).normalize());
        if side == 0 { own } else { self.placed[surface].get_or_init(|| own.map(place)).as_ref() }
    }

    fn examine_surfaces(&self, surfaces: [usize; 2], found: &mut Found) {
        let [Some(a), Some(b)] = [0, 1].map(|side| self.shells[side].forms[surfaces[side]].as_ref()) else { return };
        let cosine = a.direction().dot(self.relative.transform_vector3(b.direction())).abs();
        let sine = if a.is_plane() == b.is_plane() { (1.0 - cosine * cosine).max(0.0).sqrt() } else { cosine };
        let Some(b) = (sine <= SLIGHT_TILT.to_radians()).then(|| self.form(1, surfaces[1])).flatten() else { return };
        match (a, b) {
            (Form::Plane(a), Form::Plane(b)) => examine_planes(a, b, surfaces, found),
            (Form::Cylinder(a), Form::Cylinder(b)) => self.examine_cylinders([a, b], surfaces, found),
            _ => {
                let shaft = usize::from(a.is_plane());
                let gap = across(a, b, Medium::Air).first().map(|measure| measure.nominal);
                let gap =
                    gap.filter(|gap| (-TOUCHING..=NEAR).contains(gap) && self.shells[shaft].is_closed(surfaces[shaft]));
                found.facings.extend(gap.map(|gap| Facing { surfaces, gap, area: 0.0 }));
            }
        }
    }
}

fn examine_planes(a: &Flat, b: &Flat, surfaces: [usize; 2], found: &mut Found) {
    let (gap, is_parallel) = (a.height_of(b), parallel(a.normal(), b.normal()));
    if a.normal().dot(b.normal()) > 0.0 {
        if is_parallel && gap.abs() <= TOUCHING && a.overlap(b).is_some() {
            found.finding(FindingKind::Doubled, surfaces, 0.0);
        }
    } else if !is_parallel {
        if gap.abs() <= NEAR && a.overlap(b).is_some() {
            found.finding(FindingKind::Tilted, surfaces, a.normal().angle_between(-b.normal()).to_degrees());
        }
    } else if (-TOUCHING..=NEAR).contains(&gap) {
        found.facings.extend(a.overlap(b).map(|shared| Facing { surfaces, gap, area: area(&shared) }));
    }
}
