//! Instances of parts, and their tagged surfaces.

use super::{GaugeId, InstanceId, ToleranceId, ZoneShape};
use crate::geometry::{Cylinder, Placement, Point, Region};

#[derive(Clone, Debug)]
pub struct Instance {
    /// As the designer would say it, and unique: `base`, `left` or `bolt[3]`.
    pub name: String,
    /// The key of its part in the study.
    pub part: String,
    /// Its index among the model's instances.
    pub model_instance: usize,
    pub placement: Placement,
    /// The `nominal` gauge: the part's own frame.
    pub frame: GaugeId,
}

/// One real surface of one instance. Each member of a pattern is a feature of its own.
#[derive(Clone, Debug)]
pub struct Feature {
    /// Unique: `base.top`, or `plate.holes[2]`.
    pub name: String,
    /// The key of the feature or pattern in its part.
    pub key: String,
    pub instance: InstanceId,
    pub shape: Shape,
    /// The limits of its diameter or width, where it has them.
    pub limits: Option<SizeLimits>,
    /// The entity numbers of its faces in the model.
    pub faces: Vec<u64>,
}

#[derive(Clone, Debug)]
pub enum Shape {
    /// The hull of the faces; its normal points out of the material.
    Plane(Region),
    Cylinder(Cylinder),
    Width(Width),
}

/// Two opposed planes.
#[derive(Clone, Debug)]
pub struct Width {
    pub median: Region,
    pub width: f64,
    /// The material is outside.
    pub slot: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct SizeLimits {
    pub min: f64,
    pub max: f64,
    pub tolerance: ToleranceId,
}

impl Shape {
    /// The diameter or width as drawn.
    pub fn size(&self) -> Option<f64> {
        match self {
            Self::Plane(_) => None,
            Self::Cylinder(cylinder) => Some(cylinder.diameter),
            Self::Width(width) => Some(width.width),
        }
    }

    /// A hole or a slot: its maximum material limit is its smallest size.
    pub fn is_internal(&self) -> bool {
        matches!(self, Self::Cylinder(Cylinder { hole: true, .. }) | Self::Width(Width { slot: true, .. }))
    }

    /// How far its surface lies out of the drawn material at this diameter or width.
    pub fn growth(&self, size: f64) -> f64 {
        self.size().map_or(0.0, |drawn| if self.is_internal() { drawn - size } else { size - drawn } / 2.0)
    }

    /// The plane, or the median plane.
    pub fn region(&self) -> Option<&Region> {
        match self {
            Self::Plane(region) | Self::Width(Width { median: region, .. }) => Some(region),
            Self::Cylinder(_) => None,
        }
    }

    /// Between two planes about a plane or a median plane; round about an axis.
    pub fn plain_zone(&self) -> ZoneShape {
        match self {
            Self::Plane(region) | Self::Width(Width { median: region, .. }) => {
                ZoneShape::Slab { element: region.clone(), offset: 0.0 }
            }
            Self::Cylinder(cylinder) => ZoneShape::Round { ends: cylinder.ends },
        }
    }

    /// Its constraint points, with `per_turn` to a full turn of an arc.
    pub fn points(&self, per_turn: usize) -> Vec<Point> {
        match self {
            Self::Plane(region) | Self::Width(Width { median: region, .. }) => region.polygon(per_turn),
            Self::Cylinder(cylinder) => cylinder.ends.to_vec(),
        }
    }
}
