//! The operands of tolerance zones and dimensions.

use super::{Form, Label, Node, Origin, Sheet, System, across, axis_ends};
use crate::geometry::{Vector, Wrench};
use crate::lp::Affine;
use crate::mechanism::{Body, FeatureId, GapShape, Material, Mechanism, ToleranceId, Zone, ZoneShape};

/// Half of a size's departure from one of its limits.
pub(super) struct Departure {
    pub half: Affine,
    /// How it grows when the limits widen about their middle.
    pub rate: Option<(ToleranceId, f64)>,
}

impl System {
    /// Without limits, the departure is a length that nothing bounds.
    pub(super) fn departure(&mut self, mechanism: &Mechanism, id: FeatureId, material: Material) -> Option<Departure> {
        let feature = &mechanism[id];
        let Some(limits) = feature.limits else {
            return Some(Departure { half: Affine::variable(self.auxiliary()), rate: None });
        };
        let size = Affine::variable(self.size(id)?) + feature.shape.size()?;
        let from_smallest = feature.shape.is_internal() == (material == Material::Maximum);
        let whole = if from_smallest { size + -limits.min } else { -size + limits.max };
        Some(Departure { half: whole * 0.5, rate: Some((limits.tolerance, 0.25)) })
    }

    pub(super) fn add_zone(&mut self, mechanism: &Mechanism, index: usize) {
        let zone = &mechanism.zones[index];
        self.begin(Origin::Zone(index));
        let mut label = Label::of_tolerance(zone.tolerance);
        let mut room = Affine::constant(zone.width / 2.0);
        if let Some(bonus) = zone.bonus.and_then(|material| self.departure(mechanism, zone.feature, material)) {
            room = room + &bonus.half;
            label.rates.extend(bonus.rate);
            label.bonus = Some(bonus.half);
        }
        let nodes = [Body::Gauge(zone.gauge), Body::Feature(zone.feature)].map(|body| self.node(body));
        let mut coordinate = |wrench| self.zone_coordinate(zone, nodes, wrench);
        match &zone.shape {
            ZoneShape::Slab { element, offset } => {
                let sheet = Sheet::new(element, coordinate).plus(&Affine::constant(-offset));
                if !is_exact(zone) {
                    self.limit(sheet.within(&room), &label);
                }
            }
            ZoneShape::Round { ends } if zone.translates => {
                let half = (ends[1] - ends[0]) / 2.0;
                let tilt = across(half).map(|direction| coordinate(Wrench::torque(half.cross(direction))));
                if !is_exact(zone) {
                    self.discs(&[tilt], &room, &label);
                }
            }
            ZoneShape::Round { ends } => {
                let ends = axis_ends(across(ends[1] - ends[0]), *ends, coordinate);
                if !is_exact(zone) {
                    self.discs(&ends, &room, &label);
                }
            }
            ZoneShape::Shell { ends, offset } => {
                let ends = axis_ends(across(ends[1] - ends[0]), *ends, coordinate);
                let size = self.size(zone.feature).map_or_else(Affine::default, Affine::variable);
                let growth = size * 0.5 + -offset;
                self.discs(&ends, &(room.clone() + &growth), &label);
                self.discs(&ends, &(room - &growth), &label);
            }
        }
    }

    fn zone_coordinate(&mut self, zone: &Zone, [gauge, feature]: [Node; 2], wrench: Wrench) -> Affine {
        if zone.translates && wrench.force != Vector::ZERO {
            return if is_exact(zone) { Affine::default() } else { Affine::variable(self.auxiliary()) };
        }
        if is_exact(zone) {
            self.hold(Form::between(gauge, feature, wrench));
            return Affine::default();
        }
        self.coordinate(Form::between(gauge, feature, wrench))
    }

    pub(super) fn add_dimension(&mut self, mechanism: &Mechanism, index: usize) {
        let dimension = &mechanism.dimensions[index];
        let gap = &dimension.gap;
        self.begin(Origin::Dimension(index));
        let label = Label::of_tolerance(dimension.tolerance);
        let base = self.size_terms(&gap.sizes) + gap.nominal;
        match &gap.shape {
            GapShape::Normal { element } => {
                let [from, to] = self.gap_nodes(gap);
                let middle = (dimension.min + dimension.max) / 2.0;
                let sheet = self.sheet(from, to, element).plus(&(base + -middle));
                self.limit(sheet.within(&Affine::constant((dimension.max - dimension.min) / 2.0)), &label);
            }
            // The other limit of a distance without a direction is not convex; leaving it out is safe.
            GapShape::Eccentric(_) => self.keep_within(gap, &(-base + dimension.max), &label),
            GapShape::Radial(_) | GapShape::Lateral { .. } => self.keep_within(gap, &(base + -dimension.min), &label),
        }
    }
}

/// The zone leaves its feature no room at all.
fn is_exact(zone: &Zone) -> bool {
    let centred = matches!(zone.shape, ZoneShape::Round { .. } | ZoneShape::Slab { offset: 0.0, .. });
    zone.width == 0.0 && zone.bonus.is_none() && centred
}
