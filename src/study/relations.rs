//! What a study says about the assembly: instances, joints and requirements.

use super::{Span, Spanned};
use crate::geometry::{Point, Vector};

#[derive(Clone, Debug)]
pub struct NamedInstance {
    /// Not the key of a part.
    pub name: Spanned<String>,
    /// The key of one of the study's parts. Empty beside a problem, and then `choice` is none.
    pub part: Spanned<String>,
    /// None when it has a mistake, which is already reported.
    pub choice: Option<Spanned<InstanceChoice>>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum InstanceChoice {
    /// In the assembly's coordinates.
    Near(Point),
    /// `frame/bracket:1`, as written.
    Path(String),
}

/// `part.feature` or `instance.feature`, split at the last dot. Neither half has been looked up.
#[derive(Clone, Debug, PartialEq)]
pub struct Reference {
    pub owner: String,
    pub feature: String,
    pub span: Span,
}

impl std::fmt::Display for Reference {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "{}.{}", self.owner, self.feature)
    }
}

#[derive(Clone, Debug)]
pub struct Joint {
    /// Of its `[[joints]]` header.
    pub span: Span,
    /// Unique.
    pub name: Option<Spanned<String>>,
    pub between: Spanned<[Reference; 2]>,
    pub contact: Option<Spanned<Contact>>,
    pub total_clearance: Option<Spanned<f64>>,
    pub distance: Option<Spanned<f64>>,
    /// The key `type`.
    pub kind: Option<Spanned<JointKind>>,
    /// In the assembly's coordinates.
    pub at: Option<Spanned<Point>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Contact {
    Floating,
    Seated,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum JointKind {
    /// What two planes make without a `type`.
    Planar,
    /// What two cylinders make without a `type`.
    Cylindrical,
    CylinderAndPlane,
    BallAndPlane,
    BallAndCylinder,
    Spherical,
    Revolute,
    Prismatic,
    Fixed,
}

impl JointKind {
    pub const WORDS: [(&str, Self); 9] = [
        ("planar", Self::Planar),
        ("cylindrical", Self::Cylindrical),
        ("cylinder-and-plane", Self::CylinderAndPlane),
        ("ball-and-plane", Self::BallAndPlane),
        ("ball-and-cylinder", Self::BallAndCylinder),
        ("spherical", Self::Spherical),
        ("revolute", Self::Revolute),
        ("prismatic", Self::Prismatic),
        ("fixed", Self::Fixed),
    ];

    pub fn word(self) -> &'static str {
        Self::WORDS[self as usize].0
    }
}

/// The reader has checked that each kind has the keys that it needs, and no others.
#[derive(Clone, Debug)]
pub struct Requirement {
    /// Of its `[[requirements]]` header.
    pub span: Span,
    /// Unique.
    pub name: Spanned<String>,
    pub kind: Spanned<RequirementKind>,
    /// Datums in order, each of one feature or, from a nested list, the features of a common datum.
    /// Empty for `assembly`; exactly one feature for `clearance` and `wall`, and with `zones`.
    pub from: Vec<Vec<Reference>>,
    /// None for `assembly`.
    pub to: Option<Reference>,
    /// Lengths; with `zones`, factors.
    pub min: Option<Spanned<f64>>,
    pub max: Option<Spanned<f64>>,
    /// In the assembly's coordinates.
    pub at: Option<Spanned<Point>>,
    /// The widths of the zones of `from` and `to`.
    pub zones: Option<Spanned<[f64; 2]>>,
    pub free: Vec<Spanned<Freedom>>,
    pub sweep: Option<Spanned<Sweep>>,
    /// Names of joints, not yet looked up.
    pub hold: Vec<Spanned<String>>,
    /// For `assembly`: names of the joints that it covers, not yet looked up. Empty for all.
    pub joints: Vec<Spanned<String>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RequirementKind {
    Distance,
    Clearance,
    Wall,
    Position,
    Parallelism,
    Perpendicularity,
    Angularity,
    Assembly,
}

impl RequirementKind {
    pub const WORDS: [(&str, Self); 8] = [
        ("distance", Self::Distance),
        ("clearance", Self::Clearance),
        ("wall", Self::Wall),
        ("position", Self::Position),
        ("parallelism", Self::Parallelism),
        ("perpendicularity", Self::Perpendicularity),
        ("angularity", Self::Angularity),
        ("assembly", Self::Assembly),
    ];

    pub fn word(self) -> &'static str {
        Self::WORDS[self as usize].0
    }

    /// Its figure is the width of a zone.
    pub fn is_zone(self) -> bool {
        matches!(self, Self::Position | Self::Parallelism | Self::Perpendicularity | Self::Angularity)
    }
}

/// A mobility that a requirement tolerates, in the assembly's coordinates. Directions are unit vectors.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Freedom {
    Translate(Vector),
    Rotate { axis: Vector, about: Point },
}

/// The figures are as written: degrees if the joint turns, and the study's units if it slides.
#[derive(Clone, Debug)]
pub struct Sweep {
    /// The name of a joint, not yet looked up.
    pub joint: Spanned<String>,
    /// For a joint that can do both.
    pub motion: Option<Motion>,
    /// `from` is less than `to`, and `step` is positive.
    pub from: f64,
    pub to: f64,
    pub step: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motion {
    Turn,
    Slide,
}

impl Motion {
    pub fn verb(self) -> &'static str {
        if self == Self::Turn { "turn" } else { "slide" }
    }
}
