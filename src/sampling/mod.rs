//! Real parts, made by finite rigid motions, mated and measured with exact geometry.

mod outcome;

pub use outcome::*;

use crate::mechanism::{Mechanism, Witness};

/// Makes and mates the parts of one mechanism. Requirements go by their index in it.
pub struct Sampler<'a> {
    mechanism: &'a Mechanism,
}

impl<'a> Sampler<'a> {
    pub fn new(mechanism: &'a Mechanism) -> Self {
        Self { mechanism }
    }

    /// One assembly of a plan, with the figure of every requirement.
    pub fn sample(&self, _plan: Plan, _number: u64) -> Result<Realised, Unsampled> {
        Err(self.unsupported())
    }

    /// One requirement's figure on those of a plan's first `count` assemblies that go together.
    pub fn readings(&self, _requirement: usize, _plan: Plan, _count: u64) -> Result<Vec<Reading>, Unsampled> {
        Err(self.unsupported())
    }

    /// The worst assemblies that the zones' extremes and a local search find.
    pub fn worst(&self, _requirement: usize, _effort: Effort) -> Result<SampledWorst, Unsampled> {
        Err(self.unsupported())
    }

    /// Real parts made after the witness, mated exactly and measured.
    pub fn rebuild(&self, _requirement: usize, _side: Side, _witness: &Witness) -> Result<Found, Unsampled> {
        Err(self.unsupported())
    }

    fn unsupported(&self) -> Unsampled {
        Unsampled::Unsupported(format!("{} instances were not sampled", self.mechanism.instances.len()))
    }
}
