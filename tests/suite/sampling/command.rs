//! `polytol sample`

use std::collections::BTreeSet;

use serde_json::Value;

use crate::support::{Scratch, polytol};

const STACK: &str = "tests/cases/spacer-stack/study.tol.toml";

fn statistics(scratch: &Scratch, arguments: &[&str]) -> Value {
    let run = scratch.polytol(&[&["sample", "study.tol.toml", "--json", "-"], arguments].concat());
    serde_json::from_str(&run.expect_status(0).stdout).unwrap()
}

/// Within twice the half width of its 95 % interval.
#[track_caller]
fn assert_estimates(estimate: &Value, truth: f64) {
    let [value, low, high] = ["value", "low", "high"].map(|key| estimate[key].as_f64().unwrap());
    assert!((value - truth).abs() <= high - low, "{estimate} is not {truth}");
}

#[test]
fn each_strategy_and_capability_gives_its_own_deviation() {
    let scratch = Scratch::with_case("spacer-stack");
    let length = |arguments: &[&str]| statistics(&scratch, arguments)["requirements"][1].clone();
    // Three links of ±0.05, one of them from limits on one side.
    let rss = 0.05 * 3f64.sqrt();
    assert_estimates(&length(&[])["mean"], 49.95);
    assert_estimates(&length(&[])["deviation"], rss / 3.0);
    assert_estimates(&length(&["--strategy", "uniform"])["deviation"], rss / 3f64.sqrt());
    scratch.edit("study.tol.toml", "format = 1", "format = 1\ncapability = 2");
    assert_estimates(&length(&[])["deviation"], rss / 6.0);
    scratch.edit("study.tol.toml", "[parts.sleeve]", "[parts.sleeve]\ncapability = 1");
    assert_estimates(&length(&[])["deviation"], 0.05 * (2.0 / 36.0 + 1.0 / 9.0_f64).sqrt());
}

#[test]
fn cpk_and_the_share_outside_follow_the_normal_law() {
    let scratch = Scratch::with_case("spacer-stack");
    // At the middle of the face no tilt counts.
    scratch.edit("study.tol.toml", "min = 49.9", "at = [50, 0, 0]\nmin = 49.9");
    let length = &statistics(&scratch, &[])["requirements"][1];
    // The limit is √3 deviations from the mean.
    assert_estimates(&length["cpk"], 3f64.sqrt() / 3.0);
    assert_estimates(&length["outside_share"], 0.0416);
}

#[test]
fn influences_match_the_duals() {
    for (case, requirement) in [("spacer-stack", "end play"), ("overhang", "tip height")] {
        let scratch = Scratch::with_case(case);
        // Limits about the drawn size, so that a share is a dual times a width.
        scratch.write("study.tol.toml", scratch.read("study.tol.toml").replace("20 +0/-0.1", "20 ±0.05"));
        let influences = statistics(&scratch, &["-n", "2", "-r", requirement])["requirements"][0]["influences"].clone();
        let checked = scratch.polytol(&["check", "study.tol.toml", "-r", requirement, "--samples", "0", "--json", "-"]);
        let checked: Value = serde_json::from_str(&checked.stdout).unwrap();
        let duals = checked["studies"][0]["requirements"][0]["contributors"].as_array().unwrap();
        assert!(duals.len() >= 2);
        for dual in duals {
            let own = influences.as_array().unwrap().iter().filter(|influence| influence["tolerance"] == dual["name"]);
            let effect: f64 = own.map(|influence| influence["effect"].as_f64().unwrap()).sum();
            assert!((effect - dual["share"].as_f64().unwrap()).abs() < 1e-4, "{dual} against {influences}");
        }
    }
}

#[test]
fn a_dimension_that_closes_a_gap_has_a_negative_coefficient() {
    let influences =
        statistics(&Scratch::with_case("spacer-stack"), &["-n", "2"])["requirements"][0]["influences"].clone();
    let coefficients: Vec<f64> =
        influences.as_array().unwrap().iter().map(|one| one["coefficient"].as_f64().unwrap()).collect();
    assert_eq!(coefficients, [1.0, -1.0, -1.0, -1.0]);
}

