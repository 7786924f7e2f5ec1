//! The `assembly` requirement, against the fastener formulas.

use polytol::Verdict;
use polytol::internals::step::write::{Axis, Model, Pick, Profile, Solid, shift};

use crate::meaning::trial::{Answer, Trial};

const CENTRES: [[f64; 2]; 4] = [[10.0, 10.0], [70.0, 10.0], [70.0, 40.0], [10.0, 40.0]];

/// A `base` and a `cover`, each 10 thick, and four `bolt`s of ⌀8 through both. The cover's holes are drawn `off` centre.
fn bolted(holes: [f64; 2], off: f64) -> Trial {
    let mut model = Model::new("bolted");
    for ((name, diameter), (height, off)) in ["base", "cover"].into_iter().zip(holes).zip([(0.0, 0.0), (10.0, off)]) {
        let centres = CENTRES.map(|[x, y]| [x + if x > 40.0 { off } else { -off }, y]);
        let plate =
            Profile::rectangle([0.0; 2], [80.0, 50.0]).holes(centres, diameter).extrude(Axis::Z, height, height + 10.0);
        model.add(name, plate.name("seat", Pick::Z(10.0)).name("holes", Pick::Diameter(diameter)));
    }
    let bolt = model.part("bolt", Solid::cylinder([0.0; 3], [0.0, 0.0, 20.0], 8.0).name("shank", Pick::Diameter(8.0)));
    CENTRES.into_iter().for_each(|[x, y]| model.place(bolt, shift(x, y, 0.0)));
    Trial::new(&model).features(&["base.seat", "cover.seat"], "datum A").feature("bolt.shank", "8 +0/-0.1").joint(
        "base.seat",
        "cover.seat",
        "",
    )
}

fn goes_together(trial: &Trial, in_base: &str) -> Answer {
    trial.joint("base.holes", "bolt.shank", in_base).joint("cover.holes", "bolt.shank", "").answer("kind = 'assembly'")
}

fn floating(zone: f64) -> Answer {
    let holes = format!("8.4 +0.2/-0; position {zone} M | A");
    goes_together(&bolted([8.4; 2], 0.0).features(&["base.holes", "cover.holes"], &holes), "")
}

fn fixed(in_base: &str, in_cover: f64) -> Answer {
    let trial = bolted([8.0, 8.5], 0.0).feature("base.holes", in_base);
    goes_together(
        &trial.feature("cover.holes", &format!("8.5 +0.2/-0; position {in_cover} M | A")),
        "contact = 'seated'",
    )
}

#[test]
fn floating_fasteners_have_half_of_what_is_left_of_h_less_f_less_t() {
    floating(0.3).least(0.05).is(Verdict::Pass);
    floating(0.5).least(-0.05).is(Verdict::Fail).says("jam at").says("holes: position 0.5 M | A");
}

#[test]
fn a_design_that_meets_the_formula_exactly_passes_with_no_play() {
    assert_eq!(floating(0.4).is(Verdict::Pass).result.worst_min, Some(0.0));
    assert_eq!(fixed("position 0.2 P 10 | A", 0.3).is(Verdict::Pass).result.worst_min, Some(0.0));
    floating(0.400_01).is(Verdict::Fail);
}

#[test]
fn fixed_fasteners_need_both_zones_and_without_projection_three_times_the_first() {
    fixed("position 0.1 P 10 | A", 0.2).least((0.5 - 0.1 - 0.2) / 2.0);
    // An axis that crosses its zone over 10 is one and a half widths off after another 10.
    fixed("position 0.1 | A", 0.1).least((0.5 - 3.0 * 0.1 - 0.1) / 2.0);
}

#[test]
fn holes_that_are_drawn_off_centre_lose_that_much_play() {
    let trial = bolted([8.0, 8.5], 0.04)
        .feature("base.holes", "position 0 | A")
        .feature("cover.holes", "8.5 +0.2/-0; position 0 | A");
    goes_together(&trial, "contact = 'seated'").least(0.25 - 0.04);
}

#[test]
fn holes_that_nothing_locates_against_each_other_are_not_taken_to_line_up() {
    let trial = bolted([8.4; 2], 0.0).feature("base.holes", "8.4 +0.2/-0; position 0.1 M | A");
    goes_together(&trial.feature("cover.holes", "8.4 +0.2/-0; perpendicularity 0.1 | A"), "")
        .unbounded()
        .says("cover.holes");
}

#[test]
fn only_the_listed_joints_count() {
    let trial = bolted([8.4; 2], 0.0).feature("base.holes", "8.4 +0.2/-0; position 0.1 M | A");
    let trial =
        trial.feature("cover.holes", "8.4 +0.2/-0; position 3 | A").joint("base.holes", "bolt.shank", "name = 'lower'");
    // Alone in one hole, a bolt lines up with it.
    trial.joint("cover.holes", "bolt.shank", "").answer("kind = 'assembly'; joints = ['lower']").least(0.2);
}

#[test]
fn a_transition_fit_has_no_play_where_it_interferes_even_if_a_profile_bounds_its_size() {
    let trial = bolted([8.0; 2], 0.0).feature("base.holes", "profile 0.1 | A");
    trial.joint("base.holes", "bolt.shank", "contact = 'floating'").answer("kind = 'assembly'").least(0.0);
}
