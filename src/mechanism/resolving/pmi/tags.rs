//! The places where a study names an annotation: `pmi`, `annotations` and `ignore_pmi`.

use std::collections::{BTreeMap, BTreeSet};

use super::footprint::{Footprint, Surfaces};
use super::merge::Holder;
use super::sheet::{Length, Says, Sheet};
use crate::study::{self, FeatureFaces, IgnoredPmi, Problem, Problems, Selector, Span, Tag, quoted, suggest};

fn tags(faces: &FeatureFaces) -> &[Tag] {
    match faces {
        FeatureFaces::Tagged(tag) => std::slice::from_ref(tag),
        FeatureFaces::Sides(sides) => &sides.value,
    }
}

pub fn mentions_pmi(part: &study::Part) -> bool {
    let mut selectors =
        part.features.iter().flat_map(|feature| &feature.faces).flat_map(tags).flat_map(|tag| tag.iter());
    selectors.any(|selector| matches!(selector.value, Selector::Pmi(_)))
        || part.features.iter().any(|feature| !feature.annotations.is_empty())
        || matches!(&part.ignore_pmi, IgnoredPmi::Annotations(names) if !names.is_empty())
}

/// At least one entry.
fn find(name: &str, span: &Span, part: &study::Part, sheet: &Sheet) -> Result<Vec<usize>, Problem> {
    let found = sheet.called(name);
    if !found.is_empty() {
        return Ok(found);
    }
    let names = sheet.entries.iter().map(|entry| entry.letter().unwrap_or(&entry.name)).filter(|name| !name.is_empty());
    let cure = match suggest(name, names.collect::<BTreeSet<_>>()) {
        _ if sheet.entries.is_empty() => {
            "the model gives this part no PMI; export it as AP242 with semantic PMI".into()
        }
        nothing if nothing.is_empty() => "`polytol inspect` lists the part's annotations".into(),
        cure => cure,
    };
    Err(Problem::at(span, format!("{} has no datum or annotation {}", quoted(&part.key), quoted(name)), cure))
}

/// The part, with the faces that its `pmi` tags stand for.
pub fn with_faces(part: &study::Part, sheet: &Sheet, problems: &mut Problems) -> study::Part {
    let mut resolved = part.clone();
    for feature in &mut resolved.features {
        feature.faces = feature.faces.take().and_then(|faces| problems.keep(resolve(faces, part, sheet)));
    }
    resolved
}

fn resolve(mut faces: FeatureFaces, part: &study::Part, sheet: &Sheet) -> Result<FeatureFaces, Problem> {
    let (mut all, mut is_all_pmi) = (Surfaces::new(), true);
    let tags = match &mut faces {
        FeatureFaces::Tagged(tag) => std::slice::from_mut(tag),
        FeatureFaces::Sides(sides) => &mut sides.value,
    };
    for selector in tags.iter_mut().flat_map(|tag| &mut tag.value) {
        if let Selector::Pmi(name) = &selector.value {
            let surfaces = surfaces(name, &selector.span, part, sheet)?;
            selector.value = sheet.atlas.selector(&surfaces);
            all.extend(surfaces);
        } else {
            is_all_pmi = false;
        }
    }
    Ok(match &faces {
        FeatureFaces::Tagged(tag) if is_all_pmi && sheet.atlas.sides(&all).is_some() => {
            sheet.atlas.feature_faces(&all, &tag.span)
        }
        _ => faces,
    })
}

fn surfaces(name: &str, span: &Span, part: &study::Part, sheet: &Sheet) -> Result<Surfaces, Problem> {
    let entries: Vec<_> = find(name, span, part, sheet)?.into_iter().map(|at| &sheet.entries[at]).collect();
    let touched = entries.iter().flat_map(|entry| &entry.footprint.touched).copied();
    let surfaces: Surfaces = touched.filter(|&surface| sheet.atlas.is_regular(surface)).collect();
    if !surfaces.is_empty() {
        return Ok(surfaces);
    }
    let reason = entries[0].misplaced.as_deref().unwrap_or("it is on the whole part");
    let key = match entries[0].letter() {
        Some(letter) => format!("datum = \"{letter}\""),
        None => format!("annotations = [\"{name}\"]"),
    };
    let cure = format!("tag the faces in another way, and add `{key}`");
    Err(Problem::at(span, format!("{} selects no plane or cylinder: {reason}", quoted(name)), cure))
}

/// Puts each annotation that features list under `annotations` on their faces.
pub fn supply_faces(part: &study::Part, holders: &[Holder], sheet: &mut Sheet, problems: &mut Problems) {
    let mut supplied: BTreeMap<usize, Vec<&Surfaces>> = BTreeMap::new();
    for (feature, holder) in part.features.iter().zip(holders) {
        for name in &feature.annotations {
            for entry in problems.keep(find(name, &name.span, part, sheet)).unwrap_or_default() {
                supplied.entry(entry).or_default().push(&holder.surfaces);
            }
        }
    }
    for (entry, given) in supplied {
        let entry = &mut sheet.entries[entry];
        let mut all: Surfaces = given.iter().copied().flatten().copied().collect();
        if let Says::Length(Length { ends, is_size, .. }) = &mut entry.says {
            let known = ends.iter().flatten().position(|end| end.covered.iter().any(|&at| sheet.atlas.is_regular(at)));
            let whole = |surfaces: &Surfaces| Footprint::whole(surfaces.clone());
            match (&given[..], ends.as_mut().zip(known)) {
                ([from, to], _) if !*is_size => *ends = Some([whole(from), whole(to)]),
                ([other], Some((ends, known))) if !*is_size && !ends[known].touches(other) => {
                    ends[1 - known] = whole(other);
                    all.extend(&ends[known].covered);
                }
                _ => *ends = sheet.atlas.sides(&all).map(|sides| sides.map(Footprint::whole)),
            }
        }
        if let Says::Frame(zoned) = &mut entry.says {
            zoned.general = false;
        }
        (entry.footprint, entry.misplaced) = (Footprint::whole(all), None);
        entry.assumptions.push("is put on the faces that the study gives it".to_owned());
    }
}

/// The entries that the study leaves out.
pub fn ignored(part: &study::Part, sheet: &Sheet, problems: &mut Problems) -> BTreeSet<usize> {
    match &part.ignore_pmi {
        IgnoredPmi::All => (0..sheet.entries.len()).collect(),
        IgnoredPmi::Annotations(names) => {
            names.iter().filter_map(|name| problems.keep(find(name, &name.span, part, sheet))).flatten().collect()
        }
    }
}
