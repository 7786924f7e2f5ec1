//! The two ways of placing one representation in another.

use super::representations::{Representation, Representations, WITH_TRANSFORMATION};
use crate::geometry::Placement;
use crate::step::space::Space;
use crate::step::{Entity, Fault, Id};

/// From the coordinates of a relationship's first representation to those of its second.
pub fn first_to_second(relationship: &Entity, all: &mut Representations) -> Result<Placement, Fault> {
    if !relationship.is(WITH_TRANSFORMATION) {
        return Ok(Placement::IDENTITY);
    }
    let (first, second) = (all.get(relationship.reference(2)?)?, all.get(relationship.reference(3)?)?);
    let transformation = relationship.entity(4)?;
    if !transformation.is("ITEM_DEFINED_TRANSFORMATION") {
        return Space::new(second.units).motion(transformation);
    }
    let (mut from, mut to) = (transformation.entity(2)?, transformation.entity(3)?);
    let holds = |holder: &Representation, item: &Entity| u8::from(holder.items.binary_search(&item.id).is_ok());
    // Some exporters write the two frames in the other order than their representations.
    if holds(&first, &to) + holds(&second, &from) > holds(&first, &from) + holds(&second, &to) {
        std::mem::swap(&mut from, &mut to);
    }
    Ok(Space::new(second.units).motion(to)? * Space::new(first.units).motion(from)?.inverse())
}

/// The representation that a `MAPPED_ITEM` shows, and where it lies in the `holder` of that item.
pub fn mapped(item: &Entity, holder: &Representation, all: &mut Representations) -> Result<(Id, Placement), Fault> {
    let map = item.entity(1)?;
    let shown = map.reference(1)?;
    let origin = Space::new(all.get(shown)?.units).motion(map.entity(0)?)?;
    Ok((shown, Space::new(holder.units).motion(item.entity(2)?)? * origin.inverse()))
}
