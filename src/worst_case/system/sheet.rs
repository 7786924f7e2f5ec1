//! A length that varies linearly over a planar element.

use crate::geometry::{Arc, Point, Region, Vector, Wrench};
use crate::lp::{Affine, Cone, Constraint};

#[derive(Clone, Debug)]
pub struct Sheet {
    pub element: Region,
    centre: Point,
    /// Its value at the centre.
    pub level: Affine,
    /// Each form is the rise over half the element; its vector is the direction divided by that half-width.
    slopes: Vec<(Vector, Affine)>,
}

impl Sheet {
    /// The displacement along the element's normal, in coordinates made by `coordinate`: level first, then slopes.
    pub fn new(element: &Region, mut coordinate: impl FnMut(Wrench) -> Affine) -> Self {
        let centre = element.centre();
        let level = coordinate(Wrench::push(element.normal, centre));
        let slope = |along: Vector| {
            let half = element.width(along) / 2.0;
            (along / half, coordinate(Wrench::torque(along.cross(element.normal) * half)))
        };
        Self { slopes: element.span().into_iter().map(slope).collect(), element: element.clone(), centre, level }
    }

    pub fn plus(mut self, added: &Affine) -> Self {
        self.level = self.level + added;
        self
    }

    pub fn negated(&self) -> Self {
        self.mapped(|form| -form.clone())
    }

    pub fn mapped(&self, map: impl Fn(&Affine) -> Affine) -> Self {
        let slopes = self.slopes.iter().map(|(direction, form)| (*direction, map(form))).collect();
        Self { element: self.element.clone(), centre: self.centre, level: map(&self.level), slopes }
    }

    /// How much it rises over a step in the plane.
    pub fn rise(&self, step: Vector) -> Affine {
        self.slopes.iter().fold(Affine::default(), |sum, (direction, form)| sum.plus(direction.dot(step), form))
    }

    pub fn at(&self, point: Point) -> Affine {
        self.rise(point - self.centre) + &self.level
    }

    /// The direction of steepest rise, where each form has the given value.
    pub fn gradient(&self, value: impl Fn(&Affine) -> f64) -> Vector {
        self.slopes.iter().map(|(direction, form)| *direction * value(form)).sum()
    }

    /// Its value on an arc is the first form, plus the others times the cosine and the sine of the angle.
    pub fn along(&self, arc: &Arc) -> [Affine; 3] {
        [self.at(arc.centre), self.rise(arc.start * arc.radius), self.rise(arc.quarter * arc.radius)]
    }

    /// It is nowhere negative.
    pub fn not_negative(&self) -> Vec<Constraint> {
        let cone = |arc: &Arc| {
            let [radius, cos, sin] = self.along(arc);
            Constraint::Cone(Cone { across: [-cos, -sin], radius, sweep: arc.sweep })
        };
        let corners = self.element.corners.iter().map(|&corner| Constraint::Row(self.at(corner)));
        corners.chain(self.element.arcs.iter().map(cone)).collect()
    }

    /// It stays within `room` of zero.
    pub fn within(&self, room: &Affine) -> Vec<Constraint> {
        [self.clone(), self.negated()].into_iter().flat_map(|side| side.plus(room).not_negative()).collect()
    }

    pub fn forms(&self) -> impl Iterator<Item = &Affine> {
        std::iter::once(&self.level).chain(self.slopes.iter().map(|slope| &slope.1))
    }
}
