//! The counts that Homri et al. (2015, tables 1 and 2) and Delos et al. (2018, tables 1 and 4) publish.

use std::f64::consts::TAU;
use std::fs;

use polytol::polytope::{Format, Inclusion, Polyhedron, Surface};

use super::random::{assert_close, counts};
use crate::support::repository;

fn sharpener(name: &str) -> Polyhedron {
    let text = fs::read_to_string(repository(&format!("tests/polyhedra/{name}.ine"))).unwrap();
    Polyhedron::read(&text, Format::Ine).unwrap().named(name)
}

/// Caps, real facets and vertices.
fn capped_counts(shape: &Polyhedron) -> [usize; 3] {
    let caps = shape.origins().iter().filter(|origin| origin.is_cap()).count();
    [caps, shape.halfspaces().len() - caps, shape.vertices().len()]
}

#[test]
fn the_prismatic_sharpener_has_the_published_facets_and_the_reach_of_a_linear_programme() {
    let slide = sharpener("guide").intersection(&sharpener("stop")).unwrap();
    let first = sharpener("pivot").sum(&slide).unwrap();
    let result = first.sum(&sharpener("pulley")).unwrap();
    assert_eq!([&slide, &first, &result].map(counts), [[18, 0, 128, 0, 1], [116, 0, 144, 0, 3], [16, 0, 16, 0, 4]]);
    let table = fs::read_to_string(repository("tests/polyhedra/support.csv")).unwrap();
    for line in table.lines().skip(1) {
        let row: Vec<f64> = line.split(',').map(|cell| cell.parse().unwrap()).collect();
        assert_close(result.support(&row[..6]), row[6], 1.0);
    }
}

#[test]
fn the_sharpener_summed_with_its_caps_gives_table_4() {
    let [pivot, guide, stop, pulley] =
        ["pivot", "guide", "stop", "pulley"].map(|name| sharpener(name).capped(Some(100.0)).unwrap());
    assert_eq!(
        [&pivot, &guide, &stop, &pulley].map(capped_counts),
        [[4, 16, 256], [4, 16, 256], [10, 2, 64], [4, 16, 256]]
    );
    let slide = guide.intersection(&stop).unwrap().capped(None).unwrap();
    let multiplied = pivot.sum(&slide).unwrap();
    let [caps, facets, _] = capped_counts(&multiplied);
    assert!(caps > 100 && facets == 116, "{caps} caps and {facets} facets");
    let first = multiplied.capped(None).unwrap();
    let result = first.sum(&pulley).unwrap().capped(None).unwrap();
    assert_eq!([&slide, &first, &result].map(capped_counts), [[2, 18, 256], [6, 116, 1152], [8, 16, 256]]);
    assert!((0..256).all(|vertex| result.is_cap_vertex(vertex)));
}

#[test]
fn an_inclusion_never_rests_on_a_cap() {
    let slide = sharpener("guide").intersection(&sharpener("stop")).unwrap();
    let without_stop = sharpener("guide").capped(Some(1e-6)).unwrap();
    assert!(matches!(slide.inclusion_of(&without_stop).unwrap(), Inclusion::Unbounded { .. }));
    // Nor does a cap of the outer one refute it.
    assert!(matches!(without_stop.inclusion_of(&slide).unwrap(), Inclusion::Inside { .. }));
}

#[test]
fn a_facet_names_only_the_operands_that_make_it() {
    let side = |normal: [f64; 3], name: &str| {
        Surface::new([([0.0; 3], normal)]).operand(-1.0..=1.0, [0.0; 3]).unwrap().named(name)
    };
    let (x, y) = ([1.0, 0.0, 0.0], [0.0, 1.0, 0.0]);
    let corner = side(x, "wall").intersection(&side(y, "floor")).unwrap();
    let square = Surface::new([([0.0; 3], x), ([0.0; 3], y)]).operand(0.0..=0.5, [0.0; 3]).unwrap().named("shim");
    let sum = corner.sum(&square).unwrap();
    assert_eq!(sum.origins().len(), 4);
    for (row, origin) in sum.halfspaces().zip(sum.origins()) {
        let expected = if row[4] == 0.0 { ["floor", "shim"] } else { ["shim", "wall"] };
        assert_eq!(origin.sources().collect::<Vec<_>>(), expected);
    }
}

