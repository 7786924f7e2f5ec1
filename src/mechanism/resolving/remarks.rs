//! States what was assumed or ignored, and warns where the assumption of perfect form bites.

use std::collections::BTreeMap;

use super::builder::Builder;
use super::form::lengthwise;
use crate::geometry::thresholds::TOUCHING;
use crate::mechanism::{Contact, FeatureId, GapShape, Joint, Remark, RemarkKind, Shape};
use crate::study::Standard;

impl Builder<'_> {
    pub fn add_remarks(&mut self) {
        let mut gathered = Gathered::default();
        for (index, site) in self.sites.iter().enumerate() {
            let (drawing, feature) = (self.scene.drawing(site.entry), self.scene.member(site).feature);
            for note in drawing.notes.iter().filter(|note| note.feature.is_none_or(|own| own == feature)) {
                gathered.add(note.kind, note.text.clone(), FeatureId(index));
            }
        }
        for joint in &self.mechanism.joints {
            for feature in [joint.gap.from, joint.gap.to] {
                if let Some(text) =
                    self.short_contact(joint, feature).or_else(|| self.fit_without_envelope(joint, feature))
                {
                    gathered.add(RemarkKind::Warning, text, feature);
                }
            }
        }
        self.mechanism.remarks.splice(0..0, gathered.remarks);
    }

    /// `plate.holes`, for any member of any instance.
    fn drawing_name(&self, feature: FeatureId) -> String {
        let feature = &self.mechanism[feature];
        format!("{}.{}", self.mechanism[feature.instance].part, feature.key)
    }

    fn short_contact(&self, joint: &Joint, feature: FeatureId) -> Option<String> {
        let (Shape::Plane(face), GapShape::Normal { element }) = (&self.mechanism[feature].shape, &joint.gap.shape)
        else {
            return None;
        };
        let (drawn, length) = (self.scene.feature(self.sites[feature.0]), lengthwise(face));
        (!drawn.has_flatness && !drawn.perfect && element.width(length) < face.width(length) / 2.0 - TOUCHING).then(|| {
            let name = self.drawing_name(feature);
            format!("a contact covers less than half the length of {name}, which has no flatness tolerance: the real face may tilt more there")
        })
    }

    fn fit_without_envelope(&self, joint: &Joint, feature: FeatureId) -> Option<String> {
        let is_fit = joint.contact == Contact::Floating && !matches!(joint.gap.shape, GapShape::Normal { .. });
        let drawn = self.scene.feature(self.sites[feature.0]);
        let size_counts = !joint.gap.sizes.is_empty() && self.mechanism[feature].limits.is_some() && !drawn.perfect;
        (self.study.standard == Standard::Iso && is_fit && size_counts && !drawn.envelope).then(|| {
            format!(
                "the size of {} lacks `E`, so under ISO its form errors may take play from its fit",
                self.drawing_name(feature)
            )
        })
    }
}

/// Each remark once, with all the features that it concerns.
#[derive(Default)]
struct Gathered {
    remarks: Vec<Remark>,
    places: BTreeMap<String, usize>,
}

impl Gathered {
    fn add(&mut self, kind: RemarkKind, text: String, feature: FeatureId) {
        let place = *self.places.entry(text).or_insert_with_key(|text| {
            self.remarks.push(Remark { kind, features: Vec::new(), text: text.clone() });
            self.remarks.len() - 1
        });
        let features = &mut self.remarks[place].features;
        if features.last() != Some(&feature) {
            features.push(feature);
        }
    }
}
