//! Finds the surfaces of different instances that face each other across a small gap.

use super::Resolver;
use super::gaps::{Measure, Medium, across, overrun};
use super::pairs::{self, Pair};
use super::requirements::DEEPEST_OVERRUN;
use super::scene::{Scene, Site};
use crate::geometry::{Placement, Vector};
use crate::mechanism::GapShape;
use crate::step::Id;

/// A feature or a pattern of one instance.
#[derive(Clone, Debug)]
pub struct Tagged {
    /// The instance's name, the part's key and the feature's key.
    pub owner: String,
    pub part: String,
    pub feature: String,
    pub model_instance: usize,
    /// Its normal or its axis, in the part's coordinates.
    pub direction: Vector,
    pub is_round: bool,
    /// A frame is on it, perhaps the general one.
    pub is_toleranced: bool,
}

#[derive(Clone, Debug)]
pub struct Neighbours {
    pub features: [Tagged; 2],
    /// Negative where they cut into each other, and for planes that lie behind each other.
    pub gap: f64,
    /// One lies far behind the other, as a bolt in a flange does behind the flange's rim.
    pub is_hidden: bool,
}

impl Resolver<'_> {
    /// With the model's instances at these placements: the pairs whose gap is within `reach` of nothing.
    pub fn neighbours(&self, placements: &[Placement], reach: f64) -> Vec<Neighbours> {
        let scene = Scene::new(&self.roster, self.assembly, &|instance| placements[instance]);
        let sites: Vec<&Site> = scene.sites().iter().collect();
        let measure = |a: &Site, b: &Site| -> Vec<Measure> {
            let facing = if a.entry < b.entry { across(&a.form, &b.form, Medium::Air) } else { return Vec::new() };
            if facing.is_empty() { overrun(&a.form, &b.form).into_iter().collect() } else { facing }
        };
        let tagged = |site: &Site| {
            let (entry, drawing, member) =
                (&self.roster.entries[site.entry], scene.drawing(site.entry), scene.member(site));
            Tagged {
                owner: entry.name.clone(),
                part: drawing.key.clone(),
                feature: scene.feature(site).key.value.clone(),
                model_instance: entry.model_instance,
                direction: member.form.direction(),
                is_round: member.form.cylinder().is_some(),
                is_toleranced: drawing.callouts.iter().any(|callout| callout.feature == member.feature),
            }
        };
        let near = pairs::within(&sites, &sites, reach, &measure).into_iter().filter(|pair| pair.drawn() <= reach);
        let describe = |pair: Pair| {
            let is_fit = matches!(pair.measures[0].shape, GapShape::Radial(_));
            let is_hidden = !is_fit && pair.drawn() < -DEEPEST_OVERRUN;
            Neighbours { features: [pair.from, pair.to].map(tagged), gap: pair.drawn(), is_hidden }
        };
        near.map(describe).collect()
    }

    /// For each of the study's parts: its key, one of its instances in the model, and the faces that it tags.
    pub fn tagged_faces(&self) -> Vec<(&str, usize, Vec<Id>)> {
        let mut entries: Vec<_> = self.roster.entries.iter().collect();
        entries.dedup_by_key(|entry| &self.roster.drawings[entry.drawing].key);
        let describe = |entry: &super::roster::Entry| {
            let drawing = &self.roster.drawings[entry.drawing];
            let faces = drawing.members.iter().flat_map(|member| member.faces.iter().copied());
            (drawing.key.as_str(), entry.model_instance, faces.collect())
        };
        entries.into_iter().map(describe).collect()
    }
}
