//! Lines and arcs in the coordinates of one plane: the arithmetic behind overlaps.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use glam::DVec2;

use super::thresholds::SAME_POINT;
use super::{Arc, Bounds, Edge, Point, Vector};

/// Coordinates in a plane.
#[derive(Clone, Copy, Debug)]
pub(super) struct Chart {
    pub origin: Point,
    pub normal: Vector,
    axes: [Vector; 2],
}

impl Chart {
    pub fn new(origin: Point, normal: Vector) -> Self {
        // Slightly oblique, so that a ray along the first axis does not run through drawn corners.
        let (u, v) = normal.any_orthonormal_pair();
        let first = (u + 0.012_345_678_9 * v).normalize();
        Self { origin, normal, axes: [first, normal.cross(first)] }
    }

    pub fn flatten(&self, point: Point) -> DVec2 {
        self.components(point - self.origin)
    }

    fn components(&self, vector: Vector) -> DVec2 {
        DVec2::new(vector.dot(self.axes[0]), vector.dot(self.axes[1]))
    }

    fn vector(&self, flat: DVec2) -> Vector {
        flat.x * self.axes[0] + flat.y * self.axes[1]
    }

    pub fn lift(&self, flat: DVec2) -> Point {
        self.origin + self.vector(flat)
    }

    pub fn curve(&self, edge: &Edge) -> Curve {
        match edge {
            Edge::Line(ends) => Curve::Line(ends.map(|end| self.flatten(end))),
            Edge::Arc(arc) => {
                let start = self.components(arc.start).to_angle();
                let clockwise = arc.start.cross(arc.quarter).dot(self.normal) < 0.0;
                let start = if clockwise { start - arc.sweep } else { start };
                Curve::Arc { centre: self.flatten(arc.centre), radius: arc.radius, start, sweep: arc.sweep }
            }
        }
    }

    /// The stretch of `curve` between two parameters, back in space.
    pub fn edge(&self, curve: &Curve, [from, to]: [f64; 2]) -> Edge {
        match *curve {
            Curve::Line(_) => Edge::Line([from, to].map(|t| self.lift(curve.point(t)))),
            Curve::Arc { centre, radius, start, sweep } => {
                let first = DVec2::from_angle(start + from * sweep);
                let (start, quarter) = (self.vector(first), self.vector(first.perp()));
                Edge::Arc(Arc { centre: self.lift(centre), radius, start, quarter, sweep: (to - from) * sweep })
            }
        }
    }
}

/// Its parameter runs from 0 to 1; an arc runs anticlockwise.
#[derive(Clone, Copy, Debug)]
pub(super) enum Curve {
    Line([DVec2; 2]),
    Arc { centre: DVec2, radius: f64, start: f64, sweep: f64 },
}

impl Curve {
    pub fn point(&self, t: f64) -> DVec2 {
        match *self {
            Self::Line([from, to]) => from.lerp(to, t),
            Self::Arc { centre, radius, start, sweep } => centre + radius * DVec2::from_angle(start + t * sweep),
        }
    }

    /// A unit vector across the curve.
    pub fn across(&self, t: f64) -> DVec2 {
        match *self {
            Self::Line([from, to]) => (to - from).perp().normalize_or_zero(),
            Self::Arc { start, sweep, .. } => DVec2::from_angle(start + t * sweep),
        }
    }

    pub fn length(&self) -> f64 {
        match *self {
            Self::Line([from, to]) => from.distance(to),
            Self::Arc { radius, sweep, .. } => radius * sweep,
        }
    }

    pub fn bounds(&self) -> Bounds {
        let ends = [0.0, 1.0].map(|t| self.point(t));
        let mut bounds = Bounds::of(ends.map(|end| end.extend(0.0)));
        if let Self::Arc { centre, radius, start, sweep } = *self {
            let quadrants = [DVec2::X, DVec2::Y, DVec2::NEG_X, DVec2::NEG_Y].into_iter().zip(0..4);
            let passed = quadrants.filter(|&(_, turn)| (f64::from(turn) * FRAC_PI_2 - start).rem_euclid(TAU) <= sweep);
            bounds = bounds.union(Bounds::of(passed.map(|(axis, _)| (centre + radius * axis).extend(0.0))));
        }
        bounds
    }

    /// The parameter of the point nearest to `point`.
    pub fn nearest(&self, point: DVec2) -> f64 {
        match *self {
            Self::Line([from, to]) if from == to => 0.0,
            Self::Line([from, to]) => ((point - from).dot(to - from) / from.distance_squared(to)).clamp(0.0, 1.0),
            Self::Arc { centre, start, sweep, .. } => {
                let angle = ((point - centre).to_angle() - start).rem_euclid(TAU);
                if angle <= sweep { angle / sweep } else { f64::from(angle < PI + sweep / 2.0) }
            }
        }
    }

    pub fn distance(&self, point: DVec2) -> f64 {
        self.point(self.nearest(point)).distance(point)
    }

    /// Whether a ray from `point` along the first axis crosses it an odd number of times.
    pub fn crosses_ray(&self, point: DVec2) -> bool {
        let crosses = |from: DVec2, to: DVec2, bulges: bool| {
            let on_left = (to - from).perp_dot(point - from) >= 0.0;
            let chord = (from.y > point.y) != (to.y > point.y) && on_left == (to.y > from.y);
            // An arc and its chord enclose the piece of the disc on the chord's right.
            chord != (bulges && !on_left)
        };
        match *self {
            Self::Line([from, to]) => crosses(from, to, false),
            Self::Arc { centre, radius, .. } => {
                let (middle, in_disc) = (self.point(0.5), point.distance(centre) < radius);
                crosses(self.point(0.0), middle, in_disc) != crosses(middle, self.point(1.0), in_disc)
            }
        }
    }

    /// Points that include all those where the two cross, or come nearest without crossing.
    pub fn encounters(&self, other: &Self) -> Vec<DVec2> {
        let mut points = vec![other.point(0.0), other.point(1.0)];
        match (*self, *other) {
            (Self::Line([a, b]), Self::Line([c, d])) => {
                let turn = (b - a).perp_dot(d - c);
                points.extend((turn != 0.0).then(|| a.lerp(b, (c - a).perp_dot(d - c) / turn)));
            }
            (Self::Line([a, b]), Self::Arc { centre, radius, .. })
            | (Self::Arc { centre, radius, .. }, Self::Line([a, b])) => {
                let along = (b - a).normalize_or_zero();
                let foot = a + along * (centre - a).dot(along);
                let half = (radius * radius - foot.distance_squared(centre)).max(0.0).sqrt();
                points.extend([foot, foot - half * along, foot + half * along]);
            }
            (Self::Arc { centre, radius, .. }, Self::Arc { centre: far, radius: far_radius, .. }) => {
                let apart = centre.distance(far);
                if apart > SAME_POINT {
                    let along = (far - centre) / apart;
                    let foot = (apart * apart + radius * radius - far_radius * far_radius) / (2.0 * apart);
                    let half = (radius * radius - foot * foot).max(0.0).sqrt() * along.perp();
                    let offsets = [radius * along, -radius * along, foot * along + half, foot * along - half];
                    points.extend(offsets.map(|offset| centre + offset));
                }
            }
        }
        points
    }
}
