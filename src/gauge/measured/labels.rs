//! Which feature each group of points is of.

use crate::gauge::Group;
use crate::mechanism::{FeatureId, Mechanism};
use crate::study::{self, suggest};

pub struct Labelled<'a> {
    pub group: &'a Group,
    /// The feature, or the members of the pattern.
    pub members: Vec<FeatureId>,
    /// The name has a number, so its points are all of one member. The machine may count in another order than the
    /// study, so the number does not say which.
    pub is_one_member: bool,
}

/// The groups that name a feature, and the names of those that do not.
pub fn sort_out<'a>(
    part: &Mechanism,
    stated: &study::Part,
    groups: &'a [Group],
) -> Result<(Vec<Labelled<'a>>, Vec<&'a str>), String> {
    let (mut labelled, mut unknown) = (Vec::new(), Vec::new());
    for group in groups {
        let prefix = format!("{}.", stated.key);
        let name = group.name.strip_prefix(&prefix).unwrap_or(&group.name);
        let stem = name.trim_end_matches([']', ')']).trim_end_matches(|letter: char| letter.is_ascii_digit());
        let numbered = || Some((key(part, stated, stem.trim_end_matches(['[', '(', '_', '-', '.', '#', ' ']))?, true));
        match key(part, stated, name).map(|key| (key, false)).or_else(numbered) {
            Some((key, is_one_member)) => {
                let members: Vec<_> =
                    (0..part.features.len()).map(FeatureId).filter(|&id| part[id].key == key).collect();
                // `bore 2` is more likely another bore than the one that the study tags.
                if is_one_member && members.len() == 1 {
                    unknown.push(group.name.as_str());
                } else {
                    labelled.push(Labelled { group, members, is_one_member });
                }
            }
            None => unknown.push(group.name.as_str()),
        }
    }
    if let ([], [first, ..]) = (&labelled[..], &unknown[..]) {
        let cure = suggest(first, stated.features.iter().map(|feature| feature.key.as_str()));
        return Err(format!("no points are of a feature of {}, such as those of `{first}`; {cure}", stated.key));
    }
    Ok((labelled, unknown))
}

/// By its key, or else in any letter case, or else by its datum letter.
fn key<'a>(part: &'a Mechanism, stated: &'a study::Part, name: &str) -> Option<&'a str> {
    let (keys, lower) = (|| part.features.iter().map(|feature| feature.key.as_str()), name.to_lowercase());
    let letter = lower.trim_start_matches("datum").trim_start_matches([' ', '_']);
    let datum =
        stated.features.iter().find(|own| own.datum.as_ref().is_some_and(|own| own.eq_ignore_ascii_case(letter)));
    let lettered = || keys().find(|key| datum.is_some_and(|datum| datum.key.value == *key));
    keys().find(|key| *key == name).or_else(|| keys().find(|key| key.to_lowercase() == lower)).or_else(lettered)
}
