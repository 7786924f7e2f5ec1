//! Lowers each requirement to the figure that is to be bounded.

use super::builder::Builder;
use super::form::aligned;
use super::gaps::{Measure, Medium, across, distance, overrun};
use super::holds::Restraint;
use super::pairs::{self, Pair};
use super::scene::Site;
use crate::geometry::thresholds::{PARALLEL, TOUCHING};
use crate::geometry::{Point, Twist};
use crate::mechanism::{Contact, Figure, Gap, GapShape, JointId, Requirement};
use crate::study::{self, Problem, RequirementKind};

/// The name of the row that a study with floating joints gets without asking.
const IMPLICIT_ASSEMBLY: &str = "assembly";

/// Planes of two parts that are drawn behind each other by no more than this, in millimetres, cut into each other.
pub const DEEPEST_OVERRUN: f64 = 1.0;

/// A gap that is drawn wider than this cannot become a feature's least by small displacements.
fn rival_of(least: f64) -> f64 {
    2.0 * least.abs() + 10.0
}

impl<'a> Builder<'a> {
    /// All of them, unless one is named.
    pub fn add_requirements(&mut self, only: Option<&str>) {
        for stated in self.study.requirements.iter().filter(|stated| only.is_none_or(|name| name == *stated.name)) {
            let (figure, restraint) = (self.figure(stated), self.restraint(stated));
            if let Some(figure) = self.problems.keep(figure).flatten() {
                let [min, max] = [&stated.min, &stated.max].map(|limit| limit.as_deref().copied());
                let max = max.or(stated.zones.is_some().then_some(1.0));
                self.add_requirement(stated.name.value.clone(), stated.kind.value, [min, max], figure, restraint);
            }
        }
        let is_asked = self.study.requirements.iter().any(|stated| stated.kind.value == RequirementKind::Assembly);
        let joints = self.floating_joints(|_| true);
        if self.study.assembly && only.is_none() && !is_asked && !joints.is_empty() {
            let is_taken = self.study.requirements.iter().any(|stated| stated.name.value == IMPLICIT_ASSEMBLY);
            let name =
                if is_taken { format!("{IMPLICIT_ASSEMBLY} of all joints") } else { IMPLICIT_ASSEMBLY.to_owned() };
            let figure = Figure::Assembly { joints };
            self.add_requirement(name, RequirementKind::Assembly, [None; 2], figure, Restraint::default());
        }
    }

    fn add_requirement(
        &mut self,
        name: String,
        kind: RequirementKind,
        [min, max]: [Option<f64>; 2],
        figure: Figure,
        Restraint { holds, held, sweep }: Restraint,
    ) {
        let (nominal, min) = match &figure {
            Figure::Gaps { gaps, .. } => (gaps.iter().map(Gap::drawn).reduce(f64::min), min),
            Figure::Zone(_) => (Some(0.0), min),
            Figure::Assembly { .. } => (None, min.or(Some(0.0))),
        };
        let kind = kind.word();
        self.mechanism.requirements.push(Requirement { name, kind, min, max, nominal, figure, holds, held, sweep });
    }

    /// None where a mistake is already reported.
    fn figure(&mut self, stated: &study::Requirement) -> Result<Option<Figure>, Problem> {
        let Some(to) = &stated.to else { return self.assembly(stated).map(Some) };
        let mut covered = |references: &Vec<study::Reference>| {
            let each: Vec<_> = references.iter().map(|reference| self.covered(reference)).collect();
            each.into_iter().collect::<Option<Vec<_>>>().map(|sites| sites.concat())
        };
        let from: Vec<Option<Vec<&Site>>> = stated.from.iter().map(&mut covered).collect();
        let (Some(from), Some(to)) = (from.into_iter().collect::<Option<Vec<_>>>(), self.covered(to)) else {
            return Ok(None);
        };
        match (stated.kind.value, &from[..]) {
            (_, []) => Ok(None),
            (kind, _) if kind.is_zone() => self.zone_fit(stated, &from, &to).map(|fit| Some(Figure::Zone(fit))),
            (_, [from]) => self.gaps(stated, from, &to).map(Some),
            (kind, _) => {
                let message = format!("a {} is taken from one feature, not from a datum system", kind.word());
                Err(Problem::at(
                    &stated.from[1][0].span,
                    message,
                    "keep the one that it is measured from, or use `kind = \"position\"`",
                ))
            }
        }
    }

    fn floating_joints(&self, is_wanted: impl Fn(&JointId) -> bool) -> Vec<JointId> {
        let joints = (0..self.mechanism.joints.len()).map(JointId).filter(is_wanted);
        joints.filter(|&joint| self.mechanism[joint].contact == Contact::Floating).collect()
    }

    fn assembly(&mut self, stated: &study::Requirement) -> Result<Figure, Problem> {
        let listed: Vec<JointId> = stated.joints.iter().flat_map(|name| self.joints_named(name)).collect();
        let joints = self.floating_joints(|joint| stated.joints.is_empty() || listed.contains(joint));
        if joints.is_empty() && !listed.is_empty() {
            let cure = "`assembly` measures the play of floating joints; list one of those";
            return Err(Problem::at(&stated.joints[0].span, "every joint that this lists is seated", cure));
        }
        Ok(Figure::Assembly { joints })
    }

