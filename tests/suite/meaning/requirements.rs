//! Each kind of requirement, its further keys, and the verdicts at a limit.

use polytol::Verdict;
use polytol::internals::step::write::{Model, Pick, Solid, shift};

use super::models::{CORNER, brick, pin, plate, plate_with, shaft};
use super::trial::Trial;

#[test]
fn a_limit_met_exactly_passes() {
    let height =
        |limits| plate().feature("plate.top", "profile 0.2 | A").ask("distance", "plate.bottom", "plate.top", limits);
    height("min = 19.9; max = 20.1").is(Verdict::Pass);
    height("min = 19.90001").is(Verdict::Fail);
    height("max = 20.09999").is(Verdict::Fail);
}

#[test]
fn a_distance_is_positive_as_drawn_from_either_end() {
    let trial = plate().feature("plate.top", "profile 0.2 U 0.2 | A");
    trial.distance("plate.top", "plate.bottom").least(20.0).most(20.2);
    let trial = plate().feature("plate.left", "position 0.2 | A | B | C");
    trial.distance("plate.left", "plate.end").within(20.0, 0.1);
}

#[test]
fn a_distance_that_is_drawn_zero_runs_along_the_outward_normal() {
    let trial = plate_with([("block", brick([0.0, 0.0, 20.0], [100.0, 60.0, 30.0]))])
        .features(&["plate.top", "block.bottom"], "perfect")
        .feature("block.end", "profile 0.2 U 0.2 | nominal")
        .joint("plate.top", "block.bottom", "type = 'fixed'");
    trial.distance("plate.end", "block.end").least(0.0).most(0.2);
    trial.ask("distance", "block.end", "plate.end", "at = [0, 30, 20]").least(-0.2).most(0.0);
}

#[test]
fn the_from_feature_is_extended_to_the_points_of_the_other() {
    // The slot's side is 20 long, and the end 60.
    let trial = plate().set("parts.plate.features", "cheek", "{ face = 'slot 1', tolerances = ['profile 0.1 | C'] }");
    trial.distance("plate.end", "plate.cheek").within(46.0, 0.05);
    trial.distance("plate.cheek", "plate.end").within(46.0, 0.15);
    trial.ask("distance", "plate.cheek", "plate.end", "at = [0, 50, 10]").within(46.0, 0.1);
    trial.wall("plate.cheek", "plate.end").least(46.0 - 0.05);
}

#[test]
fn a_wall_includes_both_sizes_and_the_worst_member_counts() {
    let trial = plate()
        .feature("plate.left", "10 ±0.1; position 0.2 | A | B | C")
        .feature("plate.right", "12 +0.3/-0; position 0.1 M | A | B | C")
        .feature("plate.holes", "6 +0.2/-0; position 0.1 | A | B | C");
    trial.wall("plate.left", "plate.right").least(60.0 - (10.1 + 12.3) / 2.0 - 0.1 - 0.2);
    trial.wall("plate.holes", "plate.side").least(10.0 - 3.1 - 0.05);
    trial.wall("plate.holes", "plate.holes").least(40.0 - 6.2 - 0.1);
    trial.wall("plate.left", "plate.holes").least(30.0_f64.hypot(20.0) - (10.1 + 6.2) / 2.0 - 0.15);
}

#[test]
fn a_clearance_is_the_air_where_two_surfaces_face_each_other() {
    let peg = Solid::cylinder([80.0, 30.0, 5.0], [80.0, 30.0, 60.0], 11.0).name("body", Pick::Diameter(11.0));
    let arm = brick([60.0, 0.0, 60.0], [120.0, 60.0, 70.0]).join(peg);
    let post =
        Solid::block([61.0, 1.0, 20.0], [69.0, 9.0, 60.0]).name("foot", Pick::Z(20.0)).name("flank", Pick::X(69.0));
    let trial = plate_with([("arm", arm.join(post))])
        .features(&["plate.top", "arm.foot"], "perfect")
        .feature("arm.bottom", "profile 0.3 | nominal")
        .feature("arm.body", "11 ±0.1; position 0 | nominal")
        .feature("plate.right", "12 ±0.2; position 0.1 | A | B | C")
        .joint("plate.top", "arm.foot", "type = 'fixed'");
    trial.ask("clearance", "plate.top", "arm.bottom", "").within(40.0, 0.15);
    trial.ask("clearance", "plate.right", "arm.body", "").least((11.8 - 11.1) / 2.0 - 0.05);
    trial.ask("clearance", "arm.body", "plate.right", "").least((11.8 - 11.1) / 2.0 - 0.05);
}

#[test]
fn a_position_uses_the_freedoms_that_its_datums_leave() {
    let trial = plate().features(&["plate.left", "plate.holes"], "position 0.2 | A | B | C");
    trial.position(CORNER, "plate.holes").most(0.2);
    let upright = plate().features(&["plate.left", "plate.holes"], "position 0.2 | A | B | C; perpendicularity 0 | A");
    upright.position("plate.bottom", "plate.left").most(0.0);
    // One gauge serves both holes, so their pitch still counts.
    upright.position("plate.bottom", "plate.holes").most(0.2);
    upright.ask("perpendicularity", "plate.bottom", "plate.holes", "").most(0.0);
}

