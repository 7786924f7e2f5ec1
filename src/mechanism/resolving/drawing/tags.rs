//! Finds the faces that a tag selects, or the nearest ones when it selects none.

use crate::geometry::Point;
use crate::geometry::thresholds::TOUCHING;
use crate::step::{self, Colour, Surface, SurfaceKind};
use crate::study::{Problem, Selector, Span, Spanned, Units, quoted, suggest};

/// A point selects the face that is within this many millimetres.
const REACH: f64 = 0.05;
/// Of two faces within reach, the point is on the nearer if that is nearer by this much.
const CLEARLY_NEARER: f64 = 10.0 * TOUCHING;
const CANDIDATES_SHOWN: usize = 3;

pub struct Tagger<'a> {
    pub model: &'a step::Part,
    /// The part's key, and the study's units, for messages.
    pub key: &'a str,
    pub units: Units,
}

impl<'a> Tagger<'a> {
    /// At least one plane or cylinder.
    pub fn select(&self, selector: &Spanned<Selector>) -> Result<Vec<&'a Surface>, Problem> {
        let (span, surfaces) = (&selector.span, self.model.surfaces().iter());
        let mut found: Vec<&Surface> = match &selector.value {
            Selector::At(point) => vec![self.under(*point, span)?],
            Selector::Color(colour) => {
                surfaces.filter(|one| one.colours().any(|own| is_same_colour(own, *colour))).collect()
            }
            Selector::Name(name) => surfaces.filter(|one| one.names().any(|own| own == name)).collect(),
            Selector::Entities(ids) => {
                surfaces.filter(|one| one.faces.iter().any(|face| ids.contains(&face.id))).collect()
            }
            Selector::Pmi(_) => Vec::new(),
        };
        if found.is_empty() {
            return Err(self.nothing_found(selector));
        }
        found.iter().try_for_each(|surface| check_usable(surface, span))?;
        // By place, because the order in the file changes from one export to the next.
        found.sort_by_cached_key(|surface| match &surface.kind {
            SurfaceKind::Cylinder { cylinder, .. } => grid_cell(cylinder.middle()),
            _ => grid_cell(surface.faces[0].bounds.centre()),
        });
        Ok(found)
    }

    fn under(&self, point: Point, span: &Span) -> Result<&'a Surface, Problem> {
        let is_near = |surface: &&Surface| surface.faces.iter().any(|face| face.bounds.distance(point) <= REACH);
        let mut near = by_distance(self.model.surfaces().iter().filter(is_near), point);
        near.retain(|&(distance, _)| distance <= REACH);
        // The distance to any other kind of face is only an estimate.
        if near.iter().any(|(_, surface)| check_usable(surface, span).is_ok()) {
            near.retain(|(_, surface)| check_usable(surface, span).is_ok());
        }
        let place = self.point_text(point);
        match near[..] {
            [] => {
                let nearest = by_distance(self.model.surfaces().iter(), point);
                let cure =
                    format!("a feature's `at` is in the part's own coordinates; nearest are:{}", self.listed(&nearest));
                Err(Problem::at(span, format!("no face of {} lies under {place}", quoted(self.key)), cure))
            }
            [(first, surface), (second, _), ..]
                if second - first < CLEARLY_NEARER && check_usable(surface, span).is_ok() =>
            {
                let cure = format!("move it off the edge, onto one of:{}", self.listed(&near));
                Err(Problem::at(span, format!("{place} lies on {} faces of {}", near.len(), quoted(self.key)), cure))
            }
            [(_, surface), ..] => Ok(surface),
        }
    }

    fn nothing_found(&self, selector: &Spanned<Selector>) -> Problem {
        let part = quoted(self.key);
        let (message, cure) = match &selector.value {
            Selector::Name(name) => {
                let names = distinct(self.model.surfaces().iter().flat_map(Surface::names));
                (format!("no face of {part} is named {}", quoted(name)), suggest(name, names))
            }
            Selector::Color(colour) => {
                let mut colours = distinct(self.model.surfaces().iter().flat_map(Surface::colours));
                colours.sort_by_key(|own| own.iter().zip(colour).map(|(a, b)| u32::from(a.abs_diff(*b))).sum::<u32>());
                let colours: Vec<String> = colours.into_iter().map(colour_text).collect();
                (
                    format!("no face of {part} is painted {}", colour_text(*colour)),
                    suggest("", colours.iter().map(String::as_str)),
                )
            }
            Selector::Pmi(name) => (format!("{part} has no datum or annotation {}", quoted(name)), String::new()),
            Selector::At(_) | Selector::Entities(_) => (format!("this reaches no face of {part}"), String::new()),
        };
        let otherwise = "tag the face by a point; `polytol inspect` lists one for each";
        Problem::at(&selector.span, message, if cure.is_empty() { otherwise.to_owned() } else { cure })
    }

    fn listed(&self, candidates: &[(f64, &Surface)]) -> String {
        let line = |&(distance, surface): &(f64, &Surface)| {
            let away = format!(", {} {} away", self.short(distance), self.units.symbol());
            format!("\n{}{}", self.describe(surface), if distance > REACH { away.as_str() } else { "" })
        };
        candidates.iter().take(CANDIDATES_SHOWN).map(line).collect()
    }

    /// With a tag that selects it.
    pub fn describe(&self, surface: &Surface) -> String {
        let what = match &surface.kind {
            SurfaceKind::Plane(plane) => {
                let parts = plane.normal.to_array().map(|part| Units::Millimetres.number((part * 1e3).round() / 1e3));
                format!("plane facing [{}]", parts.join(", "))
            }
            SurfaceKind::Cylinder { cylinder, .. } => {
                format!("{} ⌀{}", if cylinder.hole { "hole" } else { "shaft" }, self.short(cylinder.diameter))
            }
            SurfaceKind::Other(what) => what.clone(),
            SurfaceKind::Damaged(_) => "damaged face".to_owned(),
        };
        format!("at = {}: {what}", self.point_text(surface.inner_point()))
    }

    fn point_text(&self, point: Point) -> String {
        format!("[{}]", point.to_array().map(|part| self.short(part)).join(", "))
    }

    /// To a micron, or a ten-thousandth of an inch.
    fn short(&self, length: f64) -> String {
        let step = if self.units == Units::Inches { self.units.millimetres() * 1e-4 } else { 1e-3 };
        self.units.number((length / step).round() * step)
    }
}

