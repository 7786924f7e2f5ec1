//! Puts a general tolerance on a part, with datums guessed from its joints.

use super::features::{FeatureDraft, PartDraft};
use crate::geometry::Wrench;
use crate::lp::orthonormal_span;
use crate::mechanism::Scale;
use crate::mechanism::forms::Form;
use crate::mechanism::pmi::Says;
use crate::study::{Characteristic, DatumReference, DatumSystem, Frame, Iso2768, Mistake, Units};

const USUAL_LETTERS: [&str; 3] = ["A", "B", "C"];
/// A datum that adds less than this, against a unit wrench, holds too weakly to be worth its letter.
const WEAKEST_HOLD: f64 = 0.02;

/// The user's general tolerances.
#[derive(Clone, Debug, Default)]
pub struct General {
    frame: Option<Frame>,
    class: Option<Iso2768>,
}

impl General {
    /// Reads a frame, a class of ISO 2768, or one of each.
    pub fn parse(texts: &[String], units: Units) -> Result<Self, Mistake> {
        let mut general = Self::default();
        for text in texts {
            let is_repeated = match Iso2768::parse(text) {
                Some(class) => general.class.replace(class?).is_some(),
                None => general.frame.replace(Frame::parse(text, units)?).is_some(),
            };
            if is_repeated {
                return Err(Mistake::new("a part has one general frame and one ISO 2768 class", "keep one"));
            }
        }
        match general.frame.as_ref().map(|frame| frame.kind) {
            None | Some(Characteristic::Profile | Characteristic::Position) => Ok(general),
            Some(kind) => Err(Mistake::new(
                format!("{} cannot be a general tolerance", kind.word()),
                "write `profile 0.4 | A | B | C` or `ISO 2768-mK`",
            )),
        }
    }

    /// A frame alone bounds the faces of a slot, but not its width as a size.
    pub(super) fn gives_no_widths(&self) -> bool {
        self.frame.is_some() && self.class.is_none()
    }

    /// `order` lists the part's features by the first joint that each is in.
    pub(super) fn put_on(&self, part: &mut PartDraft, order: &[usize], units: Units) {
        part.features.iter_mut().for_each(|feature| feature.guess = None);
        part.general = self.class.iter().map(ToString::to_string).collect();
        let usable = || part.sheet.entries.iter().filter(|entry| entry.unusable().is_none());
        let has_own = usable().any(|entry| matches!(&entry.says, Says::Frame(zoned) if zoned.general));
        let mut letters: Vec<String> = usable().filter_map(|entry| entry.letter().map(str::to_owned)).collect();
        letters.sort();
        let frame = self.frame.as_ref().filter(|_| !has_own);
        let is_nominal = frame.is_some_and(|frame| frame.datums == DatumSystem::Nominal);
        let stated: Vec<&str> = frame.iter().flat_map(|frame| frame.datums.letters()).collect();
        let wanted = if stated.is_empty() { &USUAL_LETTERS[..] } else { &stated[..] };
        if letters.is_empty() && !is_nominal && (frame.is_some() || self.class.is_some()) {
            // A letter that the model gives to something unusable is not free to be guessed.
            let free = wanted.iter().filter(|letter| part.sheet.datum_entry(letter).is_none());
            for (feature, letter) in choose_datums(&part.features, order).into_iter().zip(free) {
                let tie = frame.and_then(|frame| tie(frame, &letters, &part.features[feature]));
                part.features[feature].guess = Some(((*letter).to_owned(), tie.map(|frame| frame.text(units))));
                letters.push((*letter).to_owned());
            }
        } else if wanted.iter().all(|letter| letters.iter().any(|known| known == letter)) {
            letters = wanted.iter().map(|&letter| letter.to_owned()).collect();
        }
        letters.truncate(wanted.len().min(USUAL_LETTERS.len()));
        let general = frame.map(|frame| if is_nominal { frame.clone() } else { standing_on(frame, &letters) });
        part.general.splice(0..0, general.map(|frame| frame.text(units)));
    }
}

fn standing_on(frame: &Frame, letters: &[String]) -> Frame {
    let plain = |letter: &String| DatumReference { letters: vec![letter.clone()], material: None };
    Frame { datums: DatumSystem::Datums(letters.iter().map(plain).collect()), ..frame.clone() }
}

/// A general tolerance leaves out its own datums, so each gets it written out, to the datums before it.
fn tie(general: &Frame, earlier: &[String], feature: &FeatureDraft) -> Option<Frame> {
    let is_plane = feature.members[0].1.is_plane();
    let bounds_itself = !is_plane && (feature.members.len() > 1 || general.kind == Characteristic::Profile);
    let material = general.material.filter(|_| !is_plane);
    (!earlier.is_empty() || bounds_itself).then(|| Frame { material, ..standing_on(general, earlier) })
}

/// Each feature in turn that takes a freedom which those before it leave.
fn choose_datums(features: &[FeatureDraft], order: &[usize]) -> Vec<usize> {
    let forms = features.iter().flat_map(|feature| &feature.members).map(|(_, form)| form.bounds());
    let scale = Scale::around(forms.flat_map(|bounds| [bounds.min, bounds.max]));
    let (mut chosen, mut held): (Vec<usize>, Vec<Vec<f64>>) = Default::default();
    for &feature in order.iter().filter(|&&feature| features[feature].refusal.is_none()) {
        let wrenches = features[feature].members.iter().flat_map(|(_, form)| wrenches(form, scale.length));
        let rows = wrenches.map(|wrench| scale.coefficients(&wrench, scale.centre).to_vec());
        let with_it = orthonormal_span(held.iter().cloned().chain(rows).collect(), WEAKEST_HOLD);
        if with_it.len() > held.len() && !chosen.contains(&feature) {
            chosen.push(feature);
            held = with_it;
        }
    }
    chosen
}

fn wrenches(form: &Form, length: f64) -> Vec<Wrench> {
    let (direction, (u, v)) = (form.direction(), form.direction().any_orthonormal_pair());
    let pushes = if form.cylinder().is_some() { vec![u, v] } else { vec![direction] };
    let pushes = pushes.into_iter().map(|force| Wrench::push(force, form.bounds().centre()));
    pushes.chain([u, v].map(|axis| Wrench::torque(axis * length))).collect()
}
