//! Adds a part's own annotations to what the study says about it.
//!
//! The study's features bring the annotations on their faces, and those bring their datums. The result is a part as
//! if all had been typed, and it is checked as one: an annotation that would be a mistake there is left out instead,
//! with the reason.

mod datums;
mod footprint;
mod frames;
mod lengths;
mod merge;
mod notation;
mod sheet;
mod tags;
mod unused;

pub use footprint::Surfaces;
pub use notation::limits as dimension_limits;
pub use sheet::{Entry, Says, Sheet};

use super::drawing::Drawing;
use crate::step;
use crate::study::{self, Problems, Study};
use merge::{Holder, Merge, Rejections};

/// The part's drawing, from the study and the model together.
pub(super) fn read_drawing(study: &Study, part: &study::Part, model: &step::Part, problems: &mut Problems) -> Drawing {
    let pmi = model.pmi();
    if pmi.is_empty() && !tags::mentions_pmi(part) {
        return Drawing::read(study, part, model, problems);
    }
    let mut sheet = Sheet::read(model, pmi, study.units, study.standard);
    let part = tags::with_faces(part, &sheet, problems);
    let holders = Holder::all(&Drawing::read(study, &part, model, &mut Problems::default()), &sheet);
    tags::supply_faces(&part, &holders, &mut sheet, problems);
    let ignored = tags::ignored(&part, &sheet, problems);
    let mut rejections = Rejections::default();
    let merge = |rejections: &Rejections, is_trial| {
        Merge::new(study, &sheet, part.clone(), holders.clone(), &ignored, rejections.clone(), is_trial).run()
    };
    loop {
        let (trial, mut found) = (merge(&rejections, true), Problems::default());
        Drawing::read(study, &trial.part, model, &mut found);
        if !trial.reject(&found, &mut rejections) {
            break;
        }
    }
    let merged = merge(&rejections, false);
    let mut drawing = Drawing::read(study, &merged.part, model, problems);
    drawing.notes.extend(merged.notes);
    drawing
}