#[test]
fn parts_that_jam_are_counted_and_are_those_without_play() {
    let arguments = ["-n", "300", "--strategy", "extremes", "-r", "nose height", "-r", "goes together"];
    let scratch = Scratch::with_case("two-bearings");
    let rows = scratch.polytol(&[&["sample", "study.tol.toml", "--csv", "-"], &arguments[..]].concat()).rows();
    assert_eq!(rows.len(), 300);
    for row in &rows {
        assert_eq!(
            row.text("outcome"),
            if row.number("goes together") < 0.0 { "jammed" } else { "assembled" },
            "{row:?}"
        );
        assert_eq!(row.text("nose height min").is_empty(), row.text("outcome") == "jammed");
    }
    let jammed = rows.iter().filter(|row| row.text("outcome") == "jammed").count();
    assert!(jammed > 0);
    assert_eq!(statistics(&scratch, &arguments)["jammed"], jammed);
}

#[test]
fn a_pushed_shaft_goes_to_the_end_of_its_play() {
    let scratch = Scratch::with_case("plain-bearing");
    for (old, new) in
        [("20 H7", "20 +0.021/+0.021"), ("\"g6\"", "\"20 -0.02/-0.02\""), ("coaxiality 0.02", "coaxiality 0")]
    {
        scratch.edit("study.tol.toml", old, new);
    }
    let nose = |arguments: &[&str]| statistics(&scratch, arguments)["requirements"][0].clone();
    // The case's closed form, less the coaxiality.
    let worst = 0.252333 - 0.02;
    assert!((nose(&["-n", "50", "--pushed"])["sampled_min"].as_f64().unwrap() - worst).abs() < 1e-4);
    let random = nose(&["-n", "500"]);
    assert!(
        random["sampled_max"].as_f64().unwrap() <= worst && random["mean"]["value"].as_f64().unwrap() < 0.7 * worst
    );
}

#[test]
fn a_grid_gives_each_of_its_nodes_once() {
    let scratch = Scratch::with_case("tank");
    scratch.edit("study.tol.toml", "position 0.3 L | A L", "position 0 | A");
    let rows =
        scratch.polytol(&["sample", "study.tol.toml", "--strategy", "grid", "--steps", "4", "--csv", "-"]).rows();
    let sizes = rows
        .iter()
        .map(|row| ["tank.outer size", "tank.inner size"].map(|size| (row.number(size) * 10.0).round() as i32));
    assert_eq!(rows.len(), 25);
    assert_eq!(
        sizes.collect::<BTreeSet<_>>(),
        (998..=1002).flat_map(|outer| (898..=902).map(move |inner| [outer, inner])).collect()
    );
}

#[test]
fn the_same_seed_gives_the_same_bytes_on_one_thread_and_on_two() {
    for (study, output) in [(STACK, "--json"), ("tests/cases/two-bearings/study.tol.toml", "--csv")] {
        let sample = |seed, jobs| {
            polytol(&["sample", study, "-n", "3000", "--seed", seed, "-j", jobs, output, "-"]).expect_status(0).stdout
        };
        assert_eq!(sample("7", "1"), sample("7", "2"));
        assert_ne!(sample("7", "2"), sample("8", "2"));
    }
}

#[test]
fn an_unbounded_figure_comes_with_a_warning() {
    let run = polytol(&["sample", "tests/cases/overhang/untoleranced.tol.toml", "-n", "10"]).expect_status(0);
    assert!(run.stdout.contains("tip height is unbounded") && run.stdout.contains("base.top"), "{}", run.stdout);
}

#[test]
fn wrong_calls_are_refused() {
    assert!(polytol(&["sample", STACK, "-r", "end ply"]).expect_status(2).stderr.contains("end play"));
    polytol(&["sample", STACK, "-n", "0"]).expect_status(2);
    polytol(&["sample", STACK, "--csv", "-", "--json", "-"]).expect_status(2);
}
