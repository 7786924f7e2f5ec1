//! The surfaces of a worst assembly in figures that could be measured.

use super::WorstAssembly;
use super::worst::RealSurface;
use crate::check::{Rounding, Unit};
use crate::geometry::Twist;
use crate::mechanism::{Feature, Mechanism, Shape};
use crate::worst_case::SLACK;

#[derive(Clone, Debug)]
pub struct Deviation {
    pub feature: String,
    pub is_axis: bool,
    /// A plane's lowest and highest point, along its outward normal; or how far each end of an axis is out of place.
    pub in_part: [f64; 2],
    /// The same, in the assembly.
    pub in_assembly: [f64; 2],
    /// Its diameter or width, with `largest` or `smallest` at a limit.
    pub size: Option<(f64, Option<&'static str>)>,
}

pub fn describe(mechanism: &Mechanism, worst: &WorstAssembly, unit: Unit) -> Vec<Deviation> {
    let express = |length: f64| unit.express(length, Rounding::Nearest).unwrap_or_default();
    let describe = |surface: &RealSurface| {
        let feature = &mechanism[surface.feature];
        Deviation {
            feature: feature.name.clone(),
            is_axis: feature.shape.region().is_none(),
            in_part: reach(&feature.shape, &surface.in_part).map(express),
            in_assembly: reach(&feature.shape, &surface.in_assembly).map(express),
            size: surface.size.map(|size| (express(size), limit_reached(feature, size))),
        }
    };
    worst.surfaces.iter().map(describe).collect()
}

fn reach(shape: &Shape, twist: &Twist) -> [f64; 2] {
    let Some(region) = shape.region() else {
        let ends = shape.points(0);
        return [0, 1].map(|end| twist.at(ends[end]).length());
    };
    let uphill = region.normal.cross(twist.rotation);
    [-uphill, uphill].map(|direction| twist.at(region.farthest(direction)).dot(region.normal))
}

fn limit_reached(feature: &Feature, size: f64) -> Option<&'static str> {
    let limits = feature.limits.filter(|limits| limits.max - limits.min > SLACK)?;
    let ends = [(limits.min, "smallest"), (limits.max, "largest")];
    ends.into_iter().find(|(limit, _)| (size - limit).abs() < SLACK).map(|(_, word)| word)
}
