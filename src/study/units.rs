//! The unit of a study's lengths.

/// Ten kilometres: a longer length is a slip, and would swamp the others in the arithmetic.
pub const LONGEST_LENGTH: f64 = 1e7;
const MILLIMETRES_PER_INCH: f64 = 25.4;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Units {
    #[default]
    Millimetres,
    Inches,
}

impl Units {
    /// `mm` or `in`.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Millimetres => "mm",
            Self::Inches => "in",
        }
    }

    /// The millimetres in one unit.
    pub fn millimetres(self) -> f64 {
        match self {
            Self::Millimetres => 1.0,
            Self::Inches => MILLIMETRES_PER_INCH,
        }
    }

    /// A length in millimetres as a drawing in these units gives it: no unit, and no trailing zeros.
    pub fn number(self, millimetres: f64) -> String {
        let decimals = match self {
            Self::Millimetres => 6,
            Self::Inches => 8,
        };
        let text = format!("{:.decimals$}", millimetres / self.millimetres());
        match text.trim_end_matches('0').trim_end_matches('.') {
            "-0" => "0".to_owned(),
            trimmed => trimmed.to_owned(),
        }
    }
}
