//! Each kind of tolerance and each modifier, on one part.

use std::f64::consts::SQRT_2;

use polytol::internals::step::write::{Axis, Pick, Profile, Vector};

use super::models::{CORNER, assembled, plate, shaft};

#[test]
fn position_and_profile_keep_every_point_of_a_plane_within_half_the_zone() {
    for frame in ["position 0.2 | A", "profile 0.2 | A", "⌓ 0,2|a|b|c"] {
        let trial = plate().feature("plate.top", frame);
        trial.distance("plate.bottom", "plate.top").within(20.0, 0.1);
        trial.ask("parallelism", "plate.bottom", "plate.top", "").most(0.2);
    }
}

#[test]
fn an_unequal_profile_shifts_the_zone_out_of_the_material() {
    let height = |frame| plate().feature("plate.top", frame).distance("plate.bottom", "plate.top");
    height("profile 0.2 U 0.15 | A").least(19.95).most(20.15);
    height("profile 0.2 U 0 | A").least(19.8).most(20.0);
    height("profile 0.2 UZ -0.05 | A").least(19.85).most(20.05);
}

#[test]
fn several_tolerances_on_one_feature_all_hold() {
    let trial = plate().feature("plate.top", "profile 0.2 | A; parallelism 0.05 | A");
    trial.distance("plate.bottom", "plate.top").within(20.0, 0.1);
    trial.ask("parallelism", "plate.bottom", "plate.top", "").most(0.05);
}

#[test]
fn an_orientation_zone_is_free_to_translate() {
    let trial = plate().feature("plate.top", "parallelism 0.05 | A").feature("plate.left", "perpendicularity 0.1 | A");
    trial.ask("parallelism", "plate.bottom", "plate.top", "").most(0.05);
    trial.distance("plate.bottom", "plate.top").unbounded().says("plate.top");
    trial.ask("perpendicularity", "plate.bottom", "plate.left", "").most(0.1);
    trial.distance("plate.side", "plate.left").unbounded().says("plate.left");
}

#[test]
fn angularity_holds_a_slope_at_its_drawn_angle() {
    let wedge = Profile::polygon(&[[0.0, 0.0], [40.0, 0.0], [0.0, 30.0]])
        .extrude(Axis::Y, 0.0, 20.0)
        .name("bottom", Pick::Z(0.0))
        .name("side", Pick::Y(0.0))
        .name("slope", Pick::Plane(Vector::new(0.6, 0.0, 0.8), [40.0, 0.0, 0.0]));
    let trial = assembled([("wedge", wedge)])
        .feature("wedge.bottom", "datum A")
        .feature("wedge.side", "datum B; perpendicularity 0 | A");
    let angle = |frame, from| trial.feature("wedge.slope", frame).ask("angularity", from, "wedge.slope", "");
    angle("angularity 0.1 | A | B", "['wedge.bottom', 'wedge.side']").most(0.1);
    angle("angularity 0.1 | A", "wedge.bottom").most(0.1);
    angle("angularity 0.1 | A", "['wedge.bottom', 'wedge.side']").unbounded();
}

#[test]
fn the_zone_of_an_axis_is_round_with_or_without_its_sign() {
    for frame in ["position ⌀0.2 | A | B | C", "position 0.2 | A | B | C"] {
        let trial = plate().feature("plate.left", frame);
        trial.distance("plate.side", "plate.left").within(30.0, 0.1);
        trial.position(CORNER, "plate.left").most(0.2);
        trial.ask("perpendicularity", "plate.bottom", "plate.left", "").most(0.2);
    }
}

#[test]
fn along_makes_the_zone_two_planes() {
    let trial = plate().feature("plate.left", "position 0.2 along X | A | B | C");
    trial.distance("plate.end", "plate.left").within(20.0, 0.1);
    trial.distance("plate.side", "plate.left").unbounded();
    let diamond = "position 0.2 along [1, 1, 0] | A | B | C; position 0.2 along [1, -1, 0] | A | B | C";
    let trial = plate().feature("plate.left", diamond);
    trial.distance("plate.end", "plate.left").within(20.0, 0.1 * SQRT_2);
    trial.position(CORNER, "plate.left").most(0.2 * SQRT_2);
}

#[test]
fn coaxiality_concentricity_and_runout_bound_both_ends_of_an_axis() {
    for kind in ["coaxiality", "concentricity", "runout", "total runout", "position"] {
        let trial = shaft().feature("shaft.body", "datum A").feature("shaft.nose", &format!("{kind} 0.1 | A"));
        trial.position("shaft.body", "shaft.nose").most(0.1);
        trial.distance("shaft.body", "shaft.nose").least(0.0).most(0.05);
    }
}

