//! Finite motions of the drawn mechanism: sweeps, dead centres, and the surfaces that may collide on the way.
//!
//! It moves the parts as drawn, and knows nothing of how tolerances are solved.

mod dead_centre;
mod interference;
mod journey;
mod linkage;
mod sparse;
mod zone_change;

pub use dead_centre::Wandering;
pub use interference::add_interference_requirements;
pub use journey::Journey;
