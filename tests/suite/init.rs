//! Joint detection, and `polytol init`.

use std::collections::BTreeSet;
use std::path::Path;

use glam::DQuat;
use polytol::internals::mechanism::{GapShape, Mechanism, resolve};
use polytol::internals::setup::{ContactKind, FindingKind, Survey};
use polytol::internals::step::Assembly;
use polytol::internals::step::write::{Axis, Model, Placement, Profile, Solid, Vector, shift};
use polytol::internals::study;

use crate::support::{Scratch, repository};

fn saved(model: &Model) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("model.step", model.to_step());
    scratch
}

fn of_parts(parts: impl IntoIterator<Item = Solid>) -> Model {
    let mut model = Model::new("model");
    for (solid, name) in parts.into_iter().zip(["first", "second", "third"]) {
        model.add(name, solid);
    }
    model
}

fn survey(model: &Model) -> Survey {
    Survey::of(&Assembly::open(&saved(model).path("model.step")).unwrap())
}

fn kinds(parts: impl IntoIterator<Item = Solid>) -> (Vec<ContactKind>, Vec<FindingKind>) {
    let survey = survey(&of_parts(parts));
    (survey.contacts.iter().map(|one| one.kind).collect(), survey.findings.iter().map(|one| one.kind).collect())
}

fn tube(outside: f64, inside: f64, [from, to]: [f64; 2]) -> Solid {
    Profile::circle([0.0, 0.0], outside).holes([[0.0, 0.0]], inside).extrude(Axis::Z, from, to)
}

fn pin(diameter: f64, x: f64) -> Solid {
    Solid::cylinder([x, 0.0, -5.0], [x, 0.0, 15.0], diameter)
}

fn resolved(path: &Path) -> Mechanism {
    let (study, mut problems) = study::load(path);
    let mechanism = resolve(&study, &Assembly::open(study.model.as_ref().unwrap()).unwrap(), &mut problems);
    assert!(problems.is_empty(), "{}", problems.summary(&study.source));
    mechanism
}

/// Each pair of faces, with their instances, that a joint lays on or in each other.
fn joined_faces(mechanism: &Mechanism) -> BTreeSet<[(usize, u64); 2]> {
    let mut pairs = BTreeSet::new();
    for joint in &mechanism.joints {
        let [from, to] = [joint.gap.from, joint.gap.to].map(|feature| &mechanism[feature]);
        let is_line = from.shape.region().is_some() != to.shape.region().is_some();
        if !is_line && !matches!(joint.gap.shape, GapShape::Eccentric(_)) {
            let [first, second] = [from, to].map(|feature| mechanism[feature.instance].model_instance);
            let faces = from.faces.iter().flat_map(|&a| to.faces.iter().map(move |&b| [(first, a), (second, b)]));
            pairs.extend(faces.map(|[a, b]| [a.min(b), a.max(b)]));
        }
    }
    pairs
}

#[test]
fn init_finds_every_joint_that_the_cases_name() {
    let mut compared = 0;
    for case in
        std::fs::read_dir(repository("tests/cases")).unwrap().map(Result::unwrap).filter(|case| case.path().is_dir())
    {
        let name = case.file_name().into_string().unwrap();
        let scratch = Scratch::with_case(&name);
        scratch.polytol(&["init", &format!("{name}.step"), "-o", "first.toml"]).expect_status(0);
        let found = joined_faces(&resolved(&scratch.path("first.toml")));
        let files = std::fs::read_dir(case.path()).unwrap().map(|file| file.unwrap().path());
        for study in files.filter(|file| file.to_string_lossy().ends_with(".tol.toml")) {
            let named = joined_faces(&resolved(&study));
            assert!(named.is_subset(&found), "{study:?}: {:?}", named.difference(&found));
            compared += named.len();
        }
    }
    assert!(compared > 50, "{compared}");
}

