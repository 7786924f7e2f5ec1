//! Writes a first study, and tries it against the model before handing it over.

mod features;
mod general;
mod joints;
mod names;
mod remarks;
mod tags;
mod text;
mod trial;

use std::collections::BTreeMap;

pub use general::General;

use super::Survey;
use crate::step::Assembly;
use crate::study::{Standard, Units};
use features::PartDraft;
use joints::JointDraft;

pub struct Request {
    /// As the study is to name it.
    pub model: String,
    pub units: Units,
    pub general: General,
}

pub struct FirstStudy {
    pub text: String,
    /// For each joint: its two references, and what meets there.
    pub joints: Vec<[String; 3]>,
    pub interferences: Vec<String>,
    pub near_misses: Vec<String>,
    /// The parts that touch nothing.
    pub loose: Vec<String>,
    /// The number of features that are marked as lacking a tolerance.
    pub gaps: usize,
    /// The number of annotations that come from the model's PMI.
    pub annotations: usize,
}

struct Draft<'a> {
    request: &'a Request,
    standard: Standard,
    /// By part of the model: its key, or that of the first one with its name and shape.
    keys: Vec<String>,
    /// By the index of their part in the model.
    parts: BTreeMap<usize, PartDraft<'a>>,
    /// In the order of seating.
    joints: Vec<JointDraft>,
}

impl FirstStudy {
    pub fn of(assembly: &Assembly, request: &Request) -> Self {
        let survey = Survey::of(assembly);
        let products = names::products(assembly);
        let contacts = joints::contacts(&survey, assembly, &products, request.general.gives_no_widths());
        let parts = features::draft_parts(assembly, &products, &contacts, request.units);
        let is_asme = |part: &PartDraft| part.sheet.standard() == Some(Standard::Asme);
        let mut annotated = parts.values().filter(|part| !part.sheet.entries.is_empty()).peekable();
        let standard =
            if annotated.peek().is_some() && annotated.all(is_asme) { Standard::Asme } else { Standard::Iso };
        let keys = products.iter().map(|product| products[product.first].key.clone()).collect();
        let joints = joints::group(&contacts, &parts);
        let mut draft = Draft { request, standard, keys, parts, joints };
        draft.try_out(assembly);
        let mut study = Self {
            text: String::new(),
            joints: draft
                .joints
                .iter()
                .filter(|joint| joint.refusal.is_none())
                .map(|joint| draft.joint_row(joint))
                .collect(),
            interferences: draft.findings(&survey, assembly, true),
            near_misses: draft.findings(&survey, assembly, false),
            loose: draft.loose(&survey, assembly),
            gaps: draft.parts.values().flat_map(|part| &part.features).filter(|one| !one.lacks.is_empty()).count(),
            annotations: draft.parts.values().map(PartDraft::usable_annotations).sum(),
        };
        study.text = draft.write().text + &remarks::comments(&study);
        study
    }
}
