//! Moves rigid bodies by finite amounts until their ties hold.

use glam::DQuat;

use super::sparse::{LeastSquares, Six};
use crate::geometry::{Bounds, Placement, Point, Twist, Vector, Wrench};
use crate::mechanism::ties::{Bodies, Mark, Tie};
use crate::mechanism::{JointId, Mechanism, Requirement};

/// Against a tie's 1: how firmly jointed bodies keep together where they are free, and how firmly a body stays put.
const DRAG: f64 = 1e-8;
const INERTIA: f64 = 1e-12;
/// Newton's method ends when no tie is off by more, or no body would move by more, in millimetres.
const SETTLED: f64 = 1e-9;
const MOST_ITERATIONS: usize = 30;
/// No iteration turns a body by more, in radians.
const GREATEST_TURN: f64 = 0.5;

/// How far each body has moved from where it is drawn.
pub type Poses = Vec<Placement>;

#[derive(Clone)]
pub struct Linkage {
    pub ties: Vec<Tie>,
    /// All six freedoms at each joint. What no tie moves is carried along by these.
    pub drags: Vec<Tie>,
    /// As drawn, for the bodies that may move. Any further ones stand still.
    pub centres: Vec<Point>,
    /// One that is not to move though it could.
    pub ground: Option<usize>,
}

impl Linkage {
    /// A body for each instance, with the joints that a requirement holds. Its swept joint is still free.
    pub fn restrained(mechanism: &Mechanism, requirement: &Requirement, ground: usize) -> Self {
        let released = requirement.sweep.as_ref().map_or(&[][..], |sweep| &sweep.released);
        let mut boxes = vec![Bounds::EMPTY; mechanism.instances.len()];
        for feature in &mechanism.features {
            boxes[feature.instance.0] = boxes[feature.instance.0].union(Bounds::of(feature.shape.points(4)));
        }
        let (mut ties, mut drags) = (Vec::new(), Vec::new());
        for (id, joint) in (0..).map(JointId).zip(&mechanism.joints).filter(|(id, _)| !released.contains(id)) {
            let bodies = joint.gap.bodies(mechanism);
            let lever = boxes[bodies.carrier].diagonal().min(boxes[bodies.rider].diagonal()).max(1.0);
            ties.extend(joint.ties(mechanism, lever));
            let weld = bodies.welded(joint.gap.centre(), lever);
            ties.extend(weld.iter().filter(|_| requirement.held.contains(&id)));
            drags.extend(weld);
        }
        Self { ties, drags, centres: boxes.iter().map(Bounds::centre).collect(), ground: Some(ground) }
    }

    pub fn as_drawn(&self) -> Poses {
        vec![Placement::IDENTITY; self.centres.len()]
    }

    /// Brings the ties as near to holding as they come, and returns how far off the worst still is.
    pub fn settle(&self, poses: &mut Poses) -> f64 {
        let mut misfit = misfit(&self.ties, poses);
        for _ in 0..MOST_ITERATIONS {
            if misfit <= SETTLED {
                break;
            }
            let twists = self.step(poses, &mut |_| 0.0);
            advance(poses, &twists, (GREATEST_TURN / greatest_turn(&twists)).min(1.0));
            let before = std::mem::replace(&mut misfit, self::misfit(&self.ties, poses));
            if (before - misfit).abs() <= SETTLED.max(1e-3 * misfit) {
                break;
            }
        }
        misfit
    }

    /// The small motion that mends the ties, and otherwise comes nearest to moving each drag as wished.
    pub fn step(&self, poses: &Poses, wish: &mut dyn FnMut(&Tie) -> f64) -> Vec<Twist> {
        let centres: Vec<Point> = self.centres.iter().zip(poses).map(|(&at, pose)| pose.transform_point3(at)).collect();
        let stiffness = (0..centres.len()).map(|body| if Some(body) == self.ground { 1.0 } else { INERTIA });
        let mut equations = LeastSquares::new(stiffness);
        let term = |body: usize, wrench: Wrench| {
            let (moment, force) = (wrench.moment_about(centres.get(body).copied().unwrap_or_default()), wrench.force);
            (body, Six::new(moment.x, moment.y, moment.z, force.x, force.y, force.z))
        };
        let terms = |tie: &Tie, wrench: Wrench| {
            let offset = if let Mark::Point { offset, .. } = tie.mark { offset } else { Vector::ZERO };
            let reaction = Wrench { origin: wrench.origin - offset, ..wrench.scaled(-1.0) };
            [term(tie.bodies.rider, wrench), term(tie.bodies.carrier, reaction)]
        };
        for tie in &self.ties {
            let (off, wrench) = measure(tie, poses);
            equations.add(terms(tie, wrench), -off, 1.0);
        }
        for drag in &self.drags {
            equations.add(terms(drag, drag.wrench().placed(&poses[drag.bodies.rider])), wish(drag), DRAG);
        }
        let twist = |(motion, origin): (Six, Point)| Twist {
            rotation: Vector::from_slice(&motion.as_slice()[..3]),
            translation: Vector::from_slice(&motion.as_slice()[3..]),
            origin,
        };
        equations.solve().into_iter().zip(centres).map(twist).collect()
    }
}

/// How far off a tie is, and the wrench on its rider that measures a change in that.
fn measure(tie: &Tie, poses: &Poses) -> (f64, Wrench) {
    let Bodies { carrier, rider } = tie.bodies;
    let normal = poses[carrier].transform_vector3(tie.normal);
    match tie.mark {
        Mark::Point { point, offset } => {
            let moved = poses[rider].transform_point3(point);
            let height = normal.dot(moved - offset - poses[carrier].transform_point3(point - offset));
            (height - tie.rise, Wrench::push(normal, moved))
        }
        Mark::Arm(arm) => {
            let moved = poses[rider].transform_vector3(arm);
            (normal.dot(moved) - tie.rise, Wrench::torque(moved.cross(normal)))
        }
    }
}

/// How far off the worst of the ties is; infinitely, if the arithmetic has broken down.
pub fn misfit(ties: &[Tie], poses: &Poses) -> f64 {
    let each = ties.iter().map(|tie| measure(tie, poses).0.abs());
    each.map(|off| if off.is_nan() { f64::INFINITY } else { off }).fold(0.0, f64::max)
}

pub fn greatest_turn(twists: &[Twist]) -> f64 {
    twists.iter().map(|twist| twist.rotation.length()).fold(0.0, f64::max)
}

/// Moves each body along the screw of its twist, which keeps a hinge on its axis however far it turns.
pub fn advance(poses: &mut Poses, twists: &[Twist], share: f64) {
    for (pose, twist) in poses.iter_mut().zip(twists) {
        let (rotation, translation) = (twist.rotation * share, twist.translation * share);
        let angle = rotation.length().max(1e-4);
        let (bend, curl) = ((1.0 - angle.cos()) / angle.powi(2), (angle - angle.sin()) / angle.powi(3));
        let path =
            translation + bend * rotation.cross(translation) + curl * rotation.cross(rotation.cross(translation));
        let turn = DQuat::from_scaled_axis(rotation);
        *pose = Placement::from_rotation_translation(turn, twist.origin + path - turn * twist.origin) * *pose;
    }
}
