//! ISO 286: the deviations of a tolerance class, such as H7 or g6.

use super::iso286_tables::*;
use super::{BAND_SLACK, band};
use crate::study::{Mistake, Units, quoted};

/// IT01 comes before IT0.
const GRADE_01: i8 = -1;
const COARSEST_GRADE: i8 = 18;
const MICROMETRES_PER_MILLIMETRE: f64 = 1000.0;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FitClass {
    /// Written in capitals.
    pub hole: bool,
    /// In small letters.
    letters: &'static str,
    grade: i8,
}

impl FitClass {
    pub fn parse(text: &str) -> Result<Self, Mistake> {
        let (written, digits) = text.split_at(text.find(|c: char| c.is_ascii_digit()).unwrap_or(text.len()));
        let mistake = |cure| Mistake::new(format!("{} is not a class of ISO 286", quoted(text)), cure);
        let letters = all_letters().find(|letters| letters.eq_ignore_ascii_case(written)).ok_or_else(|| {
            mistake("a class is a letter from A to ZC, without I, L, O, Q and W, and a grade: `H7` or `g6`")
        })?;
        let grade = if digits == "01" { Some(GRADE_01) } else { digits.parse().ok() };
        let grade = grade.filter(|grade| *grade <= COARSEST_GRADE);
        let grade = grade.ok_or_else(|| mistake("the letter is followed by a grade: 01, or 0 to 18"))?;
        Ok(Self { hole: written.starts_with(|c: char| c.is_ascii_uppercase()), letters, grade })
    }

    /// The lower and the upper deviation, in millimetres.
    pub fn deviations(&self, size: f64) -> Result<[f64; 2], Mistake> {
        let deviations = self.micrometres(size).ok_or_else(|| {
            let size = Units::Millimetres.number(size);
            Mistake::new(format!("ISO 286 has no {self} at {size} mm"), "state the deviations, as in `+0.05/-0`")
        })?;
        Ok(deviations.map(|deviation| deviation / MICROMETRES_PER_MILLIMETRE))
    }

    fn micrometres(&self, size: f64) -> Option<[f64; 2]> {
        let barred_when_tiny = matches!(self.letters, "a" | "b")
            || self.grade >= 14
            || (self.hole && self.letters == "n" && self.grade > 8);
        if size <= 0.0 || (barred_when_tiny && up_to(size, 1.0)) {
            return None;
        }
        let width = tolerance(self.grade, size)?;
        let (from_lower, from_upper) = (|lower: f64| [lower, lower + width], |upper: f64| [upper - width, upper]);
        let column = |first: i8| usize::try_from(self.grade - first).ok();
        Some(match (self.letters, self.hole) {
            ("js", _) => [-width / 2.0, width / 2.0],
            ("j", false) => from_lower(cell(*band(&J_DEVIATIONS, size)?.0.get(column(5)?)?)?),
            ("j", true) => from_upper(cell(*band(&J_DEVIATIONS, size)?.1.get(column(6)?)?)?),
            ("k", false) if !(4..=7).contains(&self.grade) => from_lower(0.0),
            (letters, false) if letters > "j" => from_lower(interference(letters, size)?),
            (letters, true) if letters > "j" => from_upper(self.upper_of_tight_hole(size)?),
            (letters, false) => from_upper(-clearance(letters, size)?),
            (letters, true) => from_lower(clearance(letters, size)?),
        })
    }

    /// K to ZC mirror the shaft, and in the finer grades add the step from the grade before.
    fn upper_of_tight_hole(&self, size: f64) -> Option<f64> {
        let mirrored = -interference(self.letters, size)?;
        let last_stepped_grade = if matches!(self.letters, "k" | "m" | "n") { 8 } else { 7 };
        match (self.letters, self.grade) {
            _ if up_to(size, 3.0) => Some(mirrored),
            ("k", 9..) => None,
            _ if !up_to(size, 500.0) => Some(mirrored),
            ("n", 9..) => Some(0.0),
            ("m", 6) if !up_to(size, 250.0) && up_to(size, 315.0) => Some(-9.0),
            (_, ..=2) => None,
            (_, grade) if grade > last_stepped_grade => Some(mirrored),
            (_, grade) => Some(mirrored + tolerance(grade, size)? - tolerance(grade - 1, size)?),
        }
    }
}

impl std::fmt::Display for FitClass {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let letters = if self.hole { self.letters.to_uppercase() } else { self.letters.to_owned() };
        if self.grade == GRADE_01 { write!(out, "{letters}01") } else { write!(out, "{letters}{}", self.grade) }
    }
}

fn all_letters() -> impl Iterator<Item = &'static str> {
    WIDE_CLEARANCE_LETTERS.into_iter().chain(CLEARANCE_LETTERS).chain(["j", "js"]).chain(INTERFERENCE_LETTERS)
}

fn up_to(size: f64, end: f64) -> bool {
    size <= end + BAND_SLACK
}

fn tolerance(grade: i8, size: f64) -> Option<f64> {
    if grade > 11 {
        return Some(10.0 * tolerance(grade - 5, size)?);
    }
    let width = band(&TOLERANCES, size)?[usize::try_from(grade - GRADE_01).ok()?];
    (width > 0.0).then_some(width)
}

fn cell(value: i16) -> Option<f64> {
    (value != NO).then_some(f64::from(value))
}

fn look_up<const N: usize>(table: &[(u16, [i16; N])], heads: [&str; N], letters: &str, size: f64) -> Option<f64> {
    cell(band(table, size)?[heads.iter().position(|head| *head == letters)?])
}

fn clearance(letters: &str, size: f64) -> Option<f64> {
    look_up(&WIDE_CLEARANCES, WIDE_CLEARANCE_LETTERS, letters, size)
        .or_else(|| look_up(&CLEARANCES, CLEARANCE_LETTERS, letters, size))
}

fn interference(letters: &str, size: f64) -> Option<f64> {
    look_up(&INTERFERENCES, INTERFERENCE_LETTERS, letters, size)
}
