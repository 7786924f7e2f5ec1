//! Random stacks of plates on pins, of any size, anywhere in space.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use glam::DQuat;
use polytol::internals::mechanism::{Mechanism, resolve};
use polytol::internals::step::write::{Axis, Model, Pick, Placement, Profile, Solid, Vector, shift};
use polytol::internals::{step::Assembly, study};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// The same seed gives the same plates and tolerances, whatever the other fields say.
#[derive(Clone, Copy)]
pub struct Stack {
    pub seed: u64,
    /// Turned, far from the origin, and with its directions rounded as an export rounds them.
    pub moved: bool,
    pub inches: bool,
    /// It asks whether the parts go together, which takes ten times as long as all else.
    pub assembly: bool,
    /// The tolerance of this number, counted round, is half as wide again.
    pub widened: Option<usize>,
}

/// A stack's files.
pub struct Written {
    folder: tempfile::TempDir,
}

struct Writer {
    random: Xoshiro256PlusPlus,
    unit: f64,
    /// In millimetres.
    usual: f64,
    widths: usize,
    widened: Option<usize>,
}

const WIDENED_AMONG: usize = 8;

impl Writer {
    fn between(&mut self, low: f64, high: f64) -> f64 {
        self.random.random_range(low.ln()..=high.ln()).exp()
    }

    fn length(&self, millimetres: f64) -> String {
        format!("{:.12}", millimetres / self.unit)
    }

    fn width(&mut self) -> String {
        let width = if self.random.random_bool(0.08) { 0.0 } else { (self.usual * self.between(0.2, 1.0)).max(1e-3) };
        self.widths += 1;
        let is_widened = self.widened.is_some_and(|number| number % WIDENED_AMONG == self.widths % WIDENED_AMONG);
        self.length(if is_widened { 1.5 * width } else { width })
    }

