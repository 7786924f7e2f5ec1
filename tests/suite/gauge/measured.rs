//! Measured parts, with margins worked out by hand.

use polytol::internals::step::write::{Model, Placement, Solid, Vector, shift};
use rand::{RngExt, SeedableRng};

use super::made::{Points, SIDES, SLOT, assert_figures, base, corner, findings, hole, plate};
use crate::support::Scratch;

/// Its boundary is 19.6.
const PILOT: &str =
    "pilot = { face = 'PILOT', datum = 'B', size = '20 ±0.2', tolerances = ['perpendicularity 0.2 M | A'] }\n";

fn holes(frame: &str) -> String {
    format!("holes = {{ face = 'HOLE', size = '10 +0.05/-0', tolerances = ['{frame}'] }}\n")
}

/// Both holes at 10.04, moved from their places.
fn moved(points: Points, left: [f64; 2], right: [f64; 2]) -> Points {
    hole(hole(points, "holes", [left[0] - 35.0, left[1]], 10.04), "holes", [right[0] + 35.0, right[1]], 10.04)
}

#[test]
fn a_hole_made_larger_earns_its_bonus() {
    let scratch = plate(&(holes("position 0.1 M | A | B | C") + SIDES));
    let run = moved(corner(), [0.042, 0.056], [-0.07, 0.0]).gauged(&scratch, "plate").expect_status(0);
    let figures = [("stated", 0.1), ("bonus", 0.04), ("deviation", 0.14), ("margin", 0.0), ("boundary", 9.9)];
    assert_figures(&run, "holes", "zone", &figures);
    let run = moved(corner(), [0.0, 0.071], [0.071, 0.0]).gauged(&scratch, "plate").expect_status(1);
    assert_figures(&run, "holes", "zone", &[("margin", -0.002)]);
}

#[test]
fn datum_shift_moves_the_whole_pattern_and_adds_nothing_within_it() {
    let scratch = plate(&(holes("position 0.1 M | A | B M") + PILOT));
    let datums = hole(base(), "pilot", [0.0, 0.0], 20.2);
    let run = moved(datums.clone(), [0.35, 0.0], [0.35, 0.0]).gauged(&scratch, "plate").expect_status(0);
    assert_figures(&run, "pilot", "datum", &[("boundary", 19.6), ("size", 20.2), ("margin", 0.6)]);
    assert_figures(
        &run,
        "holes",
        "zone",
        &[("bonus", 0.04), ("datum_shift", 0.6), ("deviation", 0.7), ("margin", 0.04)],
    );
    let run = moved(datums.clone(), [0.0, 0.38], [0.0, 0.38]).gauged(&scratch, "plate").expect_status(1);
    assert_figures(&run, "holes", "zone", &[("datum_shift", 0.6), ("margin", -0.02)]);
    let run = moved(datums, [-0.1, 0.0], [0.1, 0.0]).gauged(&scratch, "plate").expect_status(1);
    assert_figures(&run, "holes", "zone", &[("datum_shift", 0.0), ("margin", -0.06)]);
}

#[test]
fn a_datum_regardless_of_size_gives_no_shift_but_leaves_the_turn_about_it() {
    let scratch = plate(&(holes("position 0.1 M | A | B") + PILOT));
    let datums = hole(base(), "pilot", [0.0, 0.0], 20.2);
    let run = moved(datums.clone(), [0.1, 0.0], [0.1, 0.0]).gauged(&scratch, "plate").expect_status(1);
    assert_figures(&run, "holes", "zone", &[("margin", -0.06)]);
    let run = moved(datums, [0.0, -0.5], [0.0, 0.5]).gauged(&scratch, "plate").expect_status(0);
    assert_figures(&run, "holes", "zone", &[("deviation", 2.0 * (35f64.hypot(0.5) - 35.0))]);
}

