//! Reads instances, joints and references.

use super::value::{Table, Value};
use crate::study::keys::{CONTACTS, INSTANCE, JOINT};
use crate::study::{InstanceChoice, Joint, JointKind, NamedInstance, Part, Reference, Spanned, quoted, suggest};

pub fn instance(value: Value, parts: &[Part]) -> NamedInstance {
    let name = value.key.clone().map(str::to_owned);
    if parts.iter().any(|part| part.key.value == name.value) {
        value.report_key(format!("{} is already the name of a part", quoted(&name)), "give the instance another");
    }
    let table = value.table(&INSTANCE);
    let part = table.as_ref().and_then(|table| table.spanned("part", |value| part_key(value, parts)));
    let choice = table.and_then(|table| choice(&table)).filter(|_| part.is_some());
    NamedInstance { name, part: part.unwrap_or_default(), choice }
}

fn part_key(value: &Value, parts: &[Part]) -> Option<String> {
    let (key, keys) = (value.text()?, parts.iter().map(|part| part.key.as_str()));
    if keys.clone().any(|known| known == key) {
        return Some(key.to_owned());
    }
    value.report(format!("the study has no part {}", quoted(key)), suggest(key, keys))
}

fn choice(table: &Table) -> Option<Spanned<InstanceChoice>> {
    match (table.get("near"), table.get("path")) {
        (Some(near), None) => near.spanned(|near| near.point().map(InstanceChoice::Near)),
        (None, Some(path)) => path.spanned(|path| path.name().map(InstanceChoice::Path)),
        _ => {
            let cure = "`polytol inspect MODEL` lists the instances";
            table.report(&table.span, "an instance needs either `near` or `path`", cure);
            None
        }
    }
}

pub fn joints(study: &Table) -> Vec<Joint> {
    let joints = study.list("joints", joint);
    study.report_repeats("the joint name", joints.iter().filter_map(|joint| joint.name.as_ref()));
    joints
}

fn joint(value: &Value) -> Option<Joint> {
    let table = value.table(&JOINT)?;
    let wanted = "two features: `[\"housing.bore\", \"shaft.journal\"]`";
    Some(Joint {
        name: table.spanned("name", Value::name),
        contact: table.spanned("contact", |value| value.word(&CONTACTS)),
        total_clearance: table.spanned("total_clearance", Value::width),
        distance: table.spanned("distance", Value::length),
        kind: table.spanned("type", |value| value.word(&JointKind::WORDS)),
        at: table.spanned("at", Value::point),
        between: table.spanned("between", |value| value.exactly(wanted, reference))?,
        span: table.span,
    })
}

pub fn reference(value: &Value) -> Option<Reference> {
    let text = value.text()?;
    match text.trim().rsplit_once('.') {
        Some((owner, feature)) if !owner.is_empty() && !feature.is_empty() => {
            Some(Reference { owner: owner.to_owned(), feature: feature.to_owned(), span: value.span.clone() })
        }
        _ => value.report(format!("{} names no feature", quoted(text)), "write `part.feature` or `instance.feature`"),
    }
}
