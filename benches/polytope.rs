//! The polytope kernel: two published chains, and vertex enumeration beside cddlib and lrs.

use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use polytol::polytope::{Format, Polyhedron, Surface};

use crate::timing::median;

/// A peer is stopped after this long.
const PATIENCE: Duration = Duration::from_secs(20);
/// lrs takes fractions only, so it gets the rows as whole multiples of one over this.
const DENOMINATOR: f64 = 1e9;

pub fn run() {
    sharpener();
    match std::env::var_os("POLYTOL_ROTOR") {
        Some(folder) => rotor(Path::new(&folder)),
        None => println!("rotor: skipped; set POLYTOL_ROTOR to a folder with politopix's p1.ptop to p7.ptop"),
    }
    println!("half-spaces to vertices, whole processes (target: 5 times the faster peer)");
    for (name, shape) in tolerance_polytopes() {
        enumerate(name, &shape);
    }
}

fn read(path: &Path) -> Polyhedron {
    Polyhedron::read(&fs::read_to_string(path).unwrap(), Format::of_path(path).unwrap()).unwrap()
}

fn sharpener_operand(name: &str) -> Polyhedron {
    read(&Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/polyhedra/{name}.ine")))
}

fn sharpener() {
    let chain = |finish: fn(Polyhedron) -> Polyhedron| {
        let [pivot, guide, stop, pulley] = ["pivot", "guide", "stop", "pulley"].map(sharpener_operand).map(finish);
        let slide = finish(guide.intersection(&stop).unwrap());
        finish(finish(pivot.sum(&slide).unwrap()).sum(&pulley).unwrap())
    };
    let prismatic = median(|| chain(|shape| shape));
    println!("sharpener, prismatic: {:.1} ms (target: 20 ms; Delos et al. 2018: 121 s)", 1e3 * prismatic);
    let capped = median(|| chain(|shape| shape.capped(Some(100.0)).unwrap()));
    println!("sharpener, summed with its caps as in that paper: {:.0} ms", 1e3 * capped);
}

fn rotor(folder: &Path) {
    let chain = || {
        let operand = |number: usize| read(&folder.join(format!("p{number}.ptop")));
        let sum = |operands: &[Polyhedron]| Polyhedron::sum_of(6, operands).unwrap();
        let joint = sum(&[2, 7, 5].map(operand)).intersection(&sum(&[3, 6].map(operand))).unwrap();
        sum(&[joint, operand(1), operand(4)])
    };
    let (vertices, seconds) = (chain().vertices().len(), median(chain));
    println!("rotor, {vertices} vertices: {seconds:.2} s (target for 17,088 vertices: 3 s)");
}

fn tolerance_polytopes() -> Vec<(&'static str, Polyhedron)> {
    let operand = |surface: Surface, half: f64| surface.operand(-half..=half, [0.0; 3]).unwrap();
    let bore = |ends, directions| operand(Surface::cylinder(ends, directions), 0.02);
    let pin = |x: f64, y: f64, directions| bore([[x, y, 0.0], [x, y, 12.0]], directions);
    let flange =
        operand(Surface::plane(&[[30.0, 0.0, 0.0]], [0.0, 0.0, 1.0]).revolved([0.0; 3], [0.0, 0.0, 1.0], 16), 0.03);
    let slide = sharpener_operand("guide").intersection(&sharpener_operand("stop")).unwrap();
    let all = |operands: &[Polyhedron]| Polyhedron::intersection_of(6, operands).unwrap();
    let shapes = [
        ("cylinder, 24 directions", pin(0.0, 0.0, 24)),
        ("pivot + slide", sharpener_operand("pivot").sum(&slide).unwrap()),
        ("spigot and flange", all(&[pin(0.0, 0.0, 32), flange.clone()])),
        ("crossed bores", all(&[pin(0.0, 0.0, 16), bore([[10.0, 5.0, 20.0], [40.0, 5.0, 20.0]], 16)])),
        ("three pins and flange", all(&[pin(-20.0, 0.0, 24), pin(20.0, 0.0, 24), pin(0.0, 25.0, 24), flange])),
    ];
    shapes.map(|(name, shape)| (name, shape.capped(Some(1.0)).unwrap())).into()
}

fn enumerate(name: &str, shape: &Polyhedron) {
    let folder = tempfile::tempdir().unwrap();
    let fraction = |value: &f64| format!("{}/{DENOMINATOR}", (value * DENOMINATOR).round() as i64);
    let rows: Vec<String> =
        shape.halfspaces().map(|row| row.iter().map(fraction).collect::<Vec<_>>().join(" ")).collect();
    let text = format!("shape\nH-representation\nbegin\n{} 7 rational\n{}\nend\n", rows.len(), rows.join("\n"));
    fs::write(folder.path().join("shape.ine"), text).unwrap();
    let mut exact = File::create(folder.path().join("real.ine")).unwrap();
    shape.write(Format::Ine, &mut exact).unwrap();

    let time =
        |program: &str, arguments: &[&str]| seconds_of(Command::new(program).args(arguments).current_dir(&folder));
    let own = time(env!("CARGO_BIN_EXE_polytol"), &["polytope", "convert", "real.ine", "--format", "ext"]).unwrap();
    print!("  {name}: {} facets, {} vertices; polytol {:.1} ms", rows.len(), shape.vertices().len(), 1e3 * own);
    for (peer, program, file) in [("cddlib", "scdd", "real.ine"), ("lrs", "lrs", "shape.ine")] {
        match time(program, &[file]) {
            Some(seconds) if seconds >= PATIENCE.as_secs_f64() => print!("; {peer} over {PATIENCE:?}"),
            Some(seconds) => print!("; {peer} {:.0} ms ({:.1} times)", 1e3 * seconds, seconds / own),
            None => print!("; {peer} is not installed"),
        }
    }
    println!();
}

/// None if the program cannot be started.
fn seconds_of(command: &mut Command) -> Option<f64> {
    let mut started = true;
    let seconds = median(|| {
        let start = Instant::now();
        let Ok(mut child) = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn() else {
            started = false;
            return;
        };
        while child.try_wait().unwrap().is_none() {
            if start.elapsed() > PATIENCE {
                child.kill().unwrap();
            }
            std::thread::sleep(Duration::from_micros(100));
        }
    });
    started.then_some(seconds)
}
