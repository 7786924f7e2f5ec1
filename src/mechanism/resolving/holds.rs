//! A requirement's `hold` and `sweep`: which free motions they name, and the locks that keep those as drawn.

use super::builder::Builder;
use crate::geometry::thresholds::{PARALLEL, TOUCHING};
use crate::geometry::{Twist, Vector, Wrench};
use crate::mechanism::seating::Kinematics;
use crate::mechanism::{Body, FeatureId, GapShape, Hold, InstanceId, JointId, Lock, Mechanism, Sweep, ZoneShape};
use crate::study::{self, Motion, Problem, Spanned, quoted, suggest};

/// What `hold` and `sweep` add to a requirement.
#[derive(Default)]
pub struct Restraint {
    pub holds: Vec<Hold>,
    pub held: Vec<JointId>,
    pub sweep: Option<Sweep>,
}

impl Builder<'_> {
    /// The contacts of the joint of that name; none after a mistake.
    pub fn joints_named(&mut self, name: &Spanned<String>) -> Vec<JointId> {
        let names = self.study.joints.iter().map(|joint| joint.name.as_ref().map(|name| name.as_str()));
        let entry = names.clone().position(|own| own == Some(name.as_str()));
        if entry.is_none() {
            let cure = Some(suggest(name, names.flatten())).filter(|cure| !cure.is_empty());
            let cure = cure.unwrap_or("give the joint a `name`".into());
            self.problems.add(&name.span, format!("no joint is named {}", quoted(name)), cure);
        }
        let joints = self.mechanism.joints.iter().enumerate();
        joints.filter(|(_, joint)| Some(joint.entry) == entry).map(|(index, _)| JointId(index)).collect()
    }

    pub fn restraint(&mut self, stated: &study::Requirement) -> Restraint {
        let held: Vec<JointId> = stated.hold.iter().flat_map(|name| self.joints_named(name)).collect();
        let swept = stated.sweep.as_ref().and_then(|sweep| Some((sweep, *self.joints_named(&sweep.joint).first()?)));
        if !self.problems.is_empty() || (held.is_empty() && swept.is_none()) {
            return Restraint::default();
        }
        let mechanism = &self.mechanism;
        let part_of = |body| mechanism.instance_of(body).0;
        let kinematics = Kinematics::new(mechanism.instances.len(), mechanism.scale(), &part_of);
        let mut free = FreeMotions { mechanism, kinematics };
        let named = held.iter().map(|&joint| (joint, None)).chain(swept.map(|(sweep, joint)| (joint, sweep.motion)));
        let released = free.tie_joints(&named.collect::<Vec<_>>());
        let mut holds = Vec::new();
        for &joint in &held {
            for motion in [Motion::Turn, Motion::Slide] {
                let axes = free.axes(joint, motion);
                holds.extend(axes.into_iter().filter_map(|axis| free.hold(joint, motion, axis)));
            }
        }
        let sweep = swept.and_then(|(stated, joint)| {
            let found = free.drive(joint, stated);
            // Away from the drawn position, a joint may well reach the end of its travel.
            let (motion, axis) = if self.is_moved { found.ok() } else { self.problems.keep(found) }?;
            holds.extend(free.hold(joint, motion, axis));
            let scale = if motion == Motion::Turn { 1.0 } else { self.study.units.millimetres() };
            let [from, to, step] = [stated.from, stated.to, stated.step].map(|figure| figure * scale);
            Some(Sweep { joint, motion, axis, from, to, step, released })
        });
        Restraint { holds, held, sweep }
    }
}

struct FreeMotions<'a> {
    mechanism: &'a Mechanism,
    kinematics: Kinematics<'a>,
}

