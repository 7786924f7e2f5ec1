//! Gives each feature a name, a tag that selects it, and a few words that describe it.

use std::collections::BTreeSet;

use super::features::FeatureDraft;
use super::joints::Site;
use super::names;
use crate::mechanism::forms::Form;
use crate::mechanism::pmi::Surfaces;
use crate::report::inspect::{describe, length, quoted};
use crate::step::{Landmark, Landmarks, Surface};
use crate::study::Units;

const POINTS_IN_A_LINE: usize = 4;

struct Tagger<'a> {
    surfaces: &'a [Surface],
    landmarks: Landmarks<'a>,
    units: Units,
}

pub fn name_and_tag(features: &mut [FeatureDraft], surfaces: &[Surface], units: Units) {
    let (tagger, mut taken) = (Tagger { surfaces, landmarks: Landmarks::new(surfaces), units }, BTreeSet::new());
    for feature in features {
        let (face_name, members) = (tagger.face_name(&feature.members), &feature.members);
        let name = face_name.and_then(names::of_face);
        let name = name.unwrap_or_else(|| names::of_form(&members[0].1, members.len() > 1, units));
        feature.name = names::distinct(name, &mut taken);
        feature.description = tagger.description(members);
        feature.tag = match &feature.letter {
            Some(letter) => format!("pmi = {}", quoted(letter)),
            None => tagger.tag(members, face_name),
        };
    }
}

impl<'a> Tagger<'a> {
    /// A name that just these faces have.
    fn face_name(&self, members: &[(Site, Form)]) -> Option<&'a str> {
        let ([first, second], all) = (members[0].0, self.surfaces);
        let own: Surfaces = members.iter().map(|(site, _)| site[0]).collect();
        let is_own = |name: &&str| (0..all.len()).filter(|&at| all[at].names().any(|one| one == *name)).eq(own.clone());
        all[first].names().find(is_own).filter(|_| first == second)
    }

    /// A name that an exporter made up changes with the next export, so it serves only where no point will.
    fn tag(&self, members: &[(Site, Form)], face_name: Option<&str>) -> String {
        if matches!(members[0].1, Form::Width(_)) {
            let [first, second] = [0, 1].map(|side| at(&self.side(members, side)));
            return format!("sides = [{{ {first} }}, {{ {second} }}]");
        }
        let mut landmarks = self.side(members, 0);
        landmarks.sort_by_key(|landmark| landmark.point.to_array().map(|part| (part * 1e6) as i64));
        let is_ambiguous = landmarks.iter().any(|landmark| !landmark.is_unique);
        match face_name.filter(|name| is_ambiguous || names::of_face(name).is_some()) {
            Some(name) => format!("face = {}", quoted(name)),
            None => at(&landmarks),
        }
    }

    /// One side of every member, all looking the same way.
    fn side(&self, members: &[(Site, Form)], side: usize) -> Vec<Landmark> {
        let is_reversed = |form: &Form| form.direction().dot(members[0].1.direction()) < 0.0;
        let surfaces = members.iter().map(|(site, form)| site[side ^ usize::from(is_reversed(form))]);
        surfaces.map(|surface| self.landmarks.of(surface, self.units.millimetres())).collect()
    }

    fn description(&self, members: &[(Site, Form)]) -> String {
        let (([surface, _], form), count) = (&members[0], members.len());
        let size = length(form.size().unwrap_or_default(), self.units);
        match (form, count) {
            (Form::Width(_), 1) => format!("{size} wide"),
            (Form::Width(_), _) => format!("{count} of them, {size} wide"),
            (Form::Plane(_), 2..) => format!("{count} faces, taken as one plane"),
            (Form::Cylinder(_), 2..) => format!("{count} × ⌀{size}"),
            _ => describe(&self.surfaces[*surface], self.units),
        }
    }
}

/// A long list runs over several lines.
fn at(landmarks: &[Landmark]) -> String {
    let text = |Landmark { point, .. }: &Landmark| format!("[{}, {}, {}]", point.x, point.y, point.z);
    let texts: Vec<String> = landmarks.iter().map(text).collect();
    let lines: Vec<String> = texts.chunks(POINTS_IN_A_LINE).map(|line| line.join(", ")).collect();
    match (&texts[..], &lines[..]) {
        ([only], _) => format!("at = {only}"),
        (_, [line]) => format!("at = [{line}]"),
        _ => format!("at = [\n  {},\n]", lines.join(",\n  ")),
    }
}
