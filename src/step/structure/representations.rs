//! Which shape representations belong to which product.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::step::{Entities, Entity, Fault, Id, Units};

pub const RELATIONSHIPS: [&str; 2] = ["SHAPE_REPRESENTATION_RELATIONSHIP", WITH_TRANSFORMATION];
pub const WITH_TRANSFORMATION: &str = "REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION";

pub struct Representation {
    pub units: Units,
    /// By rising number.
    pub items: Vec<Id>,
}

pub struct Representations<'a> {
    pub file: &'a Entities,
    /// By what they describe: a product definition, or one usage of it.
    described: FxHashMap<Id, Vec<Id>>,
    /// Those of a product definition's shape aspects, where some exporters put the solid.
    of_aspects: FxHashMap<Id, Vec<Id>>,
    /// The product definition of each representation that has one.
    owners: FxHashMap<Id, Id>,
    read: FxHashMap<Id, std::rc::Rc<Representation>>,
    /// The units taken for a representation that names none, once that has happened.
    pub assumed_units: Option<Units>,
}

impl<'a> Representations<'a> {
    /// `placing` are the relationships that place a component, which join nothing.
    pub fn new(file: &'a Entities, definitions: &[Id], placing: &FxHashSet<Id>) -> Result<Self, Fault> {
        let (described, of_aspects, owners, read) = Default::default();
        let mut all = Self { file, described, of_aspects, owners, read, assumed_units: None };
        for link in file.read_all(&["SHAPE_DEFINITION_REPRESENTATION"]) {
            all.add(&link?)?;
        }
        // The supertype mostly carries properties, but some exporters use it for the shape too.
        let is_shape = |link: &Entity| {
            link.entity(0).is_ok_and(|property| property.is("PRODUCT_DEFINITION_SHAPE"))
                && link.entity(1).is_ok_and(|shown| shown.type_name().ends_with("SHAPE_REPRESENTATION"))
        };
        for link in file.read_all(&["PROPERTY_DEFINITION_REPRESENTATION"]).flatten().filter(is_shape) {
            all.add(&link)?;
        }
        for &definition in definitions {
            for &representation in all.described.get(&definition).into_iter().flatten() {
                all.owners.entry(representation).or_insert(definition);
            }
        }
        all.join(definitions, &related(file, placing)?);
        Ok(all)
    }

    fn add(&mut self, link: &Entity) -> Result<(), Fault> {
        let Some(property) = link.optional(0)? else { return Ok(()) };
        let Some(subject) = property.optional(2)? else { return Ok(()) };
        if *link.value(1) == crate::step::Value::Unset {
            return Ok(());
        }
        if subject.is("SHAPE_ASPECT") {
            if let Ok(definition) = subject.entity(2).and_then(|shape| shape.reference(2)) {
                self.of_aspects.entry(definition).or_default().push(link.reference(1)?);
            }
        } else {
            self.described.entry(subject.id).or_default().push(link.reference(1)?);
        }
        Ok(())
    }

    /// Gives each product the representations that are tied to its own, short of those that another product names.
    fn join(&mut self, definitions: &[Id], related: &FxHashMap<Id, Vec<Id>>) {
        let named: FxHashSet<Id> = self.owners.keys().copied().collect();
        for definition in definitions {
            let Some(own) = self.described.get_mut(definition) else { continue };
            let mut seen = FxHashSet::default();
            own.retain(|&representation| seen.insert(representation));
            let mut next = 0;
            while let Some(representation) = own.get(next) {
                for &other in related.get(representation).into_iter().flatten() {
                    if !named.contains(&other) && seen.insert(other) {
                        own.push(other);
                        self.owners.entry(other).or_insert(*definition);
                    }
                }
                next += 1;
            }
        }
    }

    /// Of a product definition or a usage.
    pub fn of(&self, subject: Id) -> &[Id] {
        self.described.get(&subject).map_or(&[], Vec::as_slice)
    }

    pub fn of_aspects(&self, definition: Id) -> &[Id] {
        self.of_aspects.get(&definition).map_or(&[], Vec::as_slice)
    }

    pub fn owner(&self, representation: Id) -> Option<Id> {
        self.owners.get(&representation).copied()
    }

    pub fn get(&mut self, id: Id) -> Result<std::rc::Rc<Representation>, Fault> {
        if let Some(known) = self.read.get(&id) {
            return Ok(known.clone());
        }
        let entity = self.file.get(id)?;
        let mut items = if entity.value(1).list().is_some() { entity.value(1).ids() } else { entity.ids(1)? };
        items.sort_unstable();
        items.dedup();
        if let Some(&missing) = items.iter().find(|&&item| !self.file.contains(item)) {
            entity.follow(missing)?;
        }
        let file = self.file;
        let units = Units::of_representation(&entity)?.unwrap_or_else(|| {
            *self.assumed_units.get_or_insert_with(|| Units::of_file(file).unwrap_or(Units::MILLIMETRES))
        });
        Ok(self.read.entry(id).or_insert(Representation { units, items }.into()).clone())
    }
}

/// The representations that share their coordinates with each one.
fn related(file: &Entities, placing: &FxHashSet<Id>) -> Result<FxHashMap<Id, Vec<Id>>, Fault> {
    let mut related: FxHashMap<Id, Vec<Id>> = FxHashMap::default();
    for id in file.of_type(RELATIONSHIPS[0]).iter().filter(|id| !placing.contains(id)) {
        let relationship = file.get(*id)?;
        if !relationship.is(WITH_TRANSFORMATION) {
            let (first, second) = (relationship.reference(2)?, relationship.reference(3)?);
            related.entry(first).or_default().push(second);
            related.entry(second).or_default().push(first);
        }
    }
    Ok(related)
}
