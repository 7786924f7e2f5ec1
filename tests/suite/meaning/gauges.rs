//! Datum systems: how a part sits on its gauge, what floats, and which zones share one.

use super::models::{CORNER, assembled, plate, plate_solid, shaft};
use super::trial::Trial;

/// The plate on its bottom, its left hole and its side, in that order.
const ON_THE_HOLE: &str = "['plate.bottom', 'plate.left', 'plate.side']";

fn on_the_hole(hole: &str) -> Trial {
    assembled([("plate", plate_solid())])
        .feature("plate.bottom", "datum A")
        .feature("plate.left", &format!("datum B; {hole}"))
        .feature("plate.side", "datum C; perpendicularity 0 | A")
}

#[test]
fn a_later_datum_plane_touches_at_its_highest_point() {
    let trial = plate().feature("plate.side", "datum B; perpendicularity 0.1 | A");
    let trial = trial.feature("plate.left", "position 0 | A | B | C");
    trial.distance("plate.side", "plate.left").least(29.9).most(30.0);
    trial.position(CORNER, "plate.left").most(0.0);
}

#[test]
fn a_later_datum_axis_places_the_gauge_at_its_middle() {
    let trial = on_the_hole("perpendicularity 0.1 | A").feature("plate.right", "position 0 | A | B");
    trial.distance("plate.left", "plate.right").within(60.0, 0.05);
}

#[test]
fn a_datum_plane_that_could_only_turn_the_gauge_is_made_parallel() {
    let trial = on_the_hole("perpendicularity 0 | A").feature("plate.right", "position 0 | A | B | C").set(
        "parts.plate",
        "dimensions",
        "[{ from = 'side', to = 'left', size = '30 ±0.05' }]",
    );
    trial.distance("plate.side", "plate.right").within(30.0, 0.05);
}

#[test]
fn a_pattern_has_one_gauge_unless_it_says_sz() {
    let pitch = |frame| plate().feature("plate.holes", frame).distance("plate.holes[1]", "plate.holes[2]");
    pitch("position 0.2 | A").within(40.0, 0.2);
    pitch("position 0.2 CZ | A").within(40.0, 0.2);
    pitch("position 0.2").within(40.0, 0.2);
    pitch("position 0.2 SZ | A").unbounded();
    pitch("position 0.2 SZ | A | B").within(40.0, 0.2);
    plate().feature("plate.holes", "position 0.2 | A").position(CORNER, "plate.holes").unbounded();
}

#[test]
fn frames_with_the_same_datums_share_a_gauge_under_asme_or_with_sim() {
    let pitch = |standard: &str, frame| {
        let trial = plate().set("", "standard", standard).features(&["plate.left", "plate.right"], frame);
        trial.distance("plate.left", "plate.right")
    };
    pitch("'ISO'", "position 0.2 | A").unbounded();
    pitch("'ISO'", "position 0.2 SIM | A").within(60.0, 0.2);
    pitch("'ASME'", "position 0.2 | A").within(60.0, 0.2);
    pitch("'ASME'", "profile 0.2 | A").within(60.0, 0.2);
    pitch("'ASME'", "position 0.2 SEP | A").unbounded();
}

#[test]
fn an_orientation_tolerance_always_has_its_own_gauge() {
    let trial =
        plate().set("", "standard", "'ASME'").features(&["plate.far", "plate.back"], "perpendicularity 0.1 | A");
    trial.ask("perpendicularity", "['plate.bottom', 'plate.far']", "plate.back", "").unbounded();
}

#[test]
fn datum_shift_moves_a_pattern_and_adds_nothing_between_its_members() {
    // The datum's boundary is 9.6, and it may be made at 10.2: 0.6 in all.
    for (hole, frame) in [
        ("10 +0.2/-0.3; perpendicularity 0.1 M | A", "position 0.1 | A | B M | C"),
        ("10 +0.2/-0.3; perpendicularity 0.1 L | A", "position 0.1 | A | B L | C"),
    ] {
        let trial = on_the_hole(hole).feature("plate.holes", frame);
        trial.position(ON_THE_HOLE, "plate.holes").most(0.1 + 0.6);
        trial.distance("plate.holes[1]", "plate.holes[2]").within(40.0, 0.1);
    }
}

#[test]
fn datum_shift_and_the_datums_wall_depend_on_one_size() {
    let wall = |datum: &str| {
        let trial = on_the_hole("10 +0.4/-0; perpendicularity 0 | A");
        trial.feature("plate.end", &format!("profile 0 | A | {datum} | C")).wall("plate.end", "plate.left")
    };
    wall("B").least(14.8);
    wall("B M").least(14.6);
    wall("B L").least(14.8);
}

#[test]
fn separate_gauges_shift_apart_and_a_shared_one_does_not() {
    let trial = on_the_hole("10 +0.2/-0; perpendicularity 0 | A");
    let trial = trial.features(&["plate.right", "plate.far"], "position 0 | A | B M | C");
    trial.distance("plate.far", "plate.right").within(20.0, 0.2);
    trial.set("", "standard", "'ASME'").distance("plate.far", "plate.right").within(20.0, 0.0);
}