    fn one_of(&mut self, words: &[&'static str]) -> &'static str {
        words[self.random.random_range(0..words.len())]
    }

    fn plate(&mut self, name: &str, is_round: bool, play: f64) -> String {
        let mut text = format!("[parts.{name}.features]\nbottom = {{ face = 'bottom', datum = 'A' }}\n");
        let refined = self.random.random_bool(0.4).then(|| format!(", 'parallelism {} | A'", self.width()));
        writeln!(
            text,
            "top = {{ face = 'top', tolerances = ['profile {} | A'{}] }}",
            self.width(),
            refined.unwrap_or_default()
        )
        .unwrap();
        let cornered = !is_round && self.random.random_bool(0.25);
        if cornered {
            writeln!(
                text,
                "side = {{ face = 'side', datum = 'B', tolerances = ['perpendicularity {} | A'] }}",
                self.width()
            )
            .unwrap();
            writeln!(
                text,
                "end = {{ face = 'end', datum = 'C', tolerances = ['perpendicularity {} | A | B'] }}",
                self.width()
            )
            .unwrap();
        } else if !is_round {
            writeln!(text, "side = {{ face = 'side', tolerances = ['profile {} | nominal'] }}", self.width()).unwrap();
        }
        let (bonus, over) = (self.one_of(&["", " M", " M", " L"]), self.between(1.1, 2.0));
        let square = self.random.random_bool(0.3).then(|| format!(", 'perpendicularity {} | A'", self.width()));
        let (size, position) = (format!("+{}/+{}", self.length(over * play), self.length(play)), self.width());
        let frames = format!("'position {position}{bonus} | nominal'{}", square.unwrap_or_default());
        text + &format!("holes = {{ face = 'holes', size = '{size}', tolerances = [{frames}] }}\n")
    }
}

impl Stack {
    pub fn new(seed: u64) -> Self {
        Self { seed, moved: seed % 2 == 1, inches: false, assembly: true, widened: None }
    }

    pub fn write(self) -> Written {
        let (random, unit) = (Xoshiro256PlusPlus::seed_from_u64(self.seed), if self.inches { 25.4 } else { 1.0 });
        let mut writer = Writer { random, unit, usual: 0.0, widths: 0, widened: self.widened };
        let size = writer.between(1.0, 20_000.0);
        writer.usual = (size * writer.between(2e-5, 1e-3)).clamp(1e-3, 5.0);
        let [x, y, z] = [(); 3].map(|()| writer.random.random_range(-3.0..3.0));
        let far = Placement::from_rotation_translation(
            DQuat::from_scaled_axis(Vector::new(x, y, z)),
            Vector::new(z, x, y) * 3e4,
        );
        let mut model = Model::new("stack");
        let frame = model.assembly("frame");
        model.place(frame, if self.moved { far } else { Placement::IDENTITY });
        let (plates, pins) = (writer.random.random_range(2..=4), writer.random.random_range(2..=3));
        let corners = [[-0.3, -0.2], [0.3, 0.1], [-0.1, 0.25]];
        let centres: Vec<[f64; 2]> = corners[..pins]
            .iter()
            .map(|at| at.map(|part| size * (part + writer.random.random_range(-0.04..0.04))))
            .collect();
        let (diameter, play) = (size / 10.0, writer.usual * writer.between(0.5, 4.0));
        let standard = writer.one_of(&["ISO", "ASME"]);
        let mut text = format!(
            "format = 1\nmodel = 'model.step'\nunits = '{}'\nstandard = '{standard}'\n",
            if self.inches { "in" } else { "mm" }
        );
        writeln!(text, "assembly = {}", self.assembly).unwrap();
        let (mut joints, mut height) = (String::new(), 0.0);
        for index in 0..plates {
            let (name, thickness) = (format!("plate{index}"), size * writer.between(0.08, 0.4));
            let is_round = index > 0 && index + 1 < plates && writer.random.random_bool(0.5);
            let half = [size / 2.0, size * writer.between(0.4, 0.7)];
            let outline = if is_round {
                Profile::circle([0.0; 2], 1.1 * size)
            } else {
                Profile::rectangle(half.map(|half| -half), half)
            };
            let mut solid = outline.holes(centres.clone(), diameter).extrude(Axis::Z, 0.0, thickness);
            solid = solid
                .name("bottom", Pick::Z(0.0))
                .name("top", Pick::Z(thickness))
                .name("holes", Pick::Diameter(diameter));
            if !is_round {
                solid = solid.name("side", Pick::Y(-half[1])).name("end", Pick::X(-half[0]));
            }
            let part = model.part(&name, solid);
            model.place_in(frame, part, shift(0.0, 0.0, height));
            height += thickness;
            text += &writer.plate(&name, is_round, play);
            if index > 0 {
                writeln!(joints, "[[joints]]\nbetween = ['plate{}.top', '{name}.bottom']", index - 1).unwrap();
            }
        }
        let pin = model.part(
            "pin",
            Solid::cylinder([0.0; 3], [0.0, 0.0, height], diameter).name("shank", Pick::Diameter(diameter)),
        );
        centres.iter().for_each(|&[x, y]| model.place_in(frame, pin, shift(x, y, 0.0)));
        writeln!(
            text,
            "[parts.pin.features]\nshank = {{ face = 'shank', size = '+0/-{}' }}",
            writer.length(play / 3.0)
        )
        .unwrap();
        let first = writer.one_of(&["floating", "floating", "seated"]);
        for index in 0..plates {
            let contact = if index == 0 { first } else { "floating" };
            writeln!(joints, "[[joints]]\nbetween = ['plate{index}.holes', 'pin.shank']\ncontact = '{contact}'")
                .unwrap();
        }
        let folder = tempfile::tempdir().unwrap();
        let text = text + &joints + &requirements(plates - 1);
        let step = if self.moved { with_rounded_directions(&model.to_step()) } else { model.to_step() };
        std::fs::write(folder.path().join("model.step"), step).unwrap();
        std::fs::write(folder.path().join("study.tol.toml"), &text).unwrap();
        Written { folder }
    }
}

fn requirements(last: usize) -> String {
    let asked = [
        ("height", "distance", "bottom", "top"),
        ("step", "distance", "side", "side"),
        ("tilt", "parallelism", "bottom", "top"),
    ];
    let table = |(name, kind, from, to): (&str, &str, &str, &str)| {
        format!(
            "[[requirements]]\nname = '{name}'\nkind = '{kind}'\nfrom = 'plate0.{from}'\nto = 'plate{last}.{to}'\nmax = 100000\n"
        )
    };
    asked.map(table).concat()
}

/// Each direction to nine decimals.
fn with_rounded_directions(step: &str) -> String {
    let round = |line: &str| {
        let (head, rest) = line.split_once("=DIRECTION('',(")?;
        let parts =
            rest.trim_end_matches([')', ';']).split(',').map(|part| Some(format!("{:.9}", part.parse::<f64>().ok()?)));
        Some(format!("{head}=DIRECTION('',({}));", parts.collect::<Option<Vec<_>>>()?.join(",")))
    };
    assert!(step.lines().any(|line| round(line).is_some()), "the writer's directions have another form");
    step.lines().map(|line| round(line).unwrap_or_else(|| line.to_owned()) + "\n").collect()
}

impl Written {
    pub fn study(&self) -> PathBuf {
        self.folder.path().join("study.tol.toml")
    }

    pub fn mechanism(&self) -> Mechanism {
        mechanism(&self.study())
    }
}

pub fn mechanism(study: &Path) -> Mechanism {
    let (study, mut problems) = study::load(study);
    let mechanism = resolve(&study, &Assembly::open(study.model.as_ref().unwrap()).unwrap(), &mut problems);
    assert!(problems.is_empty(), "{problems:?} in\n{}", study.source.text);
    mechanism
}
