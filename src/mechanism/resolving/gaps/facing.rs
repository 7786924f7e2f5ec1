//! The air, or the material, between two surfaces where they face each other.

use super::distance::common_normal;
use super::{Measure, along};
use crate::geometry::thresholds::{SAME_POINT, TOUCHING};
use crate::geometry::{Cylinder, Point, Region, Vector};
use crate::mechanism::resolving::form::{Flat, Form, foot_on_axis, opposed, parallel, perpendicular, seen_along};
use crate::mechanism::{Axes, GapShape};

/// One feature still lies in another when it is drawn to cut into it by this share of the outer one's half size,
/// as a screw does in the core of its tapped hole.
const DEEPEST_CUT: f64 = 0.5;

/// What lies between two surfaces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Medium {
    Air,
    Material,
}

impl Medium {
    /// 1 if the medium lies along a surface's outward normal, and -1 if against it.
    fn sense(self) -> f64 {
        if self == Self::Air { 1.0 } else { -1.0 }
    }

    /// Whether the medium fills the inside of this cylinder or width.
    fn fills(self, form: &Form) -> bool {
        form.is_internal() == (self == Self::Air)
    }

    fn measure(self, from: &Form, to: &Form, nominal: f64, shape: GapShape) -> Measure {
        Measure { nominal, factors: [from, to].map(|form| -self.sense() * form.growth()), shape }
    }
}

/// From the axis of `from` to the parallel one of `to`.
pub fn radial_offset(from: &Cylinder, to: &Cylinder) -> Vector {
    let offset = to.middle() - foot_on_axis(from, to.middle());
    if offset.length() <= SAME_POINT { Vector::ZERO } else { offset }
}

/// The length of the axis of `to` that lies beside the parallel one of `from`.
pub fn common_length(from: &Cylinder, to: &Cylinder) -> Option<[Point; 2]> {
    let direction = to.direction();
    let [a, b] = from.ends.map(|end| (end - to.ends[0]).dot(direction));
    let (start, end) = (a.min(b).max(0.0), a.max(b).min(to.length()));
    (parallel(from.direction(), direction) && end - start > TOUCHING)
        .then(|| [start, end].map(|at| to.ends[0] + at * direction))
}

/// A cylinder in another, or a tab or a pin in a slot; in either order.
pub fn nested(from: &Form, to: &Form, medium: Medium) -> Option<Measure> {
    let (outer, inner) = if medium.fills(from) { (from, to) } else { (to, from) };
    if !medium.fills(outer) || medium.fills(inner) {
        return None;
    }
    let (room, nominal) = (outer.size()? / 2.0, (outer.size()? - inner.size()?) / 2.0);
    let fits = |offset: f64| offset - nominal <= DEEPEST_CUT * room;
    let shape = match (outer, inner) {
        (Form::Cylinder(_), Form::Cylinder(_)) => {
            let (from, to) = (from.cylinder()?, to.cylinder()?);
            let offset = Some(radial_offset(from, to)).filter(|offset| fits(offset.length()))?;
            GapShape::Radial(Axes { direction: to.direction(), ends: common_length(from, to)?, offset })
        }
        (Form::Width(slot), _) => {
            let slot = &slot.median;
            let middle = inner.cylinder().map(Cylinder::middle).or(inner.flat().map(|tab| tab.hull.corners[0]))?;
            let height = Some(slot.height(middle)).filter(|height| fits(height.abs()))?;
            let element = match inner.cylinder() {
                Some(pin) => Region::of_points(slot.normal(), &over(slot, pin)?),
                None => slot.overlap(inner.flat().filter(|tab| parallel(tab.normal(), slot.normal()))?)?,
            };
            GapShape::Lateral { element, offset: if std::ptr::eq(outer, from) { height } else { -height } }
        }
        _ => return None,
    };
    Some(medium.measure(from, to, nominal, shape))
}

/// One measure for each pair of their surfaces that face each other through the medium.
pub fn across(from: &Form, to: &Form, medium: Medium) -> Vec<Measure> {
    let sense = medium.sense();
    let found: Vec<(f64, GapShape)> = match (from, to) {
        (Form::Cylinder(_), Form::Cylinder(_)) if from.is_internal() != to.is_internal() => {
            return nested(from, to, medium).into_iter().collect();
        }
        (Form::Cylinder(_), _) if medium.fills(from) => Vec::new(),
        (_, Form::Cylinder(_)) if medium.fills(to) => Vec::new(),
        (Form::Cylinder(from), Form::Cylinder(to)) => side_by_side(from, to).into_iter().collect(),
        (Form::Cylinder(round), flat) => {
            flat.sides().iter().filter_map(|side| off_plane(side, round, sense, -sense)).collect()
        }
        (flat, Form::Cylinder(round)) => {
            flat.sides().iter().filter_map(|side| off_plane(side, round, sense, sense)).collect()
        }
        _ => from.sides().iter().flat_map(|a| to.sides().iter().filter_map(|b| between_planes(a, b, sense))).collect(),
    };
    found.into_iter().map(|(nominal, shape)| medium.measure(from, to, nominal, shape)).collect()
}

/// The air between two planes that lie behind each other, which is negative.
pub fn overrun(from: &Form, to: &Form) -> Option<Measure> {
    let (Form::Plane(first), Form::Plane(second)) = (from, to) else { return None };
    let apart =
        Some(first.height_of(second)).filter(|&apart| apart < 0.0 && opposed(first.normal(), second.normal()))?;
    Some(Medium::Air.measure(from, to, apart, GapShape::Normal { element: first.overlap(second)? }))
}

fn between_planes(from: &Flat, to: &Flat, sense: f64) -> Option<(f64, GapShape)> {
    let apart = sense * from.height_of(to);
    if !opposed(from.normal(), to.normal()) || apart < -TOUCHING {
        return None;
    }
    Some((apart, GapShape::Normal { element: seen_along(&from.overlap(to)?, sense * from.normal()) }))
}

/// The length of an axis that runs along a plane, over its face.
fn over(flat: &Flat, cylinder: &Cylinder) -> Option<[Point; 2]> {
    perpendicular(flat.normal(), cylinder.direction()).then(|| flat.patch().clip(cylinder.ends))?
}

/// The cylinder lies on the plane's side `sense`, and the gap runs along `heading` times the plane's normal.
fn off_plane(flat: &Flat, cylinder: &Cylinder, sense: f64, heading: f64) -> Option<(f64, GapShape)> {
    let height = Some(sense * flat.height(cylinder.middle())).filter(|&height| height > 0.0)?;
    Some((height - cylinder.diameter / 2.0, along(heading * flat.normal(), &over(flat, cylinder)?)))
}

fn side_by_side(from: &Cylinder, to: &Cylinder) -> Option<(f64, GapShape)> {
    let (apart, shape) = if parallel(from.direction(), to.direction()) {
        let offset = radial_offset(from, to);
        (offset.length(), along(offset.try_normalize()?, &common_length(from, to)?))
    } else {
        let (apart, normal, points) = common_normal(from, to);
        let reaches =
            |cylinder: &Cylinder, point: Point| point.distance(cylinder.middle()) <= cylinder.length() / 2.0 + TOUCHING;
        (reaches(from, points[0]) && reaches(to, points[1])).then(|| (apart, along(normal, &points[1..])))?
    };
    (apart > TOUCHING).then_some((apart - (from.diameter + to.diameter) / 2.0, shape))
}
