//! A feature's own size, and the walls that a zone sets it.

use super::finding::{Conformance, Finding, SLACK, Subject};
use super::motions::Motions;
use super::scan::{Scan, ring};
use super::settle::{Goal, settle};
use super::survey::Survey;
use super::wall::{Contact, Wall};
use crate::gauge::Boundary;
use crate::gauge::boundary::{middle, surrounds};
use crate::geometry::{Placement, Point, Vector, Wrench};
use crate::mechanism::{FeatureId, Material, Mechanism, Scale, Shape, ZoneShape};
use crate::study::Units;

/// The perfect cylinder or pair of planes that fits a feature best from one side, however it lies.
#[derive(Clone, Copy)]
pub struct Envelope {
    pub size: f64,
    centre: Point,
    /// Its axis or normal.
    direction: Vector,
}

impl Envelope {
    /// At `Maximum` it lies outside the material: the mating envelope.
    pub fn new(part: &Mechanism, id: FeatureId, scan: &Scan, material: Material) -> Self {
        let (shape, surrounds) = (&part[id].shape, surrounds(&part[id], material));
        let (centre, direction) = middle(shape);
        let turn = glam::DQuat::from_rotation_arc(scan.direction, direction);
        let start = Placement::from_rotation_translation(turn, centre) * Placement::from_translation(-scan.centre);
        let mut contacts = vec![Contact::of_size(shape, scan, scan.size, surrounds).sliding()];
        contacts[0].move_points(&start);
        let scale = Scale::around(scan.sides.concat());
        let tilts = <[Vector; 2]>::from(direction.any_orthonormal_pair()).map(|axis| axis * scale.length);
        let tilts = tilts.map(Wrench::torque);
        let tilting = Motions::all(scale).split(if scan.shows_tilt { &tilts } else { &[] }).0;
        let back = (settle(&mut contacts, &mut Vec::new(), &tilting, Goal::All) * start).inverse();
        Self {
            size: scan.size + contacts[0].margin() * if surrounds { 1.0 } else { -1.0 },
            centre: back.transform_point3(centre + contacts[0].offset),
            direction: back.transform_vector3(direction),
        }
    }

    /// The point of its axis that is level with a point of the drawn axis.
    fn on_axis(&self, drawn: Point, axis: Vector) -> Point {
        self.centre + self.direction * (drawn - self.centre).dot(axis) / self.direction.dot(axis)
    }

    pub fn moved(self, by: &Placement) -> Self {
        Self { centre: by.transform_point3(self.centre), direction: by.transform_vector3(self.direction), ..self }
    }

    /// How far its axis is from a drawn one, at the worse end.
    pub fn eccentricity(&self, ends: [Point; 2]) -> f64 {
        let axis = (ends[1] - ends[0]).normalize();
        ends.map(|end| self.on_axis(end, axis).distance(end)).into_iter().fold(0.0, f64::max)
    }
}

/// It passes when both envelopes are within the limits, and fails when the fitted size is not.
pub fn size(survey: &Survey, id: FeatureId, units: Units) -> Option<Finding> {
    let (part, limits, scan) = (survey.part, survey.part[id].limits?, survey.scan(id, &Placement::IDENTITY).ok()?);
    let room = |size: f64| (size - limits.min).min(limits.max - size);
    let [mating, least] = [Material::Maximum, Material::Least].map(|side| Envelope::new(part, id, &scan, side).size);
    let margin = room(mating).min(room(least));
    let (conformance, note) = if margin < -SLACK && room(scan.size) >= -SLACK {
        let [low, high] = [mating.min(least), mating.max(least)].map(|size| units.number(size));
        (
            Conformance::Undecided,
            format!("with its form error it spans {low} to {high}; measure its size at two points"),
        )
    } else {
        (Conformance::of_margin(margin), String::new())
    };
    Some(Finding {
        feature: survey.name(id).to_owned(),
        subject: Subject::Size,
        tolerance: part[limits.tolerance].label.clone(),
        conformance,
        size: Some(scan.size),
        margin: Some(margin),
        note,
        ..Finding::default()
    })
}

/// A zone, made ready for one measured feature.
pub struct Gauged {
    pub contact: Contact,
    pub envelope: Option<Envelope>,
    pub bonus: Option<f64>,
}

impl Gauged {
    /// A plain virtual boundary bounds the surface itself. Any other zone of a feature of size bounds its envelope's
    /// axis or median plane.
    pub fn new(part: &Mechanism, index: usize, scan: &Scan) -> Self {
        let (zone, boundary) = (&part.zones[index], Boundary::of_zone(part, index));
        let (feature, material) = (&part[zone.feature], zone.bonus.unwrap_or(Material::Maximum));
        let (shape, surrounds) = (&feature.shape, surrounds(feature, material));
        let envelope = shape.size().map(|_| Envelope::new(part, zone.feature, scan, material));
        let bonus =
            boundary.zip(envelope).map(|(own, real)| (real.size - own.limit) * if surrounds { 1.0 } else { -1.0 });
        let (width, direction) = (zone.width + bonus.unwrap_or(0.0), middle(shape).1);
        let contact = match (&zone.shape, envelope, boundary.filter(|boundary| boundary.is_plain(part))) {
            (_, _, Some(boundary)) => Contact::of_size(shape, scan, boundary.size, surrounds),
            (ZoneShape::Slab { element, offset }, ..) => {
                let derived = |corner: Point| match (shape, envelope) {
                    (Shape::Cylinder(_), Some(axis)) => axis.on_axis(corner, direction),
                    (_, Some(median)) => corner - (corner - median.centre).project_onto(median.direction),
                    (_, None) => corner,
                };
                let corners = element.polygon(64).into_iter().map(derived);
                let points: Vec<Point> = if envelope.is_some() { corners.collect() } else { scan.sides.concat() };
                Contact::slab(element.corners[0] + offset * element.normal, element.normal, width, &points)
            }
            (&ZoneShape::Round { ends }, envelope, _) => {
                // A wide ring about each end of the axis, in a wall as much wider, keeps the walls nearly flat.
                let (radius, point) = (part.scale().length, ends[0]);
                let real = ends.map(|end| envelope.map_or(end, |envelope| envelope.on_axis(end, direction)));
                let points = real.into_iter().flat_map(|end| ring(end, direction, radius)).collect();
                let wall = Wall::Round { point, axis: direction, radius: radius + width / 2.0, is_pin: false };
                Contact::new(vec![(wall, points)])
            }
            (ZoneShape::Shell { offset, .. }, ..) => {
                let size = shape.size().unwrap_or(0.0) + 2.0 * offset;
                let sides = [(size - width, true), (size + width, false)];
                Contact::new(sides.map(|(size, inner)| Contact::of_size(shape, scan, size, inner).walls).concat())
            }
        };
        let mut contact = if zone.translates { contact.sliding() } else { contact };
        contact.offset = contact.slides.iter().map(|&way| (scan.centre - middle(shape).0).project_onto(way)).sum();
        Self { contact, envelope, bonus }
    }
}
