//! Boxes along the axes.

use crate::geometry::Point;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    pub min: Point,
    pub max: Point,
}

impl Bounds {
    pub const EMPTY: Self = Self { min: Point::INFINITY, max: Point::NEG_INFINITY };

    pub fn of(points: impl IntoIterator<Item = Point>) -> Self {
        points.into_iter().fold(Self::EMPTY, |bounds, point| bounds.union(Self { min: point, max: point }))
    }

    pub fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    pub fn is_empty(&self) -> bool {
        self.min.x > self.max.x
    }

    /// The origin, for an empty box.
    pub fn centre(&self) -> Point {
        if self.is_empty() { Point::ZERO } else { self.min.midpoint(self.max) }
    }

    pub fn diagonal(&self) -> f64 {
        if self.is_empty() { 0.0 } else { self.min.distance(self.max) }
    }

    /// Zero inside, and infinite for an empty box.
    pub fn distance(&self, point: Point) -> f64 {
        (self.min - point).max(point - self.max).max(Point::ZERO).length()
    }
}
