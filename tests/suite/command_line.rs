//! Help, completions and exit codes.

use std::process::Command;

use crate::support::{Scratch, finish, polytol};

#[test]
fn a_wrong_call_exits_with_2() {
    assert!(polytol(&["no-such-command"]).expect_status(2).stderr.contains("--help"));
}

#[test]
fn a_closed_pipe_is_no_error() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let run = finish(Command::new(env!("CARGO_BIN_EXE_polytol")).args(["completions", "bash"]).stdout(writer));
    assert_eq!(run.expect_status(0).stderr, "");
}

#[test]
fn completions_and_manual_pages_cover_the_commands() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        let script = polytol(&["completions", shell]).expect_status(0).stdout;
        assert!(script.contains("explain") && script.contains("baseline"), "{shell}");
    }
    let scratch = Scratch::new();
    scratch.polytol(&["man", "-o", "man1"]).expect_status(0);
    assert_eq!(scratch.read("man1/polytol.1"), polytol(&["man"]).stdout);
    assert!(scratch.read("man1/polytol-check.1").contains("Examples:"));
    assert!(scratch.read("man1/polytol-polytope-sum.1").contains(".TH"));
}
