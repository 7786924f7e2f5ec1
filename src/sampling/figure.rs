//! Measures a requirement's figure on an assembly.

use super::frame::{Form, Scope, Skeleton, State, merged};
use super::mating::Mating;
use super::parts::gauge_mating;
use super::rules::{Limit, Rules, Writer, least_slack};
use super::steps::{Geometry, Margin, Settling, Stuck};
use super::{Reading, Side};
use crate::geometry::Twist;
use crate::lp::Work;
use crate::mechanism::{Body, Figure, Gap, GapShape, JointId, Requirement, ZoneFit};

/// The weight of a gap's middle beside its worst point, so that of two equal assemblies the less tilted is taken.
const LEVELLING: f64 = 1e-4;

pub enum Meter {
    Gaps(Gaps),
    Zone(Box<Fit>),
    /// The floating joints whose play is asked for.
    Play(Rules),
}

#[derive(Default)]
pub struct Gaps {
    /// For each gap, limits whose least slack is its least value.
    lows: Vec<Vec<Limit>>,
    /// For each gap, limits whose least slack is the negative of its greatest value.
    highs: Vec<Vec<Limit>>,
    /// The `highs` of distances between coaxial axes, whose least value is at the nearer end.
    eccentric: Vec<Limit>,
    two_sided: bool,
}

pub struct Fit {
    pub gauge: Mating,
    zones: Rules,
    /// The node that carries the zones, and moves on the gauge to help them.
    node: usize,
    /// That node's coordinates, and those by which zones translate.
    pub helps: Vec<usize>,
}

impl Meter {
    pub fn new(writer: &mut Writer, requirement: &Requirement) -> Self {
        match &requirement.figure {
            Figure::Gaps { gaps, two_sided } => {
                Self::Gaps(Gaps::new(writer, gaps, *two_sided, requirement.kind == "distance"))
            }
            Figure::Zone(fit) => Self::Zone(Box::new(Fit::new(writer, fit))),
            Figure::Assembly { joints } => Self::Play(play(writer, joints)),
        }
    }

    /// The sides that the requirement's kind reports.
    pub fn sides(&self) -> &'static [Side] {
        match self {
            Self::Gaps(Gaps { two_sided: true, .. }) => &[Side::Min, Side::Max],
            Self::Gaps(_) | Self::Play(_) => &[Side::Min],
            Self::Zone(_) => &[Side::Max],
        }
    }

    /// Puts the requirement's own gauge on the assembly.
    pub fn set_up(&self, skeleton: &Skeleton, state: &mut State, salt: u64) -> Result<(), Stuck> {
        if let Self::Zone(fit) = self { fit.gauge.seat(skeleton, state, salt) } else { Ok(()) }
    }

    /// The figure on one side, negated for `Max` so that less is always worse. A fit or a pose is left at its best.
    pub fn margin(&self, side: Side, on: Bench, state: &mut State, geometry: Geometry) -> Result<Margin, Stuck> {
        let Bench { skeleton, mating, work } = on;
        match self {
            Self::Gaps(gaps) => Ok(gaps.margin(side, state, geometry)),
            Self::Zone(fit) => {
                let (scope, movable) = (Scope::Nodes(vec![fit.node]), |variable| fit.helps.contains(&variable));
                fit.helps.iter().for_each(|&variable| state.coordinates[variable] = 0.0);
                scope.place(skeleton, state);
                Settling { skeleton, scope: &scope, rules: &[&fit.zones], movable: &movable, work }
                    .loosen(state, geometry)
            }
            Self::Play(floats) => {
                let (rules, movable) = ([&mating.seats, floats], |variable| mating.sets(variable));
                Settling { skeleton, scope: &mating.scope, rules: &rules, movable: &movable, work }
                    .loosen(state, geometry)
            }
        }
    }

    /// The figure, by exact geometry.
    pub fn read(&self, on: Bench, state: &mut State) -> Result<Reading, Stuck> {
        if let Self::Gaps(gaps) = self {
            let least =
                |side| gaps.limits(side).iter().map(|limits| least_slack(limits, state)).fold(f64::INFINITY, f64::min);
            let min = least(Side::Min).min(gaps.nearest(state, Geometry::Exact));
            return Ok(Reading { min, max: if gaps.two_sided { -least(Side::Max) } else { min } });
        }
        let side = self.sides()[0];
        let value = side.inwards() * self.margin(side, on, state, Geometry::Exact)?.value;
        Ok(Reading { min: value, max: value })
    }
}

