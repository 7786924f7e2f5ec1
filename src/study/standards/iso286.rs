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

#[cfg(test)]
mod tests {
    use super::*;

    /// Published deviations in micrometres, upper then lower.
    #[rustfmt::skip]
    const PUBLISHED: &[(&str, f64, f64)] = &[
        ("2 H7", 10.0, 0.0), ("2 g6", -2.0, -8.0), ("3 H7", 10.0, 0.0), ("3 h6", 0.0, -6.0),
        ("6 H7", 12.0, 0.0), ("6 g6", -4.0, -12.0), ("10 H7", 15.0, 0.0), ("10 g6", -5.0, -14.0),
        ("10.01 H7", 18.0, 0.0), ("10.01 g6", -6.0, -17.0), ("12 H8", 27.0, 0.0), ("12 f7", -16.0, -34.0),
        ("16 H7", 18.0, 0.0), ("16 k6", 12.0, 1.0), ("18 H7", 18.0, 0.0), ("18 n6", 23.0, 12.0),
        ("20 H9", 52.0, 0.0), ("20 d9", -65.0, -117.0), ("25 H7", 21.0, 0.0), ("25 g6", -7.0, -20.0),
        ("25 p6", 35.0, 22.0), ("25 u6", 61.0, 48.0), ("30 H7", 21.0, 0.0), ("30 js6", 6.5, -6.5),
        ("40 H7", 25.0, 0.0), ("40 m6", 25.0, 9.0), ("45 H11", 160.0, 0.0), ("45 c11", -130.0, -290.0),
        ("50 H8", 39.0, 0.0), ("50 f7", -25.0, -50.0), ("60 H7", 30.0, 0.0), ("60 s6", 72.0, 53.0),
        ("70 H7", 30.0, 0.0), ("70 r6", 62.0, 43.0), ("80 H6", 19.0, 0.0), ("80 h5", 0.0, -13.0),
        ("100 H7", 35.0, 0.0), ("100 g6", -12.0, -34.0), ("150 H8", 63.0, 0.0), ("150 e6", -85.0, -110.0),
        ("200 H7", 46.0, 0.0), ("200 p6", 79.0, 50.0), ("315 H7", 52.0, 0.0), ("315 k6", 36.0, 4.0),
        ("450 H7", 63.0, 0.0), ("450 s6", 272.0, 232.0), ("20 G7", 28.0, 7.0), ("20 h6", 0.0, -13.0),
        ("50 F8", 64.0, 25.0), ("50 h7", 0.0, -25.0), ("25 K7", 6.0, -15.0), ("25 h6", 0.0, -13.0),
        ("40 M7", 0.0, -25.0), ("40 h6", 0.0, -16.0), ("60 N7", -9.0, -39.0), ("60 h6", 0.0, -19.0),
        ("100 P7", -24.0, -59.0), ("100 h6", 0.0, -22.0), ("280 M6", -9.0, -41.0), ("280 h5", 0.0, -23.0),
        ("20 k8", 33.0, 0.0), ("8 N9", 0.0, -36.0), ("2 N9", -4.0, -29.0), ("2 P7", -6.0, -16.0),
        ("8 P9", -15.0, -51.0), ("25 J7", 12.0, -9.0), ("25 j6", 9.0, -4.0), ("25 h14", 0.0, -520.0),
        ("3000 H18", 33000.0, 0.0), ("600 M7", -26.0, -96.0), ("3150 s6", 1535.0, 1400.0), ("2 h01", 0.0, -0.3),
    ];

    fn deviations(text: &str) -> Option<[f64; 2]> {
        let (size, class) = text.split_once(' ').unwrap();
        FitClass::parse(class).unwrap().micrometres(size.parse().unwrap())
    }

    #[test]
    fn the_tables_give_the_published_deviations() {
        for &(text, upper, lower) in PUBLISHED {
            assert_eq!(deviations(text), Some([lower, upper]), "{text}");
        }
    }

    #[test]
    fn classes_that_the_standard_lacks_are_refused() {
        for text in ["24 t6", "14 v6", "20 j9", "20 J5", "20 K9", "60 cd8", "600 a11", "600 h0", "1 h14", "3151 H7"] {
            assert_eq!(deviations(text), None, "{text}");
        }
    }

    #[test]
    fn the_tables_rise_along_every_row_and_column() {
        fn rises(values: impl Iterator<Item = f64>) -> bool {
            values.filter(|value| *value > 0.0).is_sorted()
        }
        let sizes = || INTERFERENCES.iter().map(|(end, _)| f64::from(*end));
        let offset = |letters, size| clearance(letters, size).or(interference(letters, size)).unwrap_or(0.0);
        for letters in all_letters() {
            assert!(rises(sizes().map(|size| offset(letters, size))), "{letters}");
        }
        for size in sizes() {
            assert!(rises(INTERFERENCE_LETTERS.iter().map(|letters| offset(letters, size))), "{size}");
            assert!(rises((GRADE_01..=COARSEST_GRADE).filter_map(|grade| tolerance(grade, size))), "{size}");
        }
    }
}
