//! Gathers the evidence on a requirement over the motions of its mechanism: a sweep, or a dead centre.

use std::sync::OnceLock;

use rayon::prelude::*;

use super::evidence::{Evidence, Examiner, Sampled, Side};
use super::verdict::rule;
use super::{Design, Options, Verdict};
use crate::mechanism::{Figure, Requirement, Resolver};
use crate::motion::{Journey, Wandering};
use crate::study::{Motion, quoted};
use crate::worst_case::{Analysis, Outcome, SLACK};

/// The step is halved this many times around the worst position of each side that has a limit.
const REFINEMENTS: i32 = 5;
/// The cross-check draws no more sets of parts than this at each step. At the worst position it draws them all.
const SAMPLES_PER_STEP: usize = 64;

/// What a sweep found.
pub struct Swept {
    /// At the worst position, with this requirement alone. The evidence's chain and witness are of this design.
    pub design: Design,
    pub joint: String,
    pub motion: Motion,
    /// By rising position, in degrees or millimetres: the lower and the upper bound there.
    pub bounds: Vec<(f64, [Option<f64>; 2])>,
    pub worst: f64,
}

/// It is shared between a design's requirements, and between threads.
pub struct MotionExaminer<'a> {
    design: &'a Design,
    options: &'a Options,
    as_drawn: Examiner<'a>,
    wandering: Wandering<'a>,
    resolver: OnceLock<Resolver<'a>>,
}

/// The evidence at one position of a sweep.
struct Station {
    position: f64,
    evidence: Evidence,
    /// None where the surfaces of a clearance do not face each other.
    verdict: Option<Verdict>,
}

impl Station {
    fn bound(&self, side: Side) -> Option<f64> {
        side.extreme(&self.evidence.analysis).map(|extreme| extreme.bound)
    }
}

impl<'a> MotionExaminer<'a> {
    pub fn new(design: &'a Design, options: &'a Options) -> Self {
        let (as_drawn, wandering) = (Examiner::new(design, options), Wandering::new(&design.mechanism));
        Self { design, options, as_drawn, wandering, resolver: OnceLock::new() }
    }

    pub fn examine(&self, requirement: &Requirement) -> (Evidence, Option<Swept>) {
        let Design { study, assembly, mechanism } = self.design;
        let (evidence, swept) = match Journey::new(mechanism, requirement, assembly, study.units) {
            None => (self.as_drawn.examine(requirement), None),
            Some(journey) => match journey.and_then(|journey| self.sweep(&journey, requirement)) {
                Ok((evidence, swept)) => (evidence, Some(swept)),
                Err(reason) => (without_figure(Outcome::NoAssembly(reason), Analysis::default()), None),
            },
        };
        let is_bracketed = evidence.analysis.outcome == Outcome::Bracketed;
        match is_bracketed.then(|| self.wandering.dead_centre(requirement)).flatten() {
            Some(reason) => (without_figure(Outcome::Unbounded(reason), evidence.analysis), swept),
            None => (evidence, swept),
        }
    }

    fn sweep(&self, journey: &Journey, requirement: &Requirement) -> Result<(Evidence, Swept), String> {
        let visit = |positions: Vec<f64>, samples: Option<usize>| {
            let options = Options { samples, ..self.options.clone() };
            let visits = positions.into_par_iter().map(|position| self.visit(journey, requirement, position, &options));
            // In order, so that the first of several errors is reported.
            visits.collect::<Vec<_>>().into_iter().collect::<Result<Vec<Station>, String>>()
        };
        let samples = self.options.samples.map_or(SAMPLES_PER_STEP, |samples| samples.min(SAMPLES_PER_STEP));
        let mut stations = visit(journey.steps(), Some(samples))?;
        let steps = stations.len();
        let limited = Side::BOTH.into_iter().filter(|side| side.pick(requirement.min, requirement.max).is_some());
        for side in limited.clone() {
            for halvings in 1..=REFINEMENTS {
                let Some(worst) = outermost(&stations, side).map(|at| stations[at].position) else { break };
                let beside = [-1.0, 1.0].map(|way| worst + way * journey.sweep.step / 2.0_f64.powi(halvings));
                let is_new = |position: &f64| stations.iter().all(|station| station.position != *position);
                let inside =
                    beside.into_iter().filter(|position| (journey.sweep.from..journey.sweep.to).contains(position));
                stations.extend(visit(inside.filter(is_new).collect(), Some(0))?);
            }
        }
        let worst =
            worst_station(&stations, requirement).ok_or("the surfaces face each other at no step of the sweep")?;
        if samples > 0 {
            let extremes = limited.filter_map(|side| outermost(&stations, side));
            for at in extremes.chain([worst]).collect::<std::collections::BTreeSet<_>>() {
                stations[at] = self.visit(journey, requirement, stations[at].position, self.options)?;
            }
        }
        let (position, mut evidence) = (stations[worst].position, merge(&stations, worst, journey));
        let apart = stations[..steps].iter().filter(|station| station.verdict.is_none()).count();
        evidence.analysis.notes.insert(0, note(journey, position, steps, apart));
        stations.sort_by(|a, b| a.position.total_cmp(&b.position));
        let swept = Swept {
            design: self.design_at(journey, requirement, position)?,
            joint: journey.joint().to_owned(),
            motion: journey.sweep.motion,
            bounds: stations
                .iter()
                .map(|station| (station.position, Side::BOTH.map(|side| station.bound(side))))
                .collect(),
            worst: position,
        };
        Ok((evidence, swept))
    }

