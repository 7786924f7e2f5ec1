//! Makes one real feature: its size, then where it is, then how it leans.

use std::sync::OnceLock;

use nalgebra::DMatrix;

use crate::geometry::{Twist, Vector};
use crate::lp::Terms;
use crate::mechanism::{Mechanism, ToleranceId};
use crate::sampling::dice::Dice;
use crate::sampling::frame::{Form, Skeleton, State};
use crate::sampling::rules::{Control, Levels, Limit, MET, Rules};
use crate::sampling::travel::{Travel, reach, within};

/// The shares by which a feature is pulled back, in turn, when exact geometry finds it just outside a zone.
const RETREATS: [f64; 7] = [1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 0.1, 1.0];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Deviation {
    Size,
    Shift,
    Tilt,
}

/// One draw: along a line, or over a disc.
pub struct Draw {
    pub deviation: Deviation,
    pub ways: Vec<Travel>,
    /// The tightest that it meets.
    pub tolerance: ToleranceId,
    /// Grows with that tolerance's dimension or size.
    pub value: Form,
    spread: f64,
}

/// A feature's coordinates in the middle of its tolerances, and the levels of its limits there.
type Start = ([f64; 5], Vec<Levels>);

pub struct Maker {
    pub feature: usize,
    pub draws: Vec<Draw>,
    variables: Vec<usize>,
    rules: Rules,
    /// Each with the change that answers a unit of it, by least squares.
    middles: Vec<(Form, Terms)>,
    /// For the first feature of a part, whose middle and room are the same every time.
    start: Option<OnceLock<Start>>,
}

impl Maker {
    /// `spreads` is by tolerance.
    pub fn new(
        mechanism: &Mechanism,
        skeleton: &Skeleton,
        feature: usize,
        controls: &[&Control],
        spreads: &[f64],
    ) -> Self {
        let (link, size) = (&skeleton.nodes[feature].link, skeleton.sizes[feature]);
        let variables: Vec<usize> = link.variables().chain(size).collect();
        let mut rules = Rules::default();
        controls.iter().for_each(|control| rules.add(&control.rules));
        let sizes = size.map(|size| (Deviation::Size, vec![vec![(size, 1.0)]]));
        let is_flat = mechanism.features[feature].shape.region().is_some();
        let motions = motions(skeleton, feature, is_flat, controls).into_iter();
        let motions = motions
            .map(|(deviation, twists)| (deviation, twists.iter().map(|twist| link.coordinates(twist)).collect()));
        let draws = sizes.into_iter().chain(motions).filter_map(|(deviation, directions): (_, Vec<Terms>)| {
            let changes = |form: &Form| directions.iter().any(|direction| form.rate(direction).abs() > 1e-8);
            let met = controls.iter().filter(|control| control.middles.iter().any(changes));
            let tightest =
                met.min_by(|a, b| a.width.total_cmp(&b.width)).filter(|_| !rules.holds.iter().any(changes))?;
            let everywhere = |direction: &Terms| Travel {
                rates: rules.limits.iter().map(|limit| limit.rates(direction)).enumerate().collect(),
                direction: direction.clone(),
            };
            let (tolerance, value) = (tightest.tolerance, tightest.middles[0].clone());
            Some(Draw {
                deviation,
                ways: directions.iter().map(everywhere).collect(),
                tolerance,
                value,
                spread: spreads[tolerance.0],
            })
        });
        Self { feature, draws: draws.collect(), middles: centring(controls, &variables), variables, rules, start: None }
    }

    /// Promises that nothing of its part has moved when it is made.
    pub fn comes_first(&mut self) {
        self.start = Some(OnceLock::new());
    }

    /// Says whether the feature meets its tolerances, measured exactly.
    pub fn make(&self, skeleton: &Skeleton, state: &mut State, dice: &mut Dice, levels: &mut Vec<Levels>) -> bool {
        let mut middle = [0.0; 5];
        levels.clear();
        if let Some((known, known_levels)) = self.start.as_ref().and_then(OnceLock::get) {
            middle = *known;
            self.variables.iter().zip(middle).for_each(|(&variable, value)| state.coordinates[variable] = value);
            levels.extend_from_slice(known_levels);
        } else {
            for _ in 0..if self.rules.holds.is_empty() { 1 } else { 4 } {
                self.centre(skeleton, state);
            }
            self.variables.iter().zip(&mut middle).for_each(|(&variable, kept)| *kept = state.coordinates[variable]);
            levels.extend(self.rules.limits.iter().map(|limit| limit.levels(state)));
            if let Some(start) = &self.start {
                start.get_or_init(|| (middle, levels.clone()));
            }
        }
        self.draw(levels, &mut state.coordinates, dice);
        let mut retreats = RETREATS.iter();
        loop {
            skeleton.place_node(self.feature, state);
            if self.rules.miss(state) <= MET {
                return true;
            }
            let Some(share) = retreats.next() else { return false };
            for (&variable, middle) in self.variables.iter().zip(middle) {
                state.coordinates[variable] += share * (middle - state.coordinates[variable]);
            }
        }
    }

