//! The text of a frame or a size with another width, for a diff of the study.

use super::{Frame, Limits, Size, Unequal};
use crate::study::{Span, Study};
use toml::de::DeValue;

impl Study {
    /// The quoted text to put in place of the frame at `span`, so that its zone has this width and the same middle.
    pub fn rewrite_frame(&self, span: &Span, width: f64) -> Option<String> {
        let mut text = self.string_at(span)?;
        let (frame, place) = Frame::parse_with_place(&text, self.units).ok()?;
        if let Some(Unequal::Outside(_)) = frame.unequal {
            let outside = frame.offset() + width / 2.0;
            let fits = (0.0..=width).contains(&outside);
            let unequal = if fits { Unequal::Outside(outside) } else { Unequal::Offset(frame.offset()) };
            return Some(in_quotes(&Frame { width, unequal: Some(unequal), ..frame }.text(self.units)));
        }
        let point = if text[place.clone()].contains(',') { "," } else { "." };
        text.replace_range(place, &self.units.number(width).replace('.', point));
        Some(in_quotes(&text))
    }

    /// The quoted text to put in place of the size at `span`, so that it has these limits. A fit becomes deviations.
    pub fn rewrite_size(&self, span: &Span, drawn: f64, [min, max]: [f64; 2]) -> Option<String> {
        let text = self.string_at(span)?;
        let size = Size::parse(&text, self.units).ok()?;
        let nominal = size.nominal.unwrap_or(drawn);
        let limits = match size.limits {
            Limits::Range { .. } if (min..=max).contains(&drawn) => Limits::Range { min, max },
            _ => Limits::Deviations { lower: min - nominal, upper: max - nominal },
        };
        // A size that is drawn neither at its nominal nor within its new limits can only follow the model.
        let size = if (min..=max).contains(&drawn) || self.units.number(nominal) == self.units.number(drawn) {
            Size { limits, ..size }
        } else {
            Size { nominal: None, limits: Limits::Deviations { lower: min - drawn, upper: max - drawn }, ..size }
        };
        Some(in_quotes(
            &size.text(self.units).replace('.', if text.contains(',') { "," } else { "." }).replace(",,", ".."),
        ))
    }

    fn string_at(&self, span: &Span) -> Option<String> {
        Some(DeValue::parse(self.source.text.get(span.clone())?).ok()?.get_ref().as_str()?.to_owned())
    }
}

/// The notations hold neither quotes nor backslashes.
fn in_quotes(text: &str) -> String {
    format!("\"{}\"", text.replace(char::is_control, " "))
}
