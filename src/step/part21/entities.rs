//! All the entities of one file.

use std::fmt;

use super::index::{Entry, Index};
use super::parser::Parser;
use super::{Entity, pieces};
use crate::step::{Fault, Id};

pub struct Entities {
    text: Vec<u8>,
    index: Index,
}

impl Entities {
    /// Indexes the text. A mistake inside an entity's brackets shows only when that entity is read.
    pub fn new(mut text: Vec<u8>) -> Result<Self, Fault> {
        let index = Index::new(&mut text)?;
        Ok(Self { text, index })
    }

    /// The entities written with exactly this type, or with it among those of a complex instance, in the file's order.
    pub fn of_type(&self, name: &str) -> &[Id] {
        self.index.by_type.get(name.as_bytes()).map_or(&[], Vec::as_slice)
    }

    /// The entities of any of these types, each once, by rising number.
    pub fn of_types(&self, names: &[&str]) -> Vec<Id> {
        let mut ids: Vec<Id> = names.iter().flat_map(|name| self.of_type(name)).copied().collect();
        ids.sort_unstable();
        ids.dedup();
        ids
    }

    /// Reads the entities of any of these types.
    pub fn read_all(&self, names: &[&str]) -> impl Iterator<Item = Result<Entity<'_>, Fault>> + use<'_> {
        self.of_types(names).into_iter().map(|id| self.get(id))
    }

    pub fn contains(&self, id: Id) -> bool {
        !self.entries(id).is_empty()
    }

    /// Parses the entity. `Entity::follow` is better for a reference, because its fault names the referring line.
    pub fn get(&self, id: Id) -> Result<Entity<'_>, Fault> {
        self.find(id).unwrap_or_else(|| Err(Fault::anywhere(format!("#{id} is not in the file"))))
    }

    pub(super) fn find(&self, id: Id) -> Option<Result<Entity<'_>, Fault>> {
        let (first, twins) = self.entries(id).split_first()?;
        let records = |entry: &Entry| Parser::new(&self.text[entry.offset as usize..]).records();
        let line = first.line as usize;
        Some(match twins.iter().find(|twin| twins.len() > 1 || records(twin) != records(first)) {
            Some(twin) => Err(Fault::at(line, format!("#{id} is defined again on line {}", twin.line))),
            None => match records(first) {
                Ok(records) => Ok(Entity::new(self, id, line, records)),
                Err(problem) => Err(Fault::at(line, format!("#{id} {problem}"))),
            },
        })
    }

    /// An entity's text as it was written, cut at its references.
    pub(in crate::step) fn pieces(&self, id: Id) -> Option<pieces::Pieces<'_>> {
        pieces::cut(&self.text[self.entries(id).first()?.offset as usize..])
    }

    /// One entry, unless the file is faulty.
    fn entries(&self, id: Id) -> &[Entry] {
        let entries = &self.index.entries;
        let id_at = |position: usize| entries.get(position).map(|entry| entry.id);
        // Most files number their entities without gaps.
        let guess = id.saturating_sub(id_at(0).unwrap_or(0)).min(entries.len() as Id) as usize;
        let guessed = id_at(guess) == Some(id) && id_at(guess.wrapping_sub(1)) != Some(id);
        let first = if guessed { guess } else { entries.partition_point(|entry| entry.id < id) };
        let count = entries[first..].iter().take(3).take_while(|entry| entry.id == id).count();
        &entries[first..first + count]
    }
}

impl fmt::Debug for Entities {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{} entities", self.index.entries.len())
    }
}
