//! Measures the gaps between real surfaces.

use super::{Limit, Rules};
use crate::geometry::thresholds::{PARALLEL, TOUCHING};
use crate::geometry::{Point, Region, Vector};
use crate::lp::Affine;
use crate::mechanism::{Axes, Body, Gap, GapShape, Mechanism, Shape, SizeTerm};
use crate::sampling::frame::{Form, Probe, Skeleton};

/// Writes rules about one mechanism.
pub struct Writer<'a> {
    pub mechanism: &'a Mechanism,
    pub skeleton: Skeleton,
}

/// A height at every point of a region: at its corners, and around its arcs.
#[derive(Default)]
pub struct Sheet {
    pub corners: Vec<Form>,
    /// The height of the centre, the rises from there to the start and to a quarter turn on, and the sweep.
    arcs: Vec<(Form, [Form; 2], f64)>,
}

impl Sheet {
    /// `room + sign × height` is nowhere negative.
    pub fn limits(&self, room: &Form, sign: f64) -> Vec<Limit> {
        let corners = self.corners.iter().map(|height| Limit::flat(room.clone().plus(sign, height)));
        let arcs = self.arcs.iter().map(|(centre, rises, sweep)| Limit {
            sweep: *sweep,
            ..Limit::round(room.clone().plus(sign, centre), rises.each_ref().map(|rise| rise.times(-sign)))
        });
        corners.chain(arcs).collect()
    }

    /// The height is everywhere within `room` of `middle`.
    pub fn within(&self, room: &Form, middle: &Form) -> Vec<Limit> {
        [1.0, -1.0].into_iter().flat_map(|sign| self.limits(&room.clone().plus(-sign, middle), sign)).collect()
    }
}

