//! Files that cannot be used are refused, with the cause and the line.

use polytol::internals::step::write::{Model, Placement, Solid, Vector};

use super::draft::{Draft, open, plate};
use super::packaging::{gzip, referring_to, zip};
use super::structure::{by_mapped_items, by_operators};
use crate::support::Scratch;

#[track_caller]
fn assert_refused(content: impl AsRef<[u8]>, words: &[&str]) {
    let scratch = Scratch::new();
    scratch.write("model.step", content);
    let run = scratch.polytol(&["inspect", "model.step"]).expect_status(2);
    assert!(run.stderr.contains("model.step") && words.iter().all(|word| run.stderr.contains(word)), "{}", run.stderr);
    assert_eq!(run.stdout, "");
}

#[test]
fn other_things_with_the_extension_are_named() {
    let binary_stl = [&[b' '; 80][..], &1u32.to_le_bytes(), &1f32.to_le_bytes(), &[0; 46]].concat();
    assert_refused(binary_stl, &["STL"]);
    assert_refused("solid part\n facet normal 0 0 1\n", &["STL"]);
    assert_refused("version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 12\n", &["git lfs pull"]);
    assert_refused("", &["empty"]);
    assert_refused("<!DOCTYPE html><html>", &["web page"]);
    assert_refused(format!("{:72}S      1\n", ""), &["IGES"]);
    assert_refused(Draft::stack().text().replace("\n#9=", "\n<<<<<<< HEAD\n#9="), &["merge conflict"]);
    assert_refused(zip(&[("a.txt", ""), ("b.txt", "")]), &["no STEP file"]);
    assert_refused(zip(&[("a.stp", &Draft::stack().text()), ("b.stp", &Draft::stack().text())]), &["a.stp, b.stp"]);
}

#[test]
fn a_file_that_is_cut_anywhere_is_refused() {
    let text = Draft::stack().text();
    for length in (20..text.len() - 3).step_by(97) {
        let error = open("model.step", &text[..length]).unwrap_err();
        assert!(error.contains("cut short") && error.contains(", line "), "{length}: {error}");
    }
    for packed in [gzip(text.as_bytes()), zip(&[("model.stp", &text)])] {
        assert_refused(&packed[..packed.len() / 2], &["cut short"]);
    }
}

#[test]
fn a_dangling_reference_is_refused_on_its_line() {
    for (gone, referrer) in [("CLOSED_SHELL", "MANIFOLD_SOLID"), ("ITEM_DEFINED", "(REPRESENTATION_RELATIONSHIP(")] {
        let mut draft = Draft::stack();
        let (gone, referrer) = (draft.first(gone), draft.first(referrer));
        draft.set(gone, "");
        assert_refused(draft.text(), &[&format!("line {}:", draft.line_of(referrer)), &format!("refers to #{gone}")]);
    }
}

#[test]
fn cycles_are_refused() {
    let mut draft = Draft::stack();
    let usage = draft.first("NEXT_ASSEMBLY");
    let [top, plate] = draft.references(usage)[..] else { panic!() };
    draft.add(format!("NEXT_ASSEMBLY_USAGE_OCCURRENCE('3','','',#{plate},#{top},$)"));
    assert_refused(draft.text(), &["cycle", "stack > plate > stack", "line "]);

    let mut draft = Draft::stack();
    let measure = draft.add("LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(1.),#1)");
    draft.set(1, format!("(CONVERSION_BASED_UNIT('',#{measure})LENGTH_UNIT()NAMED_UNIT(*))"));
    assert_refused(draft.text(), &["cycle", "line "]);

    let mut draft = by_mapped_items();
    draft.edit(draft.first("ADVANCED_BREP"), "(#", &format!("(#{},#", draft.first("MAPPED_ITEM")));
    assert_refused(draft.text(), &["cycle", "line "]);

    assert_refused(referring_to("model.step").text(), &["cycle", "line "]);
}

