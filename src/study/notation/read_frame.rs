//! Reads `position ⌀0.05 M | A | B M | C`, in words or in the drawing's symbols.

use super::cursor::Cursor;
use super::{
    Characteristic, DatumReference, DatumSystem, Frame, Material, Mistake, PatternZones, Simultaneity, Unequal,
};
use crate::geometry::Vector;
use crate::study::{Span, Units, quoted, suggest};

const FORM: &str = "write a frame like `position ⌀0.05 M | A | B M | C`";
const MODIFIERS: &str =
    "the modifiers are M, L, P 12, U 0.1, UZ -0.1, along X, CZ, SZ, SIM and SEP; each datum follows a `|`";
const DATUM_FORM: &str = "write datums like `A | B M | C`, `A-B` or `nominal`";
const MOST_DATUMS: usize = 3;

/// A phrase comes before the shorter ones that it starts with.
const OTHER_NAMES: [(Characteristic, &[&str]); 14] = [
    (Characteristic::Position, &["⌖", "true position"]),
    (Characteristic::Coaxiality, &["◎"]),
    (Characteristic::Concentricity, &[]),
    (Characteristic::Symmetry, &["⌯"]),
    (Characteristic::Profile, &["⌓", "profile of a surface", "profile of surface", "surface profile"]),
    (Characteristic::Parallelism, &["∥", "//"]),
    (Characteristic::Perpendicularity, &["⟂", "squareness"]),
    (Characteristic::Angularity, &["∠"]),
    (Characteristic::TotalRunout, &["⌰", "↗↗", "total run out"]),
    (Characteristic::Runout, &["↗", "circular run out", "run out"]),
    (Characteristic::Flatness, &["⏥"]),
    (Characteristic::Straightness, &["⏤"]),
    (Characteristic::Circularity, &["○", "roundness"]),
    (Characteristic::Cylindricity, &["⌭"]),
];

impl Frame {
    pub fn parse(text: &str, units: Units) -> Result<Self, Mistake> {
        Self::parse_with_place(text, units).map(|(frame, _)| frame)
    }

    /// The frame, and the bytes that state its width.
    pub(super) fn parse_with_place(text: &str, units: Units) -> Result<(Self, Span), Mistake> {
        let cursor = &mut Cursor::new(text, units);
        cursor.take("|");
        let composite = cursor.take("composite");
        let kind = characteristic(cursor)?;
        cursor.take("|");
        let diameter = cursor.take_any(&["⌀", "%%c", "dia"]);
        let (width, place) = cursor.spanned(Cursor::length);
        let width = width.ok_or_else(|| cursor.expected("the zone's width", FORM))?;
        let mut frame = Self { composite, diameter, ..Self::plain(kind, width, DatumSystem::Datums(Vec::new())) };
        while !cursor.rest().is_empty() && !cursor.take("|") {
            modifier(cursor, &mut frame)?;
        }
        frame.datums = datum_system(cursor)?;
        frame.validate()?;
        Ok((frame, place))
    }

    /// Whether its modifiers and datums make sense on its kind of tolerance.
    pub fn validate(&self) -> Result<(), Mistake> {
        use Characteristic::{Circularity, Cylindricity, Position, Profile};
        let (kind, word) = (self.kind, self.kind.word());
        let has_datums = self.datums != DatumSystem::Datums(Vec::new());
        let bounds_surface = kind.is_runout() || matches!(kind, Profile | Circularity | Cylindricity);
        let (message, cure) = if kind.is_form() && has_datums {
            (format!("{word} takes no datum"), "leave the datums out, or use an orientation tolerance")
        } else if !has_datums && !kind.is_form() && !matches!(kind, Position | Profile) {
            (format!("{word} needs a datum"), "add it after a bar: `| A`")
        } else if self.material.is_some() && bounds_surface {
            (format!("{word} takes no M or L on its width"), "leave the modifier out")
        } else if self.projected.is_some() && (bounds_surface || kind.is_form()) {
            (format!("{word} has no projected zone"), "use P with position or an orientation tolerance")
        } else if self.projected == Some(0.0) {
            ("the projected zone has no length".to_owned(), "give the height that the fastener stands out: `P 12`")
        } else if self.unequal.is_some() && kind != Profile {
            (format!("{word} takes no U or UZ"), "only a profile's zone can be offset")
        } else if matches!(self.unequal, Some(Unequal::Outside(outside)) if !(0.0..=self.width).contains(&outside)) {
            ("U is the part of the zone outside the material".to_owned(), "give a value from 0 to the zone's width")
        } else if self.along.is_some() && self.diameter {
            ("a zone is either round or along one direction".to_owned(), "leave out `⌀` or `along`")
        } else if self.composite && !matches!(kind, Position | Profile) {
            (format!("{word} cannot be composite"), "only position and profile have composite frames")
        } else {
            return Ok(());
        };
        Err(Mistake::new(message, cure))
    }
}

