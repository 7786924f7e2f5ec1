//! The spanning tree of the joints, along which parts are put on each other.

use std::collections::VecDeque;

use super::{Link, Skeleton, Spot};
use crate::geometry::Wrench;
use crate::lp::Terms;
use crate::mechanism::{Contact, GapShape, Joint, Mechanism};

/// With its link at rest, the child's surface `to` lies on the parent's surface `from` as it is drawn to.
pub struct Branch {
    pub parent: usize,
    pub child: usize,
    pub from: usize,
    pub to: usize,
    pub link: Link,
}

impl Skeleton {
    /// Seated joints come first, in the order written.
    pub(super) fn grow_tree(&mut self, mechanism: &Mechanism) {
        let count = mechanism.instances.len();
        let mut exits = vec![Vec::new(); count];
        for joint in &mechanism.joints {
            for (from, to) in [(joint.gap.from, joint.gap.to), (joint.gap.to, joint.gap.from)] {
                exits[mechanism[from].instance.0].push((joint, from.0, to.0));
            }
        }
        self.ancestry = vec![(None, 0); count];
        let mut is_placed = vec![false; count];
        let (mut seated, mut floating) = (VecDeque::new(), VecDeque::new());
        for root in 0..count {
            let mut newest = (!is_placed[root]).then_some(root);
            while let Some(instance) = newest {
                is_placed[instance] = true;
                for &exit in &exits[instance] {
                    if exit.0.contact == Contact::Seated { &mut seated } else { &mut floating }.push_back(exit);
                }
                let mut ways = std::iter::from_fn(|| seated.pop_front().or_else(|| floating.pop_front()));
                let way = ways.find(|&(_, _, to)| !is_placed[self.nodes[to].instance]);
                newest = way.map(|(joint, from, to)| self.add_branch(joint, from, to));
            }
        }
    }

    fn add_branch(&mut self, joint: &Joint, from: usize, to: usize) -> usize {
        let (centre, direction) = match &joint.gap.shape {
            GapShape::Normal { element } | GapShape::Lateral { element, .. } => (element.centre(), element.normal),
            GapShape::Radial(axes) | GapShape::Eccentric(axes) => (axes.ends[0].midpoint(axes.ends[1]), axes.direction),
        };
        let spot = Spot { centre, direction, radius: self.spots[from].radius.max(self.spots[to].radius) };
        let link = self.add_link(centre, spot.all_motions());
        let (parent, child) = (self.nodes[from].instance, self.nodes[to].instance);
        self.ancestry[child] = (Some(self.branches.len()), self.ancestry[parent].1 + 1);
        self.branches.push(Branch { parent, child, from, to, link });
        child
    }

    /// How a wrench's measure of `to` against `from` changes with the coordinates, at the drawn position.
    pub(super) fn slopes(&self, from: usize, to: usize, wrench: &Wrench) -> Terms {
        let mut terms = Terms::new();
        let mut ends = [(from, -1.0), (to, 1.0)].map(|(node, sign)| {
            self.node_slopes(node, wrench, sign, &mut terms);
            (self.nodes[node].instance, sign)
        });
        while ends[0].0 != ends[1].0 {
            let deeper = usize::from(self.ancestry[ends[1].0].1 > self.ancestry[ends[0].0].1);
            let (instance, sign) = ends[deeper];
            let Some(branch) = self.ancestry[instance].0.map(|index| &self.branches[index]) else { break };
            branch.link.slopes(wrench, sign, &mut terms);
            self.node_slopes(branch.from, wrench, sign, &mut terms);
            self.node_slopes(branch.to, wrench, -sign, &mut terms);
            ends[deeper].0 = branch.parent;
        }
        terms
    }

    fn node_slopes(&self, node: usize, wrench: &Wrench, sign: f64, terms: &mut Terms) {
        for node in std::iter::successors(Some(node), |&node| self.nodes[node].carrier) {
            self.nodes[node].link.slopes(wrench, sign, terms);
        }
    }
}
