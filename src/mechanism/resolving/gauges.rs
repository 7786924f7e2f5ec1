//! Builds the gauges of one instance, and decides which tolerances share one.

use rustc_hash::FxHashMap;

use super::builder::{Admitted, Builder};
use super::drawing::is_common_datum;
use crate::mechanism::{Datum, DatumShift, Gauge, GaugeId, Material, seating};
use crate::study::{self, Characteristic, DatumReference, DatumSystem, Frame, Simultaneity, Standard};

/// A datum list, and whether it only orients.
type Footing = (Vec<DatumReference>, bool);

/// The gauges of one instance that more than one tolerance may use.
pub struct SharedGauges {
    admitted: Admitted,
    pub frame: GaugeId,
    /// Those that their datums fix completely: another on the same datums would be the same.
    determined: FxHashMap<Footing, GaugeId>,
    /// By their datums, and the group that the model's PMI puts them in.
    simultaneous: FxHashMap<(Footing, Option<u64>), GaugeId>,
}

pub fn material(stated: study::Material) -> Material {
    match stated {
        study::Material::Maximum => Material::Maximum,
        study::Material::Least => Material::Least,
    }
}

impl SharedGauges {
    /// Starts with the part's own frame.
    pub fn new(builder: &mut Builder, admitted: Admitted) -> Self {
        let (determined, simultaneous) = Default::default();
        let mut shared = Self { admitted, frame: GaugeId(builder.mechanism.gauges.len()), determined, simultaneous };
        shared.own(builder, (builder.scene.drawing(admitted.entry).frame.clone(), false));
        builder.mechanism.gauges[shared.frame.0].name = DatumSystem::Nominal.to_string();
        shared
    }

    /// The gauge for a tolerance's zones. With `separate`, each call gives another.
    pub fn for_frame(&mut self, builder: &mut Builder, frame: &Frame, orients_only: bool, separate: bool) -> GaugeId {
        let footing = match &frame.datums {
            DatumSystem::Nominal if !orients_only => return self.frame,
            datums => (builder.scene.drawing(self.admitted.entry).references(datums).to_vec(), orients_only),
        };
        if separate || !is_simultaneous(frame, builder.study.standard) {
            return self.own(builder, footing);
        }
        let group = if let Some(Simultaneity::Group(group)) = frame.simultaneity { Some(group) } else { None };
        let key = (footing, group);
        let gauge = self.simultaneous.get(&key).copied().unwrap_or_else(|| self.own(builder, key.0.clone()));
        self.simultaneous.insert(key, gauge);
        gauge
    }

    fn own(&mut self, builder: &mut Builder, footing: Footing) -> GaugeId {
        let name = DatumSystem::Datums(footing.0.clone()).to_string();
        if let Some(&gauge) = self.determined.get(&footing) {
            builder.mechanism.gauges[gauge.0].name = name;
            return gauge;
        }
        let datums =
            (0..footing.0.len()).map(|rank| self.datum(builder, &footing.0[rank], &footing.0[..rank])).collect();
        let name = if name.is_empty() { "no datums".to_owned() } else { name };
        let (seats, freedoms) = Default::default();
        let instance = self.admitted.instance;
        let id = builder.add_gauge(Gauge { name, instance, datums, orients_only: footing.1, seats, freedoms });
        if is_determined(&builder.mechanism[id]) {
            self.determined.insert(footing, id);
        }
        id
    }

    fn datum(&self, builder: &Builder, reference: &DatumReference, earlier: &[DatumReference]) -> Datum {
        let drawing = builder.scene.drawing(self.admitted.entry);
        let members: Vec<usize> = drawing.datum_members(reference).collect();
        let forms: Vec<_> = members.iter().map(|&member| &drawing.members[member].form).collect();
        let shift = reference.material.map(|stated| {
            let own = drawing.tightest_to_earlier(reference, earlier);
            DatumShift {
                material: material(stated),
                allowance: own.map_or(0.0, |callout| callout.frame.width),
                allowance_from: own.map(|callout| self.admitted.tolerance(callout.tolerance)),
            }
        });
        Datum {
            features: members.iter().map(|&member| self.admitted.feature(member)).collect(),
            common: reference.letters.len() > 1 && is_common_datum(&forms),
            shift,
        }
    }
}

impl Builder<'_> {
    /// Seats the gauge on its datums.
    pub fn add_gauge(&mut self, mut gauge: Gauge) -> GaugeId {
        let id = GaugeId(self.mechanism.gauges.len());
        seating::seat_gauge(&self.mechanism.features, id, &mut gauge);
        self.mechanism.gauges.push(gauge);
        id
    }
}

fn is_simultaneous(frame: &Frame, standard: Standard) -> bool {
    let by_default = standard == Standard::Asme
        && matches!(frame.kind, Characteristic::Position | Characteristic::Profile)
        && !frame.composite
        && !frame.datums.references().is_empty();
    !frame.kind.is_orientation() && frame.simultaneity.map_or(by_default, |rule| rule != Simultaneity::Separate)
}

fn is_determined(gauge: &Gauge) -> bool {
    gauge.freedoms.is_empty()
        && !gauge.orients_only
        && gauge.datums.iter().all(|datum| datum.shift.is_none())
        && gauge.seats.iter().filter_map(|seat| seat.rest.as_ref()).all(|rest| rest.freedoms <= 1)
}
