//! One study through the pipeline to verdicts, and many studies in parallel. It knows nothing of output formats.

mod allocation;
mod baseline;
mod batch;
mod contributors;
mod cross_check;
mod design;
mod evidence;
mod explanation;
mod find;
mod judge;
mod motion;
mod options;
pub mod pictures;
mod result;
mod rounding;
mod run;
mod specimen;
mod survey;
mod verdict;

pub use allocation::{Aim, Allocation, Allotment, Kept, allocate};
pub use baseline::{Baseline, Comparison, Removed};
pub use batch::{Checked, check_all};
pub use contributors::describe as describe_source;
pub use design::{Design, LoadError, load};
pub use evidence::Side;
pub use explanation::{Breakdown, Deviation, Explanation, Link, explain};
pub use find::{Shard, find_studies, name_hash, study_name};
pub use judge::{Judged, check, judge_all, study_result};
pub use options::{Method, Options};
pub use result::*;
pub use rounding::Rounding;
pub use run::Run;
pub use specimen::Specimen;
pub use survey::{FigureStatistics, Statistics, statistics};
