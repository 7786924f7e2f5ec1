//! What a requirement asks of the displacement between two bodies, across the motions that it leaves free.

use super::polygon::{dense, inner};
use super::{Refusal, WORK};
use crate::geometry::{Point, Twist, Vector, Wrench};
use crate::lp::{Affine, Cone, Constraint, Work, complement, dot, orthonormal_span};
use crate::mechanism::{Body, Figure, FitZone, Gap, GapShape, Mechanism, Scale, ZoneFit, ZoneShape};
use crate::polytope::{Error, Polyhedron, SIZE_LIMIT};
use crate::worst_case::block::Pass;
use crate::worst_case::gaps::GapSide;
use crate::worst_case::graph::Graph;
use crate::worst_case::off_centre::OffCentre;
use crate::worst_case::oracle::Oracle;
use crate::worst_case::system::{Form, Node, Sheet, System, across, axis_ends};

/// The coordinate that follows the six of a displacement.
const SIZE: usize = 6;

/// Each is `[b, a]`, and is violated by `−(b + a·y)`.
type Rows = Vec<Vec<f64>>;

/// One gap, or one zone.
pub struct Condition {
    space: Space,
    /// Orthonormal: the directions of the space that the requirement bounds. They are the coordinates y.
    basis: Vec<Vec<f64>>,
    /// The figure's least value, negated, is the greatest violation of the first; its greatest, of the second.
    sides: [Rows; 2],
}

/// The displacement of `to` less that of `from`, at `scale.centre`, with rotations times `scale.length`.
struct Space {
    from: Node,
    to: Node,
    scale: Scale,
    rank: f64,
    /// How the sizes change a gap.
    sizes: Affine,
    /// They move its surface along this normal. Without one, they are a coordinate of their own.
    normal: Option<Vector>,
}

impl Condition {
    pub fn all(mechanism: &Mechanism, graph: &Graph, figure: &Figure, sides: usize) -> Result<Vec<Self>, Refusal> {
        let (system, work) = (&graph.system, Work::new(WORK));
        let mut oracle = Oracle::new(graph, Pass::Polygons(sides), &work);
        let of_gap = |gap| Self::of_gap(system, &as_one_displacement(mechanism, &mut oracle, gap)?, sides);
        match figure {
            Figure::Gaps { gaps, .. } => gaps.iter().map(of_gap).collect(),
            Figure::Zone(fit) => {
                fit.targets.iter().map(|zone| Self::of_zone(mechanism, system, fit, zone, sides)).collect()
            }
            Figure::Assembly { .. } => Err(Refusal::NotCovered("the assembly requirement")),
        }
    }

    fn of_gap(system: &System, gap: &Gap, sides: usize) -> Result<Self, Refusal> {
        let (origin, normal) = match &gap.shape {
            GapShape::Normal { element } => (element.centre(), Some(element.normal)),
            GapShape::Lateral { element, .. } => (element.centre(), None),
            GapShape::Radial(axes) | GapShape::Eccentric(axes) => (axes.ends[0].midpoint(axes.ends[1]), None),
        };
        let space =
            Space { sizes: system.size_terms(&gap.sizes), normal, ..Space::new(system, system.gap_nodes(gap), origin) };
        let size = if space.dimension() > SIZE { Affine::variable(SIZE) } else { Affine::default() };
        let mut rows = <[GapSide; 2]>::default();
        GapSide::add_gap(rows.each_mut(), &gap.shape, size + gap.nominal, |wrench| space.measure(wrench));
        let rows = rows.map(|side| space.rows(&side.constraints, sides));
        let basis = space.bounded_by(&rows.concat());
        require_room(basis.len(), sides)?;
        Ok(Self { sides: rows.map(|rows| restricted(&rows, &basis)), basis, space })
    }

