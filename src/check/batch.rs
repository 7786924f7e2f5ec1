//! Many studies in parallel.

use std::collections::BTreeMap;
use std::fs;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;

use rayon::prelude::*;

use super::design::{Draft, Model, open_model};
use super::judge::{Judged, broken_study, failed_study, judge_all, study_result};
use super::{Design, Options, StudyResult};

/// A study's result, and what was taken from its design while that was in memory.
pub struct Checked<T> {
    pub result: StudyResult,
    pub details: Option<T>,
    /// Also those that were not asked for.
    pub requirement_names: Vec<String>,
}

impl<T> From<StudyResult> for Checked<T> {
    fn from(result: StudyResult) -> Self {
        Self { result, details: None, requirement_names: Vec::new() }
    }
}

/// Checks studies, and carries on past broken ones. The results are in the order of the studies' names.
///
/// A model is read once for all its studies, and dropped after the last of them.
pub fn check_all<T: Send>(
    studies: &[PathBuf],
    options: &Options,
    details: impl Fn(&Design, &[Judged]) -> Option<T> + Sync,
    on_done: impl Fn() + Sync,
) -> Vec<Checked<T>> {
    let drafts: Vec<Draft> = studies.par_iter().map(|path| Draft::read(path)).collect();
    let check_one = |draft: Draft, model: &Result<Option<Model>, String>| {
        let name = draft.path().display().to_string();
        let model = model.as_ref().map_err(String::clone);
        let checked = model.and_then(|model| survive(|| check_draft(draft, model.as_ref(), options, &details)));
        on_done();
        checked.unwrap_or_else(|fault| failed_study(&name, format!("{name}: {fault}")).into())
    };
    let check_group = |drafts: Vec<Draft>| -> Vec<Checked<T>> {
        let model = survive(|| drafts[0].model().map(open_model));
        drafts.into_par_iter().map(|draft| check_one(draft, &model)).collect()
    };
    let mut checked: Vec<Checked<T>> = group_by_model(drafts).into_par_iter().flat_map_iter(check_group).collect();
    checked.sort_by(|a, b| a.result.study.cmp(&b.result.study));
    checked
}

fn group_by_model(drafts: Vec<Draft>) -> Vec<Vec<Draft>> {
    let mut groups: BTreeMap<Option<PathBuf>, Vec<Draft>> = BTreeMap::new();
    for draft in drafts {
        let model = draft.model().map(|model| fs::canonicalize(model).unwrap_or_else(|_| model.to_owned()));
        groups.entry(model).or_default().push(draft);
    }
    groups.into_values().collect()
}

fn check_draft<T>(
    draft: Draft,
    model: Option<&Model>,
    options: &Options,
    details: impl Fn(&Design, &[Judged]) -> Option<T>,
) -> Checked<T> {
    match draft.resolve(model) {
        Ok(design) => {
            let judged = judge_all(&design, options);
            Checked {
                result: study_result(&design, &judged),
                details: details(&design, &judged),
                requirement_names: design.requirements().map(str::to_owned).collect(),
            }
        }
        Err(error) => broken_study(&error, options).into(),
    }
}

/// A fault of ours in one study must not cost the night's other results.
fn survive<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|payload| {
        let cause = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
        format!("polytol met a fault of its own ({}); please report it with this study", cause.unwrap_or("unknown"))
    })
}
