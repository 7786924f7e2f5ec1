//! A gear shaft in two ball bearings, held between two covers. The shaft runs along X.

use glam::DVec2;
use polytol::internals::step::write::{Axis, Model, Pick, Profile, Solid, Vector, shift};

use super::{BLACKENED, BRONZE, CAST_IRON, STEEL, bolt, pitch_circle, pointing};

const CENTRE_HEIGHT: f64 = 52.0;
const TEETH: u32 = 20;

pub fn model() -> Model {
    let mut model = Model::new("gearbox");
    model.add("housing", housing());

    let unit = model.assembly("shaft-unit");
    let [shaft, gear, spacer, bearing] =
        [("shaft", shaft()), ("gear", gear()), ("spacer", spacer()), ("bearing", bearing())]
            .map(|(name, solid)| model.part(name, solid));
    for (part, x) in [(shaft, 0.0), (bearing, 5.0), (gear, 38.0), (spacer, 62.0), (bearing, 80.6)] {
        model.place_in(unit, part, shift(x, 0.0, 0.0));
    }
    model.place(unit, shift(0.0, 0.0, CENTRE_HEIGHT));

    let end_cover = model.part("end-cover", cover());
    let seal_cover = model.part("seal-cover", seal_cover());
    let screw = model.part("screw", bolt(5.0, 16.0, 8.0));
    for (cover, inwards, x) in [(end_cover, Vector::X, 0.0), (seal_cover, -Vector::X, 100.0)] {
        model.place(cover, pointing(inwards, [x, 0.0, CENTRE_HEIGHT]));
        for [y, z] in screw_circle() {
            model.place(screw, pointing(inwards, [x - 6.0 * inwards.x, y, CENTRE_HEIGHT + z]));
        }
    }
    model
}

fn screw_circle() -> Vec<[f64; 2]> {
    pitch_circle(60.0, 4, 45.0)
}

fn housing() -> Solid {
    let foot_holes = [[10.0, -54.0], [90.0, -54.0], [10.0, 54.0], [90.0, 54.0]];
    let foot = Profile::rounded_rectangle([-4.0, -64.0], [104.0, 64.0], 8.0).holes(foot_holes, 9.0);
    let cavity = Profile::rounded_rectangle([20.0, -38.0], [80.0, 38.0], 4.0);
    let mut solid = foot
        .extrude(Axis::Z, 0.0, 10.0)
        .join(Solid::block([0.0, -44.0, 10.0], [100.0, 44.0, 92.0]))
        .cut(cavity.extrude(Axis::Z, 14.0, 92.0));
    for (outside, inwards) in [(0.0, 1.0), (100.0, -1.0)] {
        let drill = |[y, z]: [f64; 2], diameter: f64, depth: f64| {
            Solid::cylinder(
                [outside, y, CENTRE_HEIGHT + z],
                [outside + inwards * depth, y, CENTRE_HEIGHT + z],
                diameter,
            )
        };
        solid = solid.cut(drill([0.0, 0.0], 47.0, 20.0));
        solid = screw_circle().into_iter().fold(solid, |solid, at| solid.cut(drill(at, 5.0, 12.0)));
    }
    solid
        .name("FOOT", Pick::Z(0.0))
        .name("REAR_FACE", Pick::X(0.0))
        .name("FRONT_FACE", Pick::X(100.0))
        .name("BORE", Pick::Diameter(47.0))
        .coloured(CAST_IRON)
}

fn shaft() -> Solid {
    let steps = [[20.0, 14.0], [28.0, 19.0], [24.0, 23.0], [20.0, 35.0], [18.0, 14.0], [16.0, 30.0]];
    Solid::shaft([5.0, 0.0, 0.0], Vector::X, &steps)
        .name("REAR_JOURNAL", Pick::Cylinder(20.0, [10.0, 0.0, 0.0]))
        .name("BEARING_SHOULDER", Pick::X(19.0))
        .name("GEAR_SHOULDER", Pick::X(38.0))
        .name("GEAR_SEAT", Pick::Diameter(24.0))
        .name("FRONT_JOURNAL", Pick::Cylinder(20.0, [90.0, 0.0, 0.0]))
        .name("SEAL_LAND", Pick::Diameter(18.0))
        .name("NOSE", Pick::Diameter(16.0))
        .coloured(STEEL)
}

fn gear() -> Solid {
    // Each corner of a tooth is a share of the pitch and a radius.
    let corners = (0..TEETH).flat_map(|tooth| {
        [(0.0, 26.5), (0.18, 33.0), (0.42, 33.0), (0.6, 26.5)].map(|(share, radius)| {
            let angle = (f64::from(tooth) + share) / f64::from(TEETH) * std::f64::consts::TAU;
            (DVec2::from_angle(angle) * radius).to_array()
        })
    });
    Profile::polygon(&corners.collect::<Vec<_>>())
        .holes([[0.0, 0.0]], 24.0)
        .extrude(Axis::X, 0.0, 24.0)
        .name("REAR", Pick::X(0.0))
        .name("FRONT", Pick::X(24.0))
        .name("BORE", Pick::Diameter(24.0))
        .coloured(BRONZE)
}

fn spacer() -> Solid {
    Solid::tube([0.0; 3], [18.6, 0.0, 0.0], 28.0, 20.2)
        .name("REAR", Pick::X(0.0))
        .name("FRONT", Pick::X(18.6))
        .name("BORE", Pick::Diameter(20.2))
        .coloured(BLACKENED)
}

/// A sealed 6204, as one body.
fn bearing() -> Solid {
    let side =
        |face: f64, seal: f64| [[face, 20.0], [face, 29.0], [seal, 29.0], [seal, 39.0], [face, 39.0], [face, 47.0]];
    let section: Vec<_> = side(0.0, 0.8).into_iter().chain(side(14.0, 13.2).into_iter().rev()).collect();
    Solid::turn([0.0; 3], Vector::X, &section)
        .name("REAR", Pick::X(0.0))
        .name("FRONT", Pick::X(14.0))
        .name("BORE", Pick::Diameter(20.0))
        .name("OUTSIDE", Pick::Diameter(47.0))
        .paint(BLACKENED, Pick::X(0.8))
        .paint(BLACKENED, Pick::X(13.2))
        .coloured(STEEL)
}

/// Its flange is at the origin, and its spigot points along +Z.
fn cover() -> Solid {
    Profile::circle([0.0, 0.0], 74.0)
        .holes(screw_circle(), 5.5)
        .extrude(Axis::Z, -6.0, 0.0)
        .name("FLANGE", Pick::Z(0.0))
        .join(Solid::cylinder([0.0; 3], [0.0, 0.0, 5.0], 47.0))
        .cut(Solid::cylinder([0.0, 0.0, 2.0], [0.0, 0.0, 5.0], 40.0))
        .name("SPIGOT", Pick::Diameter(47.0))
        .name("LIP", Pick::Z(5.0))
        .coloured(CAST_IRON)
}

fn seal_cover() -> Solid {
    cover().cut(Solid::cylinder([0.0, 0.0, -6.0], [0.0, 0.0, 2.0], 18.6)).name("GAP_SEAL", Pick::Diameter(18.6))
}