#[test]
fn the_runout_of_a_face_only_squares_it() {
    for kind in ["runout", "total runout"] {
        let faces = ["shaft.foot", "shaft.tip"];
        let trial = shaft().feature("shaft.body", "datum A").features(&faces, &format!("{kind} 0.03 | A"));
        trial.ask("perpendicularity", "shaft.body", "shaft.tip", "").most(0.03);
        // The foot, ⌀20, tilts by 0.03 / 20, and the tip is ⌀12.
        trial.ask("parallelism", "shaft.foot", "shaft.tip", "").most(0.03 + 0.03 * 12.0 / 20.0);
        trial.distance("shaft.foot", "shaft.tip").unbounded();
    }
}

#[test]
fn the_bonus_is_the_departure_from_the_stated_material_limit() {
    let hole = |modifier| plate().feature("plate.left", &format!("10 +0.04/-0; position 0.1 {modifier} | A | B | C"));
    for (modifier, zone, zone_when_largest) in [("", 0.1, 0.1), ("M", 0.14, 0.14), ("L", 0.14, 0.1)] {
        hole(modifier).position(CORNER, "plate.left").most(zone);
        hole(modifier).wall("plate.end", "plate.left").least(20.0 - 10.04 / 2.0 - zone_when_largest / 2.0);
    }
    let square = plate().feature("plate.left", "10 +0.04/-0; perpendicularity 0 M | A");
    square.ask("perpendicularity", "plate.bottom", "plate.left", "").most(0.04);
}

#[test]
fn a_figure_that_depends_on_a_size_without_limits_is_unbounded() {
    let trial = plate().feature("plate.left", "position 0.1 | A | B | C");
    trial.wall("plate.end", "plate.left").unbounded().says("plate.left");
    plate().feature("plate.left", "position 0.1 M | A | B | C").position(CORNER, "plate.left").unbounded().says("size");
    let shifting = trial.feature("plate.left", "datum D; position 0.1 | A | B | C");
    shifting
        .feature("plate.right", "position 0.1 | A | D M")
        .distance("plate.left", "plate.right")
        .unbounded()
        .says("size");
}

#[test]
fn the_profile_of_a_cylinder_bounds_its_size_too() {
    let hole = |frame| plate().feature("plate.left", frame);
    hole("profile 0.2 | A | B | C").wall("plate.end", "plate.left").least(14.9);
    hole("profile 0.2 | A | B | C").position(CORNER, "plate.left").most(0.2);
    hole("profile 0.2 U 0.2 | A | B | C").wall("plate.end", "plate.left").least(15.0);
    hole("profile 0.2 UZ -0.1 | A | B | C").wall("plate.end", "plate.left").least(14.8);
}

#[test]
fn a_projected_zone_stands_out_from_the_primary_datum() {
    // The zone runs from 0 to -10, and the hole from 0 to 20: its far end leans out by two zones more.
    let trial = plate().feature("plate.left", "position 0.1 P 10 | A | B | C");
    trial.distance("plate.side", "plate.left").within(30.0, 0.05 + 2.0 * 0.1);
    trial.ask("distance", "plate.side", "plate.left", "at = [20, 30, 0]").within(30.0, 0.05);
}

#[test]
fn a_width_is_located_by_its_median_plane() {
    let slot = |modifier| plate().feature("plate.slot", &format!("sides; 8 ±0.1; position 0.2 {modifier} | A | B | C"));
    slot("").distance("plate.end", "plate.slot").within(50.0, 0.1);
    slot("").wall("plate.end", "plate.slot").least(46.0 - 0.05 - 0.1);
    slot("M").wall("plate.end", "plate.slot").least(46.0 - 0.05 - 0.2);
    slot("L").distance("plate.end", "plate.slot").within(50.0, 0.2);
}

#[test]
fn symmetry_refers_a_median_plane_to_another() {
    let length = "{ sides = [{ face = 'end' }, { face = 'far' }], datum = 'A', size = '100 ±0.2' }";
    let trial = assembled([("plate", super::models::plate_solid())]).set("parts.plate.features", "length", length);
    let slot = |frame| trial.feature("plate.slot", frame).distance("plate.length", "plate.slot");
    slot("sides; symmetry 0.1 | A").within(0.0, 0.05);
    // The slot lies within the datum's faces, so the shift counts once.
    slot("sides; symmetry 0.1 | A M").within(0.0, 0.05 + 0.2);
}

