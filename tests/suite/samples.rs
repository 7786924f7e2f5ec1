//! The samples: their generator, their verdicts, and `polytol example`.

#[path = "../../samples/generator/models/mod.rs"]
mod models;

use crate::support::{Run, Scratch, repository};

#[test]
fn the_committed_models_are_what_the_generator_writes() {
    for (name, text) in models::files() {
        let committed = std::fs::read_to_string(repository("samples").join(name)).unwrap();
        assert!(committed == text, "samples/{name} is out of date: run cargo run --example samples");
    }
}

#[test]
fn example_writes_every_file_of_every_sample() {
    let scratch = Scratch::new();
    let listed = scratch.polytol(&["example"]).expect_status(0).stdout;
    for (model, _) in models::files() {
        let name = model.split('/').next().unwrap();
        assert!(listed.contains(name), "{name} is not listed");
        scratch.polytol(&["example", name]).expect_status(0);
        for file in std::fs::read_dir(repository("samples").join(name)).unwrap().map(Result::unwrap) {
            let written = std::fs::read(scratch.path(name).join(file.file_name()));
            assert!(written.ok() == std::fs::read(file.path()).ok(), "{:?} is not in src/cli/example.rs", file.path());
        }
    }
}

#[test]
fn example_overwrites_only_when_asked() {
    let scratch = Scratch::new();
    scratch.write("mine/gearbox.step", "my work");
    assert!(scratch.polytol(&["example", "gearbox", "mine"]).expect_status(2).stderr.contains("--force"));
    assert_eq!(scratch.read("mine/gearbox.step"), "my work");
    assert!(!scratch.path("mine/gearbox.tol.toml").exists());
    scratch.polytol(&["example", "gearbox", "mine", "--force"]).expect_status(0);
    assert!(scratch.read("mine/gearbox.step").starts_with("ISO-10303-21;"));
}

/// Writes a sample out, and runs the commands in its study's comments there.
fn follow_the_comments(name: &str) -> (Scratch, Vec<Run>) {
    let scratch = Scratch::new();
    scratch.polytol(&["example", name, "."]).expect_status(0);
    let study = scratch.read(&format!("{name}.tol.toml"));
    let run = |call: &str| {
        let (plain, quoted) = call.trim_end_matches('"').split_once('"').map_or((call, None), |(a, b)| (a, Some(b)));
        scratch.polytol(&plain.split_whitespace().chain(quoted).collect::<Vec<_>>())
    };
    let runs = study.lines().filter_map(|line| line.strip_prefix("#   polytol ")).map(run).collect();
    (scratch, runs)
}

#[test]
fn the_passing_samples_run_as_their_comments_say() {
    for name in ["gearbox", "coupling", "motor-mount"] {
        let (_, runs) = follow_the_comments(name);
        assert!(runs.len() >= 2);
        for run in runs {
            let printed = run.expect_status(0).stdout;
            assert!(name == "motor-mount" || !printed.contains("warning"), "{printed}");
        }
    }
}

#[test]
fn the_pillow_blocks_jam_until_they_are_cured_as_their_comments_say() {
    let (scratch, runs) = follow_the_comments("pillow-blocks");
    assert!(runs.len() == 2 && runs.iter().all(|run| run.status == 1 && run.stdout.contains("jam")), "{runs:?}");
    scratch.edit("pillow-blocks.tol.toml", "25 g6 E", "25 e7 E");
    scratch.edit("pillow-blocks.tol.toml", "position ⌀0.05", "position ⌀0.03");
    scratch.polytol(&["check"]).expect_status(0);
}
