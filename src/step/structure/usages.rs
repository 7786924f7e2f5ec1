//! Which product uses which, and where it puts it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::contents::Collector;
use super::transformation::first_to_second;
use crate::geometry::Placement;
use crate::geometry::thresholds::SAME_POINT;
use crate::step::{Entities, Entity, Fault, Id};

/// What exporters write when a component has no name.
const NAMELESS: [&str; 5] = ["next assembly relationship", "next assembly usage occurrence", "unknown", "=>", "*dit"];

/// One product inside another, as the file states it.
pub struct Usage<'a> {
    pub entity: Entity<'a>,
    pub parent: Id,
    pub child: Id,
    relationship: Option<Id>,
}

pub struct Usages<'a> {
    /// By rising number.
    pub list: Vec<Usage<'a>>,
    /// The representation relationships that place them.
    pub placing: FxHashSet<Id>,
}

impl<'a> Usages<'a> {
    pub fn read(file: &'a Entities) -> Result<Self, Fault> {
        let (mut placed, mut placing) = (FxHashMap::default(), FxHashSet::default());
        let mut ids = file.of_type("NEXT_ASSEMBLY_USAGE_OCCURRENCE").to_vec();
        for link in file.read_all(&["CONTEXT_DEPENDENT_SHAPE_REPRESENTATION"]) {
            let link = link?;
            let (relationship, usage) = (link.reference(0)?, link.entity(1)?.entity(2)?);
            if usage.is("SPECIFIED_HIGHER_USAGE_OCCURRENCE") {
                return Err(usage.fault(
                    "moves a part inside one copy of a subassembly, which polytol does not follow; \
                     export with flexible subassemblies made rigid or dissolved",
                ));
            }
            if usage.types().any(|name| name.contains("USAGE") && !name.starts_with("MAKE_FROM")) {
                ids.push(usage.id);
            }
            placed.entry(usage.id).or_insert(relationship);
            placing.insert(relationship);
        }
        ids.sort_unstable();
        ids.dedup();
        let read = |id: Id| {
            let entity = file.get(id)?;
            let (parent, child) = (entity.reference(3)?, entity.reference(4)?);
            Ok(Usage { entity, parent, child, relationship: placed.get(&id).copied() })
        };
        Ok(Self { list: ids.into_iter().map(read).collect::<Result<_, Fault>>()?, placing })
    }
}

impl Usage<'_> {
    /// Empty if it has none that tells a designer anything.
    pub fn name(&self) -> String {
        let telling = |name: &String| {
            let lower = name.to_lowercase();
            let is_serial = lower.trim_start_matches("nauo").bytes().all(|byte| byte.is_ascii_digit());
            !is_serial && !NAMELESS.iter().any(|nameless| lower.starts_with(nameless))
        };
        [1, 5].into_iter().map(|attribute| self.entity.name(attribute)).find(telling).unwrap_or_default()
    }

    /// From the child's coordinates to the parent's, if the usage itself says.
    pub fn placement(&self, collector: &mut Collector) -> Result<Option<Placement>, Fault> {
        let Some(relationship) = self.relationship else {
            let own = collector.all.of(self.entity.id).to_vec();
            let placed = collector.collect(Some(self.parent), &own)?.placed;
            return Ok(matches!(placed[..], [(child, _)] if child == self.child).then(|| placed[0].1));
        };
        let relationship = self.entity.follow(relationship)?;
        let (first, second) = (relationship.reference(2)?, relationship.reference(3)?);
        let all = &mut *collector.all;
        let fits = |inner: Id, outer: Id| {
            u8::from(all.of(self.child).contains(&inner)) + u8::from(all.of(self.parent).contains(&outer))
        };
        // The recommended practice puts the child first; SolidWorks and others put the parent first.
        let parent_first = fits(second, first) > fits(first, second);
        let placement = first_to_second(&relationship, all)?;
        Ok(Some(if parent_first { placement.inverse() } else { placement }))
    }
}

/// Pairs the usages of one product in another with the mapped items that place it there. A usage without a placement
/// takes the next item that no other usage accounts for; the items left over are returned.
pub fn share_out(usages: &mut [&mut Option<Placement>], items: Vec<Placement>) -> Vec<Placement> {
    let mut items = std::collections::VecDeque::from(items);
    for known in usages.iter().filter_map(|placement| **placement) {
        if let Some(same) = items.iter().position(|item| item.abs_diff_eq(known, SAME_POINT)) {
            items.remove(same);
        }
    }
    for placement in usages.iter_mut().filter(|placement| placement.is_none()) {
        **placement = items.pop_front();
    }
    items.into()
}
