//! Puts parts together, or a gauge on its datums: first the seats, then a pose within the play that is left.

mod floating;

use self::floating::Plays;
use super::dice::scrambled;
use super::frame::{Form, Scope, Skeleton, State};
use super::rules::{Levels, Resting, Rules};
use super::steps::{Step, Stuck};
use super::travel::Travel;
use crate::lp::{Affine, Echelon, Terms, Work, dot};

/// Seats are closed to this, in millimetres.
const CLOSED: f64 = 2e-9;
const MOST_ROUNDS: usize = 60;

pub struct Mating {
    pub scope: Scope,
    pub seats: Rules,
    pub floats: Rules,
    /// The coordinates that it sets, in order.
    variables: Vec<usize>,
    /// Those of them that the seats leave free, in order.
    free: Vec<usize>,
    /// By hold: the motion that changes it by a unit, and no other.
    corrections: Vec<Terms>,
    /// By rest: the motions that it takes up.
    lifts: Vec<Vec<Travel>>,
    pub plays: Plays,
}

impl Mating {
    pub fn new(skeleton: &Skeleton, scope: Scope, mut variables: Vec<usize>, mut seats: Rules, floats: Rules) -> Self {
        variables.sort_unstable();
        let mut freedoms = Freedoms { variables: &variables, echelon: Echelon::default(), taken: 0 };
        seats.holds.retain(|hold| freedoms.take(hold));
        let mut taken =
            |rest: &Resting| rest.limits.iter().filter(|limit| freedoms.take(&limit.room)).take(rest.freedoms).count();
        let counts: Vec<usize> = seats.rests.iter().map(&mut taken).collect();
        let (free, mut motions) = freedoms.motions();
        let mut taken = motions.split_off(variables.len()).into_iter();
        let corrections = taken.by_ref().take(seats.holds.len()).collect();
        let lifts = seats.rests.iter().zip(counts).map(|(rest, count)| {
            taken.by_ref().take(count).map(|lift| Travel::new(lift, &rest.limits, 0..rest.limits.len())).collect()
        });
        let lifts = lifts.collect();
        let plays = Plays::new(skeleton, motions, &floats.limits);
        Self { scope, seats, floats, variables, free, corrections, lifts, plays }
    }

    pub fn sets(&self, variable: usize) -> bool {
        self.variables.binary_search(&variable).is_ok()
    }

    pub fn leaves_free(&self, variable: usize) -> bool {
        self.free.binary_search(&variable).is_ok()
    }

    /// Closes the seats. `salt` says where the load is, on supports that can rest in several ways.
    pub fn seat(&self, skeleton: &Skeleton, state: &mut State, salt: u64) -> Result<(), Stuck> {
        let mut levels = Vec::new();
        let mut last = f64::INFINITY;
        for _ in 0..MOST_ROUNDS {
            self.scope.place(skeleton, state);
            let mut worst: f64 = 0.0;
            for (hold, correction) in self.seats.holds.iter().zip(&self.corrections) {
                let miss = hold.measure(state);
                if miss.abs() > CLOSED / 100.0 {
                    correction.iter().for_each(|&(variable, rate)| state.coordinates[variable] -= miss * rate);
                }
                worst = worst.max(miss.abs());
            }
            if worst > CLOSED && !self.lifts.is_empty() {
                self.scope.place(skeleton, state);
            }
            for (rest, lifts) in self.seats.rests.iter().zip(&self.lifts) {
                levels.clear();
                levels.extend(rest.limits.iter().map(|limit| limit.levels(state)));
                worst = worst.max(match &lifts[..] {
                    [lift] => lower_onto_highest_point(rest, lift, &mut levels, &mut state.coordinates),
                    _ => lower_onto_corners(lifts, &mut levels, &mut state.coordinates, salt)?,
                });
            }
            // Far from the origin, rounding keeps the last digits from closing.
            if worst <= CLOSED || (worst >= last && worst <= 20.0 * CLOSED) {
                return Ok(());
            }
            last = worst;
        }
        Err(Stuck::TooHard)
    }
}

/// Returns how far it moved.
fn lower_onto_highest_point(rest: &Resting, lift: &Travel, levels: &mut [Levels], coordinates: &mut [f64]) -> f64 {
    let mut moved = 0.0;
    for _ in 0..rest.limits.len().min(4) {
        let slack = |&&(index, _): &&(usize, Levels)| rest.limits[index].slack(levels[index]);
        let Some(touching) = lift.rates.iter().min_by(|a, b| slack(a).total_cmp(&slack(b))) else { break };
        let (index, rates) = *touching;
        let distance = -slack(&touching) / dot(&rest.limits[index].weights(levels[index]), &rates);
        lift.go(distance, levels, coordinates);
        moved += distance.abs();
    }
    moved
}

/// Comes to rest under a load that is shared among the corners at random. Returns how far it moved.
fn lower_onto_corners(
    lifts: &[Travel],
    levels: &mut [Levels],
    coordinates: &mut [f64],
    salt: u64,
) -> Result<f64, Stuck> {
    // Magnified, so that the solver's own tolerance is far below what counts as closed.
    const ZOOM: f64 = 1e3;
    let mut gaps: Vec<Affine> = levels.iter().map(|levels| Affine::constant(ZOOM * levels[0])).collect();
    let mut height = Terms::new();
    for (variable, lift) in lifts.iter().enumerate() {
        lift.rates.iter().for_each(|&(index, rates)| gaps[index].terms.push((variable, rates[0])));
        let load = |index: usize| 1e-3 + scrambled(salt, index as u64).powi(levels.len() as i32);
        height.push((variable, lift.rates.iter().map(|&(index, rates)| load(index) * rates[0]).sum()));
    }
    let mut distances = vec![0.0; lifts.len()];
    Step::of_rows(gaps.into_iter()).lower(&height, &|_| true, &mut distances, &Work::new(u64::MAX))?;
    lifts.iter().zip(&distances).for_each(|(lift, distance)| lift.go(distance / ZOOM, levels, coordinates));
    Ok(distances.iter().map(|distance| distance.abs() / ZOOM).sum())
}

/// Solves for some coordinates, in terms of the others and of the forms that take them.
struct Freedoms<'a> {
    variables: &'a [usize],
    echelon: Echelon,
    taken: usize,
}

impl Freedoms<'_> {
    fn take(&mut self, form: &Form) -> bool {
        let count = self.variables.len();
        let own = form
            .tangent
            .terms
            .iter()
            .filter_map(|&(variable, slope)| Some((self.variables.binary_search(&variable).ok()?, slope)));
        let terms: Terms = own.chain([(count + self.taken, -1.0)]).collect();
        let took = self.echelon.insert(&terms, 1e-7, |index| (index < count).then_some(0));
        self.taken += usize::from(took);
        took
    }

    /// The free coordinates; and the motion for a unit of each coordinate that is free, then of each form.
    fn motions(self) -> (Vec<usize>, Vec<Terms>) {
        let mut motions = vec![Terms::new(); self.variables.len() + self.taken];
        let mut free = Vec::new();
        for (index, &variable) in self.variables.iter().enumerate() {
            self.echelon
                .reduce(&[(index, 1.0)])
                .into_iter()
                .for_each(|(cause, rate)| motions[cause].push((variable, rate)));
            free.extend((!self.echelon.is_pivot(index)).then_some(variable));
        }
        (free, motions)
    }
}
