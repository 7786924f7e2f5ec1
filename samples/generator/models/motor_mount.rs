//! A stepper motor, screwed to its mount and centred by its spigot. The parts carry their tolerances as PMI.

use polytol::internals::step::write::Allowed::{Deviations, Fit};
use polytol::internals::step::write::{Annotator, Axis, Callout, Model, Pick, Profile, Solid, Vector};

use super::{CAST_IRON, STEEL, bolt, pointing};

const SCREWS: [[f64; 2]; 4] = [[-23.5, -23.5], [23.5, -23.5], [23.5, 23.5], [-23.5, 23.5]];
const THICKNESS: f64 = 8.0;

pub fn text() -> String {
    let mut model = Model::new("motor-mount");
    let (motor, mount) = (model.add("motor", motor()), model.add("mount", mount()));
    let screw = model.part("screw", bolt(5.0, 14.0, 8.0));
    SCREWS.into_iter().for_each(|[x, y]| model.place(screw, pointing(Vector::NEG_Z, [x, y, THICKNESS])));

    let mut written = model.write();
    annotate_motor(written.annotate(motor));
    annotate_mount(written.annotate(mount));
    written.annotate(screw).diameter("SHANK", 5.0, Deviations(-0.1, 0.0));
    written.finish()
}

/// Its flange is at z = 0, and its shaft runs along +Z.
fn motor() -> Solid {
    let body = Solid::block([-28.0, -28.0, -50.0], [28.0, 28.0, 0.0]);
    let tapped = |body: Solid, [x, y]: [f64; 2]| body.cut(Solid::cylinder([x, y, -8.0], [x, y, 0.0], 5.0));
    SCREWS
        .into_iter()
        .fold(body, tapped)
        .join(Solid::cylinder([0.0; 3], [0.0, 0.0, 2.0], 38.0))
        .join(Solid::cylinder([0.0, 0.0, 2.0], [0.0, 0.0, 30.0], 8.0))
        .name("FLANGE", Pick::Z(0.0))
        .name("SPIGOT", Pick::Diameter(38.0))
        .name("TAPPED", Pick::Diameter(5.0))
        .name("SHAFT", Pick::Diameter(8.0))
        .name("TIP", Pick::Z(30.0))
        .coloured(STEEL)
}

fn annotate_motor(mut pmi: Annotator) {
    pmi.datum("A", "FLANGE");
    pmi.datum("B", "SPIGOT");
    pmi.diameter("SPIGOT", 38.0, Fit("g", 6));
    pmi.tolerance("SPIGOT", Callout::new("PERPENDICULARITY", 0.005, &["A"]).round());
    pmi.diameter("SHAFT", 8.0, Fit("h", 6));
    pmi.tolerance("SHAFT", Callout::new("CIRCULAR_RUNOUT", 0.03, &["A", "B"]));
    let projected = Some(("FLANGE", THICKNESS));
    pmi.tolerance("TAPPED", Callout { projected, ..Callout::new("POSITION", 0.2, &["A", "B"]).round() });
    pmi.distance(["FLANGE", "TIP"], 30.0, Deviations(-0.2, 0.2));
}

fn mount() -> Solid {
    Profile::rectangle([-45.0, -40.0], [45.0, 35.0])
        .holes(SCREWS, 5.5)
        .holes([[0.0, 0.0]], 38.0)
        .extrude(Axis::Z, 0.0, THICKNESS)
        .name("BACK", Pick::Z(0.0))
        .name("FRONT", Pick::Z(THICKNESS))
        .name("FOOT", Pick::Y(-40.0))
        .name("SIDE", Pick::X(-45.0))
        .name("BORE", Pick::Diameter(38.0))
        .name("HOLES", Pick::Diameter(5.5))
        .coloured(CAST_IRON)
}

fn annotate_mount(mut pmi: Annotator) {
    [("A", "BACK"), ("B", "FOOT"), ("C", "SIDE"), ("D", "BORE")]
        .iter()
        .for_each(|(letter, faces)| pmi.datum(letter, faces));
    pmi.tolerance("BACK", Callout::new("FLATNESS", 0.02, &[]));
    pmi.tolerance("FOOT", Callout::new("PERPENDICULARITY", 0.01, &["A"]));
    pmi.tolerance("SIDE", Callout::new("PERPENDICULARITY", 0.1, &["A", "B"]));
    pmi.diameter("BORE", 38.0, Fit("F", 8));
    pmi.tolerance("BORE", Callout::new("POSITION", 0.06, &["A", "B", "C"]).round());
    pmi.tolerance("BORE", Callout::new("PERPENDICULARITY", 0.01, &["A"]).round());
    pmi.diameter("HOLES", 5.5, Deviations(0.0, 0.2));
    pmi.tolerance("HOLES", Callout::new("POSITION", 0.15, &["A", "D M"]).round().at_maximum_material());
    pmi.distance(["BACK", "FRONT"], THICKNESS, Deviations(-0.1, 0.1));
}
