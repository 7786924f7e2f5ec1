//! What changed since an earlier run.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Change, RequirementResult, Rounding, Run, StudyResult, Unit, Verdict};

/// Margins this close, in millimetres, are the same: bounds are only bracketed to this width.
const SAME_MARGIN: f64 = 1e-5;

/// A requirement against the baseline: the change, and what it was there.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Comparison {
    pub change: Change,
    pub verdict: Option<Verdict>,
    /// In the unit that the requirement has now.
    pub margin: Option<f64>,
}

/// A requirement that only the baseline has.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Removed {
    pub study: String,
    pub requirement: String,
    pub kind: String,
    pub unit: Unit,
    pub verdict: Verdict,
    pub margin: Option<f64>,
}

/// An earlier run's results by study, less those that have been matched.
pub struct Baseline(BTreeMap<String, Vec<RequirementResult>>);

impl Baseline {
    pub fn new(earlier: Run) -> Self {
        let mut studies: BTreeMap<String, Vec<RequirementResult>> = BTreeMap::new();
        for study in earlier.studies {
            studies.entry(study.study.replace('\\', "/")).or_default().extend(study.requirements);
        }
        Self(studies)
    }

    pub fn studies(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }

    /// Marks each of the run's requirements. One of the baseline's is removed only if the run `covers` it, by its
    /// study and its name: a run of one folder or one shard says nothing about the others.
    pub fn compare(mut self, run: &mut Run, covers: impl Fn(&str, &str) -> bool) {
        let names: Vec<&str> = run.studies.iter().map(|study| study.study.as_str()).collect();
        let keys: Vec<String> = self.0.keys().cloned().collect();
        let matches = pair_names(&names, &keys.iter().map(String::as_str).collect::<Vec<_>>());
        for (study, key) in run.studies.iter_mut().zip(matches) {
            let earlier = key.and_then(|key| self.0.remove(&keys[key])).unwrap_or_default();
            let unmatched = compare_study(study, earlier);
            // What a broken study still holds is unknown.
            if study.error.is_none() {
                self.0.insert(study.study.clone(), unmatched);
            }
        }
        let left = self.0.into_iter().flat_map(|(study, rows)| rows.into_iter().map(move |row| (study.clone(), row)));
        let removed = left.filter(|(study, row)| !row.requirement.is_empty() && covers(study, &row.requirement));
        let removed = removed.map(|(study, RequirementResult { requirement, kind, unit, verdict, margin, .. })| {
            Removed { study, requirement, kind, unit, verdict, margin }
        });
        run.removed = Some(removed.collect());
    }
}

/// Returns the earlier rows that match none of the study's.
fn compare_study(study: &mut StudyResult, earlier: Vec<RequirementResult>) -> Vec<RequirementResult> {
    fn names(rows: &[RequirementResult]) -> Vec<&str> {
        rows.iter().map(|row| row.requirement.as_str()).collect()
    }
    let matches = pair_names(&names(&study.requirements), &names(&earlier));
    for (result, index) in study.requirements.iter_mut().zip(&matches) {
        // The one row of a study that cannot be read stands for all its requirements.
        let whole_study = earlier.iter().max_by_key(|row| row.verdict).filter(|_| result.requirement.is_empty());
        result.baseline = Some(compare(result, index.map(|index| &earlier[index]).or(whole_study)));
    }
    let unmatched = earlier.into_iter().enumerate().filter(|(index, _)| !matches.contains(&Some(*index)));
    unmatched.map(|(_, row)| row).collect()
}

fn compare(now: &RequirementResult, earlier: Option<&RequirementResult>) -> Comparison {
    let Some(earlier) = earlier else { return Comparison { change: Change::New, verdict: None, margin: None } };
    let earlier_unit = if earlier.unit == Unit::None { now.unit } else { earlier.unit };
    let margin = earlier.margin.and_then(|was| now.unit.express(was * earlier_unit.millimetres(), Rounding::Nearest));
    let gain = now.margin.zip(margin).map_or(0.0, |(now_margin, was)| (now_margin - was) * now.unit.millimetres());
    let change = match (earlier.verdict, now.verdict) {
        (was, is) if was == is && gain < -SAME_MARGIN => Change::Worse,
        (was, is) if was == is && gain > SAME_MARGIN => Change::Better,
        (was, is) if was == is => Change::Same,
        (Verdict::Pass, _) | (_, Verdict::Error) => Change::Regressed,
        (_, Verdict::Pass) => Change::Fixed,
        // Nobody has seen this failure yet: an error hid it.
        (Verdict::Error, _) => Change::New,
        (was, is) if is > was => Change::Worse,
        _ => Change::Better,
    };
    Comparison { change, verdict: Some(earlier.verdict), margin }
}

