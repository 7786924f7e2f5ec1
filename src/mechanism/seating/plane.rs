//! Seats planes, lines and points: coinciding, touching at the highest point, or resting together with parallel ones.

use std::sync::Arc;

use super::{Seater, Step, combine};
use crate::geometry::thresholds::{PARALLEL, TOUCHING};
use crate::geometry::{Point, Region, Vector, Wrench};
use crate::lp::{Affine, Circles, Constraint, Outcome, Problem, Simplex, Work, complement, dot, orthonormal_span};
use crate::mechanism::{Corner, Hold, Lock, Rest, SeatExtent, Support};

/// Among parallel supports, a round one rests on this many points to a turn.
const RESTING_POINTS_PER_TURN: usize = 8;
/// Supports can be pressed together when one motion opens every corner by at least this share of itself.
const OPENS: f64 = 1e-4;

fn gap_at(support: &Support, point: Point) -> Vec<Lock> {
    vec![Lock { from: support.from, to: support.to, wrench: Wrench::push(support.element.normal, point) }]
}

impl Seater<'_> {
    pub(super) fn seat_plane(&mut self, support: Support, datum: bool) -> Step {
        let (normal, centre, span) = (support.element.normal, support.element.centre(), support.element.span());
        let slope = |along: &Vector| {
            let wrench = Wrench { origin: centre, ..Wrench::torque(along.cross(normal) * self.kinematics.length()) };
            vec![Lock { from: support.from, to: support.to, wrench }]
        };
        let forms: Vec<Vec<Lock>> = span.iter().map(slope).chain([gap_at(&support, centre)]).collect();
        let reachable = self.kinematics.reachable(&forms);
        let mut step = Step { supports: vec![support.clone()], ..Step::default() };
        if reachable.len() == forms.len() {
            forms.iter().for_each(|form| self.hold(form.clone(), &mut step));
            step.seat.holds.last_mut().into_iter().for_each(|hold| hold.sizes = support.sizes.clone());
            return step;
        }
        step.seat.extent = SeatExtent::Partial;
        let shifts = reachable.iter().map(|motion| motion[span.len()].powi(2)).sum::<f64>();
        let can_shift = 1.0 - shifts <= self.kinematics.threshold().powi(2) + 1e-14;
        // A face that can move straight up to its mate competes with no other.
        let rivals = if can_shift { Vec::new() } else { self.rivals(&support, &forms, reachable.len()) };
        if reachable.is_empty() {
            step.seat.extent = if datum { SeatExtent::Idle } else { SeatExtent::Impossible };
        } else if datum && !can_shift {
            // It could only turn the gauge.
            self.hold_what_is_free(&forms[..span.len()], &mut step);
        } else {
            self.touch(&forms, &reachable, &span, &mut step);
        }
        rivals.into_iter().find_map(|group| self.rest_together(&group, &step)).unwrap_or(step)
    }

    /// Makes the element parallel about the axes through its centre that are free, then lets it touch.
    fn touch(&mut self, forms: &[Vec<Lock>], reachable: &[Vec<f64>], span: &[Vector], step: &mut Step) {
        let mut support = step.supports[0].clone();
        let lifts: Vec<f64> = reachable.iter().map(|motion| motion[span.len()]).collect();
        let lifting = orthonormal_span(vec![lifts], self.kinematics.threshold());
        for weights in complement(&lifting, reachable.len()) {
            let slope =
                |axis: usize| reachable.iter().zip(&weights).map(|(motion, weight)| motion[axis] * weight).sum();
            let slopes: Vec<f64> = (0..span.len()).map(slope).collect();
            self.hold(combine(forms, &slopes), step);
            // Level in this direction, it can only touch at one end of the other.
            let level: Vector = span.iter().zip(&slopes).map(|(along, slope)| *along * *slope).sum();
            let across = level.cross(support.element.normal).normalize();
            let ends = [across, -across].map(|side| support.element.farthest(side));
            let count = if (ends[0] - ends[1]).dot(across) > TOUCHING { 2 } else { 1 };
            support.element = Region::of_points(support.element.normal, &ends[..count]);
        }
        let lift = gap_at(&support, step.supports[0].element.centre());
        let Some(freedom) = self.kinematics.take(&lift) else {
            step.seat.extent = SeatExtent::Impossible;
            return;
        };
        step.taken.push(freedom);
        let supports = vec![support];
        if opens(&self.corners(&supports, &[freedom])) {
            step.seat.rest = Some(Rest { supports, freedoms: 1, corners: Vec::new() });
        } else {
            step.seat.holds.push(Hold { locks: lift, sizes: supports[0].sizes.clone() });
            step.seat.extent = SeatExtent::Impossible;
        }
    }

    /// Groups of earlier parallel seats that took freedoms which this support wants, the likeliest first.
    fn rivals(&self, support: &Support, forms: &[Vec<Lock>], free: usize) -> Vec<Vec<usize>> {
        let normal = support.element.normal;
        let involved: Vec<usize> = forms.iter().flat_map(|form| self.kinematics.response(form).into_keys()).collect();
        let competes = |step: &Step| {
            step.supports.first().is_some_and(|other| other.element.normal.cross(normal).length() <= PARALLEL)
                && step.taken.iter().any(|freedom| involved.contains(freedom))
                && self.kinematics.reachable_releasing(forms, &step.taken).len() > free
        };
        let steps = self.steps.iter().enumerate().rev().filter_map(|(index, step)| Some((index, step.as_ref()?)));
        let rivals: Vec<(usize, &Step)> = steps.filter(|(_, step)| competes(step)).collect();
        let pushes = |support: &Support| {
            let ahead = support.element.normal.dot(normal) > 0.0;
            [(self.kinematics.part(support.to), ahead), (self.kinematics.part(support.from), !ahead)]
        };
        let same_side = |push: (usize, bool)| {
            let shares = |step: &Step| step.supports.iter().any(|other| pushes(other).contains(&push));
            rivals.iter().filter(|(_, step)| shares(step)).map(|rival| rival.0).collect::<Vec<usize>>()
        };
        let mut groups: Vec<Vec<usize>> = pushes(support).map(same_side).into();
        groups.sort_by_key(|group| std::cmp::Reverse(group.first().copied()));
        groups.extend(rivals.iter().map(|rival| vec![rival.0]));
        groups.retain(|group| !group.is_empty());
        groups
    }

    /// One seat for `step` and the earlier ones of `group`, if they all press the same way.
    fn rest_together(&mut self, group: &[usize], step: &Step) -> Option<Step> {
        let mut merged = Step::default();
        for member in group.iter().rev().filter_map(|&index| self.steps[index].as_ref()).chain([step]) {
            merged.seat.joints.extend(&member.seat.joints);
            merged.taken.extend(&member.taken);
            merged.supports.extend(member.supports.iter().cloned());
        }
        // Were a rim kept whole, no tilted part could touch at its corners without cutting into the arc between them.
        for Support { element, .. } in &mut merged.supports {
            *element = Region::of_points(element.normal, &element.polygon(RESTING_POINTS_PER_TURN));
        }
        let corners = self.corners(&merged.supports, &merged.taken);
        if !opens(&corners) {
            return None;
        }
        group.iter().for_each(|&index| self.steps[index] = None);
        merged.seat.extent = SeatExtent::Partial;
        merged.seat.rest = Some(Rest { supports: merged.supports.clone(), freedoms: merged.taken.len(), corners });
        Some(merged)
    }

    fn corners(&self, supports: &[Support], freedoms: &[usize]) -> Vec<Corner> {
        let mut corners = Vec::new();
        for (index, support) in supports.iter().enumerate() {
            for point in support.element.polygon(RESTING_POINTS_PER_TURN) {
                let all = self.kinematics.response(&gap_at(support, point));
                let response = freedoms.iter().map(|freedom| all.get(freedom).copied().unwrap_or(0.0)).collect();
                corners.push(Corner { support: index, point, response });
            }
        }
        corners
    }
}

/// Whether some motion opens every corner at once, so that any parts can be seated without penetration.
fn opens(corners: &[Corner]) -> bool {
    let freedoms = corners[0].response.len();
    let longest = corners.iter().map(|corner| dot(&corner.response, &corner.response).sqrt()).fold(1e-12, f64::max);
    let least = Affine::variable(freedoms);
    let opening = |corner: &Corner| Affine::linear(corner.response.iter().map(|r| r / longest).enumerate().collect());
    let rows = corners.iter().flat_map(|corner| [opening(corner) - &least, -opening(corner) + 1.0]);
    let problem = Problem::new(freedoms + 1, Vec::new(), rows.map(Constraint::Row).collect());
    let mut simplex = Simplex::new(Arc::new(problem), Circles::Polygons(4));
    let outcome = simplex.maximise(&least.terms, f64::NEG_INFINITY, &Work::new(u64::MAX));
    matches!(outcome, Outcome::Solved { value, .. } if value > OPENS)
}
