//! `polytol explain`, and the shares and sensitivities behind it.

use polytol::{Options, RequirementResult};

use crate::support::{Scratch, polytol, repository};

fn results(study: impl AsRef<std::path::Path>) -> Vec<RequirementResult> {
    let mut options = Options::default();
    options.samples = Some(0);
    polytol::check(&polytol::load(study).unwrap(), &options).requirements
}

#[test]
fn the_overhang_is_explained_by_its_lever() {
    let run = polytol(&["explain", "tests/cases/overhang/study.tol.toml", "tip height"]).expect_status(1);
    let line =
        |start: &str, end: &str| run.stdout.lines().any(|line| line.trim().starts_with(start) && line.ends_with(end));
    // The tip is seven half-widths of the seat from its middle: 7 × 0.05 and 0.03.
    assert!(line("Greatest: 42 + 0.38 = 42.38 mm", "") && line("Least: 42 - 0.38 = 41.62 mm", ""), "{}", run.stdout);
    assert!(
        line("0.3500", "base.top: profile 0.1 | A") && line("0.0300", "arm.tip: profile 0.06 | A"),
        "{}",
        run.stdout
    );
    assert!(line("base.top", "-0.05 .. +0.05") && line("arm.tip", "+0.38"), "{}", run.stdout);
    let places =
        ["■ base", "seated: base.top / arm.pad", "■ arm", "perfect form"].map(|text| run.stdout.find(text).unwrap());
    assert!(places.is_sorted());
}

#[test]
fn what_is_free_and_what_is_misspelt_are_named() {
    let study = "tests/cases/overhang/untoleranced.tol.toml";
    assert!(polytol(&["explain", study]).expect_status(1).stdout.contains("nothing locates base.top"));
    assert!(polytol(&["explain", study, "tip hight"]).expect_status(2).stderr.contains("tip height"));
}

#[test]
fn shares_add_up_to_the_deviation_with_bonus_and_datum_shift_apart() {
    let (mut kinds, mut compared) = (Vec::new(), 0);
    for case in
        ["spacer-stack", "overhang", "plain-bearing", "piston", "bolted-stack", "corner-fixture", "flange", "tank"]
    {
        for result in results(repository("tests/cases").join(case).join("study.tol.toml")) {
            let Some(nominal) = result.nominal.filter(|_| result.margin.is_some()) else { continue };
            let total: f64 = result.contributors.iter().map(|contributor| contributor.share).sum();
            let deviations = [result.worst_min.map(|min| nominal - min), result.worst_max.map(|max| max - nominal)];
            let adds_up = |deviation: f64| (deviation - total).abs() <= 2e-5 + 6e-4 * deviation.abs();
            assert!(deviations.into_iter().flatten().any(adds_up), "{case}: {result:#?}");
            kinds.extend(result.contributors.into_iter().map(|contributor| contributor.kind));
            compared += 1;
        }
    }
    assert!(compared >= 12);
    for kind in ["tolerance", "clearance", "bonus", "datum shift"] {
        assert!(kinds.iter().any(|found| found == kind), "no {kind}");
    }
}

/// Each edit widens one tolerance by `STEP`.
#[test]
fn sensitivities_match_finite_differences() {
    const STEP: f64 = 0.01;
    for (case, edits) in EDITS {
        let before = results(repository("tests/cases").join(case).join("study.tol.toml"));
        for &(feature, old, new) in *edits {
            let scratch = Scratch::with_case(case);
            scratch.edit("study.tol.toml", old, new);
            let mut moved = 0;
            for (was, is) in before.iter().zip(results(scratch.path("study.tol.toml"))) {
                let Some(difference) = was.margin.zip(is.margin).map(|(was, is)| (was - is) / STEP) else { continue };
                let own = was.contributors.iter().filter(|contributor| contributor.name.starts_with(feature));
                let stated: f64 = own.filter_map(|contributor| contributor.sensitivity).sum();
                assert!(
                    (stated - difference).abs() < 0.02,
                    "{case}, {}, {new}: {stated} and {difference}",
                    was.requirement
                );
                moved += usize::from(difference > 0.1);
            }
            assert!(moved > 0, "{new} changes nothing in {case}");
        }
    }
}

/// By case: the start of a tolerance's name, its text, and its text when wider.
type Edits = &'static [(&'static str, &'static str, &'static str)];
const EDITS: &[(&str, Edits)] = &[
    ("overhang", &[("base.top", "profile 0.1 ", "profile 0.11 "), ("arm.tip", "profile 0.06 ", "profile 0.07 ")]),
    (
        "flange",
        &[
            ("flange.holes: position", "0.2 M", "0.21 M"),
            ("flange.pilot: perp", "0.05 M", "0.06 M"),
            ("flange.rim: 90", "±0.2", "±0.205"),
        ],
    ),
    ("spacer-stack", &[("spacer", "±0.05", "±0.055"), ("sleeve", "+0/-0.1", "+0.005/-0.105")]),
    ("plain-bearing", &[("bush.bore", "20 H7", "20 +0.026/-0.005")]),
    ("corner-fixture", &[("block.bore", "position 0.1 ", "position 0.11 ")]),
];

#[test]
fn a_surface_deviates_against_its_datum_even_when_the_figure_starts_from_it() {
    let scratch = Scratch::with_case("overhang");
    scratch.edit(
        "study.tol.toml",
        "from = \"base.bottom\"\nto = \"arm.tip\"\nmin",
        "from = \"arm.tip\"\nto = \"base.bottom\"\nmin",
    );
    let text = scratch.polytol(&["explain", "study.tol.toml", "tip height", "--samples", "0"]).stdout;
    let row = |name: &str| text.lines().find_map(|line| line.trim().strip_prefix(name)).unwrap().trim();
    assert!(row("arm.pad ").starts_with("as drawn") && row("arm.tip ").contains("0.03"), "{text}");
}
