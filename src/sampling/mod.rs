//! Real parts, made by finite rigid motions, mated and measured with exact geometry.

mod dice;
mod figure;
mod frame;
mod mating;
mod outcome;
mod parts;
mod rules;
mod sampler;
mod search;
mod steps;
mod travel;

pub use outcome::*;
pub use sampler::{Sampler, Workshop};
