//! The order in which a part's features are made and its gauges are seated.

use rustc_hash::FxHashSet;

use crate::mechanism::{Body, Dimension, FeatureId, GaugeId, Mechanism, Zone};

/// What one instance's drawing holds.
#[derive(Clone, Default)]
pub struct Drawing<'a> {
    pub features: Vec<FeatureId>,
    /// Those that a zone or a joint uses.
    pub gauges: Vec<GaugeId>,
    pub zones: Vec<&'a Zone>,
    pub dimensions: Vec<&'a Dimension>,
}

impl Drawing<'_> {
    /// Each body comes after those that place it, as far as the drawing allows: a datum may be toleranced to itself.
    pub fn order(&self, mechanism: &Mechanism) -> Vec<Body> {
        let datums = |gauge: GaugeId| mechanism[gauge].datums.iter().flat_map(|datum| datum.features.iter().copied());
        let is_datum: FxHashSet<FeatureId> = self.gauges.iter().flat_map(|&gauge| datums(gauge)).collect();
        let (mut features, mut gauges, mut order) = (self.features.clone(), self.gauges.clone(), Vec::new());
        let mut done: FxHashSet<Body> = FxHashSet::default();
        while !features.is_empty() || !gauges.is_empty() {
            let is_made = |feature| done.contains(&Body::Feature(feature));
            let (mut waiting, mut located) = (FxHashSet::default(), FxHashSet::default());
            for zone in &self.zones {
                waiting.extend((!done.contains(&Body::Gauge(zone.gauge))).then_some(zone.feature));
                located.extend((!zone.translates).then_some(zone.feature));
            }
            let zoned = located.clone();
            for gap in self.dimensions.iter().map(|dimension| &dimension.gap) {
                located.extend(
                    [(gap.from, gap.to), (gap.to, gap.from)].iter().filter(|pair| is_made(pair.0)).map(|pair| pair.1),
                );
            }
            let mut next: Vec<Body> =
                gauges.extract_if(.., |gauge| datums(*gauge).all(is_made)).map(Body::Gauge).collect();
            if next.is_empty() {
                let is_ready = |feature: &mut FeatureId| zoned.contains(feature) && !waiting.contains(feature);
                next.extend(features.extract_if(.., is_ready).map(Body::Feature));
            }
            if next.is_empty() {
                let rank = |feature: &FeatureId| match (waiting.contains(feature), is_datum.contains(feature)) {
                    (false, _) if located.contains(feature) => 0,
                    (false, true) => 1,
                    (true, true) => 2,
                    (false, false) => 3,
                    (true, false) => 4,
                };
                match (0..features.len()).min_by_key(|&index| rank(&features[index])) {
                    Some(index) => next.push(Body::Feature(features.remove(index))),
                    None => next.extend(gauges.drain(..).map(Body::Gauge)),
                }
            }
            done.extend(&next);
            order.extend(next);
        }
        order
    }
}
