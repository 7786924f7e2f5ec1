//! What a study says about one part: its features and their tolerances.

use super::{DatumSystem, Frame, Iso2768, Size, Span, Spanned};
use crate::geometry::Point;

#[derive(Clone, Debug, Default)]
pub struct Part {
    pub key: Spanned<String>,
    /// The STEP product: the key, unless `product` is given.
    pub product: Spanned<String>,
    /// `general = "profile 0.4 | A | B | C"`.
    pub general_frame: Option<Tolerance>,
    /// `general = "ISO 2768-mK"`. A list gives both.
    pub general_class: Option<Spanned<Iso2768>>,
    /// The datums that `nominal` stands on.
    pub frame: Option<Spanned<DatumSystem>>,
    pub capability: Option<f64>,
    pub features: Vec<Feature>,
    pub dimensions: Vec<Dimension>,
    pub ignore_pmi: IgnoredPmi,
}

impl Part {
    pub fn feature(&self, key: &str) -> Option<&Feature> {
        self.features.iter().find(|feature| feature.key.value == key)
    }
}

#[derive(Clone, Debug)]
pub enum IgnoredPmi {
    All,
    /// By name, or as `#52`.
    Annotations(Vec<Spanned<String>>),
}

impl Default for IgnoredPmi {
    fn default() -> Self {
        Self::Annotations(Vec::new())
    }
}

#[derive(Clone, Debug, Default)]
pub struct Feature {
    pub key: Spanned<String>,
    /// None when it has a mistake, which is already reported: say no more about this feature, or references to it.
    pub faces: Option<FeatureFaces>,
    /// In capitals. No two features of a part have the same.
    pub datum: Option<Spanned<String>>,
    pub size: Option<StatedSize>,
    pub tolerances: Vec<Tolerance>,
    /// Where it says `perfect = true`.
    pub perfect: Option<Span>,
    /// The PMI annotations for which it supplies the faces.
    pub annotations: Vec<Spanned<String>>,
}

#[derive(Clone, Debug)]
pub enum FeatureFaces {
    /// A plane, a cylinder or a pattern of cylinders.
    Tagged(Tag),
    /// A width; or a pattern of widths, when each side selects several planes.
    Sides(Spanned<[Tag; 2]>),
}

/// Each selector must find faces. The tag is all that they find.
pub type Tag = Spanned<Vec<Spanned<Selector>>>;

#[derive(Clone, Debug, PartialEq)]
pub enum Selector {
    /// In the part's coordinates.
    At(Point),
    /// Red, green and blue.
    Color([u8; 3]),
    Name(String),
    /// A datum letter, an annotation's name, or `#52`. Applying the part's PMI turns it into `Entities`.
    Pmi(String),
    /// Faces by their entity numbers. Only PMI gives these.
    Entities(Vec<u64>),
}

#[derive(Clone, Debug)]
pub struct Tolerance {
    pub frame: Spanned<Frame>,
    pub tuning: Tuning,
    pub origin: Origin,
}

#[derive(Clone, Debug)]
pub struct StatedSize {
    pub size: Spanned<Size>,
    pub tuning: Tuning,
    pub origin: Origin,
}

#[derive(Clone, Debug)]
pub struct Dimension {
    /// Keys of features that the part has.
    pub from: Spanned<String>,
    pub to: Spanned<String>,
    /// Without `size` in the file, it has neither nominal nor limits, and spans the dimension.
    pub size: StatedSize,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Origin {
    /// Its span is the quoted text that states it.
    #[default]
    Study,
    /// Its span is only a place to point at: the feature or the part that brought it.
    Pmi,
}

/// How sampling and allocation treat one tolerance.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tuning {
    /// The process capability Cp.
    pub capability: Option<f64>,
    /// Its share when tolerances are allocated; positive.
    pub weight: Option<f64>,
    /// Allocation leaves it as it is.
    pub frozen: bool,
    /// The least and the greatest width that allocation may give it.
    pub min: Option<f64>,
    pub max: Option<f64>,
}
