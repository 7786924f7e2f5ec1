//! Moves a part on its gauge to where it has the most room, by a sequence of linear programmes.

use std::sync::Arc;

use super::motions::Motions;
use super::wall::Contact;
use crate::geometry::{Placement, Vector, Wrench};
use crate::lp::{Affine, Circles, Constraint, Outcome, Problem, Simplex, Work};

const MOST_STEPS: usize = 40;
/// After so many steps, each may be at most half as long as the one before.
const FREE_STEPS: usize = 6;
/// The first step reaches this share of the part's size.
const FIRST_REACH: f64 = 0.02;
/// Every millimetre of motion costs this much room, so that the part stays put where moving gains nothing.
const FRICTION: f64 = 1e-5;
/// Under `Goal::Worst`, the others still count by this much, so that none is made worse for nothing.
const OTHERS: f64 = 1e-3;
/// In millimetres.
const SETTLED: f64 = 1e-8;
const PENETRATION: f64 = 1e-6;

#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    /// The least of the contacts' margins.
    Worst,
    /// Their sum.
    All,
}

/// Moves all the points by the motion that serves the goal best, and returns it.
///
/// The `stops` gain nothing from room, but may not be crossed: or no further than they already are.
pub fn settle(contacts: &mut Vec<Contact>, stops: &mut Vec<Contact>, motions: &Motions, goal: Goal) -> Placement {
    let floors: Vec<f64> = stops.iter().map(|stop| stop.margin().min(0.0)).collect();
    let mut now = State { contacts: contacts.clone(), stops: stops.clone(), pose: Placement::IDENTITY };
    let (mut best, mut pose) = (now.score(goal), now.pose);
    let mut reach = FIRST_REACH * motions.scale.length;
    for step in 0..MOST_STEPS {
        let Some(amounts) = now.best_step(motions, goal, &floors, reach) else { break };
        now.take(motions, &amounts);
        let is_clear = now.stops.iter().zip(&floors).all(|(stop, floor)| stop.margin() >= floor - PENETRATION);
        if is_clear && now.score(goal) > best {
            (best, pose) = (now.score(goal), now.pose);
            contacts.clone_from(&now.contacts);
            stops.clone_from(&now.stops);
        }
        let length = amounts.iter().fold(0.0, |most, amount| amount.abs().max(most));
        if length < SETTLED {
            break;
        }
        reach = if step < FREE_STEPS { reach.max(1.5 * length) } else { reach.min(2.0 * length) / 2.0 };
    }
    pose
}

struct State {
    contacts: Vec<Contact>,
    stops: Vec<Contact>,
    pose: Placement,
}

impl State {
    fn score(&self, goal: Goal) -> f64 {
        let margins: Vec<f64> = self.contacts.iter().map(Contact::margin).collect();
        let (worst, each) = weights(goal, margins.len());
        worst * margins.iter().copied().fold(f64::MAX, f64::min) + each * margins.iter().sum::<f64>()
    }

    /// The amount of each motion, and then of each contact's slides.
    fn best_step(&self, motions: &Motions, goal: Goal, floors: &[f64], reach: f64) -> Option<Vec<f64>> {
        let moves = motions.count() + self.contacts.iter().map(|contact| contact.slides.len()).sum::<usize>();
        if moves == 0 || self.contacts.is_empty() {
            return None;
        }
        // After the moves come their magnitudes, the least room, and each contact's room.
        let (least, rooms) = (2 * moves, 2 * moves + 1);
        let (mut rows, mut first_slide) = (Vec::new(), motions.count());
        for (index, contact) in self.contacts.iter().enumerate() {
            let room = Affine::variable(rooms + index) + contact.margin() / 2.0;
            rows.extend(clearances(contact, motions, first_slide).map(|clearance| clearance - &room));
            rows.push(room - &Affine::variable(least));
            first_slide += contact.slides.len();
        }
        for (stop, floor) in self.stops.iter().zip(floors) {
            rows.extend(clearances(stop, motions, 0).map(|clearance| clearance + -floor / 2.0));
        }
        for (amount, magnitude) in (0..moves).map(|index| (Affine::variable(index), Affine::variable(moves + index))) {
            rows.extend([magnitude.clone() - &amount, magnitude.clone().plus(1.0, &amount), -magnitude + reach]);
        }
        let (worst, each) = weights(goal, self.contacts.len());
        let mut objective: Vec<_> = (moves..least).map(|magnitude| (magnitude, -FRICTION)).collect();
        objective.push((least, worst));
        objective.extend((0..self.contacts.len()).map(|index| (rooms + index, each)));
        let problem =
            Problem::new(rooms + self.contacts.len(), vec![], rows.into_iter().map(Constraint::Row).collect());
        let mut simplex = Simplex::new(Arc::new(problem), Circles::Polygons(4));
        let outcome = simplex.maximise(&objective, f64::NEG_INFINITY, &Work::new(1 << 34));
        matches!(outcome, Outcome::Solved { .. }).then(|| simplex.point()[..moves].to_vec())
    }

    fn take(&mut self, motions: &Motions, amounts: &[f64]) {
        let (step, mut slid) = (motions.placement(amounts), amounts[motions.count()..].iter());
        for contact in &mut self.contacts {
            contact.offset += contact.slides.iter().zip(&mut slid).map(|(way, amount)| way * amount).sum::<Vector>();
        }
        self.contacts.iter_mut().chain(&mut self.stops).for_each(|contact| contact.move_points(&step));
        self.pose = step * self.pose;
    }
}

/// Of the least margin, and of each.
fn weights(goal: Goal, count: usize) -> (f64, f64) {
    if goal == Goal::Worst { (1.0, OTHERS / count as f64) } else { (0.0, 1.0) }
}

/// Each point's clearance after a step.
fn clearances(contact: &Contact, motions: &Motions, first_slide: usize) -> impl Iterator<Item = Affine> {
    contact.clearances().map(move |(point, constant, way)| {
        let moved = motions.response(&Wrench::push(way, point)).into_iter().enumerate();
        let slid = contact.slides.iter().zip(first_slide..).map(|(slide, variable)| (variable, -way.dot(*slide)));
        Affine { terms: moved.chain(slid).filter(|term| term.1.abs() > 1e-12).collect(), constant }
    })
}
