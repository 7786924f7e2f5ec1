//! Makes real parts, and checks each against its drawing with exact geometry.

mod drift;
mod feature;
mod order;

pub use feature::{Deviation, Draw, Maker};

use rustc_hash::FxHashMap;

use self::drift::Drift;
use self::order::Drawing;
use super::dice::{Dice, spread};
use super::frame::{Scope, Skeleton, State};
use super::mating::Mating;
use super::rules::{Control, Levels, MET, Rules, Writer};
use super::steps::Settling;
use crate::geometry::{Twist, Vector};
use crate::lp::{Terms, Work};
use crate::mechanism::{Body, FeatureId, GaugeId, Mechanism, ZoneShape};

/// A part that misses a tolerance is drawn again this many times, and then reworked.
const ATTEMPTS: usize = 12;

enum Stage {
    Feature(Maker),
    Gauge(Mating),
}

/// How one instance is made.
pub struct Part {
    stages: Vec<Stage>,
    drifts: Vec<Drift>,
    /// Its whole drawing.
    pub rules: Rules,
    /// The node that stands for the part: all else can move against it.
    pub anchor: usize,
    pub nodes: Vec<usize>,
    /// The coordinates of its gauges and of its zones' freedoms, which are no part of its shape.
    pub fixtures: Vec<usize>,
    /// Its shape and its fixtures, in order.
    variables: Vec<usize>,
    /// A feature is made before the gauge of one of its zones, so its own check is not the last word.
    is_circular: bool,
}

/// One for each instance.
pub fn parts(writer: &mut Writer) -> Vec<Part> {
    let mechanism = writer.mechanism;
    let sized = (0..mechanism.features.len()).map(FeatureId).filter(|&feature| mechanism[feature].limits.is_some());
    let shells = mechanism.zones.iter().filter(|zone| matches!(zone.shape, ZoneShape::Shell { .. }));
    sized.chain(shells.map(|zone| zone.feature)).for_each(|feature| writer.skeleton.vary_size(feature));
    let mut known = FxHashMap::default();
    let spread = |capability: f64| *known.entry(capability.to_bits()).or_insert_with(|| spread(capability));
    let spreads: Vec<f64> = mechanism.tolerances.iter().map(|tolerance| tolerance.capability).map(spread).collect();
    drawings(mechanism)
        .iter()
        .enumerate()
        .map(|(instance, drawing)| Part::new(writer, instance, drawing, &spreads))
        .collect()
}

fn drawings(mechanism: &Mechanism) -> Vec<Drawing<'_>> {
    let mut drawings = vec![Drawing::default(); mechanism.instances.len()];
    let of = |feature: FeatureId| mechanism[feature].instance.0;
    (0..mechanism.features.len()).map(FeatureId).for_each(|feature| drawings[of(feature)].features.push(feature));
    mechanism.zones.iter().for_each(|zone| drawings[of(zone.feature)].zones.push(zone));
    mechanism.dimensions.iter().for_each(|dimension| drawings[of(dimension.gap.to)].dimensions.push(dimension));
    let holds = mechanism
        .seats
        .iter()
        .flat_map(|seat| &seat.holds)
        .chain(mechanism.requirements.iter().flat_map(|asked| &asked.holds));
    let held = holds.flat_map(|hold| &hold.locks).flat_map(|lock| [lock.from, lock.to]);
    let held = held.filter_map(|body| if let Body::Gauge(gauge) = body { Some(gauge) } else { None });
    let mut used: Vec<GaugeId> = mechanism.zones.iter().map(|zone| zone.gauge).chain(held).collect();
    used.sort_unstable();
    used.dedup();
    used.into_iter().for_each(|gauge| drawings[mechanism[gauge].instance.0].gauges.push(gauge));
    drawings
}

/// Seats a gauge on its datums. With it comes the node on which its zones stand.
pub fn gauge_mating(writer: &mut Writer, id: GaugeId) -> (Mating, usize) {
    let (gauge, node) = (&writer.mechanism[id], writer.skeleton.node(Body::Gauge(id)));
    let (mut seats, mut floats) = (Rules::default(), Rules::default());
    gauge.seats.iter().for_each(|seat| seats.add(&writer.seat(seat)));
    for (datum, shift) in gauge.datums.iter().filter_map(|datum| Some((datum, datum.shift?))) {
        datum.features.iter().for_each(|&feature| floats.limits.extend(writer.datum_shift(node, feature, shift)));
    }
    let mut nodes = vec![node];
    nodes.extend(gauge.orients_only.then(|| writer.skeleton.carry(node, Vector::AXES.map(Twist::slide).into())));
    let variables = nodes.iter().flat_map(|&node| writer.skeleton.nodes[node].link.variables()).collect();
    let last = nodes[nodes.len() - 1];
    (Mating::new(&writer.skeleton, Scope::Nodes(nodes), variables, seats, floats), last)
}

