//! The value of one attribute.

use super::text::decode;
use crate::step::Id;

#[derive(Clone, Debug, PartialEq)]
pub enum Value<'a> {
    /// `$`, or `*` for a derived attribute.
    Unset,
    Number(f64),
    /// As written between the apostrophes; `text` decodes it.
    Text(&'a [u8]),
    /// Without its dots, in upper case: `T`, `MILLI`.
    Enumeration(&'a str),
    Reference(Id),
    List(Vec<Value<'a>>),
    /// A value that names its type, such as `LENGTH_MEASURE(0.1)`. The accessors look through it.
    Typed(&'a str, Box<Value<'a>>),
}

impl<'a> Value<'a> {
    fn bare(&self) -> &Self {
        match self {
            Self::Typed(_, inner) => inner.bare(),
            other => other,
        }
    }

    pub fn number(&self) -> Option<f64> {
        if let Self::Number(number) = self.bare() { Some(*number) } else { None }
    }

    /// Decoded and trimmed.
    pub fn text(&self) -> Option<String> {
        if let Self::Text(bytes) = self.bare() { Some(decode(bytes).trim().to_owned()) } else { None }
    }

    pub fn enumeration(&self) -> Option<&'a str> {
        if let Self::Enumeration(word) = self.bare() { Some(word) } else { None }
    }

    pub fn id(&self) -> Option<Id> {
        if let Self::Reference(id) = self.bare() { Some(*id) } else { None }
    }

    pub fn list(&self) -> Option<&[Self]> {
        if let Self::List(items) = self.bare() { Some(items) } else { None }
    }

    /// The entities that it refers to, whether it is one reference or a list of them.
    pub fn ids(&self) -> Vec<Id> {
        self.list().unwrap_or(std::slice::from_ref(self)).iter().filter_map(Self::id).collect()
    }
}
