//! The edges of a cone, from incidence alone: a ray's neighbours are those that share a maximal set of its constraints.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::{Lists, has};
use crate::polytope::rows::scramble;

/// Up to this many rays, comparing the bit sets of all pairs is the fastest way.
const FEW_RAYS: usize = 48;
/// Degenerate rays are shared out among threads in runs of this many.
const RUN: usize = 512;

/// Each ray's neighbours, in a cone that is pointed in `rank` dimensions.
pub fn graph(tight: &Lists, constraints: usize, rank: usize) -> Lists {
    let mut finder = EdgeFinder::default();
    let edges = finder.edges(tight, constraints, rank);
    Lists::grouped(tight.len(), edges.iter().flat_map(|&(a, b)| [(a, b), (b, a)]))
}

#[derive(Default)]
pub struct EdgeFinder {
    edges: Vec<(u32, u32)>,
    masks: Vec<u128>,
    candidates: Vec<(u128, u32)>,
    /// Each constraint's number among those that the rays lie on, plus one; zero between calls.
    local: Vec<u32>,
    open_edges: FxHashMap<u64, u32>,
}

impl EdgeFinder {
    /// Each edge once.
    pub fn edges(&mut self, tight: &Lists, constraints: usize, rank: usize) -> &[(u32, u32)] {
        self.edges.clear();
        // The two ends of an edge share at least this many constraints.
        let shared = rank.saturating_sub(2);
        if shared == 0 {
            self.edges.extend((tight.len() == 2).then_some((0, 1)));
        } else if tight.len() <= FEW_RAYS && constraints <= u128::BITS as usize {
            self.among_few(tight, shared);
        } else {
            self.between_simple(tight, shared);
            self.at_degenerate(tight, constraints, shared);
        }
        &self.edges
    }

    fn among_few(&mut self, tight: &Lists, shared: usize) {
        self.masks.clear();
        self.masks.extend(tight.iter().map(|list| list.iter().fold(0, |mask, constraint| mask | 1 << constraint)));
        for (&mask, ray) in self.masks.iter().zip(0..) {
            self.candidates.clear();
            let others = self.masks.iter().zip(0..).map(|(other, index)| (mask & other, index));
            self.candidates.extend(others.filter(|&(both, other)| other != ray && both.count_ones() >= shared as u32));
            for &(both, other) in self.candidates.iter().filter(|candidate| candidate.1 > ray) {
                if !self.candidates.iter().any(|&(wider, third)| third != other && wider & both == both) {
                    self.edges.push((ray, other));
                }
            }
        }
    }

    /// A simple ray has one edge for each constraint that it can leave, so two of them meet in a hash table.
    fn between_simple(&mut self, tight: &Lists, shared: usize) {
        self.open_edges.clear();
        for (list, ray) in tight.iter().zip(0..).filter(|(list, _)| list.len() == shared + 1) {
            let all = list.iter().fold(0, |sum, &constraint| sum ^ scramble(constraint.into()));
            for &left in list {
                if let Some(other) = self.open_edges.insert(all ^ scramble(left.into()), ray) {
                    self.edges.push((other, ray));
                }
            }
        }
    }

    fn at_degenerate(&mut self, tight: &Lists, constraints: usize, shared: usize) {
        let degenerate: Vec<u32> =
            (0..tight.len() as u32).filter(|&ray| tight[ray as usize].len() > shared + 1).collect();
        if degenerate.is_empty() {
            return;
        }
        let (tight, used) = self.renumbered(tight, constraints);
        let columns = tight.transposed(used);
        let search = |rays: &[u32]| {
            let mut star = Star { places: vec![0; tight.len()], ..Star::default() };
            let mut edges = Vec::new();
            for &ray in rays {
                star.gather(&tight, &columns, ray, shared);
                let unseen = |&other: &u32| other > ray || tight[other as usize].len() <= shared + 1;
                edges.extend(star.maximal().filter(unseen).map(|other| (ray, other)));
            }
            edges
        };
        if degenerate.len() <= RUN {
            self.edges.extend(search(&degenerate));
        } else {
            self.edges.extend(degenerate.par_chunks(RUN).map(search).collect::<Vec<_>>().concat());
        }
    }