#[test]
fn a_model_without_usable_faces_says_why() {
    assert_refused(referring_to("plate.stp").text(), &["`plate.stp`", "missing", "line "]);
    assert_refused(by_operators("2.").text(), &["scales", "line "]);
    let mut draft = Draft::stack();
    draft.set(draft.first("MANIFOLD_SOLID"), "TESSELLATED_SOLID('',(),$)");
    assert_refused(draft.text(), &["only meshes"]);
}

/// A cube under so many levels of assemblies, each with so many copies of the next.
fn nested(levels: usize, copies: usize) -> String {
    let mut model = Model::new("top");
    let mut inner = model.part("cube", Solid::block([0.0; 3], [1.0; 3]));
    for level in 1..levels {
        let outer = model.assembly(&format!("level {level}"));
        (0..copies).for_each(|_| model.place_in(outer, inner, Placement::IDENTITY));
        inner = outer;
    }
    model.place(inner, Placement::IDENTITY);
    model.to_step()
}

#[test]
fn nesting_and_instances_are_limited() {
    assert_eq!(open("model.step", nested(256, 1)).unwrap().instances.len(), 1);
    assert_refused(nested(257, 1), &["256 deep"]);
    assert_refused(nested(21, 2), &["1,000,000"]);
    assert_refused(nested(200, 2), &["1,000,000"]);
    let mut draft = Draft::stack();
    draft.edit(draft.first("PRODUCT("), "''", &("(".repeat(100_000) + &")".repeat(100_000)));
    assert_refused(draft.text(), &["256 deep", "line "]);
}

#[test]
fn a_huge_file_is_refused_packed_or_not() {
    let scratch = Scratch::new();
    std::fs::File::create(scratch.path("sparse.step")).unwrap().set_len((2 << 30) + 1).unwrap();
    assert!(scratch.polytol(&["inspect", "sparse.step"]).expect_status(2).stderr.contains("2 GiB"));
    assert_refused([gzip(b"ISO-10303-21;"), gzip(&vec![b' '; 4 << 20]).repeat(513)].concat(), &["2 GiB"]);
}

#[test]
fn a_damaged_face_is_listed_and_spares_the_others() {
    let mut draft = Draft::stack();
    let top = draft.first("ADVANCED_FACE('TOP'");
    draft.set(*draft.references(top).last().unwrap(), "");
    let scratch = Scratch::new();
    scratch.write("model.step", draft.text());
    let run = scratch.polytol(&["inspect", "model.step"]).expect_status(0);
    assert!(run.stdout.contains("5 planes, 1 hole, 1 other (1 damaged)"), "{}", run.stdout);
    assert!(run.stderr.contains(&format!("line {}: #{top}", draft.line_of(top))), "{}", run.stderr);
}

#[test]
fn only_a_study_that_tags_a_damaged_or_curved_face_is_stopped() {
    let cone = Solid::turn([60.0, 0.0, 0.0], Vector::Z, &[[0.0, 0.0], [0.0, 10.0], [10.0, 20.0], [10.0, 0.0]]);
    let (mut draft, scratch) = (Draft::lone("plate", vec![plate(), cone]), Scratch::new());
    let top = draft.first("ADVANCED_FACE('TOP'");
    draft.set(*draft.references(top).last().unwrap(), "");
    scratch.write("model.step", draft.text());
    let load = |tag: &str| {
        scratch
            .write("a.tol.toml", format!("format = 1\nmodel = 'model.step'\n[parts.plate.features]\nit = {{ {tag} }}"));
        polytol::load(scratch.path("a.tol.toml")).map_err(|error| error.to_string())
    };
    load("at = [30, 10, 0]").unwrap();
    for tag in ["face = 'TOP'", "at = [30, 10, 8]"] {
        assert!(
            load(tag).is_err_and(|error| error.contains(&format!("line {}", draft.line_of(top)))),
            "{:?}",
            load(tag)
        );
    }
    assert!(load("at = [60, 7.5, 5]").unwrap_err().contains("cone"));
}
