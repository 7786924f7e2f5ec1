//! "For all parts there is a pose": the greatest, over the parts, of the least violation over the poses.
//!
//! It answers whether parts go together, and how small a zone can be when its gauge is free to move. A pose that is a
//! linear function of the deviations bounds it from above. Alternating between the best pose and the worst parts
//! bounds it from below. Where few lengths matter, an inclusion test closes what is left.

mod alternation;
mod anchors;
mod assembly;
mod group;
mod hull;
mod inclusion;
mod programme;
mod rule;
mod tuning;
mod zone;

use std::ops::Range;

use self::alternation::Alternation;
use self::group::Group;
use self::rule::Rule;
use super::bracket::{Bracket, Goal};
use super::graph::{Graph, Runaway};
use super::oracle::Oracle;
use super::reduction::Reduced;
use super::search::Search;
use super::system::Form;
use crate::lp::{Affine, Constraint, Terms};

/// Counter-examples in a large group are first sought among so many items around the tightest.
const NEIGHBOURHOOD: usize = 14;
/// The best pose is not sought among more freedoms than this.
const MOST_POSES: usize = 240;
/// With no more lengths than this, the inclusion test is quicker than tuning the pose.
const FEW_LENGTHS: usize = 3;
const RANDOM_STARTS: usize = 10;

#[derive(Default)]
pub struct Fit {
    coordinates: Vec<Coordinate>,
    items: Vec<Item>,
    /// Over the coordinates.
    constraints: Vec<Constraint>,
    /// The pose has motions that the graph does not leave free.
    has_own_pose: bool,
}

/// A length that the parts and the pose change.
struct Coordinate {
    form: Form,
    reduced: Reduced,
    /// How it changes with the pose.
    response: Terms,
    /// The same length between the gauges that locate its features, and how many of the two have no such gauge.
    anchored: Option<(Form, usize)>,
    /// It is a play: more of it never hurts.
    is_room: bool,
}

/// One joint, or one zone.
struct Item {
    coordinates: Range<usize>,
    constraints: Range<usize>,
    /// The two parts that it joins.
    parts: [usize; 2],
}

impl Fit {
    fn coordinate(&mut self, graph: &Graph, form: Form, response: Terms, anchored: (Form, usize)) -> Affine {
        let reduced = graph.reduce(&form);
        self.coordinates.push(Coordinate { form, reduced, response, anchored: Some(anchored), is_room: false });
        Affine::variable(self.coordinates.len() - 1)
    }

    fn room(&mut self, play: Affine) -> Affine {
        if play.terms.is_empty() {
            return play;
        }
        let (form, reduced) = (Form::of_sizes(play.clone()), Reduced { form: play, free: Terms::new() });
        self.coordinates.push(Coordinate { form, reduced, response: Terms::new(), anchored: None, is_room: true });
        Affine::variable(self.coordinates.len() - 1)
    }

    /// Ends an item, which has the coordinates made since the last.
    fn finish_item(&mut self, parts: [usize; 2], constraints: Vec<Constraint>) {
        let (first, start) = (self.items.last().map_or(0, |item| item.coordinates.end), self.constraints.len());
        self.constraints.extend(constraints);
        self.items.push(Item {
            coordinates: first..self.coordinates.len(),
            constraints: start..self.constraints.len(),
            parts,
        });
    }

    pub fn item_of(&self, constraint: usize) -> usize {
        self.items.partition_point(|item| item.constraints.end <= constraint)
    }

    /// The variables that the figure depends on, whatever the pose.
    pub fn variables(&self, graph: &Graph) -> Result<Vec<usize>, Runaway> {
        let groups = Group::all(self, graph, &Vec::from_iter(0..self.items.len()))?;
        Ok(groups.iter().flat_map(|group| &group.residuals).flat_map(Affine::variables).collect())
    }

    pub fn bracket(&self, oracle: &mut Oracle, goal: Goal) -> Result<Bracket, Runaway> {
        let groups = Group::all(self, oracle.graph, &Vec::from_iter(0..self.items.len()))?;
        let (rigid, mobile): (Vec<Group>, Vec<Group>) = groups.into_iter().partition(|group| group.poses == 0);
        let numbers: Vec<usize> = rigid.iter().flat_map(|group| group.numbers.clone()).collect();
        let fixed: Vec<Constraint> = rigid.iter().flat_map(Group::without_pose).collect();
        let search_fixed = |oracle: &mut Oracle, floor: f64, ceiling: f64| {
            let mut found = Search::new(oracle, &fixed, goal).above(floor).below(ceiling).run()?;
            found
                .worst
                .iter_mut()
                .flat_map(|worst| &mut worst.binding)
                .for_each(|binding| binding.0 = numbers[binding.0]);
            Ok(found)
        };
        if mobile.is_empty() {
            return search_fixed(oracle, f64::NEG_INFINITY, f64::INFINITY);
        }
        // Coarse searches come first, so that refining is spent only on what can be the worst.
        let coarsely_fixed = search_fixed(oracle, f64::NEG_INFINITY, f64::NEG_INFINITY)?;
        let rules = [false, true].into_iter().take(1 + usize::from(self.has_own_pose));
        let rules: Vec<Rule> = rules.map(|uses_pose| Rule::aligning_gauges(self, oracle.graph, uses_pose)).collect();
        let mut guesses = Vec::new();
        for group in &mobile {
            let mut guess = |rule: &Rule| {
                let posed = rule.constraints(self, &group.numbers);
                let coarse = Search::new(oracle, &posed, goal).below(f64::NEG_INFINITY).run()?;
                Ok((group, posed, coarse))
            };
            let tried = rules.iter().map(&mut guess).collect::<Result<Vec<_>, Runaway>>()?;
            guesses.extend(tried.into_iter().min_by(|a, b| a.2.bound.total_cmp(&b.2.bound)));
        }
        guesses.sort_by(|a, b| b.2.bound.total_cmp(&a.2.bound));
        let mut bracket = Bracket { worst: coarsely_fixed.worst, ..Bracket::EMPTY };
        for (group, posed, coarse) in guesses {
            let mut own = Bracket { bound: coarse.bound, worst: bracket.worst.clone() };
            if own.bound <= goal.closed(own.attained()) {
                bracket.include(own);
            } else if self.find_worst(oracle, goal, group, &coarse, &mut own)? {
                self.tighten(oracle, goal, group, &posed, &mut own)?;
                bracket.include(own);
            }
        }
        let mut finely_fixed = Bracket { bound: coarsely_fixed.bound, worst: None };
        if finely_fixed.bound > goal.exact(bracket.attained()) {
            finely_fixed = search_fixed(oracle, bracket.attained(), f64::INFINITY)?;
        }
        bracket.include(Bracket { bound: finely_fixed.bound.min(coarsely_fixed.bound), ..finely_fixed });
        Ok(bracket)
    }

