//! The STEP reader: one model, written in the ways that exporters have, must always read the same.

mod broken;
mod draft;
mod inspect;
mod mutation;
mod packaging;
mod structure;
mod surfaces;
