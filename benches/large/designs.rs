//! Large studies, and their models.

use std::f64::consts::TAU;
use std::fmt::Write;
use std::path::{Path, PathBuf};

use polytol::internals::step::write::{Axis, Model, Pick, Profile, Solid, Vector, shift};

pub struct Design {
    model: Model,
    parts: String,
    joints: String,
    requirements: String,
    instances: String,
}

fn ring(count: usize, radius: f64, phase: f64) -> Vec<[f64; 2]> {
    let at = |step: usize| (TAU * (step as f64 + phase) / count as f64).sin_cos();
    (0..count).map(at).map(|(sin, cos)| [radius * cos, radius * sin]).collect()
}

impl Design {
    pub fn new() -> Self {
        let (parts, joints, requirements, instances) = Default::default();
        Self { model: Model::new("plant"), parts, joints, requirements, instances }
    }

    pub fn write(&self, folder: &Path, name: &str) -> PathBuf {
        let Self { model, parts, joints, requirements, instances } = self;
        let study = folder.join(format!("{name}.tol.toml"));
        let text = format!("format = 1\nmodel = '{name}.step'\n{parts}[instances]\n{instances}{joints}{requirements}");
        std::fs::write(folder.join(format!("{name}.step")), model.to_step()).expect("the folder can be written");
        std::fs::write(&study, text).expect("the folder can be written");
        study
    }

    fn joint(&mut self, first: &str, second: &str, more: &str) {
        let _ = writeln!(self.joints, "[[joints]]\nbetween = ['{first}', '{second}']\n{more}");
    }

    fn require(&mut self, kind: &str, from: &str, to: &str) {
        let limit = if kind == "clearance" { "min = -100" } else { "max = 1e6" };
        let _ = writeln!(
            self.requirements,
            "[[requirements]]\nname = '{kind} of {to}'\nkind = '{kind}'\nfrom = '{from}'\nto = '{to}'\n{limit}"
        );
    }

    fn name(&mut self, part: &str, index: usize, near: [f64; 3]) {
        let _ = writeln!(self.instances, "{part}{index} = {{ part = '{part}', near = {near:?} }}");
    }

    /// Shims on one another. Requirements are spread over the stack's height.
    pub fn stack(mut self, count: usize, requirements: usize) -> Self {
        let shim =
            Solid::block([-20.0, -15.0, 0.0], [20.0, 15.0, 5.0]).name("low", Pick::Z(0.0)).name("high", Pick::Z(5.0));
        let shim = self.model.part("shim", shim);
        (0..count).for_each(|level| self.model.place(shim, shift(-1000.0, 0.0, 5.0 * level as f64)));
        self.parts += "[parts.shim]\nfeatures = { low = { face = 'low' }, high = { face = 'high' } }\n";
        self.parts += "dimensions = [{ from = 'low', to = 'high', size = '5 ±0.02' }]\n";
        self.joint("shim.high", "shim.low", "");
        self.name("shim", 0, [-1000.0, 0.0, 2.5]);
        for level in (1..=requirements).map(|step| step * (count - 1) / requirements) {
            self.name("shim", level, [-1000.0, 0.0, 5.0 * level as f64 + 2.5]);
            self.require("distance", "shim0.low", &format!("shim{level}.high"));
        }
        self
    }

    /// A column of sections, each with `studs` studs that stand in the holes of the next.
    pub fn frame(mut self, count: usize, studs: usize, requirements: usize) -> Self {
        let body = Profile::rectangle([-60.0; 2], [60.0; 2]).extrude(Axis::Z, 0.0, 30.0);
        let body = ring(studs, 45.0, 0.25).into_iter().fold(body, |body, [x, y]| {
            body.cut(Solid::cylinder([x, y, 0.0], [x, y, 12.0], 8.5)).join(Solid::cylinder(
                [x, y, 30.0],
                [x, y, 40.0],
                8.0,
            ))
        });
        let picks = [
            ("low", Pick::Z(0.0)),
            ("high", Pick::Z(30.0)),
            ("side", Pick::Y(-60.0)),
            ("holes", Pick::Diameter(8.5)),
            ("studs", Pick::Diameter(8.0)),
        ];
        let section =
            self.model.part("section", picks.into_iter().fold(body, |body, (name, pick)| body.name(name, pick)));
        (0..count).for_each(|level| self.model.place(section, shift(0.0, 0.0, 30.0 * level as f64)));
        self.parts += "[parts.section.features]\nlow = { face = 'low', datum = 'A' }\n\
            high = { face = 'high', tolerances = ['profile 0.05 | A'] }\n\
            side = { face = 'side', tolerances = ['profile 0.2 | nominal'] }\n\
            holes = { face = 'holes', size = '8.5 +0.1/-0', tolerances = ['position 0.2 M | nominal'] }\n\
            studs = { face = 'studs', size = '8 +0/-0.05', tolerances = ['position 0.15 M | nominal'] }\n";
        self.joint("section.high", "section.low", "");
        self.joint("section.studs", "section.holes", "");
        self.name("section", 0, [0.0, 0.0, 20.0]);
        for (step, level) in (1..=requirements).map(|step| (step, step * (count - 1) / requirements)) {
            self.name("section", level, [0.0, 0.0, 30.0 * level as f64 + 20.0]);
            let (kind, from, to) =
                [("distance", "side", "side"), ("distance", "low", "high"), ("parallelism", "low", "high")][step % 3];
            self.require(kind, &format!("section0.{from}"), &format!("section{level}.{to}"));
        }
        self
    }

