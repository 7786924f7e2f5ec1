//! Closed polygons in space.

use super::{Point, Vector};

/// The area of a closed polygon, along the normal about which it runs anticlockwise.
pub fn vector_area(polygon: &[Point]) -> Vector {
    polygon.windows(2).map(|side| (side[0] - polygon[0]).cross(side[1] - polygon[0]) / 2.0).sum()
}
