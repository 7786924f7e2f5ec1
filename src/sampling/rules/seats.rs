//! The rules of seated joints and datums: surfaces that coincide, or that touch on an edge or a vertex.

use nalgebra::{DMatrix, DVector};

use super::{Limit, Rules, Writer};
use crate::geometry::{Point, Region};
use crate::lp::orthonormal_span;
use crate::mechanism::{Corner, Hold, Lock, Rest, Seat};
use crate::sampling::dice::scrambled;
use crate::sampling::frame::{Form, Probe, State};

/// Among parallel supports, a round one is a polygon of this many sides.
const SIDES: usize = 64;
/// Gaps this close, in millimetres, are equally likely to touch.
const TIED: f64 = 1e-8;

/// Surfaces that are pressed together until they touch at as many points as there are freedoms.
#[derive(Clone)]
pub struct Resting {
    /// No penetration.
    pub limits: Vec<Limit>,
    pub freedoms: usize,
    /// By limit: how it changes with each freedom. Empty when there is only one.
    responses: Vec<Vec<f64>>,
}

impl Resting {
    /// The limits that touch in this assembly, or come nearest to it. `salt` chooses among ties.
    pub fn contacts(&self, slack: impl Fn(&Limit, &State) -> f64, state: &State, salt: u64) -> Vec<usize> {
        let height = |(index, limit)| (slack(limit, state) + TIED * scrambled(salt, index as u64), index);
        let mut order: Vec<(f64, usize)> = self.limits.iter().enumerate().map(height).collect();
        order.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut contacts: Vec<usize> = Vec::new();
        for (_, index) in order {
            contacts.push(index);
            let responses = || contacts.iter().map(|&contact| self.responses[contact].clone()).collect();
            if self.freedoms > 1 && orthonormal_span(responses(), 1e-6).len() < contacts.len() {
                contacts.pop();
            }
            if contacts.len() == self.freedoms {
                break;
            }
        }
        contacts
    }
}

impl Writer<'_> {
    pub fn seat(&self, seat: &Seat) -> Rules {
        let holds = seat.holds.iter().map(|hold| self.hold(hold)).collect();
        Rules { holds, rests: seat.rest.iter().map(|rest| self.resting(rest)).collect(), limits: Vec::new() }
    }

    pub fn hold(&self, hold: &Hold) -> Form {
        hold.locks.iter().fold(self.size_terms(0.0, &hold.sizes).into(), |sum, lock| self.add_lock(sum, lock))
    }

    fn add_lock(&self, mut sum: Form, &Lock { from, to, wrench }: &Lock) -> Form {
        let nodes = [from, to].map(|body| self.skeleton.node(body));
        if let Some(normal) = wrench.force.try_normalize() {
            let point = Region::of_points(normal, &[wrench.origin]);
            let is_tangent = nodes.iter().all(|&node| node < self.mechanism.features.len())
                && self.is_planar(nodes[0]) != self.is_planar(nodes[1]);
            let height = match is_tangent {
                true => self.distances([from, to], &point).corners.remove(0),
                false => self.probe(nodes, Probe::Height { point: wrench.origin, normal }),
            };
            sum = sum.plus(wrench.force.length(), &height);
        }
        if let Some(axis) = wrench.couple.try_normalize() {
            let u = axis.any_orthonormal_vector();
            sum = sum.plus(wrench.couple.length(), &self.probe(nodes, Probe::Turn([u, axis.cross(u)])));
        }
        sum
    }

    fn resting(&self, rest: &Rest) -> Resting {
        let (mut limits, mut responses) = (Vec::new(), Vec::new());
        for (index, support) in rest.supports.iter().enumerate() {
            let mut element = support.element.clone();
            if rest.freedoms > 1 {
                element = Region { corners: element.polygon(SIDES), arcs: Vec::new(), ..element };
                let known: Vec<&Corner> = rest.corners.iter().filter(|corner| corner.support == index).collect();
                responses.extend(interpolated(&known, &element.corners));
            }
            let room = self.size_terms(0.0, &support.sizes).into();
            limits.extend(self.openings([support.from, support.to], &element).limits(&room, 1.0));
        }
        Resting { limits, freedoms: rest.freedoms, responses }
    }
}

/// The responses at other points of the same support, over which they are affine.
fn interpolated(known: &[&Corner], points: &[Point]) -> Vec<Vec<f64>> {
    let lifted = |point: Point| DVector::from_column_slice((point - known[0].point).extend(1.0).as_ref());
    let places = DMatrix::from_columns(&known.iter().map(|corner| lifted(corner.point)).collect::<Vec<_>>());
    let responses = DMatrix::from_fn(known[0].response.len(), known.len(), |row, column| known[column].response[row]);
    let field = responses * places.pseudo_inverse(1e-5).expect("the threshold is positive");
    points.iter().map(|&point| (&field * lifted(point)).as_slice().to_vec()).collect()
}
