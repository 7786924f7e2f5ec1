//! Real parts, made by finite rigid motions, mated and measured with exact geometry.

mod census;
mod dice;
mod figure;
mod frame;
mod influence;
mod mating;
mod outcome;
mod parts;
mod rules;
mod sampler;
mod search;
mod statistics;
mod steps;
mod travel;

pub use census::{Census, Configuration, Survey};
pub use influence::Influences;
pub use outcome::*;
pub use sampler::{Sampler, Workshop};
pub use statistics::{Estimate, Tally};
