//! Resolves the draft as `check` would: what that refuses is left out, and what it finds no tolerance for is marked.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use super::Draft;
use super::text::{Item, Written};
use crate::mechanism::{self, FeatureId, Mechanism, ZoneShape};
use crate::step::Assembly;
use crate::study::{self, Problems};

impl Draft<'_> {
    pub(super) fn try_out(&mut self, assembly: &Assembly) {
        loop {
            self.put_general();
            let written = self.write();
            let (study, mut problems) = study::parse(Path::new(""), &written.text);
            let mechanism = mechanism::resolve(&study, assembly, &mut problems);
            if !self.leave_out(&written, &problems) {
                return self.mark_gaps(&mechanism);
            }
        }
    }

    fn put_general(&mut self) {
        let mut orders: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for (part, feature) in self.joints.iter().filter(|joint| joint.refusal.is_none()).flat_map(|joint| joint.ends) {
            orders.entry(part).or_default().push(feature);
        }
        for (index, part) in &mut self.parts {
            self.request.general.put_on(part, orders.get(index).map_or(&[], Vec::as_slice), self.request.units);
        }
    }

    /// False if no problem points at anything new.
    fn leave_out(&mut self, written: &Written, problems: &Problems) -> bool {
        let mut is_changed = false;
        for problem in problems.sorted() {
            let Some(span) = &problem.span else { continue };
            let refusal = match written.items.iter().find(|(bytes, _)| bytes.contains(&span.start)) {
                Some((_, Item::Joint(joint))) => Some(&mut self.joints[*joint].refusal),
                Some((_, Item::Feature { part, feature })) => {
                    self.parts.get_mut(part).map(|part| &mut part.features[*feature].refusal)
                }
                None => None,
            };
            if let Some(refusal @ None) = refusal {
                (*refusal, is_changed) = (Some(problem.message.clone()), true);
            }
        }
        for joint in self.joints.iter_mut().filter(|joint| joint.refusal.is_none()) {
            let lacks_feature =
                joint.ends.iter().any(|(part, feature)| self.parts[part].features[*feature].refusal.is_some());
            joint.refusal = lacks_feature.then(|| "one of its features is left out".to_owned());
        }
        is_changed
    }

    fn mark_gaps(&mut self, mechanism: &Mechanism) {
        let locating = mechanism.zones.iter().filter(|zone| {
            let gauge = &mechanism[zone.gauge];
            let stands = !gauge.datums.is_empty() || zone.gauge == mechanism[gauge.instance].frame;
            stands && !zone.translates && !gauge.orients_only
        });
        let datums = mechanism.gauges.iter().flat_map(|gauge| &gauge.datums).flat_map(|datum| datum.features.clone());
        let ends = mechanism.dimensions.iter().flat_map(|dimension| [dimension.gap.from, dimension.gap.to]);
        let located: BTreeSet<FeatureId> = locating.map(|zone| zone.feature).chain(datums).chain(ends).collect();
        let shells = mechanism.zones.iter().filter(|zone| matches!(zone.shape, ZoneShape::Shell { .. }));
        let profiled: BTreeSet<FeatureId> = shells.map(|zone| zone.feature).collect();
        let mut first = BTreeMap::new();
        for (index, feature) in mechanism.features.iter().enumerate() {
            first.entry((mechanism[feature.instance].part.as_str(), feature.key.as_str())).or_insert(FeatureId(index));
        }
        for (&index, part) in &mut self.parts {
            let is_alone = part.features.iter().map(|feature| feature.members.len()).sum::<usize>() == 1;
            for feature in &mut part.features {
                let Some(&id) = first.get(&(self.keys[index].as_str(), feature.name.as_str())) else { continue };
                if mechanism[id].shape.size().is_some() && mechanism[id].limits.is_none() && !profiled.contains(&id) {
                    feature.lacks.push("no size");
                }
                if !is_alone && !located.contains(&id) {
                    feature.lacks.push("no datum or location");
                }
            }
        }
    }
}
