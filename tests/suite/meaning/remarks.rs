//! What a report says that it assumed or ignored, and where it warns about form.

use super::models::{brick, pin, plate, plate_with};

fn mentions(texts: &[String], words: &[&str]) -> bool {
    texts.iter().any(|text| words.iter().all(|word| text.contains(word)))
}

#[test]
fn form_tolerances_have_no_effect_and_are_listed_as_ignored() {
    let trial = plate()
        .feature("plate.top", "profile 0.2 | A; flatness 0.01; straightness 0.01")
        .feature("plate.left", "circularity 0.01; cylindricity 0.02");
    let answer = trial.ask("parallelism", "plate.bottom", "plate.top", "");
    answer.most(0.2);
    for listed in ["top: flatness", "top: straightness", "left: circularity", "left: cylindricity"] {
        assert!(mentions(&answer.whole.ignored, &[listed]), "{:?}", answer.whole.ignored);
    }
    assert!(mentions(&answer.whole.assumptions, &["perfect form"]));
}

#[test]
fn a_short_contact_on_a_face_without_flatness_gets_a_warning() {
    let warns = |length: f64, top: &str| {
        let trial = plate_with([("block", brick([0.0, 0.0, 20.0], [length, 60.0, 30.0]))]);
        let trial = trial.feature("plate.top", top).feature("block.bottom", "").joint("plate.top", "block.bottom", "");
        mentions(&trial.distance("plate.bottom", "block.bottom").whole.warnings, &["plate.top", "flatness"])
    };
    assert!(warns(45.0, "profile 0.2 | A"));
    assert!(!warns(55.0, "profile 0.2 | A"));
    assert!(!warns(45.0, "profile 0.2 | A; flatness 0.02"));
}

#[test]
fn under_iso_a_fit_without_the_envelope_gets_a_warning() {
    let warns = |standard: &str, shank: &str| {
        let trial = plate_with([pin()]).set("", "standard", standard).feature("plate.left", "10 H7 E");
        let trial = trial.feature("pin.shank", shank).joint("plate.left", "pin.shank", "");
        let warnings = trial.position("plate.left", "pin.shank").whole.warnings;
        assert!(!mentions(&warnings, &["plate.left"]));
        mentions(&warnings, &["pin.shank", "`E`"])
    };
    assert!(warns("'ISO'", "10 g6"));
    assert!(!warns("'ISO'", "10 g6 E"));
    assert!(!warns("'ASME'", "10 g6"));
}
