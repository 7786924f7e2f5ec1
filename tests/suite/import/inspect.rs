//! `polytol inspect`

use std::collections::BTreeSet;

use polytol::internals::step::Assembly;
use polytol::internals::step::write::{Model, Point, Solid};
use serde_json::{Value, json};

use super::draft::{Draft, plate};
use crate::support::{Scratch, polytol, repository};

const GEARBOX: &str = "samples/gearbox/gearbox.step";

fn listed(model: &str, options: &[&str]) -> Value {
    serde_json::from_str(&polytol(&[&["inspect", model, "--json"], options].concat()).expect_status(0).stdout).unwrap()
}

#[test]
fn the_json_has_every_instance_and_every_face() {
    let (scratch, draft) = (Scratch::new(), Draft::stack());
    scratch.write("stack.step", draft.text());
    let found = listed(scratch.path("stack.step").to_str().unwrap(), &[]);
    let rows = [[1.0, 0.0, 0.0, 100.0], [0.0, 0.0, -1.0, 0.0], [0.0, 1.0, 0.0, 8.0], [0.0, 0.0, 0.0, 1.0]].concat();
    assert_eq!(found["instances"][1], json!({ "part": 0, "path": ["stack", "plate:2"], "placement": rows }));
    let features = found["parts"][0]["features"].as_array().unwrap();
    let faces = features.iter().flat_map(|feature| feature["faces"].as_array().unwrap());
    let faces: BTreeSet<usize> = faces.map(|id| id.as_u64().unwrap() as usize).collect();
    assert_eq!(faces, draft.all("ADVANCED_FACE").into_iter().collect());
    let hole = features.last().unwrap();
    assert_eq!((&hole["diameter"], &hole["hole"]), (&json!(6.0), &json!(true)));
    assert_eq!(hole["ends"], json!([[10.0, 10.0, 0.0], [10.0, 10.0, 8.0]]));
}

#[test]
fn every_tag_finds_its_own_face_and_no_other() {
    let (found, assembly) = (listed(GEARBOX, &[]), Assembly::open(&repository(GEARBOX)).unwrap());
    for (listed, part) in found["parts"].as_array().unwrap().iter().zip(&assembly.parts) {
        for feature in listed["features"].as_array().unwrap() {
            let at = Point::from_array(serde_json::from_value(feature["at"].clone()).unwrap());
            let under = part.surfaces().iter().filter(|surface| surface.distance(at) <= 0.05);
            assert_eq!(under.map(|surface| json!(surface.ids())).collect::<Vec<_>>(), [feature["faces"].clone()]);
        }
    }
}

#[test]
fn the_listing_is_toml_and_can_be_filtered() {
    let listing = |options: &[&str]| -> toml::Table {
        polytol(&[&["inspect", GEARBOX], options].concat()).expect_status(0).stdout.parse().unwrap()
    };
    let keys = |table: &toml::Value| table.as_table().unwrap().keys().cloned().collect::<Vec<_>>();
    assert_eq!(keys(&listing(&["--all"])["parts"]).len(), 8);
    let bores = listing(&["--part", "HOUSING", "--kind", "hole", "--size", "40..50"]);
    assert_eq!(keys(&bores["parts"]), ["housing"]);
    assert_eq!(keys(&bores["parts"]["housing"]["features"]), ["hole_1", "hole_2"]);
    assert_eq!(keys(&listing(&["--part", "screw"])["instances"]).len(), 8);
    let nearest = listing(&["--part", "housing", "--near", "50,0,-1", "--top", "1"]);
    assert_eq!(nearest["parts"]["housing"]["features"]["plane_1"]["face"].as_str(), Some("FOOT"));
    assert!(polytol(&["inspect", GEARBOX, "--part", "hosing"]).expect_status(2).stderr.contains("`housing`"));
}

#[test]
fn the_listing_is_a_study_even_when_products_share_a_name() {
    let (scratch, mut model) = (Scratch::new(), Model::new("top"));
    model.add("Body 1", plate());
    model.add("Body 1", Solid::block([0.0; 3], [5.0; 3]));
    scratch.write("model.step", model.to_step());
    let listing = scratch.polytol(&["inspect", "model.step"]).expect_status(0).stdout;
    scratch.write("study.tol.toml", format!("format = 1\nmodel = 'model.step'\n{listing}"));
    polytol::load(scratch.path("study.tol.toml")).unwrap_or_else(|error| panic!("{error}"));
}
