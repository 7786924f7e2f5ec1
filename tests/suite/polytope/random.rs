//! Seeded degenerate polyhedra, and ways to compare them.

use polytol::polytope::{Polyhedron, Surface};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

pub struct Random(Xoshiro256PlusPlus);

/// Runs `property` on so many seeds, or on POLYTOL_SEEDS=FROM..TO, and names those on which it fails.
pub fn for_seeds(count: u64, property: impl Fn(&mut Random) + std::panic::RefUnwindSafe) {
    let asked = std::env::var("POLYTOL_SEEDS").unwrap_or(format!("0..{count}"));
    let (first, end) = asked.split_once("..").unwrap();
    let fails = |&seed: &u64| {
        std::panic::catch_unwind(|| property(&mut Random(Xoshiro256PlusPlus::seed_from_u64(seed)))).is_err()
    };
    let failed: Vec<u64> = (first.parse().unwrap()..end.parse().unwrap()).filter(fails).collect();
    assert!(failed.is_empty(), "of {asked}, these seeds fail: {failed:?}");
}

/// Points, rays and lines, of which many are redundant.
pub struct Generators {
    pub points: Vec<Vec<f64>>,
    pub rays: Vec<Vec<f64>>,
    pub lines: Vec<Vec<f64>>,
}

impl Generators {
    pub fn hull(&self) -> Polyhedron {
        Polyhedron::from_generators(self.points[0].len(), &self.points, &self.rays, &self.lines).unwrap()
    }

    /// By the definition, without the kernel.
    pub fn support(&self, direction: &[f64]) -> f64 {
        let floor = 1e-9 * dot(direction, direction).sqrt();
        let rise = |vector: &Vec<f64>| dot(vector, direction) / dot(vector, vector).sqrt();
        if self.rays.iter().any(|ray| rise(ray) > floor) || self.lines.iter().any(|line| rise(line).abs() > floor) {
            return f64::INFINITY;
        }
        self.points.iter().map(|point| dot(point, direction)).fold(f64::MIN, f64::max)
    }
}

impl Random {
    pub fn below(&mut self, count: usize) -> usize {
        self.0.random_range(0..count)
    }

    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        self.0.random_range(low..high)
    }

    /// Entries of −1, 0 and 1, so that many are coplanar, parallel or equal.
    pub fn lattice(&mut self, count: usize, dimension: usize) -> Vec<Vec<f64>> {
        (0..count).map(|_| (0..dimension).map(|_| self.below(3) as f64 - 1.0).collect()).collect()
    }

    /// A map that hides the lattice behind rounding, and scales the coordinates unequally.
    pub fn skew(&mut self, dimension: usize) -> Vec<Vec<f64>> {
        let (is_plain, size) = (self.below(3) == 0, 10f64.powf(self.between(-4.0, 3.0)));
        let row = |own: usize| {
            let unit = size * 10f64.powf(self.between(-1.0, 1.0));
            let entry = |at: usize| match is_plain {
                true => f64::from(at == own),
                false => unit * (f64::from(at == own) + self.between(-0.9, 0.9) / dimension as f64),
            };
            (0..dimension).map(entry).collect()
        };
        (0..dimension).map(row).collect()
    }

    /// Often flat, and often unbounded.
    pub fn generators(&mut self, skew: &[Vec<f64>]) -> Generators {
        let dimension = skew.len();
        let counts = [1 + self.below(dimension + 6), self.below(6).saturating_sub(3), self.below(5).saturating_sub(3)];
        let [points, rays, lines] = counts.map(|count| {
            self.lattice(count, dimension).iter().map(|x| skew.iter().map(|row| dot(row, x)).collect()).collect()
        });
        Generators { points, rays, lines }
    }

    /// A zone or a joint, along the axes as most are drawn.
    pub fn operand(&mut self) -> Polyhedron {
        let at: [f64; 3] = std::array::from_fn(|_| 10.0 * self.below(5) as f64 - 20.0);
        let axis = self.below(3);
        let step =
            |along: usize, by: f64, from: [f64; 3]| std::array::from_fn(|i| from[i] + by * f64::from(i == along % 3));
        let (length, normal) = (5.0 * (1 + self.below(8)) as f64, step(axis, 1.0, [0.0; 3]));
        let side = step(axis + 1, length, at);
        let surface = match self.below(6) {
            0 | 1 => Surface::cylinder([at, step(axis, length, at)], 4 + 2 * self.below(2)),
            2 => Surface::circle(at, normal, 4 + 2 * self.below(3)),
            3 => Surface::plane(&[at, side], normal),
            _ => Surface::plane(&[at, side, step(axis + 2, 20.0, side), step(axis + 2, 20.0, at)], normal),
        };
        let half = 0.005 * (1 + self.below(20)) as f64;
        surface.operand(-half..=if self.below(8) == 0 { f64::INFINITY } else { half }, [0.0; 3]).unwrap()
    }
}

pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(x, y)| x * y).sum()
}

pub fn owned<'a>(rows: impl Iterator<Item = &'a [f64]>) -> Vec<Vec<f64>> {
    rows.map(<[f64]>::to_vec).collect()
}

/// Facets, equalities, vertices, rays and lines.
pub fn counts(of: &Polyhedron) -> [usize; 5] {
    [of.halfspaces().len(), of.equalities().len(), of.vertices().len(), of.rays().len(), of.lines().len()]
}

/// What errors are measured against. A cone at the origin has no size of its own.
pub fn size(shape: &Polyhedron) -> f64 {
    let size = shape.vertices().flatten().fold(0.0, |most: f64, value| most.max(value.abs()));
    if size > 1e-9 { size } else { 1e-3 }
}

/// Directions in which the shape is bounded: each facet's, both of each equality's, and mixtures of those.
pub fn outward_directions(shape: &Polyhedron, random: &mut Random) -> Vec<Vec<f64>> {
    let opposite = |row: &[f64]| row[1..].iter().map(|value| -value).collect();
    let mut directions: Vec<Vec<f64>> = shape.halfspaces().chain(shape.equalities()).map(opposite).collect();
    directions.extend(shape.equalities().map(|row| row[1..].to_vec()));
    for _ in 0..directions.len().min(20) {
        let [a, b] = [(); 2].map(|()| &directions[random.below(directions.len())]);
        directions.push(a.iter().zip(b).map(|(x, y)| x + 0.37 * y).collect());
    }
    directions
}

#[track_caller]
pub fn assert_close(found: f64, expected: f64, size: f64) {
    assert!(found == expected || (found - expected).abs() <= 1e-7 * size, "{found}, not {expected}");
}

#[track_caller]
pub fn assert_same(a: &Polyhedron, b: &Polyhedron, random: &mut Random) {
    assert_eq!(counts(a), counts(b));
    for direction in [outward_directions(a, random), outward_directions(b, random)].concat() {
        assert_close(a.support(&direction), b.support(&direction), size(a));
    }
    assert_described(a);
}

/// Every vertex is inside every facet, and on it exactly when the incidence says so.
#[track_caller]
pub fn assert_described(shape: &Polyhedron) {
    let size = size(shape);
    for (vertex, facets) in shape.vertices().zip(shape.incidence()) {
        for (row, facet) in shape.halfspaces().zip(0..) {
            let height = (row[0] + dot(&row[1..], vertex)) / size;
            assert!(if facets.contains(&facet) { height.abs() < 1e-7 } else { height > 0.0 }, "{height}");
        }
        shape.equalities().for_each(|row| assert_close(dot(&row[1..], vertex), -row[0], size));
        shape.lines().for_each(|line| assert_close(dot(line, vertex), 0.0, size));
    }
}
