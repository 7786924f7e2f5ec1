//! A listing for people. It is TOML, so that any of its lines can be pasted into a study.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};

use super::describe::{Kind, describe, hex, lengths};
use super::listing::{ListedFeature, ListedPart, Listing};
use super::tree;
use crate::report::table::{Paint, align};
use crate::report::words::{count, one_line};
use crate::step::{Part, SurfaceKind};

/// Of one part, unless all are asked for.
const MOST_INSTANCES: usize = 12;

/// `all` shows every copy of a repeated part.
pub fn write(listing: &Listing, title: &str, all: bool, out: &mut dyn Write) -> io::Result<()> {
    let (assembly, paint) = (listing.assembly, Paint::for_standard_output());
    let parts = count(assembly.parts.len(), "part", "parts");
    let instances = count(assembly.instances.len(), "instance", "instances");
    writeln!(out, "# {}: {parts}, {instances}. Lengths are in {}.", one_line(title), listing.units.symbol())?;
    if listing.is_whole() && assembly.nodes.len() > 1 {
        writeln!(out, "#")?;
        tree::write(assembly, all, out)?;
    }
    for part in &listing.parts {
        write_part(part, listing, paint, out)?;
    }
    if !listing.is_whole() {
        write_instances(listing, if all { usize::MAX } else { MOST_INSTANCES }, paint, out)?;
    }
    Ok(())
}

fn write_part(listed: &ListedPart, listing: &Listing, paint: Paint, out: &mut dyn Write) -> io::Result<()> {
    let ListedPart { part, key, .. } = listed;
    let size = lengths((part.bounds().max - part.bounds().min).max(Default::default()), listing.units, " × ");
    let instances = count(listed.instances.len(), "instance", "instances");
    writeln!(out, "\n# {}: {instances}, {size}; {}", part.product, census(part))?;
    if *key != listed.product {
        writeln!(out, "[parts.{key}]\nproduct = {}", quoted(&listed.product))?;
    }
    writeln!(out, "{}", paint.bold(&format!("[parts.{key}.features]")))?;
    let colours: BTreeSet<_> = part.faces().map(|face| face.colour).collect();
    let row = |feature: &ListedFeature| {
        let remark = format!("# {}", remark(feature, listing, colours.len() > 1));
        vec![format!("{} = {{ {} }}", feature.key, tag(feature)), remark]
    };
    write_aligned(listed.features.iter().map(row), out)?;
    if listed.cut_off > 0 {
        writeln!(out, "# and {} more: see them with --part {key} --all, or filter them", listed.cut_off)?;
    }
    super::pmi::write(listed, listing.units, out)
}

fn write_aligned(rows: impl Iterator<Item = Vec<String>>, out: &mut dyn Write) -> io::Result<()> {
    let untitled: Vec<Vec<String>> = [vec![String::new(); 2]].into_iter().chain(rows).collect();
    align(&untitled).iter().skip(1).try_for_each(|line| writeln!(out, "{line}"))
}

/// `6 planes, 2 holes, 3 other (2 cone, 1 torus)`
fn census(part: &Part) -> String {
    let mut others: BTreeMap<&str, usize> = BTreeMap::new();
    for surface in part.surfaces() {
        match &surface.kind {
            SurfaceKind::Other(description) => *others.entry(description).or_default() += 1,
            SurfaceKind::Damaged(_) => *others.entry("damaged").or_default() += 1,
            _ => {}
        }
    }
    let others: Vec<String> = others.iter().map(|(what, number)| format!("{number} {what}")).collect();
    let tally = |kind: Kind| match part.surfaces().iter().filter(|surface| Kind::of(surface) == kind).count() {
        0 => None,
        number if kind == Kind::Other => Some(format!("{number} other ({})", others.join(", "))),
        number => Some(count(number, kind.word(), &format!("{}s", kind.word()))),
    };
    Kind::ALL.into_iter().filter_map(tally).collect::<Vec<_>>().join(", ")
}

fn tag(feature: &ListedFeature) -> String {
    match feature.name {
        Some(name) => format!("face = {}", quoted(name)),
        None => format!("at = [{}]", feature.landmark.point.to_array().map(|part| part.to_string()).join(", ")),
    }
}

fn remark(feature: &ListedFeature, listing: &Listing, with_colours: bool) -> String {
    let mut words = vec![describe(feature.surface, listing.units)];
    let colours: BTreeSet<_> = feature.surface.colours().filter(|_| with_colours).collect();
    words.extend(colours.into_iter().map(|colour| format!("color = \"{}\"", hex(colour))));
    if feature.name.is_none() {
        let names: BTreeSet<_> = feature.surface.names().collect();
        words.extend(names.into_iter().take(1).map(|name| format!("one of face = {}", quoted(name))));
        words.extend((!feature.landmark.is_unique).then(|| "another face is at this point too".to_owned()));
    }
    words.join(", ")
}

fn write_instances(listing: &Listing, most: usize, paint: Paint, out: &mut dyn Write) -> io::Result<()> {
    let mut repeated = listing.parts.iter().filter(|listed| listed.instances.len() > 1).peekable();
    if repeated.peek().is_some() {
        writeln!(out, "\n{}", paint.bold("[instances]"))?;
    }
    for ListedPart { part, key, instances, .. } in repeated {
        let centre = part.bounds().centre();
        let rows = instances.iter().take(most).zip(1..).map(|(instance, number)| {
            let path = quoted(&listing.assembly.path(instance).join("/"));
            let near = lengths(instance.placement.transform_point3(centre), listing.units, ", ");
            vec![format!("{key}-{number} = {{ part = \"{key}\", near = [{near}] }}"), format!("# path = {path}")]
        });
        write_aligned(rows, out)?;
        if instances.len() > most {
            writeln!(out, "# and {} more: see them with --all", instances.len() - most)?;
        }
    }
    Ok(())
}

/// As a TOML string.
pub fn quoted(text: &str) -> String {
    format!("\"{}\"", one_line(text).replace('\\', "\\\\").replace('"', "\\\""))
}
