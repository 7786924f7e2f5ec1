//! Makes exact what an export has rounded: parallel and perpendicular directions, and common axes.
//!
//! A cylinder may spin and slide without limit, so the least error in a direction or a lever arm would let such a
//! motion change a figure.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use glam::DVec2;
use rustc_hash::FxHashMap;

use super::form::{foot_on_axis, parallel, perpendicular};
use crate::geometry::thresholds::{NOISE, PARALLEL, TOUCHING};
use crate::geometry::{Cylinder, Point, Vector};

/// Parallel axes whose coordinates differ by less than this, in millimetres, stand in one row.
const IN_LINE: f64 = 1e-5;
/// Making a direction perpendicular to two others may turn it by this much.
const GREATEST_CORRECTION: f64 = 4.0 * PARALLEL;

/// The distinct directions of a scene.
#[derive(Debug, Default)]
pub struct Directions {
    /// Each as first met, and as made exact. Those that most others are perpendicular to come first.
    families: Vec<(Vector, Vector)>,
}

impl Directions {
    pub fn new(all: impl IntoIterator<Item = Vector>) -> Self {
        let mut met: Vec<Vector> = Vec::new();
        for direction in all {
            if !met.iter().any(|&known| parallel(known, direction)) {
                met.push(direction);
            }
        }
        let mut ranked = met.clone();
        ranked.sort_by_cached_key(|&one| Reverse(met.iter().filter(|&&other| perpendicular(one, other)).count()));
        let mut directions = Self::default();
        for direction in ranked {
            let exact = directions.squared_up(direction);
            directions.families.push((direction, exact));
        }
        directions
    }

    /// The exact unit vector that a rounded one stands for.
    pub fn snap(&self, direction: Vector) -> Vector {
        match self.family(direction) {
            Some(family) => self.families[family].1 * self.families[family].1.dot(direction).signum(),
            None => self.squared_up(direction),
        }
    }

    fn family(&self, direction: Vector) -> Option<usize> {
        self.families.iter().position(|&(met, _)| parallel(met, direction))
    }

    /// The exact directions that `direction` is perpendicular to, or very nearly.
    fn across(&self, direction: Vector) -> impl Iterator<Item = Vector> {
        self.families.iter().filter(move |&&(met, _)| perpendicular(met, direction)).map(|&(_, exact)| exact)
    }

    fn squared_up(&self, direction: Vector) -> Vector {
        let axis = Vector::AXES.into_iter().find(|&axis| parallel(axis, direction));
        let wanted = axis.map_or(direction, |axis| axis * axis.dot(direction).signum());
        let Some(first) = self.across(direction).next() else { return wanted };
        let crossings = self.across(direction).map(|other| first.cross(other));
        let widest = crossings.max_by(|a, b| a.length_squared().total_cmp(&b.length_squared()));
        match widest.and_then(Vector::try_normalize) {
            Some(normal) if normal.cross(direction).length() <= GREATEST_CORRECTION => {
                normal * normal.dot(direction).signum()
            }
            _ => wanted.reject_from_normalized(first).normalize(),
        }
    }

    /// Moves cylinders, whose directions are already exact, onto common axes and into exact rows.
    pub fn align_axes<'a>(&self, cylinders: impl IntoIterator<Item = &'a mut Cylinder>) {
        let mut bundles: BTreeMap<usize, Vec<&mut Cylinder>> = BTreeMap::new();
        for cylinder in cylinders {
            let direction = cylinder.direction();
            if let Some(family) = self.families.iter().position(|&(_, exact)| parallel(exact, direction)) {
                bundles.entry(family).or_default().push(cylinder);
            }
        }
        for (family, bundle) in bundles {
            let axis = self.families[family].1;
            let u = self.across(axis).find(|u| u.dot(axis).abs() < NOISE).unwrap_or(axis.any_orthonormal_vector());
            let v = axis.cross(u);
            let mut centres: Vec<_> =
                bundle.iter().map(|one| DVec2::new(one.middle().dot(u), one.middle().dot(v))).collect();
            merge_neighbours(&mut centres);
            (0..2).for_each(|coordinate| line_up(&mut centres, coordinate));
            for (cylinder, centre) in bundle.into_iter().zip(centres) {
                cylinder.ends = cylinder.ends.map(|end| u * centre.x + v * centre.y + axis * end.dot(axis));
            }
        }
    }
}

/// The point itself, or its foot on a cylinder's axis that it all but lies on and that runs along `direction`.
pub fn onto_common_axis<'a>(point: Point, direction: Vector, cylinders: impl Iterator<Item = &'a Cylinder>) -> Point {
    let along = cylinders.filter(|cylinder| parallel(cylinder.direction(), direction));
    along.map(|cylinder| foot_on_axis(cylinder, point)).find(|foot| foot.distance(point) <= TOUCHING).unwrap_or(point)
}

fn merge_neighbours(centres: &mut [DVec2]) {
    let mut cells: FxHashMap<[i64; 2], Vec<DVec2>> = FxHashMap::default();
    for centre in centres {
        let [x, y] = (*centre / TOUCHING).floor().to_array().map(|part| part as i64);
        let around = (-1..=1).flat_map(|dx| (-1..=1).map(move |dy| [x.saturating_add(dx), y.saturating_add(dy)]));
        let known =
            around.filter_map(|cell| cells.get(&cell)).flatten().find(|known| known.distance(*centre) <= TOUCHING);
        match known.copied() {
            Some(known) => *centre = known,
            None => cells.entry([x, y]).or_default().push(*centre),
        }
    }
}

fn line_up(centres: &mut [DVec2], coordinate: usize) {
    let mut values: Vec<&mut f64> = centres.iter_mut().map(|centre| &mut centre[coordinate]).collect();
    values.sort_by(|a, b| a.total_cmp(b));
    let mut row = f64::NEG_INFINITY;
    for value in values {
        if *value - row > IN_LINE {
            row = *value;
        }
        *value = row;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounded_directions_become_exactly_square() {
        let tilt = glam::DQuat::from_euler(glam::EulerRot::XYZ, 0.3, 0.7, 1.1);
        let rounded = |v: Vector| ((tilt * v * 1e6).round() / 1e6).normalize();
        let around: Vec<_> =
            [0.0_f64, 30.0, 90.0, 200.0].map(|a| rounded(DVec2::from_angle(a.to_radians()).extend(0.0))).into();
        let up = rounded(Vector::Z);
        let directions = Directions::new(around.iter().copied().chain([up]));
        for &direction in &around {
            assert!(directions.snap(direction).dot(directions.snap(up)).abs() < 1e-15);
            assert_eq!(directions.snap(-direction), -directions.snap(direction));
        }
        assert!(directions.snap(around[0]).dot(directions.snap(around[2])).abs() < 1e-15);
    }

    #[test]
    fn axes_within_a_micron_become_one_line() {
        let shaft =
            |x: f64, z: f64| Cylinder { ends: [z, z + 5.0].map(|z| Point::new(x, 2.0, z)), diameter: 4.0, hole: false };
        let mut cylinders = [shaft(0.9998, 0.0), shaft(1.0003, 20.0), shaft(1.01, 40.0)];
        Directions::new([Vector::Z]).align_axes(&mut cylinders);
        assert_eq!(cylinders.map(|cylinder| cylinder.ends[0].x), [0.9998, 0.9998, 1.01]);
    }
}