impl DatumSystem {
    /// Reads `A | B | C`.
    pub fn parse(text: &str) -> Result<Self, Mistake> {
        let cursor = &mut Cursor::new(text, Units::Millimetres);
        cursor.take("|");
        if cursor.rest().is_empty() { Err(cursor.expected("a datum", DATUM_FORM)) } else { datum_system(cursor) }
    }
}

fn characteristic(cursor: &mut Cursor) -> Result<Characteristic, Mistake> {
    if cursor.take_any(&["⌒", "line profile", "profile of a line", "profile of line"]) {
        return Err(Mistake::new(
            "the profile of a line bounds each section on its own, not the whole face",
            "write `profile` if the zone holds for the whole face",
        ));
    }
    if let Some((kind, _)) = OTHER_NAMES.iter().find(|(kind, names)| cursor.take_any(names) || cursor.take(kind.word()))
    {
        return Ok(*kind);
    }
    Err(match cursor.name() {
        Some(word) => Mistake::new(
            format!("{} is not a kind of tolerance", quoted(word)),
            suggest(word, Characteristic::WORDS.map(|(word, _)| word)),
        ),
        None => cursor.expected("a kind of tolerance", FORM),
    })
}

fn modifier(cursor: &mut Cursor, frame: &mut Frame) -> Result<(), Mistake> {
    let length = |cursor: &mut Cursor, example: &str| {
        cursor.signed_length().ok_or_else(|| cursor.expected("a length", &format!("write it like `{example}`")))
    };
    if let Some(material) = material(cursor) {
        once(&mut frame.material, material, "M or L")
    } else if cursor.take_circled('P') {
        let height = cursor.length().ok_or_else(|| cursor.expected("the projected length", "write it like `P 12`"))?;
        once(&mut frame.projected, height, "P")
    } else if cursor.take("UZ") {
        once(&mut frame.unequal, Unequal::Offset(length(cursor, "UZ -0.1")?), "U or UZ")
    } else if cursor.take_circled('U') {
        once(&mut frame.unequal, Unequal::Outside(length(cursor, "U 0.1")?), "U or UZ")
    } else if cursor.take("along") {
        let cure = "write `along X`, `along Y`, `along Z` or `along [1, 1, 0]`";
        let direction = cursor.attempt(direction).ok_or_else(|| cursor.expected("a direction", cure))?;
        once(&mut frame.along, direction, "`along`")
    } else if cursor.take("CZ") {
        once(&mut frame.pattern, PatternZones::Combined, "CZ or SZ")
    } else if cursor.take("SZ") {
        once(&mut frame.pattern, PatternZones::Separate, "CZ or SZ")
    } else if cursor.take_any(&["SIM REQT", "SIM"]) {
        once(&mut frame.simultaneity, Simultaneity::Simultaneous, "SIM or SEP")
    } else if cursor.take_any(&["SEP REQT", "SEP"]) {
        once(&mut frame.simultaneity, Simultaneity::Separate, "SIM or SEP")
    } else if cursor.take("/") {
        Err(Mistake::new("a tolerance per unit of length is not modelled", "give the tolerance of the whole feature"))
    } else if cursor.take_circled('F') {
        Err(Mistake::new("the free state is not modelled: parts are rigid", "give the tolerance as assembled"))
    } else {
        Err(cursor.expected("a modifier or `|`", MODIFIERS))
    }
}

