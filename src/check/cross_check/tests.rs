//! Plants faults in what the worst-case route solves, while the sampler keeps the true mechanism.

use super::*;
use crate::check::verdict::rule;
use crate::check::{Verdict, load};

use crate::mechanism::{Figure, GapShape, Mechanism, ZoneShape};
use crate::worst_case::{Analyser, Settings};

/// The disagreement and the verdict on a case's first requirement.
fn planted(study: &str, fault: impl Fn(&mut Mechanism)) -> (Option<String>, Verdict) {
    let design = load(format!("{}/tests/cases/{study}.tol.toml", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let mut faulty = design.mechanism.clone();
    fault(&mut faulty);
    let analysis = Analyser::new(&faulty, Settings::default()).analyse(&faulty.requirements[0]);
    let evidence = cross_check(&Sampler::new(&design.mechanism), 0, analysis, &Options::default());
    let verdict = rule(&design.mechanism, &design.mechanism.requirements[0], &evidence).verdict;
    (evidence.sampled.unwrap().disagreement, verdict)
}

#[track_caller]
fn assert_caught(study: &str, complaint: &str, fault: impl Fn(&mut Mechanism)) {
    assert_eq!(planted(study, |_| {}), (None, Verdict::Pass));
    let (disagreement, verdict) = planted(study, fault);
    assert!(disagreement.as_ref().is_some_and(|text| text.contains(complaint)), "{disagreement:?}");
    assert_eq!(verdict, Verdict::Undecided);
}

#[test]
fn a_dropped_zone_is_caught() {
    assert_caught("overhang/refined", "witness misses", |mechanism| mechanism.zones.retain(|zone| !zone.translates));
}

#[test]
fn a_dropped_datum_shift_is_caught() {
    assert_caught("flange/study", "sampled assembly passes", |mechanism| {
        let shifts = mechanism.gauges.iter_mut().flat_map(|gauge| &mut gauge.datums).flat_map(|datum| &mut datum.shift);
        shifts.for_each(|shift| shift.allowance = 0.0);
    });
}

#[test]
fn a_flipped_sign_is_caught() {
    assert_caught("flange/study", "sampled assembly passes", |mechanism| {
        let Figure::Gaps { gaps, .. } = &mut mechanism.requirements[0].figure else { panic!("a wall is a gap") };
        gaps.iter_mut().flat_map(|gap| &mut gap.sizes).for_each(|term| term.factor = -term.factor);
    });
}

#[test]
fn a_flipped_sign_that_leaves_the_bound_unchanged_is_caught_by_its_witness() {
    assert_caught("overhang/refined", "witness misses", |mechanism| {
        let Figure::Gaps { gaps, .. } = &mut mechanism.requirements[0].figure else { panic!("a distance is a gap") };
        let GapShape::Normal { element } = &mut gaps[0].shape else { panic!("it is across planes") };
        element.normal = -element.normal;
    });
}

#[test]
fn a_wrong_lever_arm_is_caught() {
    for (error, complaint) in [(-5.0, "sampled assembly passes"), (5.0, "witness misses")] {
        assert_caught("plain-bearing/study", complaint, |mechanism| {
            let Figure::Zone(fit) = &mut mechanism.requirements[0].figure else { panic!("a position is a zone") };
            let bore = &mechanism.features[mechanism.gauges[fit.gauge.0].datums[0].features[0].0];
            let ZoneShape::Round { ends } = &mut fit.targets[0].shape else { panic!("the nose is round") };
            let outwards = (ends[0] - bore.shape.points(4)[0]).normalize();
            *ends = ends.map(|end| end + error * outwards);
        });
    }
}

#[test]
fn a_real_assembly_outside_the_limits_fails_a_bound_that_passes() {
    let (disagreement, verdict) = planted("overhang/study", |mechanism| {
        mechanism.zones.iter_mut().for_each(|zone| zone.width /= 4.0);
    });
    assert!(disagreement.is_some());
    assert_eq!(verdict, Verdict::Fail);
}
