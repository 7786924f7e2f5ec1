//! ISO 2768: general tolerances.

use super::{BAND_SLACK, band};
use crate::study::{Mistake, Units, quoted};

const LINEAR_CLASSES: [char; 4] = ['f', 'm', 'c', 'v'];
const GEOMETRIC_CLASSES: [char; 3] = ['H', 'K', 'L'];
const SMALLEST_SIZE: f64 = 0.5;

/// Part 1: ± millimetres for the classes f, m, c and v.
const LINEAR: [(u16, [Option<f64>; 4]); 8] = [
    (3, [Some(0.05), Some(0.1), Some(0.2), None]),
    (6, [Some(0.05), Some(0.1), Some(0.3), Some(0.5)]),
    (30, [Some(0.1), Some(0.2), Some(0.5), Some(1.0)]),
    (120, [Some(0.15), Some(0.3), Some(0.8), Some(1.5)]),
    (400, [Some(0.2), Some(0.5), Some(1.2), Some(2.5)]),
    (1000, [Some(0.3), Some(0.8), Some(2.0), Some(4.0)]),
    (2000, [Some(0.5), Some(1.2), Some(3.0), Some(6.0)]),
    (4000, [None, Some(2.0), Some(4.0), Some(8.0)]),
];

/// Part 2: millimetres for the classes H, K and L, by the shorter side.
const PERPENDICULARITY: [(u16, [f64; 3]); 4] =
    [(100, [0.2, 0.4, 0.6]), (300, [0.3, 0.6, 1.0]), (1000, [0.4, 0.8, 1.5]), (3000, [0.5, 1.0, 2.0])];

/// `ISO 2768-mK`. The classes are columns of the tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Iso2768 {
    linear: Option<usize>,
    geometric: Option<usize>,
    /// Written with `-E`: the envelope requirement holds for every size.
    pub envelope: bool,
}

impl Iso2768 {
    /// None if the text does not name this standard.
    pub fn parse(text: &str) -> Option<Result<Self, Mistake>> {
        let (before, classes) = text.split_once("2768")?;
        if !before.to_uppercase().contains("ISO") && !before.trim().is_empty() {
            return None;
        }
        let mut letters = classes.chars().filter(|c| c.is_alphanumeric()).peekable();
        // The number of the standard's part, as in `ISO 2768-1 m`.
        letters.next_if(|c| matches!(c, '1' | '2'));
        let mut take = |choices: &[char]| {
            let column =
                choices.iter().position(|choice| letters.peek().is_some_and(|c| c.eq_ignore_ascii_case(choice)));
            column.inspect(|_| _ = letters.next())
        };
        let (linear, geometric, envelope) = (take(&LINEAR_CLASSES), take(&GEOMETRIC_CLASSES), take(&['E']).is_some());
        Some(if letters.next().is_none() && linear.or(geometric).is_some() {
            Ok(Self { linear, geometric, envelope })
        } else {
            Err(Mistake::new(
                format!("{} names no class of ISO 2768", quoted(text)),
                "write f, m, c or v for sizes, then H, K or L for orientation: `ISO 2768-mK`",
            ))
        })
    }

    /// The ± of a size or a dimension.
    pub fn deviation(&self, size: f64) -> Result<f64, Mistake> {
        let row = band(&LINEAR, size.abs()).filter(|_| size.abs() >= SMALLEST_SIZE - BAND_SLACK);
        row.zip(self.linear).and_then(|(row, class)| row[class]).ok_or_else(|| {
            let size = Units::Millimetres.number(size);
            Mistake::new(format!("{self} has no limits for {size} mm"), "state the limits, as in `±0.1`")
        })
    }

    /// The width of the zone. None without a class H, K or L, and beyond the table.
    pub fn perpendicularity(&self, shorter_side: f64) -> Option<f64> {
        Some(band(&PERPENDICULARITY, shorter_side)?[self.geometric?])
    }
}

impl std::fmt::Display for Iso2768 {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let classes = [self.linear.map(|at| LINEAR_CLASSES[at]), self.geometric.map(|at| GEOMETRIC_CLASSES[at])];
        let classes: String = classes.into_iter().flatten().collect();
        write!(out, "ISO 2768-{classes}{}", if self.envelope { "-E" } else { "" })
    }
}

#[cfg(test)]
mod tests {
    use super::Iso2768;

    fn class(text: &str) -> Iso2768 {
        Iso2768::parse(text).unwrap().unwrap()
    }

    #[test]
    fn a_band_includes_its_upper_end() {
        let medium = class("ISO 2768-mK");
        let deviations = [0.5, 6.0, 6.01, 30.000_000_1, 120.0, 4000.0].map(|size| medium.deviation(size).unwrap());
        assert_eq!(deviations, [0.1, 0.1, 0.2, 0.2, 0.3, 2.0]);
        assert_eq!([100.0, 101.0, 3001.0].map(|side| medium.perpendicularity(side)), [Some(0.4), Some(0.6), None]);
    }

    #[test]
    fn empty_cells_give_no_limits() {
        for (text, size) in [("ISO 2768-f", 2500.0), ("ISO 2768-v", 2.0), ("ISO 2768-m", 0.4), ("ISO 2768-K", 9.0)] {
            assert!(class(text).deviation(size).is_err(), "{text}");
        }
        assert_eq!(class("ISO 2768-c").perpendicularity(50.0), None);
    }

    #[test]
    fn title_blocks_spell_it_in_many_ways() {
        for text in ["iso2768-mk", "DIN ISO 2768 - mK", "ISO 2768–mK", "ISO 2768-1 m K"] {
            assert_eq!(class(text).to_string(), "ISO 2768-mK");
        }
        assert!(class("ISO 2768-fH-E").envelope);
        assert!(Iso2768::parse("ISO 2768-xK").unwrap().is_err());
        assert!(Iso2768::parse("profile 0.2768 | A").is_none());
    }
}
