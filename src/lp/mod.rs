//! Small linear programmes with discs, solved with checked certificates; and the sparse elimination that sets them up.

mod affine;
mod basis;
mod echelon;
mod groups;
mod problem;
mod simplex;
mod subspace;
mod work;

pub use affine::{Affine, Terms};
pub use echelon::Echelon;
pub use groups::Groups;
pub use problem::{Cone, Constraint, Problem};
pub use simplex::{Circles, Outcome, Simplex};
pub use subspace::{complement, dot, orthonormal_span};
pub use work::Work;
