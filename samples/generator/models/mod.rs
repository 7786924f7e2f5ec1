//! The samples' models, one a file.

mod coupling;
mod crank;
mod gearbox;
mod motor_mount;
mod pillow_blocks;

use glam::{DQuat, DVec2};
use polytol::internals::step::write::{Axis, Colour, Pick, Placement, Point, Profile, Solid, Vector};

const CAST_IRON: Colour = [110, 135, 160];
const STEEL: Colour = [190, 195, 200];
const BRONZE: Colour = [205, 160, 90];
const BLACKENED: Colour = [70, 70, 75];

/// Each file's path under `samples`, and its text.
pub fn files() -> Vec<(&'static str, String)> {
    vec![
        ("gearbox/gearbox.step", gearbox::model().to_step()),
        ("pillow-blocks/pillow-blocks.step", pillow_blocks::model().to_step()),
        ("coupling/coupling.step", coupling::model().to_step()),
        ("crank/crank.step", crank::model().to_step()),
        ("motor-mount/motor-mount.step", motor_mount::text()),
    ]
}

/// Evenly spaced points on a circle about the origin, the first at `start` degrees.
fn pitch_circle(diameter: f64, count: u32, start: f64) -> Vec<[f64; 2]> {
    let angle = |index: u32| (start + 360.0 * f64::from(index) / f64::from(count)).to_radians();
    (0..count).map(|index| (DVec2::from_angle(angle(index)) * diameter / 2.0).into()).collect()
}

/// A hexagon-head bolt. The underside of its head is at the origin, and its shank runs along +Z.
fn bolt(diameter: f64, length: f64, across_flats: f64) -> Solid {
    Profile::hexagon([0.0, 0.0], across_flats)
        .extrude(Axis::Z, -0.65 * diameter, 0.0)
        .join(Solid::cylinder([0.0; 3], [0.0, 0.0, length], diameter))
        .name("SHANK", Pick::Diameter(diameter))
        .coloured(BLACKENED)
}

/// Puts a part's origin at `at`, with its Z axis along `direction`.
fn pointing(direction: Vector, at: [f64; 3]) -> Placement {
    Placement::from_rotation_translation(DQuat::from_rotation_arc(Vector::Z, direction), Point::from(at))
}
