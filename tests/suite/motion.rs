//! Finite motions: dead centres, `hold`, sweeps and interference.

use polytol::Verdict;
use polytol::internals::mechanism::resolve;
use polytol::internals::motion::Journey;
use polytol::internals::step::Assembly;
use polytol::internals::step::write::{Axis, Pick, Placement, Point, Profile, Solid};
use polytol::internals::study;

use crate::meaning::models::{CORNER, assembled, brick, pin, placed, plate_solid, plate_with};
use crate::meaning::trial::Trial;
use crate::support::{Scratch, polytol, repository};

const FULL_TURN: &str = "sweep = { joint = 'hinge', from = 0, to = 360, step = 30 }";

/// The pin turns in the plate, and its knob, 5 off the axis, is drawn as far along X as it comes.
fn eccentric(knob: &str) -> Trial {
    plate_with([pin()])
        .features(&["plate.left", "plate.top"], "perfect")
        .feature("pin.shoulder", "datum A")
        .feature("pin.shank", "datum B; perpendicularity 0 | A")
        .feature("pin.knob", knob)
        .joint("plate.top", "pin.shoulder", "")
        .joint("plate.left", "pin.shank", "name = 'hinge'; contact = 'seated'")
}

/// At each step of the study's first sweep: how far an instance has moved from where it is drawn.
fn motion_of(path: &std::path::Path, name: &str) -> Vec<(f64, Placement)> {
    let (study, mut problems) = study::load(path);
    let assembly = Assembly::open(study.model.as_ref().unwrap()).unwrap();
    let mechanism = resolve(&study, &assembly, &mut problems);
    assert!(problems.is_empty(), "{problems:?}");
    let mut journeys =
        mechanism.requirements.iter().filter_map(|one| Journey::new(&mechanism, one, &assembly, study.units));
    let journey = journeys.next().unwrap().unwrap();
    let instance = mechanism.instances.iter().find(|instance| instance.name == name).unwrap();
    let moved = |step| journey.placements(step).unwrap()[instance.model_instance] * instance.placement.inverse();
    journey.steps().into_iter().map(|step| (step, moved(step))).collect()
}

#[test]
fn the_slider_crank_follows_its_formula_at_every_step() {
    let steps = motion_of(&repository("samples/crank/crank.tol.toml"), "piston");
    assert_eq!(steps.len(), 37);
    for (degrees, moved) in steps {
        let (sin, cos) = degrees.to_radians().sin_cos();
        let travel = 25.0 * cos + (100.0_f64.powi(2) - (25.0 * sin).powi(2)).sqrt() - 125.0;
        assert!(moved.abs_diff_eq(Placement::from_translation(Point::X * travel), 1e-7), "{degrees}°: {moved}");
    }
}

#[test]
fn the_crank_sample_passes_as_drawn_and_rubs_when_turned_until_it_is_tightened() {
    let run = polytol(&["check", "samples/crank/crank.tol.toml", "--csv", "-"]).expect_status(1);
    let (drawn, turned) = (run.row("rod clears the web as drawn"), run.row("rod clears the web in a turn"));
    assert_eq!([drawn.text("verdict"), turned.text("verdict")], ["pass", "fail"]);
    assert_eq!([drawn.text("cross_check"), turned.text("cross_check")], ["agree"; 2]);
    assert!(
        drawn.number("sampled_min") > 0.0 && turned.number("worst_min") < 0.0 && turned.number("sampled_min") < 0.0
    );
    assert!(turned.text("note").contains("stepped by 10°"), "{turned:?}");
    let scratch = Scratch::new();
    scratch.polytol(&["example", "crank", "."]).expect_status(0);
    scratch.edit("crank.tol.toml", "profile 0.08 | A", "profile 0.08 | A\", \"parallelism 0.02 | A");
    scratch.polytol(&["check", "crank.tol.toml"]).expect_status(0);
}

#[test]
fn a_figure_at_dead_centre_is_unbounded_unless_its_joint_is_held() {
    let trial = eccentric("position 0.1 | A | B");
    trial.distance("plate.end", "pin.knob").unbounded().says("hold = [\"hinge\"]");
    trial.position("plate.end", "pin.knob").unbounded().says("dead centre");
    trial.feature("plate.right", "perfect").distance("plate.right", "pin.knob").unbounded().says("dead centre");
    trial.ask("distance", "plate.end", "pin.knob", "hold = ['hinge']").within(25.0, 0.05);
    trial.ask("position", "plate.end", "pin.knob", "hold = ['hinge']").most(0.1);
}

