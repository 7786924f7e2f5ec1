//! Reads requirements, and checks that each kind has the keys that it needs.

use super::relations::reference;
use super::value::{Table, Value};
use crate::study::keys::{FREEDOM, MOTIONS, REQUIREMENT, SWEEP};
use crate::study::{Freedom, Requirement, RequirementKind, Sweep};

const MOST_SWEEP_STEPS: f64 = 10_000.0;

pub fn requirements(study: &Table) -> Vec<Requirement> {
    let requirements = study.list("requirements", requirement);
    study.report_repeats("the requirement name", requirements.iter().map(|requirement| &requirement.name));
    requirements
}

fn requirement(value: &Value) -> Option<Requirement> {
    let table = value.table(&REQUIREMENT)?;
    let kind = table.spanned("kind", |value| value.word(&RequirementKind::WORDS));
    let fits_kind = kind.as_ref().is_some_and(|kind| check_keys(&table, kind.value));
    let limit = if table.get("zones").is_some() { Value::number } else { Value::length };
    let names = |key| table.read(key, |value| value.several(|name| name.spanned(Value::name))).unwrap_or_default();
    let requirement = Requirement {
        span: table.span.clone(),
        name: table.spanned("name", Value::name).unwrap_or_default(),
        from: table.read("from", |from| from.several(|datum| datum.several(reference))).unwrap_or_default(),
        to: table.read("to", reference),
        min: table.spanned("min", limit),
        max: table.spanned("max", limit),
        at: table.spanned("at", Value::point),
        zones: table.spanned("zones", zones),
        free: table.list("free", |value| value.spanned(freedom)),
        sweep: table.spanned("sweep", sweep),
        hold: table.list("hold", |name| name.spanned(Value::name)),
        joints: names("joints"),
        kind: kind?,
    };
    if let Some((min, _)) = requirement.min.as_ref().zip(requirement.max.as_ref()).filter(|(a, b)| a.value > b.value) {
        table.report(&min.span, "`min` is above `max`", "swap them");
    }
    (fits_kind && check_features(&table, &requirement) && !requirement.name.is_empty()).then_some(requirement)
}

/// Whether it has only keys that mean something for its kind.
fn check_keys(table: &Table, kind: RequirementKind) -> bool {
    use RequirementKind::{Assembly, Clearance, Distance, Wall};
    let (barred, limits): (&[&str], &[&str]) = match kind {
        Assembly => (&["from", "to", "max", "at", "zones", "free"], &[]),
        Distance | Clearance => (&["zones", "joints"], &["min", "max"]),
        Wall => (&["max", "zones", "joints"], &["min"]),
        _ => (&["min", "joints"], &["max", "zones"]),
    };
    let (word, barred): (_, Vec<_>) = (kind.word(), barred.iter().filter_map(|key| table.get(key)).collect());
    for value in &barred {
        let cure = match (value.key.value, kind) {
            ("min", _) => "its figure is the width of a zone, so its limit is `max`",
            ("max", Wall | Assembly) => "its figure is the least value, so its limit is `min`",
            ("from" | "to", _) => "it covers the whole study, or the joints that `joints` names",
            _ => "leave it out",
        };
        value.report_key(format!("`{}` does not apply to a requirement of kind `{word}`", value.key), cure);
    }
    if barred.is_empty() && !limits.is_empty() && limits.iter().all(|key| table.get(key).is_none()) {
        table.report(&table.span, "the requirement has no limit", format!("add `{}`", limits.join("` or `")));
    }
    for key in ["from", "to"].into_iter().filter(|key| kind != Assembly && table.get(key).is_none()) {
        let cure = format!("add `{key} = \"part.feature\"`");
        table.report(&table.span, format!("a requirement of kind `{word}` needs `{key}`"), cure);
    }
    barred.is_empty()
}

/// Whether `from` and `to` are there, and as many as it can use.
fn check_features(table: &Table, requirement: &Requirement) -> bool {
    let kind = requirement.kind.value;
    let takes_one = matches!(kind, RequirementKind::Clearance | RequirementKind::Wall) || requirement.zones.is_some();
    if let Some(second) = requirement.from.iter().flatten().nth(1).filter(|_| takes_one) {
        table.report(&second.span, "this requirement is between two features", "give `from` one feature");
        return false;
    }
    kind == RequirementKind::Assembly || (!requirement.from.is_empty() && requirement.to.is_some())
}

fn zones(value: &Value) -> Option<[f64; 2]> {
    let widths = value.exactly("two widths: `[0.1, 0.2]`", Value::width)?;
    if widths.contains(&0.0) {
        return value
            .report("a zone of no width cannot be scaled", "widen it; for one zone, write `max` and no `zones`");
    }
    Some(widths)
}

fn freedom(value: &Value) -> Option<Freedom> {
    let table = value.table(&FREEDOM)?;
    match (table.get("translate"), table.get("rotate"), table.get("about")) {
        (Some(direction), None, None) => direction.direction().map(Freedom::Translate),
        (None, Some(axis), Some(about)) => {
            axis.direction().zip(about.point()).map(|(axis, about)| Freedom::Rotate { axis, about })
        }
        _ => value.report(
            "a free motion is a slide, or a turn about an axis through a point",
            "write `{ translate = [1, 0, 0] }` or `{ rotate = [0, 0, 1], about = [0, 0, 0] }`",
        ),
    }
}

fn sweep(value: &Value) -> Option<Sweep> {
    let table = value.table(&SWEEP)?;
    let (joint, motion) = (table.spanned("joint", Value::name), table.read("motion", |value| value.word(&MOTIONS)));
    let [first, last, step] = ["from", "to", "step"].map(|key| table.read(key, Value::number));
    let (from, to, step) = (first?.min(last?), first?.max(last?), step?.abs());
    if from == to {
        return value.report("the sweep ends where it starts", "give `from` and `to` different values");
    }
    if (to - from) / step > MOST_SWEEP_STEPS {
        return value.report(format!("the sweep has over {MOST_SWEEP_STEPS} steps"), "give it a longer `step`");
    }
    Some(Sweep { joint: joint?, motion, from, to, step })
}
