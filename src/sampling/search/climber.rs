//! Climbs from one assembly to a worse one, by reshaping its parts within their zones and pushing them in their play.

use crate::lp::{Terms, Work};
use crate::sampling::figure::Meter;
use crate::sampling::frame::{Scope, State};
use crate::sampling::rules::Rules;
use crate::sampling::steps::{Geometry, Margin, Settling, Step, Stuck, View};
use crate::sampling::{Reading, Sampler, Side};

const MOST_ROUNDS: u64 = 8;
/// A round that gains less than this share of the climb so far is the last.
const FLATTENING: f64 = 1e-4;

/// One side of one requirement.
pub struct Climber<'a> {
    pub sampler: &'a Sampler<'a>,
    pub requirement: usize,
    pub side: Side,
    pub rules: Vec<&'a Rules>,
    /// By coordinate.
    pub is_movable: Vec<bool>,
}

/// The top of a climb, which is true to first order only.
pub struct Summit {
    pub state: State,
    pub margin: Margin,
}

impl<'a> Climber<'a> {
    /// Without `reshapes`, the parts stay as they are made.
    pub fn new(sampler: &'a Sampler<'a>, requirement: usize, side: Side, reshapes: bool) -> Self {
        let question = &sampler.questions[requirement];
        let mating = question.mating.as_ref().unwrap_or(&sampler.mating);
        let mut rules = vec![&mating.seats];
        rules.extend(sampler.parts.iter().filter(|_| reshapes).map(|part| &part.rules));
        rules.extend((!sampler.asks_play(requirement)).then_some(&mating.floats));
        rules.extend(if let Meter::Zone(fit) = &question.meter { Some(&fit.gauge.seats) } else { None });
        // What the measurement itself chooses is not the climb's to choose.
        let is_movable = |(variable, &is_anchored): (usize, &bool)| match &question.meter {
            Meter::Play(_) if mating.leaves_free(variable) => false,
            Meter::Zone(fit) if fit.gauge.sets(variable) => !fit.gauge.leaves_free(variable),
            _ => mating.sets(variable) || (reshapes && !is_anchored),
        };
        Self {
            sampler,
            requirement,
            side,
            rules,
            is_movable: sampler.is_anchored.iter().enumerate().map(is_movable).collect(),
        }
    }

    pub fn margin(&self, state: &mut State, geometry: Geometry, work: &Work) -> Result<Margin, Stuck> {
        let meter = &self.sampler.questions[self.requirement].meter;
        meter.margin(self.side, self.sampler.bench(self.requirement, work), state, geometry)
    }

    /// Each round goes as far from `base` as the rules allow, down the slope at the last assembly.
    pub fn climb(&self, base: &State, start: &State, mut slope: Terms, work: &Work) -> Result<Summit, Stuck> {
        let (mut best, mut first): (Option<Summit>, f64) = (None, f64::NAN);
        for salt in 0..MOST_ROUNDS {
            let guide = best.as_ref().map_or(start, |best| &best.state);
            let step = Step::new(&self.rules, View { geometry: Geometry::FirstOrder, state: base, guide, salt }, work);
            let mut state = base.clone();
            let lowered = step.lower(&slope, &|variable| self.is_movable[variable], &mut state.coordinates, work);
            let margin = match lowered.and_then(|()| self.margin(&mut state, Geometry::FirstOrder, work)) {
                Ok(margin) => margin,
                Err(stuck) => return best.ok_or(stuck),
            };
            if salt == 0 {
                first = crate::lp::Affine::linear(slope.clone()).value(&base.coordinates)
                    - crate::lp::Affine::linear(slope.clone()).value(&state.coordinates);
            }
            if best.as_ref().is_some_and(|best| margin.value > best.margin.value - FLATTENING * first.abs() - 1e-9) {
                break;
            }
            let is_settled = margin.slope == slope && !self.has_choices();
            slope.clone_from(&margin.slope);
            best = Some(Summit { state, margin });
            if is_settled || work.tired() {
                break;
            }
        }
        best.ok_or(Stuck::TooHard)
    }

    /// Whether surfaces can touch in more than one way.
    pub fn has_choices(&self) -> bool {
        self.rules.iter().any(|rules| !rules.rests.is_empty())
    }

    /// The nearest assembly that exact geometry accepts, and its margin.
    pub fn make_real(&self, summit: &Summit, work: &Work) -> Result<(State, f64), Stuck> {
        let mut state = summit.state.clone();
        self.settling(&|variable| self.is_movable[variable], work).make_real(&mut state, &summit.margin.slope)?;
        let margin = self.margin(&mut state.clone(), Geometry::Exact, work)?;
        Ok((state, margin.value))
    }

    /// The nearest assembly that is true to first order.
    pub fn make_first_order(&self, mut state: State, work: &Work) -> Result<Summit, Stuck> {
        let kept = self.margin(&mut state.clone(), Geometry::FirstOrder, work)?.slope;
        self.settling(&|variable| self.is_movable[variable], work).make_first_order(&mut state, &kept)?;
        Ok(Summit { margin: self.margin(&mut state, Geometry::FirstOrder, work)?, state })
    }

    pub fn settling<'b>(&'b self, movable: &'b dyn Fn(usize) -> bool, work: &'b Work) -> Settling<'b> {
        Settling { skeleton: &self.sampler.skeleton, scope: &Scope::Everything, rules: &self.rules, movable, work }
    }
}

impl Sampler<'_> {
    /// The reading with the floating parts pushed to the worst pose for each side.
    pub(in crate::sampling) fn pushed(
        &self,
        requirement: usize,
        state: &State,
        mut reading: Reading,
        work: &Work,
    ) -> Reading {
        let sides = self.questions[requirement].meter.sides();
        for &side in sides {
            let climber = Climber::new(self, requirement, side, false);
            let worst = climber
                .margin(&mut state.clone(), Geometry::FirstOrder, work)
                .and_then(|margin| climber.make_real(&climber.climb(state, state, margin.slope, work)?, work));
            match (worst, side) {
                (Ok((_, margin)), Side::Min) => reading.min = reading.min.min(margin),
                (Ok((_, margin)), Side::Max) => reading.max = reading.max.max(-margin),
                (Err(_), _) => {}
            }
        }
        match sides {
            [Side::Min] => Reading { max: reading.min, ..reading },
            [Side::Max] => Reading { min: reading.max, ..reading },
            _ => reading,
        }
    }
}
