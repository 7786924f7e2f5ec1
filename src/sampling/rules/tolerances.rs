//! The rules of zones, dimensions, sizes and datum shift.

use super::{Limit, Rules, Writer};
use crate::geometry::{Point, Region, Vector};
use crate::lp::Affine;
use crate::mechanism::{Axes, Body, DatumShift, Dimension, FeatureId, GapShape, Material, Shape, SizeTerm};
use crate::mechanism::{ToleranceId, Zone, ZoneShape};
use crate::sampling::frame::{Form, Probe};

/// One tolerance, on one feature.
pub struct Control {
    pub tolerance: ToleranceId,
    pub width: f64,
    pub rules: Rules,
    /// They are zero in the middle of the tolerance. The first grows with a dimension or a size.
    pub middles: Vec<Form>,
    /// It bounds where the feature is, and not only how it leans.
    pub locates: bool,
    /// The points that it holds between two planes; none for a round zone or a size.
    pub element: Option<Region>,
}

/// A feature's place in a zone.
pub struct Placing {
    pub limits: Vec<Limit>,
    pub middles: Vec<Form>,
    /// The coordinate by which a zone between two planes translates.
    pub slide: Option<usize>,
}

impl Writer<'_> {
    pub fn size(&self, id: FeatureId) -> Option<Control> {
        let (limits, drawn) = (self.mechanism[id].limits?, self.mechanism[id].shape.size()?);
        let (middle, width) = (self.growth(id, 1.0, drawn - limits.min.midpoint(limits.max)), limits.max - limits.min);
        let sides = [1.0, -1.0].map(|sign| Limit::flat(Form::constant(width / 2.0).plus(sign, &middle)));
        Some(control(limits.tolerance, width, width == 0.0, sides.into(), vec![middle]))
    }

    /// The zone stands on the node `gauge`. With it comes the coordinate by which it translates, if it needs one.
    pub fn zone(&mut self, zone: &Zone, gauge: usize) -> (Control, Option<usize>) {
        let bonus = zone.bonus.map(|material| self.departure(zone.feature, material)).unwrap_or_default();
        let room = Form::constant(zone.width / 2.0).plus(0.5, &bonus);
        let Placing { limits, middles, slide } = self.placing(gauge, zone.feature, &zone.shape, &room, zone.translates);
        let is_exact = zone.width == 0.0 && zone.bonus.is_none();
        let element = if let ZoneShape::Slab { element, .. } = &zone.shape { Some(element.clone()) } else { None };
        let plain = control(zone.tolerance, zone.width, is_exact, limits, middles);
        (Control { locates: !zone.translates, element, ..plain }, slide)
    }

    /// Keeps a feature within `room` of the middle of a zone.
    pub fn placing(
        &mut self,
        gauge: usize,
        feature: FeatureId,
        shape: &ZoneShape,
        room: &Form,
        translates: bool,
    ) -> Placing {
        let nodes = [gauge, feature.0];
        match *shape {
            ZoneShape::Slab { ref element, offset } => {
                let (centre, normal) = (element.centre(), element.normal);
                let slide = translates.then(|| self.skeleton.add_length());
                let middle = slide.map_or(Affine::constant(offset), Affine::variable).into();
                let at = |point| match translates {
                    true => Probe::Rise { along: point - centre, normal },
                    false => Probe::Height { point, normal },
                };
                let height = (!translates).then(|| self.probe(nodes, at(centre)).plus(-1.0, &middle));
                let rises = spokes(element).map(|along| self.probe(nodes, Probe::Rise { along, normal }));
                let middles = height.into_iter().chain(rises).collect();
                Placing { limits: self.sheet(nodes, element, normal, at).within(room, &middle), middles, slide }
            }
            ZoneShape::Round { ends } if translates => {
                let along = (ends[1] - ends[0]) / 2.0;
                let across = <[Vector; 2]>::from(along.normalize().any_orthonormal_pair());
                let lean = across.map(|normal| self.probe(nodes, Probe::Rise { along, normal }));
                Placing { limits: vec![Limit::round(room.clone(), lean.clone())], middles: lean.into(), slide: None }
            }
            ZoneShape::Round { ends } => self.round(nodes, ends, std::slice::from_ref(room)),
            ZoneShape::Shell { ends, offset } => {
                let swell = self.growth(feature, 0.5, -offset);
                let mut placing = self.round(nodes, ends, &[1.0, -1.0].map(|sign| room.clone().plus(sign, &swell)));
                placing.middles.push(swell);
                placing
            }
        }
    }

    pub fn dimension(&self, dimension: &Dimension) -> Control {
        let (gap, width) = (&dimension.gap, dimension.max - dimension.min);
        let beyond = |limit: f64| Form::from(self.size_terms(gap.nominal - limit, &gap.sizes));
        match &gap.shape {
            GapShape::Normal { element } => {
                let (bodies, middle) =
                    ([gap.from, gap.to].map(Body::Feature), beyond(dimension.min.midpoint(dimension.max)));
                let limits = self.distances(bodies, element).within(&Form::constant(width / 2.0), &middle.times(-1.0));
                let centre = element.centre();
                let at = |point| self.distances(bodies, &Region::of_points(element.normal, &[point])).corners.remove(0);
                let rises = spokes(element).map(|spoke| at(centre + spoke).plus(-1.0, &at(centre)));
                let middles = std::iter::once(at(centre).plus(1.0, &middle)).chain(rises).collect();
                Control {
                    element: Some(element.clone()),
                    ..control(dimension.tolerance, width, width == 0.0, limits, middles)
                }
            }
            shape => {
                let is_eccentric = matches!(shape, GapShape::Eccentric(_));
                let room = if is_eccentric { beyond(dimension.max).times(-1.0) } else { beyond(dimension.min) };
                let limits = self.clearances(gap, &room);
                let middles = limits.iter().filter_map(|limit| limit.across.clone()).flatten().collect();
                control(dimension.tolerance, width, false, limits, middles)
            }
        }
    }

    /// Lets a datum feature float on the node `gauge`.
    pub fn datum_shift(&mut self, gauge: usize, feature: FeatureId, shift: DatumShift) -> Vec<Limit> {
        let room = Form::constant(shift.allowance / 2.0).plus(0.5, &self.departure(feature, shift.material));
        let shape = match &self.mechanism[feature].shape {
            Shape::Cylinder(cylinder) => ZoneShape::Round { ends: cylinder.ends },
            Shape::Width(width) => ZoneShape::Slab { element: width.median.clone(), offset: 0.0 },
            Shape::Plane(_) => return Vec::new(),
        };
        let limits = self.placing(gauge, feature, &shape, &room, false).limits;
        limits.into_iter().map(|limit| Limit { give: 1.0, ..limit }).collect()
    }

    fn round(&self, nodes: [usize; 2], ends: [Point; 2], rooms: &[Form]) -> Placing {
        let axes = Axes { direction: (ends[1] - ends[0]).normalize(), ends, offset: Vector::ZERO };
        let ends = self.eccentricities(nodes, &axes, |_| 1);
        let limits =
            rooms.iter().flat_map(|room| ends.iter().map(|end| Limit::round(room.clone(), end.clone()))).collect();
        Placing { limits, middles: ends.into_iter().flatten().collect(), slide: None }
    }

    /// `constant`, plus `factor` times the real size less the drawn one.
    fn growth(&self, feature: FeatureId, factor: f64, constant: f64) -> Form {
        self.size_terms(constant, &[SizeTerm { feature, factor }]).into()
    }

    /// How far the size is from its maximum or least material limit.
    fn departure(&self, id: FeatureId, material: Material) -> Form {
        let feature = &self.mechanism[id];
        let Some((limits, drawn)) = feature.limits.zip(feature.shape.size()) else { return Form::default() };
        match (material, feature.shape.is_internal()) {
            (Material::Maximum, true) | (Material::Least, false) => self.growth(id, 1.0, drawn - limits.min),
            (Material::Maximum, false) | (Material::Least, true) => self.growth(id, -1.0, limits.max - drawn),
        }
    }
}

/// A tolerance that leaves no room holds its feature in the middle.
fn control(tolerance: ToleranceId, width: f64, is_exact: bool, limits: Vec<Limit>, middles: Vec<Form>) -> Control {
    let rules = if is_exact { Rules { holds: middles.clone(), ..Rules::default() } } else { Rules::of_limits(limits) };
    Control { tolerance, width, rules, middles, locates: true, element: None }
}

/// Half the element's extent, in each direction in which it has any.
fn spokes(element: &Region) -> impl Iterator<Item = Vector> {
    element.span().into_iter().map(|along| along * element.width(along) / 2.0)
}
