//! Guaranteed worst-case tolerance analysis of STEP assemblies in three dimensions.

mod check;
mod cli;
mod geometry;
mod lp;
mod mechanism;
pub mod polytope;
mod report;
mod sampling;
mod step;
mod study;
mod worst_case;

#[doc(hidden)]
pub use cli::run as run_command_line;

/// What the benchmarks and the test suite reach into. It is no part of the API, and changes without notice.
#[doc(hidden)]
pub mod internals {
    pub mod geometry {
        pub use crate::geometry::*;
    }
    pub mod mechanism {
        pub use crate::mechanism::*;
    }
    pub mod step {
        pub use crate::step::*;
    }
    pub mod study {
        pub use crate::study::*;
    }
    pub mod sampling {
        pub use crate::sampling::*;
    }
    pub mod worst_case {
        pub use crate::worst_case::*;
    }
}
