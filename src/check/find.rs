//! Finds the studies under some paths, names them, and splits them into shards.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Component, Path, PathBuf};
use std::str::FromStr;
use std::{fmt, fs};

use serde::{Deserialize, Serialize};

const ENDING: &str = ".tol.toml";

/// The studies that the paths are or hold, in the order of their names. A path that holds none is an error.
pub fn find_studies(paths: &[PathBuf]) -> Result<Vec<PathBuf>, String> {
    let mut by_name = BTreeMap::new();
    for path in paths {
        let mut found = Vec::new();
        match fs::metadata(path) {
            Ok(kind) if kind.is_dir() => search(path, &mut BTreeSet::new(), &mut found)?,
            Ok(_) => found.push(path.clone()),
            Err(cause) => return Err(format!("cannot open {}: {cause}", path.display())),
        }
        if found.is_empty() {
            return Err(format!(
                "{} holds no study: no file in or below it is named *{ENDING}. `polytol init MODEL` writes a first one",
                path.display()
            ));
        }
        by_name.extend(found.into_iter().map(|study| (study_name(&study), study)));
    }
    Ok(by_name.into_values().collect())
}

/// Hidden files and folders are passed over. `visited` keeps symbolic links from leading in circles.
fn search(folder: &Path, visited: &mut BTreeSet<PathBuf>, found: &mut Vec<PathBuf>) -> Result<(), String> {
    let unreadable = |cause| format!("cannot search {}: {cause}", folder.display());
    if !visited.insert(fs::canonicalize(folder).map_err(unreadable)?) {
        return Ok(());
    }
    let entries = fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut entries: Vec<PathBuf> = entries.map_err(unreadable)?;
    entries.sort_by_cached_key(|entry| (entry.is_symlink(), entry.clone()));
    for entry in entries {
        let name = entry.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        if name.starts_with('.') {
            continue;
        } else if entry.is_dir() {
            search(&entry, visited, found)?;
        } else if name.ends_with(ENDING) {
            found.push(entry);
        }
    }
    Ok(())
}

/// The same for `a/b`, `./a/b` and its absolute path, and on every system, so that runs can be compared.
pub fn study_name(path: &Path) -> String {
    let here = std::env::current_dir().unwrap_or_default();
    let path = path.strip_prefix(here).unwrap_or(path);
    let path: PathBuf = path.components().filter(|step| *step != Component::CurDir).collect();
    path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}

/// One of several parts of a run, counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Shard {
    pub number: u32,
    pub of: u32,
}

impl Shard {
    /// It depends on the name alone, so a study stays in its shard when others come and go.
    pub fn holds(self, study: &str) -> bool {
        name_hash(study) % self.of + 1 == self.number
    }
}

/// The same on every system and in every release.
pub fn name_hash(study: &str) -> u32 {
    // FNV-1a, whose low bits are weak: a multiplication mixes them into the high ones.
    let step = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
    (study.bytes().fold(0xcbf2_9ce4_8422_2325, step).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as u32
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let parse = |(number, of): (&str, &str)| Some(Self { number: number.parse().ok()?, of: of.parse().ok()? });
        let shard = text.split_once('/').and_then(parse).filter(|shard| (1..=shard.of).contains(&shard.number));
        shard.ok_or("write it as K/N, with K from 1 to N, such as 2/4")
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}/{}", self.number, self.of)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_study_is_in_one_shard_and_shards_are_even() {
        let mut sizes = [0; 4];
        for study in (0..4000).map(|index| format!("designs/unit-{index}/study.tol.toml")) {
            let holders: Vec<u32> = (1..=4).filter(|&number| Shard { number, of: 4 }.holds(&study)).collect();
            assert_eq!(holders.len(), 1);
            sizes[holders[0] as usize - 1] += 1;
        }
        assert!(sizes.iter().all(|size| (900..1100).contains(size)), "{sizes:?}");
    }

    #[test]
    fn shards_count_from_one() {
        assert_eq!("2/4".parse(), Ok(Shard { number: 2, of: 4 }));
        assert!(["0/4", "5/4", "1/0", "2", "a/b"].iter().all(|text| text.parse::<Shard>().is_err()));
    }
}
