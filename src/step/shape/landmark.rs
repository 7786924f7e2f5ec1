//! A point for each surface of a part that a study can tag it by.

use super::trim::Trim;
use super::{Bounds, Surface};
use crate::geometry::{BoxIndex, Point};

/// A tag finds the faces within this many millimetres of its point.
const REACH: f64 = 0.05;
/// A rounded point stays this close to its own surface, and this much more than the reach from all others.
const MARGIN: f64 = 0.01;
/// Rounding may move a point by this share of its distance from the face's edges.
const DRIFT: f64 = 0.25;
const MOST_DECIMALS: i32 = 5;
/// So many points of a face are tried.
const TRIES: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Landmark {
    /// In the unit that was asked for, with as few decimals as will do.
    pub point: Point,
    /// False if another surface is within a tag's reach wherever one looks, as on a sliver or between two bodies.
    pub is_unique: bool,
}

pub struct Landmarks<'a> {
    surfaces: &'a [Surface],
    index: BoxIndex,
}

impl<'a> Landmarks<'a> {
    pub fn new(surfaces: &'a [Surface]) -> Self {
        Self { surfaces, index: BoxIndex::new(surfaces.iter().map(Surface::bounds)) }
    }

    /// That of the surface with this index, in units of `unit` millimetres.
    pub fn of(&self, surface: usize, unit: f64) -> Landmark {
        let own = &self.surfaces[surface];
        let trim = Trim::new(own.largest_face());
        let mut points =
            trim.inner_points().into_iter().take(TRIES).map(|point| rounded(&trim, point, unit)).peekable();
        let best = points.peek().copied().unwrap_or_default();
        let unique = points.find(|&point| self.is_alone(surface, point * unit));
        Landmark { point: unique.unwrap_or(best), is_unique: unique.is_some() }
    }

    fn is_alone(&self, surface: usize, point: Point) -> bool {
        let near = self.index.meeting(&Bounds::of([point]).grown(REACH + MARGIN));
        near.into_iter().all(|other| other == surface || self.surfaces[other].distance(point) > REACH + MARGIN)
    }
}

fn rounded(trim: &Trim, point: Point, unit: f64) -> Point {
    // Adding zero turns -0 into 0.
    let to = |decimals: i32| (point / unit * 10f64.powi(decimals)).round() / 10f64.powi(decimals) + 0.0;
    let drift = DRIFT * trim.rim_distance(point);
    let will_do = |short: &Point| point.distance(short * unit) <= drift && trim.distance(short * unit) <= MARGIN / 2.0;
    (0..MOST_DECIMALS).map(to).find(will_do).unwrap_or_else(|| to(MOST_DECIMALS))
}
