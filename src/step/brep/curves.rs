//! Reads curves.

use super::splines;
use crate::geometry::Point;
use crate::step::freeform::{Curve, SplineCurve};
use crate::step::limits::LONGEST_CHAIN;
use crate::step::space::Space;
use crate::step::{Entity, Fault};

/// These add something to a curve in space, which is their second attribute.
const WRAPPERS: [&str; 5] =
    ["SURFACE_CURVE", "SEAM_CURVE", "INTERSECTION_CURVE", "BOUNDED_SURFACE_CURVE", "TRIMMED_CURVE"];

/// The untrimmed curve, and whether the entity runs the same way.
pub fn read_curve(entity: Entity, space: &Space) -> Result<(Curve, bool), Fault> {
    let (basis, with_sense) = unwrap(entity)?;
    let curve = if basis.is("COMPOSITE_CURVE") { composite(&basis, space)? } else { simple(&basis, space)? };
    Ok((curve, with_sense))
}

fn unwrap(mut entity: Entity) -> Result<(Entity, bool), Fault> {
    let mut with_sense = true;
    for _ in 0..LONGEST_CHAIN {
        if entity.which(&WRAPPERS).is_none() {
            return Ok((entity, with_sense));
        }
        with_sense ^= entity.is("TRIMMED_CURVE") && !entity.flag(4)?;
        entity = entity.entity(1)?;
    }
    Err(entity.fault("is a curve defined by itself: the references form a cycle"))
}

fn simple(entity: &Entity, space: &Space) -> Result<Curve, Fault> {
    let frame = || space.frame(entity.entity(1)?);
    let radius = |attribute| {
        let radius = space.length(entity, attribute)?;
        if radius > 0.0 { Ok(radius) } else { Err(entity.fault("has a radius that is not above zero")) }
    };
    Ok(match entity.which(&["LINE", "CIRCLE", "ELLIPSE", "HYPERBOLA", "PARABOLA", "POLYLINE"]) {
        Some("LINE") => Curve::Line { origin: space.point(entity.entity(1)?)?, step: space.vector(entity.entity(2)?)? },
        Some("CIRCLE") => Curve::Ellipse { frame: frame()?, radii: [radius(2)?; 2] },
        Some("ELLIPSE") => Curve::Ellipse { frame: frame()?, radii: [radius(2)?, radius(3)?] },
        Some("HYPERBOLA") => Curve::Hyperbola { frame: frame()?, radii: [radius(2)?, radius(3)?] },
        Some("PARABOLA") => Curve::Parabola { frame: frame()?, focus: space.length(entity, 2)? },
        Some(_) => {
            polyline(entity, entity.entities(1)?.into_iter().map(|p| space.point(p)).collect::<Result<_, _>>()?)?
        }
        None if entity.which(&splines::CURVES).is_some() => Curve::Spline(splines::curve(entity, space)?),
        None => return Err(entity.fault("is not a kind of curve that polytol reads")),
    })
}

fn polyline(entity: &Entity, points: Vec<Point>) -> Result<Curve, Fault> {
    SplineCurve::polyline(points).map(Curve::Spline).ok_or_else(|| entity.fault("has fewer than two points"))
}

fn composite(entity: &Entity, space: &Space) -> Result<Curve, Fault> {
    let mut points = Vec::new();
    for segment in entity.entities(1)? {
        let mut piece = bounded(segment.entity(2)?, space)?;
        if !segment.flag(1)? {
            piece.reverse();
        }
        points.pop();
        points.extend(piece);
    }
    polyline(entity, points)
}

/// The points of a curve that has ends of its own.
fn bounded(entity: Entity, space: &Space) -> Result<Vec<Point>, Fault> {
    let (basis, with_sense) = unwrap(entity.clone())?;
    let curve = simple(&basis, space)?;
    let [from, to] = if entity.is("TRIMMED_CURVE") {
        [trim(&entity, 2, &curve, space)?, trim(&entity, 3, &curve, space)?]
    } else {
        curve.whole()
    };
    Ok(curve.stretch(from, to, with_sense))
}

/// One end of a trimmed curve, which is given by a point, a parameter or both.
fn trim(entity: &Entity, attribute: usize, curve: &Curve, space: &Space) -> Result<f64, Fault> {
    if let [point, ..] = entity.value(attribute).ids()[..] {
        return Ok(curve.parameter(space.point(entity.follow(point)?)?));
    }
    let written = entity.list(attribute)?.iter().find_map(|value| value.number());
    let written = written.ok_or_else(|| entity.fault("has an end that is neither a point nor a parameter"))?;
    Ok(match curve {
        Curve::Ellipse { .. } => written * space.units.radians,
        Curve::Spline(spline) => (written - spline.knots.range[0]) / (spline.knots.range[1] - spline.knots.range[0]),
        _ => written,
    })
}
