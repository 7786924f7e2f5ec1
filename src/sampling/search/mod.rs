//! Looks for the worst real assembly: parts at the extremes of their zones, then a climb from the worst of those.

mod climber;
mod witness;

use self::climber::{Climber, Summit};
use super::dice::Dice;
use super::frame::State;
use super::sampler::WORK_PER_ASSEMBLY;
use super::steps::{Geometry, Stuck};
use super::{Effort, Found, Reading, SampledWorst, Sampler, Side, Strategy, Unsampled};
use crate::lp::{Terms, Work};
use crate::mechanism::GapShape;

/// The arithmetic for a study's searches, in multiplications, and the least and most for one of them.
const WORK_PER_STUDY: u64 = 1_000_000_000;
const WORK_PER_SEARCH: [u64; 2] = [5_000_000, 150_000_000];
/// The fewest and most sets of parts that are drawn unasked.
const SAMPLES: [u64; 2] = [2, 64];
/// A drawn set of parts costs about this much for each of its rules.
const WORK_PER_RULE: u64 = 1000;
/// The worst of the drawn assemblies, from which climbs start.
const STARTS: usize = 48;
/// Climbs end after this many in a row have found nothing worse; four times as many where surfaces can touch in several ways.
const PATIENCE: usize = 8;
/// A tilted assembly displaces one that is level only when worse by this, in millimetres, or by this share.
const RESOLUTION: (f64, f64) = (1e-3, 0.01);

/// A drawn assembly. One whose parts jam still says where to climb.
struct Start {
    state: State,
    margin: f64,
    slope: Terms,
    is_real: bool,
}

