//! The geometry of lengths between two forms, before they have a place in the mechanism.

mod distance;
mod facing;

pub use distance::distance;
pub use facing::{Medium, across, common_length, nested, overrun, radial_offset};

use crate::geometry::{Point, Region, Vector};
use crate::mechanism::GapShape;

/// A [`Gap`](crate::mechanism::Gap) without its features.
#[derive(Clone, Debug)]
pub struct Measure {
    pub nominal: f64,
    /// How it changes with the sizes of `from` and of `to`.
    pub factors: [f64; 2],
    pub shape: GapShape,
}

impl Measure {
    pub fn drawn(&self) -> f64 {
        self.shape.drawn(self.nominal)
    }

    /// How far the axes or the median planes of a fit are drawn apart.
    pub fn offset(&self) -> f64 {
        (self.drawn() - self.nominal).abs()
    }

    /// The planar element; none for axes.
    pub fn element(&self) -> Option<&Region> {
        match &self.shape {
            GapShape::Normal { element } | GapShape::Lateral { element, .. } => Some(element),
            GapShape::Radial(_) | GapShape::Eccentric(_) => None,
        }
    }
}

fn along(normal: Vector, points: &[Point]) -> GapShape {
    GapShape::Normal { element: Region::of_points(normal, points) }
}
