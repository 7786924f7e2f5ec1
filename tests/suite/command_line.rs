//! Help, completions and exit codes.

use std::process::Command;

use crate::support::{finish, polytol};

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