    fn gaps(&mut self, stated: &study::Requirement, from: &[&'a Site], to: &[&'a Site]) -> Result<Figure, Problem> {
        let kind = stated.kind.value;
        let two_sided = kind == RequirementKind::Distance
            || (kind == RequirementKind::Clearance && from[0].form.is_plane() && to[0].form.is_plane());
        if let Some(max) = stated.max.as_ref().filter(|_| !two_sided) {
            let message = format!("this {} has only a least value, so `max` cannot be judged", kind.word());
            return Err(Problem::at(&max.span, message, "remove `max`, or use `kind = \"distance\"`"));
        }
        if let Some(at) = stated.at.as_ref().filter(|_| kind != RequirementKind::Distance) {
            let message = format!("a {} holds wherever the surfaces face each other, not at a point", kind.word());
            return Err(Problem::at(&at.span, message, "remove `at`, or use `kind = \"distance\"`"));
        }
        let pairs = match kind {
            RequirementKind::Distance => self.distances(stated, from, to)?,
            _ => facing_pairs(stated, [from, to], two_sided, self.is_moved)?,
        };
        let mut gaps = Vec::new();
        for Pair { from, to, measures } in pairs {
            for measure in measures {
                if let Some(free) = stated.free.iter().find(|free| changes(&self.twist(&free.value), &measure)) {
                    let message = format!("this motion changes the {} itself, so it cannot be tolerated", kind.word());
                    return Err(Problem::at(
                        &free.span,
                        message,
                        "to keep a joint at its drawn position, list it under `hold`",
                    ));
                }
                gaps.push(self.gap(from, to, measure));
            }
        }
        Ok(Figure::Gaps { gaps, two_sided })
    }

    fn distances(
        &self,
        stated: &study::Requirement,
        from: &[&'a Site],
        to: &[&'a Site],
    ) -> Result<Vec<Pair<'a>>, Problem> {
        let (first, second) = (&stated.from[0][0], stated.to.as_ref().unwrap_or(&stated.from[0][0]));
        let mut pairs = Vec::new();
        for &end in to {
            let starts: Vec<_> =
                from.iter().filter(|start| first.owner != second.owner || start.entry == end.entry).collect();
            if starts.len() > 1
                && to
                    .iter()
                    .any(|other| other.key() != end.key() && (first.owner != second.owner || other.entry == end.entry))
            {
                let message =
                    format!("`{first}` and `{second}` each cover several features, so the distance is ambiguous");
                return Err(Problem::at(
                    &first.span,
                    message,
                    "name one instance under [instances], or one member as in `holes[2]`",
                ));
            }
            for &start in starts.into_iter().filter(|start| start.key() != end.key()) {
                let at = stated.at.as_ref().map(|at| self.scene.carried(end, at.value));
                let measure = distance(&start.form, &end.form, at).map_err(|mistake| mistake.at(&second.span))?;
                pairs.push(Pair { from: start, to: end, measures: vec![measure] });
            }
        }
        if pairs.is_empty() {
            return Err(Problem::at(
                &second.span,
                "`from` and `to` are the same feature",
                "for two instances, name each under [instances]",
            ));
        }
        Ok(pairs)
    }
}

fn facing_pairs<'a>(
    stated: &study::Requirement,
    [from, to]: [&[&'a Site]; 2],
    two_sided: bool,
    is_moved: bool,
) -> Result<Vec<Pair<'a>>, Problem> {
    let (first, second) = (&stated.from[0][0], stated.to.as_ref().unwrap_or(&stated.from[0][0]));
    let medium = if stated.kind.value == RequirementKind::Wall { Medium::Material } else { Medium::Air };
    let within_instance = medium == Medium::Material && first.owner == second.owner;
    let measure = |a: &Site, b: &Site| {
        let mut found =
            if within_instance && a.entry != b.entry { Vec::new() } else { across(&a.form, &b.form, medium) };
        if found.is_empty() && medium == Medium::Air && a.entry != b.entry {
            found.extend(overrun(&a.form, &b.form).filter(|cut| is_moved || cut.nominal >= -DEEPEST_OVERRUN));
        }
        found
    };
    let pairs =
        if two_sided { pairs::in_sight(from, to, &measure) } else { pairs::nearest(from, to, rival_of, &measure) };
    let are_round = from[0].form.cylinder().is_some() && to[0].form.cylinder().is_some();
    if pairs.is_empty() && !are_round && !aligned(&from[0].form, &to[0].form) {
        let message = format!("`{first}` and `{second}` are not parallel, so they have no one {}", stated.kind.word());
        return Err(Problem::at(&second.span, message, "tag surfaces that lie along each other"));
    }
    // In a sweep they may come to face each other elsewhere.
    if !pairs.is_empty() || stated.sweep.is_some() {
        return Ok(pairs);
    }
    let (between, other, other_kind) = match medium {
        Medium::Air => ("air", Medium::Material, "wall"),
        Medium::Material => ("material", Medium::Air, "clearance"),
    };
    let cure = if across(&from[0].form, &to[0].form, other).is_empty() {
        "`kind = \"distance\"` measures between features that do not face each other".to_owned()
    } else {
        format!("did you mean `kind = \"{other_kind}\"`?")
    };
    Err(Problem::at(
        &second.span,
        format!("`{first}` and `{second}` nowhere face each other with {between} between them"),
        cure,
    ))
}

/// Whether a unit motion changes the measure anywhere on its element.
fn changes(motion: &Twist, measure: &Measure) -> bool {
    let slack =
        |point: Point| PARALLEL + motion.rotation.length() * (TOUCHING + PARALLEL * point.distance(motion.origin));
    match &measure.shape {
        GapShape::Normal { element } | GapShape::Lateral { element, .. } => {
            element.polygon(8).into_iter().any(|point| motion.at(point).dot(element.normal).abs() > slack(point))
        }
        GapShape::Radial(axes) | GapShape::Eccentric(axes) => {
            axes.ends.into_iter().any(|point| motion.at(point).cross(axes.direction).length() > slack(point))
        }
    }
}
