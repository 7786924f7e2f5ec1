use super::*;
use crate::study::{Iso2768, Units, parse};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use std::path::Path;

const MM: Units = Units::Millimetres;

const SIZES: [(&str, &[&str]); 10] = [
    ("20 ±0.1", &["20 +/-0.1", "Ø20±0,1", "20\u{a0}+/− .1", "20 +0.1/-0.1", "20 +-0.1"]),
    ("20 +0.2/-0.1", &["20 +0,2/−0,1", "20 +0.2 -0.1", "20 –0.1 / +0.2", "20,0+0,2/-0,1"]),
    ("20 +0.3/+0.2", &["20 +0.2/+0.3"]),
    ("20 +0/-0.1", &["20 0/-0.1", "20 -0.1/0"]),
    ("+0/-0.1", &["0/-0.1"]),
    ("19.9..20.1", &["19,9 .. 20,1", "19.9…20.1", "19.9...20.1", "20.1/19.9"]),
    ("0.5..0.6", &[".5...6"]),
    ("20 H7 E", &["⌀20H7 Ⓔ", "20 H7 (E)", "20 H7 e"]),
    ("20 e7", &["20e7"]),
    ("JS9", &["Js9"]),
];

const FRAMES: [(&str, &[&str]); 10] = [
    (
        "position ⌀0.05 M | A | B M | C",
        &["⌖ Ø0,05Ⓜ|A|BⓂ|C", "| ⌖ | ø.05 (M) | a | b (m) | c |", "TRUE POSITION dia 0.05 MMC | A | B MMB | C"],
    ),
    ("composite position ⌀0.1 L P 12 SZ SEP | A", &["Composite ⌖ ⌀0.1 Ⓟ12 Ⓛ sep reqt sz | A"]),
    ("profile 0.4 U 0.1 | nominal", &["⌓ 0.4Ⓤ0.1 | NOMINAL", "profile of a surface 0.4 u0,1 | nominal"]),
    ("profile 0.4 UZ -0.1 CZ SIM", &["surface profile 0.4 UZ−0.1 CZ SIM"]),
    ("total runout 0.02 | A-B", &["⌰ 0.02 | A–B", "Total-Runout 0.02 | (A-B)", "total run-out 0.02|A - B"]),
    ("coaxiality 0.1 | A-B M", &["◎0.1|AⓂ-BⓂ", "coaxiality 0.1 | (A-B) M"]),
    ("perpendicularity 0.1 along X | A", &["⟂ 0.1 along -x | A", "⊥ 0.1 along [2,0,0] | A", "⟂ 0.1 along 1 0 0|A"]),
    ("parallelism 0.1 along [0.6, 0.8, 0] | A", &["∥ 0.1 along (1,5; 2; 0) | A", "// 0.1 along [1,5, 2, 0] | A"]),
    ("position 0.1 | L | M L", &["position 0.1|l|m l"]),
    ("flatness 0.01", &["⏥ 0,01"]),
];

fn limits(text: &str, size: f64, internal: Option<bool>) -> Result<Option<[f64; 2]>, Mistake> {
    let general = Iso2768::parse("ISO 2768-m").unwrap().unwrap();
    let limits = Size::parse(text, MM)?.resolve(Drawn { size, internal, units: MM }, Some(&general))?;
    Ok(limits.map(|limits| limits.map(|limit| (limit * 1e9).round() / 1e9)))
}

#[test]
fn every_spelling_prints_back_as_the_plain_one() {
    for (plain, others) in SIZES {
        for text in others.iter().chain([&plain]) {
            assert_eq!(Size::parse(text, MM).map(|size| size.text(MM)), Ok(plain.to_owned()), "{text}");
        }
    }
    for (plain, others) in FRAMES {
        for text in others.iter().chain([&plain]) {
            assert_eq!(Frame::parse(text, MM).map(|frame| frame.to_string()), Ok(plain.to_owned()), "{text}");
        }
    }
}

#[test]
fn a_size_without_its_first_number_follows_the_model() {
    assert_eq!(limits("±0.1", 31.0, None), Ok(Some([30.9, 31.1])));
    assert_eq!(limits("g6", 25.0, Some(false)), Ok(Some([24.98, 24.993])));
    assert_eq!(limits("40", 40.0, None), Ok(Some([39.7, 40.3])));
}

#[test]
fn the_drawn_size_is_the_nominal_or_within_the_limits() {
    for drawn in [10.0, 10.0009, 10.25, 10.3009] {
        assert_eq!(limits("10 +0.3/+0.2", drawn, Some(true)), Ok(Some([10.2, 10.3])));
    }
    for (text, drawn) in [("10 +0.3/+0.2", 10.1), ("10 +0.3/+0.2", 10.302), ("19.9..20.1", 21.0)] {
        assert!(limits(text, drawn, Some(true)).unwrap_err().message.contains("drawn at"), "{text}");
    }
    assert!(limits("20 h7", 20.0, Some(true)).unwrap_err().cure.contains("`H7`"));
}

