//! The HTML report: what it holds, and that it needs nothing else.

use crate::support::Scratch;

/// The corners of the first polygon or rectangle of a class, in the picture's coordinates.
fn numbers(html: &str, class: &str) -> Vec<f64> {
    let element = html.split(&format!("class=\"{class}\" ")).nth(1).unwrap().split('>').next().unwrap();
    element.split(['"', ',', ' ']).filter_map(|word| word.parse().ok()).collect()
}

#[test]
fn a_study_is_one_file_with_every_view_and_failures_first() {
    let scratch = Scratch::with_case("spacer-stack");
    scratch.polytol(&["check", "--html", "report"]).expect_status(1);
    assert_eq!(std::fs::read_dir(scratch.path("report")).unwrap().count(), 1);
    let html = scratch.read("report/index.html");
    assert!(html.find("stack length").unwrap() < html.find("end play").unwrap());
    for view in ["Worst case against the limits", "Contributors", "Worst assembly", "Contacts", "Resulting polytope"] {
        assert_eq!(html.matches(&format!("<h3>{view}</h3>")).count(), 2, "{view}");
    }
    for mark in ["<rect class=\"histogram\"", "class=\"dots samples\" d=\"M", "class=\"edge chain\"", "perfect form"] {
        assert!(html.contains(mark), "{mark}");
    }
    assert!(!html.contains("://") && !html.contains(" src=") && !html.contains("NaN"));

    scratch.polytol(&["check", "--html", "again", "--jobs", "1"]).expect_status(1);
    assert!(scratch.read("again/index.html") == html);
}

#[test]
fn the_projection_reaches_the_bounds() {
    let scratch = Scratch::with_case("overhang");
    scratch.polytol(&["check", "study.tol.toml", "--samples", "0", "--html", "report"]).expect_status(1);
    let html = scratch.read("report/index.html");
    let zone = numbers(&html, "allowed zone");
    let heights = numbers(html.split("<h3>Resulting").nth(1).unwrap(), "polytope").into_iter().step_by(2);
    let heights: Vec<f64> = heights.map(|x| 41.8 + 0.4 * (x - zone[0]) / zone[2]).collect();
    let [low, high] = [f64::min, f64::max].map(|pick| heights.iter().copied().reduce(pick).unwrap());
    assert!((low - 41.62).abs() < 1e-3 && (high - 42.38).abs() < 1e-3, "{heights:?}");
}

#[test]
fn the_worst_assembly_is_displaced_as_the_closed_form_says() {
    let scratch = Scratch::with_case("overhang");
    scratch.polytol(&["check", "study.tol.toml", "--samples", "0", "--html", "report"]).expect_status(1);
    let html = scratch.read("report/index.html");
    let data = html.split("id=\"models\">").nth(1).unwrap().split('<').next().unwrap();
    let view = &serde_json::from_str::<serde_json::Value>(data).unwrap()["views"][0];
    let features = view["features"].as_array().unwrap();
    assert_eq!(features.iter().map(|feature| &feature["role"]).collect::<Vec<_>>(), ["from", "chain", "chain", "to"]);
    // The seat is 40 long, and tilts by its whole zone of 0.1.
    let arm = &view["poses"][features[3]["instance"].to_string()][0];
    let tilt = arm.as_array().unwrap().iter().map(|part| part.as_f64().unwrap().powi(2)).sum::<f64>().sqrt();
    assert!((tilt - 0.1 / 40.0).abs() < 1e-7, "{view}");
}

#[test]
fn a_sweep_is_plotted_and_explained_at_its_worst_position() {
    let scratch = Scratch::new();
    scratch.polytol(&["example", "crank", "."]).expect_status(0);
    let rows = scratch.polytol(&["check", "--samples", "0", "--html", "report", "--csv", "-"]).expect_status(1).rows();
    assert!(numbers(&scratch.read("report/index.html"), "course").len() >= 2 * 36);
    let failed = rows.iter().find(|row| row.text("verdict") == "fail").unwrap();
    let explained =
        scratch.polytol(&["explain", "crank.tol.toml", failed.text("requirement"), "--samples", "0"]).stdout;
    let top = explained.lines().skip_while(|line| !line.contains("sensitivity")).nth(1).unwrap();
    assert!(top.ends_with(failed.text("top_contributor")), "{explained}");
}
