//! A whole surface from the points that were measured on it.
//!
//! A boundary can cross a surface between its points, or beyond them. So the rim of the drawn feature is filled in: on
//! the least-squares shape, with the form error of the nearest measured point.

use std::f64::consts::TAU;

use glam::DVec2;

use super::motions::{least_squares, mean};
use crate::gauge::boundary::middle;
use crate::geometry::{Cylinder, Point, Region, Vector};
use crate::mechanism::Shape;

/// Between so many points to a turn, a rim hides less than 0.004 % of a displacement.
const RIM_POINTS: usize = 360;
/// Points that spread less than this share of their feature do not show how it lies.
const LEAST_SPREAD: f64 = 0.03;
const FITTING_STEPS: usize = 30;

pub struct Scan {
    /// The measured points and the rim. A width has two, the one along its normal first.
    pub sides: Vec<Vec<Point>>,
    /// A point of the fitted axis or (median) plane, near the feature's middle.
    pub centre: Point,
    /// Of the fitted axis, or the plane's normal.
    pub direction: Vector,
    /// The fitted diameter or width; zero for a plane.
    pub size: f64,
    /// False if the points lie in one section or one line, so that the drawn direction stands in for the real one.
    pub shows_tilt: bool,
}

impl Scan {
    /// The error says what to measure instead.
    pub fn new(shape: &Shape, measured: Vec<Point>) -> Result<Self, &'static str> {
        match shape {
            Shape::Cylinder(cylinder) => Self::round(cylinder, measured).ok_or("two rings of three or more, all round"),
            Shape::Plane(region) => Ok(Self::flat(region, vec![measured])),
            Shape::Width(width) => {
                let height = |point: &Point| point.dot(width.median.normal);
                let [low, high] = range(measured.iter().map(height));
                let (upper, lower) = measured.iter().partition(|point| height(point) > low.midpoint(high));
                (high - low > width.width / 2.0)
                    .then(|| Self::flat(&width.median, vec![upper, lower]))
                    .ok_or("both of its sides")
            }
        }
    }

    fn flat(region: &Region, mut sides: Vec<Vec<Point>>) -> Self {
        let (centre, normal) = (region.centre(), region.normal);
        let axes = spanning_axes(region);
        let place = |point: Point| axes.map(|axis| (point - centre).dot(axis));
        let (mut heights, mut slopes, mut shows_tilt) = (Vec::new(), DVec2::ZERO, true);
        for points in &mut sides {
            // About the points' own middle, so that what they leave open is a slope and never the height.
            let own = mean(points);
            let from_own = |point: Point| DVec2::from(place(point)) - DVec2::from(place(own));
            let mut rows: Vec<_> =
                points.iter().map(|&p| (from_own(p).to_array().to_vec(), (p - own).dot(normal))).collect();
            rows.iter_mut().for_each(|row| row.0.push(1.0));
            let (solution, open) = least_squares(&rows, LEAST_SPREAD);
            let slope = DVec2::from_slice(&solution);
            let fitted = |point: Point| (own - centre).dot(normal) + slope.dot(from_own(point));
            let lifted = |corner: Point| {
                let near = nearest(points, corner);
                corner + normal * ((near - centre).dot(normal) + fitted(corner) - fitted(near))
            };
            let rim: Vec<Point> = region.polygon(RIM_POINTS).into_iter().filter(|_| open == 0).map(lifted).collect();
            heights.push(fitted(centre));
            (slopes, shows_tilt) = (slopes + slope, shows_tilt && open == 0);
            points.extend(rim);
        }
        let (slope, last) = (slopes / heights.len() as f64, heights[heights.len() - 1]);
        let direction = (normal - slope.x * axes[0] - slope.y * axes[1]).normalize();
        let (centre, size) = (centre + normal * heights[0].midpoint(last), (heights[0] - last) * direction.dot(normal));
        Self { sides, centre, direction, size, shows_tilt }
    }

    fn round(drawn: &Cylinder, measured: Vec<Point>) -> Option<Self> {
        let (drawn_middle, along) = middle(&Shape::Cylinder(*drawn));
        let [low, high] = range(measured.iter().map(|point| (point - drawn_middle).dot(along)));
        // Each try leaves the tilt alone if the one before could not find it.
        let tries =
            [true, false].into_iter().filter(|&tilts| !tilts || high - low > 4.0 * LEAST_SPREAD * drawn.length());
        let fit = |tilts| Some((fit_cylinder(&measured, along, tilts, drawn.length() / 2.0)?, tilts));
        let ((on_axis, direction, radius), shows_tilt) = tries.filter_map(fit).next()?;
        let level =
            |height: f64| on_axis + direction * (height - (on_axis - drawn_middle).dot(along)) / direction.dot(along);
        let half = drawn.length() / 2.0;
        let heights = if shows_tilt { vec![-half, half] } else { vec![low.midpoint(high)] };
        let mut points = measured.clone();
        for centre in heights.into_iter().map(level) {
            points.extend(ring(centre, direction, radius).map(|point| {
                let own = (nearest(&measured, point) - centre).cross(direction).length();
                // Along the axis, to the plane in which the drawn feature ends.
                let radial = (point - centre) * own / radius;
                centre + radial - direction * radial.dot(along) / direction.dot(along)
            }));
        }
        Some(Self { sides: vec![points], centre: level(0.0), direction, size: 2.0 * radius, shows_tilt })
    }
}

