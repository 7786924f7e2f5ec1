//! Makes features of the surfaces that are in joints: patterns and coplanar faces go together.

use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;

use super::joints::{Meeting, Site};
use super::names::Product;
use super::tags::name_and_tag;
use crate::geometry::thresholds::TOUCHING;
use crate::mechanism::forms::{Flat, Form, Opposed, parallel};
use crate::mechanism::pmi::{Says, Sheet, Surfaces};
use crate::setup::ContactKind;
use crate::step::{Assembly, Surface, SurfaceKind};
use crate::study::{Standard, Units};

pub struct PartDraft<'a> {
    pub product: String,
    pub instances: usize,
    pub sheet: Sheet<'a>,
    pub features: Vec<FeatureDraft>,
    pub feature_of: BTreeMap<Site, usize>,
    /// The values of `general`.
    pub general: Vec<String>,
}

pub struct FeatureDraft {
    pub name: String,
    pub members: Vec<(Site, Form)>,
    /// Its key and value.
    pub tag: String,
    pub description: String,
    /// Its letter in the model's PMI.
    pub letter: Option<String>,
    /// A letter, and the frame that ties it to the datums before it.
    pub guess: Option<(String, Option<String>)>,
    /// The tolerances that it still needs.
    pub lacks: Vec<&'static str>,
    /// Why `check` would not take it.
    pub refusal: Option<String>,
}

/// The parts that a site meets, and how.
type Partners = BTreeSet<(usize, ContactKind)>;

pub fn draft_parts<'a>(
    assembly: &'a Assembly,
    products: &[Product],
    meetings: &[Meeting],
    units: Units,
) -> BTreeMap<usize, PartDraft<'a>> {
    let (mut sites, mut counts) = (BTreeMap::<usize, BTreeMap<Site, Partners>>::new(), vec![0; products.len()]);
    for Meeting { contact, ends } in meetings {
        for (own, other) in [(ends[0], ends[1]), (ends[1], ends[0])] {
            sites.entry(own.0).or_default().entry(own.1).or_default().insert((other.0, contact.kind));
        }
    }
    assembly.instances.iter().for_each(|instance| counts[products[instance.part].first] += 1);
    if let [only] = assembly.instances[..] {
        sites.entry(only.part).or_default();
    }
    let draft = |(index, sites): (usize, BTreeMap<Site, Partners>)| {
        let (model, product) = (&assembly.parts[index], products[index].name.clone());
        let sheet = Sheet::read(model, model.pmi(), units, Standard::Iso);
        let (features, feature_of, general) = Default::default();
        let mut part = PartDraft { product, instances: counts[index], sheet, features, feature_of, general };
        let sites = if sites.is_empty() { part.annotated_sites() } else { sites };
        part.group(&sites);
        name_and_tag(&mut part.features, model.surfaces(), units);
        (index, part)
    };
    sites.into_par_iter().map(draft).collect()
}

fn form(surfaces: &[Surface], [first, second]: Site) -> Option<Form> {
    match [first, second].map(|surface| &surfaces[surface].kind) {
        [SurfaceKind::Cylinder { cylinder, .. }, _] => Some(Form::Cylinder(*cylinder)),
        [SurfaceKind::Plane(plane), _] if plane.outline.edges.is_empty() => None,
        [SurfaceKind::Plane(plane), _] if first == second => Some(Form::Plane(Box::new(Flat::new(plane.clone())))),
        [SurfaceKind::Plane(a), SurfaceKind::Plane(b)] => {
            Some(Form::Width(Box::new(Opposed::new(&Flat::new(a.clone()), &Flat::new(b.clone()))?)))
        }
        _ => None,
    }
}

/// Faces in one plane, or like holes, shafts, slots or tabs that stand side by side.
fn go_together(a: &Form, b: &Form) -> bool {
    let is_like = a.noun() == b.noun()
        && parallel(a.direction(), b.direction())
        && (a.size().unwrap_or_default() - b.size().unwrap_or_default()).abs() <= TOUCHING;
    is_like
        && match (a, b) {
            (Form::Plane(a), Form::Plane(b)) => a.normal().dot(b.normal()) > 0.0 && a.height_of(b).abs() <= TOUCHING,
            (Form::Cylinder(a), Form::Cylinder(b)) => {
                (a.middle() - b.middle()).dot(a.direction()).abs() < a.length().min(b.length()) / 2.0
            }
            _ => true,
        }
}

impl PartDraft<'_> {
    pub fn usable_annotations(&self) -> usize {
        let says_something = |says: &Says| !matches!(says, Says::Nothing);
        self.sheet
            .entries
            .iter()
            .filter(|entry| self.sheet.hindrance(entry).is_none() && says_something(&entry.says))
            .count()
    }

    /// For a part that stands alone.
    fn annotated_sites(&self) -> BTreeMap<Site, Partners> {
        let (atlas, mut sites) = (&self.sheet.atlas, BTreeMap::new());
        let usable = self.sheet.entries.iter().filter(|entry| entry.unusable().is_none());
        for entry in usable.filter(|entry| matches!(entry.says, Says::Datum(_) | Says::Frame(_))) {
            let surfaces = &entry.footprint.covered;
            if !atlas.has_opposed_planes(surfaces) {
                sites.extend(surfaces.iter().map(|&surface| ([surface; 2], Partners::new())));
            }
        }
        sites
    }

    /// The datum of the PMI that is a feature of this kind, with the site among its faces.
    fn datum_of(&self, site: Site, own: &Form) -> Option<String> {
        let surfaces = self.sheet.atlas.surfaces;
        let holds = |covered: &Surfaces| match own {
            Form::Width(_) => covered.iter().eq(&site),
            _ => {
                let is_like = |other: Form| other.noun() == own.noun() && (!own.is_plane() || go_together(own, &other));
                covered.contains(&site[0]) && covered.iter().all(|&at| form(surfaces, [at; 2]).is_some_and(is_like))
            }
        };
        let mut usable = self.sheet.entries.iter().filter(|entry| entry.unusable().is_none());
        usable.find_map(|entry| entry.letter().filter(|_| holds(&entry.footprint.covered)).map(str::to_owned))
    }

    /// Sites stay apart where they meet other parts, or carry other annotations.
    fn group(&mut self, sites: &BTreeMap<Site, Partners>) {
        let mut candidates: BTreeMap<_, Vec<usize>> = BTreeMap::new();
        for (&site, partners) in sites {
            let Some(form) = form(self.sheet.atlas.surfaces, site) else { continue };
            let (letter, surfaces) = (self.datum_of(site, &form), Surfaces::from(site));
            let annotations = self.sheet.entries.iter().filter(|entry| entry.footprint.touches(&surfaces));
            let annotations: Vec<_> = annotations.map(|entry| entry.id).collect();
            let known = candidates.entry(letter.clone().ok_or((partners, annotations))).or_default();
            let joins = |&feature: &usize| letter.is_some() || go_together(&self.features[feature].members[0].1, &form);
            let feature = known.iter().copied().find(joins).unwrap_or_else(|| {
                let (name, members, tag, description, guess, lacks, refusal) = Default::default();
                self.features.push(FeatureDraft { name, members, tag, description, letter, guess, lacks, refusal });
                known.push(self.features.len() - 1);
                self.features.len() - 1
            });
            self.features[feature].members.push((site, form));
            self.feature_of.insert(site, feature);
        }
    }
}
