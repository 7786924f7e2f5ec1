//! A tolerance frame.

use crate::geometry::Vector;
use crate::study::Units;
use std::fmt;

#[derive(Clone, Debug, PartialEq)]
pub struct Frame {
    /// The lower frame of a composite: its datums only orient the gauge.
    pub composite: bool,
    pub kind: Characteristic,
    /// Written with `⌀`.
    pub diameter: bool,
    pub width: f64,
    pub material: Option<Material>,
    /// The length after `P`.
    pub projected: Option<f64>,
    pub unequal: Option<Unequal>,
    /// A unit vector in the part's coordinates.
    pub along: Option<Vector>,
    pub pattern: Option<PatternZones>,
    pub simultaneity: Option<Simultaneity>,
    pub datums: DatumSystem,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Characteristic {
    Position,
    Coaxiality,
    Concentricity,
    Symmetry,
    Profile,
    Parallelism,
    Perpendicularity,
    Angularity,
    Runout,
    TotalRunout,
    Flatness,
    Straightness,
    Circularity,
    Cylindricity,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Material {
    Maximum,
    Least,
}

/// A profile's zone that is not centred on the surface.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unequal {
    /// `U`: the part of the zone that lies outside the material.
    Outside(f64),
    /// `UZ`: the offset of its middle, positive out of the material.
    Offset(f64),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PatternZones {
    /// `CZ`
    Combined,
    /// `SZ`
    Separate,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Simultaneity {
    /// `SIM`
    Simultaneous,
    /// `SEP`
    Separate,
    /// With the other frames of this number only, as when one annotation of a model lies on several features.
    Group(u64),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum DatumSystem {
    /// The part's own frame.
    Nominal,
    /// In order of precedence; perhaps none.
    Datums(Vec<DatumReference>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct DatumReference {
    /// In capitals. Several make a common datum, `A-B`.
    pub letters: Vec<String>,
    pub material: Option<Material>,
}

impl Characteristic {
    pub const WORDS: [(&str, Self); 14] = [
        ("position", Self::Position),
        ("coaxiality", Self::Coaxiality),
        ("concentricity", Self::Concentricity),
        ("symmetry", Self::Symmetry),
        ("profile", Self::Profile),
        ("parallelism", Self::Parallelism),
        ("perpendicularity", Self::Perpendicularity),
        ("angularity", Self::Angularity),
        ("runout", Self::Runout),
        ("total runout", Self::TotalRunout),
        ("flatness", Self::Flatness),
        ("straightness", Self::Straightness),
        ("circularity", Self::Circularity),
        ("cylindricity", Self::Cylindricity),
    ];

    pub fn word(self) -> &'static str {
        Self::WORDS[self as usize].0
    }

    pub fn is_form(self) -> bool {
        matches!(self, Self::Flatness | Self::Straightness | Self::Circularity | Self::Cylindricity)
    }

    pub fn is_orientation(self) -> bool {
        matches!(self, Self::Parallelism | Self::Perpendicularity | Self::Angularity)
    }

    pub fn is_runout(self) -> bool {
        matches!(self, Self::Runout | Self::TotalRunout)
    }
}

impl Material {
    pub fn letter(self) -> &'static str {
        match self {
            Self::Maximum => "M",
            Self::Least => "L",
        }
    }
}

impl DatumSystem {
    /// None for `nominal`.
    pub fn references(&self) -> &[DatumReference] {
        match self {
            Self::Nominal => &[],
            Self::Datums(references) => references,
        }
    }

    pub fn letters(&self) -> impl Iterator<Item = &str> {
        self.references().iter().flat_map(|reference| &reference.letters).map(String::as_str)
    }
}

impl Frame {
    /// A frame without modifiers.
    pub fn plain(kind: Characteristic, width: f64, datums: DatumSystem) -> Self {
        Self {
            composite: false,
            kind,
            diameter: false,
            width,
            material: None,
            projected: None,
            unequal: None,
            along: None,
            pattern: None,
            simultaneity: None,
            datums,
        }
    }

    /// How far the middle of a profile's zone lies out of the material.
    pub fn offset(&self) -> f64 {
        match self.unequal {
            Some(Unequal::Outside(outside)) => outside - self.width / 2.0,
            Some(Unequal::Offset(offset)) => offset,
            None => 0.0,
        }
    }

    /// As a study in these units would write it. `Display` gives it in millimetres.
    pub fn text(&self, units: Units) -> String {
        let words = [
            self.composite.then(|| "composite".to_owned()),
            Some(self.kind.word().to_owned()),
            Some(format!("{}{}", if self.diameter { "⌀" } else { "" }, units.number(self.width))),
            self.material.map(|material| material.letter().to_owned()),
            self.projected.map(|length| format!("P {}", units.number(length))),
            self.unequal.map(|unequal| match unequal {
                Unequal::Outside(outside) => format!("U {}", units.number(outside)),
                Unequal::Offset(offset) => format!("UZ {}", units.number(offset)),
            }),
            self.along.map(|direction| format!("along {}", direction_text(direction))),
            self.pattern.map(|zones| if zones == PatternZones::Combined { "CZ" } else { "SZ" }.to_owned()),
            self.simultaneity.and_then(|rule| match rule {
                Simultaneity::Simultaneous => Some("SIM".to_owned()),
                Simultaneity::Separate => Some("SEP".to_owned()),
                Simultaneity::Group(_) => None,
            }),
            (self.datums != DatumSystem::Datums(Vec::new())).then(|| format!("| {}", self.datums)),
        ];
        words.into_iter().flatten().collect::<Vec<_>>().join(" ")
    }
}

fn direction_text(direction: Vector) -> String {
    match Vector::AXES.iter().position(|axis| *axis == direction) {
        Some(axis) => ["X", "Y", "Z"][axis].to_owned(),
        None => format!("[{}]", direction.to_array().map(|part| Units::Millimetres.number(part)).join(", ")),
    }
}

impl fmt::Display for Frame {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.text(Units::Millimetres))
    }
}

/// `A | B M | C`, or `nominal`.
impl fmt::Display for DatumSystem {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Nominal => out.write_str("nominal"),
            Self::Datums(list) => out.write_str(&list.iter().map(ToString::to_string).collect::<Vec<_>>().join(" | ")),
        }
    }
}

impl fmt::Display for DatumReference {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.letters.join("-"))?;
        self.material.map_or(Ok(()), |material| write!(out, " {}", material.letter()))
    }
}
