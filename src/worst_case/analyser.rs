//! Takes one requirement from its mechanism's graph to a bracket on each side.

use std::borrow::Cow;
use std::sync::OnceLock;

use super::block::Pass;
use super::bracket::{Bracket, Goal};
use super::chain::chain;
use super::concentric::Recentring;
use super::fit::Fit;
use super::gaps::GapSide;
use super::graph::{Graph, Runaway};
use super::mobility::Mobility;
use super::oracle::Oracle;
use super::shares::Attribution;
use super::system::System;
use super::{Analysis, Extreme, Outcome, SLACK, Settings, notes, outline, words};
use crate::lp::{Affine, Constraint, Work};
use crate::mechanism::{FeatureId, Figure, Gap, Hold, JointId, Mechanism, Requirement, ZoneFit};

/// The work after which a bracket is left open, unless the verdict depends on closing it.
const LEISURE: u64 = 1_500_000_000;

/// Brackets the figures of one mechanism. It is shared between requirements and threads.
pub struct Analyser<'a> {
    drawn: &'a Mechanism,
    recentring: Option<Recentring>,
    mechanism: Cow<'a, Mechanism>,
    settings: Settings,
    graph: OnceLock<Graph>,
    /// By joint: its parts can move against each other.
    mobile: OnceLock<Vec<bool>>,
}

/// Brackets the greatest value of a figure.
type Route<'a> = &'a dyn Fn(&mut Oracle, Goal) -> Result<Bracket, Runaway>;

/// One side of a requirement. The least is the greatest of the figure negated.
#[derive(Clone, Copy)]
struct Side {
    sign: f64,
    goal: Goal,
}

impl Side {
    fn least(requirement: &Requirement) -> Self {
        Self {
            sign: -1.0,
            goal: Goal { drawn: -requirement.nominal.unwrap_or(0.0), limit: requirement.min.map(|min| -min) },
        }
    }

    fn greatest(requirement: &Requirement) -> Self {
        Self { sign: 1.0, goal: Goal { drawn: requirement.nominal.unwrap_or(0.0), limit: requirement.max } }
    }
}

impl<'a> Analyser<'a> {
    pub fn new(drawn: &'a Mechanism, settings: Settings) -> Self {
        let recentring = Recentring::of(drawn);
        let mechanism =
            recentring.as_ref().map_or(Cow::Borrowed(drawn), |recentring| Cow::Owned(recentring.mechanism(drawn)));
        Self { drawn, recentring, mechanism, settings, graph: OnceLock::new(), mobile: OnceLock::new() }
    }

    pub fn analyse(&self, requirement: &Requirement) -> Analysis {
        if let Figure::Assembly { joints } = &requirement.figure {
            let mut system = System::of_seated_parts(&self.mechanism);
            system.add_holds(&requirement.holds);
            let (graph, fit) = Fit::of_assembly(&self.mechanism, system, joints);
            return self.on_graph(&graph, &|analysis| self.assembly(&graph, requirement, &fit, joints, analysis));
        }
        self.with_graph(requirement, |mechanism, graph, requirement| {
            let mut analysis = self.on_graph(graph, &|analysis| match &requirement.figure {
                Figure::Gaps { gaps, two_sided } => self.gaps(graph, requirement, gaps, *two_sided, analysis),
                Figure::Zone(zones) => self.zones(graph, requirement, zones, analysis),
                Figure::Assembly { .. } => Ok(()),
            });
            if analysis.outcome == Outcome::Bracketed {
                let own = (!requirement.holds.is_empty()).then(|| self.mobile_joints(graph));
                let mobile = own.as_ref().unwrap_or_else(|| self.mobile.get_or_init(|| self.mobile_joints(graph)));
                analysis.notes.extend(notes::free_parts(mechanism, &analysis.chain, mobile));
            }
            analysis
        })
    }

    /// The shadow of all in-tolerance assemblies in two lengths, for a picture.
    pub fn outline(&self, requirement: &Requirement, lengths: &[Hold; 2]) -> Option<Vec<glam::DVec2>> {
        self.with_graph(requirement, |_, graph, _| outline::trace(graph, lengths))
    }