/// For each name, the index of the saved one that stands for it: the same, or else one that a spreadsheet respelled,
/// where that leaves no choice.
fn pair_names(names: &[&str], saved: &[&str]) -> Vec<Option<usize>> {
    let index: BTreeMap<&str, usize> = saved.iter().copied().zip(0..).collect();
    let unpaired: Vec<&str> = names.iter().copied().filter(|name| !index.contains_key(name)).collect();
    let spare: Vec<usize> = if unpaired.is_empty() {
        Vec::new()
    } else {
        (0..saved.len()).filter(|&at| !names.contains(&saved[at])).collect()
    };
    let respelled = |name: &str| {
        let mut candidates = spare.iter().copied().filter(|&at| is_respelling(saved[at], name));
        let only = candidates.next().filter(|_| candidates.next().is_none())?;
        (unpaired.iter().filter(|other| is_respelling(saved[only], other)).count() == 1).then_some(only)
    };
    names.iter().map(|name| index.get(name).copied().or_else(|| respelled(name))).collect()
}

/// A spreadsheet saves `007` as `7` and `true` as `TRUE`, and what its code page lacks as `?`.
fn is_respelling(saved: &str, name: &str) -> bool {
    let (saved, name) = (saved.trim(), name.trim());
    let number = |text: &str| text.replace(',', ".").parse::<f64>().ok();
    let same_letter = |(saved, letter): (char, char)| saved == letter || (saved == '?' && !letter.is_ascii());
    (saved.chars().count() == name.chars().count() && saved.chars().zip(name.chars()).all(same_letter))
        || (["TRUE", "FALSE"].contains(&saved) && saved.eq_ignore_ascii_case(name))
        || number(saved).is_some_and(|saved| Some(saved) == number(name))
}

#[cfg(test)]
mod tests {
    use super::Verdict::*;
    use super::*;

    fn row(verdict: Verdict, margin: f64, unit: Unit) -> RequirementResult {
        RequirementResult { verdict, margin: Some(margin), unit, ..RequirementResult::default() }
    }

    #[test]
    fn each_change_has_its_word() {
        for (was, is, change) in [
            ((Pass, 0.1), (Fail, -0.1), Change::Regressed),
            ((Pass, 0.1), (Undecided, 0.1), Change::Regressed),
            ((Fail, -0.1), (Pass, 0.0), Change::Fixed),
            ((Fail, -0.1), (Fail, -0.2), Change::Worse),
            ((Pass, 0.2), (Pass, 0.1), Change::Worse),
            ((Fail, -0.2), (Fail, -0.1), Change::Better),
            ((Unbounded, 0.0), (Fail, -0.1), Change::Better),
            ((Error, 0.0), (Fail, -0.1), Change::New),
            ((Pass, 0.1), (Pass, 0.100_001), Change::Same),
        ] {
            let [earlier, now] = [was, is].map(|(verdict, margin)| row(verdict, margin, Unit::Millimetre));
            assert_eq!(compare(&now, Some(&earlier)).change, change, "{was:?} to {is:?}");
        }
    }

    #[test]
    fn a_change_of_units_is_no_change() {
        let comparison = compare(&row(Pass, 0.01, Unit::Inch), Some(&row(Pass, 0.254, Unit::Millimetre)));
        assert_eq!((comparison.change, comparison.margin), (Change::Same, Some(0.01)));
    }

    #[test]
    fn respelled_names_are_paired_only_without_a_choice() {
        assert_eq!(pair_names(&["007", "⌀8 play", "gap"], &["gap", "?8 play", "7"]), [Some(2), Some(1), Some(0)]);
        assert_eq!(pair_names(&["α", "β"], &["?"]), [None, None]);
        assert_eq!(pair_names(&["1.1", "1.10"], &["1.1"]), [Some(0), None]);
    }
}
