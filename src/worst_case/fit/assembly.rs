//! Floating joints as a fit: the pose is whatever the seated joints leave free.

use super::Fit;
use super::anchors::Anchors;
use crate::lp::Affine;
use crate::mechanism::{Body, JointId, Mechanism};
use crate::worst_case::graph::Graph;
use crate::worst_case::mobility::{Mobility, joined};
use crate::worst_case::system::{Form, System, gap_constraints};

impl Fit {
    /// The graph of the seated parts, and the fit of these joints on it, one item each.
    pub fn of_assembly(mechanism: &Mechanism, mut system: System, joints: &[JointId]) -> (Graph, Self) {
        let plays: Vec<Affine> = joints.iter().map(|&joint| system.least_play(mechanism, joint)).collect();
        let graph = Graph::new(system);
        let (system, part_of) = (&graph.system, |body| mechanism.instance_of(body).0);
        let (mobility, anchors) = (Mobility::new(mechanism, system, &part_of), Anchors::new(mechanism));
        let mut fit = Self::default();
        for (&id, play) in joints.iter().zip(plays) {
            let joint = &mechanism[id];
            let (bodies, [from, to]) =
                ([joint.gap.from, joint.gap.to].map(Body::Feature), system.gap_nodes(&joint.gap));
            let room = fit.room(play + -joint.straightness);
            let constraints = gap_constraints(&joint.gap.shape, &room, |wrench| {
                let form = Form::between(from, to, wrench);
                let response = mobility.response(&form);
                fit.coordinate(&graph, form, response, anchors.between(system, bodies, wrench))
            });
            fit.finish_item(joined(mechanism, id).map(|instance| instance.0), constraints);
        }
        drop(mobility);
        (graph, fit)
    }
}