#[test]
fn with_zones_the_figure_is_the_factor_that_both_need() {
    let trial = plate().feature("plate.top", "profile 0.2 | A; parallelism 0.1 | A");
    trial.ask("parallelism", "plate.bottom", "plate.top", "zones = [0.1, 0.3]").most(0.1 / 0.4).is(Verdict::Pass);
    trial.ask("position", "plate.bottom", "plate.top", "zones = [0.1, 0.3]").most(0.2 / 0.4).is(Verdict::Pass);
    trial.ask("position", "plate.bottom", "plate.top", "zones = [0.05, 0.05]").most(2.0).is(Verdict::Fail);
    // The zone of the body, 40 long, lets the gauge tilt after the nose, 20 long.
    let axes = shaft().feature("shaft.body", "datum A").feature("shaft.nose", "coaxiality 0.1 | A; parallelism 0 | A");
    axes.ask("parallelism", "shaft.body", "shaft.nose", "zones = [0.1, 0.1]").most(0.0);
    let axes = axes.feature("shaft.nose", "parallelism 0.1 | A");
    axes.ask("parallelism", "shaft.body", "shaft.nose", "zones = [0.2, 0.1]").most(0.1 / (0.1 + 0.2 * 20.0 / 40.0));
    let inches = trial.set("", "units", "'in'").feature("plate.top", "profile 0.01 | A");
    inches.ask("position", "plate.bottom", "plate.top", "zones = [0.01, 0.03]").most(0.25);
}

#[test]
fn a_zone_of_no_width_is_refused() {
    let trial = plate().feature("plate.top", "profile 0.2 | A");
    for zones in ["[0, 0.1]", "[0.1, 0]"] {
        let ends = "from = 'plate.bottom'\nto = 'plate.top'";
        let error = trial.error(&format!("[[requirements]]\nname = 'it'\nkind = 'position'\n{ends}\nzones = {zones}"));
        assert!(error.contains("a zone of no width"), "{error}");
    }
}

#[test]
fn free_adds_mobilities_that_the_requirement_tolerates() {
    let trial = plate().feature("plate.left", "position 0.2 | A | B");
    trial.position(CORNER, "plate.left").unbounded();
    trial.ask("position", CORNER, "plate.left", "free = [{ translate = [1, 0, 0] }]").most(0.2);
    let turning = plate_with([pin()])
        .features(&["plate.left", "plate.top", "pin.shank", "pin.shoulder"], "perfect")
        .feature("pin.knob", "position 0.1 | nominal")
        .joint("plate.top", "pin.shoulder", "")
        .joint("plate.left", "pin.shank", "contact = 'seated'");
    turning.position(CORNER, "pin.knob").unbounded();
    turning.ask("position", CORNER, "pin.knob", "free = [{ rotate = [0, 0, 1], about = [20, 30, 0] }]").most(0.1);
    turning.position("['plate.bottom', 'plate.left']", "pin.knob").most(0.1);
}

#[test]
fn instances_deviate_independently_and_are_named_by_place_or_path() {
    let mut model = Model::new("pile");
    let shim = model.part("SHIM-01", brick([0.0; 3], [20.0, 20.0, 5.0]));
    (0..3).for_each(|level| model.place(shim, shift(0.0, 0.0, 5.0 * f64::from(level))));
    let trial = Trial::new(&model)
        .set("parts.shim", "product", "'SHIM-01'")
        .feature("shim.bottom", "datum A")
        .feature("shim.top", "profile 0.2 | A")
        .set("instances", "lowest", "{ part = 'shim', near = [10, 10, 0] }")
        .set("instances", "highest", "{ part = 'shim', path = 'SHIM-01:3' }")
        .joint("shim.top", "shim.bottom", "");
    trial.distance("lowest.bottom", "highest.top").within(15.0, 0.3);
    trial.distance("shim.bottom", "shim.top").within(5.0, 0.1);
    trial.position("lowest.bottom", "shim[2].top").most(0.4);
}

#[test]
fn a_study_with_floating_joints_is_asked_whether_it_goes_together() {
    let trial = plate_with([pin()]).features(&["plate.left", "pin.shank"], "perfect");
    let rows = |trial: Trial| {
        let design = polytol::load(trial.folder("").path("study.tol.toml")).unwrap();
        design.requirements().map(str::to_owned).collect::<Vec<_>>()
    };
    let floating = trial.joint("plate.left", "pin.shank", "");
    assert_eq!(rows(floating.clone()), ["assembly"]);
    assert!(rows(floating.set("", "assembly", "false")).is_empty());
    assert!(rows(trial.joint("plate.left", "pin.shank", "contact = 'seated'")).is_empty());
}
