//! Results as CSV, JSON, JUnit, Markdown, HTML and terminal text. Nothing here solves anything.

pub mod cell;
pub mod output;
