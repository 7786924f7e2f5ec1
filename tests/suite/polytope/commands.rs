//! `polytol polytope convert`, `sum`, `intersect` and `contains`.

use serde_json::Value;

use crate::support::{Scratch, repository};

const SQUARE: &str = "square\r\n* a comment\r\nH-representation\r\nbegin\r\n5 3 rational\r\n\
                      1/2 1 0\r\n1/2 -1 0\r\n1/2\t0 1\r\n5e-001 0 -1\r\n7 1 1\r\nend\r\n";

fn call(scratch: &Scratch, words: &str) -> crate::support::Run {
    scratch.polytol(&["polytope"].into_iter().chain(words.split(' ')).collect::<Vec<_>>())
}

fn with_sharpener() -> Scratch {
    let scratch = Scratch::new();
    for name in ["pivot.ine", "guide.ine", "stop.ine", "pulley.ine"] {
        scratch.write(name, std::fs::read(repository("tests/polyhedra").join(name)).unwrap());
    }
    scratch
}

#[test]
fn the_sharpener_keeps_its_caps_and_sources_from_file_to_file() {
    let scratch = with_sharpener();
    let steps = [
        ("intersect guide.ine stop.ine --caps -o slide.json", "18 facets, 2 caps, 256 vertices"),
        ("sum pivot.ine slide.json --caps -o first.json -o first.ptop", "116 facets, 6 caps, 1152 vertices"),
        ("sum first.ptop pulley.ine --caps -o result.ext", "16 facets, 8 caps, 256 vertices"),
        ("convert result.ext --no-caps -o result.ine", "16 facets, 16 vertices, 4 lines"),
    ];
    for (words, counts) in steps {
        let run = call(&scratch, words).expect_status(0);
        assert!(run.stderr.contains(counts), "{words}: {}", run.stderr);
    }
    let first: Value = serde_json::from_str(&scratch.read("first.json")).unwrap();
    let origins = first["origins"].as_array().unwrap();
    assert!(origins.iter().any(|origin| origin["sources"] == serde_json::json!(["guide", "pivot", "stop"])));
}

#[test]
fn contains_tells_the_fill_or_the_free_motion() {
    let scratch = with_sharpener();
    scratch.write("square.ine", SQUARE);
    scratch.write("diamond.json", r#"{"vertices": [[0.4, 0], [-0.4, 0], [0, 0.1], [0, -0.1]]}"#);
    assert!(call(&scratch, "contains square.ine diamond.json").expect_status(0).stdout.contains("80.0000 %"));
    assert!(call(&scratch, "contains diamond.json square.ine").expect_status(1).stdout.contains("625.0000 %"));
    for capped in ["capped.ine", "capped.ext", "capped.ptop", "capped.json"] {
        call(&scratch, &format!("convert guide.ine --caps --cap-distance 1e-3 -o {capped}")).expect_status(0);
        assert!(
            call(&scratch, &format!("contains stop.ine {capped}")).expect_status(1).stdout.starts_with("unbounded")
        );
    }
}

#[test]
fn the_halfspaces_count_when_a_file_was_edited() {
    let scratch = Scratch::new();
    scratch.write("square.ine", SQUARE);
    call(&scratch, "convert square.ine -o square.json").expect_status(0);
    scratch.edit("square.json", "[0.5, -1, 0]", "[3, -1, 0]");
    let run = call(&scratch, "convert square.json --onto 1 --format ext").expect_status(0);
    let ends: Vec<f64> = run.stdout.lines().filter_map(|line| line.strip_prefix("1 ")?.parse().ok()).collect();
    assert!(ends.len() == 2 && (ends[0] + ends[1] - 2.5).abs() < 1e-12, "{}", run.stdout);
}

#[test]
fn a_projection_is_drawn_and_meshed() {
    let scratch = Scratch::new();
    let corners: Vec<[u32; 4]> = (0..16).map(|bits| [1, 2, 4, 8].map(|bit| bits & bit)).collect();
    scratch.write("&box&.json", serde_json::json!({ "vertices": corners }).to_string());
    call(&scratch, "convert &box&.json --onto 1,2,4 -o box.svg -o box.obj -o box.stl").expect_status(0);
    assert_eq!(scratch.read("box.svg").matches("<title>&amp;box&amp;</title></path>").count(), 4);
    assert_eq!(scratch.read("box.obj").lines().filter(|line| line.starts_with("f ")).count(), 6);
    let stl = scratch.read("box.stl");
    let corner = |line: &str| {
        Some(glam::DVec3::from_slice(
            &line.trim().strip_prefix("vertex ")?.split(' ').map(|word| word.parse().unwrap()).collect::<Vec<f64>>(),
        ))
    };
    let corners: Vec<glam::DVec3> = stl.lines().filter_map(corner).collect();
    let volume: f64 = corners.chunks(3).map(|triangle| triangle[0].cross(triangle[1]).dot(triangle[2]) / 6.0).sum();
    assert!((volume - 16.0).abs() < 1e-6, "{volume}");
}

#[test]
fn a_bad_file_is_named_with_its_line_and_nothing_is_written() {
    let scratch = with_sharpener();
    let cases = [
        ("a.ine", SQUARE.replace("5 3", "6 3"), "line 5: 6 rows of 3 numbers are announced"),
        ("a.ine", SQUARE.replace("7 1 1", "7 nan 1"), "line 10: `nan` is not a finite number"),
        ("a.ine", SQUARE.replace("7 1 1", "7 1/0 1"), "line 10"),
        ("a.ine", SQUARE.replace("end", ""), "no `end`"),
        ("a.ine", SQUARE.replace("begin", "linearity 1 9\nbegin"), "row numbers from 1 to 5"),
        ("a.ine", SQUARE.replace("a comment", "cap: 9 1 0"), "line 2: this comment marks a cap"),
        ("a.ine", SQUARE.replace("5 3", "5 99999999999"), "over the limit of 64"),
        ("a.ptop", "# sizes\n2 99999999999999 0\n1 0 1\n".into(), "line 2"),
        ("a.json", "{\n\"vertexes\": []}".into(), "line 2: unknown field `vertexes`"),
        ("a.json", r#"{"vertices": [[1, 2], [3]]}"#.into(), "dimensions differ"),
        ("a.json", "{}".into(), "holds no polyhedron"),
        ("a.txt", SQUARE.into(), "name an .ine"),
        ("a.ine", SQUARE.into(), "but guide.ine has 6"),
    ];
    for (name, text, expected) in cases {
        scratch.write(name, text);
        let run = call(&scratch, &format!("sum {name} guide.ine -o out.json")).expect_status(2);
        assert!(run.stderr.contains(name) && run.stderr.contains(expected), "{expected}: {}", run.stderr);
        assert!(!scratch.path("out.json").exists());
    }
}

#[test]
fn the_bytes_do_not_depend_on_the_number_of_threads() {
    let scratch = with_sharpener();
    call(&scratch, "intersect guide.ine stop.ine -o slide.json").expect_status(0);
    let [one, four] = ["1", "4"].map(|threads| {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_polytol"));
        command.args(["polytope", "sum", "pivot.ine", "slide.json"]).env("RAYON_NUM_THREADS", threads);
        crate::support::finish(command.current_dir(scratch.path(""))).expect_status(0).stdout
    });
    assert_eq!(one, four);
}
