//! A part's annotations in a study's notation, each on its surfaces or with the reason why it cannot be used.

use super::footprint::{Atlas, Footprint, Surfaces};
use super::notation;
use crate::step::pmi::{self, Annotation, Pmi};
use crate::step::{self, Id, SurfaceKind};
use crate::study::{Frame, Size, Standard, Units};

pub struct Sheet<'a> {
    pub atlas: Atlas<'a>,
    /// Datums, tolerances, dimensions and graphics, each kind in the order of [`Pmi`].
    pub entries: Vec<Entry>,
    pub pmi: Pmi,
}

#[derive(Clone, Debug)]
pub struct Entry {
    pub id: Id,
    pub name: String,
    /// `datum A`, `position ⌀0.1 | A`, `diameter 20 H7`.
    pub text: String,
    pub says: Says,
    pub footprint: Footprint,
    /// Why it cannot be used on any faces.
    pub obstacle: Option<String>,
    /// Why it cannot be used on the faces that the file gives it. A study can supply others.
    pub misplaced: Option<String>,
    /// What is assumed wherever it is used.
    pub assumptions: Vec<String>,
}

#[derive(Clone, Debug)]
pub enum Says {
    Datum(String),
    Frame(Zoned),
    Length(Length),
    /// It is only drawn, so nobody knows what it says.
    Picture,
    /// A note, or a dimension that is no tolerance.
    Nothing,
}

#[derive(Clone, Debug)]
pub struct Zoned {
    /// None for a kind that a study has no word for.
    pub frame: Option<Frame>,
    /// It stands for every face that has no other.
    pub general: bool,
    /// It bounds an axis or a median plane, not the faces themselves.
    pub derived: bool,
    /// Tolerances of one group are met on one gauge.
    pub group: Id,
    pub has_partners: bool,
    /// With perfect form it has no effect, even if it could be used.
    pub is_form: bool,
}

#[derive(Clone, Debug)]
pub struct Length {
    pub size: Size,
    /// A diameter or a width; otherwise a distance.
    pub is_size: bool,
    /// From and to; for a size, the sides of a slot or a tab.
    pub ends: Option<[Footprint; 2]>,
}

impl Entry {
    fn new(note: &Annotation, text: String, says: Says, atlas: &Atlas) -> Self {
        let footprint = atlas.footprint(&note.target.faces);
        let misplaced = misplacement(&note.target, &footprint, atlas);
        let (name, obstacle) = (note.name.clone(), note.obstacle.clone());
        Self { id: note.id, name, text, says, footprint, obstacle, misplaced, assumptions: Vec::new() }
    }

    /// `position ⌀0.1 | A (#52)`.
    pub fn label(&self) -> String {
        format!("{} (#{})", self.text, self.id)
    }

    pub fn unusable(&self) -> Option<&str> {
        self.obstacle.as_deref().or(self.misplaced.as_deref()).filter(|_| !matches!(self.says, Says::Nothing))
    }

    pub fn letter(&self) -> Option<&str> {
        if let Says::Datum(letter) = &self.says { Some(letter) } else { None }
    }
}

impl<'a> Sheet<'a> {
    /// `standard` counts where the file names none.
    pub fn read(part: &'a step::Part, pmi: Pmi, units: Units, standard: Standard) -> Self {
        let atlas = Atlas::new(part);
        let mut sheet = Self { atlas, entries: Vec::new(), pmi };
        sheet.entries = sheet.pmi.datums.iter().map(|datum| sheet.datum(datum)).collect();
        let standard = sheet.standard().unwrap_or(standard);
        let tolerances = sheet.pmi.tolerances.iter().map(|tolerance| sheet.tolerance(tolerance, units, standard));
        let dimensions = sheet.pmi.dimensions.iter().map(|dimension| sheet.dimension(dimension, units));
        let graphics = sheet.pmi.graphics.iter().map(|graphic| sheet.graphic(graphic));
        let others: Vec<Entry> = tolerances.chain(dimensions).chain(graphics).collect();
        sheet.entries.extend(others);
        sheet
    }

    /// The one that the file names.
    pub fn standard(&self) -> Option<Standard> {
        self.pmi.standard.map(|named| if named == pmi::Standard::Asme { Standard::Asme } else { Standard::Iso })
    }

