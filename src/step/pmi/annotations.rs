//! What a file's annotations say. Lengths are millimetres.

use super::meshes::MeshedFace;
use crate::step::Id;

#[derive(Clone, Debug, Default)]
pub struct Pmi {
    /// These four are by rising entity number.
    pub datums: Vec<Datum>,
    pub tolerances: Vec<Tolerance>,
    pub dimensions: Vec<Dimension>,
    /// Those that are only drawn, with no data behind them.
    pub graphics: Vec<Graphic>,
    /// The drawing standard that the file names.
    pub standard: Option<Standard>,
    /// Each entity that could not be read, with its line. Any annotation may be incomplete for it.
    pub damage: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standard {
    Iso,
    Asme,
}

/// What every kind of annotation has.
#[derive(Clone, Debug, Default)]
pub struct Annotation {
    pub id: Id,
    /// Often empty.
    pub name: String,
    pub target: Target,
    /// Why it cannot be used as the file states it, whatever its faces.
    pub obstacle: Option<String>,
    /// The `PRODUCT_DEFINITION` that it is stated on.
    pub(super) owner: Option<Id>,
}

/// What an annotation points at.
#[derive(Clone, Debug, Default)]
pub struct Target {
    /// By rising number.
    pub faces: Vec<Id>,
    pub edges: Vec<Id>,
    pub whole_part: bool,
    /// It means the axis or the median plane of its faces.
    pub derived: bool,
    /// It means a point, a line or a plane that is constructed from its faces in some other way.
    pub constructed: bool,
    /// Until they are matched with the faces of a part.
    pub(super) meshes: Vec<MeshedFace>,
}

#[derive(Clone, Debug)]
pub struct Datum {
    pub note: Annotation,
    pub letter: String,
    /// The number of datum targets that it stands on.
    pub targets: usize,
}

#[derive(Clone, Debug, Default)]
pub struct Tolerance {
    pub note: Annotation,
    /// As a study spells it: `position`, `total runout`. Others are `line profile` and `tolerance`.
    pub kind: &'static str,
    pub value: f64,
    pub material: Option<Material>,
    /// In order of precedence. Several in one place make a common datum.
    pub datums: Vec<Vec<DatumReference>>,
    /// The lower frame of a composite.
    pub composite: bool,
    pub zone: Zone,
    /// The value after `U` or `UZ`.
    pub displacement: Option<f64>,
    /// `CZ` or `UF`.
    pub combined: bool,
    /// `SEP`.
    pub separate: bool,
    /// The first of the tolerances that it must be met together with; itself, if there are none.
    pub simultaneous_with: Id,
    /// Modifiers that leave its limits as they are, such as `statistical tolerance`.
    pub remarks: Vec<String>,
}

#[derive(Clone, Debug, Default)]
pub struct Zone {
    pub round: bool,
    pub projected: Option<f64>,
    pub orientation: Option<ZoneOrientation>,
}

/// How the two planes of a zone stand to a datum.
#[derive(Clone, Debug)]
pub struct ZoneOrientation {
    pub datum: String,
    /// Otherwise at right angles.
    pub parallel: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Material {
    Maximum,
    Least,
}

#[derive(Clone, Debug)]
pub struct DatumReference {
    pub letter: String,
    pub material: Option<Material>,
}

#[derive(Clone, Debug, Default)]
pub struct Dimension {
    /// Its target holds both ends of a distance.
    pub note: Annotation,
    /// As the file has it: `diameter`, `thickness`, `linear distance`.
    pub kind: String,
    /// None for a size.
    pub ends: Option<[Target; 2]>,
    /// The file says which end is the origin.
    pub directed: bool,
    /// Then its values are degrees.
    pub angular: bool,
    pub nominal: Option<f64>,
    pub limits: Option<Limits>,
    /// It is theoretically exact, or only for reference: no tolerance at all.
    pub exact: bool,
    pub envelope: bool,
    /// Modifiers that leave its limits as they are.
    pub remarks: Vec<String>,
}

/// The lesser value comes first.
#[derive(Clone, Debug, PartialEq)]
pub enum Limits {
    Deviations([f64; 2]),
    Range([f64; 2]),
    /// `H7`.
    Fit(String),
}

#[derive(Clone, Debug)]
pub struct Graphic {
    pub note: Annotation,
    /// It is a label or a note, not a datum, a tolerance or a dimension.
    pub is_text: bool,
}

impl Pmi {
    pub fn is_empty(&self) -> bool {
        self.annotations().next().is_none() && self.damage.is_empty()
    }

    pub fn annotations(&self) -> impl Iterator<Item = &Annotation> {
        let stated = self.datums.iter().map(|one| &one.note).chain(self.tolerances.iter().map(|one| &one.note));
        stated.chain(self.dimensions.iter().map(|one| &one.note)).chain(self.graphics.iter().map(|one| &one.note))
    }
}

impl Annotation {
    /// The first obstacle stands.
    pub(super) fn hinder(&mut self, obstacle: impl Into<String>) {
        self.obstacle.get_or_insert_with(|| obstacle.into());
    }
}

impl Material {
    /// From any spelling of the modifier.
    pub(super) fn of(enumeration: &str) -> Option<Self> {
        let spellings = [("MAXIMUM_MATERIAL", Self::Maximum), ("LEAST_MATERIAL", Self::Least)];
        spellings.into_iter().find(|(start, _)| enumeration.starts_with(start)).map(|(_, material)| material)
    }

    pub fn letter(self) -> &'static str {
        if self == Self::Maximum { "M" } else { "L" }
    }
}

impl Tolerance {
    /// `A`, `B M`, `C-D`.
    pub fn datum_texts(&self) -> Vec<String> {
        let text = |one: &DatumReference| match one.material {
            Some(material) => format!("{} {}", one.letter, material.letter()),
            None => one.letter.clone(),
        };
        self.datums.iter().map(|place| place.iter().map(text).collect::<Vec<_>>().join("-")).collect()
    }
}
