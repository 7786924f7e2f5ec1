//! Makes the parts of one mechanism, mates them and measures them.

use std::sync::OnceLock;

use super::dice::{Dice, grid_nodes};
use super::figure::{Bench, Meter};
use super::frame::{Scope, Skeleton, State};
use super::mating::Mating;
use super::parts::{Part, parts};
use super::rules::{Levels, Rules, Writer};
use super::steps::{Settling, Stuck};
use super::{Plan, Reading, Realised, Strategy, Unsampled};
use crate::geometry::Placement;
use crate::lp::{Terms, Work};
use crate::mechanism::{Contact, Dimension, FeatureId, GapShape, Hold, Mechanism, Requirement, SeatExtent};

/// The arithmetic that one assembly may take, in multiplications.
pub const WORK_PER_ASSEMBLY: u64 = 1_000_000_000;

/// Requirements go by their index in the mechanism.
pub struct Sampler<'a> {
    pub mechanism: &'a Mechanism,
    pub(super) skeleton: Skeleton,
    pub(super) parts: Vec<Part>,
    pub(super) questions: Vec<Question>,
    pub(super) mating: Mating,
    /// By coordinate: it would only move a part against itself.
    pub(super) is_anchored: Vec<bool>,
    drawn: State,
    middle: OnceLock<Result<State, Unsampled>>,
}

pub struct Question {
    pub meter: Meter,
    /// For a requirement that holds some joints still.
    pub mating: Option<Mating>,
}

/// Room to build assemblies in, one after another.
pub struct Workshop {
    pub(super) state: State,
    levels: Vec<Levels>,
}

impl<'a> Sampler<'a> {
    pub fn new(mechanism: &'a Mechanism) -> Self {
        let mut writer = Writer { mechanism, skeleton: Skeleton::new(mechanism) };
        let parts = parts(&mut writer);
        let question = |asked: &Requirement| Question {
            meter: Meter::new(&mut writer, asked),
            mating: (!asked.holds.is_empty()).then(|| joint_mating(&writer, &asked.holds)),
        };
        let questions = mechanism.requirements.iter().map(question).collect();
        let (mating, skeleton) = (joint_mating(&writer, &[]), writer.skeleton);
        let mut is_anchored = vec![false; skeleton.turns.len()];
        parts.iter().for_each(|part| is_anchored[skeleton.nodes[part.anchor].link.variables()].fill(true));
        Self {
            mechanism,
            drawn: skeleton.drawn(),
            skeleton,
            parts,
            questions,
            mating,
            is_anchored,
            middle: OnceLock::new(),
        }
    }

    /// What it cannot build as the study means it, each with the features concerned.
    pub fn unmodelled(&self) -> Vec<(Vec<FeatureId>, String)> {
        let mechanism = self.mechanism;
        let seats = mechanism.seats.iter().filter(|seat| seat.extent == SeatExtent::Impossible);
        let joints = seats.flat_map(|seat| &seat.joints).map(|&joint| &mechanism[joint]);
        let joints =
            joints.map(|joint| (vec![joint.gap.from, joint.gap.to], format!("{} cannot be seated", joint.name)));
        let datums = mechanism.gauges.iter().flat_map(|gauge| gauge.datums.iter().zip(&gauge.seats));
        let datums = datums.filter(|(_, seat)| seat.extent == SeatExtent::Impossible).map(|(datum, _)| {
            (datum.features.clone(), format!("the datum on {} cannot be seated", mechanism[datum.features[0]].name))
        });
        let is_ring = |dimension: &&Dimension| {
            matches!(dimension.gap.shape, GapShape::Eccentric(_)) && dimension.min > dimension.gap.nominal
        };
        let rings = mechanism.dimensions.iter().filter(is_ring).map(|dimension| {
            (
                vec![dimension.gap.from, dimension.gap.to],
                format!("{} has no direction", mechanism[dimension.tolerance].label),
            )
        });
        joints.chain(datums).chain(rings).collect()
    }