#[test]
fn a_dimension_runs_from_the_extended_feature_to_every_point_of_the_other() {
    let dimension = |from: &str, to: &str, size: &str| {
        let list = format!("[{{ from = '{from}', to = '{to}', size = '{size}' }}]");
        plate().features(&["plate.top", "plate.left", "plate.right"], "").set("parts.plate", "dimensions", &list)
    };
    dimension("bottom", "top", "20 +0.3/+0.2").distance("plate.bottom", "plate.top").least(20.2).most(20.3);
    dimension("bottom", "top", "19.9..20.2").ask("parallelism", "plate.bottom", "plate.top", "").most(0.3);
    dimension("left", "right", "±0.1").distance("plate.left", "plate.right").within(60.0, 0.1);
    dimension("end", "left", "20 +/-0.05").distance("plate.end", "plate.left").within(20.0, 0.05);
    dimension("end", "left", "20 +/-0.05").distance("plate.side", "plate.left").unbounded();
}

#[test]
fn a_general_profile_goes_on_each_feature_that_nothing_else_locates() {
    let trial = plate()
        .set("parts.plate", "general", "'profile 0.4 | A | B | C'")
        .feature("plate.top", "parallelism 0.05 | A")
        .feature("plate.far", "profile 1 | C")
        .features(&["plate.back", "plate.left"], "")
        .set("parts.plate", "dimensions", "[{ from = 'side', to = 'back', size = '60 ±0.5' }]");
    trial.distance("plate.bottom", "plate.top").within(20.0, 0.2);
    trial.ask("parallelism", "plate.bottom", "plate.top", "").most(0.05);
    trial.wall("plate.end", "plate.left").least(14.8);
    trial.distance("plate.end", "plate.far").within(100.0, 0.5);
    trial.distance("plate.side", "plate.back").within(60.0, 0.5);
}

#[test]
fn iso_2768_gives_limits_and_squares_the_datums_but_locates_nothing() {
    let trial = plate()
        .set("parts.plate", "general", "'ISO 2768-mK'")
        .features(&["plate.top", "plate.far", "plate.back"], "")
        .feature("plate.side", "datum B")
        .set(
            "parts.plate",
            "dimensions",
            "[{ from = 'bottom', to = 'top' }, { from = 'end', to = 'far', size = '100' }]",
        );
    trial.distance("plate.bottom", "plate.top").within(20.0, 0.2);
    trial.distance("plate.end", "plate.far").within(100.0, 0.3);
    trial.ask("perpendicularity", "plate.bottom", "plate.side", "").most(0.4);
    trial.distance("plate.side", "plate.back").unbounded();
    for hole in ["10; position 0 | C", "position 0 | C"] {
        let trial = trial.feature("plate.left", hole);
        trial.wall("plate.end", "plate.left").least(15.0 - 0.1);
    }
}

#[test]
fn every_length_of_a_study_in_inches_is_in_inches() {
    let trial = plate().set("", "units", "'in'").feature("plate.top", "profile 0.01 U 0.002 | A");
    trial.distance("plate.bottom", "plate.top").least(20.0 / 25.4 - 0.008).most(20.0 / 25.4 + 0.002);
    let trial = trial.feature("plate.left", "0.3937 +0.002/-0; position 0.004 M P 0.3937 | A | B | C");
    let at_the_top = format!("at = [0, 0, {}]", 20.0 / 25.4);
    trial.ask("distance", "plate.side", "plate.left", &at_the_top).within(30.0 / 25.4, 0.003 * 5.0);
}

#[test]
fn faces_are_tagged_by_points_or_a_colour_and_make_patterns_of_widths() {
    let comb = Profile::rectangle([0.0, 0.0], [60.0, 30.0])
        .hole(Profile::rectangle([10.0, 5.0], [14.0, 25.0]))
        .hole(Profile::rectangle([40.0, 5.0], [44.0, 25.0]))
        .extrude(Axis::Z, 0.0, 10.0)
        .paint([255, 0, 0], Pick::X(0.0));
    let sides = "[{ at = [[10, 9, 5], [40, 9, 5]] }, { at = [[14, 9, 5], [44.04, 9, 5]] }]";
    let slots = format!("{{ sides = {sides}, size = '+0.1/-0', tolerances = ['position 0.2 M | A'] }}");
    let trial = assembled([("comb", comb)]).set("parts.comb.features", "end", "{ color = '#ff0000', datum = 'A' }");
    let trial = trial.set("parts.comb.features", "slots", &slots);
    trial.distance("comb.end", "comb.slots").least(12.0 - 0.15).most(42.0 + 0.15);
    trial.wall("comb.slots", "comb.slots").least(26.0 - 0.1 - 0.3);
}
