//! The sampled route: assemblies a second, their memory, and what the cross-check adds to `check`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

use crate::timing::{median, once};

pub fn run() {
    let cases = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases");
    let as1 = std::env::var_os("POLYTOL_AS1").map(PathBuf::from);
    let stack = cases.join("spacer-stack/study.tol.toml");
    throughput("spacer-stack", &stack, 1_000_000, 200_000);
    match &as1 {
        Some(study) => throughput("as1", study, 50_000, 10_000),
        None => println!("as1: skipped; set POLYTOL_AS1 to a study of the CAx-IF AS1 assembly"),
    }
    if let [Some(few), Some(many)] = [100_000, 5_000_000].map(|count| peak_memory(&stack, count)) {
        println!("peak memory, writing every assembly: {few} kB for 100,000 and {many} kB for 5,000,000");
    }
    let files = fs::read_dir(cases).unwrap().flat_map(|case| fs::read_dir(case.unwrap().path())).flatten();
    let studies = files.map(|file| file.unwrap().path()).filter(|path| path.to_string_lossy().ends_with(".tol.toml"));
    let timed = studies.chain(as1).map(|study| (median(|| polytol("check", &study).status().unwrap()), study));
    let (seconds, study) = timed.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
    let alone = median(|| polytol("check", &study).args(["--samples", "0"]).status().unwrap());
    println!(
        "slowest default check: {seconds:.2} s, {alone:.2} s without sampling, on {} (target: 2 s)",
        study.display()
    );
}

fn polytol(command: &str, study: &Path) -> Command {
    let mut polytol = Command::new(env!("CARGO_BIN_EXE_polytol"));
    polytol.arg(command).arg(study).stdout(Stdio::null());
    polytol
}

/// Whole processes, with their loading, worst cases and influences.
fn throughput(name: &str, study: &Path, count: u32, target: u32) {
    let [one, two] = ["1", "2"].map(|jobs| {
        let sample = || {
            assert!(polytol("sample", study).args(["-n", &count.to_string(), "-j", jobs]).status().unwrap().success())
        };
        f64::from(count) / (0..3).map(|_| once(sample).1).fold(f64::INFINITY, f64::min)
    });
    println!(
        "{name}: {one:.0} assemblies a second on one core (target: {target}); {:.2} times that on two (target: 1.8)",
        two / one
    );
}

/// None where the system has no `/proc`.
fn peak_memory(study: &Path, count: u32) -> Option<u64> {
    let mut child = polytol("sample", study).args(["-n", &count.to_string(), "--csv", "-"]).spawn().unwrap();
    let mut peak = None;
    while child.try_wait().unwrap().is_none() {
        let status = fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
        let kilobytes =
            status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.trim_end_matches("kB").trim().parse().ok());
        peak = peak.max(kilobytes);
        std::thread::sleep(Duration::from_millis(5));
    }
    peak
}
