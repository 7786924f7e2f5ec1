//! A study that does not fit its model: each mistake is named, with its line and a cure.

use super::models::{brick, pin, plate, plate_with};
use super::trial::Trial;

#[track_caller]
fn says(error: &str, words: &[&str]) {
    for word in words {
        assert!(error.contains(word), "no `{word}` in\n{error}");
    }
}

fn raw(key: &str, value: &str) -> Trial {
    plate().set("parts.plate.features", key, value)
}

#[test]
fn all_mistakes_are_reported_in_one_run_each_at_its_line() {
    let trial = raw("top", "{ face = 'tpo' }")
        .set("parts.plate.features", "far", "{ at = [101, 30, 10] }")
        .set("parts.plate.features", "back", "{ face = 'back', tolerance = [] }")
        .feature("plate.left", "11 H7")
        .feature("plate.right", "postion 0.1 | A")
        .feature("plate.holes", "position 0.1 | A | D")
        .joint("plat.bottom", "plate.ned", "");
    let folder =
        trial.folder("[[requirements]]\nname = 'it'\nkind = 'distance'\nfrom = 'plate.end'\nto = 'plate.far'\n");
    let run = folder.polytol(&["check", "study.tol.toml"]).expect_status(2);
    let (study, output) = (folder.read("study.tol.toml"), run.stderr + &run.stdout);
    for (mistake, cure) in [
        ("'tpo'", "did you mean `top`?"),
        ("[101, 30, 10]", "plane facing [1, 0, 0], 1 mm away"),
        ("tolerance =", "did you mean `tolerances`?"),
        ("11 H7", "drawn at 10 mm"),
        ("postion", "did you mean `position`?"),
        ("| D", "datum = \"D\""),
        ("plat.bottom", "did you mean `plate`?"),
        ("plate.ned", "did you mean `end`?"),
    ] {
        let place = format!("study.tol.toml:{}:", 1 + study.lines().position(|line| line.contains(mistake)).unwrap());
        let is_reported = output.split("error: ").any(|report| report.contains(&place) && report.contains(cure));
        assert!(is_reported, "{mistake} at {place} with {cure} in\n{output}");
    }
    says(&output, &["limit"]);
}

#[test]
fn an_ambiguous_tag_shows_its_candidates() {
    says(&raw("edge", "{ at = [100, 30, 20] }").error(""), &["2 faces", "facing [1, 0, 0]", "facing [0, 0, 1]"]);
    says(&raw("both", "{ face = ['top', 'far'] }").error(""), &["not in one plane"]);
    says(&raw("both", "{ face = ['top', 'left'] }").error(""), &["both a plane and a hole"]);
    says(&raw("red", "{ color = '#ff0000' }").error(""), &["painted #ff0000"]);
    says(&raw("tab", "{ sides = [{ face = 'top' }, { face = 'far' }] }").error(""), &["do not make a width"]);
    says(&plate().feature("plates.top", "").error(""), &["not a product", "did you mean `plate`?"]);
}

#[test]
fn a_tolerance_must_suit_its_feature() {
    for (feature, statement, words) in [
        ("plate.top", "position 0.1 M | A", "needs a size"),
        ("plate.top", "20 ±0.1", "has no size"),
        ("plate.top", "position 0.1 P 5 | A", "zone of an axis"),
        ("plate.left", "position 0.1 | A M", "no size to shift by"),
        ("plate.left", "position 0.1 along Z | A", "own axis"),
        ("plate.left", "position 0.1 P 5 | B", "that the axis crosses"),
        ("plate.left", "10 g6", "a shaft's class"),
        ("plate.bottom", "datum A; perpendicularity 0.1 | B", "in turn depends on"),
    ] {
        says(&plate().feature(feature, statement).error(""), &[words]);
    }
}

#[test]
fn a_gap_is_never_closed_silently() {
    let trial = plate_with([("block", brick([0.0, 0.0, 20.002], [50.0, 60.0, 30.0]))]);
    let trial = trial.features(&["plate.top", "block.bottom", "block.top", "block.end"], "");
    says(&trial.joint("plate.top", "block.bottom", "").error(""), &["0.002 mm apart", "`distance = 0.002`"]);
    says(&trial.joint("plate.top", "block.bottom", "distance = 1").error(""), &["0.002 mm apart, not 1 mm"]);
    says(&trial.joint("plate.top", "block.top", "").error(""), &["look the same way"]);
    says(&trial.joint("plate.top", "block.end", "").error(""), &["not parallel"]);
}

#[test]
fn a_joint_must_suit_its_features() {
    let trial =
        plate_with([pin()]).features(&["plate.left", "plate.right", "plate.top", "pin.shank", "pin.shoulder"], "");
    says(&trial.joint("plate.right", "pin.shank", "").error(""), &["do not meet", "60 mm apart"]);
    says(&trial.joint("plate.left", "pin.shoulder", "").error(""), &["cannot meet"]);
    says(&trial.joint("plate.left", "pin.shank", "type = 'planar'").error(""), &["cannot make a planar joint"]);
    says(&trial.joint("plate.top", "pin.shoulder", "total_clearance = 0.1").error(""), &["the play of a fit"]);
}

#[test]
fn a_requirement_must_suit_its_features() {
    let error = |kind: &str, to: &str, keys: &str| {
        let requirement =
            format!("[[requirements]]\nname = 'it'\nkind = '{kind}'\nfrom = 'plate.bottom'\nto = '{to}'\n");
        plate().feature("plate.top", "").error(&(requirement + keys))
    };
    says(&error("distance", "plate.end", "max = 1"), &["drawn at 90°"]);
    says(&error("clearance", "plate.top", "min = 1"), &["did you mean `kind = \"wall\"`?"]);
    says(&error("wall", "plate.top", "min = 1\nat = [5, 5, 20]"), &["not at a point"]);
    says(&error("distance", "plate.bottom", "max = 1"), &["the same feature"]);
    says(&error("distance", "plate.top", "max = 1\nhold = ['hinge']"), &["no joint is named `hinge`"]);
}
