//! Readable names for parts and features.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::geometry::Vector;
use crate::mechanism::forms::{Form, parallel};
use crate::report::inspect::{length, part_keys};
use crate::step::Assembly;
use crate::study::Units;

/// Towards plus and minus X, Y and Z, with Z up.
const SIDES: [[&str; 2]; 3] = [["right", "left"], ["back", "front"], ["top", "bottom"]];
const LONGEST_FACE_NAME: usize = 24;

/// How a study refers to one of the model's parts.
pub struct Product {
    pub key: String,
    /// The value of `product`.
    pub name: String,
    /// The part that stands for it: parts of one name and one shape are described once.
    pub first: usize,
}

pub fn products(assembly: &Assembly) -> Vec<Product> {
    let parts = &assembly.parts;
    let mut namesakes: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
    parts.iter().enumerate().for_each(|(index, part)| namesakes.entry(&part.product).or_default().push(index));
    let are_alike = |all: &[usize]| all.iter().all(|&other| parts[all[0]].is_like(&parts[other]));
    let alike: BTreeSet<&str> = namesakes.iter().filter(|(_, all)| are_alike(all)).map(|(name, _)| *name).collect();
    let product = |(index, key): (usize, String)| {
        let (name, all) = (parts[index].product.clone(), &namesakes[parts[index].product.as_str()]);
        if alike.contains(name.as_str()) {
            return Product { key, name, first: all[0] };
        }
        Product { key, name: format!("{name} #{}", all.partition_point(|&other| other <= index)), first: index }
    };
    part_keys(parts).into_iter().enumerate().map(product).collect()
}

/// `top`, `holes_6p6`, `slot_8`.
pub fn of_form(form: &Form, is_pattern: bool, units: Units) -> String {
    let Some(size) = form.size() else {
        let axis = Vector::AXES.iter().position(|&axis| parallel(axis, form.direction()));
        return axis.map_or("face", |axis| SIDES[axis][usize::from(form.direction()[axis] < 0.0)]).to_owned();
    };
    format!("{}{}_{}", form.noun(), if is_pattern { "s" } else { "" }, length(size, units).replace('.', "p"))
}

/// A face's name as a key, if it reads like a word that a person chose.
pub fn of_face(name: &str) -> Option<String> {
    let is_word = name.starts_with(|first: char| first.is_ascii_alphabetic())
        && name.chars().all(|letter| letter.is_ascii_alphanumeric() || "_- ".contains(letter))
        && name.chars().filter(char::is_ascii_digit).count() < 3
        && name.chars().filter(char::is_ascii_alphabetic).count() >= 3
        && name.len() <= LONGEST_FACE_NAME;
    is_word.then(|| name.to_lowercase().replace(' ', "_"))
}

/// `top`, then `top-2`.
pub fn distinct(name: String, taken: &mut BTreeSet<String>) -> String {
    let mut candidates = [name.clone()].into_iter().chain((2..).map(|number| format!("{name}-{number}")));
    candidates.find(|candidate| taken.insert(candidate.clone())).unwrap_or_default()
}
