//! The polytope kernel, through its public API and its commands.

mod commands;
mod papers;
mod properties;
mod random;
