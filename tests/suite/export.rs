//! `polytol sample --export`: the files are read back, and measured.

use std::collections::HashMap;

use polytol::internals::geometry::{Cylinder, Placement, Plane, Point, Vector};
use polytol::internals::step::write::{Axis, Model, Pick, Profile, Solid};
use polytol::internals::step::{Assembly, Change, Changes, Reshaped, SurfaceKind};

use crate::support::{Run, Scratch};

fn export(scratch: &Scratch, arguments: &[&str]) -> Run {
    scratch.polytol(&[&["sample", "study.tol.toml", "--export", "out"], arguments].concat())
}

/// The last number that was printed for a requirement.
fn reported(run: &Run, requirement: &str) -> f64 {
    let line = run.stdout.lines().find(|line| line.starts_with(&format!("{requirement}:"))).unwrap();
    line.split(' ').rev().find_map(|word| word.parse().ok()).unwrap()
}

/// The surface of that name, in the assembly's coordinates.
fn surface(model: &Assembly, name: &str) -> SurfaceKind {
    let all = model.instances.iter().flat_map(|at| model.parts[at.part].surfaces().iter().map(move |one| (at, one)));
    let (instance, found) = all.into_iter().find(|(_, surface)| surface.names().any(|own| own == name)).unwrap();
    match &found.kind {
        SurfaceKind::Plane(plane) => SurfaceKind::Plane(plane.placed(&instance.placement)),
        &SurfaceKind::Cylinder { cylinder, sweep } => {
            SurfaceKind::Cylinder { cylinder: cylinder.placed(&instance.placement), sweep }
        }
        other => other.clone(),
    }
}

fn plane(model: &Assembly, name: &str) -> Plane {
    let SurfaceKind::Plane(plane) = surface(model, name) else { panic!("{name} is no plane") };
    plane
}

fn cylinder(model: &Assembly, name: &str) -> Cylinder {
    let SurfaceKind::Cylinder { cylinder, .. } = surface(model, name) else { panic!("{name} is no cylinder") };
    cylinder
}

fn triangles(stl: &[u8]) -> Vec<[Point; 3]> {
    assert_eq!(stl.len(), 84 + 50 * u32::from_le_bytes(stl[80..84].try_into().unwrap()) as usize);
    let number = |bytes: &[u8]| f64::from(f32::from_le_bytes(bytes[..4].try_into().unwrap()));
    let point = |bytes: &[u8]| Point::from([0, 4, 8].map(|at| number(&bytes[at..])));
    stl[84..].chunks(50).map(|facet| [12, 24, 36].map(|at| point(&facet[at..]))).collect()
}

#[test]
fn the_exported_planes_measure_what_was_reported() {
    let scratch = Scratch::with_case("overhang");
    for (choice, stem) in [(["--worst", "tip height"], "tip-height-max"), (["--number", "7"], "sample-7")] {
        let run = export(&scratch, &choice).expect_status(0);
        let model = Assembly::open(&scratch.path(&format!("out/{stem}.step"))).unwrap();
        let (bottom, tip) = (plane(&model, "BOTTOM"), plane(&model, "TIP"));
        let height = (bottom.point - tip.outline.hull(tip.normal).farthest(-bottom.normal)).dot(bottom.normal);
        assert!((height - reported(&run, "tip height")).abs() < 1e-5, "{height} in {run:?}");
        assert!(if stem == "sample-7" { (height - 42.0).abs() > 1e-3 } else { (height - 42.38).abs() < 1e-3 });
    }
}

#[test]
fn the_exported_cylinders_measure_what_was_reported() {
    let scratch = Scratch::with_case("plain-bearing");
    let run = export(&scratch, &["--worst", "nose coaxial"]).expect_status(0);
    let model = Assembly::open(&scratch.path("out/nose-coaxial-max.step")).unwrap();
    let [bore, journal, nose] = ["BORE", "JOURNAL", "NOSE"].map(|name| cylinder(&model, name));
    let off = nose.ends.map(|end| (end - bore.ends[0]).cross(bore.direction()).length());
    assert!((2.0 * off[0].max(off[1]) - reported(&run, "nose coaxial")).abs() < 1e-4, "{off:?} in {run:?}");
    // 20 H7 and g6 at their loosest.
    assert!((bore.diameter - 20.021).abs() < 1e-6 && (journal.diameter - 19.98).abs() < 1e-6);
}