/// Figures 15 to 17 of the 1989 paper.
#[test]
fn a_plate_passes_or_fails_containment_or_fails_position() {
    let scratch = plate(
        &(PILOT.replace("datum = 'B', ", "").replace("perpendicularity 0.2 M | A", "position 0.2 M | A | B | C")
            + SIDES),
    );
    let zone = |centre, diameter, status| {
        findings(
            &hole(corner(), "pilot", centre, diameter).gauged(&scratch, "plate").expect_status(status),
            "pilot",
            "zone",
        )
        .remove(0)
    };
    let (good, small, far) = (zone([0.06, 0.08], 20.0, 0), zone([0.0, 0.0], 19.5, 1), zone([24.0, 10.0], 20.0, 1));
    assert_eq!([&good, &small, &far].map(|row| row.text("verdict")), ["pass", "fail", "fail"]);
    assert!(small.text("note").contains("containment") && far.text("note").contains("position condition"));
    for (row, margin) in [(good, 0.2), (small, -0.1), (far, 0.4 - 2.0 * 26.0)] {
        assert!((row.number("margin") - margin).abs() < 2e-4, "{row:?}");
    }
}

#[test]
fn the_pin_and_the_washer_may_lean_by_their_bonus() {
    let scratch = Scratch::with_case("pin-washer");
    for (diameter, lean, status) in [(9.9, 0.04, 0), (9.9, 0.06, 1), (9.8, 0.14, 0), (9.8, 0.16, 1)] {
        let pin =
            Points::default().annulus("lip", 16.0).cylinder("shank", [0.3, 0.0, 0.0], [0.3, lean, 20.0], diameter);
        let margin = 9.95 - diameter * 1f64.hypot(lean / 20.0) - lean;
        assert_figures(&pin.gauged(&scratch, "pin").expect_status(status), "shank", "zone", &[("margin", margin)]);
    }
    for (diameter, lean, status) in [(10.1, 0.04, 0), (10.1, 0.06, 1), (10.2, 0.14, 0)] {
        let washer = Points::default().annulus("A", 18.0).cylinder("Hole", [0.0; 3], [lean, 0.0, 5.0], diameter);
        let margin = diameter * 1f64.hypot(lean / 5.0) - lean - 10.05;
        let run = washer.gauged(&scratch, "washer").expect_status(status);
        assert_figures(&run, "hole", "zone", &[("margin", margin), ("bonus", diameter - 10.1)]);
    }
}

#[test]
fn the_tank_keeps_its_wall_until_bonus_and_shift_are_spent() {
    let scratch = Scratch::with_case("tank");
    for (off, status) in [(0.3, 0), (0.36, 1)] {
        let tank = Points::default().cylinder("outer", [0.0; 3], [0.0, 0.0, 150.0], 100.0);
        let run = tank.cylinder("inner", [off, 0.0, 0.0], [off, 0.0, 150.0], 90.0).gauged(&scratch, "tank");
        let figures = [("bonus", 0.2), ("datum_shift", 0.2), ("margin", 0.7 - 2.0 * off)];
        assert_figures(&run.expect_status(status), "inner", "zone", &figures);
    }
}

#[test]
fn a_datum_lies_on_its_high_points() {
    let scratch = plate(&(holes("position 0.1 M | A | B | C") + SIDES));
    // A hollow in the long side does not move its datum; a bump on the short side does.
    let rough = corner().with("long", [[0.0, -29.8, 4.0]]).with("short", [[-50.05, -10.0, 3.0]]);
    let run = moved(rough, [0.0; 2], [0.0; 2]).gauged(&scratch, "plate").expect_status(0);
    assert_figures(&run, "holes", "zone", &[("deviation", 0.1)]);
}

