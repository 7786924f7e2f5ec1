//! Measures sampled parts and assemblies from their placements alone, without the sampler's own rules.

use polytol::internals::geometry::{Point, Vector};
use polytol::internals::mechanism::{GapShape, Mechanism, Shape, resolve};
use polytol::internals::sampling::{Plan, Realised, Sampler, Strategy};
use polytol::internals::{step::Assembly, study};

use crate::support::Scratch;

const STRATEGIES: [Strategy; 4] = [Strategy::Extremes, Strategy::Uniform, Strategy::Normal, Strategy::Grid(3)];
const EXACT: f64 = 1e-7;

struct Built<'a> {
    mechanism: &'a Mechanism,
    real: Realised,
}

fn for_many(scratch: &Scratch, mut look: impl FnMut(&Built)) {
    let (study, mut problems) = study::load(&scratch.path("study.tol.toml"));
    let mechanism = resolve(&study, &Assembly::open(study.model.as_ref().unwrap().as_path()).unwrap(), &mut problems);
    assert!(problems.is_empty());
    let sampler = Sampler::new(&mechanism);
    for (strategy, number) in STRATEGIES.into_iter().flat_map(|strategy| (0..200).map(move |number| (strategy, number)))
    {
        look(&Built {
            mechanism: &mechanism,
            real: sampler.sample(Plan { strategy, ..Plan::default() }, number).unwrap(),
        });
    }
}

impl Built<'_> {
    fn index(&self, name: &str) -> usize {
        self.mechanism.features.iter().position(|feature| feature.name == name).unwrap()
    }

    fn moved(&self, name: &str, point: Point) -> Point {
        let index = self.index(name);
        (self.real.poses[self.mechanism.features[index].instance.0] * self.real.features[index]).transform_point3(point)
    }

    fn shape(&self, name: &str) -> &Shape {
        &self.mechanism.features[self.index(name)].shape
    }

    fn points(&self, name: &str) -> Vec<Point> {
        self.shape(name).points(90).into_iter().map(|point| self.moved(name, point)).collect()
    }

    fn normal(&self, plane: &str) -> Vector {
        self.moved(plane, self.shape(plane).region().unwrap().normal) - self.moved(plane, Point::ZERO)
    }

    /// The least and greatest height of the points out of the plane's material.
    fn heights(&self, plane: &str, points: &[Point]) -> (f64, f64) {
        let (origin, normal) = (self.points(plane)[0], self.normal(plane));
        let heights = points.iter().map(|&point| (point - origin).dot(normal));
        heights.fold((f64::MAX, f64::MIN), |(least, most), height| (least.min(height), most.max(height)))
    }

    fn drawn_height(&self, plane: &str, other: &str) -> f64 {
        let region = self.shape(plane).region().unwrap();
        (self.shape(other).points(4)[0] - region.corners[0]).dot(region.normal)
    }
}

#[test]
fn a_face_fills_its_position_and_orientation_zones_and_the_next_part_lies_on_it() {
    let scratch = Scratch::with_case("overhang");
    scratch.edit("study.tol.toml", "\"profile 0.1 | A\"", "\"profile 1 | A\", \"parallelism 0.4 | A\"");
    let (mut farthest, mut steepest) = (0.0_f64, 0.0_f64);
    for_many(&scratch, |built| {
        let (least, most) = built.heights("base.bottom", &built.points("base.top"));
        let drawn = built.drawn_height("base.bottom", "base.top");
        (farthest, steepest) = (farthest.max(most - drawn).max(drawn - least), steepest.max(most - least));
        let (under, over) = built.heights("base.top", &built.points("arm.pad"));
        assert!(under.abs() < EXACT && over.abs() < EXACT);
        let ((low, high), reading) =
            (built.heights("base.bottom", &built.points("arm.tip")), built.real.figures[0].unwrap());
        assert!((reading.min + high).abs() < EXACT && (reading.max + low).abs() < EXACT);
    });
    assert!(
        (0.4999..=0.5 + EXACT).contains(&farthest) && (0.3999..=0.4 + EXACT).contains(&steepest),
        "{farthest} {steepest}"
    );
}

#[test]
fn the_second_and_third_faces_of_a_corner_touch_without_cutting_in() {
    for_many(&Scratch::with_case("corner-fixture"), |built| {
        for joint in &built.mechanism.joints[1..] {
            let GapShape::Normal { element } = &joint.gap.shape else { panic!("the faces are planes") };
            let [fixture, block] = [joint.gap.from, joint.gap.to].map(|feature| &built.mechanism[feature].name);
            let overlap: Vec<Point> = element.corners.iter().map(|&corner| built.moved(block, corner)).collect();
            // Which of the two faces the overlap goes with makes a difference of the second order.
            assert!(built.heights(fixture, &overlap).0.abs() < 5e-4);
        }
    });
}

#[test]
fn an_axis_takes_its_bonus_and_a_floating_pin_stays_in_its_hole() {
    let mut used = 0.0_f64;
    for_many(&Scratch::with_case("pin-washer"), |built| {
        let (shank, hole) = (built.points("pin.shank"), built.points("washer.hole"));
        let [pin, bore] = ["pin.shank", "washer.hole"].map(|name| built.real.sizes[built.index(name)]);
        assert!((9.8 - EXACT..=9.9 + EXACT).contains(&pin) && (10.1 - EXACT..=10.2 + EXACT).contains(&bore));
        let lean = (shank[1] - shank[0]).cross(built.normal("pin.lip")).length();
        assert!(lean <= 0.05 + (9.9 - pin) + EXACT);
        used = used.max(lean);
        let axis = (shank[1] - shank[0]).normalize();
        assert!(hole.iter().all(|&end| (end - shank[0]).cross(axis).length() <= (bore - pin) / 2.0 + 1e-4));
    });
    assert!(used > 0.1499);
}

#[test]
fn a_composite_pattern_moves_as_a_whole_in_its_upper_zone() {
    let scratch = Scratch::with_case("bolted-stack");
    scratch.edit(
        "study.tol.toml",
        "\"position 0.1 M | A | B | C\"",
        "\"position 1 | A | B | C\", \"composite position 0.02 | A\"",
    );
    let (mut farthest, mut spread) = (0.0_f64, 0.0_f64);
    for_many(&scratch, |built| {
        let holes = ["lowest.holes[1]", "lowest.holes[2]"];
        let [drawn, real] = [holes.map(|hole| built.shape(hole).points(4)[0]), holes.map(|hole| built.points(hole)[0])];
        spread = spread.max((real[0].distance(real[1]) - drawn[0].distance(drawn[1])).abs());
        let index = built.index(holes[0]);
        farthest = farthest.max(built.real.features[index].transform_point3(drawn[0]).distance(drawn[0]));
    });
    assert!(farthest > 0.4 && (0.015..=0.02 + 1e-5).contains(&spread), "{farthest} {spread}");
}