#[test]
fn a_motion_that_never_changes_the_figure_needs_no_hold() {
    let trial = eccentric("position 0.1 | A | B").feature("pin.tip", "profile 0.2 | A");
    trial.distance("plate.left", "pin.knob").within(5.0, 0.05);
    trial.distance("plate.bottom", "pin.tip").within(40.0, 0.1);
    trial.ask("perpendicularity", "plate.bottom", "pin.knob", "").most(0.1);
}

#[test]
fn hold_grips_a_part_by_whatever_tells_its_angle() {
    let across = |trial: Trial| trial.ask("distance", "plate.side", "pin.knob", "hold = ['hinge']");
    across(eccentric("position 0.1 | A | B")).within(30.0, 0.05);
    across(eccentric("position 0.1 | nominal")).within(30.0, 0.05);
    across(eccentric("datum C; position 0 | A | B")).within(30.0, 0.0);
    let dimension = "[{ from = 'shank', to = 'knob', size = '5 ±0.1' }]";
    across(eccentric("perpendicularity 0 | A").set("parts.pin", "dimensions", dimension)).within(30.0, 0.0);
    eccentric("position 0.1 | A | B").ask("position", CORNER, "pin.knob", "hold = ['hinge']").most(0.1);
}

#[test]
fn a_sweep_gives_the_worst_over_its_positions() {
    let trial = eccentric("position 0.1 | A | B");
    trial.ask("distance", "plate.end", "pin.knob", FULL_TURN).within(20.0, 5.05);
    let answer = trial.ask("distance", "plate.side", "pin.knob", &format!("{FULL_TURN}; min = 25"));
    answer.is(Verdict::Fail).within(30.0, 5.05).says("`hinge` at 270°").says("stepped by 30°");
    let backwards = "sweep = { joint = 'hinge', from = -30, to = -10, step = 20 }";
    let answer = trial.ask("distance", "plate.side", "pin.knob", backwards);
    answer.least(30.0 - 2.5 - 0.05).most(30.0 - 5.0 * 10.0_f64.to_radians().sin() + 0.05);
}

#[test]
fn motion_is_the_same_when_the_assembly_is_tilted_and_far_from_the_origin() {
    let away = Placement::from_translation(Point::new(9e4, -4e4, 7e3))
        * Placement::from_axis_angle(Point::ONE.normalize(), 0.7);
    let trial = eccentric("position 0.1 | A | B").on(&placed([("plate", plate_solid()), pin()], away));
    trial.distance("plate.end", "pin.knob").unbounded().says("dead centre");
    trial.distance("plate.left", "pin.knob").within(5.0, 0.05);
    trial.position("['plate.bottom', 'plate.left']", "pin.knob").most(0.1);
    trial.ask("distance", "plate.end", "pin.knob", FULL_TURN).within(20.0, 5.05);
}

#[test]
fn a_sweep_is_refined_around_its_worst_step() {
    let steps_miss_it = "sweep = { joint = 'hinge', from = 0, to = 360, step = 48 }; min = 14.96";
    let answer = eccentric("position 0.1 | A | B").ask("distance", "plate.end", "pin.knob", steps_miss_it);
    answer.is(Verdict::Fail).least(14.95).says("180°");
}

/// A block, 20 long, that slides on the plate along X, towards a post whose `face` is 30 away.
fn slider() -> Trial {
    let roof = Solid::block([30.0, 0.0, 30.3], [45.0, 60.0, 35.0]).name("roof", Pick::Z(30.3));
    let post =
        Solid::block([50.0, 0.0, 20.0], [60.0, 60.0, 40.0]).name("foot", Pick::Z(20.0)).name("face", Pick::X(50.0));
    plate_with([
        ("block", brick([0.0, 0.0, 20.0], [20.0, 60.0, 30.0])),
        ("post", post),
        ("canopy", roof.name("edge", Pick::X(30.0))),
    ])
    .features(&["plate.top", "block.bottom", "block.far", "post.foot"], "perfect")
    .feature("block.top", "profile 0.2 | nominal")
    .feature("post.face", "profile 0.4 | nominal")
    .joint("plate.top", "block.bottom", "name = 'slide'; type = 'prismatic'")
    .joint("plate.top", "post.foot", "type = 'fixed'")
}