    /// Gives `work` the graph of the whole assembly, with the mechanism and the requirement as that graph has them.
    pub(super) fn with_graph<T>(
        &self,
        requirement: &Requirement,
        work: impl FnOnce(&Mechanism, &Graph, &Requirement) -> T,
    ) -> T {
        let moved = self.recentring.as_ref().map(|recentring| recentring.requirement(self.drawn, requirement));
        let (requirement, mechanism) = (moved.as_ref().unwrap_or(requirement), &*self.mechanism);
        let build = || Graph::new(System::of_assembly(mechanism, &requirement.holds));
        let own = (!requirement.holds.is_empty()).then(build);
        work(mechanism, own.as_ref().unwrap_or_else(|| self.graph.get_or_init(build)), requirement)
    }

    fn on_graph(&self, graph: &Graph, measure: &dyn Fn(&mut Analysis) -> Result<(), Runaway>) -> Analysis {
        let (mechanism, mut analysis) = (&*self.mechanism, Analysis::default());
        if let Some(block) = graph.empty_block() {
            analysis.outcome = Outcome::NoAssembly(words::no_assembly(mechanism, graph, block));
        } else if let Err(runaway) = measure(&mut analysis) {
            analysis.outcome = Outcome::Unbounded(words::runaway(mechanism, graph, &runaway));
        } else {
            analysis.doubts.extend(analysis.chain.doubts(mechanism));
            analysis.notes.extend(notes::open_brackets(&analysis));
            analysis.notes.extend(notes::mismatch(mechanism, graph, &analysis.chain));
        }
        analysis
    }

    fn mobile_joints(&self, graph: &Graph) -> Vec<bool> {
        let part_of = |body| self.mechanism.instance_of(body).0;
        let mobility = Mobility::new(&self.mechanism, &graph.system, &part_of);
        (0..self.mechanism.joints.len()).map(|joint| !mobility.freedoms(JointId(joint)).is_empty()).collect()
    }

    fn gaps(
        &self,
        graph: &Graph,
        requirement: &Requirement,
        gaps: &[Gap],
        two_sided: bool,
        analysis: &mut Analysis,
    ) -> Result<(), Runaway> {
        let ends: Vec<FeatureId> = gaps.iter().flat_map(|gap| [gap.from, gap.to]).collect();
        analysis.chain.features = ends.clone();
        let work = Work::new(self.settings.work_limit);
        let read = |pass| GapSide::both(&self.mechanism, &mut Oracle::new(graph, pass, &work), gaps);
        let exact = read(Pass::Usual)?;
        let coarse = self.settings.directions.map(|sides| read(Pass::Polygons(sides))).transpose()?;
        let forms = exact.iter().flat_map(|side| &side.constraints).flat_map(Constraint::forms);
        analysis.chain = chain(&self.mechanism, graph, &ends, forms.flat_map(Affine::variables));
        let sides = [(Side::least(requirement), &mut analysis.min), (Side::greatest(requirement), &mut analysis.max)];
        let mut runaways = Vec::new();
        for (index, (side, extreme)) in sides.into_iter().enumerate().take(1 + usize::from(two_sided)) {
            let route = |oracle: &mut Oracle, goal| {
                let figure = coarse.as_ref().filter(|_| matches!(oracle.pass, Pass::Polygons(_))).unwrap_or(&exact);
                figure[index].bracket(oracle, goal)
            };
            match self.extreme(graph, side, &route) {
                Ok((found, _)) => *extreme = Some(found),
                Err(runaway) => runaways.push((side, runaway)),
            }
        }
        for (side, runaway) in runaways {
            if side.goal.limit.is_some() {
                return Err(runaway);
            }
            let word = if side.sign > 0.0 { "greatest" } else { "least" };
            analysis
                .notes
                .push(format!("it has no {word} value: {}", words::runaway(&self.mechanism, graph, &runaway)));
        }
        Ok(())
    }

