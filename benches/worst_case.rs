//! The support route beside clarabel, whole runs of the test cases, and random mechanisms through every route.

#[path = "../tests/suite/random/peer.rs"]
mod peer;
#[path = "../tests/suite/random/routes.rs"]
mod routes;
#[path = "../tests/suite/random/stack.rs"]
mod stack;

use std::path::Path;

use polytol::Options;
use polytol::internals::worst_case::{Analyser, Settings};
use rayon::prelude::*;

use self::peer::Peer;
use self::routes::{Compared, compare};
use self::stack::Stack;
use crate::timing::{median, once};

const PROBLEMS: u64 = 200;
/// How many random mechanisms `numerics` takes, unless `POLYTOL_MECHANISMS` says otherwise.
const MECHANISMS: u64 = 10_000;

pub fn beside_clarabel() {
    let (mut own, mut theirs, mut figures, mut difference) = (0.0, 0.0, 0, 0.0_f64);
    for mechanism in (0..PROBLEMS).map(|seed| Stack::new(seed).write().mechanism()) {
        let distances = &mechanism.requirements[..2];
        let solve = || {
            Peer::new(&mechanism)
                .and_then(|peer| distances.iter().map(|one| peer.range(one)).collect::<Option<Vec<_>>>())
        };
        let (Some(truths), seconds) = once(solve) else { continue };
        let (analyses, own_seconds) = once(|| {
            let analyser = Analyser::new(&mechanism, Settings::default());
            distances.iter().map(|distance| analyser.analyse(distance)).collect::<Vec<_>>()
        });
        (own, theirs, figures) = (own + own_seconds, theirs + seconds, figures + 2 * distances.len());
        for (analysis, [least, most]) in analyses.into_iter().zip(truths) {
            let [min, max] =
                [analysis.min, analysis.max].map(|extreme| extreme.map_or(f64::INFINITY, |extreme| extreme.bound));
            difference = difference.max((min - least).abs().max((max - most).abs()) / (most - least).max(1e-3));
        }
    }
    println!("{figures} bounds on random stacks, one thread (target: 10 times faster)");
    println!("  polytol {own:.3} s, clarabel {theirs:.3} s: {:.1} times faster", theirs / own);
    println!("  they differ by at most {difference:.1e} of the range");
}

pub fn cases() {
    let mut options = Options::default();
    options.samples = Some(0);
    println!("from reading the files to the verdicts, without sampling (target: under 50 ms)");
    let sorted = |folder: &Path| {
        let mut paths: Vec<_> = folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path()).collect();
        paths.sort();
        paths
    };
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let studies =
        ["tests/cases", "samples"].into_iter().flat_map(|top| sorted(&root.join(top))).flat_map(|case| sorted(&case));
    for study in studies.filter(|path| path.to_string_lossy().ends_with(".tol.toml")) {
        let seconds = median(|| polytol::check(&polytol::load(&study).expect("the cases are studies"), &options));
        println!("  {:8.1} ms  {}", 1e3 * seconds, study.strip_prefix(root).unwrap_or(&study).display());
    }
}

pub fn numerics() {
    let count = std::env::var("POLYTOL_MECHANISMS").ok().and_then(|count| count.parse().ok()).unwrap_or(MECHANISMS);
    let outcome = |seed: u64| {
        let written = Stack::new(seed).write();
        compare(&written, 40).inspect_err(|fault| println!("  seed {seed}: {fault}")).ok()
    };
    let (outcomes, seconds) = once(|| (0..count).into_par_iter().filter_map(outcome).collect::<Vec<_>>());
    let faults = count as usize - outcomes.len();
    println!("{count} random mechanisms in {seconds:.0} s, {faults} with a fault");
    println!("  {:?}", outcomes.into_iter().fold(Compared::default(), |sum, one| sum + one));
    assert_eq!(faults, 0);
}
