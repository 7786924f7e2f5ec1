//! Which feature each group of points is of.

use crate::gauge::Group;
use crate::geometry::Point;
use crate::mechanism::{FeatureId, Mechanism};
use crate::study::{self, suggest};

pub struct Labelled<'a> {
    pub points: Vec<Point>,
    /// The feature, or the members of the pattern.
    pub members: Vec<FeatureId>,
    /// A name with a number, whose points are all of one member. The machine may count in another order than the
    /// study, so the number does not say which.
    pub member_name: Option<&'a str>,
}

/// The points that name a feature, and the names that are of none.
pub fn sort_out<'a>(
    part: &Mechanism,
    stated: &study::Part,
    groups: &'a [Group],
) -> Result<(Vec<Labelled<'a>>, Vec<&'a str>), String> {
    let (mut labelled, mut unknown) = (Vec::<Labelled>::new(), Vec::new());
    for group in groups {
        let name = group.name.strip_prefix(&format!("{}.", stated.key)).unwrap_or(&group.name).trim_end_matches('.');
        let Some((members, is_one_member)) = meaning(part, stated, name, group.points.len()) else {
            unknown.push(group.name.as_str());
            continue;
        };
        let member_name = is_one_member.then_some(group.name.as_str());
        match labelled.iter_mut().find(|known| known.members == members && known.member_name == member_name) {
            Some(known) => known.points.extend(&group.points),
            None => labelled.push(Labelled { points: group.points.clone(), members, member_name }),
        }
        if labelled.len() > 2 * part.features.len() {
            return Err(format!("`{name}` makes more numbered features than {} has", stated.key));
        }
    }
    // To leave out a point for a slip in its name could hide the one that fails.
    for name in unknown.iter().filter(|name| name.len() > 2 && without_number(name).is_none()) {
        let is_meant = |key: &&String| strsim::osa_distance(&name.to_lowercase(), &key.to_lowercase()) == 1;
        if let Some(meant) = part.features.iter().map(|feature| &feature.key).find(is_meant) {
            return Err(format!("{} has no feature `{name}`; write `{meant}`, or take those points out", stated.key));
        }
    }
    if let ([], [first, ..]) = (&labelled[..], &unknown[..]) {
        let cure = suggest(first, stated.features.iter().map(|feature| feature.key.as_str()));
        return Err(format!("no points are of a feature of {}, such as those of `{first}`; {cure}", stated.key));
    }
    Ok((labelled, unknown))
}

/// The features that a name may stand for, and whether it stands for just one of them.
fn meaning(part: &Mechanism, stated: &study::Part, name: &str, points: usize) -> Option<(Vec<FeatureId>, bool)> {
    let members = |key: &str| (0..part.features.len()).map(FeatureId).filter(|&id| part[id].key == key).collect();
    if let Some(key) = key(part, stated, name) {
        return Some((members(key), false));
    }
    let members: Vec<FeatureId> = members(key(part, stated, without_number(name)?)?);
    // On a lone point the number counts points. Otherwise `bore 2` is another bore than the study's only one.
    (points == 1 || members.len() > 1).then_some((members, points > 1))
}

/// `holes` for `holes[2]`, `holes_2` or `holes 2`.
fn without_number(name: &str) -> Option<&str> {
    let digits = name.trim_end_matches([']', ')']);
    let stem = digits.trim_end_matches(|letter: char| letter.is_ascii_digit());
    (stem.len() < digits.len()).then(|| stem.trim_end_matches(['[', '(', '_', '-', '.', '#', ' ']))
}

/// By its key, or else in any letter case, or else by its datum letter.
fn key<'a>(part: &'a Mechanism, stated: &'a study::Part, name: &str) -> Option<&'a str> {
    let (keys, lower) = (|| part.features.iter().map(|feature| feature.key.as_str()), name.to_lowercase());
    let letter = lower.trim_start_matches("datum").trim_start_matches([' ', '_']);
    let is_letter = |own: &str| own.eq_ignore_ascii_case(letter);
    let in_study = stated.features.iter().find(|own| own.datum.as_ref().is_some_and(|own| is_letter(own)));
    // The datums of a model's own annotations show only in the names of the gauges.
    let mut in_gauges = part.gauges.iter().flat_map(|gauge| gauge.name.split(" | ").zip(&gauge.datums));
    let annotated = in_gauges.find(|(name, _)| name.split(' ').next().is_some_and(is_letter));
    let lettered = in_study.map(|own| own.key.as_str()).or(annotated.map(|(_, datum)| &*part[datum.features[0]].key));
    keys().find(|key| *key == name).or_else(|| keys().find(|key| key.to_lowercase() == lower)).or(lettered)
}
