//! Identities that must hold on degenerate input, in one to eight dimensions.

use polytol::polytope::{Format, Inclusion, Polyhedron};

use super::random::*;

fn pair(random: &mut Random, most_dimensions: usize) -> [Generators; 2] {
    let dimension = 1 + random.below(most_dimensions);
    let skew = random.skew(dimension);
    [random.generators(&skew), random.generators(&skew)]
}

fn from_rows(shape: &Polyhedron) -> Polyhedron {
    Polyhedron::from_halfspaces(shape.dimension(), &owned(shape.halfspaces()), &owned(shape.equalities())).unwrap()
}

fn from_corners(shape: &Polyhedron) -> Polyhedron {
    Generators { points: owned(shape.vertices()), rays: owned(shape.rays()), lines: owned(shape.lines()) }.hull()
}

#[test]
fn generators_to_halfspaces_to_generators_is_the_identity() {
    for_seeds(300, |random| {
        let [generators, _] = pair(random, 8);
        let shape = generators.hull();
        for direction in outward_directions(&shape, random) {
            assert_close(shape.support(&direction), generators.support(&direction), size(&shape));
        }
        assert_described(&shape);
        assert_same(&from_rows(&shape), &shape, random);
    });
}

#[test]
fn halfspaces_to_generators_to_halfspaces_is_the_identity() {
    for_seeds(300, |random| {
        let dimension = 1 + random.below(8);
        let (skew, count) = (random.skew(dimension), random.below(2 * dimension + 4));
        let normals = random.lattice(count, dimension);
        // The origin is in all of them, and on many.
        let row = |normal: &Vec<f64>| {
            std::iter::once(random.below(3) as f64).chain(skew.iter().map(|row| dot(row, normal))).collect()
        };
        let rows: Vec<Vec<f64>> = normals.iter().map(row).collect();
        let shape = Polyhedron::from_halfspaces(dimension, &rows, &[]).unwrap();
        for row in &rows {
            let outwards: Vec<f64> = row[1..].iter().map(|value| -value).collect();
            assert!(shape.support(&outwards) <= row[0] + 1e-6);
        }
        assert!(shape.halfspaces().all(|facet| facet[0] >= -1e-9 * size(&shape)));
        assert_described(&shape);
        assert_same(&from_corners(&shape), &shape, random);
    });
}

#[test]
fn a_sum_is_the_hull_of_all_pairs_and_its_support_is_the_sum_of_supports() {
    for_seeds(200, |random| {
        let [a, b] = pair(random, 6);
        let sum = a.hull().sum(&b.hull()).unwrap();
        for direction in outward_directions(&sum, random) {
            assert_close(sum.support(&direction), a.support(&direction) + b.support(&direction), size(&sum));
        }
        let add = |p: &Vec<f64>, q: &Vec<f64>| p.iter().zip(q).map(|(x, y)| x + y).collect();
        let points = a.points.iter().flat_map(|p| b.points.iter().map(move |q| add(p, q))).collect();
        let pairs = Generators { points, rays: [a.rays, b.rays].concat(), lines: [a.lines, b.lines].concat() };
        assert_same(&sum, &pairs.hull(), random);
    });
}

#[test]
fn a_projection_is_the_hull_of_the_projected_generators() {
    for_seeds(200, |random| {
        let [generators, _] = pair(random, 8);
        let dimension = generators.points[0].len();
        let kept: Vec<usize> = (0..1 + random.below(dimension)).map(|_| random.below(dimension)).collect();
        let pick = |rows: &[Vec<f64>]| rows.iter().map(|row| kept.iter().map(|&at| row[at]).collect()).collect();
        let Generators { points, rays, lines } = &generators;
        let expected = Generators { points: pick(points), rays: pick(rays), lines: pick(lines) }.hull();
        assert_same(&generators.hull().projection(&kept).unwrap(), &expected, random);
    });
}

#[test]
fn an_intersection_lies_in_both_and_holds_what_they_share() {
    for_seeds(200, |random| {
        let [a, mut b] = pair(random, 6);
        b.points.extend(a.points.iter().take(random.below(3)).cloned());
        let shared: Vec<Vec<f64>> = a.points.iter().filter(|point| b.points.contains(point)).cloned().collect();
        let (a, b) = (a.hull(), b.hull());
        let both = a.intersection(&b).unwrap();
        let shared = Polyhedron::from_generators(a.dimension(), &shared, &[], &[]).unwrap();
        for (outer, inner) in [(&a, &both), (&b, &both), (&both, &shared)] {
            let inclusion = outer.inclusion_of(inner).unwrap();
            assert!(matches!(inclusion, Inclusion::Inside { .. }), "{inclusion:?}");
        }
        assert_described(&both);
    });
}

#[test]
fn sums_of_tolerance_operands_add_their_supports() {
    for_seeds(60, |random| {
        let [a, b] = [(); 2].map(|()| random.operand().intersection(&random.operand()).unwrap());
        let sum = a.sum(&b).unwrap();
        for direction in outward_directions(&sum, random).iter().rev().take(200) {
            assert_close(sum.support(direction), a.support(direction) + b.support(direction), size(&sum));
        }
        if sum.vertices().len() < 1000 {
            assert_same(&sum, &from_rows(&sum), random);
        }
    });
}

#[test]
fn the_capped_and_prismatic_routes_agree() {
    for_seeds(40, |random| {
        let [a, b] = [(); 2].map(|()| random.operand());
        let [capped_a, capped_b] = [&a, &b].map(|operand| operand.capped(Some(10.0)).unwrap());
        assert!(capped_a.is_bounded() && capped_b.is_bounded());
        assert_same(&capped_a.sum(&capped_b).unwrap().uncapped().unwrap(), &a.sum(&b).unwrap(), random);
        let both = capped_a.intersection(&capped_b).unwrap();
        assert_same(&both.uncapped().unwrap(), &a.intersection(&b).unwrap(), random);
    });
}

#[test]
fn every_format_gives_back_the_polyhedron_and_its_caps() {
    for_seeds(100, |random| {
        let mut shape = pair(random, 6)[0].hull();
        if random.below(2) == 0 {
            shape = shape.capped(None).unwrap();
        }
        let caps = |of: &Polyhedron| of.origins().iter().filter(|origin| origin.is_cap()).count();
        for format in [Format::Ine, Format::Ext, Format::Ptop, Format::Json] {
            let mut text = Vec::new();
            shape.write(format, &mut text).unwrap();
            let read = Polyhedron::read(&String::from_utf8(text).unwrap(), format).unwrap();
            assert_same(&read, &shape, random);
            assert_eq!(caps(&read), caps(&shape), "{format:?}");
        }
    });
}
