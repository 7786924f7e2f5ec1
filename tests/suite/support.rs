//! Runs the binary, in scratch folders, and reads what it writes.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// What a run of the binary left.
#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    #[track_caller]
    pub fn expect_status(self, status: i32) -> Self {
        assert_eq!(self.status, status, "stdout:\n{}\nstderr:\n{}", self.stdout, self.stderr);
        self
    }

    /// Standard output as CSV, after `--csv -`.
    pub fn rows(&self) -> Vec<Row> {
        read_csv(&self.stdout)
    }

    /// The verdict row of that requirement, after `--csv -`.
    #[track_caller]
    pub fn row(&self, requirement: &str) -> Row {
        let found = self.rows().into_iter().find(|row| row.text("requirement") == requirement);
        found.unwrap_or_else(|| panic!("no row for {requirement} in {self:#?}"))
    }
}

/// A CSV row, by column name.
#[derive(Clone, Debug, PartialEq)]
pub struct Row(BTreeMap<String, String>);

impl Row {
    #[track_caller]
    pub fn text(&self, column: &str) -> &str {
        self.0.get(column).unwrap_or_else(|| panic!("no column {column} in {self:?}"))
    }

    #[track_caller]
    pub fn number(&self, column: &str) -> f64 {
        self.text(column).parse().unwrap_or_else(|_| panic!("{column} is no number in {self:?}"))
    }
}

pub fn read_csv(text: &str) -> Vec<Row> {
    csv::Reader::from_reader(text.as_bytes()).deserialize().map(|row| Row(row.unwrap())).collect()
}

/// A path in the repository, such as `tests/cases/overhang`.
pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// Runs polytol at the top of the repository.
pub fn polytol(arguments: &[&str]) -> Run {
    polytol_in(&repository(""), arguments)
}

pub fn polytol_in(folder: &Path, arguments: &[&str]) -> Run {
    finish(Command::new(env!("CARGO_BIN_EXE_polytol")).args(arguments).current_dir(folder))
}

pub fn finish(command: &mut Command) -> Run {
    let output = command.output().unwrap();
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    let run =
        Run { status: output.status.code().unwrap_or(-1), stdout: text(&output.stdout), stderr: text(&output.stderr) };
    assert!(!run.stderr.contains("panicked"), "{}", run.stderr);
    run
}

/// A temporary folder, removed when dropped.
pub struct Scratch(tempfile::TempDir);

impl Scratch {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// Holds a copy of the files of `tests/cases/NAME`.
    pub fn with_case(name: &str) -> Self {
        let scratch = Self::new();
        scratch.copy_case(name, "");
        scratch
    }

    /// Copies the files of `tests/cases/NAME` into `folder`.
    pub fn copy_case(&self, name: &str, folder: &str) {
        for file in fs::read_dir(repository("tests/cases").join(name)).unwrap().map(Result::unwrap) {
            fs::create_dir_all(self.path(folder)).unwrap();
            fs::copy(file.path(), self.path(folder).join(file.file_name())).unwrap();
        }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    #[track_caller]
    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Replaces every `old` in a file, which must hold it.
    #[track_caller]
    pub fn edit(&self, name: &str, old: &str, new: &str) {
        let text = self.read(name);
        assert!(text.contains(old), "{name} does not hold {old}");
        self.write(name, text.replace(old, new));
    }

    /// Runs polytol in this folder.
    pub fn polytol(&self, arguments: &[&str]) -> Run {
        polytol_in(self.0.path(), arguments)
    }
}
