//! The ways in which exporters write the same annotation.

use polytol::internals::step::write::{Allowed, Callout};
use rand::{RngExt, SeedableRng};
use serde_json::json;

use super::{Plate, inspected, write_study};
use crate::support::repository;

fn bare() -> Plate {
    Plate::new(|_| {})
}

#[test]
fn a_tolerance_in_inches_reaches_its_faces_through_a_centre_of_symmetry_and_a_set() {
    let plate = bare().with(&[
        "LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(25.4),@MM)",
        "(CONVERSION_BASED_UNIT('INCH',@1)LENGTH_UNIT()NAMED_UNIT(*))",
        "LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(0.01),@2)",
        "SHAPE_ASPECT('','',@S,.T.)",
        "ITEM_IDENTIFIED_REPRESENTATION_USAGE('',$,@4,@R,SET_REPRESENTATION_ITEM((@HOLES)))",
        "CENTRE_OF_SYMMETRY('','',@S,.T.)",
        "SHAPE_ASPECT_DERIVING_RELATIONSHIP('','',@6,@4)",
        // A cycle must not hang the search.
        "SHAPE_ASPECT_RELATIONSHIP('','',@4,@6)",
        "POSITION_TOLERANCE('holes','',@3,@6)",
    ]);
    let holes = plate.written.product(plate.part).faces("HOLES").len();
    let tolerance = &inspected(&plate.saved())["tolerances"][0];
    assert!((tolerance["value"].as_f64().unwrap() - 0.254).abs() < 1e-12);
    assert_eq!(tolerance["faces"].as_array().unwrap().len(), holes);
}

#[test]
fn limits_are_read_in_either_order_and_fits_from_the_tables() {
    let plate = Plate::new(|pmi| {
        pmi.distance(["BOTTOM", "TOP"], 10.0, Allowed::Deviations(0.25, -0.5));
        pmi.diameter("HOLES", 6.0, Allowed::Fit("H", 7));
    });
    let dimensions = inspected(&plate.saved())["dimensions"].take();
    assert_eq!([&dimensions[0]["min"], &dimensions[0]["max"]], [9.5, 10.25]);
    assert!((dimensions[1]["max"].as_f64().unwrap() - 6.012).abs() < 1e-12);
}

#[test]
fn datum_references_from_before_ap242_keep_their_precedence_and_modifiers() {
    let plate = bare().with(&[
        "LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(0.1),@MM)",
        "SHAPE_ASPECT('','',@S,.T.)",
        "PROPERTY_DEFINITION('','',@2)",
        "SHAPE_REPRESENTATION('',(@HOLES),$)",
        "SHAPE_DEFINITION_REPRESENTATION(@3,@4)",
        "DATUM('','',@S,.F.,'A')",
        "DATUM('','',@S,.F.,'B')",
        "REFERENCED_MODIFIED_DATUM(2,@7,.MAXIMUM_MATERIAL_CONDITION.)",
        "DATUM_REFERENCE(1,@6)",
        "(GEOMETRIC_TOLERANCE('','',@1,@2)GEOMETRIC_TOLERANCE_WITH_DATUM_REFERENCE((@8,@9))\
         MODIFIED_GEOMETRIC_TOLERANCE(.LEAST_MATERIAL_CONDITION.)POSITION_TOLERANCE())",
    ]);
    let tolerance = &inspected(&plate.saved())["tolerances"][0];
    assert_eq!(tolerance["text"], "position 0.1 L | A | B M");
    assert_ne!(tolerance["faces"], json!([]));
}

#[test]
fn the_tighter_frame_of_a_composite_is_the_lower_whichever_way_it_is_linked() {
    for order in [[0, 1], [1, 0]] {
        let mut frames = Vec::new();
        let plate = Plate::new(|pmi| {
            pmi.datum("A", "BOTTOM");
            frames = [0.5, 0.1]
                .map(|value| pmi.tolerance("HOLES", Callout::new("POSITION", value, &["A"]).round()))
                .to_vec();
        });
        let link =
            format!("GEOMETRIC_TOLERANCE_RELATIONSHIP('composite','',{},{})", frames[order[0]], frames[order[1]]);
        let tolerances = inspected(&plate.with(&[&link]).saved())["tolerances"].take();
        assert_eq!(
            [&tolerances[0]["text"], &tolerances[1]["text"]],
            ["position ⌀0.5 | A", "composite position ⌀0.1 | A"]
        );
    }
}

