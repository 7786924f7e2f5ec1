//! Writes an output whole or not at all. The path `-` is standard output.

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

#[derive(Debug, thiserror::Error)]
#[error("cannot write {place}: {cause}")]
pub struct WriteError {
    place: String,
    cause: io::Error,
}

pub fn is_standard_output(path: &Path) -> bool {
    path == Path::new("-")
}

/// A name as a file can have it: its last letters and digits, with hyphens between the words.
pub fn file_stem(name: &str) -> String {
    const LONGEST: usize = 50;
    let words = name.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty());
    let stem = words.collect::<Vec<_>>().join("-");
    stem.chars().skip(stem.chars().count().saturating_sub(LONGEST)).skip_while(|&letter| letter == '-').collect()
}

/// Writes to standard output. Use it instead of `print!`, which panics on a closed pipe.
pub fn print(content: impl AsRef<[u8]>) -> Result<(), WriteError> {
    write(Path::new("-"), content)
}

pub fn write(path: &Path, content: impl AsRef<[u8]>) -> Result<(), WriteError> {
    write_with(path, |out| out.write_all(content.as_ref()))
}

/// Streams an output. The file keeps its previous content until `fill` has succeeded and all is on the disk.
pub fn write_with(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), WriteError> {
    let (place, written) = if is_standard_output(path) {
        ("to standard output".to_owned(), stream(io::stdout(), fill))
    } else {
        (path.display().to_string(), write_file(path, fill))
    };
    match written {
        // A reader that has seen enough, such as `head`, is no error.
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => Err(WriteError { place, cause }),
        _ => Ok(()),
    }
}

fn stream(out: impl Write, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    fill(&mut out)?;
    out.flush()
}

fn write_file(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let previous = fs::metadata(path).ok();
    match &previous {
        Some(previous) if previous.is_dir() => return Err(io::Error::other("it is a folder; name a file")),
        // A pipe or a device cannot be replaced.
        Some(previous) if !previous.is_file() => return stream(File::options().write(true).open(path)?, fill),
        _ => {}
    }
    // Through a symbolic link, replace the file that it points to.
    let path = fs::canonicalize(path).unwrap_or_else(|_| PathBuf::from(path));
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    // `create_new` gives a new file's usual permissions; a temporary file's own are private.
    let draft = tempfile::Builder::new().prefix(".polytol-").make_in(folder, |path| File::create_new(path))?;
    stream(draft.as_file(), fill)?;
    if let Some(previous) = previous {
        // Some shared drives have no permissions to set.
        let _ = draft.as_file().set_permissions(previous.permissions());
    }
    draft.as_file().sync_all()?;
    draft.persist(&path)?;
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_write_that_fails_half_way_leaves_the_previous_file_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("verdicts.csv");
        write(&path, "before").unwrap();
        let full_disk = write_with(&path, |out| {
            out.write_all(&[b'x'; 100_000])?;
            Err(ErrorKind::StorageFull.into())
        });
        assert!(full_disk.unwrap_err().to_string().contains("verdicts.csv"));
        assert_eq!(fs::read_to_string(&path).unwrap(), "before");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
