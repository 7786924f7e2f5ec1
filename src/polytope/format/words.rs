//! What the text formats share: numbered lines, numbers, and the comments that mark caps.

use std::fmt;

use crate::polytope::Polyhedron;
use crate::polytope::error::{Error, Result};
use crate::polytope::rows::{Rows, matches};
use crate::polytope::thresholds::{DRIFT, LARGEST, MAX_DIMENSION, USUAL};

/// In a comment, this is followed by the half-space of a cap.
const CAP_MARK: &str = "cap:";
/// A word is quoted in a message up to this many letters.
const QUOTED: usize = 24;

#[derive(Clone, Copy)]
pub struct Line<'a> {
    /// Counted from 1.
    pub number: usize,
    pub text: &'a str,
}

/// The comments, and the other lines that are not blank.
pub fn lines(text: &str) -> (Vec<Line<'_>>, Vec<Line<'_>>) {
    let ending = if text.contains('\n') { '\n' } else { '\r' };
    let lines = text.split(ending).zip(1..).map(|(text, number)| Line { number, text: text.trim() });
    let is_comment = |line: &Line| line.text.starts_with(['#', '%', '*']) && !line.text.starts_with("*****");
    lines.filter(|line| !line.text.is_empty()).partition(is_comment)
}

impl Line<'_> {
    pub fn error(&self, problem: impl Into<String>) -> Error {
        Error::Syntax { line: self.number, problem: problem.into() }
    }

    pub fn count(&self, word: &str) -> Result<usize> {
        word.parse().map_err(|_| self.error(format!("{} is not a count", quoted(word))))
    }

    pub fn dimension(&self, dimension: usize) -> Result<usize> {
        if dimension > MAX_DIMENSION { Err(Error::TooManyDimensions(dimension)) } else { Ok(dimension) }
    }

    pub fn numbers(&self) -> Result<Vec<f64>> {
        let read = |word: &str| {
            let decimal = |word: &str| fast_float2::parse::<f64, _>(word).ok();
            let value = match word.split_once('/') {
                Some((above, below)) => decimal(above).zip(decimal(below)).map(|(above, below)| above / below),
                None => decimal(word),
            };
            let problem = || format!("{} is not a finite number; write them as 0.05, 5e-2 or 1/20", quoted(word));
            value.filter(|value| value.abs() <= LARGEST).ok_or_else(|| self.error(problem()))
        };
        self.text.split_whitespace().map(read).collect()
    }

    pub fn row(&self, width: usize) -> Result<Vec<f64>> {
        let row = self.numbers()?;
        if row.len() == width { Ok(row) } else { Err(self.error(format!("{} numbers, but {width} belong", row.len()))) }
    }
}

fn quoted(word: &str) -> String {
    format!("`{}`", word.chars().take(QUOTED).flat_map(char::escape_debug).collect::<String>())
}

/// Displays numbers, with this between them.
pub struct Joined<'a>(pub &'a [f64], pub &'a str);

impl fmt::Display for Joined<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.0.iter().enumerate().try_for_each(|(index, &value)| {
            out.write_str(if index == 0 { "" } else { self.1 })?;
            match value.abs() {
                0.0 => out.write_str("0"),
                1e-5..1e15 => write!(out, "{value}"),
                _ => write!(out, "{value:e}"),
            }
        })
    }
}

/// For each cap, the words of a comment that marks it.
pub fn cap_marks(shape: &Polyhedron) -> impl Iterator<Item = String> {
    let caps = shape.halfspaces().zip(shape.origins()).filter(|(_, origin)| origin.is_cap());
    caps.map(|(row, _)| format!("{CAP_MARK} {}", Joined(row, " ")))
}

/// A mark that fits no facet is an error: the cap would otherwise pass for a real limit.
pub fn with_caps(mut shape: Polyhedron, comments: &[Line]) -> Result<Polyhedron> {
    let pieces = comments.iter().flat_map(|line| line.text.split(CAP_MARK).skip(1).map(|text| Line { text, ..*line }));
    let marks: Vec<(Line, Vec<f64>)> =
        pieces.filter_map(|line| Some((line, line.row(shape.dimension() + 1).ok()?))).collect();
    if marks.is_empty() || shape.is_empty() {
        return Ok(shape);
    }
    let frame = shape.frame();
    let caps = frame.rows_in(&Rows::of(shape.dimension() + 1, marks.iter().map(|mark| &mark.1)));
    let facets = frame.rows_in(&shape.facets);
    if let Some((_, (line, _))) =
        matches(&caps, &facets, DRIFT * USUAL).into_iter().zip(&marks).find(|pair| pair.0.is_none())
    {
        return Err(line.error("this comment marks a cap that is no facet; correct it or delete it"));
    }
    for (origin, twin) in shape.origins.iter_mut().zip(matches(&facets, &caps, DRIFT * USUAL)) {
        origin.cap = twin.is_some();
    }
    Ok(shape)
}