#[test]
fn each_part_of_an_assembly_has_its_own_datums() {
    let listing = crate::support::polytol(&["inspect", "samples/motor-mount/motor-mount.step", "--json"]).stdout;
    let parts = serde_json::from_str::<serde_json::Value>(&listing).unwrap()["parts"].take();
    let count = |kind: &str| [0, 1, 2].map(|part| parts[part]["pmi"][kind].as_array().unwrap().len());
    assert_eq!([count("datums"), count("tolerances"), count("dimensions")], [[2, 4, 0], [3, 6, 0], [3, 3, 1]]);
}

#[test]
fn a_damaged_annotation_is_named_and_never_passes() {
    let plate = Plate::new(|pmi| pmi.distance(["BOTTOM", "TOP"], 10.0, Allowed::Deviations(-0.1, 0.1)));
    let scratch = plate.with(&["FLATNESS_TOLERANCE('','',#999999,@S)"]).saved();
    write_study(&scratch, "", "bottom = { face = 'BOTTOM' }\ntop = { face = 'TOP' }", ["bottom", "top"]);
    let row = scratch.polytol(&["check", "plate.tol.toml", "--samples", "0", "--csv", "-"]).row("it");
    assert_eq!(row.text("verdict"), "undecided");
    assert!(row.text("note").contains("#999999"), "{row:?}");
}

#[test]
fn annotations_that_refer_to_the_wrong_entities_cause_no_panic() {
    let folder = repository("samples/motor-mount");
    let text = std::fs::read_to_string(folder.join("motor-mount.step")).unwrap();
    let scratch = crate::support::Scratch::new();
    scratch.write("study.tol.toml", std::fs::read(folder.join("motor-mount.tol.toml")).unwrap());
    let first = text.find("DATUM_FEATURE").unwrap();
    let references: Vec<usize> =
        text.match_indices('#').map(|(at, _)| at).filter(|&at| at > first && !text[..at].ends_with('\n')).collect();
    let end = |at: usize| at + 1 + text[at + 1..].find(|letter: char| !letter.is_ascii_digit()).unwrap();
    let mut random = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(7);
    let mut loaded = 0;
    for _ in 0..150 {
        let [victim, donor] = [(); 2].map(|()| references[random.random_range(0..references.len())]);
        let other = if random.random_bool(0.2) { "$" } else { &text[donor..end(donor)] };
        scratch.write("motor-mount.step", [&text[..victim], other, &text[end(victim)..]].concat());
        loaded += usize::from(polytol::load(scratch.path("study.tol.toml")).is_ok());
    }
    // Only a `pmi` tag that loses its faces is a mistake of the study.
    assert!(loaded > 100, "{loaded}");
}

#[test]
fn an_annotation_on_a_mesh_reaches_the_exact_face_by_its_link_or_its_corners() {
    for link in ["@TOP", "@2"] {
        let plate = bare().with(&[
            "COORDINATES_LIST('',5,((0.,0.,0.),(0.,0.,10.),(60.,0.,10.),(60.,20.,10.),(0.,20.,10.)))",
            "PLANE('',$)",
            &format!("COMPLEX_TRIANGULATED_FACE('',@1,4,(),{link},(2,3,4,5),(),())"),
            "DATUM_FEATURE('','',@S,.T.)",
            "GEOMETRIC_ITEM_SPECIFIC_USAGE('','',@4,@R,@3)",
            "DATUM('','',@S,.F.,'A')",
            "SHAPE_ASPECT_RELATIONSHIP('','',@4,@6)",
        ]);
        let top = plate.written.product(plate.part).faces("TOP")[0].0;
        assert_eq!(inspected(&plate.saved())["datums"][0]["faces"], json!([top]));
    }
}