impl Sampler<'_> {
    /// The worst assemblies that the zones' extremes and a local search find.
    pub fn worst(&self, requirement: usize, effort: Effort) -> Result<SampledWorst, Unsampled> {
        let base = self.base(requirement)?;
        let sides = self.questions[requirement].meter.sides();
        let climbers: Vec<Climber> = sides.iter().map(|&side| Climber::new(self, requirement, side, true)).collect();
        let mut worst = SampledWorst::default();
        let starts = self.draw_starts(&climbers, effort, &mut worst);
        for (climber, starts) in climbers.iter().zip(starts) {
            let found = self.search(climber, &base, &starts, &mut worst.is_cut_short)?;
            *if climber.side == Side::Min { &mut worst.min } else { &mut worst.max } = found;
        }
        Ok(worst)
    }

    /// A real assembly near the middle of all tolerances, ready to be measured.
    fn base(&self, requirement: usize) -> Result<State, Unsampled> {
        let (question, mut state) = (&self.questions[requirement], self.middle(!self.asks_play(requirement))?);
        if let Some(mating) = &question.mating {
            mating.mate(&self.skeleton, &mut state, &mut Dice::still(), &Work::new(WORK_PER_ASSEMBLY))?;
        }
        question.meter.set_up(&self.skeleton, &mut state, 0)?;
        Ok(state)
    }

    fn allowed_work(&self) -> u64 {
        (WORK_PER_STUDY / self.questions.len() as u64).clamp(WORK_PER_SEARCH[0], WORK_PER_SEARCH[1])
    }

    /// For making the top of a climb, or a witness, real.
    fn finishing_work(&self) -> Work {
        Work::new(8 * self.allowed_work())
    }

    /// For each climber, the worst first.
    fn draw_starts(&self, climbers: &[Climber], effort: Effort, tally: &mut SampledWorst) -> Vec<Vec<Start>> {
        let (requirement, mut workshop) = (climbers[0].requirement, self.workshop());
        let cost = WORK_PER_RULE * climbers[0].rules.iter().map(|rules| rules.count() as u64).sum::<u64>();
        let (mut starts, mut spent): (Vec<Vec<Start>>, u64) = (climbers.iter().map(|_| Vec::new()).collect(), 0);
        for number in 0..effort.samples.unwrap_or(SAMPLES[1]) {
            if effort.samples.is_none() && number >= SAMPLES[0] && spent > self.allowed_work() / 2 {
                break;
            }
            let (mut dice, work) = (Dice::new(Strategy::Extremes, effort.seed, number), Work::new(self.allowed_work()));
            if self.make_parts(&mut workshop, &mut dice, &work).is_err() {
                spent += cost + work.spent();
                continue;
            }
            let (state, mating) = (&mut workshop.state, self.bench(requirement, &work).mating);
            let mated = match self.asks_play(requirement) {
                true => mating.seat(&self.skeleton, state, dice.salt()),
                false => mating.mate(&self.skeleton, state, &mut dice, &work),
            };
            let is_real =
                mated.and(self.questions[requirement].meter.set_up(&self.skeleton, state, dice.salt())).is_ok();
            tally.drawn += 1;
            tally.jammed += u64::from(mated == Err(Stuck::Impossible));
            for (climber, starts) in climbers.iter().zip(&mut starts) {
                let Ok(margin) = climber.margin(state, Geometry::Exact, &work) else { continue };
                let place = starts.partition_point(|start| (!start.is_real, start.margin) <= (!is_real, margin.value));
                if place < STARTS && margin.value.is_finite() {
                    starts.insert(
                        place,
                        Start { state: state.clone(), margin: margin.value, slope: margin.slope, is_real },
                    );
                    starts.truncate(STARTS);
                }
            }
            spent += cost + work.spent();
        }
        starts
    }

    /// None where nothing bounds the figure.
    fn search(
        &self,
        climber: &Climber,
        base: &State,
        starts: &[Start],
        is_cut_short: &mut bool,
    ) -> Result<Option<Found>, Unsampled> {
        let work = self.finishing_work();
        let middle = climber.margin(&mut base.clone(), Geometry::Exact, &work)?;
        if !middle.value.is_finite() {
            return Ok(None);
        }
        let starts_from =
            std::iter::once((base, &middle.slope)).chain(starts.iter().map(|start| (&start.state, &start.slope)));
        let summits = self.climb_all(climber, base, starts_from, middle.value);
        let real = summits
            .iter()
            .rev()
            .take(3)
            .find_map(|summit| Some((climber.make_real(summit, &work).ok()?, summit.margin.value)));
        *is_cut_short |= real.is_none();
        let climbed = real.filter(|((_, margin), _)| *margin < middle.value);
        let ((mut state, mut margin), mut first_order) =
            climbed.map_or(((base.clone(), middle.value), None), |(real, value)| (real, Some(value)));
        let resolution = resolution(middle.value - margin);
        if let Some(drawn) = starts.first().filter(|drawn| drawn.is_real && drawn.margin < margin - resolution) {
            (state, margin, first_order) = (drawn.state.clone(), drawn.margin, None);
        }
        let first_order =
            first_order.or_else(|| Some(climber.make_first_order(state.clone(), &work).ok()?.margin.value));
        Ok(Some(self.found(climber, &state, margin, first_order)))
    }

    /// Each summit is worse than the one before.
    fn climb_all<'s>(
        &self,
        climber: &Climber,
        base: &State,
        starts: impl Iterator<Item = (&'s State, &'s Terms)>,
        middle: f64,
    ) -> Vec<Summit> {
        let (mut summits, mut tried): (Vec<Summit>, Vec<&Terms>) = (Vec::new(), Vec::new());
        let (mut spent, mut in_vain) = (0, 0);
        for (start, slope) in starts {
            if !climber.has_choices() && tried.contains(&slope) {
                continue;
            }
            tried.push(slope);
            let work = Work::new(4 * self.allowed_work());
            let to_beat = summits
                .last()
                .map_or(f64::INFINITY, |best| best.margin.value - 2e-4 * (middle - best.margin.value).abs() - 1e-9);
            match climber.climb(base, start, slope.clone(), &work) {
                Ok(summit) if summit.margin.value < to_beat => {
                    summits.push(summit);
                    in_vain = 0;
                }
                _ => in_vain += 1,
            }
            spent += work.spent();
            if spent > self.allowed_work() || in_vain >= PATIENCE * if climber.has_choices() { 4 } else { 1 } {
                break;
            }
        }
        summits
    }

    /// `first_order` is the margin of the nearest assembly that is true to first order, if one was found.
    fn found(&self, climber: &Climber, state: &State, margin: f64, first_order: Option<f64>) -> Found {
        let value = climber.side.inwards() * margin;
        let mut assembly = self.realised(state);
        let work = Work::new(WORK_PER_ASSEMBLY);
        let meter = &self.questions[climber.requirement].meter;
        assembly.figures[climber.requirement] = match meter.sides() {
            [_] => Some(Reading { min: value, max: value }),
            _ => meter.read(self.bench(climber.requirement, &work), &mut state.clone()).ok(),
        };
        let second_order = first_order.map_or(f64::INFINITY, |other| (margin - other).abs()) + self.swing(state);
        Found { value, second_order, assembly, tilted: None }
    }

    /// A fit that is drawn off centre swings its offset round as a part turns. Both are small, so a linear model may
    /// count their product or leave it out.
    fn swing(&self, state: &State) -> f64 {
        let offset = |shape: &GapShape| if let GapShape::Radial(axes) = shape { axes.offset.length() } else { 0.0 };
        let offsets: f64 = self.mechanism.joints.iter().map(|joint| offset(&joint.gap.shape)).sum();
        let turns = state.coordinates.iter().zip(&self.skeleton.turns).map(|(amount, turn)| (amount * turn).abs());
        offsets * turns.fold(0.0, f64::max)
    }
}

/// `deviation` is the figure's, from the middle.
fn resolution(deviation: f64) -> f64 {
    RESOLUTION.0.min(RESOLUTION.1 * deviation.abs()) + 1e-9
}
