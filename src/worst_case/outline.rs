//! A graph's shadow in two lengths, traced by asking how far it reaches across each side found so far.

use std::collections::VecDeque;

use glam::DVec2;

use super::block::Pass;
use super::graph::Graph;
use super::oracle::Oracle;
use super::system::System;
use crate::lp::{Affine, Work};
use crate::mechanism::Hold;

const MOST_CORNERS: usize = 64;
/// A picture is not worth as much arithmetic as a verdict.
const WORK_LIMIT: u64 = 2_000_000_000;
/// A corner that stands out by less than this share of the outline's size is not drawn.
const DETAIL: f64 = 1e-3;

/// Corners that real assemblies attain, anticlockwise. None if it is unbounded, or the work limit came first.
pub fn trace(graph: &Graph, lengths: &[Hold; 2]) -> Option<Vec<DVec2>> {
    let [first, second] = lengths.each_ref().map(|length| graph.measure(graph.system.form(length, &System::node)).ok());
    let (forms, work) = ([first?, second?], Work::new(WORK_LIMIT));
    let mut oracle = Oracle::new(graph, Pass::Usual, &work);
    let mut farthest = |direction: DVec2| {
        let objective = Affine::sum([(direction.x, &forms[0]), (direction.y, &forms[1])]);
        let sample = oracle.support(&objective).ok()?.sample.filter(|_| !work.tired())?;
        Some(DVec2::from(forms.each_ref().map(|form| graph.value(form, &sample))))
    };
    let compass = [DVec2::X, DVec2::Y, DVec2::NEG_X, DVec2::NEG_Y].into_iter().map(&mut farthest);
    let first: Vec<DVec2> = compass.collect::<Option<_>>()?;
    let detail = DETAIL * first[0].distance(first[2]).max(first[1].distance(first[3]));
    // Each corner, and whether the side after it is final. They go round in turn, so that all sides get their share.
    let mut corners: VecDeque<(DVec2, bool)> = first.into_iter().map(|corner| (corner, false)).collect();
    while corners.len() < MOST_CORNERS && corners.iter().any(|(_, is_final)| !is_final) {
        let ((from, is_final), to) = (corners.pop_front()?, corners.front()?.0);
        let outwards = (from - to).perp().normalize_or_zero();
        let beyond = if is_final || from.distance(to) <= detail { from } else { farthest(outwards)? };
        if (beyond - from).dot(outwards) > detail {
            corners.extend([(from, false), (beyond, false)]);
        } else {
            corners.push_back((from, true));
        }
    }
    Some(corners.into_iter().map(|(corner, _)| corner).collect())
}
