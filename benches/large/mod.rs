//! Full-size assemblies through the command line, without sampling.

mod designs;

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use self::designs::Design;
use crate::timing::once;

const REPEATS: usize = 9;

struct Measured {
    seconds: f64,
    /// The peak of resident memory, where the system tells it.
    megabytes: Option<u64>,
}

/// The quickest of a few runs, each of which must decide every requirement.
fn check(path: &Path, threads: usize) -> Measured {
    let run = |_| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_polytol"));
        let csv = path.with_extension("csv");
        command.args(["check", "--samples", "0", "--jobs", &threads.to_string(), "--csv"]).args([&csv, path]);
        let (megabytes, seconds) = once(|| {
            let (mut child, mut peak) = (command.stdout(Stdio::null()).spawn().expect("polytol runs"), None);
            while child.try_wait().expect("polytol runs").is_none() {
                peak = peak.max(peak_megabytes(child.id()));
                std::thread::sleep(Duration::from_millis(1));
            }
            child.wait().expect("polytol runs");
            peak
        });
        let verdicts = std::fs::read_to_string(csv).expect("there are verdicts");
        let open = verdicts.lines().skip(1).find(|row| !row.contains(",pass,") && !row.contains(",fail,"));
        assert!(open.is_none(), "{open:?}");
        Measured { seconds, megabytes }
    };
    (0..REPEATS).map(run).min_by(|a, b| a.seconds.total_cmp(&b.seconds)).expect("it ran")
}

fn peak_megabytes(process: u32) -> Option<u64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    Some(status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse::<u64>().ok()? / 1024)
}

pub fn flange() {
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    let seconds = check(&Design::new().flange().write(folder.path(), "flange"), 1).seconds;
    println!("assembly of 24 bolts and two dowels, one thread (target: under 1 s): {seconds:.3} s");
}

pub fn scale() {
    let scratch = tempfile::tempdir().expect("there is a temporary folder");
    let folder = scratch.path();
    let plant = Design::new().stack(50, 21).frame(101, 8, 56).gearbox(12).write(folder, "plant");
    let [one, two] = [1, 2].map(|threads| check(&plant, threads));
    println!(
        "200 instances, 1,009 joints, 100 requirements and assembly (targets: 10 s, 1 GB, 1.8 times on two cores)"
    );
    println!("  one thread {:.2} s, two {:.2} s: {:.2} times", one.seconds, two.seconds, one.seconds / two.seconds);
    two.megabytes.into_iter().for_each(|megabytes| println!("  {megabytes} MB"));
    println!("ten times as much, one thread (target: at most 15 times as long)");
    let grow = |name: &str, path: &dyn Fn(usize) -> std::path::PathBuf| {
        let [small, large] = [1, 10].map(|factor| check(&path(factor), 1).seconds);
        println!("  {name}: {small:.3} s and {large:.3} s, {:.1} times", large / small);
    };
    grow("200 and 2,000 shims", &|factor| Design::new().stack(200 * factor, 5).write(folder, "stack"));
    grow("20 and 200 sections", &|factor| Design::new().frame(20 * factor, 8, 3).write(folder, "frame"));
    grow("10 and 100 studies", &|factor| {
        let studies = folder.join(format!("studies{factor}"));
        std::fs::create_dir(&studies).expect("the folder can be written");
        (0..10 * factor).for_each(|study| _ = Design::new().gearbox(3).write(&studies, &format!("gearbox{study}")));
        studies
    });
}
