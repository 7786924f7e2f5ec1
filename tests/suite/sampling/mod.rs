//! Real parts, their statistics, and the cross-check that they give every verdict.

mod command;
mod cross_check;
mod geometry;
