//! Floating and seated contacts, and each type of joint.

use polytol::Verdict;
use polytol::internals::step::write::{Model, Pick, Solid, shift};

use super::models::{assembled, brick, pin, plate_with};
use super::trial::Trial;

/// The pin in the plate. All is exact but for what the two statements allow.
fn pinned(hole: &str, shank: &str) -> Trial {
    plate_with([pin()])
        .features(&["plate.top", "pin.shoulder", "pin.head", "pin.tip", "pin.knob"], "perfect")
        .feature("plate.left", hole)
        .feature("pin.shank", &format!("{shank}; position 0 | nominal"))
}

fn fitted(hole: &str, shank: &str, keys: &str) -> Trial {
    pinned(&format!("{hole}; position 0 | nominal"), shank).joint("plate.left", "pin.shank", keys)
}

#[test]
fn a_beam_on_two_round_pads_tilts_at_least_from_rim_to_rim() {
    let pad = |x: f64| Solid::cylinder([x, 0.0, 10.0], [x, 0.0, 20.0], 20.0);
    let base = brick([-20.0, -20.0, 0.0], [80.0, 20.0, 10.0]).join(pad(0.0)).join(pad(60.0));
    let mut trial = assembled([("base", base), ("beam", brick([-20.0, -20.0, 20.0], [80.0, 20.0, 30.0]))])
        .features(&["base.bottom", "beam.bottom"], "datum A");
    for (name, x) in [("near", 0), ("away", 60)] {
        let feature = format!("{{ at = [{x}, 0, 20], tolerances = ['profile 0.1 | A', 'parallelism 0 | A'] }}");
        trial = trial.set("parts.base.features", name, &feature).joint(&format!("base.{name}"), "beam.bottom", "");
    }
    // The pads differ by 0.1 at most, and their rims on the same side are 60 apart. The beam is 100 long.
    let tilt = trial.ask("parallelism", "base.bottom", "beam.bottom", "").result.worst_max.unwrap();
    assert!(tilt >= 0.1 * 100.0 / 60.0, "{tilt}");
}

#[test]
fn a_floating_fit_tilts_in_its_play() {
    // The head ends one length of the fit beyond it, where the play counts three times.
    let head = |hole, shank, keys| fitted(hole, shank, keys).distance("plate.side", "pin.head");
    head("10 +0.1/+0.04", "10 +0/-0.02", "").within(30.0, 3.0 * 0.06);
    head("10 H7", "10 g6", "").within(30.0, 3.0 * (0.015 + 0.014) / 2.0);
    head("10 H7", "10 g6", "total_clearance = 0.2").within(30.0, 3.0 * 0.1);
    head("", "", "total_clearance = 0.2").within(30.0, 3.0 * 0.1);
    head("10 H7", "", "").unbounded().says("pin.shank");
}

#[test]
fn a_transition_fit_floats_and_a_press_fit_is_seated() {
    let head = |shank, keys| fitted("10 H7", shank, keys).distance("plate.side", "pin.head");
    head("10 k6", "").within(30.0, 3.0 * (0.015 - 0.001) / 2.0);
    head("10 p6", "").within(30.0, 0.0);
    head("10 s6", "").within(30.0, 0.0);
    head("10 g6", "contact = 'seated'").within(30.0, 0.0);
}

#[test]
fn joints_are_seated_in_the_order_written() {
    let trial = pinned("10 H7; position 0.2 | A | B | C", "10 s6");
    let shoulder_first = trial.joint("plate.top", "pin.shoulder", "").joint("plate.left", "pin.shank", "");
    shoulder_first.distance("plate.side", "pin.head").within(30.0, 0.1);
    shoulder_first.distance("plate.bottom", "pin.tip").within(40.0, 0.0);
    let shank_first = trial.joint("plate.left", "pin.shank", "").joint("plate.top", "pin.shoulder", "");
    shank_first.distance("plate.side", "pin.head").within(30.0, 0.3);
    // Tilted by 0.2 / 20, the shoulder, ⌀16, rests on its rim.
    shank_first.distance("plate.bottom", "pin.tip").least(40.0).most(40.0 + 16.0 * 0.01);
}

#[test]
fn a_seated_fit_with_nothing_to_take_leaves_its_mismatch_to_the_parts() {
    let trial = plate_with([pin()])
        .features(&["plate.top", "pin.shoulder", "pin.head"], "perfect")
        .feature("plate.left", "10 H7; position 0.2 | A | B | C")
        .feature("pin.shank", "10 s6; position 0 | nominal")
        .joint("plate.top", "pin.shoulder", "type = 'fixed'")
        .joint("plate.left", "pin.shank", "");
    trial.distance("plate.side", "pin.head").within(30.0, 0.0).says("0.1");
}

