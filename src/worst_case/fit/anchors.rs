//! The gauge that each feature's virtual boundary stands on.

use crate::geometry::Wrench;
use crate::mechanism::{Body, Contact, FeatureId, GapShape, GaugeId, Mechanism};
use crate::worst_case::system::{Form, System};

/// By feature.
pub struct Anchors(Vec<Option<GaugeId>>);

impl Anchors {
    pub fn new(mechanism: &Mechanism) -> Self {
        let mut anchors = vec![None; mechanism.features.len()];
        let mut zones: Vec<_> = mechanism.zones.iter().filter(|zone| !zone.translates).collect();
        zones.sort_by(|a, b| a.width.total_cmp(&b.width));
        for zone in &zones {
            anchors[zone.feature.0].get_or_insert(zone.gauge);
        }
        for zone in &zones {
            for datum in mechanism[zone.gauge].datums.iter().filter(|datum| datum.shift.is_some()) {
                datum.features.iter().for_each(|feature| _ = anchors[feature.0].get_or_insert(zone.gauge));
            }
        }
        // A pressed pin stands where its hole does.
        let seated = mechanism.joints.iter().filter(|joint| joint.contact == Contact::Seated).map(|joint| &joint.gap);
        for gap in seated.filter(|gap| !matches!(gap.shape, GapShape::Normal { .. })) {
            let [from, to] = [anchors[gap.from.0], anchors[gap.to.0]];
            (anchors[gap.from.0], anchors[gap.to.0]) = (from.or(to), to.or(from));
        }
        Self(anchors)
    }

    /// The wrench between the anchors of two bodies, and how many of them are features without one.
    pub fn between(&self, system: &System, bodies: [Body; 2], wrench: Wrench) -> (Form, usize) {
        let anchor = |body| match body {
            Body::Feature(FeatureId(feature)) => self.0[feature].map_or(body, Body::Gauge),
            Body::Gauge(_) => body,
        };
        let [from, to] = bodies.map(anchor);
        let unanchored = [from, to].iter().filter(|body| matches!(body, Body::Feature(_))).count();
        (Form::between(system.node(from), system.node(to), wrench), unanchored)
    }
}
