//! The parts and surfaces that a filter lets through, each with a name and a tag.

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::describe::{Kind, size};
use crate::geometry::Point;
use crate::geometry::thresholds::TOUCHING;
use crate::step::{Assembly, Instance, Landmark, Landmarks, Part, Surface, SurfaceKind};
use crate::study::Units;

/// So many of the model's parts are named when a filter finds none.
const SUGGESTED_PARTS: usize = 8;

/// Lengths are millimetres.
#[derive(Clone, Debug)]
pub struct Filter {
    /// Names, or pieces of names. Empty lets all parts through.
    pub parts: Vec<String>,
    pub kinds: Vec<Kind>,
    /// The least and the greatest size.
    pub sizes: [f64; 2],
    /// Lists the nearest surfaces first, instead of the largest.
    pub near: Option<Point>,
    /// For each part.
    pub most: usize,
}

pub struct Listing<'a> {
    pub assembly: &'a Assembly,
    pub parts: Vec<ListedPart<'a>>,
    /// Of the tags, and of all that is printed for people.
    pub units: Units,
}

pub struct ListedPart<'a> {
    /// Among the assembly's parts.
    pub index: usize,
    pub part: &'a Part,
    /// For a study; no other part has it.
    pub key: String,
    /// As a study names it: `bolt #2` is the second of several products called `bolt`.
    pub product: String,
    pub instances: Vec<&'a Instance>,
    pub features: Vec<ListedFeature<'a>>,
    /// How many more surfaces pass the filter than are listed.
    pub cut_off: usize,
}

pub struct ListedFeature<'a> {
    /// Such as `hole_3`, for the third largest hole, whatever the filter.
    pub key: String,
    pub surface: &'a Surface,
    /// The name of its faces, if no other surface has it.
    pub name: Option<&'a str>,
    pub landmark: Landmark,
}

impl<'a> Listing<'a> {
    /// Reads the faces of the chosen parts only. The error names a filter that finds no part.
    pub fn new(assembly: &'a Assembly, filter: &Filter, units: Units) -> Result<Self, String> {
        let mut chosen = vec![filter.parts.is_empty(); assembly.parts.len()];
        let keys = part_keys(&assembly.parts);
        for wanted in &filter.parts {
            parts_called(wanted, &assembly.parts, &keys)?.into_iter().for_each(|index| chosen[index] = true);
        }
        let mut instances = vec![Vec::new(); assembly.parts.len()];
        assembly.instances.iter().for_each(|instance| instances[instance.part].push(instance));
        let mut namesakes: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
        assembly
            .parts
            .iter()
            .zip(0..)
            .for_each(|(part, index)| namesakes.entry(&part.product).or_default().push(index));
        let numbered = keys.into_par_iter().zip(instances).enumerate().filter(|(index, _)| chosen[*index]);
        let parts = numbered.map(|(index, (key, instances))| {
            let part = &assembly.parts[index];
            let (features, cut_off) = features(part.surfaces(), filter, units);
            let product = match &namesakes[part.product.as_str()][..] {
                [_] => part.product.clone(),
                all => format!("{} #{}", part.product, all.partition_point(|&other| other <= index)),
            };
            ListedPart { index, part, key, product, instances, features, cut_off }
        });
        Ok(Self { assembly, parts: parts.collect(), units })
    }

    pub fn is_whole(&self) -> bool {
        self.parts.len() == self.assembly.parts.len()
    }

    /// What the reader left out or assumed, and the faces that it cannot read.
    pub fn warnings(&self) -> Vec<String> {
        let damage = self.parts.iter().filter_map(|listed| {
            let mut reasons = listed.part.surfaces().iter().filter_map(|surface| match &surface.kind {
                SurfaceKind::Damaged(reason) => Some(reason),
                _ => None,
            });
            let (first, product) = (reasons.next()?, &listed.part.product);
            Some(match reasons.count() {
                0 => format!("a face of `{product}` is damaged, and cannot be tagged: {first}"),
                more => {
                    format!("{} faces of `{product}` are damaged, and cannot be tagged; the first: {first}", more + 1)
                }
            })
        });
        self.assembly.warnings.iter().cloned().chain(damage).collect()
    }
}

