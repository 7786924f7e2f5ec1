//! A size with its limits.

use super::Mistake;
use crate::study::{FitClass, Iso2768, Units};

/// How far the drawn size may be from the stated one, or outside its limits.
const DRAWN_SLACK: f64 = 0.001;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Size {
    /// None where the size follows the model, and for a range.
    pub nominal: Option<f64>,
    pub limits: Limits,
    /// Written with `E`, the envelope requirement.
    pub envelope: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Limits {
    /// Only a general tolerance can give them.
    #[default]
    Unstated,
    /// Signed, from the nominal size.
    Deviations {
        lower: f64,
        upper: f64,
    },
    Range {
        min: f64,
        max: f64,
    },
    Fit(FitClass),
}

/// What a size is stated for.
#[derive(Clone, Copy, Debug)]
pub struct Drawn {
    pub size: f64,
    /// Whether it is a hole or a slot; none for a dimension between two features.
    pub internal: Option<bool>,
    /// The study's, for messages.
    pub units: Units,
}

impl Size {
    /// The least and the greatest size. None where neither this size nor a general tolerance gives limits.
    ///
    /// It is a mistake if the drawn size contradicts it, or its class is a hole's on a shaft or not in the tables.
    pub fn resolve(&self, drawn: Drawn, general: Option<&Iso2768>) -> Result<Option<[f64; 2]>, Mistake> {
        let nominal = self.nominal.unwrap_or(drawn.size);
        let limits = match &self.limits {
            Limits::Unstated => match general {
                Some(general) => general.deviation(nominal).map(|half| Some([nominal - half, nominal + half]))?,
                None => None,
            },
            Limits::Deviations { lower, upper } => Some([nominal + lower, nominal + upper]),
            Limits::Range { min, max } => Some([*min, *max]),
            Limits::Fit(class) => {
                check_side(class, drawn.internal)?;
                Some(class.deviations(nominal)?.map(|deviation| nominal + deviation))
            }
        };
        let is_nominal = !matches!(self.limits, Limits::Range { .. }) && (drawn.size - nominal).abs() <= DRAWN_SLACK;
        let is_within = limits.is_some_and(|[min, max]| (min - DRAWN_SLACK..=max + DRAWN_SLACK).contains(&drawn.size));
        if !is_nominal && !is_within {
            let (size, unit) = (drawn.units.number(drawn.size), drawn.units.symbol());
            return Err(Mistake::new(
                format!("the model is drawn at {size} {unit}, but the size is `{}`", self.text(drawn.units)),
                "if the design changed, update the size; without its first number, a size follows the model",
            ));
        }
        if drawn.internal.is_some() && limits.is_some_and(|[min, _]| min <= 0.0) {
            return Err(Mistake::new("the size's lower limit is not above zero", "check its deviations"));
        }
        Ok(limits)
    }

    /// As a study in these units would write it.
    pub fn text(&self, units: Units) -> String {
        let signed = |value: f64, sign_of_zero: &str| match units.number(value) {
            zero if zero == "0" => format!("{sign_of_zero}0"),
            number if value > 0.0 => format!("+{number}"),
            number => number,
        };
        let limits = match &self.limits {
            Limits::Unstated => None,
            Limits::Deviations { lower, upper } if units.number(lower + upper) == "0" => {
                Some(format!("±{}", units.number(*upper)))
            }
            Limits::Deviations { lower, upper } => Some(format!("{}/{}", signed(*upper, "+"), signed(*lower, "-"))),
            Limits::Range { min, max } => Some(format!("{}..{}", units.number(*min), units.number(*max))),
            Limits::Fit(class) => Some(class.to_string()),
        };
        let words = [self.nominal.map(|nominal| units.number(nominal)), limits, self.envelope.then(|| "E".to_owned())];
        words.into_iter().flatten().collect::<Vec<_>>().join(" ")
    }
}

fn check_side(class: &FitClass, internal: Option<bool>) -> Result<(), Mistake> {
    let text = class.to_string();
    match internal {
        Some(true) if !class.hole => Err(Mistake::new(
            format!("`{text}` is a shaft's class, but this is a hole or a slot"),
            format!("a hole's class is in capitals: `{}`", text.to_uppercase()),
        )),
        Some(false) if class.hole => Err(Mistake::new(
            format!("`{text}` is a hole's class, but this is a shaft or a tab"),
            format!("a shaft's class is in small letters: `{}`", text.to_lowercase()),
        )),
        _ => Ok(()),
    }
}
