//! The joints as an ideal linkage: no play and no deviations, so that only free motions are left.

use super::{Contact, Gap, GapShape, Joint, Mechanism, Shape, Sweep};
use crate::geometry::thresholds::TOUCHING;
use crate::geometry::{Point, Region, Vector, Wrench};
use crate::study::Motion;

/// One equation between two rigid bodies: a mark on the rider keeps its height along a normal of the carrier.
#[derive(Clone, Copy, Debug)]
pub struct Tie {
    pub bodies: Bodies,
    pub normal: Vector,
    pub mark: Mark,
    /// How far the mark is to rise from where it is drawn.
    pub rise: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Bodies {
    pub carrier: usize,
    pub rider: usize,
}

#[derive(Clone, Copy, Debug)]
pub enum Mark {
    /// `offset` is how far off centre a fit is drawn. It turns with neither body, so each spins about its own axis.
    Point { point: Point, offset: Vector },
    /// Its length is the lever that makes a length of the angle.
    Arm(Vector),
}

impl Tie {
    /// What it measures as drawn.
    pub fn wrench(&self) -> Wrench {
        match self.mark {
            Mark::Point { point, .. } => Wrench::push(self.normal, point),
            Mark::Arm(arm) => Wrench::torque(arm.cross(self.normal)),
        }
    }
}

impl Bodies {
    pub fn push(self, normal: Vector, point: Point) -> Tie {
        Tie { bodies: self, normal, mark: Mark::Point { point, offset: Vector::ZERO }, rise: 0.0 }
    }

    /// Stops the turn about a unit vector.
    pub fn turn(self, axis: Vector, lever: f64) -> Tie {
        let arm = axis.any_orthonormal_vector();
        Tie { bodies: self, normal: axis.cross(arm), mark: Mark::Arm(arm * lever), rise: 0.0 }
    }

    /// Keeps a plane, a line or a point of the rider in a plane.
    pub fn on_plane(self, region: &Region) -> Vec<Tie> {
        let arms = region.span().into_iter().map(|along| Mark::Arm(along * region.width(along)));
        let tilts = arms.map(|mark| Tie { bodies: self, normal: region.normal, mark, rise: 0.0 });
        tilts.chain([self.push(region.normal, region.centre())]).collect()
    }

    /// Keeps a length of the rider's axis, or one point, on an axis.
    pub fn on_axis(self, direction: Vector, ends: [Point; 2], offset: Vector) -> Vec<Tie> {
        let tilt = (ends[0].distance(ends[1]) > TOUCHING).then_some(Mark::Arm(ends[1] - ends[0]));
        let marks = tilt.into_iter().chain([Mark::Point { point: ends[0].midpoint(ends[1]), offset }]);
        let across = <[Vector; 2]>::from(direction.any_orthonormal_pair());
        marks.flat_map(|mark| across.map(|normal| Tie { bodies: self, normal, mark, rise: 0.0 })).collect()
    }

    pub fn welded(self, point: Point, lever: f64) -> Vec<Tie> {
        Vector::AXES.into_iter().flat_map(|axis| [self.turn(axis, lever), self.push(axis, point)]).collect()
    }
}

impl Gap {
    /// The instances of `from` and `to`.
    pub fn bodies(&self, mechanism: &Mechanism) -> Bodies {
        Bodies { carrier: mechanism[self.from].instance.0, rider: mechanism[self.to].instance.0 }
    }

    pub fn centre(&self) -> Point {
        match &self.shape {
            GapShape::Normal { element } | GapShape::Lateral { element, .. } => element.centre(),
            GapShape::Radial(axes) | GapShape::Eccentric(axes) => axes.ends[0].midpoint(axes.ends[1]),
        }
    }

    /// What keeps it as drawn. A shaft rides on whatever it meets.
    pub fn ties(&self, mechanism: &Mechanism) -> Vec<Tie> {
        let is_shaft = matches!(&mechanism[self.from].shape, Shape::Cylinder(cylinder) if !cylinder.hole);
        let is_axis = mechanism[self.from].shape.region().is_none();
        let forwards = self.bodies(mechanism);
        let backwards = Bodies { carrier: forwards.rider, rider: forwards.carrier };
        match &self.shape {
            GapShape::Normal { element } | GapShape::Lateral { element, .. } => {
                if is_axis { backwards } else { forwards }.on_plane(element)
            }
            GapShape::Radial(axes) if is_shaft => {
                backwards.on_axis(axes.direction, axes.ends.map(|end| end - axes.offset), -axes.offset)
            }
            GapShape::Radial(axes) | GapShape::Eccentric(axes) => {
                forwards.on_axis(axes.direction, axes.ends, axes.offset)
            }
        }
    }
}

impl Joint {
    /// A floating plane, which holds a part on one side only.
    pub fn is_stop(&self) -> bool {
        self.contact == Contact::Floating && matches!(self.gap.shape, GapShape::Normal { .. })
    }

    /// `lever` makes lengths of the angles that its type holds.
    pub fn ties(&self, mechanism: &Mechanism, lever: f64) -> Vec<Tie> {
        let bodies = self.gap.bodies(mechanism);
        let held = self.held.iter().map(|wrench| match wrench.force {
            Vector::ZERO => bodies.turn(wrench.couple, lever),
            force => bodies.push(force, wrench.origin),
        });
        self.gap.ties(mechanism).into_iter().chain(held).collect()
    }
}

impl Sweep {
    /// Holds the joint at a position.
    pub fn tie(&self, mechanism: &Mechanism, position: f64, lever: f64) -> Tie {
        let gap = &mechanism[self.joint].gap;
        match self.motion {
            Motion::Turn => {
                let drawn = gap.bodies(mechanism).turn(self.axis, lever);
                Tie { normal: glam::DQuat::from_axis_angle(self.axis, position.to_radians()) * drawn.normal, ..drawn }
            }
            Motion::Slide => Tie { rise: position, ..gap.bodies(mechanism).push(self.axis, gap.centre()) },
        }
    }
}
