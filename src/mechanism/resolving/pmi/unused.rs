//! Lists the annotations that are not used, and casts doubt on the features that may need them.

use super::merge::{Kind, Merge};
use super::sheet::{Entry, Says};
use crate::mechanism::RemarkKind;
use crate::study::{IgnoredPmi, Limits, Origin, Standard};

impl Merge<'_> {
    pub fn note_unused(&mut self) {
        let sheet = self.sheet;
        if matches!(self.part.ignore_pmi, IgnoredPmi::All) {
            return self.note(RemarkKind::Override, None, "the study ignores all of the model's annotations");
        }
        for damage in &sheet.pmi.damage {
            let text =
                format!("the model's annotations are damaged ({damage}); `ignore_pmi = true` leaves them all out");
            self.note(RemarkKind::Doubt, None, &text);
        }
        if self.study.standard == Standard::Asme && sheet.standard() == Some(Standard::Iso) {
            self.note(RemarkKind::Warning, None, "the model's annotations name ISO, but are read under ASME");
        }
        for (index, entry) in sheet.entries.iter().enumerate() {
            let touched = (0..self.holders.len()).filter(|&at| entry.footprint.touches(&self.holders[at].surfaces));
            let touched: Vec<usize> = touched.collect();
            if self.ignored.contains(&index) {
                let text = format!("the study ignores the model's {}", entry.label());
                let places = touched.iter().copied().map(Some).chain(touched.is_empty().then_some(None));
                places.for_each(|feature| self.note(RemarkKind::Override, feature, &text));
            } else if touched.is_empty() || entry.letter().is_some() {
                self.note_stray(index, entry);
            } else {
                touched.into_iter().for_each(|feature| self.note_on(index, entry, feature));
            }
        }
    }

    fn note_on(&mut self, index: usize, entry: &Entry, feature: usize) {
        let is_bare = matches!(&entry.says, Says::Length(length) if length.size.limits == Limits::Unstated);
        if self.settled.contains(&(index, feature)) || (is_bare && entry.unusable().is_none()) {
            return;
        }
        let (own, kind) = (&self.part.features[feature], self.holders[feature].kind);
        let is_needed = match &entry.says {
            Says::Datum(_) | Says::Nothing => return,
            Says::Frame(zoned) => !zoned.is_form,
            Says::Length(length) if length.is_size && kind != Kind::Plane => {
                own.size.is_none() && own.perfect.is_none()
            }
            Says::Length(_) => !self.is_located(feature),
            // A datum that is only drawn has no tolerance that refers to it.
            Says::Picture => !self.is_stated(feature) && !entry.name.to_lowercase().contains("datum"),
        };
        let key = self.key(feature);
        let concerns = |used: &str| used.is_empty() || used == key || used.split(" to ").any(|end| end == key);
        let rejected = self.rejections.iter().find(|((at, used), _)| *at == index && concerns(used));
        let reason = entry.unusable().or(rejected.map(|(_, reason)| reason.as_str())).unwrap_or(match kind {
            Kind::Width if matches!(entry.says, Says::Length(_)) => "it does not run between the feature's two sides",
            _ => "it covers only some of the feature's faces",
        });
        self.note_not_used(entry, Some(feature), reason.to_owned(), is_needed);
    }

    /// An annotation that lies on none of the features. Without faces, it may be meant for one that a general
    /// tolerance now stands in for.
    fn note_stray(&mut self, index: usize, entry: &Entry) {
        let rejected = self.rejections.get(&(index, String::new())).map(String::as_str);
        let Some(reason) = entry.unusable().or(rejected).map(str::to_owned) else { return };
        if self.settled.iter().any(|&(settled, _)| settled == index) {
            return;
        }
        self.note_not_used(entry, None, reason.clone(), false);
        for feature in (0..self.holders.len()).filter(|_| entry.footprint.touched.is_empty()) {
            let own = &self.part.features[feature];
            let takes_general_frame = self.part.general_frame.is_some() && !self.is_located(feature);
            let lacks_size = self.holders[feature].kind != Kind::Plane && own.size.is_none() && own.perfect.is_none();
            let is_needed = match &entry.says {
                Says::Frame(zoned) => !zoned.is_form && takes_general_frame,
                Says::Length(length) if length.size.limits == Limits::Unstated => false,
                Says::Length(length) if length.is_size => lacks_size && self.part.general_class.is_some(),
                Says::Length(_) => takes_general_frame,
                _ => false,
            };
            if is_needed {
                self.note_not_used(
                    entry,
                    Some(feature),
                    format!("{reason}, and it may be meant for this feature"),
                    true,
                );
            }
        }
    }

    fn note_not_used(&mut self, entry: &Entry, feature: Option<usize>, reason: String, is_needed: bool) {
        let text = format!("the model's {} cannot be used: {reason}", entry.label());
        if is_needed {
            let cure = format!("state it in the study, or list \"#{}\" under `ignore_pmi`", entry.id);
            self.note(RemarkKind::Doubt, feature, &format!("{text} ({cure})"));
        } else {
            self.note(RemarkKind::Ignored, feature, &text);
        }
    }

    fn is_located(&self, feature: usize) -> bool {
        let own = &self.part.features[feature];
        let locates = |kind: crate::study::Characteristic| !kind.is_form() && !kind.is_orientation();
        let general = self.part.general_frame.as_ref().map(|general| &general.frame.datums);
        let is_origin = |letter: &str| general.is_none_or(|datums| datums.letters().any(|datum| datum == letter));
        own.datum.as_ref().is_some_and(|letter| is_origin(letter))
            || own.perfect.is_some()
            || own.tolerances.iter().any(|one| locates(one.frame.kind) && !one.frame.composite)
            || self.part.dimensions.iter().any(|one| one.from.value == own.key.value || one.to.value == own.key.value)
    }

    /// The study itself says how exact the feature is.
    fn is_stated(&self, feature: usize) -> bool {
        let own = &self.part.features[feature];
        let is_lettered = own.datum.as_ref().is_some_and(|letter| letter.span != own.key.span);
        let typed = self.part.dimensions.iter().filter(|one| one.size.origin == Origin::Study);
        is_lettered
            || own.perfect.is_some()
            || own.size.as_ref().is_some_and(|size| size.origin == Origin::Study)
            || own.tolerances.iter().any(|one| one.origin == Origin::Study)
            || typed.flat_map(|one| [&one.from, &one.to]).any(|end| end.value == own.key.value)
    }
}