    /// Gear shafts side by side, each floating in two bushes that are pressed into one casing.
    pub fn gearbox(mut self, shafts: usize) -> Self {
        let places: Vec<f64> = (0..shafts).map(|shaft| 1000.0 + 60.0 * shaft as f64).collect();
        let casing = Profile::rectangle([950.0, -40.0], [1000.0 + 60.0 * shafts as f64, 40.0])
            .holes(places.iter().map(|&x| [x, 0.0]), 30.0);
        self.model.add(
            "casing",
            casing.extrude(Axis::Z, 0.0, 100.0).name("foot", Pick::Y(-40.0)).name("bores", Pick::Diameter(30.0)),
        );
        let tube = |outer, inner| {
            Solid::tube([0.0; 3], [0.0, 0.0, 20.0], outer, inner)
                .name("outside", Pick::Diameter(outer))
                .name("bore", Pick::Diameter(inner))
        };
        let shaft = Solid::shaft([0.0; 3], Vector::Z, &[[20.0, 105.0], [16.0, 25.0]])
            .name("journal", Pick::Diameter(20.0))
            .name("seat", Pick::Diameter(16.0));
        let [bush, gear, shaft] = [("bush", tube(30.0, 20.0)), ("gear", tube(58.0, 16.0)), ("shaft", shaft)]
            .map(|(name, solid)| self.model.part(name, solid));
        self.parts += "[parts.casing.features]\nfoot = { face = 'foot', datum = 'A' }\n\
            bores = { face = 'bores', size = '30 H7', tolerances = ['position 0.03 | A'] }\n\
            [parts.bush.features]\noutside = { face = 'outside', datum = 'A', size = '30 s6' }\n\
            bore = { face = 'bore', size = '20 F7', tolerances = ['coaxiality 0.01 | A'] }\n\
            [parts.shaft.features]\njournal = { face = 'journal', datum = 'A', size = '20 h6' }\n\
            seat = { face = 'seat', size = '16 s6', tolerances = ['coaxiality 0.01 | A'] }\n\
            [parts.gear.features]\nbore = { face = 'bore', datum = 'A', size = '16 H6' }\n\
            outside = { face = 'outside', size = '58 h9', tolerances = ['runout 0.02 | A'] }\n";
        [("casing.bores", "bush.outside"), ("bush.bore", "shaft.journal"), ("shaft.seat", "gear.bore")]
            .into_iter()
            .for_each(|(a, b)| self.joint(a, b, ""));
        for (index, &x) in places.iter().enumerate() {
            [(bush, 0.0), (bush, 80.0), (shaft, 0.0), (gear, 108.0)]
                .into_iter()
                .for_each(|(part, z)| self.model.place(part, shift(x, 0.0, z)));
            self.name("gear", index, [x, 0.0, 118.0]);
            self.require("distance", "casing.foot", &format!("gear{index}.outside"));
            if index > 0 {
                self.require("clearance", &format!("gear{}.outside", index - 1), &format!("gear{index}.outside"));
            }
        }
        self
    }

    /// Two flanges on 24 floating bolts and two dowels, which are pressed into the lower.
    pub fn flange(mut self) -> Self {
        let (bolts, dowels) = (ring(24, 130.0, 0.0), ring(2, 100.0, 0.1));
        for (name, height, dowel, size) in [("lower", 0.0, 10.0, "10 H7"), ("upper", 20.0, 10.1, "10.1 +0.03/-0")] {
            let solid = Profile::circle([0.0; 2], 300.0)
                .holes(bolts.clone(), 13.0)
                .holes(dowels.clone(), dowel)
                .extrude(Axis::Z, height, height + 20.0);
            self.model.add(
                name,
                solid
                    .name("face", Pick::Z(20.0))
                    .name("holes", Pick::Diameter(13.0))
                    .name("dowels", Pick::Diameter(dowel)),
            );
            let _ = writeln!(
                self.parts,
                "[parts.{name}.features]\nface = {{ face = 'face', datum = 'A' }}\n\
                 dowels = {{ face = 'dowels', datum = 'B', size = '{size}', tolerances = ['position 0.02 | A'] }}\n\
                 holes = {{ face = 'holes', size = '13 +0.3/-0', tolerances = ['position 0.8 M | A | B'] }}"
            );
        }
        for (name, diameter, size, places, [low, high]) in
            [("bolt", 12.0, "12 +0/-0.2", bolts, [0.0, 40.0]), ("dowel", 10.0, "10 m6", dowels, [5.0, 30.0])]
        {
            let part = self.model.part(
                name,
                Solid::cylinder([0.0, 0.0, low], [0.0, 0.0, high], diameter).name("shank", Pick::Diameter(diameter)),
            );
            places.into_iter().for_each(|[x, y]| self.model.place(part, shift(x, y, 0.0)));
            let _ = writeln!(self.parts, "[parts.{name}.features]\nshank = {{ face = 'shank', size = '{size}' }}");
        }
        self.joint("lower.face", "upper.face", "");
        self.joint("lower.dowels", "dowel.shank", "contact = 'seated'");
        [("upper.dowels", "dowel.shank"), ("lower.holes", "bolt.shank"), ("upper.holes", "bolt.shank")]
            .into_iter()
            .for_each(|(a, b)| self.joint(a, b, ""));
        self
    }
}
