//! From a model to a first study: the `survey` finds where its parts meet, and the `draft` writes that down.

mod draft;
mod survey;

pub use draft::{FirstStudy, General, Request};
pub use survey::{Contact, ContactKind, Finding, FindingKind, Survey};
