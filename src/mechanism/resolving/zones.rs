//! Turns a drawing's tolerance frames into the zones of one instance.

use super::builder::{Admitted, Builder};
use super::drawing::Callout;
use super::form::Form;
use super::gauges::{SharedGauges, material};
use crate::geometry::{Cylinder, Point, Region};
use crate::mechanism::{Instance, Zone, ZoneShape};
use crate::study::{Characteristic, Frame, PatternZones};

impl Builder<'_> {
    pub fn add_instance_with_zones(&mut self, admitted: Admitted) {
        let (entry, drawing) = (&self.scene.roster.entries[admitted.entry], self.scene.drawing(admitted.entry));
        let mut gauges = SharedGauges::new(self, admitted);
        self.mechanism.instances.push(Instance {
            name: entry.name.clone(),
            part: drawing.key.clone(),
            model_instance: entry.model_instance,
            placement: self.scene.placements[admitted.entry],
            frame: gauges.frame,
        });
        for callout in &drawing.callouts {
            self.add_zones(admitted, callout, &mut gauges);
        }
    }

    fn add_zones(&mut self, admitted: Admitted, callout: &Callout, gauges: &mut SharedGauges) {
        let (frame, members) =
            (&callout.frame, self.scene.drawing(admitted.entry).features[callout.feature].members.clone());
        let has_axis = self.scene.site(admitted.entry, members.start).form.cylinder().is_some();
        let orientation = frame.kind.is_orientation() || (frame.kind.is_runout() && !has_axis);
        let orients_only = frame.composite;
        let separate = members.len() > 1 && frame.pattern == Some(PatternZones::Separate);
        let mut gauge = gauges.for_frame(self, frame, orients_only, separate);
        for member in members.clone() {
            if separate && member > members.start {
                gauge = gauges.for_frame(self, frame, orients_only, separate);
            }
            let shape = self.zone_shape(admitted.entry, member, frame);
            self.mechanism.zones.push(Zone {
                tolerance: admitted.tolerance(callout.tolerance),
                feature: admitted.feature(member),
                gauge,
                shape,
                width: frame.width,
                bonus: frame.material.map(material),
                translates: orientation && !orients_only,
            });
        }
    }

    fn zone_shape(&self, entry: usize, member: usize, frame: &Frame) -> ZoneShape {
        match &self.scene.site(entry, member).form {
            Form::Plane(flat) => ZoneShape::Slab { element: flat.hull.clone(), offset: frame.offset() },
            Form::Cylinder(cylinder) if frame.kind == Characteristic::Profile => ZoneShape::Shell {
                ends: cylinder.ends,
                offset: if cylinder.hole { -frame.offset() } else { frame.offset() },
            },
            Form::Cylinder(cylinder) => {
                let ends = self.projected(entry, cylinder, frame).unwrap_or(cylinder.ends);
                let Some(along) = frame.along else { return ZoneShape::Round { ends } };
                let along = self.scene.placements[entry].transform_vector3(along);
                let across = along.reject_from_normalized(cylinder.direction()).normalize();
                ZoneShape::Slab { element: Region::of_points(self.scene.directions.snap(across), &ends), offset: 0.0 }
            }
            width => width.shape().plain_zone(),
        }
    }

    /// The length of the extended axis that stands out from the primary datum.
    fn projected(&self, entry: usize, cylinder: &Cylinder, frame: &Frame) -> Option<[Point; 2]> {
        let length = frame.projected?;
        let datum = self.scene.site(entry, self.scene.drawing(entry).primary_plane(&frame.datums)?).form.flat()?;
        let rise = cylinder.direction().dot(datum.normal());
        let start = cylinder.ends[0] - cylinder.direction() * datum.height(cylinder.ends[0]) / rise;
        Some([start, start + cylinder.direction() * length * rise.signum()])
    }
}
