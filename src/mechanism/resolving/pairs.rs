//! Finds which sites of two references go together, without trying every pair.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::form::Flat;
use super::gaps::Measure;
use super::scene::Site;
use crate::geometry::BoxIndex;
use crate::geometry::thresholds::TOUCHING;

/// The search for the nearest partner starts this far out, in millimetres, and widens by this factor.
const FIRST_REACH: f64 = 1.0;
const WIDENING: f64 = 4.0;

pub struct Pair<'a> {
    pub from: &'a Site,
    pub to: &'a Site,
    /// At least one.
    pub measures: Vec<Measure>,
}

/// What two sites have between them; nothing if they do not go together.
pub type Measurer<'m> = &'m dyn Fn(&Site, &Site) -> Vec<Measure>;

impl<'a> Pair<'a> {
    fn new(from: &'a Site, to: &'a Site, measure: Measurer) -> Option<Self> {
        let measures = if from.key() == to.key() { Vec::new() } else { measure(from, to) };
        (!measures.is_empty()).then_some(Self { from, to, measures })
    }

    pub fn drawn(&self) -> f64 {
        self.measures.iter().map(Measure::drawn).fold(f64::INFINITY, f64::min)
    }

    /// The same whichever way round it is.
    fn key(&self) -> [(usize, usize); 2] {
        [self.from.key().min(self.to.key()), self.from.key().max(self.to.key())]
    }
}

/// All pairs that are no more than `reach` apart, and perhaps others.
pub fn within<'a>(from: &[&'a Site], to: &[&'a Site], reach: f64, measure: Measurer) -> Vec<Pair<'a>> {
    let index = BoxIndex::new(to.iter().map(|site| site.bounds));
    let partners = |&site: &&'a Site| {
        let near = index.meeting(&site.bounds.grown(reach + 2.0 * TOUCHING));
        near.into_iter().filter_map(move |other| Pair::new(site, to[other], measure))
    };
    let mut seen = FxHashSet::default();
    from.iter().flat_map(partners).filter(|pair| seen.insert(pair.key())).collect()
}

/// For each site on either side, the pairs that are no farther apart than `limit` of its nearest.
pub fn nearest<'a>(from: &[&'a Site], to: &[&'a Site], limit: fn(f64) -> f64, measure: Measurer) -> Vec<Pair<'a>> {
    let mut found = BTreeMap::new();
    for (sites, others, forwards) in [(from, to, true), (to, from, false)] {
        let index = BoxIndex::new(others.iter().map(|site| site.bounds));
        for &site in sites {
            let pair = |at: usize| {
                if forwards { Pair::new(site, others[at], measure) } else { Pair::new(others[at], site, measure) }
            };
            for pair in search_outwards(site, &index, others.len(), limit, pair) {
                found.entry(pair.key()).or_insert(pair);
            }
        }
    }
    found.into_values().collect()
}

fn search_outwards<'a>(
    site: &Site,
    index: &BoxIndex,
    count: usize,
    limit: fn(f64) -> f64,
    pair: impl Fn(usize) -> Option<Pair<'a>>,
) -> Vec<Pair<'a>> {
    let (mut tried, mut pairs, mut reach) = (FxHashSet::default(), Vec::new(), FIRST_REACH);
    loop {
        pairs.extend(
            index.meeting(&site.bounds.grown(reach)).into_iter().filter(|&at| tried.insert(at)).filter_map(&pair),
        );
        let farthest = limit(pairs.iter().map(Pair::drawn).fold(f64::INFINITY, f64::min));
        if farthest <= reach || tried.len() == count || !reach.is_finite() {
            pairs.retain(|pair| pair.drawn() <= farthest);
            return pairs;
        }
        reach *= WIDENING;
    }
}

/// Each face with the nearest that faces it, but for those that a nearer one stands in front of.
pub fn in_sight<'a>(from: &[&'a Site], to: &[&'a Site], measure: Measurer) -> Vec<Pair<'a>> {
    let pairs = nearest(from, to, |least| least + TOUCHING, measure);
    let mut by_site: FxHashMap<_, Vec<&Pair>> = FxHashMap::default();
    for pair in &pairs {
        pair.key().into_iter().for_each(|key| by_site.entry(key).or_default().push(pair));
    }
    let area = |pair: &Pair| pair.measures[0].element().map(|element| Flat::of_region(element.clone()));
    let hides = |near: &Pair, far: &Pair| {
        near.drawn() < far.drawn() - TOUCHING && area(near).zip(area(far)).is_some_and(|(a, b)| a.overlap(&b).is_some())
    };
    let hidden: Vec<bool> = pairs
        .iter()
        .map(|pair| pair.key().iter().flat_map(|key| &by_site[key]).any(|near| hides(near, pair)))
        .collect();
    pairs.into_iter().zip(hidden).filter(|(_, hidden)| !hidden).map(|(pair, _)| pair).collect()
}
