//! A surface in a designer's words.

use std::f64::consts::{PI, TAU};

use crate::check::Rounding;
use crate::geometry::thresholds::{PARALLEL, TOUCHING};
use crate::geometry::{Cylinder, Edge, Plane, Vector};
use crate::report::words::decimal;
use crate::step::{Colour, Surface, SurfaceKind};
use crate::study::Units;

const AXES: [&str; 3] = ["X", "Y", "Z"];
/// A cylinder that covers less of a turn than this is a fillet or a rounded corner.
const LEAST_SWEEP: f64 = PI - 1e-3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Plane,
    Hole,
    Shaft,
    /// Less than half a cylinder.
    Round,
    Other,
}

impl Kind {
    pub const ALL: [Self; 5] = [Self::Plane, Self::Hole, Self::Shaft, Self::Round, Self::Other];

    pub fn of(surface: &Surface) -> Self {
        match surface.kind {
            SurfaceKind::Plane(_) => Self::Plane,
            SurfaceKind::Cylinder { sweep, .. } if sweep < LEAST_SWEEP => Self::Round,
            SurfaceKind::Cylinder { cylinder, .. } if cylinder.hole => Self::Hole,
            SurfaceKind::Cylinder { .. } => Self::Shaft,
            SurfaceKind::Other(_) | SurfaceKind::Damaged(_) => Self::Other,
        }
    }

    pub fn word(self) -> &'static str {
        ["plane", "hole", "shaft", "round", "other"][self as usize]
    }
}

/// A cylinder's diameter, or the longest side of anything else.
pub fn size(surface: &Surface) -> f64 {
    match &surface.kind {
        SurfaceKind::Plane(plane) => sides(plane)[0],
        SurfaceKind::Cylinder { cylinder, .. } => cylinder.diameter,
        _ => (surface.bounds().max - surface.bounds().min).max_element().max(0.0),
    }
}

/// `40 × 20, facing +Z, at z = 8`
pub fn describe(surface: &Surface, units: Units) -> String {
    match &surface.kind {
        SurfaceKind::Plane(plane) => describe_plane(plane, units),
        SurfaceKind::Cylinder { cylinder, sweep } => describe_cylinder(cylinder, *sweep, units),
        SurfaceKind::Other(description) => description.clone(),
        SurfaceKind::Damaged(reason) => format!("damaged: {reason}"),
    }
}

pub fn length(millimetres: f64, units: Units) -> String {
    let decimals = if units == Units::Inches { 4 } else { 3 };
    decimal(millimetres / units.millimetres(), decimals, Rounding::Nearest)
}

pub fn lengths(vector: Vector, units: Units, between: &str) -> String {
    vector.to_array().map(|part| length(part, units)).join(between)
}

pub fn hex([red, green, blue]: Colour) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

fn describe_plane(plane: &Plane, units: Units) -> String {
    let [long, short] = sides(plane);
    let is_round = long - short < TOUCHING && plane.outline.edges.iter().all(|edge| matches!(edge, Edge::Arc(_)));
    let [long, short] = [long, short].map(|side| length(side, units));
    let size = if is_round { format!("⌀{long}") } else { format!("{long} × {short}") };
    match axis_along(plane.normal) {
        Some(axis) => {
            let (sign, name) = (if plane.normal[axis] > 0.0 { '+' } else { '-' }, AXES[axis]);
            format!("{size}, facing {sign}{name}, at {} = {}", name.to_lowercase(), length(plane.point[axis], units))
        }
        None => format!("{size}, facing {}", oblique(plane.normal)),
    }
}

fn describe_cylinder(cylinder: &Cylinder, sweep: f64, units: Units) -> String {
    let across = if sweep < LEAST_SWEEP { ("R", cylinder.diameter / 2.0) } else { ("⌀", cylinder.diameter) };
    let size = format!("{}{} × {}", across.0, length(across.1, units), length(cylinder.length(), units));
    let share = if sweep < TAU { format!(" over {:.0}°", sweep.to_degrees()) } else { String::new() };
    let along =
        axis_along(cylinder.direction()).map_or_else(|| oblique(cylinder.direction()), |axis| AXES[axis].into());
    format!("{size}{share}, along {along}, centred on [{}]", lengths(cylinder.middle(), units, ", "))
}

fn axis_along(direction: Vector) -> Option<usize> {
    Vector::AXES.iter().position(|axis| axis.cross(direction).length() <= PARALLEL)
}

fn oblique(direction: Vector) -> String {
    format!("[{}]", lengths(direction, Units::Millimetres, ", "))
}

/// Of the rectangle round it, the longer first. It stands along the part's axes, or else along its longest edge.
fn sides(plane: &Plane) -> [f64; 2] {
    let lines = plane.outline.edges.iter().filter_map(|edge| match edge {
        Edge::Line([from, to]) => Some(to - from),
        Edge::Arc(_) => None,
    });
    let first = match axis_along(plane.normal) {
        Some(axis) => Some(Vector::AXES[(axis + 1) % 3]),
        None => lines.max_by(|a, b| a.length().total_cmp(&b.length())).and_then(Vector::try_normalize),
    };
    let (first, hull) = (first.unwrap_or(plane.normal.any_orthonormal_vector()), plane.outline.hull(plane.normal));
    let [a, b] = [first, plane.normal.cross(first)].map(|side| hull.width(side));
    [a.max(b), a.min(b)]
}
