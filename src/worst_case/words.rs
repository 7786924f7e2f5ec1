//! Says what is free, and why.

use std::collections::BTreeSet;

use super::graph::{Graph, Runaway};
use super::mobility::{Mobility, joined, path};
use super::system::{Form, Origin, Sheet, across, axis_ends};
use crate::geometry::thresholds::{PARALLEL, TOUCHING};
use crate::geometry::{Cylinder, Twist, Vector, Wrench};
use crate::lp::{Affine, Echelon};
use crate::mechanism::{Body, Contact, FeatureId, GapShape, InstanceId, JointId, Lock, Mechanism, Shape};

/// A list names this many, and counts the rest.
const NAMED: usize = 3;

pub fn listed<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    let mut seen = BTreeSet::new();
    let names: Vec<&str> = names.into_iter().filter(|name| seen.insert(*name)).collect();
    match names.split_last() {
        None => String::new(),
        Some((only, [])) => (*only).to_owned(),
        Some((last, rest)) if rest.len() <= NAMED => format!("{} and {last}", rest.join(", ")),
        Some(_) => format!("{} and {} more", names[..NAMED].join(", "), names.len() - NAMED),
    }
}

pub fn runaway(mechanism: &Mechanism, graph: &Graph, runaway: &Runaway) -> String {
    match runaway {
        Runaway::Ray(block, ray) => along_ray(mechanism, graph, *block, ray),
        Runaway::Free(form) => {
            let part_of = |body| mechanism.instance_of(body).0;
            let mobility = Mobility::new(mechanism, &graph.system, &part_of);
            let moving = mobility.changes(form).then(|| free_part(mechanism, &mobility, form)).flatten();
            moving
                .or_else(|| unlocated(mechanism, graph, form))
                .unwrap_or_else(|| "a free motion changes the figure".to_owned())
        }
    }
}

/// Names the joints of a block that has no point.
pub fn no_assembly(mechanism: &Mechanism, graph: &Graph, block: usize) -> String {
    let chain = super::chain::chain(mechanism, graph, &[], graph.partition.blocks[block].variables.iter().copied());
    if chain.joints.is_empty() {
        let labels = listed(chain.tolerances.iter().map(|&tolerance| mechanism[tolerance].label.as_str()));
        return format!("no part can meet these tolerances at once: {labels}");
    }
    let names = listed(chain.joints.iter().map(|&joint| mechanism[joint].name.as_str()));
    format!("no in-tolerance parts go together at {names}: check the sizes, and where the faces are drawn")
}

fn along_ray(mechanism: &Mechanism, graph: &Graph, block: usize, ray: &[f64]) -> String {
    let least = 1e-6 * ray.iter().fold(0.0_f64, |largest, value| largest.max(value.abs()));
    let moving = graph.partition.blocks[block].variables.iter().zip(ray).filter(|(_, growth)| growth.abs() > least);
    let origins: Vec<Origin> = moving.map(|(&variable, _)| graph.system.origin(variable)).collect();
    let sized = |origin: &Origin| {
        let feature = match *origin {
            Origin::Size(feature) => return Some(mechanism[feature].name.as_str()),
            Origin::Zone(zone) => mechanism.zones[zone].bonus.and(Some(mechanism.zones[zone].feature))?,
            Origin::Datum(gauge, at) => {
                mechanism[gauge].datums[at].shift.and(Some(mechanism[gauge].datums[at].features[0]))?
            }
            _ => return None,
        };
        mechanism[feature].limits.is_none().then_some(mechanism[feature].name.as_str())
    };
    let sizes = listed(origins.iter().filter_map(sized));
    if !sizes.is_empty() {
        return format!("nothing limits the size of {sizes}: give it a `size`");
    }
    let opens = |origin: &Origin| match *origin {
        Origin::Floating(joint) => Some(joint),
        Origin::Seat(seat) => mechanism.seats[seat].joints.first().copied(),
        _ => None,
    };
    let is_planar = |joint: &JointId| matches!(mechanism[*joint].gap.shape, GapShape::Normal { .. });
    let Some(joint) = origins
        .iter()
        .filter_map(opens)
        .filter(is_planar)
        .min_by_key(|&joint| mechanism[joint].contact == Contact::Seated)
    else {
        return "a datum face can tilt without limit: give it an orientation tolerance to the datums before it"
            .to_owned();
    };
    let [from, to] = [mechanism[joint].gap.from, mechanism[joint].gap.to].map(|feature| &mechanism[feature].name);
    match mechanism[joint].contact {
        Contact::Floating => {
            format!("{to} can lift off or tilt away from {from} without limit: nothing holds it on the other side")
        }
        Contact::Seated => format!(
            "nothing limits how far {to} tilts against {from}: one of them needs a tolerance to the faces seated before"
        ),
    }
}

