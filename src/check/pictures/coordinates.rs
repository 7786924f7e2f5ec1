//! Chooses the two lengths in which a requirement's polytope is drawn: those on which its worst case shows.

use std::f64::consts::TAU;

use glam::DVec2;

use crate::check::Side;
use crate::geometry::{Point, Region, Vector, Wrench};
use crate::mechanism::{
    Body, Figure, FitZone, Gap, GapShape, Hold, Lock, Mechanism, Requirement, SizeTerm, Witness, ZoneFit, ZoneShape,
};

const SIDES_PER_TURN: u32 = 96;
/// Ends that are nearer than this, in millimetres, are one point, and give nothing to draw in two dimensions.
const SHORTEST: f64 = 1e-2;

/// Each length is its value as drawn, plus the work of its form.
pub struct Coordinates {
    pub titles: [String; 2],
    pub remark: &'static str,
    pub drawn: DVec2,
    pub forms: [Hold; 2],
    pub allowed: Allowed,
}

/// The functional zone.
#[derive(Clone, Debug)]
pub enum Allowed {
    /// Both lengths lie between these limits.
    Between([Option<f64>; 2]),
    Polygon(Vec<DVec2>),
}

/// Reads lengths between two bodies on the worst assembly.
struct Pair<'a> {
    bodies: [Body; 2],
    mechanism: &'a Mechanism,
    witness: &'a Witness,
}

impl Coordinates {
    /// None where two lengths cannot show what the figure asks.
    pub fn choose(mechanism: &Mechanism, requirement: &Requirement, side: Side, witness: &Witness) -> Option<Self> {
        let pair = |bodies| Pair { bodies, mechanism, witness };
        let candidates: Vec<(f64, Self)> = match &requirement.figure {
            Figure::Gaps { gaps, .. } => {
                let of = |gap: &Gap| pair([gap.from, gap.to].map(Body::Feature)).gap(gap, requirement, side);
                gaps.iter().filter_map(of).collect()
            }
            Figure::Zone(fit) if fit.reference.is_none() && fit.free.is_empty() => {
                let (datum, factor) = (datum(mechanism, fit)?, requirement.max?);
                let of = |zone: &FitZone| pair([datum, Body::Feature(zone.feature)]).zone(zone, fit.translates, factor);
                fit.targets.iter().filter_map(of).collect()
            }
            _ => Vec::new(),
        };
        candidates.into_iter().max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, worst)| worst)
    }
}

/// A lone datum stands for its gauge, which sampled assemblies lack. A gauge that can shift has no one place.
fn datum(mechanism: &Mechanism, fit: &ZoneFit) -> Option<Body> {
    match &mechanism[fit.gauge].datums[..] {
        datums if datums.iter().any(|datum| datum.shift.is_some()) => None,
        [only] if only.features.len() == 1 => Some(Body::Feature(only.features[0])),
        _ => Some(Body::Gauge(fit.gauge)),
    }
}

