//! Guaranteed bounds on a requirement's figure, over all in-tolerance parts in all their poses.

mod outcome;

pub use outcome::*;

use crate::mechanism::{Mechanism, Requirement};

/// Brackets the figures of one mechanism. It is shared between requirements and threads.
pub struct Analyser<'a> {
    mechanism: &'a Mechanism,
    settings: Settings,
}

impl<'a> Analyser<'a> {
    pub fn new(mechanism: &'a Mechanism, settings: Settings) -> Self {
        Self { mechanism, settings }
    }

    pub fn analyse(&self, _requirement: &Requirement) -> Analysis {
        Analysis { doubts: vec!["not solved".into()], ..Analysis::default() }
    }
}
