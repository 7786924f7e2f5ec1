//! Moves a pattern as a whole with a gauge that its datums leave free, as far as its other tolerances allow.

use crate::geometry::Twist;
use crate::lp::Terms;
use crate::sampling::dice::Dice;
use crate::sampling::frame::{Skeleton, State};
use crate::sampling::rules::{Levels, MET, Rules};
use crate::sampling::travel::{Travel, within};

/// A drift stops this much short of a limit, which it sees to first order only.
const SHORT: f64 = 0.999;

pub struct Drift {
    travel: Travel,
    spread: f64,
}

impl Drift {
    /// `motion` is a free one of the nodes `gauge`, and `features` are those that it locates.
    pub fn new(
        skeleton: &Skeleton,
        mut motion: Terms,
        [gauge, features]: [&[usize]; 2],
        rules: &Rules,
        spread: f64,
    ) -> Option<Self> {
        let mut twist = Twist { origin: skeleton.nodes[gauge[0]].link.origin, ..Twist::default() };
        for link in gauge.iter().map(|&node| &skeleton.nodes[node].link) {
            for &(variable, amount) in motion.iter().filter(|term| link.variables().contains(&term.0)) {
                twist.rotation += amount * link.basis[variable - link.first].rotation;
                twist.translation += amount * link.basis[variable - link.first].translation;
            }
        }
        motion.extend(features.iter().flat_map(|&feature| skeleton.nodes[feature].link.coordinates(&twist)));
        let seats = rules.holds.iter().chain(rules.rests.iter().flat_map(|rest| &rest.limits).map(|limit| &limit.room));
        let is_free = seats.map(|form| form.rate(&motion)).all(|rate| rate.abs() < 1e-8);
        let travel = Travel::new(motion, &rules.limits, 0..rules.limits.len());
        (is_free && !travel.rates.is_empty()).then_some(Self { travel, spread })
    }

    /// The part stays as it was if exact geometry refuses the move.
    pub fn go(
        &self,
        (skeleton, nodes): (&Skeleton, &[usize]),
        rules: &Rules,
        state: &mut State,
        dice: &mut Dice,
        levels: &mut Vec<Levels>,
    ) {
        levels.clear();
        levels.extend(rules.limits.iter().map(|limit| limit.levels(state)));
        let Some(room) = self.travel.room(&rules.limits, levels) else { return };
        let distance = SHORT * within(room, dice.off_grid(self.spread));
        for distance in [distance, -distance] {
            self.travel.go(distance, levels, &mut state.coordinates);
            nodes.iter().for_each(|&node| skeleton.place_node(node, state));
            if rules.miss(state) <= MET {
                break;
            }
        }
    }
}
