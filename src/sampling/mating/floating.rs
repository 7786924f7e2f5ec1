//! Finds floating parts a pose in which nothing penetrates, and moves them about in their play.

use rustc_hash::FxHashMap;

use super::Mating;
use crate::lp::{Terms, Work, dot};
use crate::sampling::dice::Dice;
use crate::sampling::frame::{Skeleton, State};
use crate::sampling::rules::{Levels, Limit, MET};
use crate::sampling::steps::{Geometry, Settling, Stuck};
use crate::sampling::travel::{Travel, within};

/// One move in the play turns a part by at most this, in radians.
const LARGEST_TURN: f64 = 0.05;
/// A contact that penetrates is pushed out by this many times its depth.
const OVERSHOOT: f64 = 1.6;
const MOST_PUSHES: usize = 60;
const MOST_ROUNDS: usize = 6;

/// The motions that the seats leave free.
#[derive(Default)]
pub struct Plays {
    /// Those that change a floating gap, each with the farthest that it may go at once.
    bounded: Vec<(Travel, f64)>,
    /// By floating limit: how each of those changes it.
    responses: Vec<Vec<(usize, Levels)>>,
    /// The others.
    pub open: Vec<Terms>,
}

impl Plays {
    pub fn new(skeleton: &Skeleton, motions: Vec<Terms>, limits: &[Limit]) -> Self {
        let mut users: FxHashMap<usize, Vec<usize>> = FxHashMap::default();
        for (index, limit) in limits.iter().enumerate() {
            limit
                .forms()
                .flat_map(|form| form.tangent.variables())
                .for_each(|at| users.entry(at).or_default().push(index));
        }
        let mut plays = Self { responses: vec![Vec::new(); limits.len()], ..Self::default() };
        for motion in motions.into_iter().filter(|motion| !motion.is_empty()) {
            let mut near: Vec<usize> = motion.iter().filter_map(|term| users.get(&term.0)).flatten().copied().collect();
            near.sort_unstable();
            near.dedup();
            let turn = motion.iter().map(|&(variable, rate)| skeleton.turns[variable] * rate.abs()).fold(0.0, f64::max);
            let travel = Travel::new(motion, limits, near);
            if travel.rates.is_empty() {
                plays.open.push(travel.direction);
            } else {
                travel
                    .rates
                    .iter()
                    .for_each(|&(index, rates)| plays.responses[index].push((plays.bounded.len(), rates)));
                plays.bounded.push((travel, LARGEST_TURN / turn));
            }
        }
        plays
    }
}

impl Mating {
    /// Seats, and takes a pose in the play. It is `Impossible` when the parts do not go together.
    pub fn mate(&self, skeleton: &Skeleton, state: &mut State, dice: &mut Dice, work: &Work) -> Result<(), Stuck> {
        let salt = dice.salt();
        self.seat(skeleton, state, salt)?;
        if self.floats.limits.is_empty() {
            return Ok(());
        }
        let mut start = state.coordinates.clone();
        if self.jiggle(skeleton, state, dice, salt)? {
            return Ok(());
        }
        state.coordinates.copy_from_slice(&start);
        self.scope.place(skeleton, state);
        let (rules, movable) = ([&self.seats, &self.floats], |variable| self.sets(variable));
        let settling = Settling { skeleton, scope: &self.scope, rules: &rules, movable: &movable, work };
        if settling.loosen(state, Geometry::Exact)?.value < -MET {
            return Err(Stuck::Impossible);
        }
        start.copy_from_slice(&state.coordinates);
        self.seat(skeleton, state, salt)?;
        if self.jiggle(skeleton, state, dice, salt)? {
            return Ok(());
        }
        state.coordinates = start;
        settling.make_real(state, &Terms::new())
    }

    /// The quick way, which may miss a pose where there is very little play.
    fn jiggle(&self, skeleton: &Skeleton, state: &mut State, dice: &mut Dice, salt: u64) -> Result<bool, Stuck> {
        let limits = &self.floats.limits;
        let mut levels = Vec::with_capacity(limits.len());
        for round in 0..MOST_ROUNDS {
            levels.clear();
            levels.extend(limits.iter().map(|limit| limit.levels(state)));
            match self.push_apart(&mut levels, &mut state.coordinates) {
                None => break,
                Some(0) if round > 0 => return Ok(true),
                Some(_) if round == 0 => self.shake(&mut levels, &mut state.coordinates, dice),
                Some(_) => {}
            }
            self.seat(skeleton, state, salt)?;
        }
        Ok(false)
    }

    /// Pushes out each contact that penetrates, in turn. Returns how many passes that took, if it ends.
    fn push_apart(&self, levels: &mut [Levels], coordinates: &mut [f64]) -> Option<usize> {
        for pass in 0..MOST_PUSHES {
            let mut is_clear = true;
            for (index, (limit, responses)) in self.floats.limits.iter().zip(&self.plays.responses).enumerate() {
                let depth = -limit.slack(levels[index]);
                if depth <= MET / if pass == 0 { 1.0 } else { 4.0 } {
                    continue;
                }
                is_clear = false;
                let weights = limit.weights(levels[index]);
                let stiffness: f64 = responses.iter().map(|(_, rates)| dot(&weights, rates).powi(2)).sum();
                if stiffness < 1e-12 {
                    return None;
                }
                let has_play = limit.across.is_none() || levels[index][0] > depth;
                let force = if has_play { OVERSHOOT } else { 1.0 } * depth / stiffness;
                for (play, rates) in responses {
                    self.plays.bounded[*play].0.go(force * dot(&weights, rates), levels, coordinates);
                }
            }
            if is_clear {
                return Some(pass);
            }
        }
        None
    }

    /// A motion that is open on one side stays as it is.
    fn shake(&self, levels: &mut [Levels], coordinates: &mut [f64], dice: &mut Dice) {
        for (travel, farthest) in self.plays.bounded.iter().cycle().take(dice.shakes * self.plays.bounded.len()) {
            if let Some(room) = travel.room(&self.floats.limits, levels) {
                travel.go(within(room.map(|reach| reach.min(*farthest)), dice.in_play()), levels, coordinates);
            }
        }
    }
}
