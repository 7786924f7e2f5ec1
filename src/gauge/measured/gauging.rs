//! Tries a measured part in one gauge.

use super::datums::{Seating, seat};
use super::finding::{Conformance, Finding, SLACK, Subject};
use super::settle::{Goal, settle};
use super::survey::Survey;
use super::wall::{Contact, Wall};
use super::zones::Gauged;
use crate::gauge::Boundary;
use crate::gauge::boundary::surrounds;
use crate::geometry::Placement;
use crate::mechanism::{GaugeId, Mechanism, Shape};

const POSITION: &str = "it fails the position condition: the boundary's axis is not inside it";
const CONTAINMENT: &str = "it fails the containment condition: it crosses the boundary";
const NO_TILT: &str = "its points do not show its tilt; spread them over the feature";

/// A finding for each floating datum feature, and then for each of these zones of the gauge.
pub fn judge(survey: &Survey, gauge: GaugeId, zones: &[usize]) -> Vec<Finding> {
    let part = survey.part;
    let mut findings: Vec<Finding> = zones.iter().map(|&index| unmeasured(survey, index)).collect();
    let measured = zones.iter().zip(&mut findings).filter(|(index, _)| survey.has(part.zones[**index].feature));
    let mut measured: Vec<(usize, &mut Finding)> = measured.map(|(&index, finding)| (index, finding)).collect();
    if measured.is_empty() {
        return findings;
    }
    match seat(survey, &part[gauge]).and_then(|seating| fill_in(survey, gauge, seating, &mut measured)) {
        Ok(datums) => datums.into_iter().chain(findings).collect(),
        Err(reason) => {
            measured.iter_mut().for_each(|(_, finding)| finding.note.clone_from(&reason));
            findings
        }
    }
}

fn unmeasured(survey: &Survey, index: usize) -> Finding {
    let (part, zone) = (survey.part, &survey.part.zones[index]);
    Finding {
        feature: survey.name(zone.feature).to_owned(),
        tolerance: part[zone.tolerance].label.clone(),
        boundary: Boundary::of_zone(part, index).map(|boundary| boundary.size),
        stated: Some(zone.width),
        note: "it has no points".into(),
        ..Finding::default()
    }
}

/// Returns the findings of the floating datums.
fn fill_in(
    survey: &Survey,
    gauge: GaugeId,
    seating: Seating,
    findings: &mut [(usize, &mut Finding)],
) -> Result<Vec<Finding>, String> {
    let (part, mut gauged) = (survey.part, Vec::new());
    for (index, finding) in findings.iter_mut() {
        let scan = survey.scan(part.zones[*index].feature, &seating.pose)?;
        finding.note = if scan.shows_tilt { String::new() } else { NO_TILT.into() };
        gauged.push(Gauged::new(part, *index, &scan));
    }
    let floating = Boundary::of_datums(part, gauge);
    let stop = |boundary: &Boundary| {
        let (feature, scan) = (&part[boundary.feature], survey.scan(boundary.feature, &seating.pose)?);
        Ok(Contact::of_size(&feature.shape, &scan, boundary.size, surrounds(feature, boundary.material)))
    };
    let mut stops: Vec<Contact> = floating.iter().map(stop).collect::<Result<_, String>>()?;
    let (mut contacts, mut planes): (Vec<_>, _) =
        (gauged.iter().map(|own| own.contact.clone()).collect(), seating.stops);

    let mut pose = settle(&mut contacts, &mut Vec::new(), &seating.freedoms, Goal::Worst);
    let margins = |contacts: &[Contact], pose: &Placement| -> Vec<(f64, bool)> {
        let each = findings.iter().zip(&gauged).zip(contacts);
        each.map(|(((index, _), own), contact)| margin(part, *index, own, contact, pose)).collect()
    };
    let centred = margins(&contacts, &pose);
    stops.iter_mut().chain(&mut planes).for_each(|stop| stop.move_points(&pose));
    if stops.iter().any(|stop| stop.margin() < 0.0) {
        // Datums that are each centred in turn need not be where they fit their boundaries together.
        let eased = settle(&mut stops, &mut planes, &seating.with_shift, Goal::Worst);
        contacts.iter_mut().for_each(|contact| contact.move_points(&eased));
        pose = eased * pose;
    }
    let datums = floating.iter().zip(&seating.sizes).zip(&stops);
    let datums = datums.map(|((boundary, &size), stop)| of_datum(survey, boundary, size, stop.margin())).collect();
    if !stops.is_empty() {
        stops.append(&mut planes);
        pose = settle(&mut contacts, &mut stops, &seating.with_shift, Goal::Worst) * pose;
    }
    let shifted = margins(&contacts, &pose);

    for (((index, finding), own), (before, after)) in findings.iter_mut().zip(&gauged).zip(centred.iter().zip(shifted))
    {
        let (margin, is_around) = after;
        (finding.size, finding.bonus) = (own.envelope.map(|envelope| envelope.size), own.bonus);
        finding.deviation = Some(part.zones[*index].width + own.bonus.unwrap_or(0.0) - before.0);
        (finding.shift, finding.margin) = ((!floating.is_empty()).then_some(margin - before.0), Some(margin));
        if margin < -SLACK || !is_around {
            let is_plain = Boundary::of_zone(part, *index).is_some_and(|boundary| boundary.is_plain(part));
            finding.conformance = Conformance::Fail;
            finding.note = if !is_around {
                POSITION
            } else if is_plain {
                CONTAINMENT
            } else {
                ""
            }
            .into();
        } else if finding.note.is_empty() {
            finding.conformance = Conformance::Pass;
        }
    }
    Ok(datums)
}

/// The margin, and whether the position condition holds.
///
/// A hole that lies beside its pin is clear of it. Its margin is then what the hole would have to grow by.
fn margin(part: &Mechanism, zone: usize, gauged: &Gauged, contact: &Contact, pose: &Placement) -> (f64, bool) {
    let pin = contact.walls.iter().find_map(|(wall, _)| match *wall {
        Wall::Round { radius, is_pin: true, .. } => Some(radius),
        _ => None,
    });
    if let (Some(radius), Some(envelope), Shape::Cylinder(drawn)) =
        (pin, gauged.envelope, &part[part.zones[zone].feature].shape)
    {
        let off = envelope.moved(pose).eccentricity(drawn.ends.map(|end| end + contact.offset));
        if 2.0 * off >= envelope.size {
            return (envelope.size - 2.0 * (off + radius), false);
        }
    }
    (contact.margin(), true)
}

/// `together` is its margin where all the floating datums fit best at once.
fn of_datum(survey: &Survey, boundary: &Boundary, size: f64, together: f64) -> Finding {
    let (part, id) = (survey.part, boundary.feature);
    let alone = (size - boundary.size) * if surrounds(&part[id], boundary.material) { 1.0 } else { -1.0 };
    let margin = if together < -SLACK { together.min(alone) } else { alone };
    let conformance = Conformance::of_margin(margin);
    Finding {
        feature: survey.name(id).to_owned(),
        subject: Subject::Datum,
        tolerance: format!("datum of {}", part[boundary.gauge].name),
        conformance,
        boundary: Some(boundary.size),
        size: Some(size),
        margin: Some(margin),
        note: if conformance == Conformance::Fail { CONTAINMENT.into() } else { String::new() },
        ..Finding::default()
    }
}
