//! The operands that put a gauge on its datums.

use super::{Form, Label, Node, Origin, System, across};
use crate::geometry::{Vector, Wrench};
use crate::lp::Affine;
use crate::mechanism::{Body, DatumShift, FeatureId, GaugeId, Mechanism, Shape};
use crate::worst_case::Source;

impl System {
    pub(super) fn add_gauge(&mut self, mechanism: &Mechanism, id: GaugeId) {
        let gauge = &mechanism[id];
        let mut seated = self.node(Body::Gauge(id));
        if gauge.orients_only {
            let carrier = std::mem::replace(&mut seated, Node(self.nodes.len()));
            self.nodes.push(self.nodes[carrier.0]);
            self.begin(Origin::Held);
            for axis in Vector::AXES {
                self.hold(Form::between(seated, carrier, Wrench::torque(axis * self.scale.length)));
            }
        }
        for (index, (datum, seat)) in gauge.datums.iter().zip(&gauge.seats).enumerate() {
            self.begin(Origin::Datum(id, index));
            self.add_seat(seat, |system, body| if body == Body::Gauge(id) { seated } else { system.node(body) });
            if let Some(shift) = datum.shift {
                datum.features.iter().for_each(|&feature| self.add_float(mechanism, seated, feature, shift));
            }
        }
    }

    fn add_float(&mut self, mechanism: &Mechanism, gauge: Node, feature: FeatureId, shift: DatumShift) {
        let rates = shift.allowance_from.map(|tolerance| (tolerance, 0.5)).into_iter().collect();
        let mut label = Label { source: Some(Source::DatumShift(feature)), bonus: None, rates };
        let mut room = Affine::constant(shift.allowance / 2.0);
        if let Some(departure) = self.departure(mechanism, feature, shift.material) {
            room = room + &departure.half;
            label.rates.extend(departure.rate);
        }
        let node = self.node(Body::Feature(feature));
        match &mechanism[feature].shape {
            Shape::Cylinder(cylinder) => {
                let ends = self.axis_ends(gauge, node, across(cylinder.direction()), cylinder.ends);
                self.discs(&ends, &room, &label);
            }
            Shape::Width(width) => {
                let sheet = self.sheet(gauge, node, &width.median);
                self.limit(sheet.within(&room), &label);
            }
            Shape::Plane(_) => {}
        }
    }
}
