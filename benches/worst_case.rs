//! The support route beside clarabel, whole runs of the test cases, and random mechanisms through every route.

#[path = "../tests/suite/random/peer.rs"]
mod peer;
#[path = "../tests/suite/random/routes.rs"]
mod routes;
#[path = "../tests/suite/random/stack.rs"]
mod stack;

use std::hint::black_box;
use std::path::{Path, PathBuf};

use polytol::Options;
use polytol::internals::mechanism::Mechanism;
use polytol::internals::worst_case::{Analyser, Settings};
use rayon::prelude::*;

use self::peer::Peer;
use self::routes::{Compared, compare};
use self::stack::Stack;
use crate::timing::{median, once};

const PROBLEMS: u64 = 200;
/// How many random mechanisms `numerics` takes, unless `POLYTOL_MECHANISMS` says otherwise.
const MECHANISMS: u64 = 10_000;
const ASSEMBLY_EVERY: u64 = 25;
const SAMPLES: usize = 20;

fn studies(folders: &[&str]) -> Vec<PathBuf> {
    let sorted = |folder: &Path| {
        let mut paths: Vec<_> = folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path()).collect();
        paths.sort();
        paths
    };
    let files = folders.iter().flat_map(|top| sorted(Path::new(top))).flat_map(|case| sorted(&case));
    files.filter(|path| path.to_string_lossy().ends_with(".tol.toml")).collect()
}

pub fn beside_clarabel() {
    println!("every distance that is one cone programme a corner, one thread (target: 10 times faster)");
    race(
        "test cases and samples",
        studies(&["tests/cases", "samples"]).iter().map(|study| stack::mechanism(study)),
        true,
    );
    race("random pinned stacks", (0..PROBLEMS).map(|seed| Stack::new(seed).write().mechanism()), false);
}

fn race(name: &str, mechanisms: impl Iterator<Item = Mechanism>, repeats: bool) {
    let (mut own, mut theirs, mut figures, mut difference) = (0.0, 0.0, 0, 0.0_f64);
    let time = |work: &dyn Fn()| if repeats { median(work) } else { once(work).1 };
    for mechanism in mechanisms {
        let Some(peer) = Peer::new(&mechanism) else { continue };
        let in_place = mechanism.requirements.iter().filter(|one| one.kind == "distance" && one.sweep.is_none());
        let solved: Vec<_> = in_place.filter_map(|one| Some((one, peer.range(one)?))).collect();
        let analyse = || {
            let analyser = Analyser::new(&mechanism, Settings::default());
            solved.iter().map(|(distance, _)| analyser.analyse(distance)).collect::<Vec<_>>()
        };
        if solved.is_empty() {
            continue;
        }
        own += time(&|| _ = black_box(analyse()));
        theirs += time(&|| solved.iter().for_each(|(distance, _)| _ = black_box(peer.range(distance))));
        figures += 2 * solved.len();
        for (analysis, (_, [least, most])) in analyse().into_iter().zip(&solved) {
            let [min, max] =
                [analysis.min, analysis.max].map(|extreme| extreme.map_or(f64::INFINITY, |extreme| extreme.bound));
            difference = difference.max((min - least).abs().max((max - most).abs()) / (most - least).max(1e-3));
        }
    }
    println!("  {name}, {figures} bounds, apart by at most {difference:.1e} of their range");
    println!("    polytol {:.1} ms, clarabel {:.1} ms: {:.1} times faster", 1e3 * own, 1e3 * theirs, theirs / own);
}

pub fn cases() {
    let mut options = Options::default();
    options.samples = Some(0);
    println!("from reading the files to the verdicts, without sampling (target: under 50 ms for a test case)");
    for study in studies(&["tests/cases", "samples"]) {
        let seconds = median(|| polytol::check(&polytol::load(&study).expect("the cases are studies"), &options));
        println!("  {:8.1} ms  {}", 1e3 * seconds, study.display());
    }
}

pub fn numerics() {
    let count = std::env::var("POLYTOL_MECHANISMS").ok().and_then(|count| count.parse().ok()).unwrap_or(MECHANISMS);
    let outcome = |seed: u64| {
        let written = Stack { assembly: seed.is_multiple_of(ASSEMBLY_EVERY), ..Stack::new(seed) }.write();
        compare(&written, SAMPLES).inspect_err(|fault| println!("  seed {seed}: {fault}")).ok()
    };
    let (outcomes, seconds) = once(|| (0..count).into_par_iter().filter_map(outcome).collect::<Vec<_>>());
    let faults = count as usize - outcomes.len();
    println!("{count} random mechanisms in {seconds:.0} s, {faults} with a fault");
    println!("  {:?}", outcomes.into_iter().fold(Compared::default(), |sum, one| sum + one));
    assert_eq!(faults, 0);
}