/// Two vectors in the region's plane, along and across it, each the inverse of half its extent.
fn spanning_axes(region: &Region) -> [Vector; 2] {
    let (x, y) = region.normal.any_orthonormal_pair();
    let turned = (0..36).map(|step| DVec2::from_angle(f64::from(step) * TAU / 72.0)).map(|to| to.x * x + to.y * y);
    let across = turned.min_by(|a, b| region.width(*a).total_cmp(&region.width(*b))).unwrap_or(x);
    [across, region.normal.cross(across)].map(|axis| axis * 2.0 / region.width(axis).max(f64::EPSILON))
}

/// A point of the axis, its direction, and the radius. None if the points leave any of them open.
fn fit_cylinder(points: &[Point], mut axis: Vector, tilts: bool, half_length: f64) -> Option<(Point, Vector, f64)> {
    // An algebraic fit gives a start wherever the points lie.
    let (own, (x, y)) = (mean(points), axis.any_orthonormal_pair());
    let flat = |point: &Point| DVec2::new((point - own).dot(x), (point - own).dot(y));
    let rows: Vec<_> = points.iter().map(flat).map(|p| (vec![2.0 * p.x, 2.0 * p.y], p.length_squared())).collect();
    let start = least_squares(&rows, 1e-6).0;
    let (mut centre, mut radius, drawn) = (own + start[0] * x + start[1] * y, 0.0, axis);
    for _ in 0..FITTING_STEPS {
        let (x, y) = axis.any_orthonormal_pair();
        let row = |point: &Point| {
            let (outward, distance) = (point - centre).reject_from_normalized(axis).normalize_and_length();
            let (a, b, lever) = (outward.dot(x), outward.dot(y), (point - centre).dot(axis) / half_length);
            ([a, b, 1.0, a * lever, b * lever][..if tilts { 5 } else { 3 }].to_vec(), distance)
        };
        let (step, 0) = least_squares(&points.iter().map(row).collect::<Vec<_>>(), LEAST_SPREAD) else { return None };
        (centre, radius) = (centre + step[0] * x + step[1] * y, step[2]);
        if tilts {
            axis = (axis + (step[3] * x + step[4] * y) / half_length).normalize();
        }
    }
    (radius > 0.0 && axis.dot(drawn) > 0.5).then_some((centre, axis, radius))
}

pub fn ring(centre: Point, axis: Vector, radius: f64) -> impl Iterator<Item = Point> {
    let (x, y) = axis.any_orthonormal_pair();
    let turns = (0..RIM_POINTS).map(|step| DVec2::from_angle(TAU * step as f64 / RIM_POINTS as f64));
    turns.map(move |turn| centre + radius * (turn.x * x + turn.y * y))
}

fn nearest(points: &[Point], to: Point) -> Point {
    points.iter().copied().min_by(|a, b| a.distance_squared(to).total_cmp(&b.distance_squared(to))).unwrap_or(to)
}

/// The least and the greatest.
pub fn range(values: impl Iterator<Item = f64>) -> [f64; 2] {
    values.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], value| [low.min(value), high.max(value)])
}
