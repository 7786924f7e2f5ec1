//! A large assembly of distinct parts, through `check` and through OpenCASCADE.
//!
//! Each reader runs in a process of its own, so that its peak memory can be told. `POLYTOL_PYTHON` names a Python
//! that has `cadquery-ocp`.

use std::path::Path;
use std::process::Command;

use polytol::internals::step::Assembly;
use polytol::internals::step::write::{Axis, Model, Pick, Profile, shift};

use crate::timing::once;

const MEGABYTES: [usize; 3] = [10, 30, 100];
const RUNS: usize = 3;
/// Tells a child process what to read: a study to check, or a model to read whole.
const CHILD: &str = "POLYTOL_BENCH_READ";
const STUDY: &str = r#"
format = 1
model = "large.step"

[parts.plate-0]
features = { top = { face = "TOP" }, base = { face = "BASE" } }
dimensions = [{ from = "base", to = "top", size = "8 ±0.1" }]

[parts.plate-1]
features = { top = { face = "TOP" }, base = { face = "BASE" } }
dimensions = [{ from = "base", to = "top", size = "8 ±0.1" }]

[[joints]]
between = ["plate-0.top", "plate-1.base"]

[[requirements]]
name = "height"
kind = "distance"
from = "plate-0.base"
to = "plate-1.top"
max = 16.5
"#;
/// Prints the seconds to parse, the seconds to parse and build the shapes, and the peak kilobytes.
const OPEN_CASCADE: &str = "
import resource, sys, time
from OCP.STEPControl import STEPControl_Reader
start, reader = time.perf_counter(), STEPControl_Reader()
reader.ReadFile(sys.argv[1])
parsed = time.perf_counter()
assert reader.TransferRoots() > 0
print(parsed - start, time.perf_counter() - start, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
";

pub fn run() {
    if let Ok(path) = std::env::var(CHILD) {
        return read(Path::new(&path));
    }
    let folder = tempfile::tempdir().unwrap();
    let (model, study) = (folder.path().join("large.step"), folder.path().join("large.tol.toml"));
    std::fs::write(&study, STUDY).unwrap();
    let bytes_a_part = stack(20).len() / 20;
    let mut seconds = [0.0; 2];
    for wanted in MEGABYTES {
        let parts = wanted * 1_000_000 / bytes_a_part;
        let mut text = stack(parts);
        // Longer entity numbers make the estimate overshoot.
        let parts = parts * wanted * 1_000_000 / text.len();
        text = stack(parts);
        let size = text.len() as f64 / 1e6;
        std::fs::write(&model, text).unwrap();
        println!("{size:.0} MB, {parts} parts");
        seconds = [("check, two parts used", &study), ("every face of every part", &model)].map(|(name, path)| {
            let [seconds, kilobytes] = best_of_runs(path);
            let (speed, memory) = (size / seconds, kilobytes * 1.024e-3 / size);
            println!("  {name:26}{seconds:7.3} s {speed:5.0} MB/s, memory {memory:.2} times the file");
            seconds
        });
    }
    println!("targets for check: memory at most 3 times the file; linear growth; 20 times OpenCASCADE");
    let python = std::env::var("POLYTOL_PYTHON").unwrap_or_else(|_| "python3".into());
    let Some([parsing, whole, kilobytes]) = figures(Command::new(python).args(["-c", OPEN_CASCADE]).arg(&model)) else {
        return println!("OpenCASCADE: skipped; set POLYTOL_PYTHON to a Python that has cadquery-ocp");
    };
    println!("OpenCASCADE: {whole:.1} s, of which {parsing:.1} s parsing; {:.0} MB", kilobytes * 1.024e-3);
    println!(
        "  check is {:.0} times faster; {:.0} times against parsing alone",
        whole / seconds[0],
        parsing / seconds[0]
    );
    println!("  reading every face is {:.0} times faster", whole / seconds[1]);
}

/// Plates with 24 holes, one on another, each a product of its own.
fn stack(parts: usize) -> String {
    let centres = (0..24).map(|hole| [15.0 + 17.3 * f64::from(hole % 6), 15.0 + 16.7 * f64::from(hole / 6)]);
    let plate = Profile::rounded_rectangle([0.0, 0.0], [120.0, 80.0], 5.0).holes(centres, 6.6);
    let plate = plate.extrude(Axis::Z, 0.0, 8.0).name("BASE", Pick::Z(0.0)).name("TOP", Pick::Z(8.0));
    let mut model = Model::new("stack");
    for number in 0..parts {
        let part = model.part(&format!("plate-{number}"), plate.clone());
        model.place(part, shift(0.0, 0.0, 8.0 * number as f64));
    }
    model.to_step()
}

/// Prints the seconds and the peak kilobytes; only Linux tells the second.
fn read(path: &Path) {
    let ((), seconds) = once(|| {
        if path.extension().is_some_and(|ending| ending == "step") {
            assert!(Assembly::open(path).unwrap().parts.iter().all(|part| part.surfaces().len() == 34));
        } else {
            let results = polytol::check(&polytol::load(path).unwrap(), &polytol::Options::default());
            assert_eq!(results.verdict(), polytol::Verdict::Pass);
        }
    });
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next());
    println!("{seconds} {}", peak.unwrap_or("NaN"));
}

fn best_of_runs(path: &Path) -> [f64; 2] {
    let run = |_| figures(Command::new(std::env::current_exe().unwrap()).arg("import").env(CHILD, path));
    let runs = (0..RUNS).map(run).map(|figures| figures.expect("the model is read"));
    runs.min_by(|a: &[f64; 2], b| a[0].total_cmp(&b[0])).unwrap()
}

/// The numbers on the last line that a command prints.
fn figures<const N: usize>(command: &mut Command) -> Option<[f64; N]> {
    let output = command.output().ok().filter(|output| output.status.success())?;
    let text = String::from_utf8_lossy(&output.stdout);
    text.lines().last()?.split(' ').filter_map(|word| word.parse().ok()).collect::<Vec<f64>>().try_into().ok()
}
