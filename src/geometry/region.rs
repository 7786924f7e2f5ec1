//! Convex planar regions bounded by lines and circular arcs.

use super::thresholds::SAME_POINT;
use super::{Arc, Placement, Point, Vector};

/// An arc is tested at this many points to a turn to see whether it reaches the hull.
const PROBES_PER_TURN: usize = 64;

/// The convex hull of some corners and arcs in one plane. It may be a segment or a single point.
#[derive(Clone, Debug, PartialEq)]
pub struct Region {
    /// Unit normal of the plane.
    pub normal: Vector,
    /// Anticlockwise about `normal`; never empty. The ends of the arcs are among them where they lie on the hull.
    pub corners: Vec<Point>,
    /// The arcs that bulge beyond the corners.
    pub arcs: Vec<Arc>,
}

impl Region {
    /// The hull of `points` and `arcs`, of which there must be at least one.
    pub fn hull(normal: Vector, mut points: Vec<Point>, mut arcs: Vec<Arc>) -> Self {
        let probes = points.iter().copied().chain(arcs.iter().flat_map(|arc| arc.points(PROBES_PER_TURN)));
        let outer = convex_polygon(normal, probes.collect());
        points.extend(arcs.iter().flat_map(|arc| [arc.point(0.0), arc.point(arc.sweep)]));
        arcs.retain(|arc| reaches(&outer, normal, arc));
        if arcs.is_empty() {
            return Self { normal, corners: outer, arcs };
        }
        // The corners of a hole in a disc are not on its hull.
        let is_outer = |corner: &Point| outer.iter().any(|probe| probe.distance(*corner) <= 2.0 * SAME_POINT);
        let all = convex_polygon(normal, points);
        let corners: Vec<Point> = all.iter().copied().filter(is_outer).collect();
        Self { normal, corners: if corners.is_empty() { all } else { corners }, arcs }
    }

    pub fn of_points(normal: Vector, points: &[Point]) -> Self {
        Self::hull(normal, points.to_vec(), Vec::new())
    }

    pub fn disc(centre: Point, normal: Vector, radius: f64) -> Self {
        Self::hull(normal, Vec::new(), vec![Arc::circle(centre, normal, radius)])
    }

    /// The point that lies farthest along `direction`.
    pub fn farthest(&self, direction: Vector) -> Point {
        let origin = self.corners[0];
        let candidates = self.corners.iter().copied().chain(self.arcs.iter().map(|arc| arc.farthest(direction)));
        let reach = |point: Point| (point - origin).dot(direction);
        candidates.fold(origin, |best, point| if reach(point) > reach(best) { point } else { best })
    }

    /// The extent along `direction`, times its length.
    pub fn width(&self, direction: Vector) -> f64 {
        (self.farthest(direction) - self.farthest(-direction)).dot(direction)
    }

    /// An inscribed polygon, anticlockwise, with at least `per_turn` points to a full turn of an arc.
    pub fn polygon(&self, per_turn: usize) -> Vec<Point> {
        if self.arcs.is_empty() {
            return self.corners.clone();
        }
        let points = self.corners.iter().copied().chain(self.arcs.iter().flat_map(|arc| arc.points(per_turn)));
        convex_polygon(self.normal, points.collect())
    }

    /// The centre of area, or the middle of a segment.
    pub fn centre(&self) -> Point {
        let polygon = self.polygon(PROBES_PER_TURN);
        let (mut area, mut moment) = (0.0, Vector::ZERO);
        for pair in polygon[1..].windows(2) {
            let (a, b) = (pair[0] - polygon[0], pair[1] - polygon[0]);
            let piece = a.cross(b).length();
            area += piece;
            moment += piece * (a + b) / 3.0;
        }
        if area > 0.0 { polygon[0] + moment / area } else { polygon[0].midpoint(polygon[polygon.len() - 1]) }
    }

    /// Unit vectors along which the region has extent: none for a point, one for a segment, else two.
    pub fn span(&self) -> Vec<Vector> {
        match (&self.corners[..], self.arcs.is_empty()) {
            ([_], true) => Vec::new(),
            (&[from, to], true) => vec![(to - from).normalize()],
            _ => <[Vector; 2]>::from(self.normal.any_orthonormal_pair()).to_vec(),
        }
    }

    pub fn placed(&self, placement: &Placement) -> Self {
        Self {
            normal: placement.transform_vector3(self.normal),
            corners: self.corners.iter().map(|&corner| placement.transform_point3(corner)).collect(),
            arcs: self.arcs.iter().map(|arc| arc.placed(placement)).collect(),
        }
    }
}

/// Whether the arc comes as far out as some side of a polygon that is inscribed in the whole hull.
fn reaches(polygon: &[Point], normal: Vector, arc: &Arc) -> bool {
    let next = polygon.iter().cycle().skip(1);
    polygon.iter().zip(next).any(|(&from, &to)| {
        let outward = (to - from).cross(normal).normalize_or_zero();
        (arc.farthest(outward) - from).dot(outward) > SAME_POINT
    })
}

/// The corners of the convex hull, anticlockwise about `normal`, without those that lie on a side.
fn convex_polygon(normal: Vector, mut points: Vec<Point>) -> Vec<Point> {
    // An oblique sweep, so that rounding cannot reorder the points of a side that runs along an axis.
    let (u, v) = normal.any_orthonormal_pair();
    let sweep = 0.917_060_074_385_124 * u + 0.398_749_068_925_246 * v;
    points.sort_by(|a, b| a.dot(sweep).total_cmp(&b.dot(sweep)));
    points.dedup_by(|a, b| (*a - *b).reject_from_normalized(normal).length() <= SAME_POINT);
    if points.len() < 3 {
        return points;
    }
    let half = |ordered: &mut dyn Iterator<Item = &Point>| {
        let mut chain: Vec<Point> = Vec::new();
        for &point in ordered {
            while let [.., a, b] = chain[..] {
                if (b - a).cross(point - a).dot(normal) > SAME_POINT * point.distance(a) {
                    break;
                }
                chain.pop();
            }
            chain.push(point);
        }
        chain.pop();
        chain
    };
    [half(&mut points.iter()), half(&mut points.iter().rev())].concat()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_hole_inside_a_square_leaves_four_corners() {
        let square = [(0, 0), (10, 0), (10, 5), (10, 10), (0, 10)].map(|(x, y)| Point::new(x as f64, y as f64, 0.0));
        let hole = Arc::circle(Point::new(5.0, 5.0, 0.0), Vector::Z, 2.0);
        let region = Region::hull(Vector::Z, square.to_vec(), vec![hole]);
        assert_eq!((region.corners.len(), region.arcs.len()), (4, 0));
        assert!(region.centre().distance(hole.centre) < 1e-12);
    }

    #[test]
    fn a_disc_has_its_diameter_in_every_direction() {
        let disc = Region::disc(Point::new(1.0, 2.0, 3.0), Vector::Z, 4.0);
        for step in 0..7 {
            let (sin, cos) = f64::from(step).sin_cos();
            assert!((disc.width(Vector::new(cos, sin, 0.0)) - 8.0).abs() < 1e-12);
        }
    }
}
