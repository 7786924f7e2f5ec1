//! Position and orientation as a fit: the pose is whatever the datums leave their gauge.

use super::Fit;
use super::anchors::Anchors;
use crate::geometry::{Twist, Vector, Wrench};
use crate::lp::{Affine, Cone, Constraint, Terms};
use crate::mechanism::{Body, Mechanism, ZoneFit, ZoneShape};
use crate::worst_case::graph::Graph;
use crate::worst_case::system::{Form, Sheet, across, axis_ends};

impl Fit {
    /// Its greatest violation is the factor by which the zones must be scaled.
    pub fn of_zones(mechanism: &Mechanism, graph: &Graph, zones: &ZoneFit) -> Self {
        let (system, anchors, gauge) = (&graph.system, Anchors::new(mechanism), Body::Gauge(zones.gauge));
        let motions = motions(mechanism, graph, zones);
        let targets = zones.targets.iter().map(|target| (target, zones.translates));
        let has_own_pose = zones.translates || zones.reference.is_some() || !zones.free.is_empty();
        let mut fit = Self { has_own_pose, ..Self::default() };
        for (index, (zone, translates)) in
            targets.chain(zones.reference.iter().map(|reference| (reference, false))).enumerate()
        {
            let feature = Body::Feature(zone.feature);
            let mut coordinate = |wrench: Wrench| {
                let mut response: Terms = motions.iter().map(|motion| wrench.work(motion)).enumerate().collect();
                if translates && wrench.force != Vector::ZERO {
                    response = vec![(motions.len() + index, 1.0)];
                }
                response.retain(|term| term.1.abs() > system.scale.rank());
                let form = Form::between(system.node(gauge), system.node(feature), wrench);
                fit.coordinate(graph, form, response, anchors.between(system, [gauge, feature], wrench))
                    * (2.0 / zone.width)
            };
            let disc = |offset| Constraint::Cone(Cone::disc(offset, Affine::default()));
            let constraints = match &zone.shape {
                ZoneShape::Slab { element, .. } => Sheet::new(element, coordinate).within(&Affine::default()),
                ZoneShape::Round { ends } | ZoneShape::Shell { ends, .. } => {
                    let half = (ends[1] - ends[0]) / 2.0;
                    match translates {
                        true => {
                            vec![disc(across(half).map(|direction| coordinate(Wrench::torque(half.cross(direction)))))]
                        }
                        false => axis_ends(across(half), *ends, coordinate).into_iter().map(disc).collect(),
                    }
                }
            };
            fit.finish_item([0, 1 + index], constraints);
        }
        fit
    }
}

/// The motions of the gauge that help the fit, each moving the mechanism by about a unit.
fn motions(mechanism: &Mechanism, graph: &Graph, zones: &ZoneFit) -> Vec<Twist> {
    let scale = graph.system.scale;
    let any = Vector::AXES.into_iter().flat_map(|axis| [Twist::slide(axis), Twist::turn(axis, scale.centre)]);
    let left = mechanism[zones.gauge].freedoms.iter().chain(&zones.free).copied();
    let unit = |motion: Twist| {
        let motion = motion.about(scale.centre);
        let size = (motion.rotation.length() * scale.length).hypot(motion.translation.length());
        Twist { rotation: motion.rotation / size, translation: motion.translation / size, ..motion }
    };
    if zones.reference.is_some() { any.map(unit).collect() } else { left.map(unit).collect() }
}
