//! B-spline curves and surfaces, on truck's basis functions.

use glam::DVec4;
use truck_modeling::KnotVec;

use crate::geometry::Point;

/// truck takes knots closer than a millionth as equal, so it gets them stretched to this range.
const STRETCH: f64 = 1e6;
/// No CAD system goes above 25.
const HIGHEST_DEGREE: usize = 64;

/// The knots of one direction. Its parameter runs from 0 to 1.
#[derive(Clone, Debug)]
pub struct Knots {
    degree: usize,
    stretched: KnotVec,
    /// The file's own parameters at 0 and 1.
    pub range: [f64; 2],
}

impl Knots {
    /// None unless they suit that degree and that many control points.
    pub fn new(degree: usize, count: usize, knots: Vec<f64>) -> Option<Self> {
        let fits = (1..=HIGHEST_DEGREE).contains(&degree) && count > degree && knots.len() == count + degree + 1;
        let range = (fits && knots.is_sorted()).then(|| [knots[degree], knots[count]])?;
        let stretched: Vec<f64> =
            knots.iter().map(|knot| (knot - range[0]) / (range[1] - range[0]) * STRETCH).collect();
        stretched.iter().all(|knot| knot.is_finite()).then(|| Self { degree, stretched: stretched.into(), range })
    }

    fn weights(&self, parameter: f64) -> impl Iterator<Item = (usize, f64)> {
        let inside = parameter.clamp(0.0, 1.0 - f64::EPSILON) * STRETCH;
        let basis = self.stretched.try_bspline_basis_functions(self.degree, inside).unwrap_or_default();
        basis.into_iter().enumerate().filter(|&(_, weight)| weight != 0.0)
    }

    /// Parameters from 0 to 1, close enough together to show every bend; `most` at the most.
    pub fn stations(&self, most: usize) -> Vec<f64> {
        let mut breaks: Vec<f64> = self.stretched.iter().map(|knot| (knot / STRETCH).clamp(0.0, 1.0)).collect();
        breaks.dedup();
        let each = self.degree + 1;
        let within = |span: &[f64]| {
            let [from, to] = [span[0], span[1]];
            (0..each).map(move |step| from + (to - from) * step as f64 / each as f64)
        };
        let stride = ((breaks.len() - 1) * each).div_ceil(most - 1).max(1);
        breaks.windows(2).flat_map(within).step_by(stride).chain([1.0]).collect()
    }
}

fn weighted(point: Point, weight: f64) -> DVec4 {
    (point * weight).extend(weight)
}

#[derive(Clone, Debug)]
pub struct SplineCurve {
    pub knots: Knots,
    /// One for each basis function, with its weight.
    pub control: Vec<(Point, f64)>,
}

impl SplineCurve {
    /// None for fewer than two points.
    pub fn polyline(points: Vec<Point>) -> Option<Self> {
        let last = points.len().checked_sub(1)?;
        let knots = [0].into_iter().chain(0..=last).chain([last]).map(|knot| knot as f64).collect();
        Some(Self {
            knots: Knots::new(1, points.len(), knots)?,
            control: points.into_iter().map(|p| (p, 1.0)).collect(),
        })
    }

    pub fn is_polyline(&self) -> bool {
        self.knots.degree == 1
    }

    pub fn point(&self, parameter: f64) -> Point {
        let term = |(index, share): (usize, f64)| share * weighted(self.control[index].0, self.control[index].1);
        let sum: DVec4 = self.knots.weights(parameter).map(term).sum();
        if sum.w > 0.0 { sum.truncate() / sum.w } else { self.control[0].0 }
    }
}

#[derive(Clone, Debug)]
pub struct SplineSurface {
    pub knots: [Knots; 2],
    /// A row for each basis function of the first direction.
    pub control: Vec<Vec<(Point, f64)>>,
}

impl SplineSurface {
    pub fn point(&self, [u, v]: [f64; 2]) -> Point {
        let along: Vec<(usize, f64)> = self.knots[1].weights(v).collect();
        let mut sum = DVec4::ZERO;
        for (row, across) in self.knots[0].weights(u) {
            for &(column, share) in &along {
                let (point, weight) = self.control[row][column];
                sum += across * share * weighted(point, weight);
            }
        }
        if sum.w > 0.0 { sum.truncate() / sum.w } else { self.control[0][0].0 }
    }

    /// The derivatives along the two directions, by differences.
    pub fn tangents(&self, [u, v]: [f64; 2]) -> [Point; 2] {
        const STEP: f64 = 1e-6;
        let [u, v] = [u, v].map(|parameter| parameter.clamp(STEP, 1.0 - STEP));
        let along_u = self.point([u + STEP, v]) - self.point([u - STEP, v]);
        let along_v = self.point([u, v + STEP]) - self.point([u, v - STEP]);
        [along_u, along_v].map(|difference| difference / (2.0 * STEP))
    }

    /// Parameters all over the surface, `most` at the most in each direction.
    pub fn grid(&self, most: usize) -> Vec<[f64; 2]> {
        let [us, vs] = self.knots.each_ref().map(|knots| knots.stations(most));
        us.iter().flat_map(|&u| vs.iter().map(move |&v| [u, v])).collect()
    }
}