    /// The entries that a datum letter, `#52` or a name stands for.
    pub fn called(&self, name: &str) -> Vec<usize> {
        let tests: [&dyn Fn(&Entry) -> bool; 3] = [
            &|entry| entry.letter().is_some_and(|letter| letter.eq_ignore_ascii_case(name)),
            &|entry| name.strip_prefix('#').is_some_and(|digits| digits.parse() == Ok(entry.id)),
            &|entry| entry.name.eq_ignore_ascii_case(name),
        ];
        let passing =
            |test: &dyn Fn(&Entry) -> bool| (0..self.entries.len()).filter(|&at| test(&self.entries[at])).collect();
        tests.into_iter().map(passing).find(|found: &Vec<usize>| !found.is_empty()).unwrap_or_default()
    }

    /// Why an entry cannot be used as the file has it, or a datum that it needs cannot.
    pub fn hindrance(&self, entry: &Entry) -> Option<String> {
        let frame = if let Says::Frame(zoned) = &entry.says { zoned.frame.as_ref() } else { None };
        let is_lacking = |letter: &&str| self.datum_entry(letter).is_none_or(|datum| datum.unusable().is_some());
        let lacking = frame.and_then(|frame| frame.datums.letters().find(is_lacking));
        entry
            .unusable()
            .map(str::to_owned)
            .or(lacking.map(|letter| format!("it needs datum {letter}, which cannot be used")))
    }

    pub fn datum_entry(&self, letter: &str) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.letter() == Some(letter))
    }

    fn datum(&self, datum: &pmi::Datum) -> Entry {
        let says = Says::Datum(datum.letter.clone());
        let mut entry = Entry::new(&datum.note, format!("datum {}", datum.letter), says, &self.atlas);
        let Footprint { touched, covered } = &entry.footprint;
        let reason = if datum.targets > 0 {
            Some("it stands on datum targets".to_owned())
        } else if touched != covered {
            Some("it is only a piece of a face".to_owned())
        } else {
            irregular(touched, &self.atlas)
        };
        entry.misplaced = reason.or(entry.misplaced);
        entry
    }

    fn tolerance(&self, tolerance: &pmi::Tolerance, units: Units, standard: Standard) -> Entry {
        let (target, group) = (&tolerance.note.target, tolerance.simultaneous_with);
        let touched = self.atlas.holding(&target.faces);
        let translated = notation::frame(tolerance, standard, &touched, self);
        let frame = translated.frame;
        let text = frame.as_ref().map_or_else(|| notation::plain_text(tolerance, units), |frame| frame.text(units));
        let has_size =
            self.pmi.dimensions.iter().any(|one| one.ends.is_none() && one.note.target.faces == target.faces);
        let zoned = Zoned {
            general: target.whole_part && target.faces.is_empty() && tolerance.kind == "profile",
            derived: match tolerance.kind {
                "position" | "symmetry" | "coaxiality" | "concentricity" => true,
                "parallelism" | "perpendicularity" | "angularity" => {
                    target.derived || tolerance.material.is_some() || has_size
                }
                _ => false,
            },
            group,
            has_partners: self.pmi.tolerances.iter().filter(|one| one.simultaneous_with == group).count() > 1,
            is_form: frame.as_ref().is_some_and(|frame| frame.kind.is_form())
                && !(tolerance.kind == "straightness" && self.atlas.has_cylinder(&touched))
                && !tolerance.note.obstacle.as_ref().is_some_and(|obstacle| obstacle.contains("free state")),
            frame,
        };
        let is_general = zoned.general;
        let mut entry = Entry::new(&tolerance.note, text, Says::Frame(zoned), &self.atlas);
        let is_qualified = self.pmi.tolerances.iter().any(|other| outweighs(other, tolerance));
        let qualified = "a wider frame like it is on the same faces, so it holds only in some direction or place";
        entry.obstacle = entry.obstacle.or(translated.obstacle).or(is_qualified.then(|| qualified.to_owned()));
        entry.misplaced = entry.misplaced.filter(|_| !is_general);
        entry.assumptions = translated.assumptions;
        entry
    }

    fn dimension(&self, dimension: &pmi::Dimension, units: Units) -> Entry {
        let (size, obstacle) = notation::size(dimension);
        let mut entry =
            Entry::new(&dimension.note, notation::dimension_text(dimension, units), Says::Nothing, &self.atlas);
        if dimension.exact || (dimension.limits.is_none() && (dimension.angular || dimension.nominal.is_none())) {
            return entry;
        }
        if let (Some(diameter), None, true) = (size.nominal, &dimension.ends, entry.footprint.touched.is_empty()) {
            entry.footprint = self.atlas.rimmed_by(&dimension.note.target.edges, diameter);
            entry.misplaced = entry.misplaced.filter(|_| entry.footprint.touched.is_empty());
        }
        let ends = match &dimension.ends {
            Some(targets) => {
                let ends = targets.each_ref().map(|target| self.atlas.footprint(&target.faces));
                let faults = targets.iter().zip(&ends).map(|(target, end)| misplacement(target, end, &self.atlas));
                entry.misplaced = faults.flatten().next().map(|fault| format!("at one end {fault}"));
                Some(ends)
            }
            None => self.atlas.sides(&entry.footprint.covered).map(|sides| sides.map(Footprint::whole)),
        };
        let is_to_rim = ["outer", "inner"].iter().any(|side| dimension.kind.contains(side))
            && dimension.ends.is_some()
            && self.atlas.has_cylinder(&entry.footprint.touched);
        let rim = is_to_rim.then(|| "it runs to a cylinder's surface, not to its axis".to_owned());
        entry.obstacle = entry.obstacle.or(obstacle).or(rim);
        entry.assumptions = dimension.remarks.iter().map(|remark| notation::passed_over(remark)).collect();
        if let Some([from, to]) = ends.as_ref().filter(|_| dimension.ends.is_some() && !dimension.directed) {
            let area = |end: &Footprint| end.touched.iter().map(|&at| self.atlas.surfaces[at].area).sum::<f64>();
            if area(from) < area(to) / 2.0 && !self.atlas.has_cylinder(&entry.footprint.touched) {
                entry.assumptions.push("is measured from its first face, the smaller of the two".to_owned());
            }
        }
        entry.says = Says::Length(Length { size, is_size: dimension.ends.is_none(), ends });
        entry
    }

    fn graphic(&self, graphic: &pmi::Graphic) -> Entry {
        let (noun, says) = if graphic.is_text { ("note", Says::Nothing) } else { ("annotation", Says::Picture) };
        let text = format!("{noun} {}", graphic.note.name).trim_end().to_owned();
        let obstacle = Some("it is graphics only, with no data behind it".to_owned());
        Entry { obstacle, ..Entry::new(&graphic.note, text, says, &self.atlas) }
    }
}