fn slid(to: f64) -> String {
    format!("sweep = {{ joint = 'slide', from = 0, to = {to}, step = {} }}", to / 4.0)
}

#[test]
fn a_slide_is_swept_in_the_studys_units() {
    slider().ask("clearance", "block.far", "post.face", &slid(20.0)).least(9.8).most(30.2);
    let inches = slider().set("", "units", "'in'").feature("post.face", "profile 0.01 | nominal");
    inches.ask("clearance", "block.far", "post.face", &slid(1.0)).least(30.0 / 25.4 - 1.005).says("at 1 in");
}

#[test]
fn faces_that_run_through_each_other_have_a_negative_clearance() {
    slider()
        .ask("clearance", "block.far", "post.face", &format!("{}; min = 0", slid(36.0)))
        .least(-6.2)
        .is(Verdict::Fail);
}

#[test]
fn a_stop_or_the_end_of_a_guide_ends_the_travel() {
    let stopped = slider().joint("block.far", "post.face", "contact = 'floating'");
    stopped.ask("distance", "plate.end", "block.far", &slid(20.0)).least(20.0).most(40.0);
    stopped.ask("distance", "plate.end", "block.far", &slid(36.0)).is(Verdict::Error).says("at 36 mm");
    slider().ask("distance", "plate.end", "block.far", &slid(160.0)).is(Verdict::Error).says("at 120 mm");
}

#[test]
fn a_clearance_counts_wherever_the_faces_come_to_face_each_other() {
    let trial = slider().features(&["canopy.roof", "canopy.edge"], "perfect");
    let trial = trial.joint("plate.top", "canopy.roof", "type = 'fixed'; distance = 10.3");
    trial.ask("clearance", "block.top", "canopy.roof", &slid(20.0)).within(0.3, 0.1).says("2 of the 5 steps");
    trial.ask("clearance", "block.top", "canopy.roof", &slid(8.0)).is(Verdict::Error).says("no step");
    let requirement =
        "[[requirements]]\nname = 'it'\nkind = 'clearance'\nfrom = 'block.top'\nto = 'canopy.roof'\nmin = 0\n";
    let folder = trial.folder(&format!("{requirement}{}\n", slid(20.0)));
    folder.polytol(&["check", ".", "--html", "report"]).expect_status(0);
    assert!(folder.polytol(&["explain", "study.tol.toml", "it"]).expect_status(0).stdout.contains("block.top"));
}

#[test]
fn a_joint_that_cannot_move_cannot_be_swept() {
    let requirement =
        "[[requirements]]\nname = 'it'\nkind = 'assembly'\nsweep = { joint = 'weld', from = 0, to = 9, step = 1 }";
    let trial = plate_with([pin()]).features(&["plate.left", "pin.shank"], "perfect");
    let error = trial.joint("plate.left", "pin.shank", "name = 'weld'; type = 'fixed'").error(requirement);
    assert!(error.contains("`weld` cannot move"), "{error}");
}

/// Four bars through the corners, in order: the frame, then the input, the coupler and the output.
fn four_bar(corners: [[f64; 2]; 4]) -> Trial {
    const NAMES: [&str; 4] = ["frame", "input", "coupler", "output"];
    let bar = |index: usize| {
        let ([start, end], level) = ([corners[(index + 3) % 4], corners[index]], 10.0 * index as f64);
        let breadth = if index == 0 { 60.0 } else { 12.0 };
        let bar =
            Profile::link((start, breadth), (end, breadth)).holes([start], 4.0).extrude(Axis::Z, level, level + 5.0);
        let pin = Solid::cylinder([end[0], end[1], level + 5.0], [end[0], end[1], 50.0], 3.99);
        let under = Solid::cylinder([end[0], end[1], -5.0], [end[0], end[1], level], 3.99);
        let solid = if index == 3 { bar.join(under) } else { bar.join(pin) };
        (NAMES[index], solid.name("hole", Pick::Diameter(4.0)).name("pin", Pick::Diameter(3.99)))
    };
    (0..4).fold(assembled((0..4).map(bar)), |trial, index| {
        let [pin, hole] = [format!("{}.pin", NAMES[index]), format!("{}.hole", NAMES[(index + 1) % 4])];
        let keys = format!(
            "name = '{}'; type = '{}'",
            NAMES[(index + 1) % 4],
            if index < 3 { "revolute" } else { "cylindrical" }
        );
        trial.features(&[&pin, &hole], "perfect").joint(&pin, &hole, &keys)
    })
}

