//! Reads `20 ±0.1`, `20 +0.2/-0.1`, `19.9..20.1` and `20 H7 E`.

use super::cursor::Cursor;
use super::{Limits, Mistake, Size};
use crate::study::{FitClass, Units};

const FORMS: &str = "write a size like `20 ±0.1`, `20 +0.2/-0.1`, `19.9..20.1` or `20 H7`";
const BOTH_DEVIATIONS: &str = "write both deviations, each with its sign: `20 +0.2/-0`; or a range: `19.9..20.1`";

impl Size {
    pub fn parse(text: &str, units: Units) -> Result<Self, Mistake> {
        let cursor = &mut Cursor::new(text, units);
        cursor.take_any(&["⌀", "%%c", "dia"]);
        let (nominal, limits) = match cursor.attempt(range) {
            Some(range) => (None, range),
            None => (cursor.attempt(nominal), limits(cursor)?),
        };
        if nominal.is_none() && limits == Limits::Unstated {
            return Err(cursor.expected("a size", FORMS));
        }
        let envelope = cursor.take_circled('E');
        if !cursor.rest().is_empty() {
            return Err(cursor.expected("the end of the size", FORMS));
        }
        Ok(Self { nominal, limits, envelope })
    }
}

/// `19.9..20.1`, or a drawing's `20.1/19.9`.
fn range(cursor: &mut Cursor) -> Option<Limits> {
    let starts_with_digit = cursor.rest().starts_with(|c: char| c.is_ascii_digit());
    let first = cursor.signed_length()?;
    // In `.5...6` the third dot belongs to the second number.
    let second = if (starts_with_digit && cursor.take("...")) || cursor.take_any(&["..", "…", "to"]) {
        cursor.signed_length()?
    } else if starts_with_digit && first > 0.0 && cursor.take("/") {
        cursor.length().filter(|second| *second > 0.0)?
    } else {
        return None;
    };
    Some(Limits::Range { min: first.min(second), max: first.max(second) })
}

/// In `0/-0.1` the first number is a deviation.
fn nominal(cursor: &mut Cursor) -> Option<f64> {
    cursor.length().filter(|_| !cursor.take("/"))
}

fn limits(cursor: &mut Cursor) -> Result<Limits, Mistake> {
    if cursor.take_any(&["±", "+ / -", "+ -", "%%p"]) {
        let half = cursor.length().ok_or_else(|| cursor.expected("a number after ±", FORMS))?;
        return Ok(Limits::Deviations { lower: -half, upper: half });
    }
    if let Some(first) = cursor.attempt(deviation) {
        cursor.take("/");
        let second = cursor.attempt(deviation).ok_or_else(|| cursor.expected("a second deviation", BOTH_DEVIATIONS))?;
        return Ok(Limits::Deviations { lower: first.min(second), upper: first.max(second) });
    }
    let Some(class) = cursor.attempt(|cursor| cursor.name().filter(|name| name.contains(char::is_numeric))) else {
        return Ok(Limits::Unstated);
    };
    let class = FitClass::parse(class)?;
    if cursor.take("/") {
        return Err(Mistake::new(
            "a size has one class, not the two of a fit",
            "give the hole its class (`20 H7`), and the shaft its own (`20 g6`)",
        ));
    }
    Ok(Limits::Fit(class))
}

/// Only zero goes without a sign.
fn deviation(cursor: &mut Cursor) -> Option<f64> {
    match cursor.length() {
        Some(unsigned) => (unsigned == 0.0).then_some(0.0),
        None => cursor.signed_length(),
    }
}
