//! A mechanism as a graph: bodies are nodes, and zones, dimensions and contacts are operands between them.
//!
//! An operand is a polyhedron in R⁶, kept in prismatic form: a few coordinates measure the displacement between its
//! nodes, and limits bound those coordinates. Whatever they do not measure is a line of the polyhedron.

mod contacts;
mod gauges;
mod sheet;
mod zones;

pub use contacts::gap_constraints;
pub use sheet::Sheet;

use super::Source;
use super::block::Choice;
use crate::geometry::{Point, Twist, Vector, Wrench};
use crate::lp::{Affine, Cone, Constraint, Terms};
use crate::mechanism::{Body, FeatureId, GaugeId, Hold, JointId, Mechanism, Scale, SizeTerm, ToleranceId};

/// Features come first, then gauges, then the seated halves of gauges that datums only orient.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Node(pub usize);

/// Measures the displacement of `to` less that of `from`.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub from: Node,
    pub to: Node,
    pub wrench: Wrench,
}

/// A length that is linear in the nodes' displacements and in the sizes.
#[derive(Clone, Debug, Default)]
pub struct Form {
    pub links: Vec<Link>,
    /// Over the size variables.
    pub rest: Affine,
}

#[derive(Clone, Debug)]
pub struct Coordinate {
    pub variable: usize,
    /// What the variable equals. It has no constant.
    pub form: Form,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Size(FeatureId),
    /// An index into the mechanism's zones.
    Zone(usize),
    Dimension(usize),
    Floating(JointId),
    /// An index into the mechanism's seats.
    Seat(usize),
    /// A gauge, and the index of one of its datums.
    Datum(GaugeId, usize),
    /// A requirement's `hold`, or the orientation of a gauge.
    Held,
}

/// Who answers for a limit, when it binds.
#[derive(Clone, Debug, Default)]
pub struct Label {
    pub source: Option<Source>,
    /// The part of its room that is bonus.
    pub bonus: Option<Affine>,
    /// How its room grows with each tolerance's width.
    pub rates: Vec<(ToleranceId, f64)>,
}

#[derive(Clone, Debug)]
pub struct Limit {
    pub constraint: Constraint,
    pub label: Label,
}

#[derive(Clone, Debug)]
pub struct Operand {
    pub origin: Origin,
    pub coordinates: Vec<Coordinate>,
    pub limits: Vec<Limit>,
    /// What must hold besides, and is not convex.
    pub choices: Vec<Choice>,
}

#[derive(Clone, Copy, Debug)]
pub struct Variable {
    pub operand: usize,
    /// A coordinate that is always zero.
    pub held: bool,
    /// The discs that bound it, if it is a coordinate of an axis.
    pub discs: Option<OnDiscs>,
}

/// Consecutive limits of an operand: one disc, or those at the two ends of an axis.
#[derive(Clone, Copy, Debug)]
pub struct OnDiscs {
    pub first: usize,
    pub count: usize,
}

#[derive(Clone, Debug)]
pub struct System {
    pub scale: Scale,
    /// The point at which each node's displacement is expressed.
    pub nodes: Vec<Point>,
    pub operands: Vec<Operand>,
    /// Coordinates, sizes less their drawn values, and the odd auxiliary length.
    pub variables: Vec<Variable>,
    sizes: Vec<Option<usize>>,
}

impl System {
    /// The parts within their tolerances, and seated; floating joints and holds are added on top.
    pub fn of_seated_parts(mechanism: &Mechanism) -> Self {
        let centres = mechanism.features.iter().map(|feature| Scale::around(feature.shape.points(4)).centre);
        let mut nodes: Vec<Point> = centres.collect();
        let mut homes = vec![None; mechanism.instances.len()];
        mechanism
            .features
            .iter()
            .zip(&nodes)
            .for_each(|(feature, &at)| _ = homes[feature.instance.0].get_or_insert(at));
        let scale = mechanism.scale();
        nodes.extend(mechanism.gauges.iter().map(|gauge| homes[gauge.instance.0].unwrap_or(scale.centre)));
        let mut system = Self { scale, nodes, operands: Vec::new(), variables: Vec::new(), sizes: Vec::new() };
        system.add_sizes(mechanism);
        (0..mechanism.gauges.len()).for_each(|gauge| system.add_gauge(mechanism, GaugeId(gauge)));
        (0..mechanism.zones.len()).for_each(|zone| system.add_zone(mechanism, zone));
        (0..mechanism.dimensions.len()).for_each(|dimension| system.add_dimension(mechanism, dimension));
        for (index, seat) in mechanism.seats.iter().enumerate() {
            system.begin(Origin::Seat(index));
            system.add_seat(seat, |system, body| system.node(body));
        }
        system
    }

