//! A part's datums: what they stand for, and whether they can be set up in some order.

use super::{Callout, Draft, Drawing};
use crate::geometry::thresholds::TOUCHING;
use crate::mechanism::resolving::form::{Form, foot_on_axis, parallel};
use crate::study::{DatumReference, DatumSystem, Mistake, Span, quoted, suggest};

const DEFAULT_FRAME: [&str; 3] = ["A", "B", "C"];

/// Whether several features make one axis or one seat. Otherwise they are fitted as a pattern.
pub fn is_common_datum(forms: &[&Form]) -> bool {
    match forms {
        [Form::Cylinder(first), Form::Cylinder(second)] => {
            let on_axis = second.ends.iter().all(|&end| foot_on_axis(first, end).distance(end) <= TOUCHING);
            on_axis && first.middle().distance(second.middle()) > TOUCHING
        }
        _ => forms.len() > 1 && forms.iter().all(|form| form.is_plane()),
    }
}

/// Whether these features can serve together as one datum.
pub fn check_one_datum(forms: &[&Form]) -> Result<(), Mistake> {
    let Some(first) = forms.first() else { return Ok(()) };
    let cure = "list them as datums of their own, one after the other";
    if let Some(other) = forms.iter().find(|form| std::mem::discriminant(**form) != std::mem::discriminant(*first)) {
        return Err(Mistake::new(format!("a {} and a {} cannot be one datum", first.noun(), other.noun()), cure));
    }
    let looks_same_way =
        |form: &&Form| parallel(form.direction(), first.direction()) && form.direction().dot(first.direction()) > 0.0;
    if first.is_plane() && !forms.iter().all(looks_same_way) {
        return Err(Mistake::new("planes that do not look the same way cannot be seated as one datum", cure));
    }
    Ok(())
}

impl Drawing {
    /// The feature that carries a letter.
    pub(super) fn datum(&self, letter: &str) -> Option<usize> {
        self.features.iter().position(|feature| feature.datum.as_deref() == Some(letter))
    }

    pub(super) fn datum_features(&self, reference: &DatumReference) -> impl Iterator<Item = usize> {
        reference.letters.iter().filter_map(|letter| self.datum(letter))
    }

    pub fn datum_members(&self, reference: &DatumReference) -> impl Iterator<Item = usize> {
        self.datum_features(reference).flat_map(|feature| self.features[feature].members.clone())
    }

    /// The datums of a list, or those that `nominal` stands on.
    pub fn references<'a>(&'a self, datums: &'a DatumSystem) -> &'a [DatumReference] {
        if *datums == DatumSystem::Nominal { &self.frame } else { datums.references() }
    }

    /// The member that is the primary datum, if it is a plane.
    pub fn primary_plane(&self, datums: &DatumSystem) -> Option<usize> {
        self.datum_members(self.references(datums).first()?)
            .next()
            .filter(|&member| self.members[member].form.is_plane())
    }

    /// A datum feature's tightest tolerance to the earlier datums. One that leaves some of them out does not bound
    /// it against those, so it counts only when there is no other. Of a common datum's features, the loosest counts.
    ///
    /// The members of a pattern must also fit one gauge together, so their position counts even with no earlier datum.
    pub fn tightest_to_earlier(&self, datum: &DatumReference, earlier: &[DatumReference]) -> Option<&Callout> {
        let is_several = self.datum_members(datum).count() > 1;
        let cited = |callout: &Callout| {
            let references = callout.frame.datums.references();
            let count =
                references.iter().filter(|one| earlier.iter().any(|other| other.letters == one.letters)).count();
            let bounds = match earlier {
                [] => is_several && !callout.frame.kind.is_orientation(),
                _ => count == earlier.len() || count == references.len() && (count > 0 || is_several),
            };
            bounds.then_some(count)
        };
        let tightest = |feature: usize| {
            let own = self.callouts.iter().filter(|callout| callout.feature == feature && cited(callout).is_some());
            own.min_by(|a, b| cited(b).cmp(&cited(a)).then(a.frame.width.total_cmp(&b.frame.width)))
        };
        self.datum_features(datum).filter_map(tightest).max_by(|a, b| a.frame.width.total_cmp(&b.frame.width))
    }

