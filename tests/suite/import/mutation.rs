//! Seeded mutations of models, sizes and frames: whatever comes in, no panic and no hang.
//!
//! `POLYTOL_FUZZ_SECONDS=600` keeps each test going for so long. `POLYTOL_FUZZ_SEED` is the first seed, and
//! `POLYTOL_FUZZ_MODELS` a folder of more STEP files to start from.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};

use polytol::internals::step::{Assembly, Landmarks, SurfaceKind};
use polytol::internals::study::{DatumSystem, Frame, Size, Units};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use super::packaging::{gzip, referring_to, zip};
use super::structure::{by_mapped_items, by_operators};
use super::surfaces::{disguised_cylinders, disguised_edges, disguised_planes};
use crate::support::{Scratch, repository};

/// One input that takes longer than this is as good as a hang.
const PATIENCE: Duration = Duration::from_secs(30);
const NUMBERS: [&str; 12] =
    ["0.", "-1.", "1.E-300", "1.E300", "1.E11", "1.E-7", "0.5", "3", "64", "4294967296", "99999999999999999999", "NaN"];
const PUNCTUATION: [&str; 16] =
    ["(", ")", ",", ";", "'", "#", "$", "*", "/*", "\\X2\\", "=", "\n", "()", ".T.", ".F.", "\u{0}"];
const SIZES: [&str; 7] =
    ["20 ±0.1", "Ø20 +/-0,1", "20 +0.2/−0.1", "19.9..20.1", "20 H7 E", "js6", "0.3897 +.0003/+.0002"];
const FRAMES: [&str; 6] = [
    "position ⌀0.05 M | A | B M | C",
    "composite ⌖ Ø0,1 Ⓜ P 12 CZ SIM | A-B | C Ⓛ",
    "profile 0.4 UZ -0.1 | nominal",
    "profile 0.4 U 0.1 SZ SEP | A",
    "⟂ 0.1 along [1, 0, 0] | A",
    "total runout 0.02 along X | A-B",
];

fn setting(name: &str) -> Option<u64> {
    std::env::var(name).ok()?.parse().ok()
}

/// Runs at least `cases` seeds. Each tells whether its input was accepted, and both outcomes must occur.
fn fuzz(cases: u64, run: impl Fn(&mut Random) -> bool) {
    let end = Instant::now() + Duration::from_secs(setting("POLYTOL_FUZZ_SECONDS").unwrap_or(0));
    let (first, mut outcomes, mut failed) = (setting("POLYTOL_FUZZ_SEED").unwrap_or(0), [0; 2], Vec::new());
    for seed in (first..).take_while(|seed| seed - first < cases || Instant::now() < end) {
        let start = Instant::now();
        match catch_unwind(AssertUnwindSafe(|| run(&mut Random::seed_from_u64(seed)))) {
            Ok(accepted) if start.elapsed() < PATIENCE => outcomes[usize::from(accepted)] += 1,
            _ => failed.push(seed),
        }
    }
    println!("{} inputs refused, {} accepted", outcomes[0], outcomes[1]);
    assert!(failed.is_empty(), "these seeds panic or hang: {failed:?}");
    assert!(outcomes.iter().all(|&count| count > 0));
}

/// Words, numbers and references whole; any other character by itself.
fn tokens(text: &str) -> Vec<&str> {
    let is_word = |letter: char| letter.is_ascii_alphanumeric() || "#._-".contains(letter);
    let (mut tokens, mut rest) = (Vec::new(), text);
    while let Some(first) = rest.chars().next() {
        let length = rest.find(|letter| !is_word(letter)).unwrap_or(rest.len()).max(first.len_utf8());
        tokens.push(&rest[..length]);
        rest = &rest[length..];
    }
    tokens
}

/// Most changes put a token of the same kind in a token's place, so that the text still parses.
fn mutate<'a>(original: &[&'a str], spare: &[&'a str], most: usize, random: &mut Random) -> String {
    let kind = |token: &str| match token.as_bytes()[0] {
        b'0'..=b'9' | b'-' => b'0',
        b'A'..=b'Z' | b'a'..=b'z' => b'A',
        other => other,
    };
    let mut tokens = original.to_vec();
    for _ in 0..random.random_range(1..=most) {
        let mut places = (0..8).map(|_| random.random_range(0..tokens.len())).collect::<Vec<_>>();
        places.sort_by_key(|&at| tokens[at].len() < 2 || tokens.get(at + 1) == Some(&"="));
        let (at, own) = (places[0], kind(tokens[places[0]]));
        match random.random_range(0..16) {
            0 => tokens.insert(at, PUNCTUATION.choose(random).unwrap()),
            1 if tokens.len() > 8 => drop(tokens.drain(at..tokens.len().min(at + random.random_range(1..6)))),
            2 => tokens.insert(at, spare.choose(random).unwrap()),
            3..10 if own == b'0' => tokens[at] = NUMBERS.choose(random).unwrap(),
            choice => {
                // A neighbour is often of a type that fits, and closes a cycle.
                let pool = if choice < 10 { &tokens[at.saturating_sub(60)..tokens.len().min(at + 60)] } else { spare };
                let alike = (0..50).map(|_| *pool.choose(random).unwrap()).find(|other| kind(other) == own);
                tokens[at] = alike.unwrap_or("$");
            }
        }
    }
    tokens.concat()
}