#[test]
fn a_ball_in_a_cylinder_is_free_to_tilt() {
    let trial = fitted("", "", "type = 'ball-and-cylinder'; at = [20, 30, 15]; total_clearance = 0.2");
    trial.distance("plate.side", "pin.head").unbounded();
    trial.ask("distance", "plate.side", "pin.shank", "at = [20, 30, 5]").unbounded();
    trial.joint("plate.top", "pin.shoulder", "").distance("plate.side", "pin.head").within(30.0, 0.1);
}

#[test]
fn a_joints_type_holds_what_its_faces_do_not() {
    for (kind, slides, turns) in
        [("cylindrical", true, true), ("revolute", false, true), ("prismatic", true, false), ("fixed", false, false)]
    {
        let trial = fitted("", "", &format!("type = '{kind}'; contact = 'seated'"));
        for (answer, is_free, drawn) in [
            (trial.distance("plate.bottom", "pin.tip"), slides, 40.0),
            (trial.distance("plate.side", "pin.knob"), turns, 30.0),
        ] {
            if is_free {
                answer.unbounded().says("pin")
            } else {
                answer.within(drawn, 0.0)
            };
        }
    }
}

#[test]
fn a_spherical_joint_holds_its_centre_and_no_more() {
    let trial = fitted("", "", "type = 'spherical'; at = [20, 30, 20]; total_clearance = 0.2");
    trial.ask("distance", "plate.bottom", "pin.shoulder", "at = [20, 30, 20]").within(20.0, 0.0);
    trial.ask("distance", "plate.side", "pin.shank", "at = [20, 30, 20]").within(30.0, 0.1);
    trial.distance("plate.bottom", "pin.shoulder").unbounded();
}

/// A block of 40 by 20 by 10 over the middle of the plate.
fn stacked(gap: f64) -> Trial {
    plate_with([("block", brick([30.0, 0.0, 20.0 + gap], [70.0, 20.0, 30.0 + gap]))])
        .feature("plate.top", "profile 0.2 | A")
        .features(&["block.bottom", "block.top", "block.side", "block.end"], "perfect")
}

#[test]
fn seated_planes_coincide_or_stand_at_their_distance() {
    stacked(0.0).joint("plate.top", "block.bottom", "").distance("plate.bottom", "block.top").within(30.0, 0.1);
    let spaced = stacked(2.0).joint("block.bottom", "plate.top", "distance = 2");
    spaced.distance("plate.bottom", "block.top").within(32.0, 0.1);
    spaced.distance("plate.end", "block.end").unbounded().says("block");
    stacked(0.0).distance("plate.bottom", "block.top").unbounded().says("joint");
}

#[test]
fn a_flat_prismatic_joint_slides_along_its_length() {
    let trial = stacked(0.0).feature("plate.top", "perfect").joint("plate.top", "block.bottom", "type = 'prismatic'");
    trial.distance("plate.side", "block.side").within(0.0, 0.0);
    trial.distance("plate.end", "block.end").unbounded();
}

#[test]
fn a_floating_plane_stops_a_part_on_one_side_only() {
    let trial = stacked(2.0).joint("plate.top", "block.bottom", "contact = 'floating'");
    trial.ask("clearance", "plate.top", "block.bottom", "max = 5").unbounded();
    assert_eq!(trial.ask("clearance", "plate.top", "block.bottom", "min = 0").result.worst_min, Some(0.0));
}

#[test]
fn a_roller_rests_on_a_line_or_on_a_point() {
    let roller = Solid::cylinder([10.0, 5.0, 25.0], [90.0, 5.0, 25.0], 10.0).name("body", Pick::Diameter(10.0));
    let trial = plate_with([("roller", roller)]).feature("plate.top", "profile 0.2 | A");
    let trial = trial.feature("roller.body", "10 ±0.1");
    for keys in ["", "type = 'cylinder-and-plane'"] {
        trial.joint("roller.body", "plate.top", keys).distance("plate.bottom", "roller.body").within(25.0, 0.15);
    }
    let ball = trial.joint("plate.top", "roller.body", "type = 'ball-and-plane'; at = [30, 5, 20]");
    ball.ask("distance", "plate.bottom", "roller.body", "at = [30, 5, 25]").within(25.0, 0.15);
    ball.distance("plate.bottom", "roller.body").unbounded();
}

