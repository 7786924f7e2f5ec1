//! Units, to millimetres and radians.

use super::limits::LONGEST_CHAIN;
use super::{Entities, Entity, Fault, Value};

const PREFIXES: [(&str, i32); 16] = [
    ("EXA", 18),
    ("PETA", 15),
    ("TERA", 12),
    ("GIGA", 9),
    ("MEGA", 6),
    ("KILO", 3),
    ("HECTO", 2),
    ("DECA", 1),
    ("DECI", -1),
    ("CENTI", -2),
    ("MILLI", -3),
    ("MICRO", -6),
    ("NANO", -9),
    ("PICO", -12),
    ("FEMTO", -15),
    ("ATTO", -18),
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Quantity {
    /// In millimetres.
    Length(f64),
    /// In radians.
    Angle(f64),
    Other,
}

impl Quantity {
    /// How much one of a unit is.
    pub fn of_unit(unit: &Entity) -> Result<Self, Fault> {
        let (mut unit, mut factor) = (unit.clone(), 1.0);
        for _ in 0..LONGEST_CHAIN {
            if let Some([.., measure]) = unit.record("CONVERSION_BASED_UNIT") {
                let measure = unit.follow(measure.id().ok_or_else(|| unit.fault("has no conversion factor"))?)?;
                let (number, base) = number_and_unit(&measure)?;
                (unit, factor) = (base, factor * number);
                if !(1e-30..1e30).contains(&factor) {
                    return Err(measure.fault("is not a usable conversion factor"));
                }
            } else {
                return Ok(Self::of_si_unit(&unit)?.times(factor));
            }
        }
        Err(unit.fault("is a unit defined by itself: the references form a cycle"))
    }

    /// The value of any kind of `MEASURE_WITH_UNIT` or `MEASURE_REPRESENTATION_ITEM`.
    pub fn of_measure(measure: &Entity) -> Result<Self, Fault> {
        let (number, unit) = number_and_unit(measure)?;
        Ok(Self::of_unit(&unit)?.times(number))
    }

    fn of_si_unit(unit: &Entity) -> Result<Self, Fault> {
        let Some([.., prefix, name]) = unit.record("SI_UNIT") else { return Ok(Self::Other) };
        let power = match prefix.enumeration() {
            Some(prefix) => PREFIXES.iter().find(|(known, _)| *known == prefix).map(|(_, power)| *power),
            None => Some(0),
        };
        let power = power.ok_or_else(|| unit.fault("has an unknown prefix"))?;
        Ok(match name.enumeration() {
            Some("METRE" | "METER") => Self::Length(10f64.powi(power + 3)),
            Some("RADIAN") => Self::Angle(10f64.powi(power)),
            _ => Self::Other,
        })
    }

    fn times(self, factor: f64) -> Self {
        match self {
            Self::Length(length) => Self::Length(length * factor),
            Self::Angle(angle) => Self::Angle(angle * factor),
            Self::Other => Self::Other,
        }
    }
}

fn number_and_unit<'a>(measure: &Entity<'a>) -> Result<(f64, Entity<'a>), Fault> {
    let values = measure.record("MEASURE_WITH_UNIT").unwrap_or(&measure.values);
    let found = values.windows(2).find_map(|pair| pair[0].number().zip(pair[1].id()));
    let (number, unit) = found.ok_or_else(|| measure.fault("is not a number with a unit"))?;
    Ok((number, measure.follow(unit)?))
}

/// What the numbers of one representation mean.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Units {
    pub millimetres: f64,
    pub radians: f64,
}

impl Units {
    pub const MILLIMETRES: Self = Self { millimetres: 1.0, radians: 1.0 };

    /// None if the representation names no unit of length.
    pub fn of_representation(representation: &Entity) -> Result<Option<Self>, Fault> {
        representation.optional(2)?.map_or(Ok(None), |context| Self::of_context(&context))
    }

    /// The first units that the file names anywhere.
    pub fn of_file(file: &Entities) -> Option<Self> {
        file.read_all(&["GLOBAL_UNIT_ASSIGNED_CONTEXT"]).find_map(|context| Self::of_context(&context.ok()?).ok()?)
    }

    fn of_context(context: &Entity) -> Result<Option<Self>, Fault> {
        let listed = context.record("GLOBAL_UNIT_ASSIGNED_CONTEXT").and_then(<[Value]>::last);
        let (mut length, mut radians) = (None, 1.0);
        for id in listed.map(Value::ids).unwrap_or_default() {
            let unit = context.follow(id)?;
            match Quantity::of_unit(&unit)? {
                Quantity::Length(millimetres) => length = length.or(Some(millimetres)),
                Quantity::Angle(angle) => radians = angle,
                Quantity::Other if unit.is("LENGTH_UNIT") => {
                    return Err(unit.fault("is a unit of length that is not tied to the metre"));
                }
                Quantity::Other => {}
            }
        }
        Ok(length.map(|millimetres| Self { millimetres, radians }))
    }
}