fn check_usable(surface: &Surface, span: &Span) -> Result<(), Problem> {
    let id = surface.faces[0].id;
    let damaged = |why: &str| Problem::at(span, format!("face #{id} cannot be read: {why}"), "export the model again");
    match &surface.kind {
        SurfaceKind::Plane(plane) if plane.outline.edges.is_empty() => Err(damaged("it has no boundary")),
        SurfaceKind::Cylinder { cylinder, .. } if cylinder.length() <= TOUCHING => Err(damaged("it has no length")),
        SurfaceKind::Plane(_) | SurfaceKind::Cylinder { .. } => Ok(()),
        SurfaceKind::Other(what) => {
            let message = format!("face #{id} is neither a plane nor a cylinder: {what}");
            Err(Problem::at(span, message, "only planes and cylinders can be features; tag one of those"))
        }
        SurfaceKind::Damaged(why) => Err(damaged(why)),
    }
}

fn by_distance<'a>(surfaces: impl Iterator<Item = &'a Surface>, point: Point) -> Vec<(f64, &'a Surface)> {
    let mut measured: Vec<_> = surfaces.map(|surface| (surface.distance(point), surface)).collect();
    measured.sort_by(|a, b| a.0.total_cmp(&b.0));
    measured
}

fn grid_cell(point: Point) -> [i64; 3] {
    point.to_array().map(|part| (part / REACH).round() as i64)
}

fn distinct<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    items.collect::<std::collections::BTreeSet<_>>().into_iter().collect()
}

/// Files store colours as fractions, which may round either way.
fn is_same_colour(a: Colour, b: Colour) -> bool {
    a.iter().zip(b).all(|(a, b)| a.abs_diff(b) <= 1)
}

fn colour_text([red, green, blue]: Colour) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}