    /// The functional polyhedron is the sum of the zones, and of the lines along which the gauge may move.
    fn of_zone(
        mechanism: &Mechanism,
        system: &System,
        fit: &ZoneFit,
        target: &FitZone,
        sides: usize,
    ) -> Result<Self, Refusal> {
        let from = fit.reference.as_ref().map_or(Body::Gauge(fit.gauge), |zone| Body::Feature(zone.feature));
        let origin = Scale::around(mechanism[target.feature].shape.points(4)).centre;
        let space = Space::new(system, [from, Body::Feature(target.feature)].map(|body| system.node(body)), origin);
        let zones: Vec<Rows> =
            [target].into_iter().chain(&fit.reference).map(|zone| space.zone(zone, fit.translates, sides)).collect();

        let slides = Vector::AXES.map(Twist::slide).into_iter().filter(|_| fit.translates);
        let own =
            across_lines(&space.bounded_by(&zones[0]), slides.map(|slide| space.motion(&slide)).collect(), space.rank);
        let mut motions: Vec<Vec<f64>> =
            mechanism[fit.gauge].freedoms.iter().chain(&fit.free).map(|twist| space.motion(twist)).collect();
        motions.extend(zones[1..].iter().flat_map(|zone| complement(&space.bounded_by(zone), SIZE)));
        let basis = across_lines(&own, motions, space.rank);
        zones.iter().try_for_each(|zone| require_room(space.bounded_by(zone).len(), sides))?;
        if fit.targets.len() > 1 && (basis.len() < own.len() || fit.reference.is_some()) {
            return Err(Refusal::NotCovered("a pattern whose gauge is free to move"));
        }
        let seen = |zone: &Rows| {
            let bounded = space.bounded_by(zone);
            let matrix: Vec<Vec<f64>> = basis.iter().map(|direction| coordinates(direction, &bounded)).collect();
            Polyhedron::from_halfspaces(bounded.len(), &restricted(zone, &bounded), &[])?.image(&matrix)
        };
        let rows = if zones.len() == 1 && basis.len() == space.bounded_by(&zones[0]).len() {
            restricted(&zones[0], &basis)
        } else {
            let zones = zones.iter().map(seen).collect::<Result<Vec<_>, _>>()?;
            Polyhedron::sum_of(basis.len(), &zones)?.halfspaces().map(<[f64]>::to_vec).collect()
        };
        // A facet b + a·y ≥ 0 must be scaled by −a·y / b to hold y.
        let factor = |row: Vec<f64>| std::iter::once(0.0).chain(row[1..].iter().map(|entry| entry / row[0])).collect();
        let factors = rows.into_iter().map(factor).chain([vec![0.0; 1 + basis.len()]]).collect();
        Ok(Self { space, basis, sides: [Rows::new(), factors] })
    }

    pub fn origin(&self) -> Point {
        self.space.scale.centre
    }

    /// What each coordinate measures.
    pub fn forms(&self) -> Vec<Form> {
        self.basis.iter().map(|direction| self.space.form(direction)).collect()
    }

    /// The greatest violation of each side by a point of `shape`.
    pub fn reach(&self, shape: &Polyhedron) -> [f64; 2] {
        let violation =
            |row: &Vec<f64>| shape.support(&row[1..].iter().map(|entry| -entry).collect::<Vec<_>>()) - row[0];
        self.sides.each_ref().map(|rows| rows.iter().map(violation).fold(f64::NEG_INFINITY, f64::max))
    }

    /// The points that violate each side by no more than its limit.
    pub fn functional(&self, limits: [Option<f64>; 2]) -> Result<Polyhedron, Refusal> {
        let mut halfspaces = Vec::new();
        for (rows, limit) in self.sides.iter().zip(limits) {
            halfspaces.extend(rows.iter().filter_map(|row| Some([&[row[0] + limit?], &row[1..]].concat())));
        }
        Ok(Polyhedron::from_halfspaces(self.basis.len(), &halfspaces, &[])?)
    }

    /// The same set in radians, and in lengths of `unit` millimetres, with its lines back.
    pub fn in_displacements(&self, shape: &Polyhedron, unit: f64) -> Result<Polyhedron, Refusal> {
        let scaled = |(index, entry): (usize, &f64)| entry * if index < 3 { self.space.scale.length } else { unit };
        let matrix: Vec<Vec<f64>> = self.basis.iter().map(|row| row.iter().enumerate().map(scaled).collect()).collect();
        Ok(shape.preimage(self.space.dimension(), &matrix)?)
    }
}

impl Space {
    fn new(system: &System, [from, to]: [Node; 2], origin: Point) -> Self {
        let scale = Scale { centre: origin, length: system.scale.length };
        Self { from, to, scale, rank: scale.rank(), sizes: Affine::default(), normal: None }
    }

    fn dimension(&self) -> usize {
        SIZE + usize::from(self.normal.is_none() && !self.sizes.terms.is_empty())
    }

