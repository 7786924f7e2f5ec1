//! Parallel axes that are drawn apart, and can also move across their line of centres.

use polytol::Verdict;
use polytol::internals::step::write::{Axis, Pick, Profile};

use super::models::assembled;
use super::trial::Trial;

/// A disc ⌀40, with a `hole` ⌀10 ±0.01 at `x` from its axis.
fn disc(x: f64, frames: &str) -> Trial {
    let solid = Profile::circle([0.0, 0.0], 40.0)
        .holes([[x, 0.0]], 10.0)
        .extrude(Axis::Z, 0.0, 5.0)
        .name("rim", Pick::Diameter(40.0))
        .name("hole", Pick::Diameter(10.0));
    assembled([("disc", solid)]).feature("disc.rim", "perfect").feature("disc.hole", &format!("10 ±0.01; {frames}"))
}

/// With the hole's axis on the rim's.
const CENTRED_WALL: f64 = 20.0 - 5.005;

#[test]
fn a_wall_counts_the_step_across_the_line_of_centres() {
    for across in [0.1, 1.1, 8.0] {
        let trial = disc(12.0, &format!("position 0.1 along X | nominal; position {across} along Y | nominal"));
        let truth = CENTRED_WALL - 12.05_f64.hypot(across / 2.0);
        trial.wall("disc.rim", "disc.hole").least(truth);
        trial.wall("disc.hole", "disc.rim").least(truth);
    }
}

#[test]
fn a_hole_that_is_free_across_the_line_of_centres_has_no_least_wall() {
    for x in [12.0, 0.05] {
        disc(x, "position 0.1 along X | nominal").wall("disc.rim", "disc.hole").unbounded();
        disc(x, "position 0.1 along X | nominal").wall("disc.hole", "disc.rim").unbounded();
    }
}

#[test]
fn a_centre_distance_holds_a_wall_whichever_way_the_hole_is_turned() {
    let trial = disc(12.0, "").set("parts.disc", "dimensions", "[{ from = 'rim', to = 'hole', size = '12 ±0.05' }]");
    trial.wall("disc.rim", "disc.hole").least(CENTRED_WALL - 12.05);
}

#[test]
fn the_distance_between_near_axes_is_taken_all_around() {
    let slot = "position 0.2 along X | nominal; position 1.2 along Y | nominal";
    disc(0.5, slot).distance("disc.rim", "disc.hole").least(0.4).most(0.6_f64.hypot(0.6));
    disc(0.5, slot).ask("distance", "disc.rim", "disc.hole", "max = 0.7").is(Verdict::Fail);
    disc(0.05, "position 1.4 | nominal").distance("disc.rim", "disc.hole").least(0.0).most(0.75);
}
