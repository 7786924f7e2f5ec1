//! One parsed entity, and checked access to its attributes.

use std::ops::Range;

use super::parser::Record;
use super::{Entities, Value};
use crate::step::{Fault, Id};

/// Supertypes, each before its subtypes. A complex instance lists its types alphabetically; with these moved to the
/// front, its attributes stand where a simple instance has them.
const SUPERTYPES: [&str; 15] = [
    "REPRESENTATION_ITEM",
    "REPRESENTATION",
    "REPRESENTATION_RELATIONSHIP",
    "PRODUCT_DEFINITION",
    "PRODUCT_DEFINITION_RELATIONSHIP",
    "PROPERTY_DEFINITION",
    "SHAPE_ASPECT",
    "GEOMETRIC_TOLERANCE",
    "STYLED_ITEM",
    "MANIFOLD_SOLID_BREP",
    "CONNECTED_FACE_SET",
    "FACE",
    "EDGE",
    "SURFACE_CURVE",
    "SWEPT_SURFACE",
];

/// Attributes are counted from zero, inherited ones first.
#[derive(Clone, Debug)]
pub struct Entity<'a> {
    pub id: Id,
    pub line: usize,
    pub file: &'a Entities,
    pub values: Vec<Value<'a>>,
    records: Vec<(&'a str, Range<usize>)>,
}

impl<'a> Entity<'a> {
    pub(super) fn new(file: &'a Entities, id: Id, line: usize, mut written: Vec<Record<'a>>) -> Self {
        written.sort_by_key(|(name, _)| SUPERTYPES.iter().position(|known| known == name).unwrap_or(usize::MAX));
        let (mut values, mut records) = (Vec::new(), Vec::with_capacity(written.len()));
        for (name, own) in written {
            records.push((name, values.len()..values.len() + own.len()));
            if values.is_empty() { values = own } else { values.extend(own) }
        }
        Self { id, line, file, values, records }
    }

    /// Its type, or all those of a complex instance. The supertypes of a simple instance are not among them.
    pub fn types(&self) -> impl Iterator<Item = &'a str> + use<'a, '_> {
        self.records.iter().map(|(name, _)| *name)
    }

    pub fn is(&self, name: &str) -> bool {
        self.types().any(|own| own == name)
    }

    /// The first of `names` that is among its types.
    pub fn which<'n>(&self, names: &[&'n str]) -> Option<&'n str> {
        names.iter().copied().find(|name| self.is(name))
    }

    /// The values written under one type's name: all of them, for a simple instance.
    pub fn record(&self, name: &str) -> Option<&[Value<'a>]> {
        self.records.iter().find(|(own, _)| *own == name).map(|(_, range)| &self.values[range.clone()])
    }

    /// The type to show in a message.
    pub fn type_name(&self) -> &'a str {
        self.types().max_by_key(|name| (!name.ends_with("_ITEM"), name.len())).unwrap_or_default()
    }

    /// A fault on its line; `problem` follows its number and type.
    pub fn fault(&self, problem: impl std::fmt::Display) -> Fault {
        Fault::at(self.line, format!("#{} ({}) {problem}", self.id, self.type_name()))
    }

    /// Itself, if it has one of these types.
    pub fn expect(self, names: &[&str]) -> Result<Self, Fault> {
        match self.which(names) {
            Some(_) => Ok(self),
            None => Err(self.fault(format!("stands where a {} should", names[0]))),
        }
    }

    /// Reads an entity that this one refers to.
    pub fn follow(&self, id: Id) -> Result<Self, Fault> {
        self.file.find(id).unwrap_or_else(|| Err(self.dangling(id)))
    }

    fn dangling(&self, id: Id) -> Fault {
        self.fault(format!("refers to #{id}, which is not in the file"))
    }

    /// `Unset` where it has no such attribute.
    pub fn value(&self, attribute: usize) -> &Value<'a> {
        self.values.get(attribute).unwrap_or(&Value::Unset)
    }

    fn need<T>(&self, attribute: usize, what: &str, found: Option<T>) -> Result<T, Fault> {
        found.ok_or_else(|| self.fault(format!("needs {what} as its attribute {}", attribute + 1)))
    }

    /// The number of an entity that is in the file, without reading it.
    pub fn reference(&self, attribute: usize) -> Result<Id, Fault> {
        let id = self.need(attribute, "a reference", self.value(attribute).id())?;
        if self.file.contains(id) { Ok(id) } else { Err(self.dangling(id)) }
    }

    pub fn entity(&self, attribute: usize) -> Result<Self, Fault> {
        self.follow(self.need(attribute, "a reference", self.value(attribute).id())?)
    }

    /// None where the attribute is unset.
    pub fn optional(&self, attribute: usize) -> Result<Option<Self>, Fault> {
        (*self.value(attribute) != Value::Unset).then(|| self.entity(attribute)).transpose()
    }

    /// A list of references, which are not checked.
    pub fn ids(&self, attribute: usize) -> Result<Vec<Id>, Fault> {
        let ids = self.value(attribute).list().and_then(|list| list.iter().map(Value::id).collect());
        self.need(attribute, "a list of references", ids)
    }

    pub fn entities(&self, attribute: usize) -> Result<Vec<Self>, Fault> {
        self.ids(attribute)?.into_iter().map(|id| self.follow(id)).collect()
    }

    pub fn list(&self, attribute: usize) -> Result<&[Value<'a>], Fault> {
        self.need(attribute, "a list", self.value(attribute).list())
    }

    pub fn number(&self, attribute: usize) -> Result<f64, Fault> {
        self.need(attribute, "a number", self.value(attribute).number())
    }

    pub fn numbers(&self, attribute: usize) -> Result<Vec<f64>, Fault> {
        let numbers = self.value(attribute).list().and_then(|list| list.iter().map(Value::number).collect());
        self.need(attribute, "a list of numbers", numbers)
    }

    pub fn flag(&self, attribute: usize) -> Result<bool, Fault> {
        let flag = match self.value(attribute).enumeration() {
            Some("T" | "TRUE") => Some(true),
            Some("F" | "FALSE") => Some(false),
            _ => None,
        };
        self.need(attribute, ".T. or .F.", flag)
    }

    /// Empty where the attribute is no text.
    pub fn text(&self, attribute: usize) -> String {
        self.value(attribute).text().unwrap_or_default()
    }

    /// Like `text`, but also empty for the words that exporters write in place of a name.
    pub fn name(&self, attribute: usize) -> String {
        let text = self.text(attribute);
        let is_number = text.strip_prefix('#').is_some_and(|digits| digits.parse() == Ok(self.id));
        if is_number || text.eq_ignore_ascii_case("none") || text == "$" { String::new() } else { text }
    }
}
