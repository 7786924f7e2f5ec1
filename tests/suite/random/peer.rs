//! An independent solver: the whole mechanism as one cone programme for clarabel, with true circles and no reduction.

use clarabel::algebra::CscMatrix;
use clarabel::solver::{DefaultSettingsBuilder, DefaultSolver, IPSolver, SolverStatus, SupportedConeT};
use polytol::internals::geometry::{Point, Region, Vector, Wrench};
use polytol::internals::mechanism::{
    Body, Contact, Dimension, FeatureId, Figure, Gap, GapShape, Material, Mechanism, Requirement, Scale, SizeTerm,
    Zone, ZoneShape,
};

/// clarabel judges residuals against the size of its point, which free motions can make huge. An answer counts only if
/// its point keeps the constraints to this share of the widest tolerance.
const FEASIBLE: f64 = 1e-6;

/// Columns and their factors. Column 0 is the constant.
type Form = Vec<(usize, f64)>;

fn sum(parts: &[(f64, &Form)]) -> Form {
    parts
        .iter()
        .flat_map(|(weight, form)| form.iter().map(move |&(column, factor)| (column, weight * factor)))
        .collect()
}

pub struct Peer<'a> {
    mechanism: &'a Mechanism,
    scale: Scale,
    /// Its lengths are in units of this many millimetres.
    unit: f64,
    columns: usize,
    equalities: Vec<Form>,
    /// In each, the first form is at least the length of the others.
    cones: Vec<Vec<Form>>,
}

impl<'a> Peer<'a> {
    /// None for a mechanism that is not convex, or that needs more than this solver knows.
    pub fn new(mechanism: &'a Mechanism) -> Option<Self> {
        let unit = mechanism.tolerances.iter().map(|tolerance| tolerance.width).fold(1e-3, f64::max);
        let columns = 1 + 7 * mechanism.features.len() + 6 * mechanism.gauges.len();
        let mut peer =
            Self { mechanism, scale: mechanism.scale(), unit, columns, equalities: Vec::new(), cones: Vec::new() };
        for (index, feature) in mechanism.features.iter().enumerate() {
            if let Some((limits, drawn)) = feature.limits.zip(feature.shape.size()) {
                let size = peer.sizes(drawn, &[SizeTerm { feature: FeatureId(index), factor: 1.0 }]);
                peer.cones.push(vec![sum(&[(1.0, &size), (-1.0, &peer.constant(limits.min))])]);
                peer.cones.push(vec![sum(&[(-1.0, &size), (1.0, &peer.constant(limits.max))])]);
            }
        }
        for seat in mechanism.seats.iter().chain(mechanism.gauges.iter().flat_map(|gauge| &gauge.seats)) {
            seat.rest.is_none().then_some(())?;
            for hold in &seat.holds {
                let locks = hold.locks.iter().flat_map(|lock| peer.moved([lock.from, lock.to], lock.wrench));
                peer.equalities.push(locks.chain(peer.sizes(0.0, &hold.sizes)).collect());
            }
        }
        let floats = mechanism
            .gauges
            .iter()
            .any(|gauge| gauge.orients_only || gauge.datums.iter().any(|datum| datum.shift.is_some()));
        (!floats).then_some(())?;
        for Dimension { gap, min, max, .. } in &mechanism.dimensions {
            let GapShape::Normal { element } = &gap.shape else { return None };
            for (side, limit) in [(1.0, min), (-1.0, max)] {
                let room = sum(&[(side, &peer.sizes(gap.nominal - limit, &gap.sizes))]);
                peer.above([gap.from, gap.to].map(Body::Feature), element, side, &room)?;
            }
        }
        mechanism.zones.iter().try_for_each(|zone| peer.add_zone(zone))?;
        for gap in mechanism.joints.iter().filter(|joint| joint.contact == Contact::Floating).map(|joint| &joint.gap) {
            let (bodies, base) = ([gap.from, gap.to].map(Body::Feature), peer.sizes(gap.nominal, &gap.sizes));
            match &gap.shape {
                GapShape::Radial(axes) if axes.offset == Vector::ZERO => {
                    peer.round(bodies, axes.ends, &base, Default::default())
                }
                GapShape::Normal { element } => peer.above(bodies, element, 1.0, &base)?,
                _ => return None,
            }
        }
        Some(peer)
    }

    /// The least and the greatest value of a distance between planes or axes.
    pub fn range(&self, requirement: &Requirement) -> Option<[f64; 2]> {
        let Figure::Gaps { gaps, .. } = &requirement.figure else { return None };
        let [Gap { from, to, nominal, sizes, shape: GapShape::Normal { element } }] = &gaps[..] else { return None };
        element.arcs.is_empty().then_some(())?;
        let mut range = [f64::INFINITY, f64::NEG_INFINITY];
        for &corner in &element.corners {
            let moved = self.moved([*from, *to].map(Body::Feature), Wrench::push(element.normal, corner));
            let form = [moved, self.sizes(0.0, sizes)].concat();
            range[0] = range[0].min(nominal + self.least(&form)?);
            range[1] = range[1].max(nominal - self.least(&sum(&[(-1.0, &form)]))?);
        }
        Some(range)
    }

    fn constant(&self, millimetres: f64) -> Form {
        vec![(0, millimetres / self.unit)]
    }

    fn sizes(&self, constant: f64, terms: &[SizeTerm]) -> Form {
        terms.iter().map(|term| (1 + 7 * term.feature.0 + 6, term.factor)).chain(self.constant(constant)).collect()
    }

