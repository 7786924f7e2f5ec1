//! Seeded mechanisms: plates on one another, with pins through them, of any size and in any pose.

use glam::{DQuat, DVec3};
use polytol::internals::step::write::{Model, Pick, Placement, Solid};

use super::random::Random;
use crate::support::Scratch;

/// Name, kind, `from`, `to` and further keys. `p0` is the lowest plate, and `top` the highest.
const REQUIREMENTS: [[&str; 5]; 8] = [
    ["height", "distance", "\"p0.bottom\"", "top.top", ""],
    ["overhang", "distance", "\"p0.bottom\"", "pin0.end", ""],
    ["step", "distance", "\"p0.side\"", "top.bore0", ""],
    ["play", "clearance", "\"top.bore0\"", "pin0.body", "min = 0"],
    ["in line", "position", "\"p0.bore0\"", "top.bore0", ""],
    ["pin place", "position", "[\"p0.bottom\", \"p0.bore0\"]", "pin0.body", ""],
    ["level", "parallelism", "\"p0.bottom\"", "top.top", ""],
    ["upright", "perpendicularity", "\"p0.bottom\"", "pin0.body", ""],
];

struct Tower<'a> {
    random: &'a mut Random,
    /// Millimetres to a unit of the drawing, and the usual tolerance.
    unit: f64,
    tolerance: f64,
    pose: Placement,
    model: Model,
    study: String,
}

/// A folder with `study.tol.toml` and its model.
pub fn tower(random: &mut Random) -> Scratch {
    let unit = 10f64.powf(random.between(-1.0, 2.0));
    let tolerance = (unit * 10f64.powf(random.between(-3.0, -1.3))).max(1e-3);
    let [turn, shift] = [(); 2].map(|()| DVec3::from([(); 3].map(|()| random.between(-2.0, 2.0))));
    let pose = match random.below(2) {
        0 => Placement::IDENTITY,
        _ => Placement::from_rotation_translation(DQuat::from_scaled_axis(turn), 1e3 * unit * shift),
    };
    let (plates, pins) = (2 + random.below(2), 1 + random.below(2));
    let study = "format = 1\nmodel = \"tower.step\"\nassembly = false\n".into();
    let mut tower = Tower { random, unit, tolerance, pose, model: Model::new("tower"), study };
    let name = |plate: usize| if plate + 1 == plates { "top".to_owned() } else { format!("p{plate}") };
    let height = (0..plates).fold(0.0, |floor, plate| tower.add_plate(&name(plate), floor, pins));
    (0..pins).for_each(|pin| tower.add_pin(pin, height + 10.0));
    for plate in 1..plates {
        tower.join(&format!("{}.top", name(plate - 1)), &format!("{}.bottom", name(plate)), "seated");
    }
    for (pin, plate) in (0..pins).flat_map(|pin| (0..plates).map(move |plate| (pin, plate))) {
        let contact = if plate == 0 && tower.random.below(2) == 0 { "seated" } else { "floating" };
        tower.join(&format!("{}.bore{pin}", name(plate)), &format!("pin{pin}.body"), contact);
    }
    for [name, kind, from, to, more] in REQUIREMENTS {
        let limit = if more.is_empty() { "max = 100000" } else { more };
        tower.study +=
            &format!("[[requirements]]\nname = \"{name}\"\nkind = \"{kind}\"\nfrom = {from}\nto = \"{to}\"\n{limit}\n");
    }
    let scratch = Scratch::new();
    scratch.write("tower.step", tower.model.to_step());
    scratch.write("study.tol.toml", tower.study);
    scratch
}

impl Tower<'_> {
    /// Now and then next to none.
    fn width(&mut self) -> String {
        format!("{:.7}", self.tolerance * [1e-3, 0.2, 0.5, 1.0, 1.0, 1.3, 2.0, 3.0][self.random.below(8)])
    }

    fn cylinder(&self, pin: usize, ends: [f64; 2], diameter: f64) -> Solid {
        let [low, high] = ends.map(|z| [25.0 * pin as f64, 7.0 * pin as f64, z].map(|length| length * self.unit));
        Solid::cylinder(low, high, diameter * self.unit)
    }

    fn place(&mut self, name: &str, solid: Solid) {
        let part = self.model.part(name, solid);
        self.model.place(part, self.pose);
        self.study += &format!("[parts.{name}.features]\n");
    }

    fn tag(&mut self, name: &str, keys: &str) {
        self.study += &format!("{name} = {{ face = \"{name}\", {keys} }}\n");
    }

    /// Returns the height of its top.
    fn add_plate(&mut self, name: &str, floor: f64, pins: usize) -> f64 {
        let mut length = |least: f64| least + 5.0 * self.random.below(4) as f64;
        let (low, high) = ([-length(10.0), -length(10.0), floor], [length(35.0), length(15.0), floor + length(5.0)]);
        let mut plate = Solid::block(low.map(|x| x * self.unit), high.map(|x| x * self.unit));
        for pin in 0..pins {
            let diameter = 6.0 + pin as f64;
            plate = plate.cut(self.cylinder(pin, [floor, high[2]], diameter));
            plate = plate.name(&format!("bore{pin}"), Pick::Diameter(diameter * self.unit));
        }
        let planes = [
            ("bottom", Pick::Z(floor * self.unit)),
            ("top", Pick::Z(high[2] * self.unit)),
            ("side", Pick::Y(low[1] * self.unit)),
        ];
        self.place(name, planes.into_iter().fold(plate, |plate, (face, pick)| plate.name(face, pick)));
        let on_datum = self.random.below(2) == 0;
        for (face, _) in planes {
            let keys = match self.random.below(6) {
                0 => "perfect = true".to_owned(),
                1 if on_datum && face == "top" => {
                    format!("tolerances = [\"profile {} | A\", \"parallelism {} | A\"]", self.width(), self.width())
                }
                _ => format!("tolerances = [\"profile {} | nominal\"]", self.width()),
            };
            self.tag(face, if on_datum && face == "bottom" { "datum = \"A\"" } else { &keys });
        }
        for pin in 0..pins {
            let (least, bonus) = (self.tolerance, ["", " M"][self.random.below(2)]);
            let size = format!("size = \"+{:.7}/+{least:.7}\"", least * self.random.between(1.0, 3.0));
            let keys = format!("{size}, tolerances = [\"position {}{bonus} | nominal\"]", self.width());
            self.tag(&format!("bore{pin}"), &keys);
        }
        high[2]
    }

    fn add_pin(&mut self, pin: usize, height: f64) {
        let diameter = 6.0 + pin as f64;
        let solid = self.cylinder(pin, [0.0, height], diameter).name("body", Pick::Diameter(diameter * self.unit));
        self.place(&format!("pin{pin}"), solid.name("end", Pick::Z(height * self.unit)));
        let keys = [
            format!("datum = \"A\", size = \"+0/-{}\"", self.width()),
            format!("tolerances = [\"profile {} | nominal\"]", self.width()),
        ];
        self.tag("body", &keys[0]);
        self.tag("end", &keys[1]);
    }

    fn join(&mut self, first: &str, second: &str, contact: &str) {
        self.study += &format!("[[joints]]\nbetween = [\"{first}\", \"{second}\"]\ncontact = \"{contact}\"\n");
    }
}
