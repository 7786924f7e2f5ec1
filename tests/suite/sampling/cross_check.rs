//! The default `check`, in which the sampled route must find what the expected values say.

use std::fs;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::support::{Scratch, polytol, read_csv, repository};

fn cases() -> Vec<String> {
    let folders =
        fs::read_dir(repository("tests/cases")).unwrap().map(Result::unwrap).filter(|case| case.path().is_dir());
    let mut names: Vec<String> = folders.map(|case| case.file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn samples_and_witnesses_come_within_two_per_cent_of_every_true_bound() {
    let (rows, mut compared) = (polytol(&["check", "tests/cases", "--csv", "-"]).rows(), 0);
    for case in cases() {
        let table = fs::read_to_string(repository(&format!("tests/cases/{case}/expected.csv"))).unwrap();
        for expected in read_csv(&table) {
            let (study, name) =
                (format!("tests/cases/{case}/{}", expected.text("study")), expected.text("requirement"));
            let row = rows.iter().find(|row| row.text("study") == study && row.text("requirement") == name).unwrap();
            assert_eq!(row.text("verdict"), expected.text("verdict"), "{row:?}");
            let is_bounded = row.text("verdict") != "unbounded";
            assert_eq!(row.text("cross_check"), if is_bounded { "agree" } else { "skipped" }, "{row:?}");
            for side in ["min", "max"] {
                let Ok(truth) = expected.text(&format!("worst_{side}")).parse::<f64>() else { continue };
                let deviation = (truth - expected.text("nominal").parse().unwrap_or(0.0)).abs();
                assert!((row.number(&format!("sampled_{side}")) - truth).abs() <= 0.02 * deviation, "{row:?}");
                assert!((row.number(&format!("witness_{side}")) - truth).abs() <= 0.02 * deviation, "{row:?}");
                compared += 1;
            }
        }
    }
    assert!(compared > 35);
}

/// Each frame's width is multiplied by a factor of its own, from a twentieth to three.
fn with_random_widths(study: &str, random: &mut Xoshiro256PlusPlus) -> String {
    let mut is_width = false;
    let word = |word: &str| {
        let width = word.parse::<f64>().ok().filter(|_| is_width);
        is_width = ["position", "profile", "parallelism", "perpendicularity", "coaxiality"]
            .iter()
            .any(|kind| word.ends_with(kind));
        width.map_or(word.to_owned(), |width| format!("{:.4}", width * random.random_range(-3.0..1.1_f64).exp()))
    };
    study.split(' ').map(word).collect::<Vec<_>>().join(" ")
}

#[test]
fn the_routes_agree_when_the_tolerances_are_changed_at_random() {
    let (scratch, mut random) = (Scratch::new(), Xoshiro256PlusPlus::seed_from_u64(6));
    for case in cases() {
        scratch.copy_case(&case, &case);
        let study = scratch.read(&format!("{case}/study.tol.toml"));
        (0..3).for_each(|variant| {
            scratch.write(&format!("{case}/random-{variant}.tol.toml"), with_random_widths(&study, &mut random))
        });
    }
    let rows = scratch.polytol(&["check", ".", "--csv", "-"]).rows();
    let varied: Vec<_> =
        rows.iter().filter(|row| row.text("study").contains("random") && row.text("verdict") != "unbounded").collect();
    assert!(varied.len() > 70);
    for row in varied {
        assert_eq!(row.text("cross_check"), "agree", "{row:?}\n{}", scratch.read(row.text("study")));
    }
}

/// The arm's tip is above its pad, so a tilt θ lowers it by that height times 1 − cos θ, which no linear model sees.
#[test]
fn a_real_assembly_outside_the_limits_fails_although_the_bound_is_inside() {
    let scratch = Scratch::with_case("overhang");
    scratch.edit("study.tol.toml", "profile 0.1 | A", "profile 2 | A");
    scratch.edit("study.tol.toml", "min = 41.8\nmax = 42.2", "min = 34.965\nmax = 50");
    let check =
        |samples| scratch.polytol(&["check", "study.tol.toml", "--samples", samples, "--csv", "-"]).row("tip height");
    assert_eq!((check("0").text("verdict"), check("0").number("worst_min")), ("pass", 34.97));
    let row = check("20");
    assert_eq!((row.text("verdict"), row.text("cross_check")), ("fail", "agree"), "{row:?}");
    assert!(row.number("sampled_min") < 34.965 && row.text("note").contains("second-order"), "{row:?}");
}

#[test]
fn fasteners_with_exactly_no_play_still_pass() {
    let scratch = Scratch::with_case("dowel-plates");
    scratch.edit("study.tol.toml", "position 0.15 M", "position 0.2 M");
    let row = scratch.polytol(&["check", "study.tol.toml", "--csv", "-"]).expect_status(0).row("cover goes on");
    assert_eq!(row.text("cross_check"), "agree");
    assert!(row.number("sampled_min").abs() < 1e-3);
}

#[test]
fn the_same_seed_gives_the_same_verdicts_on_one_thread_and_on_two() {
    let check =
        |jobs| polytol(&["check", "tests/cases/corner-fixture", "--seed", "3", "--jobs", jobs, "--csv", "-"]).stdout;
    assert!(check("1").contains("agree"));
    assert_eq!(check("1"), check("2"));
}
