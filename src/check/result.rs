//! What a check finds. Lengths are in the study's units.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::Comparison;

/// The results of one study.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct StudyResult {
    /// The study's path, from the current folder where it lies below it, with `/` between folders.
    pub study: String,
    /// In the study's order. A study that cannot be read has one, without a name.
    pub requirements: Vec<RequirementResult>,
    /// What the verdicts take for granted.
    pub assumptions: Vec<String>,
    /// What the study or the model states, and the verdicts do not use.
    pub ignored: Vec<String>,
    /// Where an assumption may not hold.
    pub warnings: Vec<String>,
    /// Why the study cannot be used, in full.
    pub error: Option<String>,
}

/// The verdict on one requirement, and its figures. Those that do not apply are `None`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RequirementResult {
    /// Its name.
    pub requirement: String,
    /// `distance`, `position`, `assembly` and so on.
    pub kind: String,
    /// Whether it holds for all in-tolerance parts.
    pub verdict: Verdict,
    /// The unit of the figures below.
    pub unit: Unit,
    /// The figure as drawn.
    pub nominal: Option<f64>,
    /// The lower limit.
    pub min: Option<f64>,
    /// The upper limit.
    pub max: Option<f64>,
    /// No assembly has a smaller figure. Rounded down.
    pub worst_min: Option<f64>,
    /// No assembly has a greater figure. Rounded up.
    pub worst_max: Option<f64>,
    /// The distance to the nearest limit, negative beyond it. Rounded down.
    pub margin: Option<f64>,
    /// The smallest figure among the independently sampled assemblies.
    pub sampled_min: Option<f64>,
    /// The greatest figure among them.
    pub sampled_max: Option<f64>,
    /// The assembly that attains `worst_min`, rebuilt and measured with exact geometry.
    pub witness_min: Option<f64>,
    /// The same for `worst_max`.
    pub witness_max: Option<f64>,
    /// Whether sampling bears the bounds out.
    pub cross_check: Option<CrossCheck>,
    /// The tolerance or clearance with the largest share, on the side nearest its limit.
    pub top_contributor: String,
    /// What is free, what jams, or why there is no proof.
    pub note: String,
    /// The shares on the side nearest its limit, largest first.
    pub contributors: Vec<Contributor>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) baseline: Option<Comparison>,
}

/// A part of the distance between the drawn figure and the worst one.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Contributor {
    /// Such as `base.top: profile 0.1 | A`.
    pub name: String,
    /// `tolerance`, `bonus`, `datum shift` or `clearance`.
    pub kind: String,
    /// How far it moves the figure towards the limit.
    pub share: f64,
    /// How far the bound moves for a unit of this tolerance's width.
    pub sensitivity: Option<f64>,
}

/// Defines an enumeration whose values are written as words.
macro_rules! words {
    ($(#[$about:meta])* $visibility:vis enum $name:ident { $($(#[$doc:meta])* $value:ident = $word:literal,)* }) => {
        $(#[$about])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        $visibility enum $name { $($(#[$doc])* #[serde(rename = $word)] $value,)* }

        impl $name {
            pub(crate) const ALL: &[Self] = &[$(Self::$value,)*];

            /// Its word in the results.
            pub fn word(self) -> &'static str {
                match self { $(Self::$value => $word,)* }
            }

            pub(crate) fn from_word(word: &str) -> Option<Self> {
                Self::ALL.iter().copied().find(|value| value.word().eq_ignore_ascii_case(word.trim()))
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
                out.pad(self.word())
            }
        }
    };
}

words! {
    /// Whether a requirement holds, in order from best to worst.
    #[derive(Default)]
    pub enum Verdict {
        /// Proved for all in-tolerance parts, in all their poses.
        Pass = "pass",
        /// Neither proved nor refuted.
        Undecided = "undecided",
        /// Some in-tolerance parts are outside the limits.
        Fail = "fail",
        /// A free motion changes the figure.
        Unbounded = "unbounded",
        /// The study or its model cannot be used, or no parts go together at all.
        #[default]
        Error = "error",
    }
}

words! {
    /// How the independently sampled assemblies compare with the bounds.
    pub enum CrossCheck {
        /// They differ by no more than second-order effects explain.
        Agree = "agree",
        /// They differ by more.
        Disagree = "disagree",
        /// Nothing was sampled.
        Skipped = "skipped",
    }
}

words! {
    /// The unit of a requirement's figures.
    #[derive(Default)]
    pub enum Unit {
        /// Millimetres.
        Millimetre = "mm",
        /// Inches.
        Inch = "in",
        /// No unit: the factor by which a requirement's `zones` must be scaled.
        #[default]
        None = "",
    }
}

words! {
    /// How a requirement compares with the baseline, in order of urgency.
    pub enum Change {
        Regressed = "regressed",
        New = "new",
        Worse = "worse",
        Removed = "removed",
        Fixed = "fixed",
        Better = "better",
        Same = "same",
    }
}

impl StudyResult {
    /// The worst of its verdicts.
    pub fn verdict(&self) -> Verdict {
        self.requirements.iter().map(|result| result.verdict).max().unwrap_or(Verdict::Error)
    }
}

impl RequirementResult {
    pub(crate) fn change(&self) -> Option<Change> {
        self.baseline.as_ref().map(|comparison| comparison.change)
    }

    /// Whether it fails the run. Against a baseline, a failure that was already known does not.
    pub(crate) fn is_alarming(&self) -> bool {
        match self.verdict {
            Verdict::Pass => false,
            Verdict::Error => true,
            _ => matches!(self.change(), None | Some(Change::New | Change::Regressed)),
        }
    }
}