#[test]
fn the_lower_frame_of_a_composite_only_orients() {
    let holes = |lower: &str| {
        plate().feature("plate.holes", &format!("position 0.6 | A | B | C; composite position 0.1 | {lower}"))
    };
    let sliding = "free = [{ translate = [1, 0, 0] }, { translate = [0, 1, 0] }]";
    for (lower, turned) in [("A", 0.6), ("A | B", 0.1), ("A | B | C", 0.1)] {
        holes(lower).distance("plate.holes[1]", "plate.holes[2]").within(40.0, 0.1);
        holes(lower).distance("plate.side", "plate.holes[1]").within(10.0, 0.3);
        holes(lower).ask("position", CORNER, "plate.holes", sliding).most(turned);
    }
}

#[test]
fn a_common_datum_is_the_axis_through_two_middles() {
    let trial = shaft()
        .feature("shaft.first", "datum A; coaxiality 0.02 | A-B")
        .feature("shaft.second", "datum B; coaxiality 0.02 | A-B")
        .feature("shaft.body", "coaxiality 0.04 | A-B")
        .feature("shaft.nose", "coaxiality 0.06 | A-B");
    trial.position("[['shaft.first', 'shaft.second']]", "shaft.nose").most(0.06);
    // The tip is 50 from the middle of the body, which is 40 long.
    trial.position("shaft.body", "shaft.nose").most(0.06 + 0.04 * 50.0 / 20.0);
    // The first journal can only tilt about its middle, 75 from the tip.
    trial.position("shaft.first", "shaft.nose").most(0.06 + 0.02 * 75.0 / 5.0);
}

#[test]
fn a_pattern_as_a_datum_is_fitted_to_its_middles_or_floats_on_each() {
    // Each hole moves `right` by half of its own shift along Y, and by 30 / 40 of its shift along X.
    let across = 2.0 * 0.1 * 0.5_f64.hypot(0.75);
    for (holes, right) in [
        ("datum D; position 0.2 | A | B | C", "position 0 | A | D"),
        ("datum D; 6 +0.2/-0; position 0 | A | B | C", "position 0 | A | D M"),
    ] {
        let trial = plate().feature("plate.holes", holes).feature("plate.right", right);
        trial.distance("plate.end", "plate.right").within(80.0, 0.1);
        trial.distance("plate.side", "plate.right").within(30.0, across);
    }
}

#[test]
fn nominal_stands_on_the_parts_frame_or_on_nothing() {
    let trial = plate().feature("plate.far", "profile 0.2 | nominal").feature("plate.top", "perfect");
    trial.distance("plate.end", "plate.far").within(100.0, 0.1);
    trial.distance("plate.bottom", "plate.top").within(20.0, 0.0);
    let on_the_bottom = trial.set("parts.plate", "frame", "'A'");
    on_the_bottom.distance("plate.end", "plate.far").unbounded();
    on_the_bottom
        .feature("plate.left", "position 0.1 | nominal")
        .distance("plate.far", "plate.left")
        .within(80.0, 0.15);
    let bare = assembled([("plate", plate_solid())]).features(&["plate.bottom", "plate.top"], "profile 0.1 | nominal");
    bare.distance("plate.bottom", "plate.top").within(20.0, 0.1);
}

#[test]
fn a_perfect_feature_has_its_drawn_place_and_size() {
    plate().feature("plate.left", "perfect").wall("plate.end", "plate.left").least(15.0);
}

#[test]
fn a_floating_datum_takes_its_tolerance_to_further_datums_too() {
    // Its position bounds each hole against A, and against the other hole: the gauge must accept all such parts.
    let trial = plate().feature("plate.holes", "datum D; 6 ±0; position 0.2 | A | B | C");
    trial.feature("plate.right", "position 0 | A | D M").distance("plate.end", "plate.right").within(80.0, 0.2);
    let trial = trial.feature("plate.right", "position 0 | D M");
    trial.distance("plate.end", "plate.right").within(80.0, 0.2);
    trial.distance("plate.holes[1]", "plate.holes[2]").within(40.0, 0.2);
}

#[test]
fn each_orientation_zone_of_a_pattern_translates_by_itself() {
    for frame in ["perpendicularity 0.1 | A", "perpendicularity 0.1 CZ | A"] {
        let trial = plate().feature("plate.holes", frame);
        trial.ask("perpendicularity", "plate.bottom", "plate.holes", "").most(0.1);
        trial.distance("plate.holes[1]", "plate.holes[2]").unbounded();
    }
}

#[test]
fn a_width_as_a_datum_centres_the_gauge_or_lets_it_shift() {
    let trial = plate().feature("plate.slot", "sides; datum D; 8 +0.3/-0; position 0.1 | A | B | C");
    let pitch = |frame| trial.feature("plate.right", frame).distance("plate.slot", "plate.right");
    // Seated, the gauge is at the middle of the slot, which may still lean by its tolerance.
    pitch("position 0.2 | A | D").within(30.0, 0.1 + 0.05);
    pitch("position 0.2 | A | D M").within(30.0, 0.1 + 0.05 + 0.15);
}
