//! What `polytol allocate` prints: the changes as a table and as a diff, or the conflict.

use super::table::{align, paragraph};
use super::words;
use crate::check::{Allotment, Kept, RequirementResult};
use crate::study::Units;

pub fn table(changes: &[Allotment], units: Units) -> String {
    let titles = ["tolerance", "width", "new width", "why"].map(str::to_owned).to_vec();
    let row = |change: &Allotment| {
        let why = match change.kept {
            Some(Kept::Frozen) => "frozen".to_owned(),
            Some(Kept::Fit) => "a fit: give it a `weight` to let it change".to_owned(),
            Some(Kept::Zero) => "no width".to_owned(),
            Some(Kept::Idle) => "no bound depends on it".to_owned(),
            None if change.limited_by.is_empty() => "as wide as its `max` allows".to_owned(),
            None => format!("limited by {}", change.limited_by.join(", ")),
        };
        let after = if change.after == change.before { "same".to_owned() } else { units.number(change.after) };
        vec![change.label.clone(), units.number(change.before), after, why]
    };
    let rows: Vec<Vec<String>> = [titles].into_iter().chain(changes.iter().map(row)).collect();
    align(&rows).into_iter().map(|line| line + "\n").collect()
}

/// A unified diff without context, of two texts that have the same lines but for changes within them.
pub fn diff(name: &str, before: &str, after: &str) -> String {
    let lines = before.lines().zip(after.lines()).zip(1..).filter(|((old, new), _)| old != new);
    let hunks: String =
        lines.map(|((old, new), number)| format!("@@ -{number} +{number} @@\n-{old}\n+{new}\n")).collect();
    if hunks.is_empty() {
        "The study's tolerances are already the widest.\n".to_owned()
    } else {
        format!("--- {name}\n+++ {name}\n{hunks}")
    }
}

pub fn conflict(unmet: &[RequirementResult]) -> String {
    let mut text =
        "No tolerances can pass. With each as narrow as `min` and `frozen` allow, these still do not:\n".to_owned();
    for result in unmet {
        text += &paragraph("  ", &format!("{}: {}; {}", result.requirement, result.verdict, words::figures(result)));
        let shares = result.contributors.iter().filter(|contributor| contributor.share > 0.0).take(3);
        let shares: Vec<String> =
            shares.map(|one| format!("{} ({})", one.name, words::fixed(one.share, result.unit))).collect();
        let reason =
            if shares.is_empty() { result.note.clone() } else { format!("what is left: {}", shares.join("; ")) };
        if !reason.is_empty() {
            text += &paragraph("    ", &reason);
        }
    }
    text + "Change their limits, the drawn sizes or the joints, or release a frozen tolerance.\n"
}
