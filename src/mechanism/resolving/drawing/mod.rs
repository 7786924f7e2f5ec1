//! One part as its drawing would show it: tagged features with their sizes, frames and dimensions, all checked.
//!
//! It is in the part's coordinates, and serves every instance.

mod callouts;
mod datums;
mod features;
mod general;
mod sizes;
mod tags;

use std::ops::Range;

pub use datums::{check_one_datum, is_common_datum};

use super::form::Form;
use crate::mechanism::{RemarkKind, Tolerance, ToleranceKind};
use crate::step;
use crate::study::{
    self, DatumReference, Frame, Origin, Problem, Problems, Reference, Span, Spanned, Study, Tuning, quoted, suggest,
};

/// The process capability where the study states none: the limits are three deviations from the mean.
const DEFAULT_CAPABILITY: f64 = 1.0;

#[derive(Debug, Default)]
pub struct Drawing {
    /// The key of the part in the study.
    pub key: String,
    pub features: Vec<DrawnFeature>,
    pub members: Vec<Member>,
    pub tolerances: Vec<Tolerance>,
    pub callouts: Vec<Callout>,
    pub dimensions: Vec<DrawnDimension>,
    /// The datums that `nominal` stands on.
    pub frame: Vec<DatumReference>,
    pub notes: Vec<Note>,
}

/// A feature or a pattern.
#[derive(Debug)]
pub struct DrawnFeature {
    pub key: Spanned<String>,
    /// Empty after a mistake.
    pub members: Range<usize>,
    pub datum: Option<String>,
    pub perfect: bool,
    /// Its size carries the envelope requirement.
    pub envelope: bool,
    pub has_flatness: bool,
    /// The width of its axis's straightness zone, or 0.
    pub straightness: f64,
}

/// One surface of a feature or a pattern.
#[derive(Debug)]
pub struct Member {
    pub feature: usize,
    pub form: Form,
    pub faces: Vec<step::Id>,
    pub limits: Option<DrawnLimits>,
}

#[derive(Clone, Copy, Debug)]
pub struct DrawnLimits {
    pub min: f64,
    pub max: f64,
    /// Index into the drawing's tolerances.
    pub tolerance: usize,
}

/// A tolerance frame that makes zones.
#[derive(Debug)]
pub struct Callout {
    pub feature: usize,
    pub frame: Spanned<Frame>,
    /// Index into the drawing's tolerances.
    pub tolerance: usize,
}

#[derive(Debug)]
pub struct DrawnDimension {
    /// From the first to the second.
    pub members: [usize; 2],
    pub limits: DrawnLimits,
    pub span: Span,
}

/// What was assumed or ignored about a feature; about the whole part, without one.
#[derive(Debug)]
pub struct Note {
    pub kind: RemarkKind,
    pub feature: Option<usize>,
    pub text: String,
}

/// A drawing being read.
struct Draft<'a> {
    study: &'a Study,
    part: &'a study::Part,
    drawing: Drawing,
    problems: &'a mut Problems,
}

/// Where a tolerance is stated, and how it is tuned.
#[derive(Default)]
struct Statement {
    /// None for what the study does not spell out.
    span: Option<Span>,
    tuning: Tuning,
}

impl Statement {
    fn new(span: &Span, origin: Origin, tuning: Tuning) -> Self {
        Self { span: (origin == Origin::Study).then(|| span.clone()), tuning }
    }
}

impl Drawing {
    pub fn read(study: &Study, part: &study::Part, model: &step::Part, problems: &mut Problems) -> Self {
        let drawing = Self { key: part.key.value.clone(), ..Self::default() };
        let mut draft = Draft { study, part, drawing, problems };
        draft.add_features(model);
        draft.add_sizes();
        draft.set_frame();
        draft.add_callouts();
        draft.add_dimensions();
        draft.add_general_frame();
        draft.add_general_orientations();
        draft.check_datum_order();
        draft.drawing
    }

    /// The members that `holes`, `holes[2]` or a datum's letter stands for.
    pub fn members_of(&self, reference: &Reference) -> Result<Range<usize>, Problem> {
        let keyed = |key: &str| self.features.iter().find(|feature| feature.key.value == key);
        let numbered = || {
            let (key, number) = reference.feature.strip_suffix(']')?.rsplit_once('[')?;
            let member = keyed(key)?.members.clone().nth(number.parse::<usize>().ok()?.checked_sub(1)?)?;
            Some(member..member + 1)
        };
        let whole = keyed(&reference.feature).or_else(|| self.datum(&reference.feature).map(|at| &self.features[at]));
        whole.map(|feature| feature.members.clone()).or_else(numbered).ok_or_else(|| {
            let message = format!("{} has no feature {}", quoted(&self.key), quoted(&reference.feature));
            let cure = match suggest(&reference.feature, self.features.iter().map(|feature| feature.key.as_str())) {
                nothing if nothing.is_empty() => format!("tag it under [parts.{}.features]", self.key),
                cure => cure,
            };
            Problem::at(&reference.span, message, cure)
        })
    }

    /// The form of a feature's first member; none after a mistake.
    fn form(&self, feature: usize) -> Option<&Form> {
        self.members[self.features[feature].members.clone()].first().map(|member| &member.form)
    }

    /// `base.top`.
    fn name(&self, feature: usize) -> String {
        format!("{}.{}", self.key, self.features[feature].key)
    }
}

impl Draft<'_> {
    fn add_tolerance(&mut self, label: String, kind: ToleranceKind, width: f64, statement: Statement) -> usize {
        let stated = statement.tuning.capability.or(self.part.capability).or(self.study.capability);
        let capability = stated.unwrap_or(DEFAULT_CAPABILITY);
        self.drawing.tolerances.push(Tolerance { label, kind, width, span: statement.span, capability });
        self.drawing.tolerances.len() - 1
    }

    fn note(&mut self, kind: RemarkKind, feature: usize, text: String) {
        self.drawing.notes.push(Note { kind, feature: Some(feature), text });
    }
}
