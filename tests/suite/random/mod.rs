//! Seeded properties of the worst case, on random mechanisms.

mod peer;
mod routes;
mod stack;

use polytol::internals::step::write::{Axis, Pick, Profile};
use polytol::internals::worst_case::{Analyser, Settings};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use self::routes::{Compared, compare};
use self::stack::Stack;
use crate::meaning::models::{assembled, brick};

/// Each side's bound and witness, as distances outwards from the drawn figure, in millimetres.
fn brackets(stack: Stack) -> Vec<[f64; 2]> {
    let stack = Stack { assembly: stack.seed.is_multiple_of(4), ..stack };
    let mechanism = stack.write().mechanism();
    let analyser = Analyser::new(&mechanism, Settings::default());
    let mut brackets = Vec::new();
    for requirement in &mechanism.requirements {
        let (analysis, drawn) = (analyser.analyse(requirement), requirement.nominal.unwrap_or(0.0));
        for (outwards, extreme) in [(-1.0, analysis.min), (1.0, analysis.max)] {
            brackets.extend(
                extreme.map(|one| [one.bound, one.attained.unwrap()].map(|figure| outwards * (figure - drawn))),
            );
        }
    }
    assert_eq!(brackets.len(), 5 + usize::from(stack.assembly));
    brackets
}

/// No witness of the first passes a bound of the second.
#[track_caller]
fn assert_within(inner: &[[f64; 2]], outer: &[[f64; 2]], seed: u64) {
    for ([_, attained], [bound, _]) in inner.iter().zip(outer) {
        assert!(*attained <= bound + 1e-7 + 1e-6 * bound.abs(), "seed {seed}: {inner:?} is not within {outer:?}");
    }
}

#[test]
fn the_three_routes_and_clarabel_agree() {
    let outcome = |seed| {
        let written = Stack { assembly: seed % 3 == 0, ..Stack::new(seed) }.write();
        compare(&written, 100).unwrap_or_else(|fault| panic!("seed {seed}: {fault}"))
    };
    let all = (0..24).map(outcome).fold(Compared::default(), |sum, one| sum + one);
    assert!(all.by_clarabel >= 24 && all.by_polytope >= 32 && all.by_sampling >= 100, "{all:?}");
    assert!(all.closed >= all.figures * 5 / 6, "{all:?}");
}

/// In these, rounded directions leave multipliers of about 10⁻¹⁰, on which a simplex can circle.
#[test]
fn an_export_s_rounding_leaves_no_bracket_open() {
    for seed in [9027, 9941] {
        let compared = compare(&Stack { assembly: false, ..Stack::new(seed) }.write(), 20).unwrap();
        assert_eq!(compared.closed, compared.figures, "seed {seed}");
    }
}

#[test]
fn a_work_limit_leaves_a_bracket_open_and_its_bound_safe() {
    let mut open = 0;
    for seed in 0..8 {
        let mechanism = Stack { assembly: false, ..Stack::new(seed) }.write().mechanism();
        let Some(peer) = peer::Peer::new(&mechanism) else { continue };
        for requirement in mechanism.requirements.iter().filter(|one| one.kind == "distance") {
            let Some([least, most]) = peer.range(requirement) else { continue };
            for work_limit in [1_000, 100_000, 1_000_000] {
                let analyser = Analyser::new(&mechanism, Settings { work_limit, ..Settings::default() });
                let analysis = analyser.analyse(requirement);
                let [min, max] = [analysis.min, analysis.max].map(|extreme| extreme.unwrap().bound);
                let precision = 1e-6 + 1e-5 * (most - least);
                assert!(min <= least + precision && max >= most - precision, "seed {seed}: {min} to {max}");
                open += usize::from(max > most + precision);
            }
        }
    }
    assert!(open > 0);
}

#[test]
fn moving_turning_or_a_change_of_units_changes_nothing() {
    for seed in 100..108 {
        let stack = Stack { moved: false, ..Stack::new(seed) };
        let drawn = brackets(stack);
        for other in [Stack { moved: true, ..stack }, Stack { inches: true, ..stack }].map(brackets) {
            assert_within(&drawn, &other, seed);
            assert_within(&other, &drawn, seed);
        }
    }
}

#[test]
fn a_wider_tolerance_never_narrows_a_result() {
    let mut grown = 0;
    for seed in 200..212 {
        let narrow = brackets(Stack::new(seed));
        let wide = brackets(Stack { widened: Some(seed as usize), ..Stack::new(seed) });
        assert_within(&narrow, &wide, seed);
        grown += usize::from(narrow.iter().zip(&wide).any(|(narrow, wide)| wide[1] > narrow[0] + 1e-6));
    }
    assert!(grown >= 6, "only {grown} widenings had any effect");
}

#[test]
fn a_bridge_seated_on_unequal_pillars_leaves_each_its_whole_tolerance() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(7);
    for _ in 0..4 {
        let (gap, breadth) = (random.random_range(20.0..200.0), random.random_range(5.0..40.0));
        let far = gap + 2.0 * breadth;
        let section = [
            [0.0, 0.0],
            [far, 0.0],
            [far, 30.0],
            [far - breadth, 30.0],
            [far - breadth, 10.0],
            [breadth, 10.0],
            [breadth, 30.0],
            [0.0, 30.0],
        ];
        let piers = Profile::polygon(&section).extrude(Axis::Z, 0.0, 25.0).name("foot", Pick::Y(0.0));
        let pillar = |x: f64| format!("at = [{x}, 30, 12]");
        let widths = [(); 2].map(|()| (random.random_range(1..300) as f64) / 1000.0);
        let mut trial = assembled([("piers", piers), ("bridge", brick([0.0, 30.0, 0.0], [far, 40.0, 25.0]))]);
        trial = trial.feature("piers.foot", "datum A").feature("bridge.side", "datum A");
        for ((name, x), width) in [("left", breadth / 2.0), ("right", far - breadth / 2.0)].into_iter().zip(widths) {
            let feature = format!("{{ {}, tolerances = ['profile {width} | A'] }}", pillar(x));
            trial =
                trial.set("parts.piers.features", name, &feature).joint(&format!("piers.{name}"), "bridge.side", "");
        }
        trial.distance("piers.foot", "piers.left").within(30.0, widths[0] / 2.0);
        trial.distance("piers.foot", "piers.right").within(30.0, widths[1] / 2.0);
    }
}
