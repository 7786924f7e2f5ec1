//! The files of one model: those in its folder, or in its zip archive.

use std::fs::{self, File};
use std::io::{BufReader, ErrorKind, Read, Seek};
use std::path::{Path, PathBuf};

use flate2::read::MultiGzDecoder;
use zip::ZipArchive;

use super::unpack::{damaged_archive, read_packed, read_plain, too_large};
use crate::step::ImportError;
use crate::step::limits::MOST_BYTES;

const STEP_ENDINGS: [&str; 7] = [".stp", ".step", ".p21", ".stpz", ".stp.gz", ".step.gz", ".stp.zip"];
/// The name that ISO 10303-21 gives to the top file of an archive.
const STANDARD_ROOT: &str = "ISO-10303.p21";

/// A file inside an archive has the archive's path, followed by its own.
pub struct Library {
    /// No file outside it is read.
    folder: PathBuf,
    archives: Vec<Archive>,
    /// What may still be unpacked.
    allowance: u64,
}

struct Archive {
    path: PathBuf,
    zip: ZipArchive<BufReader<File>>,
    /// The STEP files in it: their paths, and their numbers in the archive.
    members: Vec<(PathBuf, usize)>,
}

impl Library {
    pub fn around(model: &Path) -> Self {
        let folder = model.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let folder = fs::canonicalize(folder).unwrap_or_else(|_| folder.to_owned());
        Self { folder, archives: Vec::new(), allowance: MOST_BYTES }
    }

    pub fn is_step_name(name: &str) -> bool {
        STEP_ENDINGS.iter().any(|ending| name.to_ascii_lowercase().ends_with(ending))
    }

    /// The STEP files that a path stands for: itself, or the candidates for the top file if it is a zip archive.
    pub fn contents(&mut self, path: &Path) -> Result<Vec<PathBuf>, ImportError> {
        let fail = |message: String| ImportError::new(path, message);
        if self.archives.iter().any(|archive| archive.members.iter().any(|(member, _)| member == path)) {
            return Ok(vec![path.to_owned()]);
        }
        let (file, start) = open(path).map_err(fail)?;
        if start != *b"PK" {
            return Ok(vec![path.to_owned()]);
        }
        let zip = ZipArchive::new(BufReader::new(file)).map_err(|cause| fail(damaged_archive(cause)))?;
        let members = step_members(path, &zip);
        let mut paths: Vec<PathBuf> = members.iter().map(|(member, _)| member.clone()).collect();
        if paths.contains(&path.join(STANDARD_ROOT)) {
            paths = vec![path.join(STANDARD_ROOT)];
        }
        self.archives.push(Archive { path: path.to_owned(), zip, members });
        if paths.is_empty() {
            Err(fail("this zip archive holds no STEP file (.step or .stp)".into()))
        } else {
            Ok(paths)
        }
    }

    /// The text of one of the paths that `contents` gave.
    pub fn read(&mut self, path: &Path) -> Result<Vec<u8>, ImportError> {
        self.read_member(path).unwrap_or_else(|| self.read_file(path)).map_err(|cause| ImportError::new(path, cause))
    }

    fn read_file(&mut self, path: &Path) -> Result<Vec<u8>, String> {
        let (file, start) = open(path)?;
        if start != [0x1F, 0x8B] {
            return read_plain(&file, file.metadata().map_or(0, |about| about.len()));
        }
        let bytes = read_packed(self.allowance, |read| read(&mut MultiGzDecoder::new(open(path)?.0)))?;
        self.allowance = self.allowance.saturating_sub(bytes.len() as u64);
        Ok(bytes)
    }

    fn read_member(&mut self, path: &Path) -> Option<Result<Vec<u8>, String>> {
        let (zip, number) = self.archives.iter_mut().find_map(|archive| {
            archive.members.iter().find(|(member, _)| member == path).map(|(_, number)| (&mut archive.zip, *number))
        })?;
        let allowed = self.allowance;
        let bytes = read_packed(allowed, |read| {
            let mut member = zip.by_index(number).map_err(|cause| format!("cannot unpack it ({cause})"))?;
            if member.size() > allowed { Err(too_large()) } else { read(&mut member) }
        });
        self.allowance = allowed.saturating_sub(bytes.as_ref().map_or(0, |bytes| bytes.len() as u64));
        Some(bytes)
    }

