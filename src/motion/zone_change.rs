//! Whether a requirement's gauge can follow its features when the parts have moved by finite amounts.

use super::dead_centre::Stop;
use super::linkage::Linkage;
use crate::geometry::{Placement, Twist, Vector};
use crate::mechanism::ties::{Bodies, Mark, Tie};
use crate::mechanism::{FeatureId, Mechanism, Shape, ZoneFit};

/// The gauge is a chain of bodies: the first sits on the datums, each `free` motion joins on another, and the last
/// carries the zones. The figure is still zero if that chain closes on the moved parts.
pub fn zone_changes(mechanism: &Mechanism, fit: &ZoneFit, stops: &[Stop]) -> bool {
    let gauge = &mechanism[fit.gauge];
    let (links, lever) = (fit.free.len() + 1, mechanism.scale().length);
    let on = |link: usize, feature: FeatureId| {
        let bodies = Bodies { carrier: link, rider: links + mechanism[feature].instance.0 };
        match &mechanism[feature].shape {
            Shape::Cylinder(cylinder) => bodies.on_axis(cylinder.direction(), cylinder.ends, Vector::ZERO),
            flat => flat.region().map(|region| bodies.on_plane(region)).unwrap_or_default(),
        }
    };
    let datums = gauge.datums.iter().flat_map(|datum| &datum.features).flat_map(|&feature| on(0, feature));
    let targets = fit.targets.iter().flat_map(|target| on(links - 1, target.feature));
    let mut ties: Vec<Tie> = datums.collect();
    ties.extend(targets.filter(|tie| !fit.translates || matches!(tie.mark, Mark::Arm(_))));
    let mut free: Vec<&Twist> = fit.free.iter().collect();
    free.sort_by_key(|twist| twist.rotation != Vector::ZERO);
    let centre = mechanism[fit.targets[0].feature].shape.points(4)[0];
    let mut drags = Bodies { carrier: links + gauge.instance.0, rider: 0 }.welded(centre, lever);
    for (link, twist) in free.into_iter().enumerate() {
        let bodies = Bodies { carrier: link, rider: link + 1 };
        let (axis, origin) = ((twist.rotation + twist.translation).normalize(), twist.origin);
        ties.extend(bodies.on_axis(axis, [origin, origin + lever * axis], Vector::ZERO));
        ties.push(if twist.rotation == Vector::ZERO { bodies.turn(axis, lever) } else { bodies.push(axis, origin) });
        drags.extend(bodies.welded(centre, lever));
    }
    let linkage = Linkage { ties, drags, centres: vec![centre; links], ground: None };
    // Each stop starts from where the last one left the gauge on its part.
    let mut on_part = vec![Placement::IDENTITY; links];
    stops.iter().any(|stop| {
        let part = stop.poses[gauge.instance.0];
        let mut poses = on_part.iter().map(|&pose| part * pose).chain(stop.poses.iter().copied()).collect();
        let misfit = linkage.settle(&mut poses);
        on_part = poses[..links].iter().map(|&pose| part.inverse() * pose).collect();
        misfit > stop.noise
    })
}
