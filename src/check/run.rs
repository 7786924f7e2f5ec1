//! The results of one call, and how those of several shards join.

use serde::{Deserialize, Serialize};

use super::{Removed, RequirementResult, Shard, StudyResult, Verdict};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Run {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub shard: Option<Shard>,
    /// In the order of their names.
    pub studies: Vec<StudyResult>,
    /// The baseline's requirements that are gone. None without a baseline.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub removed: Option<Vec<Removed>>,
}

impl Run {
    pub fn rows(&self) -> impl Iterator<Item = (&StudyResult, &RequirementResult)> {
        self.studies.iter().flat_map(|study| study.requirements.iter().map(move |result| (study, result)))
    }

    pub fn has_baseline(&self) -> bool {
        self.removed.is_some()
    }

    pub fn removed(&self) -> &[Removed] {
        self.removed.as_deref().unwrap_or_default()
    }

    /// The worst verdict among those that fail the run.
    pub fn alarm(&self) -> Option<Verdict> {
        self.rows().filter(|(_, result)| result.is_alarming()).map(|(_, result)| result.verdict).max()
    }

    /// The run that would have given all these results at once.
    pub fn merge(shards: Vec<Self>) -> Result<Self, String> {
        require_every_shard(&shards)?;
        let has_baseline = shards.iter().any(Self::has_baseline);
        if has_baseline && !shards.iter().all(Self::has_baseline) {
            return Err("some of these results were compared with a baseline and some were not".into());
        }
        let mut removed: Vec<Removed> = shards.iter().flat_map(Self::removed).cloned().collect();
        removed.sort_by(|a, b| a.study.cmp(&b.study));
        let mut studies: Vec<StudyResult> = shards.into_iter().flat_map(|shard| shard.studies).collect();
        studies.sort_by(|a, b| a.study.cmp(&b.study));
        if let Some(twice) = studies.windows(2).find(|pair| pair[0].study == pair[1].study) {
            return Err(format!("{} is in more than one of these files; give each shard once", twice[0].study));
        }
        if studies.is_empty() {
            return Err("these files hold no results".into());
        }
        Ok(Self { shard: None, studies, removed: has_baseline.then_some(removed) })
    }
}

/// A shard whose job crashed must not pass for one that had no failures.
fn require_every_shard(runs: &[Run]) -> Result<(), String> {
    let shards: Vec<Shard> = runs.iter().filter_map(|run| run.shard).collect();
    let Some(&first) = shards.first() else { return Ok(()) };
    if let Some(other) = shards.iter().find(|shard| shard.of != first.of) {
        return Err(format!("shards {first} and {other} are from different runs"));
    }
    let mut all = (1..=first.of).map(|number| Shard { number, of: first.of });
    match all.find(|shard| !shards.contains(shard)) {
        Some(missing) => Err(format!("shard {missing} is missing; run it, or find out why its job left no results")),
        None => Ok(()),
    }
}
