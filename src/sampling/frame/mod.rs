//! The coordinates of an assembly of real parts, and where they put each surface and gauge.

mod link;
mod probe;
mod tree;

pub use link::{Link, Spot};
pub use probe::{Form, Probe, merged};

use self::tree::Branch;
use crate::geometry::{Placement, Point, Twist, Vector};
use crate::mechanism::{Body, FeatureId, Mechanism, Shape};

/// Something rigid that moves in its part: a surface, a gauge, or a zone that is free on its gauge.
pub struct Node {
    pub instance: usize,
    /// The node that carries it; none for the part itself.
    pub carrier: Option<usize>,
    pub link: Link,
}

/// Nodes hang from their parts, and parts from each other along a spanning tree of the joints.
#[derive(Default)]
pub struct Skeleton {
    /// The features, then the gauges, then the rest; each after its carrier.
    pub nodes: Vec<Node>,
    /// Each after the one that places its parent.
    pub branches: Vec<Branch>,
    /// By instance: its branch, and how many lie between it and its root.
    ancestry: Vec<(Option<usize>, usize)>,
    /// By feature: the coordinate of its size less the drawn one, where a tolerance bounds that.
    pub sizes: Vec<Option<usize>>,
    /// By coordinate: the radians that a unit of it turns.
    pub turns: Vec<f64>,
    /// By feature, then by gauge.
    pub spots: Vec<Spot>,
}

/// One assembly. The placements follow from the coordinates, by the skeleton's `place` functions.
#[derive(Clone, Default)]
pub struct State {
    pub coordinates: Vec<f64>,
    /// By node: its motion in its part.
    pub local: Vec<Placement>,
    /// By instance.
    pub poses: Vec<Placement>,
    /// By node: its motion in the assembly.
    pub world: Vec<Placement>,
}

impl Skeleton {
    pub fn new(mechanism: &Mechanism) -> Self {
        let mut skeleton = Self { sizes: vec![None; mechanism.features.len()], ..Self::default() };
        for feature in &mechanism.features {
            let spot = spot_of(&feature.shape);
            let motions = if feature.shape.region().is_some() { spot.plane_motions() } else { spot.axis_motions() };
            skeleton.add_node(feature.instance.0, None, spot.centre, motions);
            skeleton.spots.push(spot);
        }
        let mut members = vec![Vec::new(); mechanism.instances.len()];
        mechanism
            .features
            .iter()
            .zip(&skeleton.spots)
            .for_each(|(feature, &spot)| members[feature.instance.0].push(spot));
        for gauge in &mechanism.gauges {
            let own = &members[gauge.instance.0];
            let datum = gauge.datums.first().map(|datum| skeleton.spots[datum.features[0].0]);
            let nowhere = Spot { centre: Point::ZERO, direction: Vector::Z, radius: 1.0 };
            let spot = reaching(datum.or(own.first().copied()).unwrap_or(nowhere), own);
            skeleton.add_node(gauge.instance.0, None, spot.centre, spot.all_motions());
            skeleton.spots.push(spot);
        }
        skeleton.grow_tree(mechanism);
        skeleton
    }

    pub fn node(&self, body: Body) -> usize {
        match body {
            Body::Feature(feature) => feature.0,
            Body::Gauge(gauge) => self.sizes.len() + gauge.0,
        }
    }

    /// A node that makes these motions on its carrier.
    pub fn carry(&mut self, carrier: usize, motions: Vec<Twist>) -> usize {
        let Node { instance, link, .. } = &self.nodes[carrier];
        self.add_node(*instance, Some(carrier), link.origin, motions)
    }

    /// A coordinate that moves no node.
    pub fn add_length(&mut self) -> usize {
        self.turns.push(0.0);
        self.turns.len() - 1
    }

    pub fn vary_size(&mut self, feature: FeatureId) {
        if self.sizes[feature.0].is_none() {
            self.sizes[feature.0] = Some(self.add_length());
        }
    }

    /// The assembly as drawn.
    pub fn drawn(&self) -> State {
        let still = |count| vec![Placement::IDENTITY; count];
        let (nodes, instances) = (self.nodes.len(), self.ancestry.len());
        State {
            coordinates: vec![0.0; self.turns.len()],
            local: still(nodes),
            poses: still(instances),
            world: still(nodes),
        }
    }

    pub fn place_node(&self, index: usize, state: &mut State) {
        let node = &self.nodes[index];
        let motion = node.link.motion(&state.coordinates);
        state.local[index] = node.carrier.map_or(motion, |carrier| state.local[carrier] * motion);
        state.world[index] = state.poses[node.instance] * state.local[index];
    }

    /// Moves the parts, leaving each as it was made.
    pub fn place_parts(&self, state: &mut State) {
        for branch in &self.branches {
            let held = state.poses[branch.parent] * state.local[branch.from] * branch.link.motion(&state.coordinates);
            state.poses[branch.child] = held * undone(&state.local[branch.to]);
        }
        for ((node, local), world) in self.nodes.iter().zip(&state.local).zip(&mut state.world) {
            *world = state.poses[node.instance] * *local;
        }
    }

    pub fn place_all(&self, state: &mut State) {
        (0..self.nodes.len()).for_each(|node| self.place_node(node, state));
        self.place_parts(state);
    }

    fn add_node(&mut self, instance: usize, carrier: Option<usize>, origin: Point, motions: Vec<Twist>) -> usize {
        let link = self.add_link(origin, motions);
        self.nodes.push(Node { instance, carrier, link });
        self.nodes.len() - 1
    }

    fn add_link(&mut self, origin: Point, motions: Vec<Twist>) -> Link {
        let first = self.turns.len();
        self.turns.extend(motions.iter().map(|motion| motion.rotation.length()));
        Link { first, origin, basis: motions.iter().map(|motion| motion.about(origin)).collect() }
    }
}

/// What a seating moves.
pub enum Scope {
    /// Gauges, each after its carrier.
    Nodes(Vec<usize>),
    Parts,
    Everything,
}

impl Scope {
    pub fn place(&self, skeleton: &Skeleton, state: &mut State) {
        match self {
            Self::Nodes(nodes) => nodes.iter().for_each(|&node| skeleton.place_node(node, state)),
            Self::Parts => skeleton.place_parts(state),
            Self::Everything => skeleton.place_all(state),
        }
    }
}

fn undone(motion: &Placement) -> Placement {
    let back = motion.matrix3.transpose();
    Placement::from_mat3_translation(back, -(back * motion.translation))
}

fn spot_of(shape: &Shape) -> Spot {
    let (centre, direction) = match shape {
        Shape::Cylinder(cylinder) => (cylinder.middle(), cylinder.direction()),
        Shape::Plane(region) => (region.centre(), region.normal),
        Shape::Width(width) => (width.median.centre(), width.median.normal),
    };
    let radius = shape.points(8).iter().map(|point| point.distance(centre)).fold(1e-3, f64::max);
    Spot { centre, direction, radius }
}

/// The same spot, large enough to take in the others.
fn reaching(spot: Spot, others: &[Spot]) -> Spot {
    let reach = others.iter().map(|other| other.centre.distance(spot.centre) + other.radius);
    Spot { radius: reach.fold(spot.radius, f64::max), ..spot }
}