/// Two unit vectors across `axis`, along the assembly's own axes where they can be, and their names.
fn across(axis: Vector) -> [(Vector, &'static str); 2] {
    let mut square = Vector::AXES.into_iter().zip(["X", "Y", "Z"]).filter(|(other, _)| other.dot(axis).abs() < 1e-9);
    let (first, second) = axis.any_orthonormal_pair();
    square.next().zip(square.next()).map_or([(first, "u"), (second, "v")], Into::into)
}

/// `radius` gives the distance from the origin in each direction.
fn polygon(radius: impl Fn(DVec2) -> f64) -> Allowed {
    let directions =
        (0..SIDES_PER_TURN).map(|step| DVec2::from_angle(f64::from(step) / f64::from(SIDES_PER_TURN) * TAU));
    Allowed::Polygon(directions.map(|direction| direction * radius(direction)).collect())
}

impl Pair<'_> {
    fn shift(&self, point: Point) -> Vector {
        let [from, to] = self.bodies.map(|body| match body {
            Body::Feature(feature) => self.witness.features[feature.0].at(point),
            Body::Gauge(gauge) => self.witness.gauges[gauge.0].at(point),
        });
        to - from
    }

    fn form(&self, pushes: &[(Vector, Point)], sizes: &[SizeTerm]) -> Hold {
        let [from, to] = self.bodies;
        let locks = pushes.iter().map(|&(force, point)| Lock { from, to, wrench: Wrench::push(force, point) });
        Hold { locks: locks.collect(), sizes: sizes.to_vec() }
    }

    /// The corner at which `badness` is greatest, and the one farthest from it.
    fn ends(element: &Region, badness: impl Fn(Point) -> f64) -> Option<[Point; 2]> {
        let points = element.polygon(SIDES_PER_TURN as usize);
        let worst = *points.iter().max_by(|&&a, &&b| badness(a).total_cmp(&badness(b)))?;
        let opposite = *points.iter().max_by(|a, b| a.distance(worst).total_cmp(&b.distance(worst)))?;
        (worst.distance(opposite) > SHORTEST).then_some([worst, opposite])
    }

    /// The end of an axis that is farthest out of place, and how far across the axis that is.
    fn worse_end(&self, ends: [Point; 2], axis: Vector, offset: Vector) -> (Point, Vector) {
        let [first, second] = ends.map(|end| (end, offset + self.shift(end).reject_from_normalized(axis)));
        if first.1.length() >= second.1.length() { first } else { second }
    }

    /// With how bad it is.
    fn gap(&self, gap: &Gap, requirement: &Requirement, side: Side) -> Option<(f64, Coordinates)> {
        let (element, drawn) = match &gap.shape {
            GapShape::Normal { element } => (element.clone(), gap.nominal),
            GapShape::Lateral { element, offset } => {
                let off = |point: Point| offset + self.shift(point).dot(element.normal);
                let sign = off(Self::ends(element, |point| off(point).abs())?[0]).signum();
                (Region { normal: -sign * element.normal, ..element.clone() }, gap.nominal - sign * offset)
            }
            GapShape::Radial(axes) => {
                let towards = self.worse_end(axes.ends, axes.direction, axes.offset).1.try_normalize()?;
                (Region::of_points(-towards, &axes.ends), gap.nominal - axes.offset.dot(towards))
            }
            GapShape::Eccentric(axes) => {
                let (end, off) = self.worse_end(axes.ends, axes.direction, axes.offset);
                let found = self.axis(axes.direction, &[(1.0, end)], requirement.max? - gap.nominal);
                let drawn = across(axes.direction).map(|(direction, _)| axes.offset.dot(direction)).into();
                return Some((off.length(), Coordinates { drawn, ..found }));
            }
        };
        let oversize =
            |term: &SizeTerm| Some(self.witness.sizes[term.feature.0] - self.mechanism[term.feature].shape.size()?);
        let base = drawn + gap.sizes.iter().filter_map(|term| Some(term.factor * oversize(term)?)).sum::<f64>();
        let badness = |point: Point| side.pick(-1.0, 1.0) * (base + self.shift(point).dot(element.normal));
        let ends = Self::ends(&element, badness)?;
        let found =
            self.at_ends(requirement.kind, element.normal, ends, &gap.sizes, [requirement.min, requirement.max]);
        Some((badness(ends[0]), Coordinates { drawn: DVec2::splat(drawn), ..found }))
    }

    fn zone(&self, zone: &FitZone, translates: bool, factor: f64) -> Option<(f64, Coordinates)> {
        let width = zone.width * factor;
        match &zone.shape {
            ZoneShape::Slab { element, .. } if translates => self.tilt(element, width),
            ZoneShape::Slab { element, .. } => {
                let badness = |point: Point| self.shift(point).dot(element.normal).abs();
                let (ends, limits) = (Self::ends(element, badness)?, [Some(-width / 2.0), Some(width / 2.0)]);
                Some((badness(ends[0]), self.at_ends("offset", element.normal, ends, &[], limits)))
            }
            ZoneShape::Round { ends } | ZoneShape::Shell { ends, .. } => {
                let axis = (ends[1] - ends[0]).try_normalize()?;
                let (end, off) = self.worse_end(*ends, axis, Vector::ZERO);
                if !translates {
                    return Some((off.length(), self.axis(axis, &[(1.0, end)], width / 2.0)));
                }
                let lean = (self.shift(ends[1]) - self.shift(ends[0])).length();
                let remark = "Where one end of the axis can be, seen from the other.";
                Some((lean, Coordinates { remark, ..self.axis(axis, &[(1.0, ends[1]), (-1.0, ends[0])], width) }))
            }
        }
    }

    fn at_ends(
        &self,
        what: &str,
        normal: Vector,
        ends: [Point; 2],
        sizes: &[SizeTerm],
        limits: [Option<f64>; 2],
    ) -> Coordinates {
        Coordinates {
            titles: [format!("{what} at the worst point"), format!("{what} at the opposite point")],
            remark: "Along the diagonal the surface shifts; across it, it tilts.",
            drawn: DVec2::ZERO,
            forms: ends.map(|end| self.form(&[(normal, end)], sizes)),
            allowed: Allowed::Between(limits),
        }
    }

    /// A weighted sum of the displacements of some points of an axis, within a circle.
    fn axis(&self, axis: Vector, points: &[(f64, Point)], radius: f64) -> Coordinates {
        let pushes =
            |direction: Vector| points.iter().map(|&(weight, at)| (weight * direction, at)).collect::<Vec<_>>();
        Coordinates {
            titles: across(axis).map(|(_, name)| format!("offset along {name}")),
            remark: "Where the worse end of the axis can be, seen along it.",
            drawn: DVec2::ZERO,
            forms: across(axis).map(|(direction, _)| self.form(&pushes(direction), &[])),
            allowed: polygon(|_| radius.max(0.0)),
        }
    }

    fn tilt(&self, element: &Region, width: f64) -> Option<(f64, Coordinates)> {
        let (normal, centre) = (element.normal, element.centre());
        let steps = across(normal).map(|(direction, _)| direction * element.width(direction));
        steps.iter().all(|step| step.length() > SHORTEST).then_some(())?;
        let gradient = |rise: DVec2| (0..2).map(|axis| rise[axis] * steps[axis] / steps[axis].length_squared()).sum();
        let worst = steps.map(|step| (self.shift(centre + step) - self.shift(centre)).dot(normal));
        let coordinates = Coordinates {
            titles: across(normal).map(|(_, name)| format!("rise along {name}")),
            remark: "How far the face can rise over its length, each way.",
            drawn: DVec2::ZERO,
            forms: steps.map(|step| self.form(&[(normal, centre + step / 2.0), (-normal, centre - step / 2.0)], &[])),
            allowed: polygon(|rise| width / element.width(gradient(rise))),
        };
        Some((element.width(gradient(worst.into())), coordinates))
    }
}
