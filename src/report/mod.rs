//! Results as CSV, JSON, JUnit, Markdown, HTML and terminal text. Nothing here solves anything.

pub mod allocation;
pub mod cell;
pub mod configurations;
pub mod explanation;
pub mod export;
pub mod gauge;
pub mod html;
pub mod inspect;
pub mod json;
pub mod junit;
pub mod markdown;
mod markup;
pub mod output;
pub mod polytope;
pub mod saved;
pub mod statistics;
pub mod table;
pub mod terminal;
pub mod verdict_csv;
pub mod words;
