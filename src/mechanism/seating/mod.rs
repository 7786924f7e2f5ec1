//! Decides, on the drawn geometry, which freedoms each seated joint and each datum takes.
//!
//! Parts are rigid here. One `Seater` serves joints between parts and datums between a part and its gauge.

mod axis;
mod kinematics;
mod plane;

pub(crate) use self::kinematics::Kinematics;
use super::{Body, Contact, Datum, Feature, GapShape, Gauge, GaugeId, Hold, JointId, Lock, Mechanism};
use super::{Scale, Seat, SeatExtent, Shape, Support};
use crate::geometry::Vector;

/// Fills the gauge's `seats` and `freedoms` from its datums.
pub fn seat_gauge(features: &[Feature], id: GaugeId, gauge: &mut Gauge) {
    let datums = gauge.datums.iter().flat_map(|datum| &datum.features);
    let scale = Scale::around(datums.flat_map(|feature| features[feature.0].shape.points(4)));
    let part_of = |body| usize::from(matches!(body, Body::Gauge(_)));
    let mut seater = Seater::new(Kinematics::new(2, scale, &part_of));
    gauge.seats = gauge.datums.iter().map(|datum| seater.seat_datum(features, Body::Gauge(id), datum)).collect();
    gauge.freedoms = seater.kinematics.freedoms(0, 1);
}

/// Fills `mechanism.seats` from its seated joints, and from what any joint's type holds.
pub fn seat_joints(mechanism: &mut Mechanism) {
    let part_of = |body| mechanism.instance_of(body).0;
    let mut seater = Seater::new(Kinematics::new(mechanism.instances.len(), mechanism.scale(), &part_of));
    for index in 0..mechanism.joints.len() {
        seater.seat_joint(mechanism, JointId(index));
    }
    mechanism.seats = seater.steps.into_iter().flatten().map(|step| step.seat).collect();
}

struct Seater<'a> {
    kinematics: Kinematics<'a>,
    /// The seats so far. One that was merged into a later one is `None`.
    steps: Vec<Option<Step>>,
}

/// A seat, and what a later parallel support needs to join it.
#[derive(Clone, Default)]
struct Step {
    seat: Seat,
    /// The freedoms that it took, as numbered by the kinematics.
    taken: Vec<usize>,
    /// Its whole contact elements, if it is planar.
    supports: Vec<Support>,
}

impl<'a> Seater<'a> {
    fn new(kinematics: Kinematics<'a>) -> Self {
        Self { kinematics, steps: Vec::new() }
    }

    fn seat_joint(&mut self, mechanism: &Mechanism, id: JointId) {
        let joint = &mechanism[id];
        let (from, to) = (Body::Feature(joint.gap.from), Body::Feature(joint.gap.to));
        if joint.contact == Contact::Seated {
            let mut step = match &joint.gap.shape {
                GapShape::Normal { element } => {
                    let support = Support { from, to, element: element.clone(), sizes: joint.gap.sizes.clone() };
                    self.seat_plane(support, false)
                }
                GapShape::Lateral { element, .. } => self.seat_middles(&[axis::Middle::of_region(from, to, element)]),
                GapShape::Radial(axes) | GapShape::Eccentric(axes) => {
                    self.seat_middles(&[axis::Middle::of_axis(from, to, axes.direction, axes.ends)])
                }
            };
            step.seat.joints.push(id);
            self.steps.push(Some(step));
        }
        let [from, to] = [from, to].map(|body| Body::Gauge(mechanism[mechanism.instance_of(body)].frame));
        let mut step = Step::default();
        for pure_turns in [true, false] {
            let held = joint.held.iter().filter(|wrench| (wrench.force == Vector::ZERO) == pure_turns);
            let scaled = held.map(|wrench| if pure_turns { wrench.scaled(self.kinematics.length()) } else { *wrench });
            let forms: Vec<_> = scaled.map(|wrench| vec![Lock { from, to, wrench }]).collect();
            self.hold_what_is_free(&forms, &mut step);
        }
        if !step.taken.is_empty() {
            step.seat.joints.push(id);
            self.steps.push(Some(step));
        }
    }

    fn seat_datum(&mut self, features: &[Feature], gauge: Body, datum: &Datum) -> Seat {
        // Only the planes of one datum are seated together.
        self.steps.clear();
        let mut middles = Vec::new();
        for &feature in &datum.features {
            let from = Body::Feature(feature);
            match &features[feature.0].shape {
                Shape::Plane(region) => {
                    let step =
                        self.seat_plane(Support { from, to: gauge, element: region.clone(), sizes: vec![] }, true);
                    self.steps.push(Some(step));
                }
                Shape::Cylinder(axis) => middles.push(axis::Middle::of_axis(from, gauge, axis.direction(), axis.ends)),
                Shape::Width(width) => middles.push(axis::Middle::of_region(from, gauge, &width.median)),
            }
        }
        if !middles.is_empty() {
            let common = axis::Middle::common_axis(&middles).filter(|_| datum.common);
            let mut step = self.seat_middles(&common.map_or(middles, |axis| vec![axis]));
            if datum.shift.is_some() {
                step.seat.holds.clear();
            }
            self.steps.push(Some(step));
        }
        let seats = self.steps.drain(..).flatten().map(|step| step.seat);
        seats.reduce(join_datum_seats).unwrap_or_default()
    }

    /// Holds those combinations of `forms` that can still move.
    fn hold_what_is_free(&mut self, forms: &[Vec<Lock>], step: &mut Step) {
        for weights in self.kinematics.reachable(forms) {
            self.hold(combine(forms, &weights), step);
        }
    }

    fn hold(&mut self, locks: Vec<Lock>, step: &mut Step) {
        if let Some(freedom) = self.kinematics.take(&locks) {
            step.taken.push(freedom);
            step.seat.holds.push(Hold { locks, sizes: Vec::new() });
        }
    }
}

/// The features of a common datum that could not be seated as one.
fn join_datum_seats(mut first: Seat, second: Seat) -> Seat {
    let clash = first.rest.is_some() && second.rest.is_some();
    if clash || matches!(second.extent, SeatExtent::Impossible | SeatExtent::Idle) && first.extent != SeatExtent::Idle {
        first.extent = SeatExtent::Impossible;
    }
    first.holds.extend(second.holds);
    first.rest = first.rest.or(second.rest);
    first
}

/// A weighted sum of forms, with one lock for each pair of bodies.
fn combine(forms: &[Vec<Lock>], weights: &[f64]) -> Vec<Lock> {
    let mut sum: Vec<Lock> = Vec::new();
    for (form, &weight) in forms.iter().zip(weights).filter(|(_, weight)| weight.abs() > 1e-12) {
        for lock in form {
            let wrench = lock.wrench.scaled(weight);
            match sum.iter_mut().find(|other| (other.from, other.to) == (lock.from, lock.to)) {
                Some(other) => {
                    other.wrench.force += wrench.force;
                    other.wrench.couple += wrench.moment_about(other.wrench.origin);
                }
                None => sum.push(Lock { wrench, ..*lock }),
            }
        }
    }
    sum
}