    fn centre(&self, skeleton: &Skeleton, state: &mut State) {
        let mut change = [0.0; 5];
        for (middle, answer) in &self.middles {
            let miss = middle.measure(state);
            answer.iter().for_each(|&(index, rate)| change[index] -= miss * rate);
        }
        if change.iter().any(|change| change.abs() > 1e-13) {
            self.variables.iter().zip(change).for_each(|(&variable, change)| state.coordinates[variable] += change);
            skeleton.place_node(self.feature, state);
        }
    }

    fn draw(&self, levels: &mut [Levels], coordinates: &mut [f64], dice: &mut Dice) {
        let limits = &self.rules.limits;
        if let Some(nudge) = dice.nudge.filter(|nudge| nudge.feature == self.feature) {
            dice.nudged = self.draws[nudge.draw].go(nudge.point, limits, levels, coordinates);
        }
        if dice.strategy.is_none() {
            return;
        }
        for deviation in dice.order([Deviation::Size, Deviation::Shift, Deviation::Tilt]) {
            for draw in self.draws.iter().filter(|draw| draw.deviation == deviation) {
                let point =
                    if draw.ways.len() == 2 { dice.on_disc(draw.spread) } else { [dice.on_line(draw.spread), 0.0] };
                draw.go(point, limits, levels, coordinates);
            }
        }
    }
}

impl Draw {
    /// Stretches the unit disc, or its diameter, over the room that is left, and goes to that point. Returns how far.
    fn go(&self, [u, v]: [f64; 2], limits: &[Limit], levels: &mut [Levels], coordinates: &mut [f64]) -> f64 {
        let [first, second] = &self.ways[..] else {
            let distance = self.ways[0].room(limits, levels).map_or(0.0, |room| within(room, u));
            self.ways[0].go(distance, levels, coordinates);
            return distance;
        };
        let blend = |(a, b): (&(usize, Levels), &(usize, Levels))| (a.0, [0, 1, 2].map(|at| u * a.1[at] + v * b.1[at]));
        let radius = (u * u + v * v).sqrt();
        let stretch = radius * reach(limits, levels, first.rates.iter().zip(&second.rates).map(blend)).unwrap_or(0.0);
        first.go(stretch * u, levels, coordinates);
        second.go(stretch * v, levels, coordinates);
        stretch * radius
    }
}

/// The feature's ways to move. Two that a tolerance bounds all round are drawn together.
fn motions(skeleton: &Skeleton, feature: usize, is_flat: bool, controls: &[&Control]) -> Vec<(Deviation, Vec<Twist>)> {
    let spot = skeleton.spots[feature];
    let link = &skeleton.nodes[feature].link;
    let moves = |form: &Form| form.tangent.variables().any(|variable| link.variables().contains(&variable));
    let controls: Vec<&&Control> = controls.iter().filter(|control| control.middles.iter().any(moves)).collect();
    let is_round =
        |control: &&&Control| control.element.as_ref().is_none_or(|element| is_flat && element.span().len() == 2);
    let elements = || controls.iter().filter_map(|control| control.element.as_ref());
    let tilt = |towards: Vector| spot.turn(towards.cross(spot.direction));
    let lead = if is_flat {
        elements().find_map(|element| element.span().pop())
    } else {
        elements().next().map(|element| element.normal)
    };
    let lead =
        lead.and_then(|lead| lead.reject_from_normalized(spot.direction).try_normalize()).unwrap_or(spot.across()[0]);
    let across = [lead, spot.direction.cross(lead)];
    let mut motions = Vec::new();
    if is_flat {
        motions.push((Deviation::Shift, vec![Twist::slide(spot.direction)]));
    } else if controls.iter().any(|control| control.locates && is_round(control)) {
        motions.push((Deviation::Shift, across.map(Twist::slide).into()));
    } else {
        motions.extend(across.map(|direction| (Deviation::Shift, vec![Twist::slide(direction)])));
    }
    if controls.iter().any(is_round) {
        motions.push((Deviation::Tilt, across.map(tilt).into()));
    } else if elements().any(|element| !element.span().is_empty()) {
        motions.extend(
            across[..if is_flat { 1 } else { 2 }].iter().map(|&towards| (Deviation::Tilt, vec![tilt(towards)])),
        );
    }
    motions
}

/// The tighter a tolerance, the more its middle counts.
fn centring(controls: &[&Control], variables: &[usize]) -> Vec<(Form, Terms)> {
    let widest = controls.iter().map(|control| control.width).fold(1e-6, f64::max);
    let weight =
        |control: &Control| (widest / control.width).min(if control.rules.holds.is_empty() { 1e2 } else { 1e5 });
    let forms: Vec<(&Form, f64)> =
        controls.iter().flat_map(|control| control.middles.iter().map(|form| (form, weight(control)))).collect();
    if forms.is_empty() {
        return Vec::new();
    }
    let slopes = DMatrix::from_fn(forms.len(), variables.len(), |row, column| {
        forms[row].1 * forms[row].0.rate(&[(variables[column], 1.0)])
    });
    let inverse = slopes.pseudo_inverse(1e-5).expect("the threshold is positive");
    let answer =
        |column: usize| inverse.column(column).iter().map(|rate| rate * forms[column].1).enumerate().collect::<Terms>();
    (0..forms.len()).map(|column| (forms[column].0.clone(), crate::sampling::frame::merged(answer(column)))).collect()
}