#[test]
fn the_order_of_the_datums_matters() {
    // The short side is out of square, by 0.1 in 50.
    let skew = base().with("long", [[-45.0, -30.0, 4.0], [45.0, -30.0, 4.0]]);
    let skew = moved(skew.with("short", [[-50.0, -25.0, 4.0], [-49.9, 25.0, 4.0]]), [0.0; 2], [0.0; 2]);
    let run = skew.gauged(&plate(&(holes("position 0.1 M | A | B | C") + SIDES)), "plate").expect_status(0);
    assert_figures(&run, "holes", "zone", &[("deviation", 0.0)]);
    let run = skew.gauged(&plate(&(holes("position 0.1 M | A | C | B") + SIDES)), "plate").expect_status(1);
    let worst = findings(&run, "holes", "zone").iter().map(|row| row.number("deviation")).fold(0.0, f64::max);
    assert!((worst - 2.0 * 0.05f64.hypot(0.002 * 80.0)).abs() < 2e-3, "{}", run.stdout);
}

#[test]
fn a_lobed_hole_is_judged_by_its_innermost_points() {
    let scratch = plate(PILOT);
    let lobed = |mean: f64| {
        let diameter = move |angle: f64| mean + 0.06 * (3.0 * (angle - 0.4)).cos();
        base().rings("pilot", [[0.0; 3], [0.0, 0.0, 8.0]], &[0.1, 0.9], 36, diameter).gauged(&scratch, "plate")
    };
    assert_figures(&lobed(20.0).expect_status(0), "pilot", "zone", &[("size", 19.94), ("margin", 0.34)]);
    assert_eq!(findings(&lobed(19.83).expect_status(1), "pilot", "size")[0].text("verdict"), "undecided");
    assert_eq!(findings(&lobed(20.3).expect_status(1), "pilot", "size")[0].text("verdict"), "fail");
}

#[test]
fn slots_planes_and_axes_are_judged_too() {
    let top = "top = { face = 'TOP', tolerances = ['profile 0.2 | A', 'parallelism 0.05 | A'] }\n";
    let slot = format!("{SLOT}, tolerances = ['position 0.2 M | A | B'] }}");
    let scratch = plate(&[SIDES, top, &holes("position 0.1 | A | B | C"), &slot].concat());
    let side = |y: f64| [[-8.0, y, 1.0], [8.0, y, 1.0], [0.0, y, 7.0]];
    let points = moved(corner(), [0.03, 0.0], [0.0, 0.03]).with("slot", [side(16.07), side(24.13)].concat());
    let run =
        points.with("top", [[-25.0, 20.0, 8.05], [-25.0, -20.0, 8.05], [25.0, 0.0, 8.07]]).gauged(&scratch, "plate");
    assert_figures(&run, "slot", "zone", &[("bonus", 0.06), ("deviation", 0.2), ("margin", 0.06)]);
    assert_figures(&run, "holes", "zone", &[("margin", 0.04)]);
    // The top rises from 8.04 to 8.08 between its ends.
    let margins: Vec<f64> = findings(&run, "top", "zone").iter().map(|row| row.number("margin")).collect();
    assert!((margins[0] - 0.04).abs() < 2e-4 && (margins[1] - 0.01).abs() < 2e-4, "{}", run.stdout);
    run.expect_status(0);
}

#[test]
fn a_pattern_or_a_slot_can_be_a_datum() {
    let pair = holes("position 0.1 M | A").replace("size", "datum = 'B', size");
    let pilot = |frame: &str| format!("pilot = {{ face = 'PILOT', size = '20 ±0.2', tolerances = ['{frame}'] }}");
    let points = hole(moved(base(), [-0.02, 0.0], [0.02, 0.0]), "pilot", [0.0, 0.25], 20.0);
    let run = points.gauged(&plate(&(pair.clone() + &pilot("position 0.2 M | A | B"))), "plate");
    assert_figures(&run.expect_status(1), "pilot", "zone", &[("margin", -0.1)]);
    let run = points.gauged(&plate(&(pair + &pilot("position 0.2 M | A | B M"))), "plate").expect_status(0);
    assert_figures(&run, "pilot", "zone", &[("datum_shift", 2.0 * (0.07f64.powi(2) - 0.02f64.powi(2)).sqrt())]);

    let side = |y: f64| [[-8.0, y, 1.0], [8.0, y, 1.0], [0.0, y, 7.0]];
    let points = hole(base(), "pilot", [3.0, 0.25], 20.0).with("slot", [side(15.96), side(24.04)].concat());
    let run = points.gauged(&plate(&format!("{SLOT}, datum = 'B' }}\n{}", pilot("position 0.2 M | A | B M"))), "plate");
    assert!(findings(&run, "pilot", "zone")[0].number("datum_shift") > 0.0799, "{}", run.stdout);
}