impl FreeMotions<'_> {
    fn form(&self, joint: JointId, wrench: Wrench) -> Vec<Lock> {
        let gap = &self.mechanism[joint].gap;
        vec![Lock { from: Body::Feature(gap.from), to: Body::Feature(gap.to), wrench }]
    }

    fn wrench(&self, joint: JointId, motion: Motion, axis: Vector) -> Wrench {
        let centre = self.mechanism[joint].gap.centre();
        match motion {
            Motion::Turn => Wrench { origin: centre, ..Wrench::torque(axis * self.kinematics.length()) },
            Motion::Slide => Wrench::push(axis, centre),
        }
    }

    /// Three for each motion; both motions, unless one is given.
    fn forms(&self, joint: JointId, only: Option<Motion>) -> Vec<Vec<Lock>> {
        let motions = [Motion::Turn, Motion::Slide].into_iter().filter(|&motion| only.is_none_or(|one| one == motion));
        motions.flat_map(|motion| Vector::AXES.map(|axis| self.form(joint, self.wrench(joint, motion, axis)))).collect()
    }

    /// The directions about which, or along which, a joint is still free to move.
    fn axes(&self, joint: JointId, motion: Motion) -> Vec<Vector> {
        let reachable = self.kinematics.reachable(&self.forms(joint, Some(motion)));
        reachable.iter().map(|weights| Vector::from_slice(weights)).collect()
    }

    /// Takes the freedoms of all joints, but for the stops that end the travel of a named one. Returns those.
    /// The closest stops come first, since they are the likeliest to be guides.
    fn tie_joints(&mut self, named: &[(JointId, Option<Motion>)]) -> Vec<JointId> {
        let mechanism = self.mechanism;
        let mut joints: Vec<JointId> = (0..mechanism.joints.len()).map(JointId).collect();
        let rank = |&joint: &JointId| if mechanism[joint].is_stop() { mechanism[joint].gap.drawn() } else { -1.0 };
        joints.sort_by(|a, b| rank(a).total_cmp(&rank(b)));
        joints.retain(|&joint| {
            let ties = mechanism[joint].ties(mechanism, self.kinematics.length());
            let forms: Vec<Vec<Lock>> = ties.iter().map(|tie| self.form(joint, tie.wrench())).collect();
            let ends_travel = |&(other, motion): &(JointId, Option<Motion>)| {
                let (travel, count) = (self.forms(other, motion), |forms: &[_]| self.kinematics.reachable(forms).len());
                count(&travel) > 0 && count(&[&forms[..], &travel].concat()) == count(&forms)
            };
            let is_released = mechanism[joint].is_stop() && named.iter().any(ends_travel);
            for form in forms.iter().filter(|_| !is_released) {
                self.kinematics.take(form);
            }
            is_released
        });
        joints
    }

    /// A joint turns if it can. The axis points along its largest coordinate.
    fn drive(&self, joint: JointId, stated: &study::Sweep) -> Result<(Motion, Vector), Problem> {
        let turns = !self.axes(joint, Motion::Turn).is_empty();
        let motion = stated.motion.unwrap_or(if turns { Motion::Turn } else { Motion::Slide });
        let own = match &self.mechanism[joint].gap.shape {
            GapShape::Radial(axes) | GapShape::Eccentric(axes) => axes.direction,
            GapShape::Normal { element } | GapShape::Lateral { element, .. } => element.normal,
        };
        let (name, verb) = (quoted(&stated.joint), stated.motion.map_or("move", Motion::verb));
        let axes = self.axes(joint, motion);
        let allows_own = axes.iter().map(|axis| axis.dot(own).powi(2)).sum::<f64>() > 1.0 - PARALLEL;
        let axis = match axes[..] {
            [] => {
                let message = format!("{name} cannot {verb} from where it is drawn");
                let cure = "other joints or `hold` fix it, or it is at a dead centre: sweep the joint that drives it";
                return Err(Problem::at(&stated.joint.span, message, cure));
            }
            _ if allows_own => own,
            [only] => only,
            _ => {
                let message = format!("{name} is free to {} in several directions", motion.verb());
                return Err(Problem::at(&stated.joint.span, message, "add the joints that guide it"));
            }
        };
        Ok((motion, axis * axis[(axis.abs() * Vector::new(1.002, 1.001, 1.0)).max_position()].signum()))
    }

    /// Takes one freedom, unless it is gone.
    fn hold(&mut self, joint: JointId, motion: Motion, axis: Vector) -> Option<Hold> {
        let (mechanism, wrench) = (self.mechanism, self.wrench(joint, motion, axis));
        let bodies = mechanism[joint].gap.bodies(mechanism);
        let mut twist = Twist { origin: wrench.origin, ..Twist::default() };
        for freedom in self.kinematics.freedoms(bodies.carrier, bodies.rider) {
            twist.rotation += wrench.work(&freedom) * freedom.rotation;
            twist.translation += wrench.work(&freedom) * freedom.at(wrench.origin);
        }
        self.kinematics.take(&self.form(joint, wrench))?;
        let [from, to] = [bodies.carrier, bodies.rider].map(|at| handle(mechanism, InstanceId(at), &wrench, &twist));
        let lock = match (from, to) {
            (_, (_, Some(own))) | ((_, Some(own)), _) => own,
            _ => wrench,
        };
        Some(Hold { locks: vec![Lock { from: from.0, to: to.0, wrench: lock }], sizes: Vec::new() })
    }
}

