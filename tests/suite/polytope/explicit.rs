//! `check --method explicit` and `polytol polytope result`.

use std::f64::consts::PI;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

use polytol::polytope::{Format, Polyhedron};
use polytol::{Design, Method, Options, RequirementResult, Verdict};

use super::random::{assert_close, for_seeds};
use super::towers::tower;
use crate::support::{Scratch, polytol, repository};

fn judge(design: &Design, requirement: &str, method: Method, directions: Option<usize>) -> RequirementResult {
    let mut options = Options::default();
    (options.samples, options.method, options.directions) = (Some(0), method, directions);
    options.requirements = vec![requirement.into()];
    polytol::check(design, &options).requirements.remove(0)
}

/// How many requirements were compared, and how many the explicit route refused.
fn compare_routes(study: &Path, sides: usize) -> [usize; 2] {
    let design = polytol::load(study).unwrap_or_else(|error| panic!("{error}"));
    let (mut compared, mut refused) = (0, 0);
    for name in design.requirements() {
        let explicit = judge(&design, name, Method::Explicit, Some(sides));
        if explicit.kind == "assembly" {
            continue;
        }
        if explicit.note.contains("the explicit method gives no answer") {
            eprintln!("{name}: {}", explicit.note);
            assert_eq!(explicit.verdict, Verdict::Undecided);
            refused += 1;
            continue;
        }
        assert!(!explicit.note.contains("explicit"), "{explicit:?}");
        let polygons = judge(&design, name, Method::Support, Some(sides));
        // Where a gauge is free to move, the support route fits it to true circles, and the explicit one to polygons.
        let has_fixed_gauge = ["distance", "clearance", "wall"].contains(&explicit.kind.as_str());
        let share = if has_fixed_gauge { 1e-3 } else { (PI / sides as f64).cos().powi(-2) - 1.0 };
        for bounds in [[explicit.worst_min, polygons.worst_min], [explicit.worst_max, polygons.worst_max]] {
            let agree = match bounds {
                [Some(a), Some(b)] => (a - b).abs() <= 3e-6 + share * (b - polygons.nominal.unwrap_or(0.0)).abs(),
                [a, b] => a == b,
            };
            assert!(agree, "{name}: {bounds:?} in {}", study.display());
        }
        compared += usize::from(explicit.worst_min.or(explicit.worst_max).is_some());
    }
    [compared, refused]
}

#[test]
fn the_routes_agree_on_the_same_polygons_in_the_cases() {
    let cases = [
        "spacer-stack",
        "overhang",
        "plain-bearing",
        "slide-block",
        "sharpener",
        "piston",
        "corner-fixture",
        "flange",
        "tank",
    ];
    for (case, sides) in cases.into_iter().chain(["two-bearings", "bolted-stack"]).zip([8, 6, 12].into_iter().cycle()) {
        let [compared, refused] = compare_routes(&repository(&format!("tests/cases/{case}/study.tol.toml")), sides);
        assert!(compared > 0 && refused == 0, "{case}");
    }
}

#[test]
fn the_routes_agree_on_the_same_polygons_in_random_mechanisms() {
    let totals = [AtomicUsize::new(0), AtomicUsize::new(0)];
    for_seeds(6, |random| {
        let counts = compare_routes(&tower(random).path("study.tol.toml"), 4 + 2 * random.below(2));
        totals.iter().zip(counts).for_each(|(total, count)| _ = total.fetch_add(count, Ordering::Relaxed));
    });
    let [compared, refused] = totals.map(AtomicUsize::into_inner);
    eprintln!("{compared} compared, {refused} refused");
    assert!(compared > 10 * refused);
}

#[test]
fn the_routes_agree_on_a_functional_condition_of_two_zones() {
    let scratch = Scratch::with_case("sharpener");
    scratch.edit("study.tol.toml", "max = 3", "zones = [1, 2]");
    assert_eq!(compare_routes(&scratch.path("study.tol.toml"), 12), [1, 0]);
}