    /// Finds the file that `referrer` calls `name`. Exporters write the paths and letter case of their own machine, so
    /// a file of that name beside the referrer will do.
    pub fn locate(&self, referrer: &Path, name: &str) -> Result<PathBuf, String> {
        let steps: Vec<&str> = name.split(['/', '\\']).filter(|step| !matches!(*step, "" | ".")).collect();
        let beside = referrer.parent().unwrap_or(Path::new(""));
        let archive = self.archives.iter().find(|archive| referrer.starts_with(&archive.path));
        let absolute = name.starts_with(['/', '\\']) || name.contains(':');
        let mut leaves = absolute;
        for steps in [&steps[..], &steps[steps.len().saturating_sub(1)..]].into_iter().skip(absolute.into()) {
            let found = match archive {
                Some(archive) => archive.find(beside, steps),
                None => find_on_disk(beside, steps),
            };
            match found {
                Some(path) if archive.is_some() || self.holds(&path) => return Ok(path),
                found => leaves |= found.is_some() || steps.contains(&".."),
            }
        }
        Err(if leaves {
            format!("refers to `{name}`, which is outside the model's folder; copy it into that folder")
        } else {
            format!("refers to the file `{name}`, which is missing; put it beside this one, or export a single file")
        })
    }

    fn holds(&self, path: &Path) -> bool {
        fs::canonicalize(path).is_ok_and(|path| path.starts_with(&self.folder))
    }
}

impl Archive {
    fn find(&self, beside: &Path, steps: &[&str]) -> Option<PathBuf> {
        let mut wanted = beside.to_owned();
        for &step in steps {
            if step == ".." {
                wanted.pop();
            } else {
                wanted.push(step);
            }
        }
        let mut paths = self.members.iter().map(|(member, _)| member);
        paths.find(|member| member.as_os_str().eq_ignore_ascii_case(&wanted)).cloned()
    }
}

/// The file, at its start, and its first two bytes.
fn open(path: &Path) -> Result<(File, [u8; 2]), String> {
    let unreadable = |cause: std::io::Error| match cause.kind() {
        ErrorKind::NotFound => "there is no such file".to_owned(),
        _ => format!("cannot read it: {cause}"),
    };
    let about = fs::metadata(path).map_err(unreadable)?;
    if !about.is_file() {
        let what = if about.is_dir() { "a folder" } else { "a pipe or a device" };
        return Err(format!("this is {what}; name a STEP file"));
    }
    let (mut file, mut start) = (File::open(path).map_err(unreadable)?, [0; 2]);
    if about.len() >= 2 {
        file.read_exact(&mut start).and_then(|()| file.rewind()).map_err(unreadable)?;
    }
    Ok((file, start))
}

/// An archive's only file counts whatever its name.
fn step_members(path: &Path, zip: &ZipArchive<BufReader<File>>) -> Vec<(PathBuf, usize)> {
    let named = zip.file_names().enumerate().filter_map(|(number, name)| Some((name.ok()?.replace('\\', "/"), number)));
    let files: Vec<_> = named.filter(|(name, _)| !name.ends_with('/') && !name.starts_with("__MACOSX/")).collect();
    let wanted = files.iter().filter(|(name, _)| files.len() == 1 || Library::is_step_name(name));
    wanted.map(|(name, number)| (path.join(name.trim_start_matches('/')), *number)).collect()
}

fn find_on_disk(beside: &Path, steps: &[&str]) -> Option<PathBuf> {
    steps.iter().try_fold(beside.to_owned(), |folder, step| {
        if folder.join(step).exists() {
            return Some(folder.join(step));
        }
        let listed = fs::read_dir(if folder.as_os_str().is_empty() { Path::new(".") } else { &folder }).ok()?;
        let names = listed.filter_map(|entry| Some(entry.ok()?.file_name()));
        names.filter(|name| name.to_string_lossy().to_lowercase() == step.to_lowercase()).min().map(|n| folder.join(n))
    })
}