#[test]
fn a_parallelogram_stays_one_through_its_change_points() {
    let trial = four_bar([[0.0, 0.0], [0.0, 20.0], [60.0, 20.0], [60.0, 0.0]]);
    let sweep = "sweep = { joint = 'input', from = 0, to = 360, step = 15 }";
    let folder = trial.folder(&format!("[[requirements]]\nname = 'it'\nkind = 'assembly'\n{sweep}\n"));
    for (degrees, moved) in motion_of(&folder.path("study.tol.toml"), "coupler") {
        let (sin, cos) = degrees.to_radians().sin_cos();
        let expected = Placement::from_translation(20.0 * Point::new(-sin, cos - 1.0, 0.0));
        assert!(moved.abs_diff_eq(expected, 1e-3), "{degrees}°: {moved}");
    }
}

#[test]
fn a_position_that_the_mechanism_cannot_reach_is_an_error() {
    // The input, 40 long, stops where the coupler and the output, 50 and 30, lie in line.
    let trial = four_bar([[0.0, 0.0], [0.0, 40.0], [50.0, 40.0], [50.0, 10.0]]);
    let frame = 50.0_f64.hypot(10.0);
    let opening = ((40.0_f64.powi(2) + frame.powi(2) - 80.0_f64.powi(2)) / (2.0 * 40.0 * frame)).acos();
    let end = (opening + 10.0_f64.atan2(50.0)).to_degrees() - 90.0;
    let answer =
        trial.ask("distance", "frame.pin", "coupler.pin", "sweep = { joint = 'input', from = 0, to = 90, step = 10 }");
    answer.is(Verdict::Error).says("cannot reach 50°").says(&format!("about {end:.2}°"));
}

#[test]
fn interference_lists_the_unjointed_surfaces_that_can_collide_with_their_depth() {
    let trial = slider()
        .set("", "interference", "true")
        .feature("canopy.roof", "perfect")
        .feature("block.top", "profile 0.8 | nominal")
        .joint("plate.top", "canopy.roof", "type = 'fixed'; distance = 10.3");
    let requirement =
        "[[requirements]]\nname = 'it'\nkind = 'distance'\nfrom = 'plate.end'\nto = 'block.far'\nmin = 0\n";
    let check = |keys: &str| trial.folder(&format!("{requirement}{keys}\n")).polytol(&["check", ".", "--csv", "-"]);
    assert_eq!(check("hold = ['slide']").expect_status(0).rows().len(), 1);
    let run = check(&slid(29.9)).expect_status(1);
    for (pair, depth) in [("block.top / canopy.roof", 0.1), ("block.far / post.face", 0.1)] {
        let row = run.row(&format!("interference: {pair} (slide 0 mm to 29.9 mm)"));
        assert_eq!((row.text("verdict"), row.number("worst_min")), ("fail", -depth));
    }
}

#[test]
fn interference_reaches_untagged_faces_through_a_general_profile_or_names_them() {
    let trial = plate_with([pin()])
        .set("", "interference", "true")
        .feature("plate.left", "perfect")
        .feature("pin.shank", "datum A")
        .feature("pin.tip", "datum B; perpendicularity 0 | A")
        .joint("plate.left", "pin.shank", "contact = 'seated'; type = 'fixed'");
    let warnings = trial.distance("plate.bottom", "pin.tip").whole.warnings;
    assert!(
        warnings.iter().any(|warning| warning.contains("plate.at [") && warning.contains("not judged")),
        "{warnings:?}"
    );
    let general =
        trial.set("parts.plate", "general", "'profile 0.2 | A'").set("parts.pin", "general", "'profile 0.1 | A | B'");
    let rows = general.folder("").polytol(&["check", ".", "--csv", "-"]).expect_status(1).rows();
    assert!(matches!(&rows[..], [only] if (-0.1501..=-0.15).contains(&only.number("worst_min"))), "{rows:?}");
}

#[test]
fn a_bolt_inside_a_flange_does_not_collide_with_its_rim() {
    let scratch = Scratch::new();
    scratch.polytol(&["example", "coupling", "."]).expect_status(0);
    scratch.edit("coupling.tol.toml", "format = 1", "format = 1\ninterference = true");
    let design = polytol::load(scratch.path("coupling.tol.toml")).unwrap();
    assert!(
        design.requirements().all(|name| !name.contains(".rim")),
        "{:?}",
        design.requirements().collect::<Vec<_>>()
    );
}
