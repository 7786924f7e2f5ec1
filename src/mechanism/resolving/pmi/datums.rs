//! Gives each datum of the file a feature.

use super::merge::Merge;
use crate::mechanism::RemarkKind;
use crate::study::{DatumSystem, Spanned};

impl Merge<'_> {
    pub fn add_datums(&mut self) {
        let sheet = self.sheet;
        let stated: Vec<Option<String>> =
            self.part.features.iter().map(|feature| feature.datum.as_deref().cloned()).collect();
        for (index, entry) in sheet.entries.iter().enumerate() {
            let Some(letter) = entry.letter() else { continue };
            let is_usable = entry.unusable().is_none() && !self.ignored.contains(&index);
            let feature = match stated.iter().position(|own| own.as_deref() == Some(letter)) {
                Some(feature) => {
                    let differs = !is_usable || self.holders[feature].surfaces != entry.footprint.covered;
                    if differs && !self.ignored.contains(&index) {
                        let why = entry.unusable().map(|reason| format!(": {reason}")).unwrap_or_default();
                        let text = format!("the study's datum {letter} overrides the model's{why}");
                        self.note(RemarkKind::Override, Some(feature), &text);
                    }
                    Some(feature)
                }
                None if is_usable => {
                    let tagged = self.holders.iter().position(|holder| holder.surfaces == entry.footprint.covered);
                    tagged.or_else(|| self.bring(index, letter.to_owned(), &entry.footprint.covered))
                }
                None => None,
            };
            if let Some(feature) = feature {
                let span = self.part.features[feature].key.span.clone();
                let own =
                    self.part.features[feature].datum.get_or_insert_with(|| Spanned::new(letter.to_owned(), span));
                self.letters.insert(letter.to_owned(), own.value.clone());
                self.mark_used(index, feature);
            }
        }
        // The study can also supply a letter that the file refers to and never defines.
        for letter in stated.into_iter().flatten() {
            self.letters.entry(letter.clone()).or_insert(letter);
        }
    }

    /// Under the letters that their features have; or why one of them cannot be used.
    pub fn relettered(&self, datums: &DatumSystem) -> Result<DatumSystem, String> {
        let mut references = datums.references().to_vec();
        for letter in references.iter_mut().flat_map(|reference| &mut reference.letters) {
            *letter = self.letters.get(letter).cloned().ok_or_else(|| self.lack_of(letter))?;
        }
        Ok(DatumSystem::Datums(references))
    }

    fn lack_of(&self, letter: &str) -> String {
        let reason = match self.sheet.entries.iter().position(|entry| entry.letter() == Some(letter)) {
            Some(index) if self.ignored.contains(&index) => "the study ignores it",
            Some(index) => {
                let rejected = self.rejections.get(&(index, String::new())).map(String::as_str);
                self.sheet.entries[index].unusable().or(rejected).unwrap_or_default()
            }
            None => "the file does not define it",
        };
        format!("it needs datum {letter}, and {reason}; `datum = \"{letter}\"` on a feature supplies it")
    }
}
