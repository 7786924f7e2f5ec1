//! A full turn of the crank sample, without sampling.

use polytol::{Options, Verdict};

use crate::timing::median;

const STUDY: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/samples/crank/crank.tol.toml");

pub fn run() {
    let mut options = Options::default();
    options.samples = Some(0);
    options.requirements = vec!["rod clears the web in a turn".into()];
    let sweep = || {
        let results = polytol::check(&polytol::load(STUDY).expect("the sample is a study"), &options);
        assert_eq!(results.verdict(), Verdict::Fail, "the rod rubs");
    };
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().expect("a thread can be started");
    println!("36 steps and their refinement, from reading the files to the verdict (target: under 1 s)");
    println!("  one thread   {:.3} s", one_thread.install(|| median(sweep)));
    println!("  all threads  {:.3} s", median(sweep));
}
