//! General tolerances: what a title block gives to the features that state nothing of their own.

use super::{Draft, Statement};
use crate::mechanism::resolving::form::{Form, lengthwise, parallel, perpendicular};
use crate::study::{Characteristic, DatumReference, DatumSystem, Frame, Spanned};

impl Draft<'_> {
    /// Puts the general frame on each feature that nothing else locates and that is not one of its datums.
    pub(super) fn add_general_frame(&mut self) {
        let Some(general) = &self.part.general_frame else { return };
        if !self.check_datums(&general.frame.datums, &general.frame.span) {
            return;
        }
        let references = self.drawing.references(&general.frame.datums);
        let datums: Vec<usize> = references.iter().flat_map(|one| self.drawing.datum_features(one)).collect();
        for (feature, _) in self.located(&datums).into_iter().enumerate().filter(|(_, located)| !located) {
            let mut frame = general.frame.clone();
            if self.drawing.form(feature).is_some_and(Form::is_plane) {
                frame.value.material = None;
            }
            let text = format!("{} (general)", frame.text(self.study.units));
            self.add_callout(feature, frame, text, Statement { span: None, tuning: general.tuning });
        }
    }

    /// By feature: whether it is one of `datums`, or has a place from a frame or a dimension.
    fn located(&self, datums: &[usize]) -> Vec<bool> {
        let drawing = &self.drawing;
        let mut located: Vec<bool> = (0..drawing.features.len()).map(|feature| datums.contains(&feature)).collect();
        for callout in &drawing.callouts {
            let (frame, has_axis) =
                (&callout.frame, drawing.form(callout.feature).is_some_and(|form| form.cylinder().is_some()));
            let only_orients = frame.composite || frame.kind.is_orientation() || (frame.kind.is_runout() && !has_axis);
            located[callout.feature] |= !only_orients && frame.datums != DatumSystem::Datums(Vec::new());
        }
        let by_frames = located.clone();
        for dimension in &drawing.dimensions {
            let [from, to] = dimension.members.map(|member| drawing.members[member].feature);
            // Written towards a feature that has its place, a dimension locates its other end.
            located[if by_frames[to] { from } else { to }] = true;
        }
        located
    }

    /// Gives ISO 2768-2's perpendicularity to each later datum that has no tolerance of its own to other datums.
    pub(super) fn add_general_orientations(&mut self) {
        let Some(class) = &self.part.general_class else { return };
        let stated = self.drawing.callouts.iter().map(|callout| callout.frame.datums.references().to_vec());
        let lists: Vec<Vec<DatumReference>> = [self.drawing.frame.clone()].into_iter().chain(stated).collect();
        for (list, rank) in lists.iter().flat_map(|list| (1..list.len()).map(move |rank| (list, rank))) {
            let earlier: Vec<_> =
                list[..rank].iter().map(|one| DatumReference { material: None, ..one.clone() }).collect();
            for feature in self.drawing.datum_features(&list[rank]).collect::<Vec<_>>() {
                let Some(width) = self.side_to_square(feature, &earlier).and_then(|side| class.perpendicularity(side))
                else {
                    continue;
                };
                let frame = Frame::plain(Characteristic::Perpendicularity, width, DatumSystem::Datums(earlier.clone()));
                let text = format!("{} ({class})", frame.text(self.study.units));
                self.add_callout(feature, Spanned::new(frame, class.span.clone()), text, Statement::default());
            }
        }
    }

    /// The shorter side of the right angle that a datum feature makes with earlier datums, if it lacks a tolerance.
    fn side_to_square(&self, feature: usize, earlier: &[DatumReference]) -> Option<f64> {
        let drawing = &self.drawing;
        let datums: Vec<usize> = earlier.iter().flat_map(|one| drawing.datum_features(one)).collect();
        let mut own = drawing.callouts.iter().filter(|callout| callout.feature == feature);
        let is_oriented = own.any(|callout| callout.frame.datums != DatumSystem::Datums(Vec::new()));
        if is_oriented || datums.iter().any(|&datum| drawing.stands_on(datum, feature)) {
            return None;
        }
        let form = drawing.form(feature)?;
        datums.iter().filter_map(|&datum| shorter_side(form, drawing.form(datum)?)).reduce(f64::max)
    }
}

/// None unless the two are at right angles.
fn shorter_side(a: &Form, b: &Form) -> Option<f64> {
    let length = |form: &Form| form.extent(form.flat().map_or(form.direction(), |flat| lengthwise(&flat.hull)));
    match (a.flat().is_some(), b.flat().is_some()) {
        (true, true) => {
            perpendicular(a.direction(), b.direction()).then(|| a.extent(b.direction()).min(b.extent(a.direction())))
        }
        (false, false) => perpendicular(a.direction(), b.direction()).then(|| length(a).min(length(b))),
        _ => parallel(a.direction(), b.direction()).then(|| length(a).min(length(b))),
    }
}
