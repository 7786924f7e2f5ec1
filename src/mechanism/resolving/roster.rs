//! Which of the model's instances the study's names stand for.

use rustc_hash::FxHashMap;

use super::drawing::Drawing;
use super::pmi::read_drawing;
use crate::geometry::thresholds::TOUCHING;
use crate::step::{self, Assembly};
use crate::study::{
    self, InstanceChoice, NamedInstance, Problem, Problems, Reference, Spanned, Study, quoted, suggest,
};

/// One instance of one of the study's parts.
#[derive(Debug)]
pub struct Entry {
    pub name: String,
    pub drawing: usize,
    /// Its index among the model's instances.
    pub model_instance: usize,
}

#[derive(Debug, Default)]
pub struct Roster {
    pub drawings: Vec<Drawing>,
    pub entries: Vec<Entry>,
    /// The entries under each part's key and each instance's name; none where a mistake is already reported.
    owners: FxHashMap<String, Vec<usize>>,
    /// The names that the study itself gives, in order.
    stated_owners: Vec<String>,
}

impl Roster {
    pub fn new(study: &Study, assembly: &Assembly, problems: &mut Problems) -> Self {
        let mut roster = Self::default();
        let mut instances_of = vec![Vec::new(); assembly.parts.len()];
        assembly.instances.iter().zip(0..).for_each(|(instance, index)| instances_of[instance.part].push(index));
        let mut claimed: FxHashMap<usize, &str> = FxHashMap::default();
        for part in &study.parts {
            let first = roster.entries.len();
            for model_part in problems.keep(products(&part.product, assembly)).unwrap_or_default() {
                if let Some(other) = claimed.insert(model_part, &part.key) {
                    let message = format!("{} is already the part {}", quoted(&part.product), quoted(other));
                    problems.add(
                        &part.product.span,
                        message,
                        "describe it once, and name its copies under [instances]",
                    );
                    continue;
                }
                let drawing = roster.drawings.len();
                roster.drawings.push(read_drawing(study, part, &assembly.parts[model_part], problems));
                let entry = |&model_instance| Entry { name: String::new(), drawing, model_instance };
                roster.entries.extend(instances_of[model_part].iter().map(entry));
            }
            roster.number(part, first);
        }
        for named in &study.instances {
            let chosen = problems.keep(roster.choose(named, assembly)).flatten();
            chosen.inspect(|&entry| roster.entries[entry].name.clone_from(&named.name));
            roster.own(&named.name, chosen.into_iter().collect());
        }
        roster
    }

    fn own(&mut self, name: &str, entries: Vec<usize>) {
        self.owners.insert(name.to_owned(), entries);
        self.stated_owners.push(name.to_owned());
    }

    /// Names the entries from `first` on: `base`, or `bolt[1]`, `bolt[2]`.
    fn number(&mut self, part: &study::Part, first: usize) {
        let count = self.entries.len() - first;
        self.entries[first..].sort_by_key(|entry| entry.model_instance);
        for index in 0..count {
            let numbered = format!("{}[{}]", part.key, index + 1);
            self.owners.insert(numbered.clone(), vec![first + index]);
            self.entries[first + index].name = if count == 1 { part.key.value.clone() } else { numbered };
        }
        self.own(&part.key, (first..first + count).collect());
    }

