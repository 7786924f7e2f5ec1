//! What a product's representations hold: bodies, meshes, and other products.

use rustc_hash::{FxHashMap, FxHashSet};

use super::representations::{Representations, WITH_TRANSFORMATION};
use super::transformation::{first_to_second, mapped};
use crate::geometry::Placement;
use crate::step::limits::{DEEPEST_NESTING, MOST_INSTANCES};
use crate::step::space::Space;
use crate::step::{Entity, Fault, Id};

pub const SOLIDS: [&str; 3] = ["MANIFOLD_SOLID_BREP", "BREP_WITH_VOIDS", "FACETED_BREP"];
pub const SHEET_MODELS: [&str; 2] = ["SHELL_BASED_SURFACE_MODEL", "FACE_BASED_SURFACE_MODEL"];
pub const MESHES: [&str; 7] = [
    "TESSELLATED_SOLID",
    "TESSELLATED_SHELL",
    "TRIANGULATED_FACE",
    "COMPLEX_TRIANGULATED_FACE",
    "TRIANGULATED_SURFACE_SET",
    "COMPLEX_TRIANGULATED_SURFACE_SET",
    "CUBIC_BEZIER_TRIANGULATED_FACE",
];
const LOOSE_TOPOLOGY: [&str; 5] = ["CLOSED_SHELL", "OPEN_SHELL", "CONNECTED_FACE_SET", "ADVANCED_FACE", "FACE_SURFACE"];

/// A solid or a set of sheets, not yet read.
#[derive(Clone, Debug)]
pub struct Body {
    pub solid: bool,
    /// Its shells, or a single face.
    pub shells: Vec<Id>,
    /// The item and its representation, either of which may carry its colour.
    pub holders: [Id; 2],
    pub space: Space,
}

#[derive(Default)]
pub struct Contents {
    pub bodies: Vec<Body>,
    /// The product definitions whose shapes are placed in this one.
    pub placed: Vec<(Id, Placement)>,
    pub has_meshes: bool,
    /// It has trimmed surfaces that are not faces.
    pub has_loose_surfaces: bool,
    /// The type of a solid that is given by a recipe, such as a sweep, and not by its faces.
    pub recipe: Option<String>,
}

/// Collects the contents of products.
pub struct Collector<'r, 'a> {
    pub all: &'r mut Representations<'a>,
    /// For each representation, those that a relationship places in it outside any usage.
    inserts: FxHashMap<Id, Vec<(Id, Placement)>>,
    /// The representations being collected, outermost first.
    trail: Vec<Id>,
    visits: usize,
}

impl<'r, 'a> Collector<'r, 'a> {
    /// `assembled` holds each pair of product definitions of which the first uses the second.
    pub fn new(
        all: &'r mut Representations<'a>,
        placing: &FxHashSet<Id>,
        assembled: &FxHashSet<(Id, Id)>,
    ) -> Result<Self, Fault> {
        let mut inserts: FxHashMap<Id, Vec<_>> = FxHashMap::default();
        for &id in all.file.of_type(WITH_TRANSFORMATION).iter().filter(|id| !placing.contains(id)) {
            let relationship = all.file.get(id)?;
            let (first, second) = (relationship.reference(2)?, relationship.reference(3)?);
            let first_is_inside = match (all.owner(first), all.owner(second)) {
                (Some(a), Some(b)) if !assembled.contains(&(a, b)) && !assembled.contains(&(b, a)) => continue,
                (Some(a), Some(b)) => assembled.contains(&(b, a)),
                (owner, _) => owner.is_none(),
            };
            let placement = first_to_second(&relationship, all)?;
            if first_is_inside {
                inserts.entry(second).or_default().push((first, placement));
            } else {
                inserts.entry(first).or_default().push((second, placement.inverse()));
            }
        }
        Ok(Self { all, inserts, trail: Vec::new(), visits: 0 })
    }

    /// What some representations of the product `definition` hold.
    pub fn collect(&mut self, definition: Option<Id>, representations: &[Id]) -> Result<Contents, Fault> {
        let mut contents = Contents::default();
        for &representation in representations {
            self.visit(definition, representation, Placement::IDENTITY, &mut contents)?;
        }
        // A body can be listed by two representations of one product.
        let mut seen = FxHashSet::default();
        let bits = |body: &Body| body.space.placement.to_cols_array().map(|number| (number + 0.0).to_bits());
        contents.bodies.retain(|body| seen.insert((body.shells.clone(), bits(body))));
        Ok(contents)
    }

    fn visit(&mut self, definition: Option<Id>, id: Id, placement: Placement, out: &mut Contents) -> Result<(), Fault> {
        self.check_limits(id)?;
        self.trail.push(id);
        let representation = self.all.get(id)?;
        let mut inside = self.inserts.get(&id).cloned().unwrap_or_default();
        for &item in &representation.items {
            let item = self.all.file.get(item)?;
            if item.is("MAPPED_ITEM") {
                inside.push(mapped(&item, &representation, self.all)?);
            } else if let Some(shells) = shells(&item)? {
                let (solid, space) = (item.which(&SOLIDS).is_some(), Space { units: representation.units, placement });
                out.bodies.push(Body { solid, shells, holders: [item.id, id], space });
                self.visits += 1;
            } else {
                out.has_meshes |= item.which(&MESHES).is_some();
                out.has_loose_surfaces |= holds_trimmed_surfaces(&item);
                out.recipe = out.recipe.take().or_else(|| recipe(&item));
            }
        }
        for (shown, local) in inside {
            match self.all.owner(shown).filter(|&owner| Some(owner) != definition) {
                Some(component) => out.placed.push((component, placement * local)),
                None => self.visit(definition, shown, placement * local, out)?,
            }
        }
        self.trail.pop();
        Ok(())
    }

    fn check_limits(&mut self, id: Id) -> Result<(), Fault> {
        self.visits += 1;
        let problem = if self.trail.contains(&id) {
            "is placed inside itself: the references form a cycle".to_owned()
        } else if self.trail.len() > DEEPEST_NESTING {
            format!("is nested over {DEEPEST_NESTING} deep, which is the limit")
        } else if self.visits > 4 * MOST_INSTANCES {
            "takes the model over 1,000,000 instances, which is the limit".to_owned()
        } else {
            return Ok(());
        };
        Err(self.all.file.get(id)?.fault(problem))
    }
}

/// None if the item is not a body.
fn shells(item: &Entity) -> Result<Option<Vec<Id>>, Fault> {
    let shells = if item.which(&SOLIDS).is_some() {
        [vec![item.reference(1)?], item.value(2).ids()].concat()
    } else if item.which(&SHEET_MODELS).is_some() {
        item.ids(1)?
    } else {
        return Ok(item.which(&LOOSE_TOPOLOGY).map(|_| vec![item.id]));
    };
    if let Some(&missing) = shells.iter().find(|&&shell| !item.file.contains(shell)) {
        item.follow(missing)?;
    }
    Ok(Some(shells))
}

fn recipe(item: &Entity) -> Option<String> {
    let is_solid = |name: &&str| name.ends_with("_SOLID") || name.starts_with("SOLID_") || *name == "BOOLEAN_RESULT";
    item.types().find(is_solid).filter(|_| item.which(&MESHES).is_none()).map(str::to_owned)
}

fn holds_trimmed_surfaces(item: &Entity) -> bool {
    let is_trimmed = |id: Id| item.follow(id).is_ok_and(|member| member.types().any(|name| name.contains("SURFACE")));
    item.is("GEOMETRIC_SET") && item.value(1).ids().into_iter().any(is_trimmed)
}