impl Part {
    fn new(writer: &mut Writer, instance: usize, drawing: &Drawing, spreads: &[f64]) -> Self {
        let mechanism = writer.mechanism;
        let order = drawing.order(mechanism);
        let rank: FxHashMap<Body, usize> = order.iter().copied().zip(0..).collect();
        let mut gauges: FxHashMap<_, _> =
            drawing.gauges.iter().map(|&gauge| (gauge, gauge_mating(writer, gauge))).collect();
        let mut controls: Vec<Vec<Control>> = order.iter().map(|_| Vec::new()).collect();
        let place = |feature| rank[&Body::Feature(feature)];
        let mut fixtures = Vec::new();
        drawing.features.iter().for_each(|&feature| controls[place(feature)].extend(writer.size(feature)));
        for zone in &drawing.zones {
            let (control, slide) = writer.zone(zone, gauges[&zone.gauge].1);
            controls[place(zone.feature)].push(control);
            fixtures.extend(slide);
        }
        for dimension in &drawing.dimensions {
            controls[place(dimension.gap.from).max(place(dimension.gap.to))].push(writer.dimension(dimension));
        }
        let skeleton = &writer.skeleton;
        let (mut rules, mut stages, mut nodes, mut variables) = (Rules::default(), Vec::new(), Vec::new(), Vec::new());
        let mut free_motions = Vec::new();
        for (&body, controls) in order.iter().zip(&controls) {
            controls.iter().for_each(|control| rules.add(&control.rules));
            match body {
                Body::Feature(FeatureId(feature)) => {
                    nodes.push(feature);
                    variables.extend(skeleton.nodes[feature].link.variables().chain(skeleton.sizes[feature]));
                    let controls: Vec<&Control> = controls.iter().collect();
                    stages.extend(
                        (!controls.is_empty())
                            .then(|| Stage::Feature(Maker::new(mechanism, skeleton, feature, &controls, spreads))),
                    );
                }
                Body::Gauge(gauge) => {
                    let Some((mating, last)) = gauges.remove(&gauge) else { continue };
                    let own = [skeleton.node(body), last];
                    let own = &own[..1 + usize::from(own[0] != last)];
                    nodes.extend(own);
                    fixtures.extend(own.iter().flat_map(|&node| skeleton.nodes[node].link.variables()));
                    rules.add(&mating.seats);
                    rules.limits.extend(mating.floats.limits.iter().cloned());
                    free_motions.extend(mating.plays.open.iter().map(|motion| (gauge, own.to_vec(), motion.clone())));
                    stages.push(Stage::Gauge(mating));
                }
            }
        }
        if let Some(Stage::Feature(first)) = stages.first_mut() {
            first.comes_first();
        }
        let drift = |(gauge, own, motion): (GaugeId, Vec<usize>, Terms)| {
            let zones = || drawing.zones.iter().filter(move |zone| zone.gauge == gauge && !zone.translates);
            let mut located: Vec<usize> = zones().map(|zone| zone.feature.0).collect();
            located.sort_unstable();
            located.dedup();
            Drift::new(skeleton, motion, [&own, &located], &rules, spreads[zones().next()?.tolerance.0])
        };
        let drifts = free_motions.into_iter().filter_map(drift).collect();
        variables.extend(&fixtures);
        variables.sort_unstable();
        let frame = mechanism.instances[instance].frame;
        let anchor = if drawing.gauges.contains(&frame) {
            Body::Gauge(frame)
        } else {
            order.first().copied().unwrap_or(Body::Gauge(frame))
        };
        let is_circular = drawing.zones.iter().any(|zone| rank[&Body::Gauge(zone.gauge)] > place(zone.feature));
        Self { stages, drifts, rules, anchor: skeleton.node(anchor), nodes, fixtures, variables, is_circular }
    }

    pub fn makers(&self) -> impl Iterator<Item = &Maker> {
        self.stages.iter().filter_map(|stage| if let Stage::Feature(maker) = stage { Some(maker) } else { None })
    }

    /// Makes the part, from a state in which it is as drawn. Says whether it meets all its tolerances.
    pub fn make(
        &self,
        skeleton: &Skeleton,
        state: &mut State,
        dice: &mut Dice,
        levels: &mut Vec<Levels>,
        work: &Work,
    ) -> bool {
        for attempt in 0..if dice.strategy.is_some() { ATTEMPTS } else { 1 } {
            if attempt > 0 {
                self.variables.iter().for_each(|&variable| state.coordinates[variable] = 0.0);
                self.nodes.iter().for_each(|&node| skeleton.place_node(node, state));
            }
            let mut conforms = true;
            for stage in &self.stages {
                conforms &= match stage {
                    Stage::Feature(maker) => maker.make(skeleton, state, dice, levels),
                    Stage::Gauge(mating) => mating.mate(skeleton, state, dice, work).is_ok(),
                };
            }
            if if self.is_circular { self.rules.miss(state) <= MET } else { conforms } {
                self.drifts
                    .iter()
                    .for_each(|drift| drift.go((skeleton, &self.nodes), &self.rules, state, dice, levels));
                return true;
            }
        }
        let (scope, movable) =
            (Scope::Nodes(self.nodes.clone()), |variable| self.variables.binary_search(&variable).is_ok());
        Settling { skeleton, scope: &scope, rules: &[&self.rules], movable: &movable, work }
            .make_real(state, &Terms::new())
            .is_ok()
    }
}
