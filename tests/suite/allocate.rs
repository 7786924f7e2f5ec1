//! `polytol allocate`, against the closed form of the overhung arm.
//!
//! With a seat zone s and a tip zone t, the tip's height strays by 3.5 s + 0.5 t, and its parallelism is 0.25 s + t.

use crate::support::Scratch;

const SEAT: &str = "\"profile 0.1 | A\"";
const TIP: &str = "\"profile 0.06 | A\"";

/// A height that meets its limit exactly passes it once the arm's turn is made finite.
fn passes(seat: f64, tip: f64) -> bool {
    3.5 * seat + 0.5 * tip < 0.2 - 1e-12 && 0.25 * seat + tip <= 0.075 + 1e-12
}

fn widths(study: &str) -> [f64; 2] {
    let mut frames = study.split("\"profile ").skip(1).map(|rest| rest.split(' ').next().unwrap().parse().unwrap());
    [frames.next().unwrap(), frames.next().unwrap()]
}

fn next_step(width: f64) -> f64 {
    let steps = [0.01, 0.012, 0.015, 0.02, 0.025, 0.03, 0.04, 0.05, 0.06, 0.08, 0.1];
    steps.into_iter().find(|step| *step > width + 1e-9).unwrap()
}

fn allocated(scratch: &Scratch, more: &[&str]) -> [f64; 2] {
    scratch.polytol(&[&["allocate", "study.tol.toml", "--write"], more].concat()).expect_status(0);
    widths(&scratch.read("study.tol.toml"))
}

#[test]
fn the_overhang_passes_with_widths_that_cannot_take_another_step() {
    for by in ["weights", "cost"] {
        let scratch = Scratch::with_case("overhang");
        let [seat, tip] = allocated(&scratch, &["--by", by]);
        assert!(passes(seat, tip) && !passes(next_step(seat), tip) && !passes(seat, next_step(tip)), "{seat} {tip}");
        scratch.polytol(&["check", "study.tol.toml"]).expect_status(0);
    }
}

#[test]
fn it_prints_a_diff_and_a_proof_and_leaves_the_file_alone() {
    let scratch = Scratch::with_case("overhang");
    let before = scratch.read("study.tol.toml");
    let printed = scratch.polytol(&["allocate", "study.tol.toml", "--samples", "0"]).expect_status(0).stdout;
    assert!(printed.contains("\n-top = { face = \"TOP\", tolerances = [\"profile 0.1 | A\"] }\n+top = "), "{printed}");
    assert!(printed.contains("limited by tip height") && printed.contains("2 pass"), "{printed}");
    assert_eq!(scratch.read("study.tol.toml"), before);
}

#[test]
fn frozen_tolerances_limits_and_weights_are_respected() {
    let tuned = |frame: &str, keys: &str| {
        let scratch = Scratch::with_case("overhang");
        scratch.edit("study.tol.toml", frame, &format!("{{ frame = {frame}, {keys} }}"));
        allocated(&scratch, &[])
    };
    // 3.5 s ≤ 0.17 leaves 0.0486, and the step below that is 0.04.
    assert_eq!(tuned(TIP, "frozen = true"), [0.04, 0.06]);
    // 0.25 s + t ≤ 0.075 then leaves 0.07.
    assert_eq!(tuned(SEAT, "max = 0.02"), [0.02, 0.06]);
    // Widths as 0.1 to 0.24 meet the parallelism at 0.028 and 0.068; each then takes the steps that are left.
    assert_eq!(tuned(TIP, "weight = 4"), [0.04, 0.06]);
}

#[test]
fn requirements_that_no_tolerances_can_meet_are_named() {
    let scratch = Scratch::with_case("overhang");
    scratch.edit("study.tol.toml", SEAT, &format!("{{ frame = {SEAT}, min = 0.08 }}"));
    let before = scratch.read("study.tol.toml");
    let printed = scratch.polytol(&["allocate", "study.tol.toml", "--write"]).expect_status(1).stdout;
    assert!(printed.contains("tip height: fail") && !printed.contains("tip parallel"), "{printed}");
    assert_eq!(scratch.read("study.tol.toml"), before);
}

#[test]
fn limits_move_about_their_middle() {
    // The stack is 49.95 ± (a spacer's width + half the sleeve's), and may be no shorter than 49.9.
    let scratch = Scratch::with_case("spacer-stack");
    scratch.polytol(&["allocate", "study.tol.toml", "--write", "--samples", "0"]).expect_status(0);
    let row = scratch.polytol(&["check", "study.tol.toml", "--samples", "0", "--csv", "-"]).row("stack length");
    let [least, most] = [row.number("worst_min"), row.number("worst_max")];
    assert!((least.midpoint(most) - 49.95).abs() < 1e-6 && (49.9..49.905).contains(&least), "{row:?}");
}
