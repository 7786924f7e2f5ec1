//! Every mechanism in tests/cases against its expected.csv, whose values come from formulas or an independent solver.

use std::fs;

use crate::support::{Row, polytol, read_csv, repository};

/// A bound may be inside the true value by the error of the expected figure: its rounding and its 360-gons.
const UNSAFE_BY: (f64, f64) = (2e-6, 1.5e-4);
/// It may be outside by the width of a bracket. Both are an absolute part and a part of the distance from nominal.
const LOOSE_BY: (f64, f64) = (2e-5, 1e-3);

fn mistakes(found: &Row, expected: &Row) -> Vec<String> {
    let mut mistakes = Vec::new();
    let mut need = |holds: bool, column: &str| {
        if !holds {
            let name = format!("{}: {}", expected.text("study"), expected.text("requirement"));
            mistakes.push(format!("{name}: {column} is `{}` ({})", found.text(column), found.text("note")));
        }
    };
    let figure = |row: &Row, column| row.text(column).parse::<f64>().ok();
    need(found.text("verdict") == expected.text("verdict"), "verdict");
    need(found.text("verdict") != "unbounded" || !found.text("note").is_empty(), "note");
    let nominal = figure(expected, "nominal");
    if let Some(nominal) = nominal {
        need(figure(found, "nominal").is_some_and(|found| (found - nominal).abs() < 1e-4), "nominal");
    }
    for (column, outwards) in [("worst_min", -1.0), ("worst_max", 1.0)] {
        let Some(truth) = figure(expected, column) else { continue };
        let spread = nominal.map_or(truth.abs().max(0.02), |nominal| (truth - nominal).abs());
        let allowed = -(UNSAFE_BY.0 + UNSAFE_BY.1 * spread)..=LOOSE_BY.0 + LOOSE_BY.1 * spread;
        need(figure(found, column).is_some_and(|bound| allowed.contains(&(outwards * (bound - truth)))), column);
    }
    mistakes
}

#[test]
fn every_case_gives_its_expected_verdicts_and_bounds() {
    let rows = polytol(&["check", "tests/cases", "--samples", "0", "--csv", "-"]).rows();
    let (mut wrong, mut compared) = (Vec::new(), 0);
    for case in fs::read_dir(repository("tests/cases")).unwrap().map(Result::unwrap).filter(|case| case.path().is_dir())
    {
        let name = case.file_name().into_string().unwrap();
        for expected in read_csv(&fs::read_to_string(case.path().join("expected.csv")).unwrap()) {
            let study = format!("tests/cases/{name}/{}", expected.text("study"));
            let is_it =
                |row: &&Row| row.text("study") == study && row.text("requirement") == expected.text("requirement");
            let found = rows.iter().find(is_it).unwrap_or_else(|| panic!("no row for {expected:?} of {name}"));
            wrong.extend(mistakes(found, &expected).iter().map(|mistake| format!("{name}/{mistake}")));
            compared += 1;
        }
    }
    assert!(compared > 30 && wrong.is_empty(), "{compared} compared:\n{}", wrong.join("\n"));
}

#[test]
fn the_library_gives_the_closed_form_of_the_overhang() {
    let design = polytol::load(repository("tests/cases/overhang/study.tol.toml")).unwrap();
    let mut options = polytol::Options::default();
    options.samples = Some(0);
    options.requirements = vec!["tip height".into()];
    let results = polytol::check(&design, &options);
    let [tip] = &results.requirements[..] else { panic!("{results:?}") };
    assert_eq!((tip.verdict, tip.worst_min, tip.worst_max), (polytol::Verdict::Fail, Some(41.62), Some(42.38)));
    assert_eq!(tip.margin, Some(-0.18));
    assert!(tip.top_contributor.starts_with("base.top"));
}
