use super::*;
use crate::geometry::{Point, Vector};
use crate::study::keys::ALL_TABLES;
use crate::study::*;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

const EVERY_KEY: &str = r##"
format = 1
model = "cad/box.step"
units = "in"
standard = "asme"
assembly = false
interference = true
capability = 1.33

[parts.lid]
product = "LID-01"
general = ["ISO 2768-mK", "profile 0.01 | A"]
frame = "A | B"
capability = 2
ignore_pmi = ["Position.1", 52]
dimensions = [{ from = "top", to = "lid.base", size = "1 ±0.01", frozen = true }, { from = "top", to = "pins" }]

[parts.lid.features]
top = { face = "TOP", tolerances = [{ frame = "profile 0.1 | A", weight = 2, min = 0.5, max = 1, capability = 1 }] }
base = { at = [1, -2, 0], datum = "a", annotations = "Flatness.1" }
pins = { color = "#f80", size = { size = "h6", frozen = true }, perfect = true }
slot = { sides = [{ at = [[0, 1, 0], [0, 2, 0]] }, { pmi = "B" }] }

[instances]
left = { part = "lid", near = [1, 0, 0] }
right = { part = "lid", path = "box/lid:2" }

[[joints]]
name = "hinge"
between = ["left.pins", "right.slot"]
contact = "floating"
total_clearance = 0.01
distance = 0
type = "revolute"
at = [0, 0, 1]

[[requirements]]
name = "gap"
kind = "distance"
from = ["left.base", ["left.pins", "left.slot"]]
to = "right.top"
min = -1
max = 2
at = [0, 0, 0]
hold = ["hinge"]
sweep = { joint = "hinge", from = 0, to = 90, step = 10, motion = "turn" }

[[requirements]]
name = "flush"
kind = "parallelism"
from = "left.top"
to = "right.top"
zones = [1, 2]
max = 1.5
free = [{ translate = [2, 0, 0] }, { rotate = [0, 0, 1], about = [1, 0, 0] }]

[[requirements]]
name = "fits"
kind = "assembly"
joints = ["hinge"]
"##;

fn clean(text: &str) -> Study {
    let (study, problems) = parse(Path::new("design/box.tol.toml"), text);
    assert!(problems.is_empty(), "{}", problems.render(&study.source, false));
    study
}

/// The problems of the study after these edits, one a line.
fn problems(edits: &[(&str, &str)]) -> Vec<String> {
    let text = edits.iter().fold(EVERY_KEY.to_owned(), |text, (old, new)| text.replacen(old, new, 1));
    let (study, problems) = parse(Path::new("box"), &text);
    problems.sorted().iter().map(|problem| problem.one_line(&study.source)).collect()
}

#[test]
fn lengths_become_millimetres_and_the_order_is_kept() {
    let study = clean(EVERY_KEY);
    assert_eq!(study.model.unwrap().value, Path::new("design/cad/box.step"));
    assert_eq!((study.standard, study.assembly, study.interference), (Standard::Asme, false, true));
    let lid = &study.parts[0];
    let keys: Vec<_> = lid.features.iter().map(|feature| feature.key.as_str()).collect();
    assert_eq!(keys, ["top", "base", "pins", "slot"]);
    let top = &lid.features[0].tolerances[0];
    assert_eq!(&EVERY_KEY[top.frame.span.clone()], "\"profile 0.1 | A\"");
    assert_eq!((top.frame.width, top.tuning.min, top.tuning.weight), (2.54, Some(12.7), Some(2.0)));
    let selector = |index: usize| match &lid.features[index].faces {
        Some(FeatureFaces::Tagged(tag)) => tag[0].value.clone(),
        other => panic!("{other:?}"),
    };
    assert_eq!(
        [selector(1), selector(2)],
        [Selector::At(Point::new(25.4, -50.8, 0.0)), Selector::Color([255, 136, 0])]
    );
    let [gap, flush, _] = &study.requirements[..] else { panic!() };
    assert_eq!(gap.from.iter().map(Vec::len).collect::<Vec<_>>(), [1, 2]);
    assert_eq!((gap.min.clone().unwrap().value, gap.sweep.as_ref().unwrap().to), (-25.4, 90.0));
    assert_eq!((flush.zones.clone().unwrap().value, flush.max.clone().unwrap().value), ([25.4, 50.8], 1.5));
    assert_eq!(flush.free[0].value, Freedom::Translate(Vector::X));
}

#[test]
fn all_mistakes_are_reported_in_one_run_and_cause_no_others() {
    let edits =
        [("color", "colour"), ("profile 0.1", "profil 0.1"), ("kind = \"dist", "kin = \"dist"), ("lid.base", "bass")];
    assert_eq!(
        problems(&edits),
        [
            "box:16: `lid` has no feature `bass` (did you mean `base`?)",
            "box:19: `profil` is not a kind of tolerance (did you mean `profile`?)",
            "box:21: unknown key `colour` in a feature (did you mean `color`?)",
            "box:39: unknown key `kin` in a requirement (did you mean `kind`?)",
        ]
    );
}

