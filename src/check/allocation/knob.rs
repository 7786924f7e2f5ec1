//! The tolerances that a study states in its own text, and how far each may change.

use crate::check::Design;
use crate::mechanism::{Mechanism, ToleranceId, ToleranceKind};
use crate::study::{Limits, Origin, Span, StatedSize, Study, Tuning, Units};

/// Without `max`, a tolerance grows to at most this many times its stated width.
const GREATEST_GROWTH: f64 = 10.0;

/// Why a tolerance stays as it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kept {
    Frozen,
    /// An ISO fit, unless it is given a `weight`, `min` or `max`.
    Fit,
    /// A zone of no width is a statement in itself.
    Zero,
    /// No requirement's bound depends on it.
    Idle,
}

pub struct Knob {
    pub label: String,
    pub tolerances: Vec<ToleranceId>,
    pub stated: f64,
    pub weight: f64,
    pub least: f64,
    pub most: f64,
    pub kept: Option<Kept>,
    /// For a size or a dimension, whose limits move about their middle.
    pub limits: Option<Centred>,
    span: Span,
}

#[derive(Clone, Copy)]
pub struct Centred {
    drawn: f64,
    middle: f64,
}

/// The finest step that a drawing in these units shows, in millimetres.
pub fn finest(units: Units) -> f64 {
    units.millimetres() * if units == Units::Inches { 1e-4 } else { 1e-3 }
}

impl Knob {
    /// In the order of the study's text.
    pub fn all(design: &Design) -> Vec<Self> {
        let mut knobs = Vec::new();
        for part in &design.study.parts {
            let frames = part.features.iter().flat_map(|feature| &feature.tolerances).chain(&part.general_frame);
            let frames = frames.map(|stated| (&stated.frame.span, stated.tuning, stated.origin, false));
            let sizes = part
                .features
                .iter()
                .flat_map(|feature| &feature.size)
                .chain(part.dimensions.iter().map(|one| &one.size));
            let is_fit = |stated: &StatedSize| matches!(stated.size.limits, Limits::Fit(_));
            let sizes = sizes.map(|stated| (&stated.size.span, stated.tuning, stated.origin, is_fit(stated)));
            let own = frames.chain(sizes).filter(|stated| stated.2 == Origin::Study);
            knobs.extend(own.filter_map(|(span, tuning, _, is_fit)| Self::new(design, span, tuning, is_fit)));
        }
        knobs.sort_by_key(|knob| knob.span.start);
        knobs
    }

    fn new(design: &Design, span: &Span, tuning: Tuning, is_fit: bool) -> Option<Self> {
        let mechanism = &design.mechanism;
        let all = (0..mechanism.tolerances.len()).map(ToleranceId);
        let tolerances: Vec<ToleranceId> = all.filter(|&id| mechanism[id].span.as_ref() == Some(span)).collect();
        let first = *tolerances.first()?;
        let (stated, is_tuned) = (mechanism[first].width, tuning.weight.or(tuning.min).or(tuning.max).is_some());
        let reasons = [(tuning.frozen, Kept::Frozen), (is_fit && !is_tuned, Kept::Fit), (stated == 0.0, Kept::Zero)];
        let kept = reasons.into_iter().find(|reason| reason.0).map(|reason| reason.1);
        let limits = if mechanism[first].kind == ToleranceKind::Zone { None } else { Some(centred(mechanism, first)?) };
        let narrowest = finest(design.study.units) * if limits.is_some() { 2.0 } else { 1.0 };
        let most = tuning.max.unwrap_or((GREATEST_GROWTH * stated).max(tuning.min.unwrap_or(0.0)));
        let [least, most] =
            if kept.is_some() { [stated; 2] } else { [tuning.min.unwrap_or(narrowest.min(stated)).min(most), most] };
        let (label, weight) = (mechanism[first].label.clone(), tuning.weight.unwrap_or(1.0));
        Some(Self { label, tolerances, stated, weight, least, most, kept, limits, span: span.clone() })
    }

    fn text(&self, study: &Study, width: f64) -> Option<String> {
        let Some(Centred { drawn, middle }) = self.limits else { return study.rewrite_frame(&self.span, width) };
        study.rewrite_size(&self.span, drawn, [middle - width / 2.0, middle + width / 2.0])
    }
}

fn centred(mechanism: &Mechanism, tolerance: ToleranceId) -> Option<Centred> {
    let sizes = mechanism.features.iter().filter_map(|feature| Some((feature.shape.size()?, feature.limits?)));
    let sizes = sizes.map(|(drawn, limits)| (limits.tolerance, drawn, limits.min.midpoint(limits.max)));
    let dimensions = mechanism.dimensions.iter().map(|one| (one.tolerance, one.gap.drawn(), one.min.midpoint(one.max)));
    sizes.chain(dimensions).find(|found| found.0 == tolerance).map(|(_, drawn, middle)| Centred { drawn, middle })
}

/// The study's text with these widths, and nothing else changed.
pub fn rewritten(study: &Study, knobs: &[Knob], widths: &[f64]) -> String {
    let mut text = study.source.text.clone();
    for (knob, &width) in knobs.iter().zip(widths).rev().filter(|(knob, width)| knob.stated != **width) {
        knob.text(study, width).into_iter().for_each(|new| text.replace_range(knob.span.clone(), &new));
    }
    text
}
