//! All benchmarks: `cargo bench` runs every one, and `cargo bench -- NAME` those whose name holds NAME.

mod import;
mod joints;
mod large;
mod motion;
mod polytope;
mod sampling;
mod timing;
mod worst_case;

/// Each prints its figures beside its peer and its target.
const BENCHMARKS: &[(&str, fn())] = &[
    // One to a line.
    ("joints", joints::run),
    ("cases", worst_case::cases),
    ("clarabel", worst_case::beside_clarabel),
    ("flange", large::flange),
    ("import", import::run),
    ("motion", motion::run),
    ("numerics", worst_case::numerics),
    ("polytope", polytope::run),
    ("scale", large::scale),
    ("sampling", sampling::run),
];

fn main() {
    let wanted: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let is_wanted = |name: &str| wanted.is_empty() || wanted.iter().any(|word| name.contains(word));
    if !BENCHMARKS.iter().any(|(name, _)| is_wanted(name)) {
        let names: Vec<&str> = BENCHMARKS.iter().map(|(name, _)| *name).collect();
        eprintln!("no such benchmark; there are: {}", names.join(", "));
        std::process::exit(2);
    }
    for (name, run) in BENCHMARKS.iter().filter(|(name, _)| is_wanted(name)) {
        println!("\n== {name}");
        run();
    }
}