    /// Raises the bracket's lower side. False if the group can be given any amount of room.
    fn find_worst(
        &self,
        oracle: &mut Oracle,
        goal: Goal,
        group: &Group,
        coarse: &Bracket,
        own: &mut Bracket,
    ) -> Result<bool, Runaway> {
        let tightest = group.numbers[coarse.worst.as_ref().map_or(0, |worst| worst.binding[0].0)];
        let near = self.neighbourhood(group, self.item_of(tightest));
        let smaller = near.map(|items| Group::all(self, oracle.graph, &items)).transpose()?.unwrap_or_default();
        let smaller = smaller.iter().find(|smaller| smaller.numbers.contains(&tightest));
        for (candidate, is_whole) in smaller.map(|smaller| (smaller, false)).into_iter().chain([(group, true)]) {
            if candidate.poses > MOST_POSES {
                continue;
            }
            let mut alternation = Alternation::new(candidate, goal);
            let starts = if candidate.poses > MOST_POSES / 8 { RANDOM_STARTS / 3 } else { RANDOM_STARTS };
            for start in 0..=starts {
                if own.bound <= goal.exact(own.attained()) || (oracle.work.tired() && own.worst.is_some()) {
                    return Ok(true);
                }
                match coarse.worst.as_ref().filter(|_| start == 0) {
                    Some(worst) => alternation.climb(oracle, worst.sample.clone(), own)?,
                    None => alternation.climb_from_random(oracle, own)?,
                }
                if alternation.is_loose() && is_whole {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// Lowers the bracket's bound.
    fn tighten(
        &self,
        oracle: &mut Oracle,
        goal: Goal,
        group: &Group,
        posed: &[Constraint],
        own: &mut Bracket,
    ) -> Result<(), Runaway> {
        let is_open = |own: &Bracket| own.bound > goal.closed(own.attained());
        if own.bound > goal.exact(own.attained()) {
            let search = Search::new(oracle, posed, goal).above(own.attained()).below(goal.closed(own.attained()));
            own.bound = own.bound.min(search.run()?.bound);
        }
        let is_small = group.rooms.iter().filter(|is_room| !**is_room).count() <= FEW_LENGTHS;
        if is_open(own) && is_small {
            inclusion::tighten(oracle, goal, group, own)?;
        }
        let tuned = if is_open(own) && !oracle.work.tired() { tuning::improve(oracle, group, posed)? } else { None };
        for posed in tuned.as_deref().into_iter().chain([posed]) {
            if is_open(own) {
                let found = Search::new(oracle, posed, goal).above(own.attained()).below(own.bound).run()?;
                own.bound = own.bound.min(found.bound);
                if let Some(worst) = found.worst.filter(|_| is_open(own) && group.poses <= MOST_POSES / 8) {
                    Alternation::new(group, goal).climb(oracle, worst.sample, own)?;
                }
            }
        }
        if is_open(own) && !is_small {
            inclusion::tighten(oracle, goal, group, own)?;
        }
        Ok(())
    }

    /// The items of a large group that are nearest to one of them. A fastener's joints come together.
    fn neighbourhood(&self, group: &Group, centre: usize) -> Option<Vec<usize>> {
        let mut items: Vec<usize> = group.numbers.iter().map(|&number| self.item_of(number)).collect();
        items.dedup();
        if items.len() <= NEIGHBOURHOOD {
            return None;
        }
        let on_part = |part: usize| items.iter().copied().filter(move |&item| self.items[item].parts.contains(&part));
        let (mut near, mut waiting) = (Vec::new(), std::collections::VecDeque::from([centre]));
        while let Some(item) = waiting.pop_front().filter(|_| near.len() < NEIGHBOURHOOD) {
            if near.contains(&item) {
                continue;
            }
            near.push(item);
            for part in self.items[item].parts {
                let others: Vec<usize> = on_part(part).filter(|other| !near.contains(other)).collect();
                if on_part(part).count() <= 4 {
                    others.into_iter().for_each(|other| waiting.push_front(other));
                } else {
                    // Spread over the pattern: members far apart hold a part best.
                    waiting.extend(others.iter().step_by(1 + others.len() / NEIGHBOURHOOD * 2));
                }
            }
        }
        near.sort_unstable();
        Some(near)
    }
}
