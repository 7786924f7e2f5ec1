//! The study file: its keys, the notation of sizes and frames, and the ISO tables. It knows nothing of STEP.
//!
//! Lengths are millimetres, whatever the file's units. Spans are bytes of the decoded text, [`Source::text`].

mod keys;
mod notation;
mod part;
mod problem;
mod read;
mod relations;
mod schema;
mod source;
mod standards;
mod text;
mod units;

pub use notation::*;
pub use part::*;
pub use problem::*;
pub use read::{load, parse};
pub use relations::*;
pub use schema::json_schema;
pub use source::*;
pub use standards::*;
pub use text::*;
pub use units::*;

use std::path::PathBuf;

/// What could be read of a study. An entry with a mistake is left out or marked, and the mistake is a [`Problem`].
#[derive(Clone, Debug, Default)]
pub struct Study {
    pub source: Source,
    /// Joined to the study's folder. None only beside a problem.
    pub model: Option<Spanned<PathBuf>>,
    pub units: Units,
    pub standard: Standard,
    /// A study with floating joints gets an `assembly` row without asking.
    pub assembly: bool,
    /// Look for surfaces that are in no joint and can collide.
    pub interference: bool,
    /// The Cp that normal sampling assumes, where neither the part nor the tolerance gives one.
    pub capability: Option<f64>,
    /// These four are in the order written.
    pub parts: Vec<Part>,
    pub instances: Vec<NamedInstance>,
    pub joints: Vec<Joint>,
    pub requirements: Vec<Requirement>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Standard {
    #[default]
    Iso,
    Asme,
}

impl Study {
    pub fn part(&self, key: &str) -> Option<&Part> {
        self.parts.iter().find(|part| part.key.value == key)
    }
}
