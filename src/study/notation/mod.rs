//! Sizes and tolerance frames, written as on a drawing.

mod cursor;
mod frame;
mod read_frame;
mod read_size;
mod rewrite;
mod size;
#[cfg(test)]
mod tests;

pub use frame::*;
pub use size::*;

use super::{Problem, Span};

/// What is wrong with a size or a frame.
#[derive(Clone, Debug, PartialEq)]
pub struct Mistake {
    pub message: String,
    pub cure: String,
}

impl Mistake {
    pub fn new(message: impl Into<String>, cure: impl Into<String>) -> Self {
        Self { message: message.into(), cure: cure.into() }
    }

    pub fn at(self, span: &Span) -> Problem {
        Problem::at(span, self.message, self.cure)
    }
}