/// What tells how far an instance has moved, and the wrench that a bare feature needs for it.
///
/// That is its frame, unless the datums leave the frame that very motion, as a crank's journal and shoulder do. Then
/// it is the gauge of a feature that the motion moves, such as the crank's pin, or else that feature itself.
fn handle(mechanism: &Mechanism, instance: InstanceId, wrench: &Wrench, twist: &Twist) -> (Body, Option<Wrench>) {
    let frame = mechanism[instance].frame;
    if mechanism[frame].freedoms.iter().all(|freedom| wrench.work(freedom).abs() <= PARALLEL) {
        return (Body::Gauge(frame), None);
    }
    let is_jointed = |feature| mechanism.joints.iter().any(|joint| [joint.gap.from, joint.gap.to].contains(&feature));
    let own = (0..mechanism.features.len()).map(FeatureId).filter(|&feature| mechanism[feature].instance == instance);
    let moved = own.filter_map(|feature| Some((feature, felt(&mechanism[feature].shape.plain_zone(), twist)?)));
    let Some((feature, push)) = moved.min_by_key(|&(feature, _)| !is_jointed(feature)) else {
        return (Body::Gauge(frame), None);
    };
    let mut zones = mechanism.zones.iter().filter(|zone| zone.feature == feature);
    match zones
        .find(|zone| !zone.translates && !mechanism[zone.gauge].orients_only && felt(&zone.shape, twist).is_some())
    {
        Some(zone) => (Body::Gauge(zone.gauge), None),
        None => (Body::Feature(feature), Some(push)),
    }
}

/// The push on a zone's element that a motion works against most, if it moves the element at all.
fn felt(shape: &ZoneShape, twist: &Twist) -> Option<Wrench> {
    let pushes: Vec<Wrench> = match shape {
        ZoneShape::Slab { element, .. } => {
            element.polygon(4).into_iter().map(|point| Wrench::push(element.normal, point)).collect()
        }
        ZoneShape::Round { ends } | ZoneShape::Shell { ends, .. } => {
            let across = |end| twist.at(end).reject_from(ends[1] - ends[0]).normalize_or_zero();
            ends.iter().map(|&end| Wrench::push(across(end), end)).collect()
        }
    };
    let least = TOUCHING * twist.rotation.length() + PARALLEL * twist.translation.length();
    let work = |push: &Wrench| push.work(twist).abs();
    pushes.into_iter().filter(|push| work(push) > least).max_by(|a, b| work(a).total_cmp(&work(b)))
}