/// Those with just that name, in any letter case; or else those whose name holds it.
fn parts_called(wanted: &str, parts: &[Part], keys: &[String]) -> Result<Vec<usize>, String> {
    let lower = wanted.to_lowercase();
    let matching = |test: &dyn Fn(String) -> bool| -> Vec<usize> {
        let names = |index: usize| [&parts[index].product, &keys[index]].into_iter().chain(&parts[index].aliases);
        (0..parts.len()).filter(|&index| names(index).any(|name| test(name.to_lowercase()))).collect()
    };
    let found = [matching(&|name| name == lower), matching(&|name| name.contains(&lower))];
    found.into_iter().find(|found| !found.is_empty()).ok_or_else(|| {
        let mut names: Vec<&str> = parts.iter().map(|part| part.product.as_str()).collect();
        names.sort_by_cached_key(|name| strsim::levenshtein(&name.to_lowercase(), &lower));
        let more = if names.len() > SUGGESTED_PARTS { ", …" } else { "" };
        names.truncate(SUGGESTED_PARTS);
        format!("the model has no part `{wanted}`; its parts are `{}`{more}", names.join("`, `"))
    })
}

/// The products' names, cut down to what a key can hold without quotes.
pub fn part_keys(parts: &[Part]) -> Vec<String> {
    let (mut taken, mut copies) = (FxHashSet::default(), FxHashMap::default());
    let key = |part: &Part| {
        let words = part.product.split(|letter: char| !letter.is_ascii_alphanumeric() && !"_-".contains(letter));
        let stem = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("_");
        let stem = if stem.is_empty() { "part".to_owned() } else { stem };
        let (mut key, copy) = (stem.clone(), copies.entry(stem.clone()).or_insert(1));
        while !taken.insert(key.clone()) {
            *copy += 1;
            key = format!("{stem}_{copy}");
        }
        key
    };
    parts.iter().map(key).collect()
}

/// Such as `hole_3`, for the third largest hole.
pub fn surface_keys(surfaces: &[Surface]) -> Vec<String> {
    let mut counts = [0; Kind::ALL.len()];
    let key = |kind: Kind| {
        counts[kind as usize] += 1;
        format!("{}_{}", kind.word(), counts[kind as usize])
    };
    surfaces.iter().map(Kind::of).map(key).collect()
}

fn features<'a>(surfaces: &'a [Surface], filter: &Filter, units: Units) -> (Vec<ListedFeature<'a>>, usize) {
    let mut passing = Vec::new();
    let mut bearers: FxHashMap<&str, FxHashSet<usize>> = FxHashMap::default();
    for (index, (surface, key)) in surfaces.iter().zip(surface_keys(surfaces)).enumerate() {
        let kind = Kind::of(surface);
        for name in surface.names() {
            bearers.entry(name).or_default().insert(index);
        }
        if filter.kinds.contains(&kind) && filter.admits_size(surface) {
            let distance = filter.near.map_or(0.0, |point| surface.distance(point));
            passing.push((distance, index, key));
        }
    }
    passing.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (cut_off, landmarks) = (passing.len().saturating_sub(filter.most), Landmarks::new(surfaces));
    let feature = |(_, index, key): (f64, usize, String)| {
        let surface = &surfaces[index];
        let name = surface.names().find(|name| bearers[name].len() == 1);
        ListedFeature { key, surface, name, landmark: landmarks.of(index, units.millimetres()) }
    };
    (passing.into_par_iter().take(filter.most).map(feature).collect(), cut_off)
}

impl Filter {
    fn admits_size(&self, surface: &Surface) -> bool {
        let [least, greatest] = self.sizes;
        (least <= 0.0 && greatest.is_infinite()) || (least - TOUCHING..=greatest + TOUCHING).contains(&size(surface))
    }
}
