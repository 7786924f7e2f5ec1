//! Makes planes, cylinders, widths and patterns of the faces that tags select.

use super::tags::Tagger;
use super::{Draft, DrawnFeature, Member};
use crate::geometry::Plane;
use crate::geometry::thresholds::TOUCHING;
use crate::mechanism::RemarkKind;
use crate::mechanism::resolving::form::{Flat, Form, Opposed, parallel};
use crate::step::{self, Id, Surface, SurfaceKind};
use crate::study::{FeatureFaces, Problem, Span, Spanned, Tag, quoted};

const FACES_SHOWN: usize = 6;

/// A form, and the entity numbers of its faces.
type Found<T = Form> = (T, Vec<Id>);

impl Draft<'_> {
    pub(super) fn add_features(&mut self, model: &step::Part) {
        let tagger = Tagger { model, key: &self.part.key, units: self.study.units };
        for (feature, stated) in self.part.features.iter().enumerate() {
            let found = match &stated.faces {
                Some(FeatureFaces::Tagged(tag)) => self.tagged(&tagger, tag),
                Some(FeatureFaces::Sides(sides)) => self.widths(&tagger, sides),
                None => None,
            };
            let first = self.drawing.members.len();
            let members =
                found.into_iter().flatten().map(|(form, faces)| Member { feature, form, faces, limits: None });
            self.drawing.members.extend(members);
            self.drawing.features.push(DrawnFeature {
                key: stated.key.clone(),
                members: first..self.drawing.members.len(),
                datum: stated.datum.as_ref().map(|letter| letter.value.clone()),
                perfect: stated.perfect.is_some(),
                envelope: false,
                has_flatness: false,
                straightness: 0.0,
            });
        }
        self.note_shared_faces();
    }

    /// In the order of the selectors; none if any of them fails.
    fn surfaces<'m>(&mut self, tagger: &Tagger<'m>, tag: &Tag) -> Option<Vec<&'m Surface>> {
        let selected: Vec<_> = tag.iter().map(|selector| self.problems.keep(tagger.select(selector))).collect();
        let mut seen = rustc_hash::FxHashSet::default();
        let all = selected.into_iter().collect::<Option<Vec<_>>>()?.into_iter().flatten();
        Some(all.filter(|surface| seen.insert(surface.faces[0].id)).collect())
    }

    fn tagged(&mut self, tagger: &Tagger, tag: &Tag) -> Option<Vec<Found>> {
        let surfaces = self.surfaces(tagger, tag)?;
        let planes = coplanar_groups(&surfaces).into_iter().map(|(flat, ids)| (Form::Plane(Box::new(flat)), ids));
        let cylinders = surfaces.iter().filter_map(|surface| match surface.kind {
            SurfaceKind::Cylinder { cylinder, .. } => Some((Form::Cylinder(cylinder), surface.ids())),
            _ => None,
        });
        let found: Vec<Found> = planes.chain(cylinders).collect();
        let first = &found.first()?.0;
        let message = match found.iter().map(|(form, _)| form.noun()).find(|&noun| noun != first.noun()) {
            Some(other) => format!("this selects both a {} and a {other}", first.noun()),
            None if first.is_plane() && found.len() > 1 => {
                format!("this selects {} faces that are not in one plane", surfaces.len())
            }
            None => return Some(found),
        };
        let listed: String =
            surfaces.iter().take(FACES_SHOWN).map(|one| format!("\n{}", tagger.describe(one))).collect();
        self.problems.add(
            &tag.span,
            message,
            format!("make a feature of each, or use `sides` for a slot or a tab:{listed}"),
        );
        None
    }

    fn widths(&mut self, tagger: &Tagger, sides: &Spanned<[Tag; 2]>) -> Option<Vec<Found>> {
        let [first, second] = sides.each_ref().map(|tag| {
            let surfaces = self.surfaces(tagger, tag)?;
            if surfaces.iter().any(|surface| !matches!(surface.kind, SurfaceKind::Plane(_))) {
                self.problems.add(
                    &tag.span,
                    "a side of a width is a plane, but this selects a cylinder",
                    "tag the flat side",
                );
                return None;
            }
            Some(coplanar_groups(&surfaces))
        });
        let in_order = sides.iter().all(|tag| tag.len() > 1);
        self.problems.keep(pair_sides(&first?, &second?, in_order, &sides.span))
    }

    /// Two features on one face would deviate apart, as no real face can.
    fn note_shared_faces(&mut self) {
        let mut owners = rustc_hash::FxHashMap::default();
        let mut shared = std::collections::BTreeSet::new();
        for member in &self.drawing.members {
            let others = member.faces.iter().map(|&face| *owners.entry(face).or_insert(member.feature));
            shared.extend(others.filter(|&other| other != member.feature).map(|other| (other, member.feature)));
        }
        for (first, second) in shared {
            let [one, other] = [first, second].map(|feature| quoted(&self.drawing.name(feature)));
            let text = format!("{one} and {other} share a face, but are taken to deviate independently");
            self.note(RemarkKind::Warning, second, text);
        }
    }
}

fn coplanar_groups(surfaces: &[&Surface]) -> Vec<Found<Flat>> {
    let mut groups: Vec<Found<Plane>> = Vec::new();
    for surface in surfaces {
        let SurfaceKind::Plane(plane) = &surface.kind else { continue };
        let inside = surface.faces[0].bounds.centre();
        let on_plane = inside - (inside - plane.point).project_onto_normalized(plane.normal);
        let is_coplanar = |group: &Plane| {
            let level = (on_plane - group.point).dot(group.normal).abs() <= TOUCHING;
            level && group.normal.dot(plane.normal) > 0.0 && parallel(group.normal, plane.normal)
        };
        match groups.iter_mut().find(|(group, _)| is_coplanar(group)) {
            Some((group, ids)) => {
                group.outline.edges.extend(&plane.outline.edges);
                ids.extend(surface.ids());
            }
            None => groups.push((Plane { point: on_plane, ..plane.clone() }, surface.ids())),
        }
    }
    groups.into_iter().map(|(plane, ids)| (Flat::new(plane), ids)).collect()
}

/// Pairs listed sides in the order written, and others each with the nearest that lies opposite.
fn pair_sides(
    first: &[Found<Flat>],
    second: &[Found<Flat>],
    in_order: bool,
    span: &Span,
) -> Result<Vec<Found>, Problem> {
    if first.len() != second.len() {
        let message = format!("one side selects {} planes, and the other {}", first.len(), second.len());
        return Err(Problem::at(span, message, "each slot or tab needs one plane on either side"));
    }
    let mut unused: Vec<&Found<Flat>> = second.iter().collect();
    let mut widths: Vec<Found> = Vec::new();
    for (side, ids) in first {
        let candidates = unused.iter().take(if in_order { 1 } else { unused.len() }).enumerate();
        let opposite = candidates.filter_map(|(at, other)| Some((at, Opposed::new(side, &other.0)?)));
        let Some((at, width)) = opposite.min_by(|a, b| a.1.width.total_cmp(&b.1.width)) else {
            let cure = "the sides of a slot or a tab are parallel, look opposite ways and lie across from each other";
            return Err(Problem::at(span, "these sides do not make a width", cure));
        };
        widths.push((Form::Width(Box::new(width)), [&ids[..], &unused.remove(at).1].concat()));
    }
    if widths.iter().any(|(form, _)| form.is_internal() != widths[0].0.is_internal()) {
        return Err(Problem::at(
            span,
            "these sides make both a slot and a tab",
            "list the sides' points in matching order",
        ));
    }
    Ok(widths)
}