#[test]
fn a_tab_or_a_pin_floats_in_a_slot() {
    let key =
        Solid::block([46.0, 22.0, 0.0], [54.0, 38.0, 40.0]).name("body 1", Pick::X(46.0)).name("body 2", Pick::X(54.0));
    let peg = Solid::cylinder([50.0, 30.0, 0.0], [50.0, 30.0, 40.0], 8.0).name("body", Pick::Diameter(8.0));
    for (solid, body) in [(key, "sides; 8 +0/-0.1"), (peg, "8 +0/-0.1")] {
        let trial = plate_with([("key", solid)]).feature("key.body", body);
        let trial = trial.feature("plate.slot", "sides; 8 +0.1/-0; position 0 | A | B | C");
        let place = |keys| trial.joint("plate.slot", "key.body", keys).distance("plate.end", "key.body");
        place("").within(50.0, 3.0 * 0.1);
        place("total_clearance = 0.1").within(50.0, 3.0 * 0.05);
        place("contact = 'seated'").within(50.0, 0.0);
    }
}

/// Two pillars, 10 long and 80 apart, whose tops have unequal tolerances, and a bridge across them.
fn bridged() -> Trial {
    let pillar = |x: f64, name| Solid::block([x, 1.0, 10.0], [x + 10.0, 21.0, 30.0]).name(name, Pick::Z(30.0));
    let base = brick([-5.0, 0.0, 0.0], [105.0, 22.0, 10.0]).join(pillar(0.0, "near")).join(pillar(90.0, "distant"));
    assembled([("base", base), ("bridge", brick([0.0, 1.0, 30.0], [100.0, 21.0, 35.0]))])
        .feature("base.bottom", "datum A")
        .features(&["bridge.bottom", "bridge.top"], "perfect")
}

#[test]
fn a_bridge_rests_on_any_corners_of_its_two_pillars() {
    let trial = bridged().feature("base.near", "profile 0.1 | A").feature("base.distant", "profile 0.3 | A");
    for [first, second] in [["base.near", "base.distant"], ["base.distant", "base.near"]] {
        let trial = trial.joint(first, "bridge.bottom", "").joint(second, "bridge.bottom", "");
        // At its highest it lies flat on the looser pillar, which slopes by 0.3 / 10.
        trial.distance("base.bottom", "bridge.top").least(35.0 - 0.15).most(35.0 + 0.15 + 90.0 * 0.03);
        trial.ask("clearance", "base.near", "bridge.bottom", "min = 0").least(0.0).is(Verdict::Pass);
    }
}

#[test]
fn two_planes_of_a_common_datum_are_seated_together() {
    let level = |letter: &str| format!("datum {letter}; profile 0.1 | A; parallelism 0 | A");
    let trial = bridged().feature("base.near", &level("B")).feature("base.distant", &level("C"));
    // The gauge lies flat on the higher pillar, or slopes from its inner edge to the outer edge of the lower one.
    trial.ask("parallelism", "[['base.near', 'base.distant']]", "base.bottom", "").most(0.1 * 110.0 / 90.0);
}

#[test]
fn straightness_of_an_axis_takes_its_width_from_the_least_play() {
    let play = |shank| fitted("10 +0.2/+0.1", shank, "").answer("kind = 'assembly'");
    play("10 +0/-0.1").least(0.05);
    play("10 +0/-0.1; straightness ⌀0.04").least(0.03);
    play("10 +0/-0.1; straightness ⌀0.14").least(-0.02).is(Verdict::Fail);
}

#[test]
fn two_flat_faces_narrow_to_a_line_or_a_point() {
    let line = stacked(0.0).joint("plate.top", "block.bottom", "type = 'cylinder-and-plane'");
    line.ask("distance", "plate.bottom", "block.bottom", "at = [70, 10, 20]").within(20.0, 0.1);
    line.distance("plate.bottom", "block.top").unbounded();
    let on_three_points = [[30, 0], [70, 0], [30, 20]].iter().fold(stacked(0.0), |trial, [x, y]| {
        trial.joint("plate.top", "block.bottom", &format!("type = 'ball-and-plane'; at = [{x}, {y}, 20]"))
    });
    on_three_points.distance("plate.bottom", "block.top").within(30.0, 0.1);
}

#[test]
fn a_floating_plane_meets_only_the_nearest_face_that_it_overlaps() {
    let mut model = Model::new("pile");
    let shim = model.part("shim", brick([0.0; 3], [20.0, 20.0, 5.0]));
    (0..3).for_each(|level| model.place(shim, shift(0.0, 0.0, 6.0 * f64::from(level))));
    let trial = Trial::new(&model).features(&["shim.bottom", "shim.top"], "perfect");
    let trial = trial.joint("shim.top", "shim.bottom", "contact = 'floating'");
    let answer = trial.ask("distance", "shim[1].bottom", "shim[3].top", "min = 0");
    assert_eq!(answer.result.worst_min, Some(15.0));
}
