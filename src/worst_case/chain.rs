//! What a figure depends on: the operands that its forms run through.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use super::graph::Graph;
use super::system::{Node, Operand, Origin};
use super::{Chain, Source};
use crate::mechanism::{Body, FeatureId, InstanceId, JointId, Mechanism, SeatExtent};

/// The chain of some variables, walked from the features `ends`, which are all part of it.
pub fn chain(
    mechanism: &Mechanism,
    graph: &Graph,
    ends: &[FeatureId],
    variables: impl Iterator<Item = usize>,
) -> Chain {
    let system = &graph.system;
    let (mut blocks, mut operands) = (BTreeSet::new(), BTreeSet::new());
    for variable in variables {
        operands.insert(system.variables[variable].operand);
        blocks.extend(graph.partition.places[variable].map(|place| place.0));
    }
    for block in blocks.into_iter().map(|block| &graph.partition.blocks[block]) {
        operands.extend(block.variables.iter().chain(&block.held).map(|&variable| system.variables[variable].operand));
    }
    let mut meeting: BTreeMap<Node, Vec<usize>> = BTreeMap::new();
    for &operand in &operands {
        nodes(&system.operands[operand]).into_iter().for_each(|node| meeting.entry(node).or_default().push(operand));
    }
    let (mut chain, mut seen) = (Chain::default(), BTreeSet::new());
    let starts: Vec<Node> =
        ends.iter().map(|&end| system.node(Body::Feature(end))).chain(meeting.keys().copied()).collect();
    for start in starts {
        let mut queue: VecDeque<Node> = seen.insert(start).then_some(start).into_iter().collect();
        while let Some(node) = queue.pop_front() {
            if let Some(Body::Feature(feature)) = system.body(mechanism, node) {
                chain.features.push(feature);
            }
            for &operand in meeting.get(&node).into_iter().flatten().filter(|operand| operands.remove(operand)) {
                chain.add(mechanism, &system.operands[operand]);
                queue.extend(nodes(&system.operands[operand]).into_iter().filter(|&next| seen.insert(next)));
            }
        }
    }
    operands.into_iter().for_each(|operand| chain.add(mechanism, &system.operands[operand]));
    keep_first(&mut chain.features);
    keep_first(&mut chain.joints);
    keep_first(&mut chain.tolerances);
    chain
}

fn nodes(operand: &Operand) -> BTreeSet<Node> {
    let links = operand.coordinates.iter().flat_map(|coordinate| &coordinate.form.links);
    links.flat_map(|link| [link.from, link.to]).collect()
}

fn keep_first<T: Ord + Copy>(items: &mut Vec<T>) {
    let mut seen = BTreeSet::new();
    items.retain(|&item| seen.insert(item));
}

impl Chain {
    fn add(&mut self, mechanism: &Mechanism, operand: &Operand) {
        match operand.origin {
            Origin::Floating(joint) => self.joints.push(joint),
            Origin::Seat(seat) => self.joints.extend(&mechanism.seats[seat].joints),
            Origin::Zone(zone) => self.tolerances.push(mechanism.zones[zone].tolerance),
            Origin::Size(feature) => self.features.push(feature),
            _ => {}
        }
        for limit in &operand.limits {
            if let Some(Source::Tolerance(tolerance)) = limit.label.source {
                self.tolerances.push(tolerance);
            }
        }
    }

    pub(super) fn instances(&self, mechanism: &Mechanism) -> BTreeSet<InstanceId> {
        self.features.iter().map(|&feature| mechanism[feature].instance).collect()
    }

    /// The seated joints of this extent between the chain's parts.
    pub(super) fn seated_joints(&self, mechanism: &Mechanism, extent: SeatExtent) -> Vec<JointId> {
        let instances = self.instances(mechanism);
        let seats = mechanism.seats.iter().filter(|seat| seat.extent == extent);
        let is_within = |joint: &JointId| {
            let gap = &mechanism[*joint].gap;
            [gap.from, gap.to].iter().all(|&feature| instances.contains(&mechanism[feature].instance))
        };
        seats.flat_map(|seat| &seat.joints).copied().filter(is_within).collect()
    }

    /// The seats in it that cannot take all in-tolerance parts, in words.
    pub(super) fn doubts(&self, mechanism: &Mechanism) -> Vec<String> {
        let joints = self.seated_joints(mechanism, SeatExtent::Impossible).into_iter().map(|joint| {
            let name = &mechanism[joint].name;
            format!("{name} cannot be seated after the joints before it without ruling parts out: let it float, or seat it earlier")
        });
        let features: BTreeSet<&FeatureId> = self.features.iter().collect();
        let datums = mechanism
            .gauges
            .iter()
            .flat_map(|gauge| gauge.datums.iter().zip(&gauge.seats).map(move |pair| (gauge, pair)));
        let unseated = datums.filter(|(_, (datum, seat))| {
            seat.extent == SeatExtent::Impossible && datum.features.iter().any(|feature| features.contains(feature))
        });
        let datums = unseated.map(|(gauge, (datum, _))| {
            format!(
                "the gauge {} cannot be seated on {} for all in-tolerance parts",
                gauge.name, mechanism[datum.features[0]].name
            )
        });
        joints.chain(datums).collect()
    }
}
