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

    /// The element is first brought onto the plane or the axis of the node that carries its points.
    fn heights(&self, nodes: [usize; 2], element: &Region, normal: Vector) -> Sheet {
        let onto = (self.skeleton.spots[nodes[1]].centre - element.corners[0]).project_onto_normalized(normal);
        self.sheet(nodes, element, normal, |point| Probe::Height { point: point + onto, normal })
    }

    /// Where the points of an axis are, across the axis that they are drawn `offset` from.
    pub fn eccentricities(&self, nodes: [usize; 2], axes: &Axes) -> Vec<[Form; 2]> {
        let across = <[Vector; 2]>::from(axes.direction.any_orthonormal_pair());
        let count = if axes.ends[0] == axes.ends[1] { 1 } else { 2 };
        let at = |&point: &Point| {
            across.map(|normal| {
                Form::constant(axes.offset.dot(normal)).plus(1.0, &self.probe(nodes, Probe::Height { point, normal }))
            })
        };
        axes.ends[..count].iter().map(at).collect()
    }

    /// Limits whose least slack is `room` less how far apart the axes or the middles of the gap are.
    /// For a gap across planes, it is `room` plus how far they have opened.
    pub fn clearances(&self, gap: &Gap, room: &Form) -> Vec<Limit> {
        let bodies = [gap.from, gap.to].map(Body::Feature);
        match &gap.shape {
            GapShape::Normal { element } => self.distances(bodies, element).limits(room, 1.0),
            GapShape::Lateral { element, offset } => {
                self.distances(bodies, element).within(room, &Form::constant(-offset))
            }
            GapShape::Radial(axes) | GapShape::Eccentric(axes) => {
                let ends = self.eccentricities([gap.from.0, gap.to.0], axes);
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
