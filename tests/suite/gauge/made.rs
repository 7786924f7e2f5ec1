//! Parts as made: the points that a measuring machine would take on them, and a plate to study.

use std::f64::consts::TAU;

use polytol::internals::step::write::{Axis, Model, Pick, Placement, Point, Profile, Vector, shift};

use crate::support::{Row, Run, Scratch};

#[derive(Clone, Default)]
pub struct Points(pub Vec<(String, Point)>);

impl Points {
    pub fn with(mut self, name: &str, points: impl IntoIterator<Item = [f64; 3]>) -> Self {
        self.0.extend(points.into_iter().map(|point| (name.to_owned(), point.into())));
        self
    }

    /// Two rings of five, well short of the ends, and none of them on the X or Y axis.
    pub fn cylinder(self, name: &str, from: [f64; 3], to: [f64; 3], diameter: f64) -> Self {
        self.rings(name, [from, to], &[0.25, 0.8], 5, |_| diameter)
    }

    pub fn rings(
        self,
        name: &str,
        ends: [[f64; 3]; 2],
        levels: &[f64],
        count: u32,
        diameter: impl Fn(f64) -> f64,
    ) -> Self {
        let [from, to] = ends.map(Point::from);
        let axis = (to - from).normalize();
        let x = Vector::X.reject_from(axis).normalize();
        let point = |level: f64, step: u32| {
            let angle = 0.4 + TAU * f64::from(step) / f64::from(count);
            (from.lerp(to, level) + (x * angle.cos() + axis.cross(x) * angle.sin()) * diameter(angle) / 2.0).into()
        };
        self.with(name, levels.iter().flat_map(|&level| (0..count).map(move |step| point(level, step))))
    }

    /// Five points on a circle in the plane z = 0.
    pub fn annulus(self, name: &str, diameter: f64) -> Self {
        self.rings(name, [[0.0; 3], [0.0, 0.0, 1.0]], &[0.0], 5, |_| diameter)
    }

    pub fn csv(&self, pose: Placement) -> String {
        let row = |(name, point): &(String, Point)| {
            let Point { x, y, z } = pose.transform_point3(*point);
            format!("{name},{x:.7},{y:.7},{z:.7}\n")
        };
        format!("feature,x,y,z\n{}", self.0.iter().map(row).collect::<String>())
    }

    /// Measured upside down and askew, far from the machine's origin.
    pub fn gauged(&self, scratch: &Scratch, part: &str) -> Run {
        self.gauged_in(
            shift(812.0, -340.0, 95.0) * Placement::from_axis_angle(Vector::new(0.6, 0.64, 0.48), 2.6),
            scratch,
            part,
        )
    }

    pub fn gauged_in(&self, pose: Placement, scratch: &Scratch, part: &str) -> Run {
        scratch.write("points.csv", self.csv(pose));
        scratch.polytol(&["gauge", "study.tol.toml", "--measured", "points.csv", "--part", part, "--csv", "-"])
    }
}

/// The rows of one feature and one kind of check.
pub fn findings(run: &Run, feature: &str, check: &str) -> Vec<Row> {
    let mut rows = run.rows();
    rows.retain(|row| row.text("feature").starts_with(feature) && row.text("check") == check);
    assert!(!rows.is_empty(), "no {check} of {feature} in {run:#?}");
    rows
}

#[track_caller]
pub fn assert_figures(run: &Run, feature: &str, check: &str, expected: &[(&str, f64)]) {
    for row in findings(run, feature, check) {
        for &(column, value) in expected {
            assert!((row.number(column) - value).abs() < 2e-4, "{column} is not {value} in\n{}", run.stdout);
        }
    }
}

/// 100 × 60 × 8 about the Z axis: a pilot of 20, holes of 10 at x = ±35, and a slot 8 wide and 20 long at y = 20.
pub fn plate(features: &str) -> Scratch {
    let profile = Profile::rectangle([-50.0, -30.0], [50.0, 30.0])
        .holes([[0.0, 0.0]], 20.0)
        .holes([[-35.0, 0.0], [35.0, 0.0]], 10.0)
        .hole(Profile::rectangle([-10.0, 16.0], [10.0, 24.0]));
    let mut solid = profile.extrude(Axis::Z, 0.0, 8.0).name("PILOT", Pick::Diameter(20.0));
    for (name, pick) in [("HOLE", Pick::Diameter(10.0)), ("LONG", Pick::Y(-30.0)), ("SHORT", Pick::X(-50.0))] {
        solid = solid.name(name, pick);
    }
    let (mut model, scratch) = (Model::new("job"), Scratch::new());
    // Drawn away from its own origin, which a gauge must not notice.
    let part = model.part("plate", solid.name("BASE", Pick::Z(0.0)).name("TOP", Pick::Z(8.0)));
    model.place(part, shift(5.0, 6.0, 7.0) * Placement::from_rotation_y(1.0));
    scratch.write("plate.step", model.to_step());
    let start = "format = 1\nmodel = 'plate.step'\n[parts.plate.features]\nbase = { face = 'BASE', datum = 'A' }";
    scratch.write("study.tol.toml", format!("{start}\n{features}"));
    scratch
}

pub const SIDES: &str = "long = { face = 'LONG', datum = 'B' }\nshort = { face = 'SHORT', datum = 'C' }\n";
pub const SLOT: &str = "slot = { sides = [{ at = [0, 16, 4] }, { at = [0, 24, 4] }], size = '8 +0.1/-0'";

pub fn base() -> Points {
    Points::default().with("base", [[-45.0, -25.0, 0.0], [45.0, -25.0, 0.0], [45.0, 25.0, 0.0], [-45.0, 25.0, 0.0]])
}

/// The base, two points on the long side and one on the short.
pub fn corner() -> Points {
    base().with("long", [[-45.0, -30.0, 4.0], [45.0, -30.0, 4.0]]).with("short", [[-50.0, 10.0, 3.0]])
}

pub fn hole(points: Points, name: &str, [x, y]: [f64; 2], diameter: f64) -> Points {
    points.cylinder(name, [x, y, 0.0], [x, y, 8.0], diameter)
}