fn models() -> Vec<String> {
    let structures = vec![by_mapped_items(), by_operators("1."), referring_to("other.stp")];
    let drafts = [disguised_cylinders(), disguised_planes(), disguised_edges(), structures].concat();
    let more = std::env::var("POLYTOL_FUZZ_MODELS").into_iter().flat_map(|folder| std::fs::read_dir(folder).unwrap());
    let files = more.map(|file| file.unwrap().path()).chain([repository("tests/cases/pin-washer/pin-washer.step")]);
    let mut files: Vec<_> = files.collect();
    files.sort();
    let read = files.iter().map(|path| String::from_utf8_lossy(&std::fs::read(path).unwrap()).into_owned());
    drafts.iter().map(|draft| draft.text()).chain(read).collect()
}

fn read_everything(assembly: &Assembly) {
    assert!(assembly.instances.iter().all(|instance| instance.placement.is_finite()));
    for part in &assembly.parts {
        let landmarks = Landmarks::new(part.surfaces());
        for (index, surface) in part.surfaces().iter().enumerate() {
            match &surface.kind {
                SurfaceKind::Plane(plane) => assert!(plane.normal.is_normalized() && plane.point.is_finite()),
                SurfaceKind::Cylinder { cylinder, .. } => assert!(cylinder.diameter > 0.0 && cylinder.length() > 0.0),
                SurfaceKind::Other(_) | SurfaceKind::Damaged(_) => {}
            }
            if index % 4 == 0 {
                landmarks.of(index, 1.0);
            }
        }
    }
}

#[test]
fn mutated_models_are_read_or_refused() {
    let (models, scratch) = (models(), Scratch::new());
    scratch.write("other.stp", &models[0]);
    let models: Vec<Vec<&str>> = models.iter().map(|text| tokens(text)).collect();
    fuzz(600, |random| {
        let own = models.choose(random).unwrap();
        let spare = if random.random_bool(0.8) { own } else { models.choose(random).unwrap() };
        let text = mutate(own, spare, 12, random);
        let mut bytes = match random.random_range(0..40) {
            0 => gzip(text.as_bytes()),
            1 => zip(&[("model.stp", &text)]),
            _ => text.into_bytes(),
        };
        if random.random_bool(0.1) || bytes[0] != b'I' {
            let at = random.random_range(0..bytes.len());
            bytes[at] = random.random();
        }
        scratch.write("model.stp", bytes);
        Assembly::open(&scratch.path("model.stp")).inspect(read_everything).is_ok()
    });
}

/// `read` gives the plain spelling of what it accepts.
fn fuzz_notation(examples: &[&str], read: fn(&str, Units) -> Option<String>) {
    let spare: Vec<&str> = SIZES.iter().chain(&FRAMES).flat_map(|text| tokens(text)).collect();
    fuzz(20_000, |random| {
        let mut text = mutate(&tokens(examples.choose(random).unwrap()), &spare, 3, random);
        if random.random_bool(0.2) {
            let at = text.char_indices().map(|(at, _)| at).nth(random.random_range(0..20)).unwrap_or(0);
            text.insert(at, char::from_u32(random.random_range(0..0x2500)).unwrap());
        }
        let units = if random.random() { Units::Inches } else { Units::Millimetres };
        read(&text, units)
            .inspect(|plain| assert!(!plain.split('|').next().unwrap().contains("NaN"), "{text} is read as {plain}"))
            .is_some()
    });
}

#[test]
fn mutated_sizes_are_read_or_refused() {
    fuzz_notation(&SIZES, |text, units| Size::parse(text, units).ok().map(|size| size.text(units)));
}

#[test]
fn mutated_frames_are_read_or_refused() {
    fuzz_notation(&FRAMES, |text, units| {
        let datums = text.split_once('|').and_then(|(_, datums)| DatumSystem::parse(datums).ok());
        Frame::parse(text, units).ok().map(|frame| format!("{} {datums:?}", frame.text(units)))
    });
}
