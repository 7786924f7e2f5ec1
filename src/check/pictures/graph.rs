//! Which parts touch which, with a requirement's chain marked.

use std::collections::{BTreeMap, BTreeSet};

use crate::check::explanation::chain_features;
use crate::check::verdict::measured_features;
use crate::mechanism::{Contact, FeatureId, Figure, InstanceId, JointId, Mechanism, Requirement};
use crate::worst_case::Chain;

/// More than this cannot be read in one picture.
const MOST_NODES: usize = 36;

#[derive(Clone, Debug, Default)]
pub struct ContactGraph {
    /// Those of the chain come first, in its order.
    pub nodes: Vec<PartNode>,
    pub edges: Vec<ContactEdge>,
    /// The figure runs from some features to others, as all but `assembly` do.
    pub has_ends: bool,
    /// The nodes that the figure is measured from and to.
    pub measured: Option<[usize; 2]>,
    /// The instances that there was no room for.
    pub left_out: usize,
}

/// An instance, or several of one part that touch the same others.
#[derive(Clone, Debug)]
pub struct PartNode {
    pub name: String,
    pub in_chain: bool,
}

/// The joints of one kind between two nodes.
#[derive(Clone, Debug)]
pub struct ContactEdge {
    pub ends: [usize; 2],
    pub floating: bool,
    pub in_chain: bool,
    pub joints: Vec<String>,
}

impl ContactGraph {
    pub fn new(mechanism: &Mechanism, requirement: &Requirement, chain: &Chain) -> Self {
        let instance = |feature: FeatureId| mechanism[feature].instance;
        let chained: Vec<InstanceId> =
            chain_features(mechanism, requirement, chain).into_iter().map(instance).collect();
        let mut groups = group_twins(mechanism, &chained);
        let left_out = groups.drain(MOST_NODES.min(groups.len())..).map(|group| group.len()).sum();
        let node_of = |feature: FeatureId| groups.iter().position(|group| group.contains(&instance(feature)));

        let mut edges: BTreeMap<([usize; 2], bool), ContactEdge> = BTreeMap::new();
        for (index, joint) in mechanism.joints.iter().enumerate() {
            let Some((from, to)) = node_of(joint.gap.from).zip(node_of(joint.gap.to)).filter(|(a, b)| a != b) else {
                continue;
            };
            let (ends, floating) = ([from.min(to), from.max(to)], joint.contact == Contact::Floating);
            let blank = ContactEdge { ends, floating, in_chain: false, joints: Vec::new() };
            let edge = edges.entry((ends, floating)).or_insert(blank);
            edge.in_chain |= chain.joints.contains(&JointId(index));
            edge.joints.push(joint.name.clone());
        }
        let [from, to] = measured_features(mechanism, requirement).map(|end| node_of(*end.first()?));
        let has_ends = !matches!(requirement.figure, Figure::Assembly { .. });
        let node = |group: &Vec<InstanceId>| PartNode {
            name: match group[..] {
                [only] => mechanism[only].name.clone(),
                _ => format!("{} ×{}", mechanism[group[0]].part, group.len()),
            },
            in_chain: chained.contains(&group[0]),
        };
        Self {
            nodes: groups.iter().map(node).collect(),
            edges: edges.into_values().collect(),
            has_ends,
            measured: from.zip(to).filter(|_| has_ends && from != to).map(Into::into),
            left_out,
        }
    }
}

/// The chain's instances first, then their neighbours. Three or more twins, such as bolts, make one group.
fn group_twins(mechanism: &Mechanism, chained: &[InstanceId]) -> Vec<Vec<InstanceId>> {
    let mut neighbours = vec![BTreeSet::new(); mechanism.instances.len()];
    for joint in &mechanism.joints {
        let [from, to] = [joint.gap.from, joint.gap.to].map(|feature| mechanism[feature].instance);
        neighbours[from.0].insert(to);
        neighbours[to.0].insert(from);
    }
    let place = |instance: InstanceId| chained.iter().position(|&other| other == instance);
    let mut twins: BTreeMap<_, Vec<InstanceId>> = BTreeMap::new();
    for (instance, touched) in (0..).map(InstanceId).zip(&neighbours) {
        twins.entry((&mechanism[instance].part, touched, place(instance).is_some())).or_default().push(instance);
    }
    let split = |group: Vec<InstanceId>| match group[..] {
        [first, second] => vec![vec![first], vec![second]],
        _ => vec![group],
    };
    let mut groups: Vec<Vec<InstanceId>> = twins.into_values().flat_map(split).collect();
    let is_remote = |instance: InstanceId| neighbours[instance.0].iter().all(|&other| place(other).is_none());
    groups.sort_by_cached_key(|group| (place(group[0]).unwrap_or(usize::MAX), is_remote(group[0]), group[0]));
    groups
}
