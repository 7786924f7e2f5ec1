//! Finds the point where surfaces meet.

use glam::DMat3;

use crate::geometry::thresholds::SAME_POINT;
use crate::geometry::{Point, Vector};
use crate::step::Carrier;

const MOST_STEPS: usize = 30;
const CONVERGED: f64 = 1e-11;
/// Keeps the point from wandering along surfaces that coincide, such as the halves of a cylinder.
const DAMPING: f64 = 1e-6;

/// The point near `guess` on all the surfaces, each given as drawn and as moved. They need agree no better than they
/// did at `drawn`. None if they have no such point.
pub fn settle(surfaces: &[(&Carrier, &Carrier)], drawn: Point, guess: Point) -> Option<Point> {
    let mut point = guess;
    for _ in 0..MOST_STEPS {
        let (mut normal, mut pull) = (DMat3::IDENTITY * DAMPING, Vector::ZERO);
        for (_, moved) in surfaces {
            let (foot, across) = moved.project(point)?;
            normal += DMat3::from_cols(across * across.x, across * across.y, across * across.z);
            pull += across * (foot - point).dot(across);
        }
        let step = normal.inverse() * pull;
        point += step;
        if step.length() < CONVERGED {
            break;
        }
    }
    let miss = |carrier: &Carrier, point: Point| Some(carrier.project(point)?.0.distance(point));
    let allowed = surfaces.iter().filter_map(|(before, _)| miss(before, drawn)).fold(SAME_POINT, f64::max);
    surfaces.iter().all(|(_, moved)| miss(moved, point).is_some_and(|miss| miss <= 2.0 * allowed)).then_some(point)
}
