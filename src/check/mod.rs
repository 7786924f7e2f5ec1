//! One study through the pipeline to verdicts, and many studies in parallel. It knows nothing of output formats.

mod baseline;
mod batch;
mod contributors;
mod design;
mod evidence;
mod find;
mod judge;
mod options;
mod result;
mod rounding;
mod run;
mod verdict;

pub use baseline::{Baseline, Comparison, Removed};
pub use batch::{Checked, check_all};
pub use design::{Design, LoadError, load};
pub use find::{Shard, find_studies, study_name};
pub use judge::check;
pub use options::{Method, Options};
pub use result::*;
pub use rounding::Rounding;
pub use run::Run;