#[test]
fn the_pose_and_the_numbering_do_not_matter() {
    let (scratch, mut random) =
        (plate(&(holes("position 0.1 M | A | B | C") + SIDES)), rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(5));
    let points = hole(hole(corner(), "Holes 1", [35.03, 0.04], 10.02), "holes[2]", [-35.0, 0.0], 10.05);
    for _ in 0..8 {
        let [x, y, z, angle] = std::array::from_fn(|_| random.random_range(-3.2..3.2));
        let pose = shift(300.0 * y, 300.0 * z, x) * Placement::from_axis_angle(Vector::new(x, y, z).normalize(), angle);
        let run = points.gauged_in(pose, &scratch, "plate").expect_status(0);
        assert_figures(&run, "Holes 1", "zone", &[("margin", 0.02)]);
        assert_figures(&run, "holes[2]", "zone", &[("margin", 0.15)]);
    }
}

#[test]
fn what_the_points_do_not_show_is_never_passed() {
    let scratch = plate(&(holes("position 0.1 M | A | B | C") + SIDES));
    let undecided = |points: Points, why: &str| {
        let run = points.gauged(&scratch, "plate").expect_status(1);
        let rows = findings(&run, "holes", "zone");
        assert!(
            rows.iter().any(|row| row.text("verdict") == "undecided" && row.text("note").contains(why)),
            "{run:#?}"
        );
    };
    undecided(hole(corner(), "holes", [35.0, 0.0], 10.04), "it has no points");
    undecided(moved(base(), [0.0; 2], [0.0; 2]), "datum `long` has no points");
    let one_each = base().with("long", [[0.0, -30.0, 4.0]]).with("short", [[-50.0, 0.0, 4.0]]);
    undecided(moved(one_each, [0.0; 2], [0.0; 2]), "datum `long` do not show its tilt");
    let circle = hole(corner(), "holes", [35.0, 0.0], 10.04);
    undecided(
        circle.rings("holes", [[-35.0, 0.0, 0.0], [-35.0, 0.0, 8.0]], &[0.5], 4, |_| 10.04),
        "do not show its tilt",
    );

    let run = corner().with("holes", [[40.0, 0.0, 4.0]]).gauged(&scratch, "plate").expect_status(2);
    assert!(run.stderr.contains("do not show its shape"), "{}", run.stderr);
    let run = corner().with("lomg", [[0.0, -31.0, 4.0]]).gauged(&scratch, "plate").expect_status(2);
    assert!(run.stderr.contains("write `long`"), "{}", run.stderr);
    let run = Points::default().with("PLN1", [[0.0; 3]]).gauged(&scratch, "plate").expect_status(2);
    assert!(run.stderr.contains("base"), "{}", run.stderr);
}

#[test]
fn points_may_be_numbered_one_by_one_and_other_features_measured_too() {
    let mut points = moved(corner(), [0.03, 0.04], [0.05, 0.0]).with("chamfer", [[1.0, 2.0, 3.0]]);
    points.0.iter_mut().zip(1..).for_each(|((name, _), number)| *name = format!("{name}_{number}"));
    let run = points.gauged(&plate(&(holes("position 0.1 M | A | B | C") + SIDES)), "plate").expect_status(0);
    assert_figures(&run, "holes", "zone", &[("margin", 0.04)]);
    assert!(run.stderr.contains("chamfer"), "{}", run.stderr);
}

