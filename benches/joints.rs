//! Joint detection, on stacks of bolted plates.

use glam::DQuat;
use polytol::internals::setup::{FirstStudy, General, Request, Survey};
use polytol::internals::step::Assembly;
use polytol::internals::step::write::{Axis, Model, Placement, Profile, Solid, Vector, shift};
use polytol::internals::study::Units;

use crate::timing::median;

const HOLES: [[f64; 2]; 4] = [[-20.0, -20.0], [20.0, -20.0], [20.0, 20.0], [-20.0, 20.0]];
/// Two plates, and four bolts with their nuts.
const INSTANCES_IN_A_STACK: usize = 10;
/// Plate on plate; and for each bolt its head, its nut's face, and its shank in three holes.
const CONTACTS_IN_A_STACK: usize = 1 + 4 * 5;

pub fn run() {
    println!("from the file to the joints, and to the whole first study (target: 1,000 instances in 2 s, linear)");
    println!("{:>9}  {:>9}  {:>8}  {:>10}  {:>10}", "instances", "parts", "contacts", "joints, s", "init, s");
    for is_repeated in [true, false] {
        for stacks in [25, 100, 400] {
            measure(stacks, is_repeated);
        }
    }
}

fn measure(stacks: usize, is_repeated: bool) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("stacks.step");
    std::fs::write(&path, model(stacks, is_repeated).to_step()).unwrap();
    let open = || Assembly::open(&path).unwrap();
    let contacts = Survey::of(&open()).contacts.len();
    assert_eq!(contacts, stacks * CONTACTS_IN_A_STACK);
    let request = Request { model: "stacks.step".into(), units: Units::Millimetres, general: General::default() };
    let (joints, init) = (median(|| Survey::of(&open())), median(|| FirstStudy::of(&open(), &request)));
    let (instances, parts) = (stacks * INSTANCES_IN_A_STACK, open().parts.len());
    println!("{instances:>9}  {parts:>9}  {contacts:>8}  {joints:>10.3}  {init:>10.3}");
}

/// Every stack and every nut is turned by its own angle. Without repeats, each stack has parts of its own.
fn model(stacks: usize, is_repeated: bool) -> Model {
    let (mut model, mut parts) = (Model::new("stacks"), None);
    let turned = |angle: f64| Placement::from_quat(DQuat::from_axis_angle(Vector::Z, angle));
    for stack in 0..stacks {
        let define = || solids().map(|(name, solid)| model.part(&format!("{name}-{stack}"), solid));
        let [plate, bolt, nut] = *parts.insert(parts.filter(|_| is_repeated).unwrap_or_else(define));
        let origin = shift((stack % 20) as f64 * 90.0, (stack / 20) as f64 * 90.0, 0.0) * turned(stack as f64);
        [0.0, 8.0].iter().for_each(|&z| model.place(plate, origin * shift(0.0, 0.0, z)));
        for (number, [x, y]) in HOLES.into_iter().enumerate() {
            let spin = turned((4 * stack + number) as f64);
            model.place(bolt, origin * shift(x, y, 0.0) * spin);
            model.place(nut, origin * shift(x, y, 16.0) * spin * spin);
        }
    }
    model
}

fn solids() -> [(&'static str, Solid); 3] {
    let hexagon = || Profile::hexagon([0.0, 0.0], 13.0);
    [
        ("plate", Profile::rectangle([-30.0; 2], [30.0; 2]).holes(HOLES, 9.0).extrude(Axis::Z, 0.0, 8.0)),
        ("bolt", hexagon().extrude(Axis::Z, -5.0, 0.0).join(Solid::cylinder([0.0; 3], [0.0, 0.0, 25.0], 8.0))),
        ("nut", hexagon().holes([[0.0, 0.0]], 8.0).extrude(Axis::Z, 0.0, 6.5)),
    ]
}
