//! PMI in `check`. The expected bounds are sums of half zones.

use polytol::internals::step::write::{Allowed, Annotator, Callout};

use super::{Plate, assert_passes_within, judged, write_study};
use crate::support::polytol;

const FACES: &str = "bottom = { face = 'BOTTOM' }\ntop = { face = 'TOP' }";
const HEIGHT: [&str; 2] = ["bottom", "top"];

fn profiled(pmi: &mut Annotator, modifiers: &[&str]) {
    pmi.datum("A", "BOTTOM");
    pmi.tolerance("TOP", Callout { modifiers, ..Callout::new("SURFACE_PROFILE", 0.2, &["A"]) });
}

#[test]
fn the_sample_with_pmi_gives_the_figures_of_its_typed_twin() {
    let rows = |study: &str| {
        let study = format!("samples/motor-mount/{study}.tol.toml");
        polytol(&["check", &study, "--samples", "0", "--csv", "-"]).expect_status(0).rows()
    };
    let (read, typed) = (rows("motor-mount"), rows("typed"));
    assert_eq!((read.len(), typed.len()), (3, 3));
    for (read, typed) in read.iter().zip(&typed) {
        for column in ["worst_min", "worst_max"].into_iter().filter(|column| !typed.text(column).is_empty()) {
            assert!((read.number(column) - typed.number(column)).abs() < 1e-4, "{read:?} {typed:?}");
        }
    }
    // 30 ±0.2 less 8 ±0.1.
    assert_passes_within(&read[0], 21.7, 22.3);
}

#[test]
fn a_tolerance_changed_in_the_model_changes_the_result() {
    let scratch = Plate::new(|pmi| profiled(pmi, &[])).saved();
    let features = "base = { pmi = 'A' }\ntop = { pmi = 'surface profile top' }";
    assert_passes_within(&judged(&scratch, "", features, ["base", "top"]), 9.9, 10.1);
    scratch.edit("plate.step", "LENGTH_MEASURE(0.2)", "LENGTH_MEASURE(0.6)");
    assert_passes_within(&judged(&scratch, "", features, ["base", "top"]), 9.7, 10.3);
}

#[test]
fn a_feature_brings_its_datum_even_under_another_letter() {
    let scratch = Plate::new(|pmi| profiled(pmi, &[])).saved();
    assert_passes_within(&judged(&scratch, "", "top = { face = 'TOP' }", ["A", "top"]), 9.9, 10.1);
    let relettered = "bottom = { face = 'BOTTOM', datum = 'X' }\ntop = { face = 'TOP' }";
    assert_passes_within(&judged(&scratch, "", relettered, HEIGHT), 9.9, 10.1);
}

#[test]
fn the_study_overrides_a_frame_of_the_same_kind_and_adds_one_of_another() {
    let scratch = Plate::new(|pmi| profiled(pmi, &[])).saved();
    let with =
        |frame: &str| format!("bottom = {{ face = 'BOTTOM' }}\ntop = {{ face = 'TOP', tolerances = ['{frame}'] }}");
    let overridden = judged(&scratch, "", &with("profile 1 | A"), HEIGHT);
    assert_passes_within(&overridden, 9.5, 10.5);
    assert!(overridden.text("note").contains("profile 1 | A overrides the model's profile 0.2 | A"), "{overridden:?}");
    assert_passes_within(&judged(&scratch, "", &with("position 1 | A"), HEIGHT), 9.9, 10.1);
}

#[test]
fn a_general_tolerance_does_not_stand_in_for_an_annotation_that_cannot_be_used() {
    let general = "general = 'profile 0.1 | A'";
    let free_state = Plate::new(|pmi| profiled(pmi, &["FREE_STATE"])).saved();
    let per_unit = Plate::new(|pmi| profiled(pmi, &[])).saved();
    per_unit.edit(
        "plate.step",
        "SURFACE_PROFILE_TOLERANCE()",
        "GEOMETRIC_TOLERANCE_WITH_DEFINED_UNIT(#1)SURFACE_PROFILE_TOLERANCE()",
    );
    let of_a_line = Plate::new(|pmi| profiled(pmi, &[])).saved();
    of_a_line.edit("plate.step", "SURFACE_PROFILE_TOLERANCE", "LINE_PROFILE_TOLERANCE");
    let drawn = Plate::new(|pmi| pmi.datum("A", "BOTTOM")).with(&[
        "SHAPE_ASPECT('','',@S,.T.)",
        "GEOMETRIC_ITEM_SPECIFIC_USAGE('','',@1,@R,@TOP)",
        "DRAUGHTING_CALLOUT('Profile.1',())",
        "DRAUGHTING_MODEL_ITEM_ASSOCIATION('','',@1,@R,@3)",
    ]);
    let cases = [
        (free_state, "free state"),
        (per_unit, "per unit"),
        (of_a_line, "line profile"),
        (drawn.saved(), "graphics only"),
    ];
    for (scratch, reason) in cases {
        let row = judged(&scratch, general, FACES, HEIGHT);
        assert_eq!(row.text("verdict"), "undecided", "{row:?}");
        assert!(row.text("note").contains(reason), "{row:?}");
        assert_eq!(judged(&scratch, "", FACES, HEIGHT).text("verdict"), "unbounded");
        assert!(scratch.polytol(&["inspect", "plate.step"]).stdout.contains(reason));
    }
}

