//! Requirements of position and orientation: a gauge on the `from` features, and the zones that it carries.

use super::builder::Builder;
use super::drawing::{check_one_datum, is_common_datum};
use super::form::Form;
use super::scene::Site;
use super::snapping::onto_common_axis;
use crate::geometry::Twist;
use crate::mechanism::{Datum, FitZone, Gauge, ZoneFit};
use crate::study::{self, Freedom, Problem, Reference, RequirementKind};

const NAME_ONE: &str = "name one instance under [instances], or one member as in `holes[2]`";

impl Builder<'_> {
    /// `from` has the sites of each datum.
    pub fn zone_fit(
        &mut self,
        stated: &study::Requirement,
        from: &[Vec<&Site>],
        to: &[&Site],
    ) -> Result<ZoneFit, Problem> {
        if let Some(at) = &stated.at {
            let message = format!("a {} holds for the whole feature, not at a point", stated.kind.word());
            return Err(Problem::at(&at.span, message, "remove `at`, or use `kind = \"distance\"`"));
        }
        let mut datums = Vec::new();
        for (references, sites) in stated.from.iter().zip(from) {
            check_datum(stated, references, sites, to)?;
            let common = is_common_datum(&forms(sites)) && (references.len() > 1 || sites[0].form.is_plane());
            datums.push(Datum { features: sites.iter().map(|site| self.feature(site)).collect(), common, shift: None });
        }
        let name =
            |references: &Vec<Reference>| references.iter().map(Reference::to_string).collect::<Vec<_>>().join("-");
        let gauge = self.add_gauge(Gauge {
            name: stated.from.iter().map(name).collect::<Vec<_>>().join(" | "),
            instance: self.mechanism[datums[0].features[0]].instance,
            datums,
            orients_only: false,
            seats: Vec::new(),
            freedoms: Vec::new(),
        });
        let widths = stated.zones.as_deref().copied();
        let mut zone = |site: &Site, width: f64| FitZone {
            feature: self.feature(site),
            shape: site.form.shape().plain_zone(),
            width,
        };
        Ok(ZoneFit {
            gauge,
            targets: to.iter().map(|site| zone(site, widths.map_or(1.0, |[_, width]| width))).collect(),
            reference: widths.map(|[width, _]| zone(from[0][0], width)),
            translates: stated.kind.value != RequirementKind::Position,
            free: stated.free.iter().map(|free| self.twist(&free.value)).collect(),
        })
    }

    /// Made exact against the scene's directions and axes.
    pub fn twist(&self, freedom: &Freedom) -> Twist {
        match *freedom {
            Freedom::Translate(direction) => Twist::slide(self.scene.directions.snap(direction)),
            Freedom::Rotate { axis, about } => {
                let cylinders = self.scene.sites().iter().filter_map(|site| site.form.cylinder());
                Twist::turn(self.scene.directions.snap(axis), onto_common_axis(about, axis, cylinders))
            }
        }
    }
}

fn forms<'a>(sites: &[&'a Site]) -> Vec<&'a Form> {
    sites.iter().map(|site| &site.form).collect()
}

fn check_datum(
    stated: &study::Requirement,
    references: &[Reference],
    sites: &[&Site],
    to: &[&Site],
) -> Result<(), Problem> {
    let first = &references[0];
    let is_repeated = to.iter().any(|site| site.entry != to[0].entry);
    if is_repeated && stated.to.as_ref().is_some_and(|to| to.owner == first.owner) {
        let message = format!("`{}` has several instances, and each would need a gauge of its own", first.owner);
        return Err(Problem::at(&first.span, message, "name one instance under [instances]"));
    }
    if stated.zones.is_some() && sites.len() > 1 {
        return Err(Problem::at(
            &first.span,
            format!("with `zones`, `from` is one feature, but `{first}` covers {}", sites.len()),
            NAME_ONE,
        ));
    }
    check_one_datum(&forms(sites)).map_err(|mistake| mistake.at(&first.span))
}