#[test]
fn the_meshes_are_closed_and_exaggerated() {
    let scratch = Scratch::with_case("overhang");
    let top = |factor: &str| {
        export(&scratch, &["--worst", "tip height", "--exaggerate", factor]).expect_status(0);
        let triangles = triangles(&std::fs::read(scratch.path("out/tip-height-max.stl")).unwrap());
        triangles.iter().flatten().map(|point| point.z).fold(f64::MIN, f64::max)
    };
    assert!((top("10") - top("0") - 3.8).abs() < 0.05);

    let scratch = Scratch::with_case("piston");
    export(&scratch, &["--exaggerate", "30", "--strategy", "extremes"]).expect_status(0);
    let triangles = triangles(&std::fs::read(scratch.path("out/sample-0.stl")).unwrap());
    let mut sides: HashMap<_, i32> = HashMap::new();
    for [a, b, c] in triangles.iter().map(|triangle| triangle.map(|point| point.to_array().map(f64::to_bits))) {
        for (from, to) in [(a, b), (b, c), (c, a)] {
            *sides.entry((from.min(to), from.max(to))).or_default() += if from < to { 1 } else { -1 };
        }
    }
    assert!(sides.len() > 500 && sides.values().all(|&open| open == 0));

    let glb = std::fs::read(scratch.path("out/sample-0.glb")).unwrap();
    let word = |at: usize| u32::from_le_bytes(glb[at..at + 4].try_into().unwrap()) as usize;
    assert_eq!((&glb[..4], word(8)), (&b"glTF"[..], glb.len()));
    let document: serde_json::Value = serde_json::from_slice(&glb[20..20 + word(12)]).unwrap();
    let indices = document["accessors"].as_array().unwrap().iter().filter(|accessor| accessor["type"] == "SCALAR");
    assert_eq!(indices.map(|accessor| accessor["count"].as_u64().unwrap()).sum::<u64>(), 3 * triangles.len() as u64);
    assert_eq!(document["buffers"][0]["byteLength"], word(20 + word(12)));
}

#[test]
fn a_face_that_is_tangent_to_a_fillet_is_kept_and_named() {
    let scratch = Scratch::new();
    let plate = Profile::rounded_rectangle([0.0, 0.0], [40.0, 20.0], 3.0).extrude(Axis::Z, 0.0, 5.0);
    let mut model = Model::new("plate");
    model.add("plate", plate.name("TOP", Pick::Z(5.0)).name("END", Pick::X(40.0)));
    scratch.write("plate.step", model.to_step());
    scratch.write(
        "study.tol.toml",
        r#"format = 1
        model = "plate.step"
        requirements = [{ name = "square", kind = "perpendicularity", from = "plate.top", to = "plate.end", max = 1 }]
        parts.plate.features.top = { face = "TOP", tolerances = ["profile 0.2 | nominal"] }
        parts.plate.features.end = { face = "END", tolerances = ["profile 0.2 | nominal"] }"#,
    );
    let warnings = export(&scratch, &[]).expect_status(0).stderr;
    assert!(warnings.contains("plate.end is kept nominal") && !warnings.contains("plate.top"), "{warnings}");
}

#[test]
fn a_chamfered_shaft_follows_its_moved_cylinder() {
    let scratch = Scratch::new();
    let section = [[0.0, 10.0], [0.0, 20.0], [28.0, 20.0], [30.0, 16.0], [30.0, 10.0]];
    let mut drawn = Model::new("bush");
    drawn.add("bush", Solid::turn([0.0; 3], Vector::Z, &section).name("OUTSIDE", Pick::Diameter(20.0)));
    scratch.write("drawn.step", drawn.to_step());
    let drawn = Assembly::open(&scratch.path("drawn.step")).unwrap();
    let part = &drawn.parts[0];
    let change =
        Change { feature: "outside".into(), motion: Placement::from_translation(Vector::X * 0.1), growth: 0.05 };
    let changes: Changes =
        part.faces().filter(|face| face.name == "OUTSIDE").map(|face| (face.id, change.clone())).collect();
    let (shape, kept) = Reshaped::exact(part.faces().collect(), changes);
    let mut real = Model::new("real");
    let copy = real.copy("bush", part, &[shape]).unwrap();
    real.place(copy, Placement::IDENTITY);
    scratch.write("real.step", real.to_step());

    // At 45°, the chamfer starts as much later as the cylinder has receded: by 0.1 − 0.05 on the far side.
    let outside = cylinder(&Assembly::open(&scratch.path("real.step")).unwrap(), "OUTSIDE");
    assert!(kept.is_empty() && (outside.diameter - 20.1).abs() < 1e-8 && (outside.middle().x - 0.1).abs() < 1e-8);
    assert!((outside.length() - 28.05).abs() < 1e-3, "{outside:?}");
}

#[test]
fn what_has_no_worst_assembly_is_a_clear_error() {
    let scratch = Scratch::with_case("overhang");
    assert!(export(&scratch, &["--worst", "tip parallel", "--side", "min"]).expect_status(2).stderr.contains("least"));
    scratch.write("study.tol.toml", scratch.read("untoleranced.tol.toml"));
    assert!(export(&scratch, &["--worst", "tip height"]).expect_status(2).stderr.contains("nothing locates"));
    assert!(!scratch.path("out").exists());
}
