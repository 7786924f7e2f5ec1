//! Exact measurements between two moved nodes, and sums of them.

use super::{Skeleton, State};
use crate::geometry::{Placement, Point, Vector, Wrench};
use crate::lp::{Affine, Terms};

/// A slope below this is rounding.
const FLAT: f64 = 1e-10;

/// How something has changed from the drawing. Points and `along` move with `to`; the rest moves with `from`.
#[derive(Clone, Copy, Debug)]
pub enum Probe {
    /// The height of a point over a plane.
    Height { point: Point, normal: Vector },
    /// The height of one end of a vector over its other end.
    Rise { along: Vector, normal: Vector },
    /// The sine of the turn that takes one unit vector towards another, square to it.
    Turn([Vector; 2]),
    /// The distance of a point from the axis that runs through `foot`.
    Radius { point: Point, foot: Point, axis: Vector },
    /// The distance between skew axes, which is drawn along `axis × along`.
    Skew { point: Point, along: Vector, foot: Point, axis: Vector },
}

impl Probe {
    fn measure(&self, from: &Placement, to: &Placement) -> f64 {
        let between = |foot: Point, point: Point| to.transform_point3(point) - from.transform_point3(foot);
        let facing = |fixed: Vector, moved: Vector| (from.matrix3 * fixed).dot(to.matrix3 * moved);
        match *self {
            Self::Height { point, normal } => (from.matrix3 * normal).dot(between(point, point)),
            Self::Rise { along, normal } => facing(normal, along) - normal.dot(along),
            Self::Turn([u, v]) => (facing(v, u) - facing(u, v)) / 2.0,
            Self::Radius { point, foot, axis } => {
                between(foot, point).cross(from.matrix3 * axis).length() - point.distance(foot)
            }
            Self::Skew { point, along, foot, axis } => {
                let normal = (from.matrix3 * axis).cross(to.matrix3 * along).normalize();
                normal.dot(between(foot, point)) - axis.cross(along).normalize().dot(point - foot)
            }
        }
    }

    /// What it measures of a very small motion.
    fn wrench(&self) -> Wrench {
        match *self {
            Self::Height { point, normal } => Wrench::push(normal, point),
            Self::Rise { along, normal } => Wrench::torque(along.cross(normal)),
            Self::Turn([u, v]) => Wrench::torque(u.cross(v)),
            Self::Radius { point, foot, .. } => Wrench::push((point - foot).normalize(), point),
            Self::Skew { point, along, axis, .. } => Wrench::push(axis.cross(along).normalize(), point),
        }
    }
}

#[derive(Clone, Copy, Debug)]
struct Probing {
    nodes: [usize; 2],
    weight: f64,
    probe: Probe,
}

/// A length: a constant, some coordinates and some probes.
#[derive(Clone, Debug, Default)]
pub struct Form {
    plain: Affine,
    probes: Vec<Probing>,
    /// Its tangent at the drawn position, which steers corrections. It never stands in for a measurement.
    pub tangent: Affine,
}

impl From<Affine> for Form {
    fn from(plain: Affine) -> Self {
        Self { tangent: plain.clone(), plain, probes: Vec::new() }
    }
}

impl Form {
    pub fn constant(value: f64) -> Self {
        Affine::constant(value).into()
    }

    pub fn probing(skeleton: &Skeleton, nodes: [usize; 2], probe: Probe) -> Self {
        let tangent = Affine::linear(merged(skeleton.slopes(nodes[0], nodes[1], &probe.wrench())));
        Self { plain: Affine::default(), probes: vec![Probing { nodes, weight: 1.0, probe }], tangent }
    }

    /// Adds `factor` times `other`.
    pub fn plus(mut self, factor: f64, other: &Self) -> Self {
        self.plain = self.plain.plus(factor, &other.plain);
        self.probes.extend(other.probes.iter().map(|probing| Probing { weight: factor * probing.weight, ..*probing }));
        self.tangent.terms.extend(other.tangent.terms.iter().map(|&(variable, slope)| (variable, factor * slope)));
        self.tangent = Affine { terms: merged(self.tangent.terms), constant: self.plain.constant };
        self
    }

    pub fn times(&self, factor: f64) -> Self {
        Self::default().plus(factor, self)
    }

    pub fn measure(&self, state: &State) -> f64 {
        self.probes.iter().fold(self.plain.value(&state.coordinates), |sum, Probing { nodes, weight, probe }| {
            sum + weight * probe.measure(&state.world[nodes[0]], &state.world[nodes[1]])
        })
    }

    /// How fast it changes along a direction in the coordinates.
    pub fn rate(&self, direction: &[(usize, f64)]) -> f64 {
        let slope = |variable| self.tangent.terms.iter().find(|term| term.0 == variable).map_or(0.0, |term| term.1);
        direction.iter().map(|&(variable, amount)| amount * slope(variable)).sum()
    }
}

/// One term for each variable, in order, without those that cancel.
pub fn merged(mut terms: Terms) -> Terms {
    terms.sort_by_key(|term| term.0);
    let sums = terms.chunk_by(|a, b| a.0 == b.0).map(|same| (same[0].0, same.iter().map(|term| term.1).sum::<f64>()));
    sums.filter(|term| term.1.abs() > FLAT).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Twist;
    use crate::sampling::frame::Link;

    #[test]
    fn each_wrench_is_the_derivative_of_its_exact_measure() {
        let (point, foot) = (Point::new(3.0, 4.0, 9.0), Point::new(0.0, 0.0, 9.0));
        let probes = [
            Probe::Height { point, normal: Vector::Y },
            Probe::Rise { along: Vector::X * 7.0, normal: Vector::Z },
            Probe::Turn([Vector::Y, Vector::Z]),
            Probe::Radius { point, foot, axis: Vector::Z },
            Probe::Skew { point, along: Vector::new(-0.8, 0.6, 0.0), foot, axis: Vector::Z },
        ];
        let twist = Twist {
            rotation: Vector::new(0.3, -0.5, 0.7),
            translation: Vector::new(1.0, 2.0, -3.0),
            origin: Point::ONE,
        };
        let motion = Link { first: 0, origin: twist.origin, basis: vec![twist] }.motion(&[1e-7]);
        for probe in probes {
            let rate = probe.wrench().work(&twist);
            assert!(rate.abs() > 0.1);
            assert!((probe.measure(&Placement::IDENTITY, &motion) / 1e-7 - rate).abs() < 1e-5, "{probe:?}");
            assert!((probe.measure(&motion, &Placement::IDENTITY) / 1e-7 + rate).abs() < 1e-5, "{probe:?}");
        }
    }
}
