//! The limits of sizes and dimensions, checked against the model as drawn.

use super::{Draft, DrawnDimension, DrawnLimits, Statement};
use crate::mechanism::resolving::gaps::distance;
use crate::mechanism::{GapShape, RemarkKind, ToleranceKind};
use crate::study::{self, Drawn, Limits, Problem, Size, StatedSize, quoted};

impl Draft<'_> {
    pub(super) fn add_sizes(&mut self) {
        for (feature, stated) in self.part.features.iter().enumerate() {
            let Some(form) = self.drawing.form(feature) else { continue };
            match (&stated.size, form.is_plane()) {
                (Some(size), true) => {
                    let cure = "use `dimensions` for its distance from another face, or `sides` for a slot or a tab";
                    self.problems.add(
                        &size.size.span,
                        format!("{} is a plane, which has no size", quoted(&stated.key)),
                        cure,
                    );
                }
                (Some(size), false) => {
                    let added = self.add_stated_size(feature, size);
                    self.problems.keep(added);
                }
                (None, true) => {}
                (None, false) => self.add_implied_size(feature),
            }
            let general = self.part.general_class.as_ref().is_some_and(|class| class.envelope);
            self.drawing.features[feature].envelope =
                general || stated.size.as_ref().is_some_and(|size| size.size.envelope);
        }
    }

    fn add_stated_size(&mut self, feature: usize, stated: &StatedSize) -> Result<(), Problem> {
        let mut tolerance = None;
        for member in self.drawing.features[feature].members.clone() {
            let form = &self.drawing.members[member].form;
            let (size, internal) = (form.size().unwrap_or_default(), Some(form.is_internal()));
            let Some([min, max]) = self.limits(stated, size, internal)? else { continue };
            let tolerance = *tolerance.get_or_insert_with(|| {
                self.add_limits_tolerance(self.drawing.name(feature), stated, size, max - min, ToleranceKind::Size)
            });
            self.drawing.members[member].limits = Some(DrawnLimits { min, max, tolerance });
        }
        Ok(())
    }

    /// For a feature that states no size: that of a perfect one, or what a general tolerance gives.
    fn add_implied_size(&mut self, feature: usize) {
        let (name, perfect) = (self.drawing.name(feature), self.drawing.features[feature].perfect);
        let mut tolerance = None;
        for member in self.drawing.features[feature].members.clone() {
            let size = self.drawing.members[member].form.size().unwrap_or_default();
            let class = self.part.general_class.as_ref();
            let general = class.and_then(|class| Some((class.deviation(size).ok()?, self.general_size_text(size)?)));
            let Some((half, text)) = perfect.then(|| (0.0, "perfect size".to_owned())).or(general) else { continue };
            let tolerance = *tolerance.get_or_insert_with(|| {
                self.add_tolerance(format!("{name}: {text}"), ToleranceKind::Size, 2.0 * half, Statement::default())
            });
            self.drawing.members[member].limits = Some(DrawnLimits { min: size - half, max: size + half, tolerance });
        }
        if let Some(tolerance) = tolerance.filter(|_| !perfect) {
            let text = format!("{}, since it states no size", self.drawing.tolerances[tolerance].label);
            self.note(RemarkKind::Assumption, feature, text);
        }
    }

    pub(super) fn add_dimensions(&mut self) {
        for stated in &self.part.dimensions {
            let added = self.add_dimension(stated);
            self.problems.keep(added);
        }
    }

    fn add_dimension(&mut self, stated: &study::Dimension) -> Result<(), Problem> {
        let members =
            |key: &str| self.drawing.features.iter().find(|one| one.key.value == key).map(|one| one.members.clone());
        let (Some(from), Some(to)) = (members(&stated.from), members(&stated.to)) else { return Ok(()) };
        if from.len() > 1 && to.len() > 1 {
            return Err(Problem::at(
                &stated.from.span,
                "both ends of this dimension are patterns",
                "use a position tolerance",
            ));
        }
        let (span, mut tolerance) = (&stated.size.size.span, None);
        for members in from.flat_map(|from| to.clone().map(move |to| [from, to])) {
            let [from, to] = members.map(|member| &self.drawing.members[member].form);
            let measure = distance(from, to, None).map_err(|mistake| mistake.at(&stated.to.span))?;
            if matches!(measure.shape, GapShape::Eccentric(_)) {
                let cure = "use a coaxiality or a position tolerance";
                return Err(Problem::at(
                    &stated.to.span,
                    "these axes coincide, so a dimension between them has no direction",
                    cure,
                ));
            }
            let Some([min, max]) = self.limits(&stated.size, measure.nominal, None)? else {
                let cure =
                    "state them, as in `±0.1`, or give the part a general tolerance such as `general = \"ISO 2768-m\"`";
                return Err(Problem::at(span, "this dimension has no limits", cure));
            };
            let tolerance = *tolerance.get_or_insert_with(|| {
                let name = format!("{}.{} to {}", self.drawing.key, stated.from, stated.to);
                self.add_limits_tolerance(name, &stated.size, measure.nominal, max - min, ToleranceKind::Dimension)
            });
            self.drawing.dimensions.push(DrawnDimension {
                members,
                limits: DrawnLimits { min, max, tolerance },
                span: span.clone(),
            });
        }
        Ok(())
    }

    fn limits(&self, stated: &StatedSize, size: f64, internal: Option<bool>) -> Result<Option<[f64; 2]>, Problem> {
        let drawn = Drawn { size, internal, units: self.study.units };
        stated.size.resolve(drawn, self.part.general_class.as_deref()).map_err(|mistake| mistake.at(&stated.size.span))
    }

    fn add_limits_tolerance(
        &mut self,
        name: String,
        stated: &StatedSize,
        drawn: f64,
        width: f64,
        kind: ToleranceKind,
    ) -> usize {
        let mut statement = Statement::new(&stated.size.span, stated.origin, stated.tuning);
        let nominal = stated.size.nominal.unwrap_or(drawn);
        let text = match stated.size.limits {
            Limits::Unstated => {
                statement.span = None;
                self.general_size_text(nominal).unwrap_or_default()
            }
            Limits::Range { .. } => stated.size.text(self.study.units),
            _ => Size { nominal: Some(nominal), ..stated.size.value.clone() }.text(self.study.units),
        };
        self.add_tolerance(format!("{name}: {text}"), kind, width, statement)
    }

    /// `20 ±0.2 (ISO 2768-m)`.
    fn general_size_text(&self, size: f64) -> Option<String> {
        let (class, units) = (self.part.general_class.as_ref()?, self.study.units);
        Some(format!("{} ±{} ({class})", units.number(size), units.number(class.deviation(size).ok()?)))
    }
}