#[test]
fn planes_meet_on_their_true_outlines() {
    let plug = |diameter: f64| Solid::cylinder([0.0, 0.0, 10.0], [0.0, 0.0, 15.0], diameter);
    assert_eq!(kinds([tube(40.0, 20.0, [0.0, 10.0]), plug(22.0)]), (vec![ContactKind::Face], vec![]));
    let over_the_hole = survey(&of_parts([tube(40.0, 20.0, [0.0, 10.0]), plug(20.0)]));
    assert!(over_the_hole.contacts.is_empty() && over_the_hole.findings.is_empty());
    assert_eq!(over_the_hole.loose, [0, 1]);
}

#[test]
fn gaps_and_interferences_are_reported_and_are_no_joints() {
    let pair = |z: f64| [Solid::block([0.0; 3], [20.0, 20.0, 10.0]), Solid::block([5.0, 5.0, z], [15.0, 15.0, 20.0])];
    assert_eq!(kinds(pair(10.05)), (vec![], vec![FindingKind::Gap]));
    assert_eq!(kinds(pair(7.0)), (vec![], vec![FindingKind::Pierced]));
    assert_eq!(kinds(pair(12.0)), (vec![], vec![]));
    assert_eq!(kinds([tube(30.0, 10.0, [0.0, 10.0]), pin(9.8, 0.5)]), (vec![], vec![FindingKind::OffCentre]));
    assert_eq!(
        kinds([tube(30.0, 8.5, [0.0, 10.0]), pin(10.0, 0.0)]),
        (vec![ContactKind::Tight], vec![FindingKind::Oversize])
    );
}

#[test]
fn thin_sheets_and_a_block_in_a_corner_do_not_interfere() {
    let sheet = |z: f64| Solid::block([0.0, 0.0, z], [20.0, 20.0, z + 0.1]);
    assert_eq!(kinds([sheet(0.0), sheet(0.1)]), (vec![ContactKind::Face], vec![]));
    let survey = Survey::of(&Assembly::open(&repository("tests/cases/corner-fixture/corner-fixture.step")).unwrap());
    assert_eq!((survey.contacts.len(), survey.findings.len()), (3, 0));
}

#[test]
fn a_shaft_meets_only_the_hole_next_to_it() {
    let bushed = survey(&of_parts([tube(40.0, 12.0, [0.0, 10.0]), tube(12.0, 10.0, [0.0, 10.0]), pin(10.0, 0.0)]));
    let pairs = bushed.contacts.iter().map(|contact| contact.instances[0] + contact.instances[1]);
    assert_eq!(pairs.collect::<BTreeSet<_>>(), BTreeSet::from([1, 3]));
    let rings = [tube(47.0, 44.0, [0.0, 10.0]), tube(44.0, 43.0, [2.0, 8.0])];
    assert_eq!(kinds(rings), (vec![ContactKind::Fit], vec![]));
}

#[test]
fn a_tab_floats_in_its_slot_unless_it_is_drawn_against_a_side() {
    let frame = || {
        Profile::rectangle([-20.0; 2], [20.0; 2]).hole(Profile::rectangle([-10.0, -4.0], [10.0, 4.0])).extrude(
            Axis::Z,
            0.0,
            5.0,
        )
    };
    let tab = |y: f64| Solid::block([-5.0, y - 3.9, -5.0], [5.0, y + 3.9, 10.0]);
    assert_eq!(kinds([frame(), tab(0.0)]).0, [ContactKind::Slot]);
    assert_eq!(kinds([frame(), pin(7.8, 0.0)]).0, [ContactKind::Slot]);
    assert_eq!(
        BTreeSet::from_iter(kinds([frame(), tab(0.1)]).0),
        BTreeSet::from([ContactKind::Face, ContactKind::Stop])
    );
}