#[test]
fn each_mistake_is_one_problem_that_names_it() {
    for (old, new, words) in [
        ("format = 1", "", "needs `format`"),
        ("format = 1", "format = 2", "newer polytol"),
        ("min = -1\nmax = 2", "", "no limit"),
        ("min = -1", "min = 3", "above `max`"),
        ("min = -1", "min = nan", "finite"),
        ("min = -1", "min = \"1\"", "takes a number"),
        ("min = -1", "min = 0,1", "decimal point"),
        ("max = 1.5", "min = 1.5", "its limit is `max`"),
        ("to = \"right.top\"", "to = \"top\"", "part.feature"),
        ("name = \"flush\"", "name = \"gap\"", "twice"),
        ("name = \"fits\"", "name = “fits”", "curled"),
        ("joints = [\"hinge\"]", "units = \"mm\"", "above the first"),
        ("step = 10", "step = 0", "longer `step`"),
        (", about = [1, 0, 0]", "", "through a point"),
        ("face = \"TOP\"", "face = \"TOP\", datum = \"A\"", "twice"),
        ("face = \"TOP\"", "face = \"TOP\", pmi = \"A\"", "keep one"),
        ("face = \"TOP\", ", "", "which faces"),
        ("at = [1, -2, 0]", "at = [1,5, -2, 0]", "takes 3 items"),
        ("part = \"lid\", near", "part = \"lit\", near", "did you mean `lid`"),
    ] {
        let found = problems(&[(old, new)]);
        assert!(found.len() == 1 && found[0].contains(words), "{new}: {found:?}");
    }
}

#[test]
fn a_problem_shows_its_line() {
    let (study, problems) = parse(Path::new("box"), "format = 1\r\nmodel = \"ü\"\r\nunit = \"mm\"\r\n");
    let shown = problems.render(&study.source, false);
    assert!(shown.contains("box:3:1") && shown.contains("3 | unit = \"mm\"\n  | ^^^^\n"), "{shown}");
}

#[test]
fn typographic_signs_and_windows_paths_are_understood() {
    let study = clean(&EVERY_KEY.replace("= -1", "=\u{a0}−1").replace('\n', "\r"));
    let min = study.requirements[0].min.clone().unwrap();
    assert_eq!((min.value, &study.source.text[min.span]), (-25.4, "−1"));
    for written in
        [r#""cad\new\top.step""#, r#""cad\\new\\top.step""#, r"'cad\new\top.step'", r#""c\u0061d\new/top.step""#]
    {
        let study = clean(&EVERY_KEY.replace("\"cad/box.step\"", written));
        assert_eq!(study.model.unwrap().value, Path::new("design/cad/new/top.step"));
    }
}

#[test]
fn a_file_that_is_no_study_is_named() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("x.tol.toml");
    for (bytes, words) in [(&b"ISO-10303-21;"[..], "STEP file"), (b"", "empty"), (&vec![b'#'; 17 << 20], "16 MiB")] {
        std::fs::write(&path, bytes).unwrap();
        let (study, problems) = load(&path);
        assert!(problems.summary(&study.source).contains(words));
    }
}

#[test]
fn the_schema_and_the_reference_have_every_key() {
    assert!(json_schema() == include_str!("../../../docs/study.schema.json"), "run `polytol schema` again");
    for key in ALL_TABLES.iter().flat_map(|table| table.names()) {
        assert!(include_str!("../../../docs/study.md").contains(&format!("`{key}`")), "the reference lacks {key}");
        assert!(EVERY_KEY.contains(key), "no test reads {key}");
    }
}

#[test]
fn a_mutated_study_gives_problems_that_point_into_it() {
    let whole: Vec<char> = EVERY_KEY.replace('-', "−").chars().collect();
    let mut random = Xoshiro256PlusPlus::seed_from_u64(2768);
    for _ in 0..1500 {
        let mut text = whole.clone();
        let [start, from] = [0; 2].map(|_| random.random_range(0..whole.len() - 8));
        let end = start + random.random_range(0..8);
        text.splice(start..end, whole[from..from + random.random_range(0..8)].iter().copied());
        let (study, problems) = parse(Path::new("box"), &text.into_iter().collect::<String>());
        assert!(study.model.is_some() || !problems.is_empty());
        for span in problems.sorted().iter().filter_map(|problem| problem.span.clone()) {
            assert!(study.source.text.get(span).is_some(), "{}", study.source.text);
        }
        assert_eq!(problems.render(&study.source, false).is_empty(), problems.is_empty());
    }
}