/// The motion of a joint on the way between the form's parts that changes it.
fn free_part(mechanism: &Mechanism, mobility: &Mobility, form: &Form) -> Option<String> {
    let locks = mobility.locks(form);
    let parts = |lock: &Lock| [lock.from, lock.to].map(|body| mechanism.instance_of(body));
    for lock in &locks {
        let [from, to] = parts(lock);
        let Some(path) = path(mechanism, from, to) else {
            return Some(format!("no joint connects {} to {}", mechanism[to].name, mechanism[from].name));
        };
        let together = || locks.iter().filter(|other| parts(other) == [from, to]);
        let effect = |motion: &Twist| together().map(|lock| lock.wrench.work(motion)).sum::<f64>().abs();
        for (joint, part) in path {
            let motions = plain_motions(mechanism, joint, mobility.freedoms(joint));
            if let Some(motion) = motions.iter().find(|motion| effect(motion) > PARALLEL) {
                return Some(format!("{}, and no joint stops it", motion_words(mechanism, joint, part, motion)));
            }
        }
    }
    None
}

fn cylinders(mechanism: &Mechanism, joint: JointId) -> impl Iterator<Item = (FeatureId, &Cylinder)> {
    let gap = &mechanism[joint].gap;
    [gap.from, gap.to].into_iter().filter_map(|feature| match &mechanism[feature].shape {
        Shape::Cylinder(cylinder) => Some((feature, cylinder)),
        _ => None,
    })
}

/// The same motions, with pure slides first and no slide left in a turn.
fn plain_motions(mechanism: &Mechanism, joint: JointId, mut motions: Vec<Twist>) -> Vec<Twist> {
    let less = |a: Twist, factor: f64, b: &Twist| Twist {
        rotation: a.rotation - factor * b.rotation,
        translation: a.translation - factor * b.translation,
        ..a
    };
    let mut turns = Vec::new();
    let length = mechanism.scale().length;
    let turning = |motion: &Twist| motion.rotation.length() * length;
    while let Some(at) = (0..motions.len()).max_by(|&a, &b| turning(&motions[a]).total_cmp(&turning(&motions[b]))) {
        if turning(&motions[at]) < 1e-9 {
            break;
        }
        let turn = motions.remove(at);
        let along = |motion: &Twist| motion.rotation.dot(turn.rotation) / turn.rotation.length_squared();
        motions.iter_mut().for_each(|motion| *motion = less(*motion, along(motion), &turn));
        turns.push(turn);
    }
    let pivot = mechanism[mechanism[joint].gap.from].shape.points(4)[0];
    let slides = crate::lp::orthonormal_span(
        motions.iter().map(|motion| motion.translation.to_array().to_vec()).collect(),
        1e-9,
    );
    let slides: Vec<Vector> = slides.iter().map(|slide| Vector::from_slice(slide)).collect();
    let pure = |turn: Twist| {
        let turn = turn.about(pivot);
        Twist {
            translation: slides.iter().fold(turn.translation, |left, &slide| left.reject_from_normalized(slide)),
            ..turn
        }
    };
    slides.iter().map(|&slide| Twist::slide(slide)).chain(turns.into_iter().map(pure)).collect()
}

fn motion_words(mechanism: &Mechanism, joint: JointId, part: InstanceId, motion: &Twist) -> String {
    let slides = motion.rotation == Vector::ZERO;
    let direction = if slides { motion.translation } else { motion.rotation }.normalize();
    let is_axis = |cylinder: &Cylinder| {
        let stays = slides || motion.at(cylinder.middle()).length() <= TOUCHING * motion.rotation.length();
        cylinder.direction().cross(direction).length() <= PARALLEL && stays
    };
    let axes = cylinders(mechanism, joint).filter(|(_, cylinder)| is_axis(cylinder));
    let guide = axes.min_by_key(|(feature, _)| mechanism[*feature].instance == part);
    let (name, verb) = (&mechanism[part].name, if slides { "slides along" } else { "turns about" });
    match guide {
        Some((feature, _)) => format!("{name} {verb} the axis of {}", mechanism[feature].name),
        None => {
            let gap = &mechanism[joint].gap;
            let seat = if joined(mechanism, joint)[0] == part { gap.to } else { gap.from };
            format!("{name} {verb} {} on {}", direction_words(direction), mechanism[seat].name)
        }
    }
}

