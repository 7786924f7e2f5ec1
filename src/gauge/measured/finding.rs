//! What the measurement says of one feature and one tolerance.

/// A limit that is met exactly passes, although the points are rounded. In millimetres.
pub const SLACK: f64 = 1e-5;

/// From best to worst.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Conformance {
    Pass,
    #[default]
    Undecided,
    Fail,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Subject {
    Size,
    /// A floating datum against its boundary. Its margin is the datum shift that it offers.
    Datum,
    #[default]
    Zone,
}

/// Lengths are millimetres across a zone, as its width or diameter is.
///
/// For a zone, margin = `stated` + `bonus` + `shift` − `deviation`.
#[derive(Clone, Debug, Default)]
pub struct Finding {
    pub feature: String,
    pub subject: Subject,
    /// As on the drawing.
    pub tolerance: String,
    pub conformance: Conformance,
    /// The size of the virtual boundary.
    pub boundary: Option<f64>,
    /// The feature's own.
    pub size: Option<f64>,
    pub stated: Option<f64>,
    pub bonus: Option<f64>,
    /// What the feature gains when the part moves on its floating datums, to where its gauge's worst feature is best.
    pub shift: Option<f64>,
    /// The zone that the feature takes up, before any datum shift.
    pub deviation: Option<f64>,
    pub margin: Option<f64>,
    pub note: String,
}

impl Conformance {
    pub(super) fn of_margin(margin: f64) -> Self {
        if margin >= -SLACK { Self::Pass } else { Self::Fail }
    }

    pub fn word(self) -> &'static str {
        ["pass", "undecided", "fail"][self as usize]
    }
}
