//! What looks wrong in the model, in words.

use std::collections::BTreeMap;

use super::{Draft, FirstStudy};
use crate::report::inspect::{length, lengths};
use crate::report::words::one_line;
use crate::setup::{Finding, FindingKind, Survey};
use crate::step::Assembly;
use crate::study::Units;

/// The study lists so many of each kind.
const MOST_LISTED: usize = 30;

impl Draft<'_> {
    /// One line for each two parts and kind of finding: the first, and how often it occurs.
    pub(super) fn findings(&self, survey: &Survey, assembly: &Assembly, interferences: bool) -> Vec<String> {
        let mut gathered: BTreeMap<_, (&Finding, usize)> = BTreeMap::new();
        for finding in survey.findings.iter().filter(|finding| finding.kind.is_interference() == interferences) {
            let keys = finding.instances.map(|instance| &self.keys[assembly.instances[instance].part]);
            let (shown, count) = gathered.entry((finding.kind, keys)).or_insert((finding, 0));
            *count += 1;
            if finding.kind == FindingKind::Gap && finding.amount < shown.amount {
                *shown = finding;
            }
        }
        let line = |((_, [first, second]), (finding, count)): ((_, [&String; 2]), (&Finding, usize))| {
            let places = if count > 1 { format!(" ({count} places)") } else { String::new() };
            let near = lengths(place(finding, assembly), self.request.units, ", ");
            format!("{first} and {second}: {}, near [{near}]{places}", words(finding, self.request.units))
        };
        gathered.into_iter().map(line).collect()
    }

    pub(super) fn loose(&self, survey: &Survey, assembly: &Assembly) -> Vec<String> {
        let mut by_part: BTreeMap<&String, Vec<usize>> = BTreeMap::new();
        for &instance in &survey.loose {
            by_part.entry(&self.keys[assembly.instances[instance].part]).or_default().push(instance);
        }
        let line = |(key, instances): (&String, Vec<usize>)| {
            let path = one_line(&assembly.path(&assembly.instances[instances[0]]).join("/"));
            let more = if instances.len() > 1 { format!(", and {} more", instances.len() - 1) } else { String::new() };
            format!("{key}: {path}{more}")
        };
        by_part.into_iter().map(line).collect()
    }
}

/// The middle of the smaller of the two faces, in the assembly.
fn place(finding: &Finding, assembly: &Assembly) -> crate::geometry::Point {
    let [a, b] = [0, 1].map(|side| {
        let instance = &assembly.instances[finding.instances[side]];
        assembly.parts[instance.part].surfaces()[finding.surfaces[side]].bounds().placed(&instance.placement)
    });
    if a.diagonal() < b.diagonal() { a.centre() } else { b.centre() }
}

fn words(finding: &Finding, units: Units) -> String {
    let amount = length(finding.amount, units);
    match finding.kind {
        FindingKind::Oversize => format!("a shaft is {amount} larger than its hole"),
        FindingKind::OffCentre => format!("a shaft is {amount} off centre, and cuts into its hole"),
        FindingKind::Pierced => format!("an edge reaches {amount} through a face"),
        FindingKind::Doubled => "two faces lie on each other, with the material on the same side".to_owned(),
        FindingKind::Gap => format!("two faces are {amount} apart"),
        FindingKind::Tilted => format!("two faces are {}° out of parallel", length(finding.amount, Units::Millimetres)),
        FindingKind::Cradle => format!("cylinders of ⌀{amount} match, but one goes only part of the way round"),
    }
}

impl FirstStudy {
    /// Each title with its lines, where it has any.
    pub fn remarks(&self) -> impl Iterator<Item = (&'static str, &[String])> {
        let all = [
            ("Parts that interfere as drawn", &self.interferences[..]),
            ("Near misses, which are not joints", &self.near_misses),
            ("Parts that touch nothing with a plane or a cylinder", &self.loose),
        ];
        all.into_iter().filter(|(_, lines)| !lines.is_empty())
    }
}

pub fn comments(study: &FirstStudy) -> String {
    let mut text = String::new();
    for (title, lines) in study.remarks() {
        text += &format!("\n# {title}:\n");
        lines.iter().take(MOST_LISTED).for_each(|line| text += &format!("#   {line}\n"));
        if lines.len() > MOST_LISTED {
            text += &format!("#   and {} more\n", lines.len() - MOST_LISTED);
        }
    }
    text
}
