//! The polytope kernel, through its public API and its commands.

mod commands;
mod explicit;
mod papers;
mod properties;
mod random;
mod towers;
