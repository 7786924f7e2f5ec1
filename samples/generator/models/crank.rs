//! A crank, rod, piston and cylinder, drawn at top dead centre. The crank turns about Z; the piston slides along X.

use polytol::internals::step::write::{Axis, Model, Pick, Profile, Solid, Vector, shift};

use super::{BLACKENED, BRONZE, CAST_IRON, STEEL};

const THROW: f64 = 25.0;
const ROD_LENGTH: f64 = 100.0;
/// The rod lies between these heights.
const ROD_SIDE: f64 = 6.0;
/// The web's face, 0.2 below the rod.
const WEB_FACE: f64 = -6.2;
const THRUST_FACE: f64 = -17.0;
/// Where the cylinder's flange meets the frame, along X.
const DECK: f64 = 85.0;

pub fn model() -> Model {
    let mut model = Model::new("crank-and-piston");
    model.add("frame", frame());
    model.add("crank", crank());
    for (name, solid, x) in
        [("rod", rod(), THROW), ("piston", piston(), THROW + ROD_LENGTH), ("cylinder", cylinder(), DECK)]
    {
        let part = model.part(name, solid);
        model.place(part, shift(x, 0.0, 0.0));
    }
    model
}

fn frame() -> Solid {
    let upright = Profile::start([-36.0, -40.0]).line([36.0, -40.0]).line([36.0, 0.0]).arc([0.0, 36.0], [-36.0, 0.0]);
    Profile::rounded_rectangle([-45.0, -45.0], [120.0, 45.0], 10.0)
        .extrude(Axis::Z, -52.0, -40.0)
        .join(Solid::cylinder([0.0, 0.0, -40.0], [0.0, 0.0, THRUST_FACE], 46.0))
        .join(upright.holes([[0.0, 0.0]], 48.0).extrude(Axis::X, 73.0, DECK))
        .cut(Solid::cylinder([0.0, 0.0, -52.0], [0.0, 0.0, THRUST_FACE], 25.0))
        .name("MAIN_BORE", Pick::Diameter(25.0))
        .name("THRUST", Pick::Z(THRUST_FACE))
        .name("DECK", Pick::X(DECK))
        .name("REGISTER", Pick::Diameter(48.0))
        .coloured(CAST_IRON)
}

fn crank() -> Solid {
    let web = Profile::link(([THROW, 0.0], 34.0), ([-10.0, 0.0], 84.0)).extrude(Axis::Z, -16.0, WEB_FACE);
    web.join(Solid::shaft([0.0, 0.0, -16.0], -Vector::Z, &[[40.0, 1.0], [25.0, 55.0]]))
        .join(Solid::shaft([THROW, 0.0, WEB_FACE], Vector::Z, &[[26.0, 0.2], [16.0, 14.0]]))
        .name("JOURNAL", Pick::Diameter(25.0))
        .name("THRUST", Pick::Z(THRUST_FACE))
        .name("WEB", Pick::Z(WEB_FACE))
        .name("SHOULDER", Pick::Z(-ROD_SIDE))
        .name("PIN", Pick::Diameter(16.0))
        .coloured(STEEL)
}

/// Its big end is at the origin.
fn rod() -> Solid {
    Profile::link(([0.0, 0.0], 28.0), ([ROD_LENGTH, 0.0], 18.0))
        .holes([[0.0, 0.0]], 16.0)
        .holes([[ROD_LENGTH, 0.0]], 10.0)
        .extrude(Axis::Z, -ROD_SIDE, ROD_SIDE)
        .name("SIDE", Pick::Z(-ROD_SIDE))
        .name("BIG_END", Pick::Diameter(16.0))
        .name("SMALL_END", Pick::Diameter(10.0))
        .coloured(BRONZE)
}

/// Its pin, which is drawn as part of it, is at the origin.
fn piston() -> Solid {
    let lug = Profile::start([14.0, -10.0]).line([14.0, 10.0]).line([0.0, 10.0]).arc([-10.0, 0.0], [0.0, -10.0]);
    Solid::cylinder([14.0, 0.0, 0.0], [44.0, 0.0, 0.0], 40.0)
        .join(lug.extrude(Axis::Z, 7.0, 13.0))
        .join(lug.extrude(Axis::Z, -13.0, -7.0))
        .join(Solid::cylinder([0.0, 0.0, -7.0], [0.0, 0.0, 7.0], 10.0))
        .name("SKIRT", Pick::Diameter(40.0))
        .name("CROWN", Pick::X(44.0))
        .name("PIN", Pick::Diameter(10.0))
        .coloured(STEEL)
}

/// Its flange is at the origin.
fn cylinder() -> Solid {
    let fins = [[50.0, 7.0], [64.0, 3.0]].repeat(8);
    let steps = [&[[48.0, 10.0], [66.0, 8.0]], &fins[..], &[[50.0, 5.0]]].concat();
    Solid::shaft([-10.0, 0.0, 0.0], Vector::X, &steps)
        .cut(Solid::cylinder([-10.0, 0.0, 0.0], [84.8, 0.0, 0.0], 40.0))
        .name("SPIGOT", Pick::Diameter(48.0))
        .name("FLANGE", Pick::X(0.0))
        .name("BORE", Pick::Diameter(40.0))
        .name("HEAD", Pick::X(84.8))
        .coloured(BLACKENED)
}
