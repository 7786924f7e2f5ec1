//! Checks each tolerance frame against the feature that carries it.

use super::{Callout, Draft, Statement};
use crate::mechanism::resolving::form::{Form, parallel, perpendicular};
use crate::mechanism::{RemarkKind, ToleranceKind};
use crate::study::{Characteristic, DatumSystem, Frame, Mistake, Spanned};

impl Draft<'_> {
    pub(super) fn add_callouts(&mut self) {
        for (feature, stated) in self.part.features.iter().enumerate() {
            if let Some(span) = &stated.perfect {
                let frame = Frame::plain(Characteristic::Position, 0.0, DatumSystem::Nominal);
                self.add_callout(
                    feature,
                    Spanned::new(frame, span.clone()),
                    "perfect".to_owned(),
                    Statement::default(),
                );
            }
            for tolerance in &stated.tolerances {
                let statement = Statement::new(&tolerance.frame.span, tolerance.origin, tolerance.tuning);
                self.add_callout(feature, tolerance.frame.clone(), tolerance.frame.text(self.study.units), statement);
            }
        }
    }

    pub(super) fn add_callout(&mut self, feature: usize, frame: Spanned<Frame>, text: String, statement: Statement) {
        let usable = self.check_datums(&frame.datums, &frame.span);
        if !usable || self.drawing.form(feature).is_none() {
            return;
        }
        let label = format!("{}: {text}", self.drawing.name(feature));
        if frame.kind.is_form() {
            return self.add_form_tolerance(feature, &frame, &label);
        }
        let mut members = self.drawing.features[feature].members.clone();
        if let Err(mistake) =
            members.try_for_each(|member| self.check_modifiers(&frame, &self.drawing.members[member].form))
        {
            return self.problems.push(mistake.at(&frame.span));
        }
        let tolerance = self.add_tolerance(label, ToleranceKind::Zone, frame.width, statement);
        self.drawing.callouts.push(Callout { feature, frame, tolerance });
    }

    fn add_form_tolerance(&mut self, feature: usize, frame: &Frame, label: &str) {
        let has_axis = self.drawing.form(feature).is_some_and(|form| form.cylinder().is_some());
        let drawn = &mut self.drawing.features[feature];
        drawn.has_flatness |= frame.kind == Characteristic::Flatness;
        if has_axis && frame.kind == Characteristic::Straightness {
            drawn.straightness = drawn.straightness.max(frame.width);
            self.note(
                RemarkKind::Assumption,
                feature,
                format!("{label} only takes its width from the least play of a fit"),
            );
        } else {
            self.note(RemarkKind::Ignored, feature, format!("{label} has no effect, since form is taken as perfect"));
        }
    }

    fn check_modifiers(&self, frame: &Frame, form: &Form) -> Result<(), Mistake> {
        let (noun, has_axis) = (form.noun(), form.cylinder().is_some());
        let bounds_axis = has_axis && frame.kind != Characteristic::Profile;
        let refuse = |message: String, cure: &str| Err(Mistake::new(message, cure));
        if let Some(material) = frame.material.filter(|_| form.is_plane()) {
            return refuse(format!("`{}` needs a size, and a plane has none", material.letter()), "remove it");
        }
        if frame.unequal.is_some() && matches!(form, Form::Width(_)) {
            return refuse(
                format!("a {noun}'s median plane has no outside to shift a zone to"),
                "tolerance each side as a plane",
            );
        }
        match frame.along {
            Some(along) if bounds_axis && parallel(along, form.direction()) => {
                let cure = "give a direction across the axis, in the part's coordinates";
                return refuse(format!("`along` runs along the {noun}'s own axis"), cure);
            }
            Some(along) if !bounds_axis && (has_axis || !parallel(along, form.direction())) => {
                return refuse(
                    format!("this zone lies along the {noun}'s surface, whatever `along` says"),
                    "remove it",
                );
            }
            _ => {}
        }
        if frame.projected.is_some() {
            let primary =
                self.drawing.primary_plane(&frame.datums).map(|member| self.drawing.members[member].form.direction());
            if !bounds_axis {
                return refuse("`P` projects the zone of an axis, and this zone has none".to_owned(), "remove it");
            }
            if primary.is_none_or(|normal| perpendicular(normal, form.direction())) {
                let cure = "make the primary datum the plane that the fastener stands out from";
                return refuse("`P` needs a primary datum plane that the axis crosses".to_owned(), cure);
            }
        }
        Ok(())
    }
}
