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