    /// All in-tolerance parts, in all the poses that their joints and these holds allow.
    pub fn of_assembly(mechanism: &Mechanism, holds: &[Hold]) -> Self {
        let mut system = Self::of_seated_parts(mechanism);
        (0..mechanism.joints.len()).for_each(|joint| system.add_floating(mechanism, JointId(joint)));
        system.add_holds(holds);
        system
    }

    pub fn add_holds(&mut self, holds: &[Hold]) {
        self.begin(Origin::Held);
        holds.iter().for_each(|hold| self.add_hold(hold, &|system: &Self, body| system.node(body)));
    }

    pub fn node(&self, body: Body) -> Node {
        match body {
            Body::Feature(feature) => Node(feature.0),
            Body::Gauge(gauge) => Node(self.sizes.len() + gauge.0),
        }
    }

    /// The variable that is the feature's real size less its drawn size.
    pub fn size(&self, feature: FeatureId) -> Option<usize> {
        self.sizes[feature.0]
    }

    pub fn size_terms(&self, terms: &[SizeTerm]) -> Affine {
        let sizes = terms.iter().filter_map(|term| Some((term.factor, Affine::variable(self.size(term.feature)?))));
        sizes.fold(Affine::default(), |sum, (factor, size)| sum.plus(factor, &size))
    }

    /// The body whose node this is. The seated half of a gauge has none.
    pub fn body(&self, mechanism: &Mechanism, node: Node) -> Option<Body> {
        match node.0.checked_sub(self.sizes.len()) {
            None => Some(Body::Feature(FeatureId(node.0))),
            Some(gauge) => (gauge < mechanism.gauges.len()).then_some(Body::Gauge(GaugeId(gauge))),
        }
    }

    /// Whether the variable says where a plane lies between the two sides of its zone.
    pub fn is_level(&self, variable: usize) -> bool {
        let operand = &self.operands[self.variables[variable].operand];
        let is_first = |first: &&Coordinate| first.variable == variable && self.variables[variable].discs.is_none();
        let shifts = |first: &Coordinate| first.form.links.iter().any(|link| link.wrench.force != Vector::ZERO);
        matches!(operand.origin, Origin::Zone(_) | Origin::Dimension(_))
            && operand.coordinates.first().filter(is_first).is_some_and(shifts)
    }

    pub fn origin(&self, variable: usize) -> Origin {
        self.operands[self.variables[variable].operand].origin
    }

    /// Columns below this are displacements, six to a node; the variables follow.
    pub fn node_columns(&self) -> usize {
        6 * self.nodes.len()
    }

    /// A form's coefficients, by column.
    pub fn columns(&self, form: &Form) -> Terms {
        let on = |node: Node, wrench: Wrench| (6 * node.0..).zip(self.scale.coefficients(&wrench, self.nodes[node.0]));
        let links =
            form.links.iter().flat_map(|link| on(link.to, link.wrench).chain(on(link.from, link.wrench.scaled(-1.0))));
        let rest = form.rest.terms.iter().map(|&(variable, factor)| (self.node_columns() + variable, factor));
        links.chain(rest).filter(|term| term.1 != 0.0).collect()
    }

    /// A node's displacement, from values by column.
    pub fn twist(&self, node: Node, values: &[f64]) -> Twist {
        let values = &values[6 * node.0..];
        Twist {
            rotation: Vector::from_slice(values) / self.scale.length,
            translation: Vector::from_slice(&values[3..]),
            origin: self.nodes[node.0],
        }
    }

    fn begin(&mut self, origin: Origin) {
        self.operands.push(Operand { origin, coordinates: Vec::new(), limits: Vec::new(), choices: Vec::new() });
    }

    fn current(&mut self) -> &mut Operand {
        self.operands.last_mut().expect("an operand is begun before it is filled")
    }

    fn auxiliary(&mut self) -> usize {
        self.variables.push(Variable { operand: self.operands.len() - 1, held: false, discs: None });
        self.variables.len() - 1
    }

    fn coordinate(&mut self, form: Form) -> Affine {
        let variable = self.auxiliary();
        self.current().coordinates.push(Coordinate { variable, form });
        Affine::variable(variable)
    }

    fn hold(&mut self, form: Form) {
        self.coordinate(form);
        self.variables.last_mut().into_iter().for_each(|variable| variable.held = true);
    }

    fn add_hold(&mut self, hold: &Hold, node: &impl Fn(&Self, Body) -> Node) {
        self.hold(self.form(hold, node));
    }