#[test]
fn inches_become_millimetres() {
    let frame = Frame::parse("position .01 P .5 along [1, 0, 0] | A", Units::Inches).unwrap();
    assert_eq!((frame.width, frame.projected), (0.254, Some(12.7)));
    assert_eq!(frame.text(Units::Inches), "position 0.01 P 0.5 along X | A");
    assert_eq!(Size::parse("1 +.01/-0", Units::Inches).unwrap().text(MM), "25.4 +0.254/-0");
}

#[test]
fn a_mistake_says_what_is_wrong_or_how_to_cure_it() {
    let said = |mistake: Mistake| format!("{} {}", mistake.message, mistake.cure);
    for (text, words) in [
        ("", "lacks a size"),
        ("19.9-20.1", "both deviations"),
        ("20 0.2/-0.1", "end of the size"),
        ("20 H7/g6", "one class"),
        ("20 I7", "not a class"),
        ("20 H19", "grade"),
        ("20 mm", "leave the unit out"),
        ("20 Â±0.1", "encoding"),
    ] {
        assert!(said(Size::parse(text, MM).unwrap_err()).contains(words), "{text}");
    }
    for (text, words) in [
        ("postion 0.1 | A", "did you mean `position`"),
        ("position -0.1 | A", "width"),
        ("position 0.1 A", "follows a `|`"),
        ("position 0.1 M L | A", "twice"),
        ("position 0.1 | A | A", "twice"),
        ("position 0.1 | A || C", "letter"),
        ("position 0.1 | A | nominal", "stands alone"),
        ("position 0.1 | A M-B", "share one modifier"),
        ("position 0.1 along [0, 0, 0] | A", "direction"),
        ("flatness 0.1 | A", "no datum"),
        ("flatness 0.1/25", "per unit"),
        ("parallelism 0.1", "needs a datum"),
        ("profile 0.1 M | A", "no M or L"),
        ("profile 0.1 U 0.2 | A", "from 0 to"),
        ("⌒ 0.1 | A", "each section"),
    ] {
        assert!(said(Frame::parse(text, MM).unwrap_err()).contains(words), "{text}");
    }
}

#[test]
fn rewriting_keeps_the_spelling_and_the_middle() {
    let rewritten = |quoted: &str, change: &dyn Fn(&crate::study::Study, &Span) -> Option<String>| {
        change(&parse(Path::new(""), &format!("x = {quoted}")).0, &(4..4 + quoted.len())).unwrap()
    };
    let frame = |quoted, width| rewritten(quoted, &|study, span| study.rewrite_frame(span, width));
    assert_eq!(frame("'⌖ Ø0,1Ⓜ|A'", 0.25), "\"⌖ Ø0,25Ⓜ|A\"");
    assert_eq!(frame("\"profile 0.4 U 0.1 | A\"", 0.6), "\"profile 0.6 U 0.2 | A\"");
    assert_eq!(frame("\"profile 0.4 U 0.1 | A\"", 0.1), "\"profile 0.1 UZ -0.1 | A\"");
    let size = |quoted, limits| rewritten(quoted, &|study, span| study.rewrite_size(span, 20.0, limits));
    assert_eq!(size("\"20 H7 E\"", [20.0, 20.05]), "\"20 +0.05/-0 E\"");
    assert_eq!(size("\"±0,1\"", [19.7, 20.3]), "\"±0,3\"");
    assert_eq!(size("\"19,9..20,1\"", [19.8, 20.2]), "\"19,8..20,2\"");
    assert_eq!(size("\"19.9..20.3\"", [20.05, 20.15]), "\"+0.15/+0.05\"");
}

#[test]
fn a_mutated_notation_is_refused_or_prints_back_to_itself() {
    let seeds: Vec<Vec<char>> = (SIZES.iter().chain(&FRAMES))
        .flat_map(|(plain, others)| others.iter().chain([plain]))
        .map(|text| text.chars().collect())
        .collect();
    let mut random = Xoshiro256PlusPlus::seed_from_u64(286);
    let mut accepted = 0;
    for _ in 0..20_000 {
        let mut text = seeds[random.random_range(0..seeds.len())].clone();
        let other = &seeds[random.random_range(0..seeds.len())];
        let [start, from] = [text.len(), other.len()].map(|length| random.random_range(0..length));
        let end = (start + random.random_range(0..3)).min(text.len());
        text.splice(start..end, other[from..].iter().copied().take(random.random_range(0..4)));
        let text: String = text.into_iter().collect();
        if let Ok(size) = Size::parse(&text, MM) {
            assert_eq!(Size::parse(&size.text(MM), MM).map(|again| again.text(MM)), Ok(size.text(MM)), "{text}");
            accepted += 1;
        }
        if let Ok(frame) = Frame::parse(&text, MM) {
            let again = Frame::parse(&frame.to_string(), MM).unwrap();
            assert_eq!((again.kind, again.material, again.datums), (frame.kind, frame.material, frame.datums));
            assert!((again.width - frame.width).abs() < 1e-6, "{text}");
            accepted += 1;
        }
    }
    assert!(accepted > 2000, "{accepted}");
}