    /// How many sets of parts a strategy has, if they can be counted. They repeat after that many samples.
    pub fn distinct(&self, strategy: Strategy) -> Option<u64> {
        let Strategy::Grid(steps) = strategy else { return None };
        let mut draws = self.parts.iter().flat_map(Part::makers).flat_map(|maker| &maker.draws);
        draws.try_fold(1u64, |nodes, draw| nodes.checked_mul(grid_nodes(steps, draw.ways.len())))
    }

    pub fn workshop(&self) -> Workshop {
        Workshop { state: self.drawn.clone(), levels: Vec::new() }
    }

    /// One assembly of a plan, with the figure of every requirement but `assembly`.
    pub fn sample(&self, plan: Plan, number: u64) -> Result<Realised, Unsampled> {
        let (mut workshop, mut figures) = (self.workshop(), vec![None; self.questions.len()]);
        let wanted: Vec<usize> = (0..figures.len()).filter(|&index| !self.asks_play(index)).collect();
        self.measure(plan, number, &wanted, &mut workshop, |index, reading| figures[wanted[index]] = Some(reading))?;
        Ok(Realised { figures, ..self.realised(&workshop.state) })
    }

    /// One requirement's figure on those of a plan's first `count` assemblies that go together.
    /// The play of an `assembly` requirement is also measured on parts that do not.
    pub fn readings(&self, requirement: usize, plan: Plan, count: u64) -> Result<Vec<Reading>, Unsampled> {
        let (mut workshop, mut readings) = (self.workshop(), Vec::new());
        for number in 0..count {
            match self.measure(plan, number, &[requirement], &mut workshop, |_, reading| readings.push(reading)) {
                Ok(()) | Err(Unsampled::Jammed | Unsampled::Unsolved) => {}
                Err(error) => return Err(error),
            }
        }
        Ok(readings)
    }

    pub fn asks_play(&self, requirement: usize) -> bool {
        matches!(self.questions[requirement].meter, Meter::Play(_))
    }

    /// Builds one assembly in the workshop, and reports each figure with its place among those `wanted`.
    pub fn measure(
        &self,
        plan: Plan,
        number: u64,
        wanted: &[usize],
        workshop: &mut Workshop,
        mut report: impl FnMut(usize, Reading),
    ) -> Result<(), Unsampled> {
        let (mut dice, work) = (Dice::new(plan.strategy, plan.seed, number), Work::new(WORK_PER_ASSEMBLY));
        self.distinct(plan.strategy).into_iter().for_each(|nodes| dice.enumerate(nodes, plan.seed, number));
        self.make_parts(workshop, &mut dice, &work)?;
        let mated = self.mating.mate(&self.skeleton, &mut workshop.state, &mut dice, &work);
        for (place, &requirement) in wanted.iter().enumerate() {
            let is_play = self.asks_play(requirement);
            if mated.is_ok() || (is_play && mated == Err(Stuck::Impossible)) {
                let keeps_pose = !is_play && !plan.pushed && self.questions[requirement].mating.is_none();
                let mut copy = (!keeps_pose).then(|| workshop.state.clone());
                let state = copy.as_mut().unwrap_or(&mut workshop.state);
                match self.read(requirement, state, &mut dice.clone(), plan.pushed, &work) {
                    Ok(reading) if reading.min.is_finite() => report(place, reading),
                    _ => {}
                }
            }
        }
        Ok(mated?)
    }

    /// The figure of mated parts.
    pub(super) fn read(
        &self,
        requirement: usize,
        state: &mut State,
        dice: &mut Dice,
        pushed: bool,
        work: &Work,
    ) -> Result<Reading, Stuck> {
        let (question, bench) = (&self.questions[requirement], self.bench(requirement, work));
        if let Some(mating) = &question.mating {
            mating.mate(&self.skeleton, state, dice, work)?;
        }
        question.meter.set_up(&self.skeleton, state, dice.salt())?;
        let reading = question.meter.read(bench, state)?;
        let has_play = !bench.mating.floats.limits.is_empty() && !self.asks_play(requirement);
        Ok(if pushed && has_play { self.pushed(requirement, state, reading, work) } else { reading })
    }