#[test]
fn an_unusable_annotation_off_the_chain_or_ignored_does_not_matter() {
    let scratch = Plate::new(|pmi| {
        profiled(pmi, &[]);
        pmi.tolerance("LEFT", Callout { modifiers: &["FREE_STATE"], ..Callout::new("PERPENDICULARITY", 0.2, &["A"]) });
        pmi.tolerance("TOP", Callout { modifiers: &["LINE_ELEMENT"], ..Callout::new("PARALLELISM", 0.1, &["A"]) });
    })
    .saved();
    let features = format!("{FACES}\nleft = {{ face = 'LEFT' }}");
    assert_eq!(judged(&scratch, "", &features, HEIGHT).text("verdict"), "undecided");
    let row = judged(&scratch, "ignore_pmi = ['parallelism top']", &features, HEIGHT);
    assert_passes_within(&row, 9.9, 10.1);
    assert!(row.text("note").contains("ignores the model's parallelism"), "{row:?}");
}

#[test]
fn the_study_supplies_the_faces_of_a_datum_that_stands_on_targets() {
    let scratch = Plate::new(|pmi| profiled(pmi, &[])).saved();
    scratch.edit("plate.step", "DATUM_FEATURE('',''", "DATUM_TARGET('','area'");
    let row = judged(&scratch, "", FACES, HEIGHT);
    assert_eq!(row.text("verdict"), "unbounded");
    assert!(row.text("note").contains("datum targets"), "{row:?}");
    let supplied = "bottom = { face = 'BOTTOM', datum = 'A' }\ntop = { face = 'TOP' }";
    assert_passes_within(&judged(&scratch, "", supplied, HEIGHT), 9.9, 10.1);
}

#[test]
fn the_study_supplies_the_faces_of_a_tolerance_that_has_none() {
    let scratch = Plate::new(|pmi| {
        pmi.datum("A", "BOTTOM");
        pmi.tolerance("LOST", Callout::new("SURFACE_PROFILE", 0.4, &["A"]));
    })
    .saved();
    assert_eq!(judged(&scratch, "general = 'profile 0.1 | A'", FACES, HEIGHT).text("verdict"), "undecided");
    let supplied = "bottom = { face = 'BOTTOM' }\ntop = { face = 'TOP', annotations = ['surface profile lost'] }";
    assert_passes_within(&judged(&scratch, "", supplied, HEIGHT), 9.8, 10.2);
}

#[test]
fn holes_of_one_pattern_share_a_gauge_when_tagged_one_by_one() {
    let scratch = Plate::new(|pmi| {
        pmi.datum("A", "BOTTOM");
        pmi.tolerance("HOLES", Callout::new("POSITION", 0.2, &["A"]).round());
    })
    .saved();
    let holes = "first = { at = [13, 10, 5] }\nsecond = { at = [53, 10, 5] }";
    assert_passes_within(&judged(&scratch, "", holes, ["first", "second"]), 39.8, 40.2);
}

#[test]
fn a_chain_of_distances_runs_through_faces_that_are_not_tagged() {
    let scratch = Plate::new(|pmi| {
        pmi.distance(["BOTTOM", "TOP"], 10.0, Allowed::Deviations(-0.1, 0.1));
        pmi.distance(["TOP", "BOSS"], 5.0, Allowed::Deviations(-0.05, 0.0));
    })
    .saved();
    let row = judged(&scratch, "", "bottom = { face = 'BOTTOM' }\nboss = { face = 'BOSS' }", ["bottom", "boss"]);
    assert_passes_within(&row, 14.85, 15.1);
}

#[test]
fn a_zone_for_a_median_plane_goes_on_the_width_and_not_on_one_side() {
    let scratch = Plate::new(|pmi| {
        pmi.datum("A", "HOLES");
        pmi.tolerance("HOLES", Callout::new("POSITION", 0.0, &[]).round());
        pmi.diameter("SIDES", 20.0, Allowed::Deviations(-1.0, 1.0));
        pmi.tolerance("SIDES", Callout::new("POSITION", 0.2, &["A"]));
    })
    .saved();
    let side = judged(&scratch, "", "side = { at = [30, 0, 5] }", ["side", "A"]);
    assert!(side.text("verdict") != "pass" && side.text("note").contains("median plane"), "{side:?}");
    let row = judged(&scratch, "", "tab = { pmi = 'position sides' }", ["tab", "A"]);
    assert!((row.number("worst_max") - 0.1).abs() < 1e-3, "{row:?}");
}

#[test]
fn a_size_that_contradicts_the_model_is_not_used() {
    let scratch = Plate::new(|pmi| pmi.distance(["BOTTOM", "TOP"], 12.0, Allowed::Deviations(-0.1, 0.1))).saved();
    let row = judged(&scratch, "", FACES, HEIGHT);
    assert_eq!(row.text("verdict"), "unbounded");
    assert!(row.text("note").contains("drawn at 10 mm"), "{row:?}");
}

#[test]
fn a_tag_that_names_no_annotation_suggests_one() {
    let scratch = Plate::new(|pmi| profiled(pmi, &[])).saved();
    write_study(&scratch, "", "bottom = { pmi = 'A' }\ntop = { pmi = 'surface profil top' }", HEIGHT);
    let run = scratch.polytol(&["check", "plate.tol.toml"]).expect_status(2);
    assert!(run.stderr.contains("did you mean `surface profile top`?"), "{}", run.stderr);
}

#[test]
fn the_tighter_of_two_like_frames_is_not_taken_to_hold_everywhere() {
    let scratch = Plate::new(|pmi| {
        pmi.datum("A", "BOTTOM");
        pmi.tolerance("HOLES", Callout::new("POSITION", 0.1, &["A"]));
        pmi.tolerance("HOLES", Callout::new("POSITION", 0.4, &["A"]));
    })
    .saved();
    let row = judged(&scratch, "", "holes = { face = 'HOLES' }", ["holes[1]", "holes[2]"]);
    assert!((row.number("worst_max") - 40.4).abs() < 1e-3 && row.text("verdict") == "undecided", "{row:?}");
}
