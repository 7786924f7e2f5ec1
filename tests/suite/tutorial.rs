//! Follows the tutorial, and the README's first command.

use crate::support::{Scratch, read_csv, repository};

/// Each fenced block's language and text.
fn blocks(page: &str) -> Vec<(String, String)> {
    let text = std::fs::read_to_string(repository(page)).unwrap();
    let fenced = text.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap());
    fenced.map(|(language, text)| (language.to_owned(), text.to_owned())).collect()
}

fn words(call: &str) -> Vec<&str> {
    let pieces = call.split('"').enumerate();
    pieces
        .flat_map(|(index, piece)| if index % 2 == 1 { vec![piece] } else { piece.split_whitespace().collect() })
        .collect()
}

#[test]
fn the_tutorial_prints_what_it_shows() {
    let (scratch, mut printed, mut statuses) = (Scratch::new(), String::new(), Vec::new());
    for (language, text) in blocks("docs/tutorial.md") {
        if language == "sh" {
            let runs: Vec<_> = text
                .lines()
                .filter_map(|line| line.strip_prefix("polytol "))
                .map(|call| scratch.polytol(&words(call)))
                .collect();
            statuses.extend(runs.iter().map(|run| run.status));
            printed = runs.into_iter().map(|run| run.stdout).collect();
        } else {
            let source = if language == "toml" { &scratch.read("pillow-blocks.tol.toml") } else { &printed };
            text.lines().for_each(|line| assert!(source.contains(line), "`{line}` is not in\n{source}"));
        }
    }
    assert_eq!(statuses, [0, 0, 0, 1, 1, 1, 0, 0]);
    assert!(scratch.path("report/index.html").is_file());
}

#[test]
fn the_readmes_first_command_writes_a_samples_verdicts() {
    let (scratch, blocks) = (Scratch::new(), blocks("README.md"));
    let call = blocks[0].1.lines().next().unwrap().strip_prefix("cargo run --release -- ").unwrap();
    scratch.polytol(&["example", "gearbox", "samples/gearbox"]).expect_status(0);
    let printed = scratch.polytol(&words(call)).expect_status(0).stdout;
    assert_eq!(read_csv(&scratch.read("verdicts.csv")).len(), 5);
    let shown = &blocks.iter().find(|block| block.0 == "text").unwrap().1;
    shown.lines().for_each(|line| assert!(printed.contains(line), "`{line}` is not in\n{printed}"));
}
