//! The rigid motions that the joints leave between parts.

use std::collections::{BTreeMap, VecDeque};

use super::system::{Form, Origin, System};
use crate::geometry::Twist;
use crate::lp::Terms;
use crate::mechanism::seating::Kinematics;
use crate::mechanism::{Body, InstanceId, JointId, Lock, Mechanism};

pub struct Mobility<'a> {
    mechanism: &'a Mechanism,
    system: &'a System,
    kinematics: Kinematics<'a>,
}

impl<'a> Mobility<'a> {
    /// Whatever the system's joints and holds measure is taken as held. `part_of` numbers a body's instance.
    pub fn new(mechanism: &'a Mechanism, system: &'a System, part_of: &'a dyn Fn(Body) -> usize) -> Self {
        let kinematics = Kinematics::new(mechanism.instances.len(), system.scale, part_of);
        let mut mobility = Self { mechanism, system, kinematics };
        for kind in [true, false] {
            let joins = |origin| {
                if kind {
                    matches!(origin, Origin::Seat(_))
                } else {
                    matches!(origin, Origin::Floating(_) | Origin::Held)
                }
            };
            let operands = system.operands.iter().filter(|operand| joins(operand.origin));
            for coordinate in operands.flat_map(|operand| &operand.coordinates) {
                let locks = mobility.locks(&coordinate.form);
                mobility.kinematics.take(&locks);
            }
        }
        mobility
    }

    /// The form's links between different parts.
    pub fn locks(&self, form: &Form) -> Vec<Lock> {
        let body = |node| self.system.body(self.mechanism, node);
        let locks = form
            .links
            .iter()
            .filter_map(|link| Some(Lock { from: body(link.from)?, to: body(link.to)?, wrench: link.wrench }));
        locks.filter(|lock| self.kinematics.part(lock.from) != self.kinematics.part(lock.to)).collect()
    }

    /// How the form changes with each of the motions that are left.
    pub fn response(&self, form: &Form) -> Terms {
        self.kinematics.mobility(&self.locks(form))
    }

    pub fn changes(&self, form: &Form) -> bool {
        self.response(form).iter().any(|term| term.1.abs() > self.kinematics.threshold())
    }

    /// The motions of a joint's second part against its first.
    pub fn freedoms(&self, joint: JointId) -> Vec<Twist> {
        let [from, to] = joined(self.mechanism, joint);
        self.kinematics.freedoms(from.0, to.0)
    }
}

pub fn joined(mechanism: &Mechanism, joint: JointId) -> [InstanceId; 2] {
    let gap = &mechanism[joint].gap;
    [gap.from, gap.to].map(|feature| mechanism[feature].instance)
}

/// The fewest joints that lead from one part to another, each with the part that it leads to, the last first.
pub fn path(mechanism: &Mechanism, from: InstanceId, to: InstanceId) -> Option<Vec<(JointId, InstanceId)>> {
    let mut meeting = vec![Vec::new(); mechanism.instances.len()];
    for joint in (0..mechanism.joints.len()).map(JointId) {
        let [first, second] = joined(mechanism, joint);
        meeting[first.0].push((joint, second));
        meeting[second.0].push((joint, first));
    }
    let (mut queue, mut reached) = (VecDeque::from([from]), BTreeMap::new());
    while let Some(part) = queue.pop_front() {
        for &(joint, next) in meeting[part.0].iter().filter(|step| step.1 != from) {
            reached.entry(next).or_insert_with(|| {
                queue.push_back(next);
                (joint, part)
            });
        }
    }
    let (mut path, mut part) = (Vec::new(), to);
    while part != from {
        let &(joint, before) = reached.get(&part)?;
        path.push((joint, part));
        part = before;
    }
    Some(path)
}
