//! Parallel axes that are drawn apart: when their line of centres says all, and in which frame to look across it.
//!
//! A cylinder is free to spin, and its spin carries the other axis around it. So the step across the line of centres
//! has a meaning only in a frame that does not spin, such as the gauge that locates one of the two.

use super::graph::{Graph, Runaway};
use super::oracle::Oracle;
use super::system::{Form, Link, Node};
use crate::geometry::thresholds::{PARALLEL, SAME_POINT};
use crate::geometry::{Point, Region, Wrench};
use crate::mechanism::{Axes, Body, FeatureId, Gap, GapShape, GaugeId, Mechanism, Shape};

/// Axes are far apart when they are drawn this many times farther apart than they can move.
const FAR_APART: f64 = 20.0;

/// A cylinder drawn off centre in another, or the distance between two parallel axes.
pub struct OffCentre<'a> {
    gap: &'a Gap,
    axes: Axes,
    nodes: [Node; 2],
    /// One in which no free motion moves the axes across their line of centres.
    frame: Option<Node>,
    /// A distance to some axis locates one of them, and holds whichever way it is turned.
    is_on_radius: bool,
}

/// How far one axis can move from its drawn place against the other.
#[derive(Clone, Copy)]
pub struct Travel {
    pub apart: f64,
    pub along: f64,
    /// None where no frame shows it.
    across: Option<f64>,
}

impl Travel {
    fn is_slight(&self) -> bool {
        FAR_APART * self.along.max(self.across.unwrap_or(0.0)) <= self.apart
    }
}

impl<'a> OffCentre<'a> {
    pub fn of(mechanism: &Mechanism, graph: &Graph, gap: &'a Gap) -> Option<Self> {
        let axes = match &gap.shape {
            GapShape::Radial(axes) => *axes,
            _ => centre_distance(mechanism, gap)?,
        };
        if axes.offset.length() <= SAME_POINT {
            return None;
        }
        let is_on_radius = dimensions_on(mechanism, gap).any(|other| centre_distance(mechanism, other).is_some());
        let mut found = Self { gap, axes, nodes: graph.system.gap_nodes(gap), frame: None, is_on_radius };
        let shows = |&frame: &Node| {
            axes.ends.iter().all(|&end| graph.measure(found.in_frame(frame, found.across_at(end))).is_ok())
        };
        found.frame = frames(mechanism, gap).into_iter().map(|body| graph.system.node(body)).find(shows);
        Some(found)
    }

    pub fn has_frame(&self) -> bool {
        self.frame.is_some()
    }

    /// What a wrench at the axis of `to` measures, with the spin of `from` taken out where a frame allows.
    pub fn form(&self, wrench: Wrench) -> Form {
        self.in_frame(self.frame.unwrap_or(self.nodes[0]), wrench)
    }

    pub fn travel(&self, oracle: &mut Oracle) -> Result<Travel, Runaway> {
        let apart = self.axes.offset.length();
        let mut reach = |wrench: &dyn Fn(Point) -> Wrench| {
            self.axes.ends.iter().try_fold(0.0_f64, |reach, &end| {
                let form = oracle.graph.measure(self.form(wrench(end)))?;
                let mut bound = |form| oracle.support(&form).map_or(f64::INFINITY, |support| support.bound);
                Ok(reach.max(bound(form.clone())).max(bound(-form)))
            })
        };
        let along = reach(&|end| Wrench::push(self.axes.offset / apart, end))?;
        let across = self.frame.map(|_| reach(&|end| self.across_at(end))).transpose()?;
        Ok(Travel { apart, along, across })
    }

    /// Their travel, where a frame shows it and it is too wide for a distance to be taken along the line of centres.
    pub fn wide_travel(&self, oracle: &mut Oracle) -> Result<Option<Travel>, Runaway> {
        Ok(self.frame.map(|_| self.travel(oracle)).transpose()?.filter(|travel| !travel.is_slight()))
    }

    /// The fit's gap along the line of centres.
    pub fn along_centres(&self) -> Gap {
        let element = Region::of_points(-self.axes.offset.normalize(), &self.axes.ends);
        Gap { shape: GapShape::Normal { element }, nominal: self.gap.drawn(), ..self.gap.clone() }
    }

    /// The same, less what a step across that line can cost; none unless the axes are far apart.
    pub fn safely_along_centres(&self, travel: Travel) -> Option<Gap> {
        let nearest = travel.apart - travel.along;
        let sagitta = nearest.hypot(travel.across.or(self.is_on_radius.then_some(0.0))?) - nearest;
        travel.is_slight().then(|| Gap { nominal: self.gap.drawn() - sagitta, ..self.along_centres() })
    }

    /// The distance, taken all around.
    pub fn all_around(&self) -> Gap {
        Gap { shape: GapShape::Eccentric(self.axes), nominal: 0.0, ..self.gap.clone() }
    }

    fn across_at(&self, end: Point) -> Wrench {
        Wrench::push(self.axes.direction.cross(self.axes.offset).normalize(), end)
    }

    fn in_frame(&self, frame: Node, wrench: Wrench) -> Form {
        let [from, to] = self.nodes;
        let mut form = Form::between(from, to, wrench);
        form.links.push(Link { from: frame, to: from, wrench: Wrench::torque(self.axes.offset.cross(wrench.force)) });
        form
    }
}

/// The axes of a gap that is the distance between two parallel ones.
fn centre_distance(mechanism: &Mechanism, gap: &Gap) -> Option<Axes> {
    let (Shape::Cylinder(from), Shape::Cylinder(to), GapShape::Normal { element }) =
        (&mechanism[gap.from].shape, &mechanism[gap.to].shape, &gap.shape)
    else {
        return None;
    };
    let direction = to.direction();
    (gap.sizes.is_empty() && from.direction().cross(direction).length() <= PARALLEL).then(|| Axes {
        direction,
        ends: [-direction, direction].map(|way| element.farthest(way)),
        offset: gap.nominal * element.normal,
    })
}

/// The gaps of the dimensions that start or end on either feature of this one.
fn dimensions_on<'a>(mechanism: &'a Mechanism, gap: &Gap) -> impl Iterator<Item = &'a Gap> {
    let all = mechanism.dimensions.iter().map(|dimension| &dimension.gap);
    all.filter(move |other| [other.from, other.to].iter().any(|end| [gap.from, gap.to].contains(end)))
}

/// What locates the two features; or, if nothing does, the gauges of their parts.
fn frames(mechanism: &Mechanism, gap: &Gap) -> Vec<Body> {
    let is_end = |feature: FeatureId| [gap.from, gap.to].contains(&feature);
    let zones = mechanism.zones.iter().filter(|zone| is_end(zone.feature) && !zone.translates);
    let ends = dimensions_on(mechanism, gap).flat_map(|other| [other.from, other.to]);
    let origins = ends.filter(|&feature| !is_end(feature));
    let own: Vec<Body> = zones.map(|zone| Body::Gauge(zone.gauge)).chain(origins.map(Body::Feature)).collect();
    if !own.is_empty() {
        return own;
    }
    let parts = [gap.from, gap.to].map(|feature| mechanism[feature].instance);
    let gauges = (0..mechanism.gauges.len()).map(GaugeId);
    gauges.filter(|&gauge| parts.contains(&mechanism[gauge].instance)).map(Body::Gauge).collect()
}
