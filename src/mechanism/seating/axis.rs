//! Seats axes and median planes: tilt first, then translation at the middle. Several are fitted by least squares.

use super::{Seater, Step};
use crate::geometry::thresholds::TOUCHING;
use crate::geometry::{Point, Region, Vector, Wrench};
use crate::mechanism::{Body, Lock, SeatExtent};

/// The ways in which an axis or a median plane can leave its place.
pub struct Middle {
    /// In radians.
    tilts: Vec<Vec<Lock>>,
    shifts: Vec<Vec<Lock>>,
}

impl Middle {
    pub fn of_axis(from: Body, to: Body, direction: Vector, ends: [Point; 2]) -> Self {
        let across = <[Vector; 2]>::from(direction.any_orthonormal_pair());
        let tilts = if ends[0].distance(ends[1]) > TOUCHING { &across[..] } else { &[] };
        Self::new(from, to, tilts, &across, ends[0].midpoint(ends[1]))
    }

    pub fn of_region(from: Body, to: Body, region: &Region) -> Self {
        let tilts: Vec<Vector> = region.span().iter().map(|along| along.cross(region.normal)).collect();
        Self::new(from, to, &tilts, &[region.normal], region.centre())
    }

    fn new(from: Body, to: Body, tilts: &[Vector], shifts: &[Vector], middle: Point) -> Self {
        let form = |wrench| vec![Lock { from, to, wrench }];
        Self {
            tilts: tilts.iter().map(|&axis| form(Wrench { origin: middle, ..Wrench::torque(axis) })).collect(),
            shifts: shifts.iter().map(|&direction| form(Wrench::push(direction, middle))).collect(),
        }
    }

    /// The axis through the middles of two coaxial cylinders.
    pub fn common_axis(middles: &[Self]) -> Option<Self> {
        let [first, second] = middles else { return None };
        let ([u, v], [other, _]) = (&first.shifts[..], &second.shifts[..]) else { return None };
        let apart = other[0].wrench.origin - u[0].wrench.origin;
        let coaxial = [u, v].iter().all(|shift| shift[0].wrench.force.dot(apart).abs() <= TOUCHING);
        let mix = |near: f64, far: f64| {
            let pair = |shift: &Vec<Lock>| {
                let beyond = Wrench::push(shift[0].wrench.force * far, other[0].wrench.origin);
                vec![Lock { wrench: shift[0].wrench.scaled(near), ..shift[0] }, Lock { wrench: beyond, ..other[0] }]
            };
            vec![pair(u), pair(v)]
        };
        let length = apart.length();
        (coaxial && length > TOUCHING).then(|| Self { tilts: mix(-1.0 / length, 1.0 / length), shifts: mix(0.5, 0.5) })
    }
}

impl Seater<'_> {
    pub(super) fn seat_middles(&mut self, middles: &[Middle]) -> Step {
        let length = self.kinematics.length();
        let lengthen =
            |form: &Vec<Lock>| form.iter().map(|lock| Lock { wrench: lock.wrench.scaled(length), ..*lock }).collect();
        let tilts: Vec<Vec<Lock>> = middles.iter().flat_map(|middle| &middle.tilts).map(lengthen).collect();
        let shifts: Vec<Vec<Lock>> = middles.iter().flat_map(|middle| &middle.shifts).cloned().collect();
        let mut step = Step::default();
        self.hold_what_is_free(&tilts, &mut step);
        self.hold_what_is_free(&shifts, &mut step);
        step.seat.extent = match step.taken.len() {
            0 => SeatExtent::Idle,
            taken if taken == tilts.len() + shifts.len() => SeatExtent::Whole,
            _ => SeatExtent::Partial,
        };
        step
    }
}
