//! Contacts between the surfaces of two instances.

use super::FeatureId;
use crate::geometry::{Point, Region, Vector, Wrench};

/// One contact. A joint of the study that covers a pattern or several instances gives several.
#[derive(Clone, Debug)]
pub struct Joint {
    /// The study's name for it, or `bush.bore / shaft.journal`.
    pub name: String,
    /// The index of its `[[joints]]` entry.
    pub entry: usize,
    pub contact: Contact,
    /// The air between the surfaces on the contact element, radial for cylinders, and for one side of a width.
    ///
    /// Floating: it is nowhere negative; in a `Lateral` or `Radial` gap `nominal + sizes` is the play, taken as 0
    /// where the fit interferes. Seated: `nominal` and `offset` play no part, and `sizes` only in a `Normal` gap.
    pub gap: Gap,
    /// What its `type` holds besides, without play, between the frames of the two parts.
    pub held: Vec<Wrench>,
    /// The radial play that bent axes may take from a floating fit. Only `assembly` counts it.
    pub straightness: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Contact {
    Floating,
    Seated,
}

/// A length between two features, which varies over an element.
///
/// Below, `d` is the displacement of `to` less that of `from` at a point of the element, and `base` is `nominal`
/// plus the size terms. Where a feature is a cylinder, the line along which `d` is taken crosses its axis.
#[derive(Clone, Debug)]
pub struct Gap {
    pub from: FeatureId,
    pub to: FeatureId,
    pub nominal: f64,
    pub sizes: Vec<SizeTerm>,
    pub shape: GapShape,
}

/// `factor` times the feature's real size less its drawn size.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SizeTerm {
    pub feature: FeatureId,
    pub factor: f64,
}

#[derive(Clone, Debug)]
pub enum GapShape {
    /// `base + d · element.normal`: across planes, or along a line of centres.
    Normal { element: Region },
    /// `base − |offset + d · element.normal|`: a tab, or a pin, in a slot.
    Lateral { element: Region, offset: f64 },
    /// `base − ‖offset + d across the axis‖`: one cylinder in another. The ends may be one point.
    Radial(Axes),
    /// `base + ‖offset + d across the axis‖`: the distance between axes that are drawn coaxial.
    Eccentric(Axes),
}

/// The common length of two parallel axes.
#[derive(Clone, Copy, Debug)]
pub struct Axes {
    /// Unit vector.
    pub direction: Vector,
    /// On the axis of `to`.
    pub ends: [Point; 2],
    /// From the axis of `from` to that of `to`, as drawn.
    pub offset: Vector,
}

impl Gap {
    /// Its value as drawn.
    pub fn drawn(&self) -> f64 {
        self.shape.drawn(self.nominal)
    }
}

impl GapShape {
    /// The value as drawn of a gap of this shape.
    pub fn drawn(&self, nominal: f64) -> f64 {
        match self {
            Self::Normal { .. } => nominal,
            Self::Lateral { offset, .. } => nominal - offset.abs(),
            Self::Radial(axes) => nominal - axes.offset.length(),
            Self::Eccentric(axes) => nominal + axes.offset.length(),
        }
    }
}