fn direction_words(direction: Vector) -> String {
    let along =
        Vector::AXES.into_iter().zip(["X", "Y", "Z"]).find(|(axis, _)| axis.cross(direction).length() <= PARALLEL);
    let Vector { x, y, z } = (direction * 1e3).round() / 1e3 + 0.0;
    along.map_or_else(|| format!("[{x}, {y}, {z}]"), |(_, name)| name.to_owned())
}

/// Ties each feature to its part's frame, the toleranced ones first, and names those whose ties the form needs.
fn unlocated(mechanism: &Mechanism, graph: &Graph, form: &Form) -> Option<String> {
    let system = &graph.system;
    let first_tie = system.node_columns();
    let mut is_located = vec![false; mechanism.features.len()];
    mechanism.zones.iter().filter(|zone| !zone.translates).for_each(|zone| is_located[zone.feature.0] = true);
    mechanism.dimensions.iter().flat_map(|one| [one.gap.from, one.gap.to]).for_each(|end| is_located[end.0] = true);
    let mut features: Vec<FeatureId> = (0..mechanism.features.len()).map(FeatureId).collect();
    features.sort_by_key(|feature| !is_located[feature.0]);
    let (mut echelon, mut ties, mut firsts) = (Echelon::default(), Vec::new(), BTreeSet::new());
    for feature in features {
        let instance = mechanism[feature].instance;
        let [frame, node] =
            [Body::Gauge(mechanism[instance].frame), Body::Feature(feature)].map(|body| system.node(body));
        // A frame without datums stands on the first feature that is tied to it.
        let founds = firsts.insert(instance) && mechanism[mechanism[instance].frame].datums.is_empty();
        for wrench in own_wrenches(&mechanism[feature].shape) {
            let mut terms = graph.reduce(&Form::between(frame, node, wrench)).free;
            terms.push((first_tie + ties.len(), -1.0));
            if echelon.insert(&terms, system.scale.rank(), |column| (column < first_tie).then_some(0)) {
                ties.push((feature, founds));
            }
        }
    }
    let needed = echelon.reduce(&graph.reduce(form).free).into_iter().filter(|term| term.1.abs() > system.scale.rank());
    let needed: Vec<(FeatureId, bool)> = needed.filter_map(|term| Some(ties[term.0.checked_sub(first_tie)?])).collect();
    let culprits: Vec<FeatureId> =
        needed.iter().filter(|tie| !tie.1 || needed.iter().all(|other| other.1)).map(|tie| tie.0).collect();
    let names = listed(culprits.iter().map(|&feature| mechanism[feature].name.as_str()));
    let is_datum = |feature: &FeatureId| {
        let frame = &mechanism[mechanism[mechanism[*feature].instance].frame];
        frame.datums.iter().any(|datum| datum.features.contains(feature))
    };
    match culprits.first()? {
        _ if culprits.iter().all(is_datum) => {
            Some(format!("nothing locates {names} against the datums before it: give it a tolerance to them"))
        }
        _ if culprits.iter().all(|feature| is_located[feature.0]) => Some(format!(
            "nothing locates {names} in the direction that matters: its tolerance needs a further datum, or a common one"
        )),
        _ => Some(format!("nothing locates {names}: give it a position or profile tolerance, or a dimension")),
    }
}

/// What measures the displacements that change a surface.
fn own_wrenches(shape: &Shape) -> Vec<Wrench> {
    let mut wrenches = Vec::new();
    let note = |wrench| {
        wrenches.push(wrench);
        Affine::default()
    };
    match (shape, shape.region()) {
        (Shape::Cylinder(cylinder), _) => drop(axis_ends(across(cylinder.direction()), cylinder.ends, note)),
        (_, region) => drop(region.map(|region| Sheet::new(region, note))),
    }
    wrenches
}
