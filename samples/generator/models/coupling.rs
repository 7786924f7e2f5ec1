//! A rigid flange coupling, located by two dowels and clamped by six bolts. Its axis is Z; the flanges meet at z = 0.

use polytol::internals::step::write::{Axis, Model, Pick, Profile, Solid, shift};

use super::{BLACKENED, BRONZE, CAST_IRON, STEEL, bolt, pitch_circle};

const FLANGE_THICKNESS: f64 = 12.0;

pub fn model() -> Model {
    let mut model = Model::new("coupling");
    model.add("drive-hub", hub(-1.0, 8.0).coloured(CAST_IRON));
    model.add("driven-hub", hub(1.0, 8.06).coloured(BRONZE));

    let dowel = Solid::cylinder([0.0, 0.0, -FLANGE_THICKNESS], [0.0, 0.0, 10.0], 8.0);
    let dowel = model.part("dowel", dowel.name("PIN", Pick::Diameter(8.0)).coloured(STEEL));
    dowel_circle().into_iter().for_each(|[x, y]| model.place(dowel, shift(x, y, 0.0)));

    let nut = Profile::hexagon([0.0, 0.0], 13.0).holes([[0.0, 0.0]], 8.0).extrude(Axis::Z, 0.0, 6.5);
    let (bolt, nut) = (model.part("bolt", bolt(8.0, 35.0, 13.0)), model.part("nut", nut.coloured(BLACKENED)));
    let fastener = model.assembly("fastener");
    model.place_in(fastener, bolt, shift(0.0, 0.0, -FLANGE_THICKNESS));
    model.place_in(fastener, nut, shift(0.0, 0.0, FLANGE_THICKNESS));
    bolt_circle().into_iter().for_each(|[x, y]| model.place(fastener, shift(x, y, 0.0)));
    model
}

fn bolt_circle() -> Vec<[f64; 2]> {
    pitch_circle(80.0, 6, 30.0)
}

fn dowel_circle() -> Vec<[f64; 2]> {
    pitch_circle(80.0, 2, 0.0)
}

/// `side` is the sign of its Z coordinates.
fn hub(side: f64, dowel_hole: f64) -> Solid {
    let (back, end) = (side * FLANGE_THICKNESS, side * 40.0);
    Profile::circle([0.0, 0.0], 104.0)
        .holes(bolt_circle(), 9.0)
        .holes(dowel_circle(), dowel_hole)
        .extrude(Axis::Z, 0.0, back)
        .join(Solid::cylinder([0.0, 0.0, back], [0.0, 0.0, end], 50.0))
        .cut(Solid::cylinder([0.0; 3], [0.0, 0.0, end], 28.0))
        .name("FACE", Pick::Z(0.0))
        .name("BORE", Pick::Diameter(28.0))
        .name("RIM", Pick::Diameter(104.0))
        .name("BOLT_HOLE", Pick::Diameter(9.0))
        .name("DOWEL_HOLE", Pick::Diameter(dowel_hole))
}