    /// The features that a callout's gauge stands on. A feature may well be toleranced to a common datum that it is
    /// part of, as a bearing seat is to `A-B`.
    fn needed_by(&self, callout: &Callout) -> impl Iterator<Item = usize> {
        let is_own =
            |one: &&DatumReference| one.letters.len() > 1 && self.datum_features(one).any(|of| of == callout.feature);
        callout
            .frame
            .datums
            .references()
            .iter()
            .filter(move |one| !is_own(one))
            .flat_map(|one| self.datum_features(one))
    }

    /// Whether `feature` is `base`, or is toleranced to it through any chain of datums.
    pub(super) fn stands_on(&self, feature: usize, base: usize) -> bool {
        let (mut seen, mut waiting) = (vec![feature], vec![feature]);
        while let Some(next) = waiting.pop() {
            for needed in
                self.callouts.iter().filter(|callout| callout.feature == next).flat_map(|one| self.needed_by(one))
            {
                if !seen.contains(&needed) {
                    seen.push(needed);
                    waiting.push(needed);
                }
            }
        }
        seen.contains(&base)
    }
}

impl Draft<'_> {
    pub(super) fn set_frame(&mut self) {
        let is_tagged =
            |letter: &&str| self.drawing.datum(letter).is_some_and(|feature| self.drawing.form(feature).is_some());
        let plain = |letter: &str| DatumReference { letters: vec![letter.to_owned()], material: None };
        self.drawing.frame = DEFAULT_FRAME.into_iter().filter(is_tagged).map(plain).collect();
        if let Some(frame) = &self.part.frame
            && frame.value != DatumSystem::Nominal
            && self.check_datums(frame, &frame.span)
        {
            self.drawing.frame = frame.references().to_vec();
        }
    }

    /// Whether a gauge can be built on them.
    pub(super) fn check_datums(&mut self, datums: &DatumSystem, span: &Span) -> bool {
        let mut usable = true;
        for reference in datums.references() {
            let checked = self.check_datum(reference).map_err(|mistake| mistake.at(span));
            usable &= self.problems.keep(checked) == Some(true);
        }
        usable
    }

    /// False where the mistake is in the datum feature's tag, and is already reported.
    fn check_datum(&self, reference: &DatumReference) -> Result<bool, Mistake> {
        let drawing = &self.drawing;
        if let Some(letter) = reference.letters.iter().find(|letter| drawing.datum(letter).is_none()) {
            let known = suggest("", drawing.features.iter().filter_map(|feature| feature.datum.as_deref()));
            let cure = format!(
                "put `datum = \"{letter}\"` on one of its features{}{known}",
                if known.is_empty() { "" } else { ", or " }
            );
            return Err(Mistake::new(format!("{} has no datum {letter}", quoted(&drawing.key)), cure));
        }
        let forms: Vec<&Form> = drawing.datum_members(reference).map(|member| &drawing.members[member].form).collect();
        if let Some(material) = reference.material.filter(|_| forms.iter().any(|form| form.is_plane())) {
            let message = format!("datum {} is a plane, which has no size to shift by", reference.letters.join("-"));
            return Err(Mistake::new(message, format!("remove its `{}`", material.letter())));
        }
        check_one_datum(&forms)?;
        Ok(drawing.datum_features(reference).all(|feature| drawing.form(feature).is_some()))
    }

    pub(super) fn check_datum_order(&mut self) {
        let drawing = &self.drawing;
        for callout in &drawing.callouts {
            let Some(own) = &drawing.features[callout.feature].datum else { continue };
            let Some(datum) = drawing.needed_by(callout).find(|&datum| drawing.stands_on(datum, callout.feature))
            else {
                continue;
            };
            let message = match drawing.features[datum].datum.as_ref().filter(|_| datum != callout.feature) {
                Some(other) => format!("datum {own} is toleranced to datum {other}, which in turn depends on {own}"),
                None => format!("datum {own} is toleranced to itself"),
            };
            self.problems.add(
                &callout.frame.span,
                message,
                "tolerance each datum feature only to datums that come before it",
            );
        }
    }
}
