//! A study's text, and places in it.

use std::ops::{Deref, Range};
use std::path::PathBuf;

/// Bytes of [`Source::text`]. A string's span includes its quotes.
pub type Span = Range<usize>;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Spanned<T> {
    pub value: T,
    pub span: Span,
}

impl<T> Spanned<T> {
    pub fn new(value: T, span: Span) -> Self {
        Self { value, span }
    }

    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Spanned<U> {
        Spanned { value: change(self.value), span: self.span }
    }
}

impl<T> Deref for Spanned<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T: std::fmt::Display> std::fmt::Display for Spanned<T> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.value.fmt(out)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Source {
    pub path: PathBuf,
    /// Decoded, without a byte-order mark. Line ends are as saved.
    pub text: String,
}

impl Source {
    /// The line that holds a byte, counted from 1.
    pub fn line_of(&self, byte: usize) -> usize {
        1 + memchr::memchr_iter(b'\n', &self.text.as_bytes()[..byte.min(self.text.len())]).count()
    }
}
