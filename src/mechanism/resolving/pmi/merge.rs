//! The state of one pass over a part's annotations.

use std::collections::{BTreeMap, BTreeSet};

use super::footprint::Surfaces;
use super::sheet::{Entry, Sheet};
use crate::mechanism::RemarkKind;
use crate::mechanism::resolving::drawing::{Drawing, Note};
use crate::mechanism::resolving::form::Form;
use crate::study::{self, Problems, Span, Spanned, Study};

/// In a trial, each use of an annotation gets a span of its own from here on, far beyond any study's text.
const FIRST_TRIAL_SPAN: usize = usize::MAX / 2;

/// An entry, and the key of the feature that it is used on.
pub type Use = (usize, String);
/// The uses that turned out to be mistakes, each with the reason.
pub type Rejections = BTreeMap<Use, String>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Plane,
    Cylinder,
    Width,
}

/// Where a feature lies. After a mistake in its tag it has no surfaces.
#[derive(Clone, Debug)]
pub struct Holder {
    pub surfaces: Surfaces,
    pub kind: Kind,
}

impl Holder {
    pub fn all(drawing: &Drawing, sheet: &Sheet) -> Vec<Self> {
        let holder = |members: std::ops::Range<usize>| {
            let members = &drawing.members[members];
            let faces: Vec<_> = members.iter().flat_map(|member| member.faces.iter().copied()).collect();
            let kind = match members.first().map(|member| &member.form) {
                Some(Form::Cylinder(_)) => Kind::Cylinder,
                Some(Form::Width(_)) => Kind::Width,
                _ => Kind::Plane,
            };
            Self { surfaces: sheet.atlas.holding(&faces), kind }
        };
        drawing.features.iter().map(|feature| holder(feature.members.clone())).collect()
    }
}

pub struct Merge<'a> {
    pub study: &'a Study,
    pub sheet: &'a Sheet<'a>,
    pub part: study::Part,
    /// By feature.
    pub holders: Vec<Holder>,
    pub notes: Vec<Note>,
    /// The letter under which each usable datum of the file goes.
    pub letters: BTreeMap<String, String>,
    /// Each entry and feature of which the one is used on the other, or is overridden there.
    pub settled: BTreeSet<(usize, usize)>,
    pub ignored: &'a BTreeSet<usize>,
    /// Those of earlier trials, and what this pass finds.
    pub rejections: Rejections,
    /// In a trial, what each span stands for.
    uses: Option<Vec<Use>>,
}

impl<'a> Merge<'a> {
    pub fn new(
        study: &'a Study,
        sheet: &'a Sheet,
        part: study::Part,
        holders: Vec<Holder>,
        ignored: &'a BTreeSet<usize>,
        rejections: Rejections,
        is_trial: bool,
    ) -> Self {
        let (notes, letters, settled) = Default::default();
        Self {
            study,
            sheet,
            part,
            holders,
            notes,
            letters,
            settled,
            ignored,
            rejections,
            uses: is_trial.then(Vec::new),
        }
    }

    pub fn run(mut self) -> Self {
        self.add_datums();
        self.add_distances();
        self.add_sizes();
        self.add_frames();
        self.note_unused();
        self
    }

    /// Adds the uses that a trial's problems point at. False if there are no new ones.
    pub fn reject(&self, problems: &Problems, rejections: &mut Rejections) -> bool {
        let known = rejections.len();
        for problem in problems.sorted() {
            let number = problem.span.as_ref().and_then(|span| span.start.checked_sub(FIRST_TRIAL_SPAN));
            if let Some(used) = number.zip(self.uses.as_ref()).and_then(|(number, uses)| uses.get(number)) {
                rejections.entry(used.clone()).or_insert_with(|| problem.message.replace("this selects", "it is on"));
            }
        }
        rejections.len() > known
    }

    /// The entries that the study does not leave out, and that can be used as far as the file tells.
    pub fn usable(&self) -> Vec<(usize, &'a Entry)> {
        let all = self.sheet.entries.iter().enumerate();
        all.filter(|(index, entry)| !self.ignored.contains(index) && entry.unusable().is_none()).collect()
    }

    pub fn key(&self, feature: usize) -> String {
        self.part.features[feature].key.value.clone()
    }

    /// The place that a use points at; none if it has been rejected.
    pub fn span(&mut self, entry: usize, key: String) -> Option<Span> {
        let used = (entry, key);
        if self.rejections.contains_key(&used) {
            return None;
        }
        let Some(uses) = &mut self.uses else { return Some(self.part.key.span.clone()) };
        uses.push(used);
        Some(FIRST_TRIAL_SPAN + uses.len() - 1..FIRST_TRIAL_SPAN + uses.len())
    }

    /// Adds a feature that the study does not tag, because `entry` needs it.
    pub fn bring(&mut self, entry: usize, mut key: String, surfaces: &Surfaces) -> Option<usize> {
        while self.part.feature(&key).is_some() {
            key += " (PMI)";
        }
        let (span, atlas) = (self.span(entry, String::new())?, &self.sheet.atlas);
        let kind = match atlas.sides(surfaces) {
            Some(_) => Kind::Width,
            None if atlas.has_cylinder(surfaces) => Kind::Cylinder,
            None => Kind::Plane,
        };
        let faces = Some(atlas.feature_faces(surfaces, &span));
        self.part.features.push(study::Feature { key: Spanned::new(key, span), faces, ..Default::default() });
        self.holders.push(Holder { surfaces: surfaces.clone(), kind });
        Some(self.holders.len() - 1)
    }

    /// `text` follows the name of the feature, or else of the part.
    pub fn note(&mut self, kind: RemarkKind, feature: Option<usize>, text: &str) {
        let own = feature.map(|feature| format!(".{}", self.key(feature))).unwrap_or_default();
        self.notes.push(Note { kind, feature, text: format!("{}{own}: {text}", self.part.key) });
    }

    pub fn mark_used(&mut self, entry: usize, feature: usize) {
        let stated = &self.sheet.entries[entry];
        if self.settled.insert((entry, feature)) {
            for assumption in &stated.assumptions {
                self.note(
                    RemarkKind::Assumption,
                    Some(feature),
                    &format!("the model's {} {assumption}", stated.label()),
                );
            }
        }
    }

    /// `by` is what the study says instead.
    pub fn mark_overridden(&mut self, entry: usize, feature: usize, by: &str) {
        if self.settled.insert((entry, feature)) {
            let text = format!("the study's {by} overrides the model's {}", self.sheet.entries[entry].label());
            self.note(RemarkKind::Override, Some(feature), &text);
        }
    }

    /// Of the entries that say the same, those that together cover a feature.
    pub fn covering<T: PartialEq>(&self, feature: usize, candidates: Vec<(usize, T)>) -> Vec<(Vec<usize>, T)> {
        let surfaces = &self.holders[feature].surfaces;
        let covered = |entry: usize| &self.sheet.entries[entry].footprint.covered;
        let mut groups: Vec<(Vec<usize>, T)> = Vec::new();
        for (entry, said) in candidates.into_iter().filter(|(entry, _)| !covered(*entry).is_disjoint(surfaces)) {
            let is_piece = |entry: usize| !covered(entry).is_superset(surfaces);
            match groups.iter_mut().find(|(entries, other)| *other == said && is_piece(entry) && is_piece(entries[0])) {
                Some((entries, _)) => entries.push(entry),
                None => groups.push((vec![entry], said)),
            }
        }
        groups.retain(|(entries, _)| surfaces.iter().all(|one| entries.iter().any(|&at| covered(at).contains(one))));
        groups
    }
}