fn once<T>(slot: &mut Option<T>, value: T, name: &str) -> Result<(), Mistake> {
    match slot.replace(value) {
        Some(_) => Err(Mistake::new(format!("the frame has {name} twice"), "keep one")),
        None => Ok(()),
    }
}

fn material(cursor: &mut Cursor) -> Option<Material> {
    if cursor.take_circled('M') || cursor.take_any(&["MMC", "MMB"]) {
        Some(Material::Maximum)
    } else {
        (cursor.take_circled('L') || cursor.take_any(&["LMC", "LMB"])).then_some(Material::Least)
    }
}

fn direction(cursor: &mut Cursor) -> Option<Vector> {
    let axis = cursor.attempt(|cursor| {
        // A zone between two planes is the same either way round.
        cursor.take_any(&["+", "-"]);
        ["X", "Y", "Z"].iter().position(|name| cursor.take(name))
    });
    if let Some(axis) = axis {
        return Some(Vector::AXES[axis]);
    }
    let parts: Vec<f64> = if cursor.take_any(&["[", "("]) {
        let inside = cursor.until([']', ')'])?;
        // Commas part the numbers only where that gives three: otherwise they are decimal commas.
        let by_commas = !inside.contains(';') && inside.split(',').count() == 3;
        let pieces = inside.split(|c: char| c == ';' || c.is_whitespace() || (by_commas && c == ','));
        pieces.map(|piece| piece.trim_matches(',')).filter(|piece| !piece.is_empty()).map(whole_number).collect()
    } else {
        (0..3).map(|_| cursor.signed_length().inspect(|_| _ = cursor.take(","))).collect::<Option<_>>()
    }?;
    Vector::from_array(parts.try_into().ok()?).try_normalize()
}

fn whole_number(text: &str) -> Option<f64> {
    let mut cursor = Cursor::new(text, Units::Millimetres);
    cursor.signed_length().filter(|_| cursor.rest().is_empty())
}

fn datum_system(cursor: &mut Cursor) -> Result<DatumSystem, Mistake> {
    if cursor.take("nominal") {
        cursor.take("|");
        return if cursor.rest().is_empty() { Ok(DatumSystem::Nominal) } else { Err(nominal_among_datums()) };
    }
    let mut references = Vec::new();
    while !cursor.rest().is_empty() {
        if references.len() == MOST_DATUMS {
            return Err(Mistake::new("a frame has at most three datums", "join features that act as one: `A-B`"));
        }
        references.push(datum_reference(cursor)?);
        if !cursor.rest().is_empty() && !cursor.take("|") {
            return Err(cursor.expected("M, L or `|`", DATUM_FORM));
        }
    }
    let system = DatumSystem::Datums(references);
    let mut seen = std::collections::HashSet::new();
    if let Some(twice) = system.letters().find(|letter| !seen.insert(*letter)) {
        return Err(Mistake::new(format!("datum {} is in the frame twice", quoted(twice)), "name each datum once"));
    }
    Ok(system)
}

/// `A`, `B M`, `A-B`, `A M-B M` or `(A-B) M`.
fn datum_reference(cursor: &mut Cursor) -> Result<DatumReference, Mistake> {
    let bracketed = cursor.take("(");
    let (mut letters, mut materials) = (Vec::new(), Vec::new());
    loop {
        if cursor.take("nominal") {
            return Err(nominal_among_datums());
        }
        letters.push(cursor.name().ok_or_else(|| cursor.expected("a datum's letter", DATUM_FORM))?.to_uppercase());
        materials.push(material(cursor));
        if !cursor.take("-") {
            break;
        }
    }
    if bracketed && !cursor.take(")") {
        return Err(cursor.expected("`)`", DATUM_FORM));
    }
    let last = materials.pop().flatten().or_else(|| material(cursor));
    if materials.iter().any(|earlier| earlier.is_some() && *earlier != last) {
        return Err(Mistake::new("the features of a common datum share one modifier", "write it like `A-B M`"));
    }
    Ok(DatumReference { letters, material: last })
}

fn nominal_among_datums() -> Mistake {
    Mistake::new("`nominal` is a whole frame, and stands alone", "write `| nominal`, or only datum letters")
}
