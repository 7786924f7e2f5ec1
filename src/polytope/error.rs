//! Why an operation on polyhedra gives no result.

use super::thresholds::{MAX_DIMENSION, SIZE_LIMIT};

/// Why an operation on polyhedra gives no result.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The operands, or the rows of one, do not lie in the same space.
    #[error("the dimensions differ: {expected} and {found}")]
    Dimension {
        /// The dimension of the first operand.
        expected: usize,
        /// The other one.
        found: usize,
    },
    /// The space has too many dimensions.
    #[error("the dimension is {0}, over the limit of {MAX_DIMENSION}")]
    TooManyDimensions(usize),
    /// A number is infinite, not a number, or too large to compute with.
    #[error("a number is not finite, or is beyond 1e100")]
    NotFinite,
    /// The result, or a step towards it, passes the size limit.
    #[error("the polytope passes the limit of {SIZE_LIMIT} vertices or facets")]
    TooLarge,
    /// At no tolerance did the vertices and facets fit together.
    #[error("the data are too close to degenerate to tell their faces apart; give them with more digits")]
    Degenerate,
    /// A text is not in the format that it should have.
    #[error("line {line}: {problem}")]
    Syntax {
        /// Counted from 1.
        line: usize,
        /// What is wrong, and the cure.
        problem: String,
    },
    /// The request makes no sense for this polyhedron.
    #[error("{0}")]
    Unsuitable(String),
}

pub(super) type Result<T> = std::result::Result<T, Error>;