    /// The length that a hold keeps at zero.
    pub fn form(&self, hold: &Hold, node: &impl Fn(&Self, Body) -> Node) -> Form {
        let link = |lock: &crate::mechanism::Lock| Link {
            from: node(self, lock.from),
            to: node(self, lock.to),
            wrench: lock.wrench,
        };
        Form { links: hold.locks.iter().map(link).collect(), rest: self.size_terms(&hold.sizes) }
    }

    fn limit(&mut self, constraints: impl IntoIterator<Item = Constraint>, label: &Label) {
        let limits = constraints.into_iter().map(|constraint| Limit { constraint, label: label.clone() });
        self.current().limits.extend(limits);
    }

    fn add_sizes(&mut self, mechanism: &Mechanism) {
        for (index, feature) in mechanism.features.iter().enumerate() {
            let Some(drawn) = feature.shape.size() else {
                self.sizes.push(None);
                continue;
            };
            self.begin(Origin::Size(FeatureId(index)));
            let variable = self.auxiliary();
            self.sizes.push(Some(variable));
            if let Some(limits) = feature.limits {
                let size = Affine::variable(variable) + drawn;
                let rows = [size.clone() + -limits.min, -size + limits.max];
                self.limit(rows.map(Constraint::Row), &Label::of_tolerance(limits.tolerance));
            }
        }
    }

    fn sheet(&mut self, from: Node, to: Node, element: &crate::geometry::Region) -> Sheet {
        Sheet::new(element, |wrench| self.coordinate(Form::between(from, to, wrench)))
    }

    /// The displacement across an axis at each of its ends, along `across`.
    fn axis_ends(&mut self, from: Node, to: Node, across: [Vector; 2], ends: [Point; 2]) -> Vec<[Affine; 2]> {
        axis_ends(across, ends, |wrench| self.coordinate(Form::between(from, to, wrench)))
    }

    fn discs(&mut self, ends: &[[Affine; 2]], radius: &Affine, label: &Label) {
        let discs = OnDiscs { first: self.current().limits.len(), count: ends.len() };
        for variable in ends.iter().flatten().flat_map(Affine::variables) {
            self.variables[variable].discs.get_or_insert(discs);
        }
        self.limit(ends.iter().map(|end| Constraint::Cone(Cone::disc(end.clone(), radius.clone()))), label);
    }
}

/// Makes coordinates for an axis (its middle's shift, then its tilt), and gives the displacement of each distinct end.
pub fn axis_ends(
    across: [Vector; 2],
    ends: [Point; 2],
    mut coordinate: impl FnMut(Wrench) -> Affine,
) -> Vec<[Affine; 2]> {
    let (middle, half) = (ends[0].midpoint(ends[1]), (ends[1] - ends[0]) / 2.0);
    let shift = across.map(|direction| coordinate(Wrench::push(direction, middle)));
    if half.length() <= crate::geometry::thresholds::SAME_POINT {
        return vec![shift];
    }
    let tilt = across.map(|direction| coordinate(Wrench::torque(half.cross(direction))));
    [-1.0, 1.0].map(|side| [0, 1].map(|axis| shift[axis].clone().plus(side, &tilt[axis]))).into()
}

/// Two unit vectors across a direction.
pub fn across(direction: Vector) -> [Vector; 2] {
    direction.normalize().any_orthonormal_pair().into()
}

impl Form {
    pub fn between(from: Node, to: Node, wrench: Wrench) -> Self {
        Self { links: vec![Link { from, to, wrench }], rest: Affine::default() }
    }

    pub fn of_sizes(rest: Affine) -> Self {
        Self { links: Vec::new(), rest }
    }

    /// A weighted sum.
    pub fn combined(forms: &[Self], weights: &[f64]) -> Self {
        let mut sum = Self::default();
        for (form, &weight) in forms.iter().zip(weights).filter(|(_, weight)| **weight != 0.0) {
            sum.links.extend(form.links.iter().map(|link| Link { wrench: link.wrench.scaled(weight), ..*link }));
            sum.rest = sum.rest.plus(weight, &form.rest);
        }
        sum
    }
}

impl Label {
    /// One side of a zone or of a pair of limits.
    fn of_tolerance(tolerance: ToleranceId) -> Self {
        Self { source: Some(Source::Tolerance(tolerance)), bonus: None, rates: vec![(tolerance, 0.5)] }
    }

    fn of_joint(joint: JointId) -> Self {
        Self { source: Some(Source::Clearance(joint)), ..Self::default() }
    }
}
