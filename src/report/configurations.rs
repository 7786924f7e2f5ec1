//! Every sampled assembly as a row of CSV.

use std::io::Write;

use super::cell::text_cell;
use crate::check::{Design, Unit};
use crate::geometry::Twist;
use crate::mechanism::Figure;
use crate::sampling::{Configuration, Unsampled};

const MOTIONS: [&str; 6] = ["dx", "dy", "dz", "rx", "ry", "rz"];
const RADIAN_DECIMALS: u32 = 9;

pub struct Columns {
    /// The CSV's first line.
    pub titles: Vec<u8>,
    length: Unit,
    /// Each figure's unit, and whether it varies over a face.
    figures: Vec<(Unit, bool)>,
    /// By feature.
    has_size: Vec<bool>,
}

impl Columns {
    pub fn new(design: &Design, requirements: &[usize]) -> Self {
        let (mechanism, mut figures) = (&design.mechanism, Vec::new());
        let mut titles = vec!["sample".to_owned(), "outcome".to_owned()];
        for requirement in requirements.iter().map(|&index| &mechanism.requirements[index]) {
            let varies = matches!(requirement.figure, Figure::Gaps { two_sided: true, .. });
            titles.extend(
                if varies { &[" min", " max"][..] } else { &[""] }
                    .iter()
                    .map(|side| format!("{}{side}", requirement.name)),
            );
            figures.push((design.unit(requirement), varies));
        }
        for feature in &mechanism.features {
            let parts = MOTIONS.iter().chain(feature.shape.size().map(|_| &"size"));
            titles.extend(parts.map(|part| format!("{} {part}", feature.name)));
        }
        titles.extend(
            mechanism.instances.iter().flat_map(|instance| MOTIONS.map(|part| format!("{} {part}", instance.name))),
        );
        let mut writer = csv::Writer::from_writer(Vec::new());
        writer.write_record(titles.iter().map(|title| text_cell(title).into_owned())).expect("memory takes any record");
        let has_size = mechanism.features.iter().map(|feature| feature.shape.size().is_some()).collect();
        Self {
            titles: writer.into_inner().expect("memory takes any record"),
            length: design.length_unit(),
            figures,
            has_size,
        }
    }

    pub fn write_row(&self, configuration: &Configuration, row: &mut Vec<u8>) {
        let outcome = match configuration.outcome {
            Ok(()) => "assembled",
            Err(Unsampled::Jammed) => "jammed",
            Err(_) => "unsolved",
        };
        let _ = write!(row, "{},{outcome}", configuration.number);
        for (figure, &(unit, varies)) in configuration.figures.iter().zip(&self.figures) {
            let sides = [figure.map(|figure| figure.min), figure.map(|figure| figure.max)];
            for side in &sides[..1 + usize::from(varies)] {
                match side {
                    Some(value) => length(*value, unit, row),
                    None => row.push(b','),
                }
            }
        }
        for ((motion, size), &has_size) in configuration.features.iter().zip(&self.has_size) {
            self.write_motion(motion, row);
            if has_size {
                length(*size, self.length, row);
            }
        }
        for pose in &configuration.poses {
            if configuration.outcome.is_ok() { self.write_motion(pose, row) } else { row.extend([b','; MOTIONS.len()]) }
        }
        row.push(b'\n');
    }

    fn write_motion(&self, motion: &Twist, row: &mut Vec<u8>) {
        motion.translation.to_array().into_iter().for_each(|part| length(part, self.length, row));
        motion.rotation.to_array().into_iter().for_each(|part| cell(part, RADIAN_DECIMALS, row));
    }
}

fn length(millimetres: f64, unit: Unit, row: &mut Vec<u8>) {
    cell(millimetres / unit.millimetres(), unit.decimals() as u32, row);
}

/// By integers, which is several times faster than formatting a float. A zero is only `0`.
fn cell(value: f64, decimals: u32, row: &mut Vec<u8>) {
    let mut steps = (value.abs() * 10u64.pow(decimals) as f64).round() as u64;
    if steps == 0 {
        return row.extend(b",0");
    }
    row.extend(if value < 0.0 { &b",-"[..] } else { b"," });
    let (start, mut place) = (row.len(), 0);
    while steps > 0 || place <= decimals {
        row.extend((place == decimals).then_some(b'.'));
        row.push(b'0' + (steps % 10) as u8);
        (steps, place) = (steps / 10, place + 1);
    }
    row[start..].reverse();
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cells_are_rounded_and_have_no_negative_zero() {
        let mut row = Vec::new();
        [12.345_678_9, -0.000_25, -1e-9, 0.999_999_9].into_iter().for_each(|value| cell(value, 6, &mut row));
        assert_eq!(row, b",12.345679,-0.000250,0,1.000000");
    }
}
