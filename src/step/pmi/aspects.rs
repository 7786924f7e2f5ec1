//! From an annotation to its faces, through shape aspects that may nest.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Annotation, Damage, Target, dimensions, meshes};
use crate::step::{Entities, Entity, Fault, Id};

const USAGES: [&str; 4] = [
    "GEOMETRIC_ITEM_SPECIFIC_USAGE",
    "ITEM_IDENTIFIED_REPRESENTATION_USAGE",
    "CHAIN_BASED_GEOMETRIC_ITEM_SPECIFIC_USAGE",
    "CHAIN_BASED_ITEM_IDENTIFIED_REPRESENTATION_USAGE",
];
const RELATIONSHIPS: [&str; 2] = ["SHAPE_ASPECT_RELATIONSHIP", "SHAPE_ASPECT_DERIVING_RELATIONSHIP"];
const DERIVED: [&str; 2] = ["CENTRE_OF_SYMMETRY", "DERIVED_SHAPE_ASPECT"];
const CONSTRUCTED: [&str; 7] = [
    "APEX",
    "EXTENSION",
    "GEOMETRIC_ALIGNMENT",
    "GEOMETRIC_INTERSECTION",
    "PARALLEL_OFFSET",
    "PERPENDICULAR_TO",
    "TANGENT",
];
const BODIES: [&str; 4] = ["MANIFOLD_SOLID_BREP", "BREP_WITH_VOIDS", "CLOSED_SHELL", "SHELL_BASED_SURFACE_MODEL"];
pub const TARGETS: [&str; 2] = ["DATUM_TARGET", "PLACED_DATUM_TARGET_FEATURE"];

type Links = FxHashMap<Id, Vec<Id>>;

pub struct Aspects<'a> {
    pub file: &'a Entities,
    /// The geometry that each aspect names.
    items: Links,
    /// From the relating aspect to the related ones, and back.
    members: Links,
    holders: Links,
}

impl<'a> Aspects<'a> {
    pub fn new(file: &'a Entities, damage: &mut Damage) -> Self {
        let (mut items, mut members, mut holders) = (Links::default(), Links::default(), Links::default());
        damage.each(file, &USAGES, |usage| {
            let values = usage.record(USAGES[1]).unwrap_or(&usage.values);
            if let [_, _, aspect, _, item, ..] = values
                && let Some(aspect) = aspect.id()
            {
                item.ids()
                    .into_iter()
                    .filter(|&id| !file.contains(id))
                    .try_for_each(|id| usage.follow(id).map(drop))?;
                items.entry(aspect).or_default().extend(item.ids());
            }
            Ok(())
        });
        // Before AP242, an aspect had a shape representation of its own.
        for (aspect, shape) in file.read_all(&["SHAPE_DEFINITION_REPRESENTATION"]).flatten().filter_map(own_shape) {
            items.entry(aspect).or_insert(shape);
        }
        damage.each(file, &RELATIONSHIPS, |link| {
            if link.which(&dimensions::TYPES).is_none() {
                let values = link.record(RELATIONSHIPS[0]).unwrap_or(&link.values);
                let ends = values.get(2).and_then(|end| end.id()).zip(values.get(3).and_then(|end| end.id()));
                let (holder, member) = ends.ok_or_else(|| link.fault("does not join two aspects"))?;
                [holder, member].into_iter().try_for_each(|end| link.follow(end).map(drop))?;
                members.entry(holder).or_default().push(member);
                holders.entry(member).or_default().push(holder);
            }
            Ok(())
        });
        Self { file, items, members, holders }
    }

    /// The aspects that relate this one.
    pub fn holders(&self, aspect: Id) -> &[Id] {
        self.holders.get(&aspect).map_or(&[], Vec::as_slice)
    }

    pub fn members(&self, aspect: Id) -> &[Id] {
        self.members.get(&aspect).map_or(&[], Vec::as_slice)
    }

    /// An annotation on some aspects, dimensions or a whole shape.
    pub fn annotation(&self, entity: &Entity, name: String, subjects: &[Id]) -> Result<Annotation, Fault> {
        let mut note = Annotation { id: entity.id, name, ..Annotation::default() };
        let mut seen: FxHashSet<Id> = subjects.iter().copied().collect();
        let mut waiting = subjects.to_vec();
        while let Some(next) = waiting.pop() {
            let aspect = entity.follow(next)?;
            // A datum feature relates its datum, which is no part of it.
            if aspect.is("DATUM") && !subjects.contains(&next) {
                continue;
            }
            self.take_in(&aspect, &mut note)?;
            let mut below = [self.members(next), &dimensions::subjects(&aspect)].concat();
            if below.is_empty() && !self.items.contains_key(&next) && is_group(&aspect) {
                // Some writers relate a group and its members the other way round.
                below = self.holders(next).to_vec();
            }
            waiting.extend(below.into_iter().filter(|&id| seen.insert(id)));
        }
        for ids in [&mut note.target.faces, &mut note.target.edges] {
            ids.sort_unstable();
            ids.dedup();
        }
        Ok(note)
    }

    fn take_in(&self, aspect: &Entity, note: &mut Annotation) -> Result<(), Fault> {
        let is_shape = |entity: &Entity| entity.is("PRODUCT_DEFINITION_SHAPE");
        let shape = if is_shape(aspect) { Some(aspect.clone()) } else { aspect.entity(2).ok().filter(is_shape) };
        note.owner = note.owner.or(shape.and_then(|shape| shape.value(2).id()));
        let target = &mut note.target;
        target.whole_part |= is_shape(aspect);
        target.derived |= aspect.which(&DERIVED).or(aspect.which(&dimensions::TYPES)).is_some();
        target.constructed |= aspect.which(&CONSTRUCTED).is_some();
        self.items.get(&aspect.id).into_iter().flatten().try_for_each(|&item| add_item(aspect.follow(item)?, target))
    }
}

fn is_group(aspect: &Entity) -> bool {
    aspect.types().any(|name| name.starts_with("COMPOSITE_")) || aspect.which(&DERIVED).is_some()
}

fn own_shape(link: Entity) -> Option<(Id, Vec<Id>)> {
    let subject = link.entity(0).ok()?.entity(2).ok()?;
    let is_aspect = subject.types().any(|name| name.ends_with("SHAPE_ASPECT") || name == "DATUM_FEATURE");
    is_aspect.then(|| Some((subject.id, link.entity(1).ok()?.value(1).ids())))?
}

fn add_item(item: Entity, target: &mut Target) -> Result<(), Fault> {
    if item.which(&["ADVANCED_FACE", "FACE_SURFACE"]).is_some() {
        target.faces.push(item.id);
    } else if item.types().any(|name| name.ends_with("TRIANGULATED_FACE")) {
        meshes::add(&item, target)?;
    } else if item.is("ORIENTED_FACE") {
        target.faces.push(item.reference(2)?);
    } else if item.which(&["OPEN_SHELL", "CONNECTED_FACE_SUB_SET"]).is_some() {
        target.faces.extend(item.value(1).ids());
    } else if item.is("EDGE_CURVE") {
        target.edges.push(item.id);
    } else if item.is("ORIENTED_EDGE") {
        target.edges.push(item.reference(3)?);
    }
    target.whole_part |= item.which(&BODIES).is_some();
    Ok(())
}
