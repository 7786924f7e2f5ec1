//! The mechanism under construction. An instance joins it when one of its features is first asked for.

use rustc_hash::FxHashMap;

use super::gaps::{Measure, distance};
use super::scene::{Scene, Site};
use crate::mechanism::{Dimension, Feature, FeatureId, Gap, InstanceId, Mechanism, SizeLimits, SizeTerm, ToleranceId};
use crate::study::{Problems, Reference, Study};

pub struct Builder<'a> {
    pub study: &'a Study,
    pub scene: &'a Scene<'a>,
    pub mechanism: Mechanism,
    pub problems: Problems,
    /// A sweep has placed the instances.
    pub is_moved: bool,
    /// By feature: its site.
    pub sites: Vec<&'a Site>,
    /// By entry of the roster.
    admitted: Vec<Option<Admitted>>,
    /// By part: where its tolerances begin. Identical products of one name share them, so their number is in the key.
    first_tolerances: FxHashMap<(&'a str, usize), usize>,
}

/// Where an instance's things are in the mechanism.
#[derive(Clone, Copy)]
pub struct Admitted {
    pub entry: usize,
    pub instance: InstanceId,
    first_feature: usize,
    first_tolerance: usize,
}

impl Admitted {
    pub fn feature(&self, member: usize) -> FeatureId {
        FeatureId(self.first_feature + member)
    }

    pub fn tolerance(&self, of_drawing: usize) -> ToleranceId {
        ToleranceId(self.first_tolerance + of_drawing)
    }
}

impl<'a> Builder<'a> {
    pub fn new(study: &'a Study, scene: &'a Scene<'a>, problems: Problems) -> Self {
        let admitted = vec![None; scene.roster.entries.len()];
        let (mechanism, first_tolerances) = Default::default();
        Self { study, scene, mechanism, problems, is_moved: false, sites: Vec::new(), admitted, first_tolerances }
    }

    /// The sites that a reference covers; none after a mistake.
    pub fn covered(&mut self, reference: &Reference) -> Option<Vec<&'a Site>> {
        self.problems.keep(self.scene.covered(reference)).filter(|sites| !sites.is_empty())
    }

    pub fn feature(&mut self, site: &Site) -> FeatureId {
        self.admit(site.entry).feature(site.member)
    }

    pub fn gap(&mut self, from: &Site, to: &Site, measure: Measure) -> Gap {
        let features = [self.feature(from), self.feature(to)];
        let terms = features.into_iter().zip(measure.factors).filter(|&(_, factor)| factor != 0.0);
        let sizes = terms.map(|(feature, factor)| SizeTerm { feature, factor }).collect();
        Gap { from: features[0], to: features[1], nominal: measure.nominal, sizes, shape: measure.shape }
    }

    pub fn admit(&mut self, entry: usize) -> Admitted {
        if let Some(admitted) = self.admitted[entry] {
            return admitted;
        }
        let (drawing, mechanism) = (self.scene.drawing(entry), &mut self.mechanism);
        let first_tolerance =
            *self.first_tolerances.entry((&drawing.key, drawing.tolerances.len())).or_insert_with(|| {
                mechanism.tolerances.extend_from_slice(&drawing.tolerances);
                mechanism.tolerances.len() - drawing.tolerances.len()
            });
        let instance = InstanceId(mechanism.instances.len());
        let admitted = Admitted { entry, instance, first_feature: mechanism.features.len(), first_tolerance };
        self.admitted[entry] = Some(admitted);
        self.add_features(admitted);
        self.add_instance_with_zones(admitted);
        self.add_dimensions(admitted);
        admitted
    }

    fn add_features(&mut self, admitted: Admitted) {
        for (index, member) in self.scene.drawing(admitted.entry).members.iter().enumerate() {
            let site = self.scene.site(admitted.entry, index);
            self.sites.push(site);
            self.mechanism.features.push(Feature {
                name: self.scene.name(site),
                key: self.scene.feature(site).key.value.clone(),
                instance: admitted.instance,
                shape: site.form.shape(),
                limits: member.limits.map(|limits| SizeLimits {
                    min: limits.min,
                    max: limits.max,
                    tolerance: admitted.tolerance(limits.tolerance),
                }),
                faces: member.faces.clone(),
            });
        }
    }

    fn add_dimensions(&mut self, admitted: Admitted) {
        for drawn in &self.scene.drawing(admitted.entry).dimensions {
            let [from, to] = drawn.members.map(|member| self.scene.site(admitted.entry, member));
            let measure = distance(&from.form, &to.form, None).map_err(|mistake| mistake.at(&drawn.span));
            if let Some(measure) = self.problems.keep(measure) {
                let (gap, limits) = (self.gap(from, to, measure), drawn.limits);
                let tolerance = admitted.tolerance(limits.tolerance);
                self.mechanism.dimensions.push(Dimension { tolerance, gap, min: limits.min, max: limits.max });
            }
        }
    }
}