    fn choose(&self, named: &NamedInstance, assembly: &Assembly) -> Result<Option<usize>, Problem> {
        let candidates = self.owners.get(&named.part.value).filter(|entries| !entries.is_empty());
        let (Some(choice), Some(candidates)) = (&named.choice, candidates) else { return Ok(None) };
        let instance = |entry: usize| &assembly.instances[self.entries[entry].model_instance];
        let paths: Vec<String> = candidates.iter().map(|&entry| assembly.path(instance(entry)).join("/")).collect();
        let matching: Vec<usize> = match &choice.value {
            InstanceChoice::Near(point) => {
                let centre = |placed: &step::Instance| {
                    placed.placement.transform_point3(assembly.parts[placed.part].bounds().centre())
                };
                let distances: Vec<f64> =
                    candidates.iter().map(|&entry| centre(instance(entry)).distance(*point)).collect();
                let least = distances.iter().copied().fold(f64::INFINITY, f64::min);
                (0..paths.len()).filter(|&at| distances[at] <= least + TOUCHING).collect()
            }
            InstanceChoice::Path(path) => {
                let ending = format!("/{}", path.trim_matches('/'));
                (0..paths.len()).filter(|&at| format!("/{}", paths[at]).ends_with(&ending)).collect()
            }
        };
        let part = quoted(&named.part);
        match matching[..] {
            [] => {
                let cure = suggest("", paths.iter().map(String::as_str));
                Err(Problem::at(&choice.span, format!("no instance of {part} has this path"), cure))
            }
            [only] => match &self.entries[candidates[only]].name {
                name if *name != named.part.value && self.stated_owners.contains(name) => {
                    let message = format!("this is the same instance of {part} as {}", quoted(name));
                    Err(Problem::at(&choice.span, message, "`polytol inspect` lists the instances and their paths"))
                }
                _ => Ok(Some(candidates[only])),
            },
            _ => {
                let cure = format!("as `path`, {}", suggest("", matching.iter().map(|&at| paths[at].as_str())));
                Err(Problem::at(&choice.span, format!("{} instances of {part} fit this equally", matching.len()), cure))
            }
        }
    }

    /// Each entry and member that a reference covers. None where a mistake is already reported.
    pub fn covered(&self, reference: &Reference) -> Result<Vec<(usize, usize)>, Problem> {
        let Some(entries) = self.owners.get(&reference.owner) else {
            let message = format!("the study has no part or instance {}", quoted(&reference.owner));
            let cure = suggest(&reference.owner, self.stated_owners.iter().map(String::as_str));
            return Err(Problem::at(&reference.span, message, cure));
        };
        let mut covered = Vec::new();
        for &entry in entries {
            covered.extend(
                self.drawings[self.entries[entry].drawing].members_of(reference)?.map(|member| (entry, member)),
            );
        }
        Ok(covered)
    }
}

/// The model's parts that go by a name. Of several that differ, `name #2` is the second.
fn products(product: &Spanned<String>, assembly: &Assembly) -> Result<Vec<usize>, Problem> {
    let found = named(product, assembly);
    if let [first, others @ ..] = &found[..] {
        if others.iter().all(|&other| assembly.parts[*first].is_like(&assembly.parts[other])) {
            return Ok(found);
        }
        let message = format!("the model has {} different products named {}", found.len(), quoted(product));
        let cure = format!("say which, from `product = \"{product} #1\"` to `\"{product} #{}\"`", found.len());
        return Err(Problem::at(&product.span, message, cure));
    }
    let numbered = product
        .rsplit_once(" #")
        .and_then(|(name, number)| named(name, assembly).get(number.parse::<usize>().ok()?.checked_sub(1)?).copied());
    numbered.map(|part| vec![part]).ok_or_else(|| {
        let mut names: Vec<&str> = assembly.parts.iter().map(|part| part.product.as_str()).collect();
        names.sort_unstable();
        names.dedup();
        let is_subassembly = assembly.nodes.iter().any(|node| *node.product == product.value);
        let what =
            if is_subassembly { "is an assembly, with no faces of its own" } else { "is not a product of the model" };
        Problem::at(
            &product.span,
            format!("{} {what}", quoted(product)),
            format!("as `product`, {}", suggest(product, names)),
        )
    })
}

/// By the exact name, or else by another name, or else in any letter case.
fn named(name: &str, assembly: &Assembly) -> Vec<usize> {
    let lower = name.to_lowercase();
    let tests: [&dyn Fn(&step::Part) -> bool; 3] =
        [&|part| part.product == name, &|part| part.aliases.iter().any(|alias| alias == name), &|part| {
            part.product.to_lowercase() == lower
        }];
    let matches = tests.iter().map(|test| (0..assembly.parts.len()).filter(|&at| test(&assembly.parts[at])).collect());
    matches.into_iter().find(|found: &Vec<usize>| !found.is_empty()).unwrap_or_default()
}
