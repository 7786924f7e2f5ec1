//! Reads B-spline curves and surfaces, in all the forms of their knots.

use crate::geometry::Point;
use crate::step::freeform::{Knots, SplineCurve, SplineSurface};
use crate::step::space::Space;
use crate::step::{Entity, Fault, Value};

pub const CURVES: [&str; 5] =
    ["B_SPLINE_CURVE_WITH_KNOTS", "BEZIER_CURVE", "UNIFORM_CURVE", "QUASI_UNIFORM_CURVE", "B_SPLINE_CURVE"];
pub const SURFACES: [&str; 5] =
    ["B_SPLINE_SURFACE_WITH_KNOTS", "BEZIER_SURFACE", "UNIFORM_SURFACE", "QUASI_UNIFORM_SURFACE", "B_SPLINE_SURFACE"];

/// The attributes that a type adds to or shares with its simple form, after the `skipped` that the simple form has first.
fn attributes<'e, 'a>(entity: &'e Entity<'a>, own: &str, skipped: usize) -> &'e [Value<'a>] {
    let simple = entity.types().count() == 1;
    if simple { entity.values.get(skipped..) } else { entity.record(own) }.unwrap_or_default()
}

pub fn curve(entity: &Entity, space: &Space) -> Result<SplineCurve, Fault> {
    let [degree, points, ..] = attributes(entity, "B_SPLINE_CURVE", 1) else { return Err(malformed(entity)) };
    let weights = entity.record("RATIONAL_B_SPLINE_CURVE").and_then(<[Value]>::last);
    let control = control_row(entity, points, weights, space)?;
    let written = attributes(entity, CURVES[0], 6);
    let knots = knots(entity.which(&CURVES), degree, control.len(), written.first().zip(written.get(1)));
    Ok(SplineCurve { knots: knots.ok_or_else(|| malformed(entity))?, control })
}

pub fn surface(entity: &Entity, space: &Space) -> Result<SplineSurface, Fault> {
    let [u_degree, v_degree, Value::List(rows), ..] = attributes(entity, "B_SPLINE_SURFACE", 1) else {
        return Err(malformed(entity));
    };
    let weights = entity.record("RATIONAL_B_SPLINE_SURFACE").and_then(<[Value]>::last);
    let weights_of = |row: usize| weights.map(|all| all.list().and_then(|all| all.get(row)).unwrap_or(&Value::Unset));
    let read = |(row, points)| control_row(entity, points, weights_of(row), space);
    let control: Vec<Vec<_>> = rows.iter().enumerate().map(read).collect::<Result<_, _>>()?;
    let columns = control.first().map_or(0, Vec::len);
    let (form, written) = (entity.which(&SURFACES), attributes(entity, SURFACES[0], 8));
    let u = knots(form, u_degree, control.len(), written.first().zip(written.get(2)));
    let v = knots(form, v_degree, columns, written.get(1).zip(written.get(3)));
    match u.zip(v) {
        Some(knots) if control.iter().all(|row| row.len() == columns) => {
            Ok(SplineSurface { knots: knots.into(), control })
        }
        _ => Err(malformed(entity)),
    }
}

fn malformed(entity: &Entity) -> Fault {
    entity.fault("has a degree, knots, weights and control points that do not go together")
}

fn control_row(
    entity: &Entity,
    points: &Value,
    weights: Option<&Value>,
    space: &Space,
) -> Result<Vec<(Point, f64)>, Fault> {
    let ids = points.ids();
    let weights = weights.map_or_else(|| Some(vec![1.0; ids.len()]), numbers);
    let weights =
        weights.filter(|all| all.len() == ids.len() && all.iter().all(|weight| (1e-12..1e12).contains(weight)));
    let weights = weights.ok_or_else(|| malformed(entity))?;
    ids.into_iter().zip(weights).map(|(id, weight)| Ok((space.point(entity.follow(id)?)?, weight))).collect()
}

fn numbers(list: &Value) -> Option<Vec<f64>> {
    list.list()?.iter().map(Value::number).collect()
}

/// `written` are the multiplicities and the knots, for the form that has them.
fn knots(form: Option<&str>, degree: &Value, count: usize, written: Option<(&Value, &Value)>) -> Option<Knots> {
    let degree = degree.number().filter(|&degree| degree >= 1.0 && degree < count as f64)? as usize;
    let (form, total) = (form?, count + degree + 1);
    let steps = (0..total).map(|index| index as f64 - degree as f64);
    let knots = if form.ends_with("WITH_KNOTS") {
        let (multiplicities, knots) = (numbers(written?.0)?, numbers(written?.1)?);
        let repeated =
            knots.into_iter().zip(multiplicities).flat_map(|(k, times)| std::iter::repeat_n(k, times as usize));
        repeated.take(total + 1).collect()
    } else if form.starts_with("UNIFORM") {
        steps.collect()
    } else if form.starts_with("BEZIER") {
        steps.map(|step| (step / degree as f64).ceil().clamp(0.0, ((count - 1) / degree) as f64)).collect()
    } else {
        steps.map(|step| step.clamp(0.0, (count - degree) as f64)).collect()
    };
    Knots::new(degree, count, knots)
}