    fn moved(&self, [from, to]: [Body; 2], wrench: Wrench) -> Form {
        let first = |body| match body {
            Body::Feature(feature) => 1 + 7 * feature.0,
            Body::Gauge(gauge) => 1 + 7 * self.mechanism.features.len() + 6 * gauge.0,
        };
        let moment = (wrench.couple + (wrench.origin - self.scale.centre).cross(wrench.force)) / self.scale.length;
        let factors = [moment.to_array(), wrench.force.to_array()].concat();
        let on = |body, sign: f64| (first(body)..).zip(factors.iter().map(move |factor| sign * factor));
        on(to, 1.0).chain(on(from, -1.0)).filter(|term| term.1.abs() > 1e-13).collect()
    }

    fn add_zone(&mut self, zone: &Zone) -> Option<()> {
        let (feature, bodies) = (&self.mechanism[zone.feature], [Body::Gauge(zone.gauge), Body::Feature(zone.feature)]);
        let mut room = self.constant(zone.width / 2.0);
        if let Some(material) = zone.bonus {
            let (limits, drawn) = (feature.limits?, feature.shape.size()?);
            let (limit, factor) = if feature.shape.is_internal() == (material == Material::Maximum) {
                (limits.min, 0.5)
            } else {
                (limits.max, -0.5)
            };
            room.extend(self.sizes(factor * (drawn - limit), &[SizeTerm { feature: zone.feature, factor }]));
        }
        let slides = [0, 1].map(|axis| if zone.translates { vec![(self.columns + axis, 1.0)] } else { Form::new() });
        self.columns += if zone.translates { 2 } else { 0 };
        match &zone.shape {
            ZoneShape::Round { ends } => self.round(bodies, *ends, &room, slides),
            ZoneShape::Slab { element, offset } => {
                for side in [-1.0, 1.0] {
                    self.above(
                        bodies,
                        element,
                        side,
                        &sum(&[(1.0, &room), (side, &slides[0]), (-side, &self.constant(*offset))]),
                    )?;
                }
            }
            ZoneShape::Shell { .. } => return None,
        }
        Some(())
    }

    fn round(&mut self, bodies: [Body; 2], ends: [Point; 2], radius: &Form, slides: [Form; 2]) {
        let (u, v) = (ends[1] - ends[0]).normalize().any_orthonormal_pair();
        for end in ends {
            let across =
                |direction, slide: &Form| [self.moved(bodies, Wrench::push(direction, end)), slide.clone()].concat();
            self.cones.push(vec![radius.clone(), across(u, &slides[0]), across(v, &slides[1])]);
        }
    }

    /// `base` plus `side` times the displacement is nowhere negative on the element.
    fn above(&mut self, bodies: [Body; 2], element: &Region, side: f64, base: &Form) -> Option<()> {
        let at = |point: Point| sum(&[(1.0, base), (side, &self.moved(bodies, Wrench::push(element.normal, point)))]);
        let mut cones: Vec<Vec<Form>> = element.corners.iter().map(|&corner| vec![at(corner)]).collect();
        for arc in &element.arcs {
            let turn: f64 = element
                .arcs
                .iter()
                .filter(|other| other.centre.distance(arc.centre) < 1e-6)
                .map(|other| other.sweep)
                .sum();
            (turn > std::f64::consts::TAU - 1e-6).then_some(())?;
            let rise =
                |direction: Vector| self.moved(bodies, Wrench::torque(direction.cross(element.normal) * arc.radius));
            cones.push(vec![at(arc.centre), rise(arc.start), rise(arc.quarter)]);
        }
        self.cones.extend(cones);
        Some(())
    }

    fn least(&self, objective: &Form) -> Option<f64> {
        let (mut rows, mut columns, mut values, mut constants) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (row, form) in self.equalities.iter().chain(self.cones.iter().flatten()).enumerate() {
            constants.push(form.iter().filter(|term| term.0 == 0).map(|term| term.1).sum());
            for &(column, factor) in form.iter().filter(|term| term.0 > 0) {
                rows.push(row);
                columns.push(column);
                values.push(-factor);
            }
        }
        let mut cost = vec![0.0; self.columns];
        objective.iter().filter(|term| term.0 > 0).for_each(|&(column, factor)| cost[column] += factor);
        let kind = |cone: &Vec<Form>| {
            if cone.len() == 1 {
                SupportedConeT::NonnegativeConeT(1)
            } else {
                SupportedConeT::SecondOrderConeT(cone.len())
            }
        };
        let kinds: Vec<_> =
            [SupportedConeT::ZeroConeT(self.equalities.len())].into_iter().chain(self.cones.iter().map(kind)).collect();
        let matrix = CscMatrix::new_from_triplets(constants.len(), self.columns, rows, columns, values);
        let settings = DefaultSettingsBuilder::default()
            .verbose(false)
            .tol_gap_rel(1e-7)
            .tol_gap_abs(1e-7)
            .tol_feas(1e-7)
            .build()
            .unwrap();
        let mut solver = DefaultSolver::new(
            &CscMatrix::zeros((self.columns, self.columns)),
            &cost,
            &matrix,
            &constants,
            &kinds,
            settings,
        )
        .unwrap();
        solver.solve();
        let solution = &solver.solution;
        let is_kept = self.violation(&solution.x) <= FEASIBLE;
        (solution.status == SolverStatus::Solved && is_kept).then_some(solution.obj_val * self.unit)
    }

    /// The most by which a point misses an equality or a cone.
    fn violation(&self, point: &[f64]) -> f64 {
        let value = |form: &Form| -> f64 {
            form.iter().map(|&(column, factor)| factor * if column == 0 { 1.0 } else { point[column] }).sum()
        };
        let outside = |cone: &Vec<Form>| cone[1..].iter().map(value).fold(0.0, f64::hypot) - value(&cone[0]);
        let missed = self.equalities.iter().map(|form| value(form).abs());
        missed.chain(self.cones.iter().map(outside)).fold(0.0, f64::max)
    }
}
