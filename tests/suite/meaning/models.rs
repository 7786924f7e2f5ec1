//! The models of the tests. Each face is named after the feature that tags it.

use polytol::internals::step::write::{Axis, Model, Pick, Placement, Profile, Solid, Vector};

use super::trial::Trial;

/// The plate's three datum planes, as a requirement's `from`.
pub const CORNER: &str = "['plate.bottom', 'plate.side', 'plate.end']";

/// A box whose faces are `end` and `far` along X, `side` and `back` along Y, `bottom` and `top` along Z.
pub fn brick(low: [f64; 3], high: [f64; 3]) -> Solid {
    name_outside(Solid::block(low, high), low, high)
}

fn name_outside(solid: Solid, low: [f64; 3], high: [f64; 3]) -> Solid {
    let picks =
        [Pick::X(low[0]), Pick::X(high[0]), Pick::Y(low[1]), Pick::Y(high[1]), Pick::Z(low[2]), Pick::Z(high[2])];
    let names = ["end", "far", "side", "back", "bottom", "top"];
    names.into_iter().zip(picks).fold(solid, |solid, (name, pick)| solid.name(name, pick))
}

/// A brick of 100 by 60 by 20. Through it go `left` ⌀10 at (20, 30), `right` ⌀12 at (80, 30), two `holes` ⌀6 at
/// (50, 10) and (50, 50), and a `slot` from (46, 20) to (54, 40).
pub fn plate_solid() -> Solid {
    let outline = Profile::rectangle([0.0, 0.0], [100.0, 60.0])
        .holes([[20.0, 30.0]], 10.0)
        .holes([[80.0, 30.0]], 12.0)
        .holes([[50.0, 10.0], [50.0, 50.0]], 6.0)
        .hole(Profile::rectangle([46.0, 20.0], [54.0, 40.0]));
    name_outside(outline.extrude(Axis::Z, 0.0, 20.0), [0.0; 3], [100.0, 60.0, 20.0])
        .name("left", Pick::Diameter(10.0))
        .name("right", Pick::Diameter(12.0))
        .name("holes", Pick::Diameter(6.0))
        .name("slot 1", Pick::X(46.0))
        .name("slot 2", Pick::X(54.0))
}

pub fn assembled(parts: impl IntoIterator<Item = (&'static str, Solid)>) -> Trial {
    Trial::new(&placed(parts, Placement::IDENTITY))
}

pub fn placed(parts: impl IntoIterator<Item = (&'static str, Solid)>, placement: Placement) -> Model {
    let mut model = Model::new("trial");
    for (name, solid) in parts {
        let part = model.part(name, solid);
        model.place(part, placement);
    }
    model
}

/// The plate with other parts. Its datums A, B and C are `bottom`, `side` and `end`, exactly square to each other.
pub fn plate_with(others: impl IntoIterator<Item = (&'static str, Solid)>) -> Trial {
    assembled([("plate", plate_solid())].into_iter().chain(others))
        .feature("plate.bottom", "datum A")
        .feature("plate.side", "datum B; perpendicularity 0 | A")
        .feature("plate.end", "datum C; perpendicularity 0 | A | B")
}

pub fn plate() -> Trial {
    plate_with([])
}

/// Along Z: `first` from 0 to 10, `body` to 50, `second` to 60, and `nose` to 80, where the `tip` is.
pub fn shaft() -> Trial {
    let solid = Solid::shaft([0.0; 3], Vector::Z, &[[20.0, 10.0], [30.0, 40.0], [22.0, 10.0], [12.0, 20.0]])
        .name("first", Pick::Diameter(20.0))
        .name("body", Pick::Diameter(30.0))
        .name("second", Pick::Diameter(22.0))
        .name("nose", Pick::Diameter(12.0))
        .name("foot", Pick::Z(0.0))
        .name("tip", Pick::Z(80.0));
    assembled([("shaft", solid)])
}

/// Its `shank` ⌀10 fills the plate's `left` hole. Its `shoulder` ⌀16 lies on the plate, and its `head` ends in a `tip`
/// at a height of 40. A `knob` stands on that, 5 off the axis along X.
pub fn pin() -> (&'static str, Solid) {
    let solid = Solid::shaft([20.0, 30.0, 0.0], Vector::Z, &[[10.0, 20.0], [16.0, 20.0]])
        .join(Solid::cylinder([25.0, 30.0, 40.0], [25.0, 30.0, 45.0], 2.0))
        .name("shank", Pick::Diameter(10.0))
        .name("head", Pick::Diameter(16.0))
        .name("knob", Pick::Diameter(2.0))
        .name("shoulder", Pick::Z(20.0))
        .name("tip", Pick::Z(40.0));
    ("pin", solid)
}
