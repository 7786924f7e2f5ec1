//! The numbered records of a Part 21 file, and the spelling of their values.

use std::fmt::{self, Display, Formatter, Write};

use crate::geometry::{Point, Vector};

/// Rounding hides the last bits of `sin` and `cos`, which differ between platforms.
const LENGTH_STEPS: f64 = 1e9;
const DIRECTION_STEPS: f64 = 1e12;

/// An entity's number. It prints as a reference: `#12`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Id(pub u64);

/// Prints as a Part 21 real, to nine decimals.
pub struct Real(pub f64);

/// Prints as a quoted Part 21 string.
pub struct Text<'a>(pub &'a str);

/// Prints as a Part 21 list.
pub struct List<'a, T>(pub &'a [T]);

struct Rounded(f64, f64);

/// The DATA section so far.
#[derive(Clone, Debug, Default)]
pub struct Entities {
    text: String,
    count: u64,
}

impl Entities {
    /// Appends a record such as `PLANE('',#7)`.
    pub fn add(&mut self, record: impl Display) -> Id {
        self.count += 1;
        // Writing to a string cannot fail.
        let _ = writeln!(self.text, "#{}={record};", self.count);
        Id(self.count)
    }

    pub fn point(&mut self, point: Point) -> Id {
        self.add(format_args!("CARTESIAN_POINT('',{})", List(&point.to_array().map(Real))))
    }

    pub fn direction(&mut self, unit: Vector) -> Id {
        self.add(format_args!("DIRECTION('',{})", List(&unit.to_array().map(|part| Rounded(part, DIRECTION_STEPS)))))
    }

    /// An `AXIS2_PLACEMENT_3D`.
    pub fn frame(&mut self, origin: Point, z: Vector, x: Vector) -> Id {
        let (origin, z, x) = (self.point(origin), self.direction(z), self.direction(x));
        self.add(format_args!("AXIS2_PLACEMENT_3D('',{origin},{z},{x})"))
    }

    /// The whole file. It has no date, so that the same model gives the same bytes.
    pub(super) fn into_file(mut self, name: &str) -> String {
        let header = format!(
            "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(({name}),'2;1');\n\
             FILE_NAME({name},'',(''),(''),'polytol','polytol','');\n\
             FILE_SCHEMA(('AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF {{ 1 0 10303 442 1 1 4 }}'));\n\
             ENDSEC;\nDATA;\n",
            name = Text(name)
        );
        self.text.insert_str(0, &header);
        self.text + "ENDSEC;\nEND-ISO-10303-21;\n"
    }
}

impl Display for Id {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        write!(out, "#{}", self.0)
    }
}

impl Display for Real {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        Rounded(self.0, LENGTH_STEPS).fmt(out)
    }
}

impl Display for Rounded {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let value = (self.0 * self.1).round() / self.1;
        if value.fract() == 0.0 { write!(out, "{}.", value as i64) } else { write!(out, "{value}") }
    }
}

impl Display for Text<'_> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        out.write_char('\'')?;
        for letter in self.0.chars() {
            match letter {
                '\'' | '\\' => write!(out, "{letter}{letter}")?,
                ' '..='~' => out.write_char(letter)?,
                ..='\u{ffff}' => write!(out, "\\X2\\{:04X}\\X0\\", u32::from(letter))?,
                _ => write!(out, "\\X4\\{:08X}\\X0\\", u32::from(letter))?,
            }
        }
        out.write_char('\'')
    }
}

impl<T: Display> Display for List<'_, T> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        out.write_char('(')?;
        for (index, item) in self.0.iter().enumerate() {
            write!(out, "{}{item}", if index == 0 { "" } else { "," })?;
        }
        out.write_char(')')
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_are_spelled_as_part_21_requires() {
        assert_eq!(List(&[-1e-15, 20.0, 1e-7, 0.1 + 0.2].map(Real)).to_string(), "(0.,20.,0.0000001,0.3)");
        assert_eq!(Text("it's a\\Ø🔩").to_string(), r"'it''s a\\\X2\00D8\X0\\X4\0001F529\X0\'");
    }
}