    fn zones(
        &self,
        graph: &Graph,
        requirement: &Requirement,
        zones: &ZoneFit,
        analysis: &mut Analysis,
    ) -> Result<(), Runaway> {
        let datums = self.mechanism[zones.gauge].datums.iter().flat_map(|datum| datum.features.iter().copied());
        analysis.chain.features = datums.chain(zones.targets.iter().map(|target| target.feature)).collect();
        let fit = Fit::of_zones(&self.mechanism, graph, zones);
        analysis.chain = chain(&self.mechanism, graph, &analysis.chain.features, fit.variables(graph)?.into_iter());
        analysis.max =
            Some(self.extreme(graph, Side::greatest(requirement), &|oracle, goal| fit.bracket(oracle, goal))?.0);
        Ok(())
    }

    fn assembly(
        &self,
        graph: &Graph,
        requirement: &Requirement,
        fit: &Fit,
        joints: &[JointId],
        analysis: &mut Analysis,
    ) -> Result<(), Runaway> {
        let mechanism = &*self.mechanism;
        analysis.chain.features =
            joints.iter().flat_map(|&joint| [mechanism[joint].gap.from, mechanism[joint].gap.to]).collect();
        analysis.chain = chain(mechanism, graph, &analysis.chain.features, fit.variables(graph)?.into_iter());
        let seated = std::mem::replace(&mut analysis.chain.joints, joints.to_vec());
        analysis.chain.joints.extend(seated.into_iter().filter(|joint| !joints.contains(joint)));
        let side = Side::least(requirement);
        let (extreme, bracket) = self.extreme(graph, side, &|oracle, goal| fit.bracket(oracle, goal))?;
        if let Some(worst) =
            bracket.worst.filter(|worst| side.goal.limit.is_some_and(|limit| worst.value > limit + SLACK))
        {
            let tightest = notes::tightest_joints(fit, joints, &worst);
            let names = words::listed(tightest.iter().map(|&joint| mechanism[joint].name.as_str()));
            let verb = if worst.value > SLACK { "jam" } else { "have too little play" };
            analysis.notes.push(format!(
                "some in-tolerance parts {verb} at {names}{}",
                notes::causes(mechanism, &extreme.shares)
            ));
        } else if extreme.bound == f64::INFINITY {
            analysis.notes.push("no floating joint limits the play".to_owned());
        }
        analysis.min = Some(extreme);
        Ok(())
    }

    fn extreme(&self, graph: &Graph, side: Side, route: Route) -> Result<(Extreme, Bracket), Runaway> {
        let work = Work::new(self.settings.work_limit / 2).with_leisure(LEISURE);
        let mut oracle = Oracle::new(graph, Pass::Usual, &work);
        let route = |oracle: &mut Oracle, goal| route(oracle, goal).map(Bracket::without_nan);
        let mut bracket = route(&mut oracle, side.goal)?;
        if let Some(sides) = self.settings.directions {
            let coarse = route(&mut Oracle::new(graph, Pass::Polygons(sides), &work), side.goal)?;
            bracket.bound = bracket.bound.max(coarse.bound);
        } else if bracket.straddles(side.goal) && !work.exhausted() {
            let work = Work::new(self.settings.work_limit / 2);
            let fine = route(&mut Oracle::new(graph, Pass::Fine, &work), side.goal)?;
            bracket.bound = bracket.bound.min(fine.bound);
            bracket.offer(fine.worst);
        }
        let mut extreme = Extreme { bound: side.sign * bracket.bound.max(bracket.attained()), ..Extreme::default() };
        if let Some(worst) = bracket.worst.as_ref().filter(|_| graph.has_rest()) {
            let attribution = Attribution::of(&self.mechanism, &mut oracle, worst);
            extreme.attained = Some(side.sign * worst.value);
            extreme.witness = Some(graph.witness(&self.mechanism, &worst.sample));
            (extreme.shares, extreme.sensitivities) = (attribution.shares(), attribution.sensitivities());
        }
        Ok((extreme, bracket))
    }
}