    fn design_at(&self, journey: &Journey, requirement: &Requirement, position: f64) -> Result<Design, String> {
        let Design { study, assembly, .. } = self.design;
        let resolver = self.resolver.get_or_init(|| Resolver::new(study, assembly));
        let mechanism = resolver.moved(&journey.placements(position)?, &requirement.name).map_err(|problems| {
            let reasons: Vec<&str> = problems.sorted().iter().map(|problem| problem.message.as_str()).collect();
            format!(
                "{} cannot be judged at {}: {}",
                quoted(journey.joint()),
                journey.text(position),
                reasons.join("; ")
            )
        })?;
        Ok(Design { study: study.clone(), assembly: assembly.clone(), mechanism })
    }

    fn visit(
        &self,
        journey: &Journey,
        asked: &Requirement,
        position: f64,
        options: &Options,
    ) -> Result<Station, String> {
        let design = self.design_at(journey, asked, position)?;
        let requirement = design.requirement(&asked.name)?;
        if matches!(&requirement.figure, Figure::Gaps { gaps, .. } if gaps.is_empty()) {
            return Ok(Station { position, evidence: Evidence::default(), verdict: None });
        }
        let evidence = Examiner::new(&design, options).examine(requirement);
        Ok(Station { position, verdict: Some(rule(&design.mechanism, requirement, &evidence).verdict), evidence })
    }
}

fn without_figure(outcome: Outcome, analysis: Analysis) -> Evidence {
    Evidence { analysis: Analysis { outcome, chain: analysis.chain, ..Analysis::default() }, ..Evidence::default() }
}

/// The station whose bound reaches farthest on a side; of those that all but tie, the one tried first.
fn outermost(stations: &[Station], side: Side) -> Option<usize> {
    let reaches =
        stations.iter().enumerate().filter_map(|(at, station)| Some((at, side.pick(-1.0, 1.0) * station.bound(side)?)));
    reaches.reduce(|best, next| if next.1 > best.1 + SLACK / 10.0 { next } else { best }).map(|(at, _)| at)
}

/// Of the stations with the worst verdict, the one that is nearest a limit.
fn worst_station(stations: &[Station], requirement: &Requirement) -> Option<usize> {
    let verdict = stations.iter().filter_map(|station| station.verdict).max()?;
    let margin = |station: &Station| {
        let margins = Side::BOTH.into_iter().filter_map(|side| side.margin(requirement, station.bound(side)?));
        margins.fold(f64::INFINITY, f64::min)
    };
    let worst = (0..stations.len()).filter(|&at| stations[at].verdict == Some(verdict));
    worst
        .reduce(|best, next| if margin(&stations[next]) < margin(&stations[best]) - SLACK / 10.0 { next } else { best })
}

/// The worst station's evidence, widened to the bounds and the samples of all.
fn merge(stations: &[Station], worst: usize, journey: &Journey) -> Evidence {
    let mut merged = stations[worst].evidence.clone();
    let judged = || stations.iter().filter(|station| station.verdict.is_some());
    for side in Side::BOTH {
        let outer = |a: f64, b: f64| side.pick(a.min(b), a.max(b));
        let bounds: Option<Vec<f64>> = judged().map(|station| station.bound(side)).collect();
        let extreme = side.pick(&mut merged.analysis.min, &mut merged.analysis.max);
        match (extreme.as_mut(), bounds.and_then(|bounds| bounds.into_iter().reduce(outer))) {
            (Some(extreme), Some(bound)) => {
                if (bound - extreme.bound).abs() > SLACK {
                    // Its witness and its shares are those of another position.
                    *extreme = Default::default();
                    let attained = judged().filter_map(|station| side.extreme(&station.evidence.analysis)?.attained);
                    extreme.attained = attained.reduce(outer);
                }
                extreme.bound = bound;
            }
            _ => *extreme = None,
        }
        let over_all = |figure: fn(&Sampled, Side) -> Option<f64>| {
            judged().filter_map(|station| figure(station.evidence.sampled.as_ref()?, side)).reduce(outer)
        };
        if let Some(sampled) = &mut merged.sampled {
            *side.pick(&mut sampled.min, &mut sampled.max) = over_all(|one, side| side.pick(one.min, one.max));
            *side.pick(&mut sampled.witness_min, &mut sampled.witness_max) =
                over_all(|one, side| side.pick(one.witness_min, one.witness_max));
        }
    }
    let disagreement = judged().find_map(|station| {
        let text = station.evidence.sampled.as_ref()?.disagreement.as_ref()?;
        Some(format!("at {}, {text}", journey.text(station.position)))
    });
    if let Some(sampled) = &mut merged.sampled {
        sampled.disagreement = disagreement;
    }
    merged
}

fn note(journey: &Journey, worst: f64, steps: usize, apart: usize) -> String {
    let [worst, from, to, step] =
        [worst, journey.sweep.from, journey.sweep.to, journey.sweep.step].map(|at| journey.text(at));
    let unjudged = if apart > 0 {
        format!(", and the surfaces face each other at {} of the {steps} steps", steps - apart)
    } else {
        String::new()
    };
    format!(
        "worst with {} at {worst}: its motion was stepped by {step} from {from} to {to}{unjudged}",
        quoted(journey.joint())
    )
}