    fn measure(&self, wrench: Wrench) -> Affine {
        Affine::linear(self.scale.coefficients(&wrench, self.scale.centre).into_iter().enumerate().collect())
    }

    fn form(&self, direction: &[f64]) -> Form {
        let (couple, force) = (Vector::from_slice(direction) * self.scale.length, Vector::from_slice(&direction[3..]));
        let weight = self.normal.map_or(direction.get(SIZE).copied().unwrap_or(0.0), |normal| normal.dot(force));
        let wrench = Wrench { force, couple, origin: self.scale.centre };
        Form { rest: self.sizes.clone() * weight, ..Form::between(self.from, self.to, wrench) }
    }

    /// As a unit vector.
    fn motion(&self, twist: &Twist) -> Vec<f64> {
        let (rotation, translation) = (twist.rotation * self.scale.length, twist.at(self.scale.centre));
        let length = rotation.length().hypot(translation.length()).max(f64::MIN_POSITIVE);
        [(rotation / length).to_array(), (translation / length).to_array()].concat()
    }

    fn rows(&self, constraints: &[Constraint], sides: usize) -> Rows {
        constraints
            .iter()
            .flat_map(|constraint| inner(constraint, sides))
            .map(|row| dense(&row, self.dimension()))
            .collect()
    }

    fn zone(&self, zone: &FitZone, translates: bool, sides: usize) -> Rows {
        let (room, measure) = (Affine::constant(zone.width / 2.0), |wrench| self.measure(wrench));
        let constraints = match &zone.shape {
            ZoneShape::Slab { element, .. } => Sheet::new(element, measure).within(&room),
            ZoneShape::Round { ends } | ZoneShape::Shell { ends, .. } => {
                let half = (ends[1] - ends[0]) / 2.0;
                let tilt = || vec![across(half).map(|direction| measure(Wrench::torque(half.cross(direction))))];
                let ends = if translates { tilt() } else { axis_ends(across(half), *ends, measure) };
                ends.into_iter().map(|end| Constraint::Cone(Cone::disc(end, room.clone()))).collect()
            }
        };
        self.rows(&constraints, sides)
    }

    fn bounded_by(&self, rows: &[Vec<f64>]) -> Vec<Vec<f64>> {
        orthonormal_span(rows.iter().map(|row| row[1..].to_vec()).collect(), self.rank)
    }
}

/// The displacement of one cylinder against another holds its spin, so axes drawn apart can be read only along their
/// line of centres.
fn as_one_displacement(mechanism: &Mechanism, oracle: &mut Oracle, gap: &Gap) -> Result<Gap, Refusal> {
    let Some(axes) = OffCentre::of(mechanism, oracle.graph, gap) else { return Ok(gap.clone()) };
    let on_line = match gap.shape {
        GapShape::Radial(_) => {
            axes.travel(oracle).map_or_else(|_| Some(axes.along_centres()), |travel| axes.safely_along_centres(travel))
        }
        _ => axes.wide_travel(oracle).ok().flatten().is_none().then(|| gap.clone()),
    };
    on_line.ok_or(Refusal::NotCovered("axes that are drawn apart by less than 20 times what they can move"))
}

/// Each two dimensions are a polygon, so some requests are too large before anything is built.
fn require_room(dimensions: usize, sides: usize) -> Result<(), Error> {
    if sides.saturating_pow(dimensions as u32 / 2) > SIZE_LIMIT { Err(Error::TooLarge) } else { Ok(()) }
}

fn coordinates(vector: &[f64], basis: &[Vec<f64>]) -> Vec<f64> {
    basis.iter().map(|direction| dot(direction, vector)).collect()
}

fn restricted(rows: &[Vec<f64>], basis: &[Vec<f64>]) -> Rows {
    rows.iter().map(|row| [vec![row[0]], coordinates(&row[1..], basis)].concat()).collect()
}

/// The directions within `basis` that none of the unit `lines` changes by more than `rank`.
fn across_lines(basis: &[Vec<f64>], lines: Vec<Vec<f64>>, rank: f64) -> Vec<Vec<f64>> {
    let changed = orthonormal_span(lines.iter().map(|line| coordinates(line, basis)).collect(), rank);
    let mixed = |weights: Vec<f64>| {
        (0..SIZE).map(|at| basis.iter().zip(&weights).map(|(row, weight)| row[at] * weight).sum()).collect()
    };
    complement(&changed, basis.len()).into_iter().map(mixed).collect()
}
