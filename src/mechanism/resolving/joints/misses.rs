//! Says why the features of a joint do not meet in the model.

use super::{Meeting, Stated};
use crate::geometry::thresholds::TOUCHING;
use crate::mechanism::resolving::builder::Builder;
use crate::mechanism::resolving::form::{Form, aligned};
use crate::mechanism::resolving::gaps::{Medium, across, common_length, radial_offset};
use crate::mechanism::resolving::pairs::{self, Pair};
use crate::mechanism::resolving::scene::Site;
use crate::study::{Joint, Problem, Units};

const CHECK_THE_TAGS: &str =
    "check that the tags select the faces that meet; `polytol init` lists the joints of a model";
/// Only this many sites on each side are searched for the pair that comes nearest to meeting.
const SITES_SEARCHED: usize = 2000;

pub(super) fn meeting(joint: &Joint, from: &Form, to: &Form) -> Result<Meeting, Problem> {
    Meeting::of(from, to).ok_or_else(|| {
        let [first, second] = &joint.between.value;
        let message = format!("`{first}` is a {} and `{second}` is a {}, which cannot meet", from.noun(), to.noun());
        Problem::at(
            &joint.between.span,
            message,
            "a joint is a plane or a shaft on a plane, a shaft in a hole, or a tab or a shaft in a slot",
        )
    })
}

pub(super) fn explain(builder: &Builder, stated: &Stated) -> Problem {
    let ([first, second], span) = (&stated.joint.between.value, &stated.joint.between.span);
    let units = builder.study.units;
    if let Some(apart) = facing_distance(stated) {
        let drawn = format!("`{first}` and `{second}` are drawn {} apart", length(apart, units));
        let cure = format!(
            "`distance = {}` holds them so, and `contact = \"floating\"` lets the gap close",
            units.number(apart)
        );
        return match &stated.joint.distance {
            Some(distance) => {
                Problem::at(&distance.span, format!("{drawn}, not {}", length(distance.value, units)), cure)
            }
            None => Problem::at(span, format!("{drawn}, but a seated joint's faces must touch"), cure),
        };
    }
    let [from, to] = stated.sites.each_ref().map(|sites| &sites[..sites.len().min(SITES_SEARCHED)]);
    let all = from.iter().flat_map(|a| to.iter().map(move |b| (*a, *b))).filter(|(a, b)| a.entry != b.entry);
    let apart = |(a, b): &(&Site, &Site)| a.bounds.centre().distance(b.bounds.centre());
    match all.min_by(|a, b| apart(a).total_cmp(&apart(b))) {
        Some((a, b)) => {
            let reason = reason(&a.form, &b.form, units);
            Problem::at(span, format!("`{first}` and `{second}` do not meet in the model: {reason}"), CHECK_THE_TAGS)
        }
        None => Problem::at(
            span,
            format!("`{first}` and `{second}` are on the same instance"),
            "a joint is between two instances",
        ),
    }
}

fn length(length: f64, units: Units) -> String {
    format!("{} {}", units.number(length), units.symbol())
}

/// The least gap at which the faces of a joint that is no fit do face each other, if that is not the one asked for.
fn facing_distance(stated: &Stated) -> Option<f64> {
    let wanted = stated.distance().filter(|_| !stated.meeting.is_fit())?;
    let measure =
        |a: &Site, b: &Site| if a.entry == b.entry { Vec::new() } else { across(&a.form, &b.form, Medium::Air) };
    let least =
        pairs::in_sight(&stated.sites[0], &stated.sites[1], &measure).iter().map(Pair::drawn).reduce(f64::min)?;
    (least >= 0.0 && (least - wanted).abs() > TOUCHING).then_some(least)
}

fn reason(a: &Form, b: &Form, units: Units) -> String {
    let (first, second) = (a.direction(), b.direction());
    match (a, b) {
        _ if !aligned(a, b) => "they are not parallel".to_owned(),
        (Form::Plane(_), Form::Plane(_)) if first.dot(second) > 0.0 => "they look the same way".to_owned(),
        (Form::Plane(a), Form::Plane(b)) if a.overlap(b).is_some() => {
            format!("each lies {} behind the other", length(-a.height_of(b), units))
        }
        (Form::Plane(plane), Form::Cylinder(shaft)) | (Form::Cylinder(shaft), Form::Plane(plane))
            if plane.height(shaft.middle()) < shaft.diameter / 2.0 - TOUCHING =>
        {
            format!(
                "the shaft reaches {} behind the plane",
                length(shaft.diameter / 2.0 - plane.height(shaft.middle()), units)
            )
        }
        (Form::Cylinder(a), Form::Cylinder(b)) if common_length(a, b).is_some() => {
            let [first, second, apart] = [a.diameter, b.diameter, radial_offset(a, b).length()];
            format!(
                "they are ⌀{} and ⌀{}, with their axes {} apart",
                units.number(first),
                units.number(second),
                length(apart, units)
            )
        }
        (Form::Cylinder(_), Form::Cylinder(_)) => "they share no length".to_owned(),
        (Form::Width(_), _) | (_, Form::Width(_)) => "the one does not lie in the other".to_owned(),
        _ => "they do not overlap".to_owned(),
    }
}