    /// The lists over only the constraints that occur in them, and how many those are.
    fn renumbered(&mut self, tight: &Lists, constraints: usize) -> (Lists, usize) {
        self.local.resize(constraints.max(self.local.len()), 0);
        let mut used = Vec::new();
        for &constraint in tight.iter().flatten() {
            if std::mem::replace(&mut self.local[constraint as usize], 1) == 0 {
                used.push(constraint as usize);
            }
        }
        used.sort_unstable();
        used.iter().zip(1..).for_each(|(&constraint, number)| self.local[constraint] = number);
        let mut lists = Lists::default();
        tight.iter().for_each(|list| lists.push(list.iter().map(|&constraint| self.local[constraint as usize] - 1)));
        used.iter().for_each(|&constraint| self.local[constraint] = 0);
        (lists, used.len())
    }
}

/// The rays that share enough constraints with one ray, each with the bit set of those that it shares.
#[derive(Default)]
struct Star {
    /// By ray: its place in `met`, plus one; zero between searches.
    places: Vec<u32>,
    met: Vec<(u32, usize)>,
    words: usize,
    bits: Vec<u64>,
    order: Vec<u32>,
    /// How many constraints each candidate shares, and its place in `met`.
    candidates: Vec<(usize, usize)>,
}

impl Star {
    fn gather(&mut self, tight: &Lists, columns: &Lists, ray: u32, shared: usize) {
        self.order.clear();
        self.order.extend(&tight[ray as usize]);
        self.order.sort_unstable_by_key(|&constraint| columns[constraint as usize].len());
        self.words = self.order.len().div_ceil(64);
        self.met.clear();
        self.bits.clear();
        self.candidates.clear();
        // A neighbour lies on at least one of these, so the most crowded constraints need not be scanned.
        let scanned = self.order.len() + 1 - shared;
        for (bit, &constraint) in self.order[..scanned].iter().enumerate() {
            for &other in columns[constraint as usize].iter().filter(|&&other| other != ray) {
                let place = &mut self.places[other as usize];
                if *place == 0 {
                    self.met.push((other, 0));
                    self.bits.resize(self.bits.len() + self.words, 0);
                    *place = self.met.len() as u32;
                }
                let place = *place as usize - 1;
                self.met[place].1 += 1;
                self.bits[place * self.words + bit / 64] |= 1 << (bit % 64);
            }
        }
        for (place, &(other, mut count)) in self.met.iter().enumerate() {
            self.places[other as usize] = 0;
            for bit in scanned..self.order.len() {
                if count + self.order.len() - bit < shared {
                    break;
                }
                if has(&tight[other as usize], self.order[bit]) {
                    count += 1;
                    self.bits[place * self.words + bit / 64] |= 1 << (bit % 64);
                }
            }
            if count >= shared {
                self.candidates.push((count, place));
            }
        }
    }

    fn maximal(&mut self) -> impl Iterator<Item = u32> {
        self.candidates.sort_unstable_by(|a, b| b.cmp(a));
        let bits = |place: usize| &self.bits[place * self.words..][..self.words];
        let mut kept = 0;
        for next in 0..self.candidates.len() {
            let own = bits(self.candidates[next].1);
            let covers =
                |&(_, wider): &(usize, usize)| own.iter().zip(bits(wider)).all(|(own, wider)| own & !wider == 0);
            if !self.candidates[..kept].iter().any(covers) {
                self.candidates.swap(kept, next);
                kept += 1;
            }
        }
        self.candidates[..kept].iter().map(|&(_, place)| self.met[place].0)
    }
}
