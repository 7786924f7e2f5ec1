//! The table of boundaries, and the gauges as solids.

use polytol::internals::step::{Assembly, SurfaceKind};

use super::made::{SIDES, SLOT, plate};
use crate::support::Scratch;

fn listed(scratch: &Scratch, study: &str) -> Vec<String> {
    let rows = scratch.polytol(&["gauge", study, "--csv", "-"]).expect_status(0).rows();
    let columns = ["part", "feature", "purpose", "element", "boundary"];
    rows.iter().map(|row| columns.map(|column| row.text(column)).join(" ")).collect()
}

/// For each gauge: its bodies, and its named faces.
fn solids(scratch: &Scratch) -> Vec<(usize, Vec<String>)> {
    scratch.polytol(&["gauge", "study.tol.toml", "--step", "gauge.step"]).expect_status(0);
    let describe = |surface: &polytol::internals::step::Surface| {
        let name = surface.names().next()?;
        Some(match &surface.kind {
            SurfaceKind::Plane(plane) => format!("{name} {:.3}", plane.point.dot(plane.normal) + 0.0),
            SurfaceKind::Cylinder { cylinder: own, .. } => {
                format!("{name} {} {:.3} x {:.0}", if own.hole { "hole" } else { "pin" }, own.diameter, own.length())
            }
            other => panic!("{other:?}"),
        })
    };
    let assembly = Assembly::open(&scratch.path("gauge.step")).unwrap();
    let gauges = assembly.parts.iter().map(|part| {
        let mut faces: Vec<String> = part.surfaces().iter().filter_map(describe).collect();
        faces.sort();
        (1 + part.faces().map(|face| face.body).max().unwrap(), faces)
    });
    gauges.collect()
}

fn gauge(bodies: usize, faces: &[&str]) -> (usize, Vec<String>) {
    (bodies, faces.iter().map(|face| face.to_string()).collect())
}

#[test]
fn the_pin_gets_a_plate_with_a_hole_and_the_washer_one_with_a_pin() {
    let scratch = Scratch::with_case("pin-washer");
    assert_eq!(listed(&scratch, "study.tol.toml"), ["pin shank assembly ring 9.95", "washer hole assembly pin 10.05"]);
    assert_eq!(listed(&scratch, "inches.tol.toml")[0], "pin shank assembly ring 0.3917323");
    let expected = [
        gauge(1, &["pin.lip 0.000", "pin.shank hole 9.950 x 20"]),
        gauge(1, &["washer.base 0.000", "washer.hole pin 10.050 x 5"]),
    ];
    assert_eq!(solids(&scratch), expected);
}

#[test]
fn the_tank_has_boundaries_in_its_material_and_no_gauge() {
    let scratch = Scratch::with_case("tank");
    let expected = ["tank outer material cylinder 99.8", "tank inner material cylinder 90.5"];
    assert_eq!(listed(&scratch, "study.tol.toml"), expected);
    let run = scratch.polytol(&["gauge", "study.tol.toml", "--step", "gauge.step"]).expect_status(2);
    assert!(run.stderr.contains("inside the part") && !scratch.path("gauge.step").exists());
}

#[test]
fn a_floating_datum_is_a_pin_of_its_own_boundary() {
    let pins = ["flange.holes[1] pin 8.800 x 12", "flange.holes[2] pin 8.800 x 12", "flange.holes[3] pin 8.800 x 12"];
    let all = [&["flange.face 0.000"][..], &pins, &["flange.pilot pin 29.950 x 12"]].concat();
    assert!(solids(&Scratch::with_case("flange")).contains(&gauge(1, &all)));
}

#[test]
fn a_slot_gets_a_key_and_side_datums_get_pads() {
    let scratch = plate(&format!("{SIDES}{SLOT}, tolerances = ['position 0.2 M | A | B | C'] }}"));
    assert_eq!(listed(&scratch, "study.tol.toml"), ["plate slot assembly key 7.8"]);
    let faces =
        ["plate.base 0.000", "plate.long -30.000", "plate.short -50.000", "plate.slot -16.100", "plate.slot 23.900"];
    assert_eq!(solids(&scratch), [gauge(4, &faces)]);
}

#[test]
fn a_wrong_call_is_refused_and_spares_the_inputs() {
    let scratch = Scratch::with_case("pin-washer");
    let refusal =
        |options: &[&str]| scratch.polytol(&[&["gauge", "study.tol.toml"], options].concat()).expect_status(2).stderr;
    let model = scratch.read("pin-washer.step");
    assert!(refusal(&["--step", "./pin-washer.step"]).contains("already an input"));
    assert_eq!(scratch.read("pin-washer.step"), model);
    assert!(refusal(&["--part", "wasier"]).contains("washer"));
    assert!(refusal(&["--measured", "points.csv"]).contains("--part with one of pin, washer"));
    assert!(refusal(&["--measured", "points.csv", "--part", "pin"]).contains("points.csv: cannot read it"));
}
