//! Reads the surface that a face lies on.

use super::curves::read_curve;
use super::splines;
use crate::geometry::Point;
use crate::geometry::thresholds::SAME_POINT;
use crate::step::freeform::{Analytic, Curved, Form, recognise};
use crate::step::limits::LONGEST_CHAIN;
use crate::step::space::Space;
use crate::step::{Entity, Fault};

/// A cone that opens less than this, in radians, is a cylinder.
const NO_TAPER: f64 = 1e-9;

/// A surface with its normal as written.
#[derive(Clone, Debug)]
pub enum Written {
    Analytic(Analytic),
    Curved(Curved),
}

impl Written {
    pub fn reversed(self) -> Self {
        Self::Analytic(match self {
            Self::Curved(curved) => return Self::Curved(curved.reversed()),
            Self::Analytic(Analytic::Plane { point, normal }) => Analytic::Plane { point, normal: -normal },
            Self::Analytic(Analytic::Cylinder { origin, axis, radius, inward }) => {
                Analytic::Cylinder { origin, axis, radius, inward: !inward }
            }
            Self::Analytic(two_sided) => two_sided,
        })
    }

    fn offset(self, distance: f64) -> Self {
        Self::Analytic(match self {
            Self::Curved(curved) => return Self::Curved(curved.offset(distance)),
            Self::Analytic(Analytic::Plane { point, normal }) => {
                Analytic::Plane { point: point + distance * normal, normal }
            }
            Self::Analytic(Analytic::Cylinder { origin, axis, radius, inward }) => {
                let radius = if inward { radius - distance } else { radius + distance };
                Analytic::Cylinder { origin, axis, radius: radius.abs(), inward: inward != (radius < 0.0) }
            }
            Self::Analytic(two_sided) => two_sided,
        })
    }
}

/// `rim` holds points of the face's edges, which tell the two halves of a cone apart.
pub fn read_surface(entity: Entity, space: &Space, rim: &[Point], depth: usize) -> Result<Written, Fault> {
    if depth > LONGEST_CHAIN {
        return Err(entity.fault("is a surface defined by itself: the references form a cycle"));
    }
    let basis = || read_surface(entity.entity(1)?, space, rim, depth + 1);
    match entity.which(&["OFFSET_SURFACE", "RECTANGULAR_TRIMMED_SURFACE", "CURVE_BOUNDED_SURFACE"]) {
        Some("OFFSET_SURFACE") => Ok(basis()?.offset(space.length(&entity, 2)?)),
        Some("RECTANGULAR_TRIMMED_SURFACE") if entity.flag(6)? != entity.flag(7)? => Ok(basis()?.reversed()),
        Some(_) => basis(),
        None => elementary(&entity, space, rim)?.map_or_else(|| general(&entity, space), Ok),
    }
}

fn elementary(entity: &Entity, space: &Space, rim: &[Point]) -> Result<Option<Written>, Fault> {
    const TYPES: [&str; 6] = [
        "PLANE",
        "CYLINDRICAL_SURFACE",
        "CONICAL_SURFACE",
        "SPHERICAL_SURFACE",
        "TOROIDAL_SURFACE",
        "DEGENERATE_TOROIDAL_SURFACE",
    ];
    let Some(name) = entity.which(&TYPES) else { return Ok(None) };
    // A complex instance has the frame after the attributes of its subtype.
    let frame =
        space.frame(entity.entity(entity.values.iter().position(|value| value.id().is_some()).unwrap_or(1))?)?;
    let first = entity.values.iter().position(|value| value.number().is_some()).unwrap_or(2);
    let (origin, axis, radius) = (frame.translation, frame.z_axis, || space.length(entity, first));
    let taper = if name == "CONICAL_SURFACE" { entity.number(first + 1)? * space.units.radians } else { 0.0 };
    let curved = |description, form| Written::Curved(Curved::new(description, Some(form)));
    Ok(Some(match name {
        "PLANE" => Written::Analytic(Analytic::Plane { point: origin, normal: axis }),
        "CYLINDRICAL_SURFACE" | "CONICAL_SURFACE" if taper.abs() < NO_TAPER => {
            if radius()? < SAME_POINT {
                return Err(entity.fault("has a radius that is not above zero"));
            }
            Written::Analytic(Analytic::Cylinder { origin, axis, radius: radius()?, inward: false })
        }
        "CONICAL_SURFACE" => {
            let apex = origin - axis * radius()? / taper.tan();
            let side: f64 = rim.iter().map(|point| (point - apex).dot(axis)).sum();
            curved("cone", Form::Cone { apex, opening: axis * side.signum(), slope: taper.tan().abs() })
        }
        "SPHERICAL_SURFACE" => curved("sphere", Form::Torus { centre: origin, axis, major: 0.0, minor: radius()? }),
        _ => {
            let (major, minor) = (radius()?, space.length(entity, first + 1)?);
            let inner = name != "TOROIDAL_SURFACE" && !entity.flag(first + 2)?;
            curved("torus", Form::Torus { centre: origin, axis, major: if inner { -major } else { major }, minor })
        }
    }))
}

fn general(entity: &Entity, space: &Space) -> Result<Written, Fault> {
    let (description, form, with_sense) = if entity.which(&splines::SURFACES).is_some() {
        ("B-spline surface", Form::Spline(splines::surface(entity, space)?), true)
    } else if entity.is("SURFACE_OF_LINEAR_EXTRUSION") {
        let (profile, with_sense) = read_curve(entity.entity(1)?, space)?;
        let direction = space.vector(entity.entity(2)?)?.normalize_or_zero();
        ("extruded surface", Form::Extrusion { profile, direction }, with_sense)
    } else if entity.is("SURFACE_OF_REVOLUTION") {
        let ((profile, with_sense), frame) = (read_curve(entity.entity(1)?, space)?, space.frame(entity.entity(2)?)?);
        (
            "surface of revolution",
            Form::Revolution { profile, origin: frame.translation, axis: frame.z_axis },
            with_sense,
        )
    } else if entity.type_name().contains("SURFACE") {
        return Ok(Written::Curved(Curved::new(&entity.type_name().to_lowercase().replace('_', " "), None)));
    } else {
        return Err(entity.fault("stands where a surface should"));
    };
    let written =
        recognise(&form).map_or_else(|| Written::Curved(Curved::new(description, Some(form))), Written::Analytic);
    Ok(if with_sense { written } else { written.reversed() })
}