/// Two frames that differ only in width make sense only with an arrow or a note, which is not in the data.
fn outweighs(wider: &pmi::Tolerance, tighter: &pmi::Tolerance) -> bool {
    let modifiers = |one: &pmi::Tolerance| (one.kind, one.composite, one.material, one.combined, one.zone.projected);
    wider.value > tighter.value
        && tighter.zone.orientation.is_none()
        && modifiers(wider) == modifiers(tighter)
        && !wider.note.target.faces.is_empty()
        && wider.note.target.faces == tighter.note.target.faces
        && wider.datum_texts() == tighter.datum_texts()
}

fn misplacement(target: &pmi::Target, footprint: &Footprint, atlas: &Atlas) -> Option<String> {
    if target.constructed {
        Some("it is on constructed geometry".to_owned())
    } else if footprint.touched.is_empty() {
        Some(if target.edges.is_empty() { "it reaches no face of the part" } else { "it is on an edge" }.to_owned())
    } else if footprint.touched.iter().any(|&surface| atlas.is_regular(surface)) {
        None
    } else {
        irregular(&footprint.touched, atlas)
    }
}

fn irregular(surfaces: &Surfaces, atlas: &Atlas) -> Option<String> {
    surfaces.iter().find_map(|&surface| match &atlas.surfaces[surface].kind {
        SurfaceKind::Other(what) => Some(format!("it is on a face that is neither a plane nor a cylinder ({what})")),
        SurfaceKind::Damaged(_) => Some("it is on a damaged face".to_owned()),
        _ => None,
    })
}
