//! From the file's tolerances and dimensions to a study's frames and sizes.

use super::footprint::Surfaces;
use super::sheet::Sheet;
use crate::geometry::Vector;
use crate::step::pmi;
use crate::study::{
    Characteristic, DatumReference, DatumSystem, FitClass, Frame, Limits, Material, PatternZones, Simultaneity, Size,
    Standard, Unequal, Units,
};

#[derive(Default)]
pub struct Translated {
    pub frame: Option<Frame>,
    pub obstacle: Option<String>,
    pub assumptions: Vec<String>,
}

pub fn frame(tolerance: &pmi::Tolerance, standard: Standard, surfaces: &Surfaces, sheet: &Sheet) -> Translated {
    let Some(&(_, kind)) = Characteristic::WORDS.iter().find(|(word, _)| *word == tolerance.kind) else {
        let obstacle =
            Some(format!("a {} is not modelled", tolerance.kind.replace("tolerance", "tolerance of no kind")));
        return Translated { obstacle, ..Translated::default() };
    };
    let reference = |place: &Vec<pmi::DatumReference>| DatumReference {
        letters: place.iter().map(|one| one.letter.clone()).collect(),
        material: place[0].material.map(material),
    };
    let axis = surfaces.iter().find_map(|&surface| sheet.atlas.cylinder(surface)).map(|cylinder| cylinder.direction());
    let orientation = tolerance.zone.orientation.as_ref().zip(axis).filter(|_| !tolerance.zone.round);
    let along = orientation.map(|(orientation, axis)| across(orientation, axis, sheet));
    let frame = Frame {
        composite: tolerance.composite,
        diameter: tolerance.zone.round,
        material: tolerance.material.map(material),
        projected: tolerance.zone.projected,
        unequal: tolerance.displacement.map(|value| match standard {
            Standard::Asme if value >= 0.0 => Unequal::Outside(value),
            _ => Unequal::Offset(value),
        }),
        along: along.flatten(),
        pattern: tolerance.combined.then_some(PatternZones::Combined),
        simultaneity: tolerance.separate.then_some(Simultaneity::Separate),
        ..Frame::plain(kind, tolerance.value, DatumSystem::Datums(tolerance.datums.iter().map(reference).collect()))
    };
    let obstacle = if tolerance.value < 0.0 {
        Some("its value is negative".to_owned())
    } else if tolerance.datums.iter().any(|place| place.iter().any(|one| one.material != place[0].material)) {
        Some("the features of its common datum have different modifiers".to_owned())
    } else if along == Some(None) {
        Some("its zone is oriented to a datum that gives it no direction".to_owned())
    } else {
        frame.validate().err().map(|mistake| mistake.message)
    };
    let mut assumptions: Vec<String> = tolerance.remarks.iter().map(|remark| passed_over(remark)).collect();
    if axis.is_some()
        && !frame.diameter
        && along.is_none()
        && (kind == Characteristic::Position || kind.is_orientation())
    {
        assumptions.push("gives neither a round zone nor a direction, and is read as round".to_owned());
    }
    if frame.unequal.is_some() && sheet.standard().is_none() {
        assumptions.push("has its offset read under the study's standard, since the file names none".to_owned());
    }
    Translated { frame: Some(frame), obstacle, assumptions }
}

pub fn passed_over(modifier: &str) -> String {
    format!(
        "is taken at its stated limits, without regard to {}",
        modifier.replace("statistical", "its being a statistical")
    )
}

fn material(material: pmi::Material) -> Material {
    if material == pmi::Material::Maximum { Material::Maximum } else { Material::Least }
}

/// The normal of the two planes that stand so to a datum plane, and hold the axis between them.
fn across(orientation: &pmi::ZoneOrientation, axis: Vector, sheet: &Sheet) -> Option<Vector> {
    let normal = sheet.atlas.normal(*sheet.datum_entry(&orientation.datum)?.footprint.touched.first()?)?;
    let across = if orientation.parallel { normal } else { normal.cross(axis) };
    (across.length() > 0.01).then(|| across.normalize())
}

/// For a tolerance that has no frame.
pub fn plain_text(tolerance: &pmi::Tolerance, units: Units) -> String {
    let value = format!("{} {}", tolerance.kind, units.number(tolerance.value));
    [value].into_iter().chain(tolerance.datum_texts()).collect::<Vec<_>>().join(" | ")
}

/// With the reason why it cannot be used, if there is one. A radius becomes a diameter.
pub fn size(dimension: &pmi::Dimension) -> (Size, Option<String>) {
    let (size, obstacle) = scaled(dimension, if dimension.kind.contains("radius") { 2.0 } else { 1.0 });
    (size, dimension.angular.then(|| "a tolerance on an angle is not modelled".to_owned()).or(obstacle))
}

fn scaled(dimension: &pmi::Dimension, factor: f64) -> (Size, Option<String>) {
    let mut size = Size { nominal: dimension.nominal.map(|nominal| nominal * factor), ..Size::default() };
    size.envelope = dimension.envelope;
    size.limits = match &dimension.limits {
        None => Limits::Unstated,
        Some(pmi::Limits::Deviations([lower, upper])) => {
            Limits::Deviations { lower: lower * factor, upper: upper * factor }
        }
        Some(pmi::Limits::Range([min, max])) => {
            size.nominal = None;
            Limits::Range { min: min * factor, max: max * factor }
        }
        Some(pmi::Limits::Fit(class)) => match FitClass::parse(class) {
            Ok(class) => Limits::Fit(class),
            Err(mistake) => return (size, Some(mistake.message)),
        },
    };
    (size, None)
}

/// The least and the greatest value that it allows, as the file states it: a radius stays a radius.
pub fn limits(dimension: &pmi::Dimension) -> Option<[f64; 2]> {
    let deviations = match scaled(dimension, 1.0).0.limits {
        Limits::Unstated => return None,
        Limits::Range { min, max } => return Some([min, max]),
        Limits::Deviations { lower, upper } => [lower, upper],
        Limits::Fit(class) => class.deviations(dimension.nominal?).ok()?,
    };
    dimension.nominal.map(|nominal| deviations.map(|deviation| nominal + deviation))
}

/// `diameter 20 H7`, `angle 60 ±0.5°`.
pub fn dimension_text(dimension: &pmi::Dimension, units: Units) -> String {
    let (units, sign) = if dimension.angular { (Units::Millimetres, "°") } else { (units, "") };
    let kind = if dimension.kind.is_empty() { "dimension" } else { dimension.kind.trim_start_matches("linear ") };
    let exact = if dimension.exact { " (no tolerance)" } else { "" };
    format!("{kind} {}{sign}{exact}", scaled(dimension, 1.0).0.text(units)).trim_end().to_owned()
}