#[test]
fn a_projected_zone_is_judged_beyond_the_part_and_a_composite_one_may_slide() {
    let lean = |points: Points, x: f64| points.cylinder("holes", [x, 0.0, 0.0], [x, 0.02, 8.0], 10.04);
    let run =
        lean(lean(corner(), -35.0), 35.0).gauged(&plate(&(holes("position 0.1 M P 32 | A | B | C") + SIDES)), "plate");
    assert_figures(&run.expect_status(1), "holes", "zone", &[("deviation", 0.16), ("margin", -0.02)]);
    let scratch = plate(&(holes("position 0.8 M | A | B | C', 'composite position 0.1 M | A | B") + SIDES));
    let run = moved(corner(), [0.3, 0.05], [0.3, -0.05]).gauged(&scratch, "plate").expect_status(0);
    let lower = findings(&run, "holes", "zone").into_iter().filter(|row| row.number("stated") == 0.1);
    assert_eq!(lower.filter(|row| (row.number("deviation") - 0.1).abs() < 2e-4).count(), 2, "{}", run.stdout);
}

#[test]
fn a_later_datum_stays_seated_while_an_earlier_one_shifts() {
    let clock = "left = { at = [-40, 0, 4], datum = 'C', size = '10 +0.05/-0' }\n";
    let right = "right = { at = [40, 0, 4], size = '10 +0.05/-0', tolerances = ['position 0.1 M | A | B M | C'] }";
    let points = hole(hole(base(), "pilot", [0.0, 0.0], 19.8), "left", [-35.0, 0.0], 10.0);
    let run = hole(points, "right", [35.0, 0.3], 10.0).gauged(&plate(&[PILOT, clock, right].concat()), "plate");
    // The part turns about C, so the far hole moves twice as far as the pilot may.
    assert_figures(&run.expect_status(1), "right", "zone", &[("datum_shift", 0.4), ("margin", -0.1)]);
}

#[test]
fn a_common_axis_goes_through_the_middles_of_two_journals() {
    let steps = [[20.0, 10.0], [30.0, 40.0], [20.0, 10.0]];
    let (mut model, scratch) = (Model::new("job"), Scratch::new());
    model.add("shaft", Solid::shaft([0.0; 3], Vector::Z, &steps));
    scratch.write("shaft.step", model.to_step());
    let study = "format = 1\nmodel = 'shaft.step'\n[parts.shaft.features]
        end = { at = [0, 0, 0] }
        near = { at = [10, 0, 5], datum = 'A' }
        far = { at = [10, 0, 55], datum = 'B' }
        seat = { at = [15, 0, 30], size = '30 +0/-0.1', tolerances = ['position 0.1 M | A-B'] }";
    scratch.write("study.tol.toml", study);
    // The journals lean, each about its own middle.
    let journals = Points::default().annulus("end", 12.0).cylinder("near", [-0.02, 0.0, 0.0], [0.02, 0.0, 10.0], 20.0);
    let journals = journals.cylinder("far", [0.0, 0.03, 50.0], [0.0, -0.03, 60.0], 20.0);
    let run = journals.cylinder("seat", [0.05, 0.0, 10.0], [0.05, 0.0, 50.0], 29.95).gauged(&scratch, "shaft");
    assert_figures(&run.expect_status(0), "seat", "zone", &[("bonus", 0.05), ("deviation", 0.1)]);
}

#[test]
fn the_summary_says_what_it_leaves_out() {
    let scratch = plate(&[PILOT, "top = { face = 'TOP', tolerances = ['profile 0.2 | A', 'flatness 0.05'] }"].concat());
    hole(base(), "pilot", [0.0, 0.0], 20.0).gauged(&scratch, "plate");
    let text = scratch.polytol(&["gauge", "study.tol.toml", "--measured", "points.csv"]).expect_status(0).stdout;
    let (_, left_out) = text.split_once("Not judged").unwrap();
    assert!(["profile 0.2", "flatness 0.05", "plate conforms"].iter().all(|words| left_out.contains(words)), "{text}");
}
