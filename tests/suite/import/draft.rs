//! A STEP file as records that a test can rewrite, and what the reader should find in it.

use std::f64::consts::{FRAC_PI_2, PI};

use polytol::internals::step::write::{Model, Pick, Placement, Point, Solid, Vector, shift};
use polytol::internals::step::{Assembly, SurfaceKind};

use crate::support::Scratch;

/// 40 × 20 × 8, with a hole of 6 at (10, 10).
pub fn plate() -> Solid {
    Solid::block([0.0; 3], [40.0, 20.0, 8.0])
        .cut(Solid::cylinder([10.0, 10.0, 0.0], [10.0, 10.0, 8.0], 6.0))
        .name("TOP", Pick::Z(8.0))
}

/// Of the two plates in the stack. Neither is its own inverse.
pub fn placements() -> [Placement; 2] {
    [shift(1.0, 2.0, 3.0), shift(100.0, 0.0, 8.0) * Placement::from_rotation_x(FRAC_PI_2)]
}

#[derive(Clone)]
pub struct Draft {
    header: String,
    /// Entity number 1 comes first. An empty record is left out.
    records: Vec<String>,
}

impl Draft {
    pub fn of(model: &Model) -> Self {
        let text = model.to_step();
        let (header, data) = text.split_once("DATA;\n").unwrap();
        let record = |line: &str| Some(line.split_once('=')?.1.strip_suffix(';')?.to_owned());
        Self { header: header.to_owned(), records: data.lines().filter_map(record).collect() }
    }

    /// Two plates.
    pub fn stack() -> Self {
        let mut model = Model::new("stack");
        let plate = model.part("plate", plate());
        placements().into_iter().for_each(|placement| model.place(plate, placement));
        Self::of(&model)
    }

    /// One part, by itself.
    pub fn lone(name: &str, bodies: Vec<Solid>) -> Self {
        let mut model = Model::new(name);
        model.product(name, bodies);
        Self::of(&model)
    }

    /// The entities whose record starts so.
    #[track_caller]
    pub fn all(&self, start: &str) -> Vec<usize> {
        let found: Vec<usize> = (1..=self.records.len()).filter(|&id| self.get(id).starts_with(start)).collect();
        assert!(!found.is_empty(), "no {start}");
        found
    }

    #[track_caller]
    pub fn first(&self, start: &str) -> usize {
        self.all(start)[0]
    }

    pub fn get(&self, id: usize) -> &str {
        &self.records[id - 1]
    }

    pub fn set(&mut self, id: usize, record: impl Into<String>) {
        self.records[id - 1] = record.into();
    }

    pub fn add(&mut self, record: impl Into<String>) -> usize {
        self.records.push(record.into());
        self.records.len()
    }

    /// Moves a record to a new number, so that something that wraps it can take its place.
    pub fn copy(&mut self, id: usize) -> usize {
        self.add(self.get(id).to_owned())
    }

    #[track_caller]
    pub fn edit(&mut self, id: usize, old: &str, new: &str) {
        assert!(self.get(id).contains(old), "{} does not hold {old}", self.get(id));
        self.set(id, self.get(id).replacen(old, new, 1));
    }

    pub fn references(&self, id: usize) -> Vec<usize> {
        let number = |rest: &str| rest.split(|letter: char| !letter.is_ascii_digit()).next()?.parse().ok();
        self.get(id).split('#').skip(1).filter_map(number).collect()
    }

    /// Of a point or a direction.
    pub fn triple(&self, id: usize) -> Vector {
        let numbers: Vec<f64> = self.get(id).split(['(', ',', ')']).filter_map(|word| word.parse().ok()).collect();
        Vector::from_slice(&numbers)
    }

    /// The origin, and the Z and X axes.
    pub fn frame(&self, id: usize) -> [Vector; 3] {
        std::array::from_fn(|index| self.triple(self.references(id)[index]))
    }

    pub fn add_triple(&mut self, kind: &str, Vector { x, y, z }: Vector) -> usize {
        self.add(format!("{kind}('',({x:E},{y:E},{z:E}))"))
    }

    pub fn add_point(&mut self, point: Point) -> usize {
        self.add_triple("CARTESIAN_POINT", point)
    }

    pub fn line_of(&self, id: usize) -> usize {
        self.text().lines().position(|line| line.starts_with(&format!("#{id}="))).unwrap() + 1
    }

    pub fn text(&self) -> String {
        let kept = self.records.iter().zip(1..).filter(|(record, _)| !record.is_empty());
        let data: Vec<String> = kept.map(|(record, id)| format!("#{id}={record};\n")).collect();
        format!("{}DATA;\n{}ENDSEC;\nEND-ISO-10303-21;\n", self.header, data.concat())
    }

    #[track_caller]
    pub fn open(&self) -> Assembly {
        open("model.step", self.text()).unwrap()
    }

    #[track_caller]
    pub fn assert_is_the_stack(&self) {
        assert_plates(&self.open(), &placements());
    }
}

pub fn open(name: &str, content: impl AsRef<[u8]>) -> Result<Assembly, String> {
    let scratch = Scratch::new();
    scratch.write(name, content);
    Assembly::open(&scratch.path(name)).map_err(|error| error.to_string())
}

/// `#1,#2,#3`
pub fn list(ids: impl IntoIterator<Item = usize>) -> String {
    ids.into_iter().map(|id| format!("#{id}")).collect::<Vec<_>>().join(",")
}

/// The model is nothing but a plate at each placement.
#[track_caller]
pub fn assert_plates(assembly: &Assembly, placements: &[Placement]) {
    let (face, ends) = (800.0 - 9.0 * PI, [Point::new(10.0, 10.0, 0.0), Point::new(10.0, 10.0, 8.0)]);
    let sides = [(Vector::X, 40.0, 160.0), (Vector::Y, 20.0, 320.0), (Vector::Z, 8.0, face)];
    let (mut expected, mut found) = (Vec::new(), Vec::new());
    for to in placements {
        for (axis, length, area) in sides {
            expected.extend([plane(to, axis * length, axis, area), plane(to, Point::ZERO, -axis, area)]);
        }
        expected.push(cylinder(to, ends, 6.0, true, 2.0 * PI));
    }
    for instance in &assembly.instances {
        let to = &instance.placement;
        found.extend(assembly.parts[instance.part].surfaces().iter().map(|surface| match &surface.kind {
            SurfaceKind::Plane(flat) => plane(to, flat.point, flat.normal, surface.area),
            SurfaceKind::Cylinder { cylinder: c, sweep } => cylinder(to, c.ends, c.diameter, c.hole, *sweep),
            other => format!("{other:?}"),
        }));
    }
    expected.sort();
    found.sort();
    assert_eq!(found, expected);
    assert_eq!(assembly.warnings, [""; 0]);
}

fn rounded(number: f64) -> f64 {
    (number * 1e4).round() / 1e4 + 0.0
}

fn plane(to: &Placement, point: Point, normal: Vector, area: f64) -> String {
    let (point, normal) = (to.transform_point3(point), to.transform_vector3(normal));
    format!("plane facing {} at {}, area {area:.2}", normal.map(rounded), rounded(point.dot(normal)))
}

fn cylinder(to: &Placement, ends: [Point; 2], diameter: f64, hole: bool, sweep: f64) -> String {
    let mut ends = ends.map(|end| to.transform_point3(end).map(rounded).to_string());
    ends.sort();
    format!("cylinder {diameter:.4} {ends:?}, hole {hole}, over {sweep:.4}")
}