impl Writer<'_> {
    pub fn probe(&self, nodes: [usize; 2], probe: Probe) -> Form {
        Form::probing(&self.skeleton, nodes, probe)
    }

    pub fn size_terms(&self, constant: f64, terms: &[SizeTerm]) -> Affine {
        let terms = terms.iter().filter_map(|term| Some((self.skeleton.sizes[term.feature.0]?, term.factor)));
        Affine { terms: terms.collect(), constant }
    }

    /// The heights of the element's points, which `at` turns into probes.
    pub fn sheet(&self, nodes: [usize; 2], element: &Region, normal: Vector, at: impl Fn(Point) -> Probe) -> Sheet {
        let rise = |along| self.probe(nodes, Probe::Rise { along, normal });
        let arcs = element.arcs.iter().map(|arc| {
            (
                self.probe(nodes, at(arc.centre)),
                [arc.start, arc.quarter].map(|spoke| rise(spoke * arc.radius)),
                arc.sweep,
            )
        });
        Sheet {
            corners: element.corners.iter().map(|&corner| self.probe(nodes, at(corner))).collect(),
            arcs: arcs.collect(),
        }
    }

    /// How the distance between two bodies has changed over an element: points of one, against the other extended.
    pub fn distances(&self, [from, to]: [Body; 2], element: &Region) -> Sheet {
        let shape = |body| match body {
            Body::Feature(feature) => Some(&self.mechanism[feature].shape),
            Body::Gauge(_) => None,
        };
        let (nodes, normal) = ([from, to].map(|body| self.skeleton.node(body)), element.normal);
        match (shape(from), shape(to)) {
            (Some(Shape::Cylinder(first)), Some(Shape::Cylinder(second))) if element.arcs.is_empty() => {
                let (axis, along) = (first.direction(), second.direction());
                self.sheet(nodes, element, normal, |corner| {
                    let point = second.middle() + (corner - second.middle()).project_onto_normalized(along);
                    let foot = first.middle() + (point - first.middle()).project_onto_normalized(axis);
                    if axis.cross(along).length() > PARALLEL {
                        Probe::Skew { point, along: along * axis.cross(along).dot(normal).signum(), foot, axis }
                    } else if (point - foot).dot(normal) > TOUCHING {
                        Probe::Radius { point, foot, axis }
                    } else {
                        Probe::Height { point, normal }
                    }
                })
            }
            (Some(Shape::Cylinder(_)), _) | (_, None) => self.heights([nodes[1], nodes[0]], element, -normal),
            _ => self.heights(nodes, element, normal),
        }
    }

    /// The same where the two face each other. As they slide, the overlap goes with the smaller.
    pub fn openings(&self, bodies: [Body; 2], element: &Region) -> Sheet {
        let nodes = bodies.map(|body| self.skeleton.node(body));
        let [from, to] = nodes.map(|node| self.skeleton.spots[node].radius);
        if nodes.iter().all(|&node| self.is_planar(node)) && lesser([from, to], nodes) == 0 {
            return self.heights([nodes[1], nodes[0]], element, -element.normal);
        }
        self.distances(bodies, element)
    }

    /// Whether the node is a plane or a width.
    pub fn is_planar(&self, node: usize) -> bool {
        self.mechanism.features.get(node).is_some_and(|feature| feature.shape.region().is_some())
    }

    /// The element is first brought onto the plane or the axis of the node that carries its points.
    fn heights(&self, nodes: [usize; 2], element: &Region, normal: Vector) -> Sheet {
        let onto = (self.skeleton.spots[nodes[1]].centre - element.corners[0]).project_onto_normalized(normal);
        self.sheet(nodes, element, normal, |point| Probe::Height { point: point + onto, normal })
    }

    /// Where the points of an axis are, across the axis that they are drawn `offset` from.
    /// `carrier` says which of the two nodes a point moves with.
    pub fn eccentricities(&self, nodes: [usize; 2], axes: &Axes, carrier: impl Fn(Point) -> usize) -> Vec<[Form; 2]> {
        let across = <[Vector; 2]>::from(axes.direction.any_orthonormal_pair());
        let count = if axes.ends[0] == axes.ends[1] { 1 } else { 2 };
        let at = |point: Point, normal: Vector| {
            let height = match carrier(point) {
                0 => self.probe([nodes[1], nodes[0]], Probe::Height { point: point - axes.offset, normal: -normal }),
                _ => self.probe(nodes, Probe::Height { point, normal }),
            };
            Form::constant(axes.offset.dot(normal)).plus(1.0, &height)
        };
        axes.ends[..count].iter().map(|&point| across.map(|normal| at(point, normal))).collect()
    }

    /// An end of a fit goes with the cylinder that ends there, and the centre of a ball with the shaft.
    fn end_carrier(&self, nodes: [usize; 2], axes: &Axes, point: Point) -> usize {
        if axes.ends[0] == axes.ends[1] {
            return usize::from(self.mechanism.features[nodes[0]].shape.is_internal());
        }
        let spots = nodes.map(|node| self.skeleton.spots[node]);
        lesser(spots.map(|spot| spot.radius - (point - spot.centre).dot(axes.direction).abs()), nodes)
    }

    /// Limits whose least slack is `room` less how far apart the axes or the middles of the gap are.
    /// For a gap across planes, it is `room` plus how far they have opened.
    pub fn clearances(&self, gap: &Gap, room: &Form) -> Vec<Limit> {
        let bodies = [gap.from, gap.to].map(Body::Feature);
        match &gap.shape {
            GapShape::Normal { element } => self.openings(bodies, element).limits(room, 1.0),
            GapShape::Lateral { element, offset } => {
                self.openings(bodies, element).within(room, &Form::constant(-offset))
            }
            GapShape::Radial(axes) | GapShape::Eccentric(axes) => {
                let (nodes, is_fit) = ([gap.from.0, gap.to.0], matches!(gap.shape, GapShape::Radial(_)));
                let ends = self
                    .eccentricities(nodes, axes, |point| if is_fit { self.end_carrier(nodes, axes, point) } else { 1 });
                ends.into_iter().map(|across| Limit::round(room.clone(), across)).collect()
            }
        }
    }

    /// The gap of a floating joint is nowhere negative.
    pub fn floating(&self, gap: &Gap) -> Rules {
        let base = self.size_terms(gap.nominal, &gap.sizes);
        let (room, play) = match gap.shape {
            GapShape::Normal { .. } => (base.into(), None),
            _ => (Form::default(), Some(base)),
        };
        let limits = self.clearances(gap, &room).into_iter();
        Rules::of_limits(limits.map(|limit| Limit { play: play.clone(), give: 1.0, ..limit }).collect())
    }
}

/// Which of two lengths is less. Of equals it is the later node's, so that the order of a pair does not matter.
fn lesser(lengths: [f64; 2], nodes: [usize; 2]) -> usize {
    usize::from(if (lengths[0] - lengths[1]).abs() > TOUCHING { lengths[1] < lengths[0] } else { nodes[1] > nodes[0] })
}