/// What a measurement needs besides the assembly.
#[derive(Clone, Copy)]
pub struct Bench<'a> {
    pub skeleton: &'a Skeleton,
    pub mating: &'a Mating,
    pub work: &'a Work,
}

impl Gaps {
    fn new(writer: &Writer, gaps: &[Gap], two_sided: bool, is_distance: bool) -> Self {
        let mut all = Self { two_sided, ..Self::default() };
        for gap in gaps {
            let base = Form::from(writer.size_terms(gap.nominal, &gap.sizes));
            match &gap.shape {
                GapShape::Normal { element } => {
                    let bodies = [gap.from, gap.to].map(Body::Feature);
                    let sheet =
                        if is_distance { writer.distances(bodies, element) } else { writer.openings(bodies, element) };
                    all.lows.push(sheet.limits(&base, 1.0));
                    all.highs.push(sheet.limits(&base.times(-1.0), -1.0));
                }
                GapShape::Eccentric(_) => {
                    let ends = writer.clearances(gap, &base.times(-1.0));
                    all.eccentric.extend_from_slice(&ends);
                    all.highs.push(ends);
                }
                GapShape::Lateral { .. } | GapShape::Radial(_) => all.lows.push(writer.clearances(gap, &base)),
            }
        }
        all
    }

    fn limits(&self, side: Side) -> &[Vec<Limit>] {
        if side == Side::Min { &self.lows } else { &self.highs }
    }

    fn nearest(&self, state: &State, geometry: Geometry) -> f64 {
        self.eccentric.iter().map(|end| -geometry.slack(end, state)).fold(f64::INFINITY, f64::min)
    }

    fn margin(&self, side: Side, state: &State, geometry: Geometry) -> Margin {
        let nearest = if side == Side::Min { self.nearest(state, geometry) } else { f64::INFINITY };
        let points = self
            .limits(side)
            .iter()
            .flat_map(|gap| gap.iter().map(move |limit| (geometry.slack(limit, state), limit, gap)));
        match points.min_by(|a, b| a.0.total_cmp(&b.0)).filter(|worst| worst.0 < nearest) {
            None => Margin { value: nearest, slope: Vec::new() },
            Some((value, limit, gap)) => {
                let middle =
                    gap.iter().flat_map(|limit| (limit.room.tangent.clone() * (LEVELLING / gap.len() as f64)).terms);
                Margin { value, slope: merged(middle.chain(limit.slope(geometry.levels(limit, state))).collect()) }
            }
        }
    }
}

impl Fit {
    fn new(writer: &mut Writer, fit: &ZoneFit) -> Self {
        let (gauge, carrier) = gauge_mating(writer, fit.gauge);
        let spot = writer.skeleton.spots[carrier];
        let unit = |motion: &Twist| {
            let motion = motion.about(spot.centre);
            let size = motion.translation.length().max(motion.rotation.length() * spot.radius);
            Twist { rotation: motion.rotation / size, translation: motion.translation / size, ..motion }
        };
        let left = writer.mechanism[fit.gauge].freedoms.iter().chain(&fit.free).map(unit);
        let node =
            writer.skeleton.carry(carrier, if fit.reference.is_some() { spot.all_motions() } else { left.collect() });
        let mut helps: Vec<usize> = writer.skeleton.nodes[node].link.variables().collect();
        let mut zones = Rules::default();
        let targets = fit.targets.iter().map(|target| (target, fit.translates));
        for (zone, translates) in targets.chain(fit.reference.iter().map(|reference| (reference, false))) {
            let placing = writer.placing(node, zone.feature, &zone.shape, &Form::default(), translates);
            zones.limits.extend(placing.limits.into_iter().map(|limit| Limit { give: zone.width / 2.0, ..limit }));
            helps.extend(placing.slide);
        }
        Self { gauge, zones, node, helps }
    }
}

fn play(writer: &Writer, joints: &[JointId]) -> Rules {
    let limits = joints.iter().map(|&joint| &writer.mechanism[joint]).flat_map(|joint| {
        let bent = |limit: Limit| Limit { room: limit.room.plus(-1.0, &Form::constant(joint.straightness)), ..limit };
        writer.floating(&joint.gap).limits.into_iter().map(bent)
    });
    Rules::of_limits(limits.collect())
}