    pub(super) fn bench<'b>(&'b self, requirement: usize, work: &'b Work) -> Bench<'b> {
        Bench {
            skeleton: &self.skeleton,
            mating: self.questions[requirement].mating.as_ref().unwrap_or(&self.mating),
            work,
        }
    }

    pub(super) fn make_parts(&self, workshop: &mut Workshop, dice: &mut Dice, work: &Work) -> Result<(), Unsampled> {
        let Workshop { state, levels } = workshop;
        state.coordinates.fill(0.0);
        for placements in [&mut state.local, &mut state.poses, &mut state.world] {
            placements.fill(Placement::IDENTITY);
        }
        match self.parts.iter().position(|part| !part.make(&self.skeleton, state, dice, levels, work)) {
            Some(instance) => Err(Unsampled::NoPart(self.mechanism.instances[instance].name.clone())),
            None => Ok(()),
        }
    }

    /// Parts in the middle of their tolerances, seated; or, with `floating`, the nearest that go together.
    pub(super) fn middle(&self, floating: bool) -> Result<State, Unsampled> {
        let work = Work::new(WORK_PER_ASSEMBLY);
        let seated = || {
            let mut workshop = self.workshop();
            self.make_parts(&mut workshop, &mut Dice::still(), &work)?;
            self.mating.seat(&self.skeleton, &mut workshop.state, 0)?;
            Ok(workshop.state)
        };
        let mated = || {
            let mut state: State = seated()?;
            if self.mating.mate(&self.skeleton, &mut state, &mut Dice::still(), &work).is_err() {
                let rules: Vec<&Rules> = self
                    .parts
                    .iter()
                    .map(|part| &part.rules)
                    .chain([&self.mating.seats, &self.mating.floats])
                    .collect();
                let (skeleton, movable) = (&self.skeleton, |variable: usize| !self.is_anchored[variable]);
                Settling { skeleton, scope: &Scope::Everything, rules: &rules, movable: &movable, work: &work }
                    .make_real(&mut state, &Terms::new())?;
            }
            Ok(state)
        };
        if floating { self.middle.get_or_init(mated).clone() } else { seated() }
    }

    pub(super) fn realised(&self, state: &State) -> Realised {
        let features = &self.mechanism.features;
        Realised {
            poses: state.poses.clone(),
            features: state.local[..features.len()].to_vec(),
            sizes: (0..features.len()).map(|feature| self.size(state, feature)).collect(),
            figures: vec![None; self.questions.len()],
        }
    }

    pub(super) fn size(&self, state: &State, feature: usize) -> f64 {
        let growth = self.skeleton.sizes[feature].map_or(0.0, |variable| state.coordinates[variable]);
        self.mechanism.features[feature].shape.size().unwrap_or(0.0) + growth
    }
}

fn joint_mating(writer: &Writer, held: &[Hold]) -> Mating {
    let (mut seats, mut floats) = (Rules::default(), Rules::default());
    writer.mechanism.seats.iter().for_each(|seat| seats.add(&writer.seat(seat)));
    seats.holds.extend(held.iter().map(|hold| writer.hold(hold)));
    let floating = writer.mechanism.joints.iter().filter(|joint| joint.contact == Contact::Floating);
    floating.for_each(|joint| floats.add(&writer.floating(&joint.gap)));
    let variables = writer.skeleton.branches.iter().flat_map(|branch| branch.link.variables()).collect();
    Mating::new(&writer.skeleton, Scope::Parts, variables, seats, floats)
}

impl From<Stuck> for Unsampled {
    fn from(stuck: Stuck) -> Self {
        match stuck {
            Stuck::Impossible => Self::Jammed,
            Stuck::TooHard => Self::Unsolved,
        }
    }
}
