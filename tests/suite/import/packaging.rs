//! The text of a file, its archives, and the files that it refers to.

use std::io::{Cursor, Write};

use flate2::{Compression, write::GzEncoder};
use polytol::internals::step::Assembly;
use zip::{ZipWriter, write::SimpleFileOptions};

use super::draft::{Draft, assert_plates, open, placements, plate};
use crate::support::Scratch;

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packer = GzEncoder::new(Vec::new(), Compression::default());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

pub fn zip(members: &[(&str, &str)]) -> Vec<u8> {
    let mut packer = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in members {
        packer.start_file(*name, SimpleFileOptions::default()).unwrap();
        packer.write_all(text.as_bytes()).unwrap();
    }
    packer.finish().unwrap().into_inner()
}

/// The stack, with the plate's shape left in another file.
pub fn referring_to(file: &str) -> Draft {
    let mut draft = Draft::stack();
    let (shape, solid) = (draft.first("ADVANCED_BREP"), draft.first("MANIFOLD_SOLID"));
    draft.edit(shape, &format!(",#{solid})"), ")");
    draft.set(solid, "");
    let (kind, plate) = (draft.add("DOCUMENT_TYPE('')"), draft.all("PRODUCT_DEFINITION(")[1]);
    let document = draft.add(format!("DOCUMENT_FILE('{file}','',$,#{kind},'',$)"));
    draft.add(format!("APPLIED_DOCUMENT_REFERENCE(#{document},'',(#{plate}))"));
    draft
}

#[test]
fn the_layout_and_encoding_of_the_text_do_not_matter() {
    let text = Draft::stack().text();
    let unbroken = text.replace('\n', "");
    let (head, data) = text.split_once("DATA;\n").unwrap();
    let mut lines: Vec<&str> = data.lines().collect();
    let count = lines.len() - 2;
    lines[..count].reverse();
    let forms: [Vec<u8>; 11] = [
        format!("\u{feff}{text}").into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.to_lowercase().into(),
        text.replace(',', " /* it's #1=A(); */ ,\t").replace('=', " = ").into(),
        text.replace("\n#40=", "\nENDSEC;\nDATA('more',('AP242'));\n#40=").into(),
        format!("{text}\0\x1a").into(),
        format!("{head}DATA;\n{}", lines.join("\n")).into(),
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        unbroken.as_bytes().chunks(72).collect::<Vec<_>>().join(&b"\r\n"[..]),
        unbroken.into(),
    ];
    for (number, form) in forms.iter().enumerate() {
        assert_plates(&open("model.stp", form).unwrap_or_else(|error| panic!("{number}: {error}")), &placements());
    }
}

#[test]
fn a_product_keeps_its_name_in_every_encoding() {
    let text = Draft::stack().text();
    let pieces: Vec<&[u8]> = text.split("plate").map(str::as_bytes).collect();
    for name in [&b"Geh\xe4use"[..], "Gehäuse".as_bytes(), br"Geh\X2\00E4\X0\use", b"Geh\\X\\E4\r\nuse"] {
        assert_eq!(open("model.stp", pieces.join(name)).unwrap().parts[0].product, "Gehäuse");
    }
}

#[test]
fn archives_are_told_by_their_content() {
    let (text, top) = (Draft::stack().text(), referring_to("parts/plate.stp").text());
    let part = Draft::lone("plate", vec![plate()]).text();
    let forms = [
        ("model.stpZ", gzip(text.as_bytes())),
        ("model.step", gzip(text.as_bytes())),
        ("model.stpZ", zip(&[("model", &text)])),
        ("model.zip", zip(&[("read me.txt", "hello"), ("__MACOSX/._model.stp", ""), ("model.STP", &text)])),
        ("model.zip", zip(&[("job/parts/plate.stp", &part), ("job/top.stp", &top)])),
    ];
    for (name, bytes) in forms {
        assert_plates(&open(name, bytes).unwrap(), &placements());
    }
}

#[test]
fn an_external_file_is_found_as_the_exporter_spelled_it() {
    let spellings = [
        ("plate.stp", "plate.stp"),
        ("PLATE.STP", "plate.stp"),
        (r"parts\\plate.stp", "parts/plate.stp"),
        (r"C:\\Users\\ann\\plate.stp", "plate.stp"),
    ];
    for (written, path) in spellings {
        let scratch = Scratch::new();
        scratch.write("top.stp", referring_to(written).text());
        scratch.write(path, Draft::lone("plate", vec![plate()]).text());
        let assembly = Assembly::open(&scratch.path("top.stp")).unwrap();
        assert_plates(&assembly, &placements());
        assert_eq!(assembly.path(&assembly.instances[1]), ["stack", "plate:2"]);
    }
}

#[test]
fn an_external_file_is_read_only_from_the_models_folder() {
    let scratch = Scratch::new();
    scratch.write("plate.stp", Draft::lone("plate", vec![plate()]).text());
    for written in ["../plate.stp".to_owned(), scratch.path("plate.stp").display().to_string()] {
        scratch.write("job/top.stp", referring_to(&written).text());
        let error = Assembly::open(&scratch.path("job/top.stp")).unwrap_err();
        assert!(error.message.contains("outside the model's folder"), "{error}");
    }
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink(scratch.path("plate.stp"), scratch.path("job/link.stp")).unwrap();
        scratch.write("job/top.stp", referring_to("link.stp").text());
        assert!(Assembly::open(&scratch.path("job/top.stp")).unwrap_err().message.contains("outside"));
    }
}

#[test]
fn a_study_reads_the_same_however_it_was_saved() {
    let scratch = Scratch::new();
    scratch.write("cad/stack.step", Draft::stack().text());
    let study = "format = 1\nmodel = 'cad/stack.step'\n[parts.plate.features]\nbase = { at = [30, 10, 0], datum = 'A' }
        hole = { at = [13, 10, 4], size = '6 +0.2/-0.1', tolerances = ['position Ø0.25 M | A'] } # not ±\n";
    let forms: [Vec<u8>; 7] = [
        study.into(),
        format!("\u{feff}{study}").replace('\n', "\r\n").into(),
        format!("\u{feff}{study}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        study.chars().map(|letter| u8::try_from(letter).unwrap()).collect(),
        study.replace("cad/", "cad\\").into(),
        study.replace("'cad/stack.step'", "\"cad\\stack.step\"").into(),
        study.replace("+0.2/-0.1", "+0,2/−0,1").replace("0.25", "0,25").into(),
    ];
    for form in forms {
        scratch.write("a.tol.toml", form);
        assert_eq!(
            scratch.polytol(&["gauge", "a.tol.toml", "--csv", "-"]).expect_status(0).rows()[0].number("boundary"),
            5.65
        );
    }
}
