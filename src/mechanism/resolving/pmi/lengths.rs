//! Puts the file's sizes on features, and its distances between them.

use std::collections::BTreeSet;

use super::footprint::Footprint;
use super::merge::{Kind, Merge};
use super::sheet::{Length, Says};
use crate::study::{Dimension, Limits, Origin, Size, Span, Spanned, StatedSize, Tuning};

fn stated(size: &Size, span: Span) -> StatedSize {
    StatedSize { size: Spanned::new(size.clone(), span), tuning: Tuning::default(), origin: Origin::Pmi }
}

impl<'a> Merge<'a> {
    /// Those with limits, their own or from a general tolerance.
    fn lengths(&self) -> Vec<(usize, &'a Length)> {
        let has_limits = |length: &Length| length.size.limits != Limits::Unstated || self.part.general_class.is_some();
        let lengths = self.usable().into_iter().filter_map(|(index, entry)| match &entry.says {
            Says::Length(length) if has_limits(length) => Some((index, length)),
            _ => None,
        });
        lengths.collect()
    }

    /// A chain of distances may run through faces that the study does not tag, so each brings its other end.
    pub fn add_distances(&mut self) {
        let mut waiting = self.lengths();
        let is_reached = |merge: &Self, length: &Length| {
            length.ends.iter().flatten().any(|end| !merge.features_at(end, true).is_empty())
        };
        let mut done = Vec::new();
        while let Some(at) = waiting.iter().position(|(_, length)| is_reached(self, length)) {
            let (index, length) = waiting.remove(at);
            for end in length.ends.iter().flatten() {
                self.bring_end(index, end);
            }
            done.push((index, length));
        }
        for (index, length) in done {
            let Some([from, to]) = &length.ends else { continue };
            for from in self.features_at(from, true) {
                for to in self.features_at(to, false).into_iter().filter(|&to| to != from) {
                    self.add_distance(index, &length.size, from, to);
                }
            }
        }
    }

    fn bring_end(&mut self, entry: usize, end: &Footprint) {
        let atlas = &self.sheet.atlas;
        let surfaces: BTreeSet<usize> = end.covered.iter().copied().filter(|&at| atlas.is_regular(at)).collect();
        let is_tagged = self.holders.iter().any(|holder| holder.kind != Kind::Width && end.touches(&holder.surfaces))
            || self.holders.iter().any(|holder| holder.surfaces == surfaces);
        if let Some(&first) = surfaces.first().filter(|_| !is_tagged) {
            self.bring(entry, format!("face #{}", atlas.surfaces[first].faces[0].id), &surfaces);
        }
    }

    /// The features that lie within an end. As an origin, a piece of a plane stands for all of it.
    fn features_at(&self, end: &Footprint, is_origin: bool) -> Vec<usize> {
        let lies_there = |&feature: &usize| {
            let holder = &self.holders[feature];
            end.touches(&holder.surfaces)
                && (holder.surfaces.is_subset(&end.covered) || (is_origin && holder.kind == Kind::Plane))
        };
        (0..self.holders.len()).filter(lies_there).collect()
    }

    fn add_distance(&mut self, entry: usize, size: &Size, from: usize, to: usize) {
        let keys = [self.key(from), self.key(to)];
        let is_same = |own: &&Dimension| {
            own.size.origin == Origin::Study && keys.contains(&own.from.value) && keys.contains(&own.to.value)
        };
        if let Some(own) = self.part.dimensions.iter().find(is_same) {
            let by = format!("dimension {}", own.size.size.text(self.study.units));
            self.settled.insert((entry, from));
            return self.mark_overridden(entry, to, by.trim_end());
        }
        let Some(span) = self.span(entry, keys.join(" to ")) else { return };
        let [from_key, to_key] = keys.map(|key| Spanned::new(key, span.clone()));
        self.part.dimensions.push(Dimension { from: from_key, to: to_key, size: stated(size, span) });
        self.settled.insert((entry, from));
        self.mark_used(entry, to);
    }

    pub fn add_sizes(&mut self) {
        let lengths = self.lengths();
        for feature in
            (0..self.holders.len()).filter(|&feature| self.holders[feature].kind != Kind::Plane).collect::<Vec<_>>()
        {
            let holder = &self.holders[feature];
            let spans_it = |ends: &[Footprint; 2]| ends.iter().all(|end| end.touches(&holder.surfaces));
            let measures_it = |length: &Length| match holder.kind {
                Kind::Width => length.is_size || length.ends.as_ref().is_some_and(spans_it),
                _ => length.is_size,
            };
            let sizes = lengths.iter().filter(|(_, length)| measures_it(length));
            let mut groups = self.covering(feature, sizes.map(|(index, length)| (*index, &length.size)).collect());
            groups.sort_by_key(|(_, size)| size.limits == Limits::Unstated);
            for (entries, size) in groups {
                self.add_size(&entries, size, feature);
            }
        }
    }

    fn add_size(&mut self, entries: &[usize], size: &Size, feature: usize) {
        let own = &self.part.features[feature];
        let by = match &own.size {
            Some(known) if known.origin == Origin::Pmi => {
                let reason = "the feature has another size".to_owned();
                self.rejections.entry((entries[0], self.key(feature))).or_insert(reason);
                return;
            }
            Some(own) => Some(format!("size {}", own.size.text(self.study.units))),
            None => own.perfect.as_ref().map(|_| "`perfect`".to_owned()),
        };
        if let Some(by) = by {
            entries.iter().for_each(|&entry| self.mark_overridden(entry, feature, &by));
        } else if let Some(span) = self.span(entries[0], self.key(feature)) {
            self.part.features[feature].size = Some(stated(size, span));
            entries.iter().for_each(|&entry| self.mark_used(entry, feature));
        }
    }
}
