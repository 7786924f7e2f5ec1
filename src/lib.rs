//! Guaranteed worst-case tolerance analysis of STEP assemblies in three dimensions.
//!
//! [`load`] reads a study and its model, and [`check()`] judges its requirements. [`polytope`] is the kernel for
//! polyhedra in any dimension.
//!
//! ```no_run
//! let design = polytol::load("gearbox.tol.toml")?;
//! let results = polytol::check(&design, &polytol::Options::default());
//! for result in &results.requirements {
//!     println!("{}: {}, margin {:?}", result.requirement, result.verdict, result.margin);
//! }
//! assert_eq!(results.verdict(), polytol::Verdict::Pass);
//! # Ok::<(), polytol::LoadError>(())
//! ```

mod check;
mod cli;
mod gauge;
mod geometry;
mod lp;
mod mechanism;
mod motion;
pub mod polytope;
mod report;
mod sampling;
mod setup;
mod step;
mod study;
mod worst_case;

pub use check::{
    Contributor, CrossCheck, Design, LoadError, Method, Options, RequirementResult, StudyResult, Unit, Verdict, check,
    load,
};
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
    pub mod setup {
        pub use crate::setup::*;
    }
    pub mod motion {
        pub use crate::motion::*;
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