#[test]
fn the_joints_are_the_same_wherever_the_assembly_lies() {
    for turn in [0.0, 0.7, 2.9] {
        let far = Placement::from_rotation_translation(
            DQuat::from_axis_angle(Vector::ONE.normalize(), turn),
            Vector::splat(900.0),
        );
        let mut model = Model::new("model");
        let (ring, shaft) = (model.part("ring", tube(30.0, 10.2, [0.0, 4.0])), model.part("shaft", pin(10.0, 0.0)));
        (0..3).for_each(|level| model.place(ring, far * shift(0.0, 0.0, 4.0 * f64::from(level))));
        model.place(shaft, far);
        let summary = saved(&model).polytol(&["init", "model.step"]).expect_status(0).stdout;
        assert!(summary.contains("2 × face to face") && summary.contains("3 × shaft in hole, play 0.2"), "{summary}");
    }
}

#[test]
fn init_invents_no_tolerance_and_marks_those_that_are_missing() {
    let scratch = Scratch::with_case("dowel-plates");
    scratch.polytol(&["init", "dowel-plates.step"]).expect_status(0);
    let text = scratch.read("dowel-plates.tol.toml");
    assert!(!text.contains("tolerances =") && !text.contains("size =") && text.contains("TODO: no size"), "{text}");
    let run = scratch.polytol(&["check", "dowel-plates.tol.toml", "--samples", "0", "--csv", "-"]).expect_status(1);
    assert_eq!(run.row("parts go together").text("verdict"), "unbounded");
}

#[test]
fn with_a_general_tolerance_the_study_runs_at_once() {
    let scratch = saved(&of_parts([tube(30.0, 11.0, [0.0, 10.0]), pin(10.0, 0.0)]));
    // A profile of 0.2 takes 0.1 from each radius, and class m takes 0.2 from each of these diameters.
    for (general, least_play) in [("profile 0.2 | A | B | C", 0.3), ("ISO 2768-m", 0.3)] {
        scratch
            .polytol(&["init", "model.step", "-o", "studies/a.tol.toml", "--general", general, "--force"])
            .expect_status(0);
        let text = scratch.read("studies/a.tol.toml");
        assert!(
            text.contains("GUESS") && text.contains("model = \"../model.step\"") && !text.contains("TODO:"),
            "{text}"
        );
        let run = scratch.polytol(&["check", "studies", "--samples", "0", "--csv", "-"]).expect_status(0);
        assert!((run.rows()[0].number("worst_min") - least_play).abs() < 1e-3, "{run:?}");
    }
    let refusal = scratch.polytol(&["init", "model.step", "--general", "flatness 0.1"]).expect_status(2);
    assert!(refusal.stderr.contains("--general"));
}

#[test]
fn parts_that_are_only_seated_go_together() {
    let scratch = Scratch::with_case("overhang");
    scratch.polytol(&["init", "overhang.step"]).expect_status(0);
    scratch.polytol(&["check", "overhang.tol.toml"]).expect_status(0);
}

#[test]
fn init_tags_the_datums_of_the_pmi_and_copies_no_tolerance() {
    let model = repository("samples/motor-mount/motor-mount.step");
    let text = Scratch::new().polytol(&["init", model.to_str().unwrap(), "-o", "-"]).expect_status(0).stdout;
    assert!(text.contains("bore = { pmi = \"D\" }") && !text.contains("tolerances ="), "{text}");
}

#[test]
fn init_overwrites_only_when_asked_and_never_the_model() {
    let scratch = Scratch::with_case("overhang");
    scratch.write("overhang.tol.toml", "my work");
    assert!(scratch.polytol(&["init", "overhang.step"]).expect_status(2).stderr.contains("--force"));
    assert_eq!(scratch.read("overhang.tol.toml"), "my work");
    scratch.polytol(&["init", "overhang.step", "-o", "overhang.step", "--force"]).expect_status(2);
    scratch.polytol(&["init", "overhang.step", "--force"]).expect_status(0);
    assert!(scratch.read("overhang.tol.toml").contains("[[joints]]"));
}
