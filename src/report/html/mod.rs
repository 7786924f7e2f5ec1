//! A run as HTML pages that need nothing else: no network, no other file.

mod axis;
mod card;
mod graph;
mod layout;
mod overview;
mod page;
mod plots;
mod svg;

use std::collections::BTreeMap;
use std::path::Path;

use super::output::{self, WriteError};
use crate::check::pictures::StudyPictures;
use crate::check::{Run, name_hash};

pub type PicturesByStudy = BTreeMap<String, StudyPictures>;

/// `index.html` is a lone study's page, or else an overview of the pages in `studies`.
///
/// A shard writes only its studies' pages. The overview of the merged shards links to those that are in the folder.
pub fn write(folder: &Path, run: &Run, pictures: &PicturesByStudy) -> Result<(), WriteError> {
    let index = folder.join("index.html");
    if let ([study], None) = (&run.studies[..], run.shard)
        && let Some(pictures) = pictures.get(&study.study)
    {
        return output::write(&index, page::study(run, study, pictures, false));
    }
    for study in &run.studies {
        if let Some(pictures) = pictures.get(&study.study) {
            output::write(&folder.join(address(&study.study)), page::study(run, study, pictures, true))?;
        }
    }
    let link = |study: &str| Some(address(study)).filter(|address| folder.join(address).is_file());
    if run.shard.is_some() { Ok(()) } else { output::write(&index, page::overview(run, &link)) }
}

/// A study's page. The hash keeps names apart that differ only in what a file name cannot hold.
fn address(study: &str) -> String {
    format!("studies/{}-{:08x}.html", output::file_stem(study.trim_end_matches(".tol.toml")), name_hash(study))
}

/// Where a requirement is on its study's page.
fn anchor(index: usize) -> String {
    format!("requirement-{}", index + 1)
}