#[test]
fn fine_polygons_close_on_the_circles_or_pass_the_size_limit() {
    let finely = |case: &str, requirement: &str, sides: usize| {
        let design = polytol::load(repository(&format!("tests/cases/{case}/study.tol.toml"))).unwrap();
        judge(&design, requirement, Method::Explicit, Some(sides))
    };
    // The closed form is 0.115667.
    assert!(
        finely("plain-bearing", "nose parallel", 200).worst_max.is_some_and(|max| (0.115666..0.1157).contains(&max))
    );
    assert!(finely("plain-bearing", "nose coaxial", 3600).note.contains("limit of 2000000 vertices"));
}

#[test]
fn what_it_cannot_do_is_undecided_and_assembly_is_left_to_the_default_method() {
    let explicit = ["--method", "explicit", "--directions", "3600", "--samples", "0", "--csv", "-"];
    let asked = ["check", "tests/cases/plain-bearing", "-r", "nose coaxial", "-r", "goes together"];
    let run = polytol(&[&asked[..], &explicit].concat()).expect_status(1);
    let row = run.row("nose coaxial");
    assert!(row.text("verdict") == "undecided" && row.text("note").contains("use the default method"), "{row:?}");
    // H7/g6 at 20 leaves 7 µm at least.
    assert_eq!(run.row("goes together").number("worst_min"), 0.0035);
}

#[test]
fn a_limit_that_is_met_exactly_passes_and_one_inside_the_polygons_does_not() {
    let verdict = |scratch: &Scratch, requirement: &str| {
        let run =
            scratch.polytol(&["check", "--method", "explicit", "--samples", "0", "-r", requirement, "--csv", "-"]);
        run.row(requirement).text("verdict").to_owned()
    };
    let scratch = Scratch::with_case("two-bearings");
    scratch.edit("study.tol.toml", "max = 30.3", "max = 30.1662");
    assert_eq!(verdict(&scratch, "nose height"), "pass");
    // The circles give 2.331, and octagons more.
    let scratch = Scratch::with_case("sharpener");
    std::fs::remove_file(scratch.path("no-stop.tol.toml")).unwrap();
    scratch.edit("study.tol.toml", "max = 3", "max = 2.34");
    assert_eq!(verdict(&scratch, "pulley parallel"), "undecided");
    scratch.edit("study.tol.toml", "max = 2.34", "max = 2.32");
    assert_eq!(verdict(&scratch, "pulley parallel"), "fail");
}

#[test]
fn the_result_has_the_closed_form_its_sources_and_its_functional_zone() {
    let scratch = Scratch::with_case("spacer-stack");
    let words = [
        "polytope",
        "result",
        "study.tol.toml",
        "end play",
        "-o",
        "play.json",
        "-o",
        "play.svg",
        "--functional",
        "zone.ine",
    ];
    scratch.polytol(&words).expect_status(0);
    let shape = Polyhedron::read(&scratch.read("play.json"), Format::Json).unwrap();
    assert_eq!(shape.lines().len(), 3);
    // The play is drawn as 0.5, and goes from 0.25 to 0.85.
    let reaches = (3..6).map(|axis| {
        [1.0, -1.0].map(|sign| shape.support(&std::array::from_fn::<_, 6, _>(|at| sign * f64::from(at == axis))))
    });
    let [up, down] = reaches.into_iter().find(|reach| reach[0].is_finite()).unwrap();
    assert_close(up.max(down), 0.35, 1.0);
    assert_close(up.min(down), 0.25, 1.0);
    assert!(shape.origins().iter().all(|origin| origin.sources().any(|source| source.starts_with("spacer"))));
    assert!(scratch.read("play.svg").contains("functional zone"));
    scratch.polytol(&["polytope", "contains", "zone.ine", "play.json"]).expect_status(0);
}

#[test]
fn a_mobility_that_the_requirement_bounds_is_a_line_of_the_result() {
    let run =
        polytol(&["polytope", "result", "tests/cases/sharpener/no-stop.tol.toml", "pulley parallel"]).expect_status(0);
    assert_eq!(Polyhedron::read(&run.stdout, Format::Json).unwrap().lines().len(), 5);
    assert!(run.stderr.contains("free along (1, 0, 0, 0, 0, 0)"), "{}", run.stderr);
}
