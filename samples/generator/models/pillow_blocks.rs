//! A shaft in two plain pillow blocks, which stand on a base against its fence. The shaft runs along X.

use polytol::internals::step::write::{Axis, Model, Pick, Profile, Solid, Vector, shift};

use super::{BRONZE, CAST_IRON, STEEL, bolt, pointing};

const BLOCKS_AT: [f64; 2] = [30.0, 190.0];
const BOLTS_AT: [f64; 2] = [-36.0, 36.0];
const CENTRE_HEIGHT: f64 = 35.0;

pub fn model() -> Model {
    let mut model = Model::new("pillow-blocks");
    model.add("base", base());
    let (block, bolt) = (model.part("block", block()), model.part("bolt", bolt(10.0, 26.0, 16.0)));
    for x in BLOCKS_AT {
        model.place(block, shift(x, 0.0, 0.0));
        BOLTS_AT.into_iter().for_each(|y| model.place(bolt, pointing(-Vector::Z, [x, y, 12.0])));
    }
    let shaft = model.part("shaft", shaft());
    model.place(shaft, shift(0.0, 0.0, CENTRE_HEIGHT));
    model
}

fn base() -> Solid {
    let section = [[-62.0, -16.0], [58.0, -16.0], [58.0, 0.0], [-50.0, 0.0], [-50.0, 8.0], [-62.0, 8.0]];
    let tapped =
        BLOCKS_AT.into_iter().flat_map(|x| BOLTS_AT.map(|y| Solid::cylinder([x, y, -16.0], [x, y, 0.0], 10.0)));
    tapped
        .fold(Profile::polygon(&section).extrude(Axis::X, 0.0, 220.0), Solid::cut)
        .name("UNDERSIDE", Pick::Z(-16.0))
        .name("TOP", Pick::Z(0.0))
        .name("FENCE", Pick::Y(-50.0))
        .coloured(CAST_IRON)
}

fn block() -> Solid {
    let section = Profile::start([-50.0, 0.0])
        .line([50.0, 0.0])
        .line([50.0, 12.0])
        .line([23.0, 12.0])
        .line([23.0, CENTRE_HEIGHT])
        .arc([0.0, CENTRE_HEIGHT + 23.0], [-23.0, CENTRE_HEIGHT])
        .line([-23.0, 12.0])
        .line([-50.0, 12.0])
        .holes([[0.0, CENTRE_HEIGHT]], 25.0);
    let holes = BOLTS_AT.map(|y| Solid::cylinder([0.0, y, 0.0], [0.0, y, 12.0], 11.0));
    holes
        .into_iter()
        .fold(section.extrude(Axis::X, -15.0, 15.0), Solid::cut)
        .name("SOLE", Pick::Z(0.0))
        .name("SIDE", Pick::Y(-50.0))
        .name("BORE", Pick::Diameter(25.0))
        .coloured(BRONZE)
}

fn shaft() -> Solid {
    Solid::shaft([10.0, 0.0, 0.0], Vector::X, &[[25.0, 200.0], [20.0, 50.0]])
        .name("JOURNAL", Pick::Diameter(25.0))
        .name("NOSE", Pick::Diameter(20.0))
        .coloured(STEEL)
}
