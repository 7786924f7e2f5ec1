//! Points, directions and placements, read into millimetres and the coordinates of their part.

use super::limits::FARTHEST;
use super::{Entity, Fault, Units};
use crate::geometry::thresholds::PARALLEL;
use crate::geometry::{Placement, Point, Vector};

/// The coordinate system of one representation.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Space {
    pub units: Units,
    /// Where the representation lies in its part.
    pub placement: Placement,
}

impl Space {
    pub fn new(units: Units) -> Self {
        Self { units, placement: Placement::IDENTITY }
    }

    pub fn length(&self, entity: &Entity, attribute: usize) -> Result<f64, Fault> {
        let length = entity.number(attribute)? * self.units.millimetres;
        if length.abs() < FARTHEST { Ok(length) } else { Err(entity.fault("is impossibly large")) }
    }

    pub fn point(&self, point: Entity) -> Result<Point, Fault> {
        let point = point.expect(&["CARTESIAN_POINT"])?;
        let local = components(&point)? * self.units.millimetres;
        if local.abs().max_element() > FARTHEST {
            return Err(point.fault("is impossibly far away"));
        }
        Ok(self.placement.transform_point3(local))
    }

    pub fn direction(&self, direction: Entity) -> Result<Vector, Fault> {
        Ok(self.placement.transform_vector3(unit_vector(direction)?))
    }

    /// A `VECTOR`: a direction with a length.
    pub fn vector(&self, vector: Entity) -> Result<Vector, Fault> {
        let length = self.length(&vector, 2)?;
        Ok(self.direction(vector.entity(1)?)? * if length == 0.0 { 1.0 } else { length })
    }

    /// An `AXIS2_PLACEMENT_3D`, or an `AXIS1_PLACEMENT` with any two axes across it.
    pub fn frame(&self, frame: Entity) -> Result<Placement, Fault> {
        let frame = frame.expect(&["AXIS2_PLACEMENT_3D", "AXIS1_PLACEMENT"])?;
        let axis = |attribute| frame.optional(attribute)?.map(unit_vector).transpose();
        Ok(self.placed_axes(axis(2)?, axis(3)?, self.point(frame.entity(1)?)?))
    }

    /// A frame, or a `CARTESIAN_TRANSFORMATION_OPERATOR_3D` that neither scales nor mirrors.
    pub fn motion(&self, item: Entity) -> Result<Placement, Fault> {
        if !item.is("CARTESIAN_TRANSFORMATION_OPERATOR_3D") {
            return self.frame(item);
        }
        // Exporters disagree on how many names come first.
        let first = item.values.iter().take_while(|value| value.text().is_some()).count();
        let first = if item.types().count() == 1 { item.values.len().saturating_sub(5) } else { first };
        let axis = |attribute| item.optional(first + attribute)?.map(unit_vector).transpose();
        let placement = self.placed_axes(axis(4)?, axis(0)?, self.point(item.entity(first + 2)?)?);
        let mirrors = axis(1)?.is_some_and(|y| self.placement.transform_vector3(y).dot(placement.y_axis) < 0.0);
        let scales = item.value(first + 3).number().is_some_and(|scale| (scale - 1.0).abs() > 1e-9);
        if mirrors || scales {
            let verb = if mirrors { "mirrors" } else { "scales" };
            return Err(item.fault(format!("{verb} a part, which no real placement can; save it as a part of its own")));
        }
        Ok(placement)
    }

    /// The axes as ISO 10303-42 completes them: `x` is made square to `z`, and either may be left out.
    fn placed_axes(&self, z: Option<Vector>, x: Option<Vector>, origin: Point) -> Placement {
        let z = z.unwrap_or(Vector::Z);
        let across = x.into_iter().chain([Vector::X, Vector::Y]).map(|x| x.reject_from_normalized(z));
        let x = across.into_iter().find(|x| x.length() > PARALLEL * PARALLEL).unwrap_or(Vector::Y).normalize();
        // A second pass removes what rounding leaves of `z` in a nearly parallel `x`.
        let x = x.reject_from_normalized(z).normalize();
        let [x, y, z] = [x, z.cross(x), z].map(|axis| self.placement.transform_vector3(axis));
        Placement::from_cols(x, y, z, origin)
    }
}

fn components(entity: &Entity) -> Result<Vector, Fault> {
    match entity.numbers(1)?[..] {
        [x, y, z] => Ok(Vector::new(x, y, z)),
        _ => Err(entity.fault("does not have three coordinates")),
    }
}

fn unit_vector(direction: Entity) -> Result<Vector, Fault> {
    let direction = direction.expect(&["DIRECTION"])?;
    components(&direction)?.try_normalize().ok_or_else(|| direction.fault("has no length"))
}