#[test]
fn every_class_of_surface_and_every_joint_has_its_freedoms_and_two_caps_for_each() {
    let [x, y, z] = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
    let (origin, top, pitch) = ([0.0; 3], [0.0, 0.0, 30.0], 6.0);
    let [rx, ry, rz, tx, ty, tz]: [[f64; 6]; 6] =
        std::array::from_fn(|own| std::array::from_fn(|at| f64::from(at == own)));
    let screw = [0.0, 0.0, 1.0, 0.0, 0.0, pitch / TAU];
    let section = [([10.0, -5.0, 0.0], x), ([10.0, 5.0, 0.0], x), ([0.0, 8.0, 0.0], y)];
    let meridian = Surface::new([([10.0, 0.0, 0.0], [1.0, 0.0, 0.5]), ([5.0, 0.0, 10.0], [1.0, 0.0, 0.5])]);
    let prism = [section, section.map(|([u, v, _], normal)| ([u, v, 30.0], normal))].concat();
    let table: [(&str, Surface, &[[f64; 6]]); 10] = [
        ("plane, planar pair", Surface::plane(&[origin, [20.0, 0.0, 0.0], [0.0, 20.0, 0.0]], z), &[rz, tx, ty]),
        ("cylinder, cylindrical pair", Surface::cylinder([origin, top], 6), &[rz, tz]),
        ("sphere, spherical pair", Surface::sphere(origin, 6), &[rx, ry, rz]),
        ("prism, prismatic pair", Surface::new(section).extruded(top), &[tz]),
        ("revolution, turning pair", meridian.clone().revolved(origin, z, 5), &[rz]),
        ("helicoid", meridian.screwed(origin, z, pitch, 5), &[screw]),
        ("complex", Surface::new(prism.into_iter().chain([(top, z)])), &[]),
        ("ball and plane", Surface::plane(&[origin], z), &[rx, ry, rz, tx, ty]),
        ("ball and cylinder", Surface::circle(origin, z, 6), &[rx, ry, rz, tz]),
        ("cylinder and plane", Surface::plane(&[origin, [20.0, 0.0, 0.0]], z), &[rx, rz, tx, ty]),
    ];
    for (name, surface, freedoms) in table {
        let operand = surface.operand(-0.05..=0.05, origin).unwrap();
        let lines: Vec<Vec<f64>> = freedoms.iter().map(|freedom| freedom.to_vec()).collect();
        assert_eq!(
            [operand.lines().len(), operand.with_lines(&lines).unwrap().lines().len()],
            [lines.len(); 2],
            "{name}"
        );
        assert_eq!(capped_counts(&operand.capped(None).unwrap())[0], 2 * lines.len(), "{name}");
    }
}

#[test]
fn a_one_sided_contact_is_a_cone_and_a_contact_without_play_is_flat() {
    let face = Surface::plane(&[[0.0; 3], [9.0, 0.0, 0.0], [9.0, 9.0, 0.0], [0.0, 9.0, 0.0]], [0.0, 0.0, 1.0]);
    assert_eq!(counts(&face.operand(0.0..=f64::INFINITY, [1.0; 3]).unwrap()), [4, 0, 1, 4, 3]);
    assert_eq!(counts(&face.operand(0.0..=0.0, [1.0; 3]).unwrap()), [0, 3, 1, 0, 3]);
    assert!(face.operand(0.1..=0.0, [1.0; 3]).unwrap().is_empty());
    assert!(Surface::cylinder([[0.0; 3]; 2], 8).operand(0.0..=1.0, [0.0; 3]).is_err());
}

#[test]
fn a_cube_and_its_dual_have_their_faces_in_ten_dimensions() {
    let axes = (0..20).map(|own| (0..10).map(|at| f64::from(at == own / 2) * [1.0, -1.0][own % 2]).collect());
    let axes: Vec<Vec<f64>> = axes.collect();
    let rows: Vec<Vec<f64>> = axes.iter().map(|axis| [&[1.0], &axis[..]].concat()).collect();
    assert_eq!(counts(&Polyhedron::from_halfspaces(10, &rows, &[]).unwrap()), [20, 0, 1024, 0, 0]);
    assert_eq!(counts(&Polyhedron::from_generators(10, &axes, &[], &[]).unwrap()), [1024, 0, 20, 0, 0]);
}
