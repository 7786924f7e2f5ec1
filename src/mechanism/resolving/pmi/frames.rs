//! Puts the file's tolerance frames on the features that they cover.

use std::f64::consts::PI;

use super::merge::{Kind, Merge};
use super::sheet::{Entry, Says, Zoned};
use crate::mechanism::RemarkKind;
use crate::step::SurfaceKind;
use crate::study::{Characteristic, Frame, Origin, PatternZones, Simultaneity, Spanned, Standard, Tolerance, Tuning};

impl Merge<'_> {
    pub fn add_frames(&mut self) {
        for feature in 0..self.holders.len() {
            self.override_frames(feature);
            let mut candidates = Vec::new();
            for (index, entry) in self.usable() {
                let Says::Frame(zoned @ Zoned { frame: Some(frame), .. }) = &entry.says else { continue };
                if entry.footprint.touches(&self.holders[feature].surfaces) && !self.settled.contains(&(index, feature))
                {
                    match self.suits(entry, zoned, frame, feature).and_then(|()| self.relettered(&frame.datums)) {
                        Ok(datums) => candidates.push((index, Frame { datums, ..frame.clone() })),
                        Err(reason) => drop(self.rejections.insert((index, self.key(feature)), reason)),
                    }
                }
            }
            for (entries, frame) in self.covering(feature, candidates) {
                self.add_frame(&entries, frame, feature);
            }
        }
        self.add_general_frame();
    }

    /// A frame of the study takes the place of the file's of the same kind, and adds to the others.
    fn override_frames(&mut self, feature: usize) {
        for (index, entry) in self.sheet.entries.iter().enumerate().filter(|(index, _)| !self.ignored.contains(index)) {
            let (Says::Frame(zoned), stated) = (&entry.says, &self.part.features[feature]) else { continue };
            let replaces = |own: &&Tolerance| match &zoned.frame {
                Some(frame) => own.frame.kind == frame.kind && own.frame.composite == frame.composite,
                None => !own.frame.kind.is_form(),
            };
            let own = stated.tolerances.iter().find(replaces).map(|own| own.frame.text(self.study.units));
            if entry.footprint.touches(&self.holders[feature].surfaces)
                && let Some(by) = own.or(stated.perfect.as_ref().map(|_| "`perfect`".to_owned()))
            {
                self.mark_overridden(index, feature, &by);
            }
        }
    }

    /// A zone for an axis or a median plane says nothing of any one face round it.
    fn suits(&self, entry: &Entry, zoned: &Zoned, frame: &Frame, feature: usize) -> Result<(), String> {
        let (holder, atlas, touched) = (&self.holders[feature], &self.sheet.atlas, &entry.footprint.touched);
        let is_round_end = |&surface: &usize| matches!(atlas.surfaces[surface].kind, SurfaceKind::Cylinder { sweep, .. } if sweep < 1.1 * PI);
        let reason = match holder.kind {
            Kind::Plane if zoned.derived && atlas.has_opposed_planes(touched) && !atlas.has_cylinder(touched) => {
                "it bounds a median plane; tag both faces with `sides`"
            }
            Kind::Plane if zoned.derived && atlas.has_cylinder(touched) => "it bounds an axis, not this plane",
            Kind::Cylinder
                if zoned.derived && atlas.has_opposed_planes(touched) && holder.surfaces.iter().any(is_round_end) =>
            {
                "it bounds a whole slot, not its round end"
            }
            Kind::Width if frame.kind.is_runout() => "it bounds each face, not their median plane",
            _ => return Ok(()),
        };
        Err(reason.to_owned())
    }

    fn add_frame(&mut self, entries: &[usize], mut frame: Frame, feature: usize) {
        let (entry, holder) = (&self.sheet.entries[entries[0]], &self.holders[feature]);
        let Says::Frame(zoned) = &entry.says else { return };
        let is_asme = self.study.standard == Standard::Asme;
        let is_shared_anyway = is_asme
            && matches!(frame.kind, Characteristic::Position | Characteristic::Profile)
            && !frame.composite
            && frame.simultaneity.is_none()
            && !frame.datums.references().is_empty();
        let is_pattern = is_asme || frame.pattern.is_some() || holder.kind != Kind::Plane;
        let reaches_others = entry.footprint.touched != holder.surfaces;
        if !is_shared_anyway {
            if entries.len() > 1 {
                frame.pattern = Some(PatternZones::Separate).filter(|_| holder.kind != Kind::Plane);
            } else if zoned.has_partners || (is_pattern && reaches_others) {
                frame.simultaneity = Some(Simultaneity::Group(zoned.group));
            }
        }
        let Some(span) = self.span(entries[0], self.key(feature)) else { return };
        let tolerance = Tolerance { frame: Spanned::new(frame, span), tuning: Tuning::default(), origin: Origin::Pmi };
        self.part.features[feature].tolerances.push(tolerance);
        entries.iter().for_each(|&entry| self.mark_used(entry, feature));
    }

    /// A profile on the whole part is its general tolerance.
    fn add_general_frame(&mut self) {
        for (index, entry) in self.usable() {
            let Says::Frame(Zoned { frame: Some(frame), general: true, .. }) = &entry.says else { continue };
            match (&self.part.general_frame, self.relettered(&frame.datums)) {
                (Some(own), _) if own.origin == Origin::Study => {
                    let own = own.frame.text(self.study.units);
                    let text = format!("the study's general {own} overrides the model's {}", entry.label());
                    self.note(RemarkKind::Override, None, &text);
                }
                (Some(_), _) => {
                    self.rejections.insert((index, String::new()), "the part has another general tolerance".to_owned());
                }
                (None, Err(reason)) => drop(self.rejections.insert((index, String::new()), reason)),
                (None, Ok(datums)) => {
                    let frame =
                        self.span(index, String::new()).map(|at| Spanned::new(Frame { datums, ..frame.clone() }, at));
                    self.part.general_frame =
                        frame.map(|frame| Tolerance { frame, tuning: Tuning::default(), origin: Origin::Pmi });
                }
            }
        }
    }
}
