//! Whether a measured part conforms.
//!
//! The points are brought near their drawn place (`registration`) and made into whole surfaces (`scan`). For each
//! gauge the part is seated on its `datums`, and then moved as far as they let it, to clear the `wall`s of its zones.

mod datums;
mod finding;
mod gauging;
mod labels;
mod motions;
mod registration;
mod scan;
mod settle;
mod survey;
mod wall;
mod zones;

pub use finding::{Conformance, Finding, Subject};

use super::{Boundary, Group};
use crate::mechanism::{FeatureId, Mechanism, RemarkKind};
use crate::study::{self, Units, quoted};
use survey::Survey;

/// A warning lists so many of the names that are of no feature.
const MOST_NAMES: usize = 8;

#[derive(Debug, Default)]
pub struct Inspection {
    pub findings: Vec<Finding>,
    /// The tolerances that the findings say nothing of.
    pub not_judged: Vec<String>,
    pub warnings: Vec<String>,
}

impl Inspection {
    pub fn conformance(&self) -> Conformance {
        self.findings.iter().map(|finding| finding.conformance).max().unwrap_or(Conformance::Undecided)
    }
}

/// `stated` is the part as the study has it. `units` are those of the notes.
pub fn inspect(part: &Mechanism, stated: &study::Part, groups: &[Group], units: Units) -> Result<Inspection, String> {
    let (labelled, unknown) = labels::sort_out(part, stated, groups)?;
    let survey = Survey::new(part, &labelled, registration::register(part, &labelled))?;
    let mut inspection = Inspection::default();
    if !unknown.is_empty() {
        let names: Vec<String> = unknown.iter().take(MOST_NAMES).map(|name| quoted(name)).collect();
        let more = if unknown.len() > MOST_NAMES { ", …" } else { "" };
        inspection.warnings.push(format!(
            "{} has no feature {}{more}; those points are left out",
            stated.key,
            names.join(", ")
        ));
    }
    inspection.findings.extend((0..part.features.len()).filter_map(|id| zones::size(&survey, FeatureId(id), units)));
    // A `perfect` feature's zone is no tolerance of the drawing.
    let is_stated = |&index: &usize| part.zones[index].width > 0.0 || part.zones[index].bonus.is_some();
    let mut zones: Vec<usize> = (0..part.zones.len()).filter(is_stated).collect();
    zones.sort_by_key(|&index| part.zones[index].gauge);
    for own in zones.chunk_by(|&a, &b| part.zones[a].gauge == part.zones[b].gauge) {
        let gauge = part.zones[own[0]].gauge;
        let floats = !Boundary::of_datums(part, gauge).is_empty();
        for finding in gauging::judge(&survey, gauge, own) {
            let has_boundary = floats || finding.boundary.is_some();
            if finding.margin.is_some() || has_boundary {
                inspection.findings.push(finding);
            } else {
                inspection.not_judged.push(finding.tolerance);
            }
        }
    }
    let unmeasured = (0..part.features.len()).filter(|&id| !survey.has(FeatureId(id)));
    let others = unmeasured.filter_map(|id| Some(part.features[id].limits?.tolerance));
    let others = others.chain(part.dimensions.iter().map(|dimension| dimension.tolerance));
    inspection.not_judged.extend(others.map(|tolerance| part[tolerance].label.clone()));
    for remark in &part.remarks {
        match remark.kind {
            RemarkKind::Ignored => inspection.not_judged.push(remark.text.clone()),
            RemarkKind::Assumption | RemarkKind::Override | RemarkKind::Warning => {
                inspection.warnings.push(remark.text.clone())
            }
            RemarkKind::Doubt => {
                let measured = remark.features.iter().find(|&&id| survey.has(id));
                let doubt = |&id| Finding {
                    feature: survey.name(id).to_owned(),
                    note: remark.text.clone(),
                    ..Finding::default()
                };
                inspection.findings.extend(measured.map(doubt));
                inspection.not_judged.extend(measured.is_none().then(|| remark.text.clone()));
            }
        }
    }
    inspection.not_judged.sort();
    inspection.not_judged.dedup();
    Ok(inspection)
}
