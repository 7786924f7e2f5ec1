//! The surface of perfect form that a feature with `M` or `L` may not cross.

use crate::geometry::{Point, Vector};
use crate::mechanism::{DatumShift, Feature, FeatureId, GaugeId, Material, Mechanism, Shape, Width, Zone, ZoneShape};

#[derive(Clone, Copy, Debug)]
pub struct Boundary {
    pub feature: FeatureId,
    pub gauge: GaugeId,
    /// `Maximum` keeps room for assembly; `Least` keeps the bulk of material.
    pub material: Material,
    /// Its diameter or width.
    pub size: f64,
    /// The limit of size that it starts from.
    pub limit: f64,
    pub role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Of the zone with this index.
    Zone(usize),
    /// Of a floating datum.
    Datum,
}

/// Gauge by gauge; a gauge's floating datums come before its zones.
pub fn boundaries(part: &Mechanism) -> Vec<Boundary> {
    let mut gauges: Vec<GaugeId> = part.zones.iter().map(|zone| zone.gauge).collect();
    gauges.sort_unstable();
    gauges.dedup();
    let of_gauge = |gauge| {
        let zones = (0..part.zones.len()).filter(move |&zone| part.zones[zone].gauge == gauge);
        Boundary::of_datums(part, gauge).into_iter().chain(zones.filter_map(|zone| Boundary::of_zone(part, zone)))
    };
    gauges.into_iter().flat_map(of_gauge).collect()
}

impl Boundary {
    pub fn of_zone(part: &Mechanism, index: usize) -> Option<Self> {
        let zone = &part.zones[index];
        Self::new(part, zone.feature, zone.gauge, zone.bonus?, zone.width, Role::Zone(index))
    }

    pub fn of_datums(part: &Mechanism, gauge: GaugeId) -> Vec<Self> {
        let floating = part[gauge].datums.iter().filter_map(|datum| Some((&datum.features, datum.shift?)));
        let members = floating.flat_map(|(features, shift)| features.iter().map(move |&feature| (feature, shift)));
        let new = |(feature, shift): (_, DatumShift)| {
            Self::new(part, feature, gauge, shift.material, shift.allowance, Role::Datum)
        };
        members.filter_map(new).collect()
    }

    fn new(part: &Mechanism, id: FeatureId, gauge: GaugeId, material: Material, zone: f64, role: Role) -> Option<Self> {
        let (feature, limits) = (&part[id], part[id].limits?);
        let (limit, size) = match surrounds(feature, material) {
            true => (limits.min, limits.min - zone),
            false => (limits.max, limits.max + zone),
        };
        Some(Self { feature: id, gauge, material, size, limit, role })
    }

    pub fn zone<'a>(&self, part: &'a Mechanism) -> Option<&'a Zone> {
        match self.role {
            Role::Zone(index) => Some(&part.zones[index]),
            Role::Datum => None,
        }
    }

    /// Whether it is a plain pin, ring or pair of planes along the feature. A zone that is projected, or that bounds an
    /// axis in one direction only, is not.
    pub fn is_plain(&self, part: &Mechanism) -> bool {
        match (&part[self.feature].shape, self.zone(part).map(|zone| &zone.shape)) {
            (Shape::Cylinder(cylinder), Some(ZoneShape::Round { ends })) => *ends == cylinder.ends,
            (Shape::Cylinder(_), Some(_)) => false,
            _ => true,
        }
    }

    /// Its middle, and its axis or the normal of its median plane.
    pub fn place(&self, part: &Mechanism) -> (Point, Vector) {
        middle(&part[self.feature].shape)
    }
}

/// Whether the feature's surface lies round its boundary, as a hole does at maximum material, and not within it.
pub fn surrounds(feature: &Feature, material: Material) -> bool {
    feature.shape.is_internal() == (material == Material::Maximum)
}

/// The middle of a shape, and its axis or normal.
pub fn middle(shape: &Shape) -> (Point, Vector) {
    match shape {
        Shape::Cylinder(cylinder) => (cylinder.middle(), cylinder.direction()),
        Shape::Plane(region) | Shape::Width(Width { median: region, .. }) => (region.centre(), region.normal),
    }
}
