//! The samples: their generator, their verdicts, and `polytol example`.

#[path = "../../samples/generator/models/mod.rs"]
mod models;

use crate::support::{Scratch, repository};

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
