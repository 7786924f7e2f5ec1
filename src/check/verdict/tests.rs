use super::*;
use crate::check::evidence::Sampled;
use crate::mechanism::Remark;
use crate::worst_case::{Analysis, Extreme};

/// A figure that must stay between 9 and 11.
fn requirement() -> Requirement {
    Requirement {
        name: "gap".into(),
        kind: "distance",
        min: Some(9.0),
        max: Some(11.0),
        nominal: Some(10.0),
        figure: Figure::Gaps { gaps: Vec::new(), two_sided: true },
        holds: Vec::new(),
        held: Vec::new(),
        sweep: None,
    }
}

/// The lower side is safe at 9.5.
fn upper_bracket(attained: f64, bound: f64) -> Evidence {
    let extreme = |attained, bound| Some(Extreme { bound, attained: Some(attained), ..Extreme::default() });
    let analysis = Analysis { min: extreme(9.5, 9.5), max: extreme(attained, bound), ..Analysis::default() };
    Evidence { analysis, ..Evidence::default() }
}

fn ruling(evidence: &Evidence) -> (Verdict, Option<f64>) {
    let ruling = rule(&Mechanism::default(), &requirement(), evidence);
    assert!(ruling.verdict != Verdict::Undecided || !ruling.notes.is_empty(), "undecided without a reason");
    (ruling.verdict, ruling.margin)
}

#[test]
fn the_bound_passes_and_the_witness_fails() {
    assert_eq!(ruling(&upper_bracket(10.75, 10.75)), (Verdict::Pass, Some(0.25)));
    assert_eq!(ruling(&upper_bracket(11.0, 11.000_000_5)), (Verdict::Pass, Some(0.0)));
    assert_eq!(ruling(&upper_bracket(10.75, 11.25)), (Verdict::Undecided, Some(-0.25)));
    assert_eq!(ruling(&upper_bracket(11.125, 11.25)), (Verdict::Fail, Some(-0.25)));
}

#[test]
fn a_missing_bound_never_passes() {
    for bound in [f64::INFINITY, f64::NEG_INFINITY, f64::NAN] {
        assert_eq!(ruling(&upper_bracket(10.5, bound)), (Verdict::Undecided, None));
    }
    let mut one_sided = upper_bracket(10.5, 10.5);
    one_sided.analysis.max = None;
    assert_eq!(ruling(&one_sided), (Verdict::Undecided, None));
}

#[test]
fn a_real_assembly_outside_the_limits_fails_whatever_the_bound() {
    let mut evidence = upper_bracket(10.5, 10.5);
    let disagreement = Some("a sample passes the bound".to_owned());
    evidence.sampled = Some(Sampled { max: Some(10.75), disagreement: disagreement.clone(), ..Sampled::default() });
    assert_eq!(ruling(&evidence).0, Verdict::Undecided);
    evidence.sampled = Some(Sampled { max: Some(11.5), disagreement, ..Sampled::default() });
    assert_eq!(ruling(&evidence), (Verdict::Fail, Some(-0.5)));
}

#[test]
fn a_doubt_stops_only_the_chains_that_it_touches() {
    let mut evidence = upper_bracket(10.5, 10.5);
    evidence.analysis.chain.features = vec![FeatureId(1)];
    let verdict = |features| {
        let remarks = vec![Remark { kind: RemarkKind::Doubt, features, text: "a datum target".into() }];
        rule(&Mechanism { remarks, ..Mechanism::default() }, &requirement(), &evidence).verdict
    };
    assert_eq!(verdict(vec![FeatureId(0)]), Verdict::Pass);
    assert_eq!(verdict(vec![FeatureId(0), FeatureId(1)]), Verdict::Undecided);
    assert_eq!(verdict(Vec::new()), Verdict::Undecided);
    evidence.analysis.doubts.push("the supports cannot be seated".into());
    assert_eq!(ruling(&evidence).0, Verdict::Undecided);
}
