//! Reads a part, with its features and dimensions.

use super::value::{Table, Value};
use crate::study::keys::{DIMENSION, FEATURE, Keys, PART, SIDE, SIZE, TOLERANCE};
use crate::study::{
    Characteristic, DatumSystem, Dimension, Feature, FeatureFaces, Frame, IgnoredPmi, Iso2768, Mistake, Origin, Part,
    Selector, Size, Spanned, StatedSize, Tag, Tolerance, Tuning, Units, quoted, suggest,
};

const TAG_KEYS: [&str; 4] = ["at", "color", "face", "pmi"];

const COLOURS: [(&str, [u8; 3]); 8] = [
    ("red", [255, 0, 0]),
    ("green", [0, 255, 0]),
    ("blue", [0, 0, 255]),
    ("yellow", [255, 255, 0]),
    ("magenta", [255, 0, 255]),
    ("cyan", [0, 255, 255]),
    ("black", [0, 0, 0]),
    ("white", [255, 255, 255]),
];

pub fn part(value: Value) -> Part {
    let key = value.key.clone().map(str::to_owned);
    let mut part = Part { product: key.clone(), key, ..Part::default() };
    let Some(table) = value.table(&PART) else { return part };
    part.product = table.spanned("product", |value| value.text().map(str::to_owned)).unwrap_or(part.product);
    for value in table.get("general").map(Value::items).unwrap_or_default() {
        general(&value, &mut part);
    }
    part.frame = table.read("frame", |value| value.notation(|text, _| own_frame(text)));
    part.capability = table.read("capability", Value::positive);
    part.features = table.named("features").iter().map(feature).collect();
    table.report_repeats("the datum letter", part.features.iter().filter_map(|feature| feature.datum.as_ref()));
    part.dimensions = table.list("dimensions", |value| dimension(value, &part));
    part.ignore_pmi = table.read("ignore_pmi", ignored_pmi).unwrap_or_default();
    part
}

fn general(value: &Value, part: &mut Part) -> Option<()> {
    let class = if value.is_table() { None } else { Iso2768::parse(value.text()?) };
    let repeated = if let Some(class) = class {
        part.general_class.replace(value.notation(|_, _| class)?).is_some()
    } else {
        let tolerance = tolerance(value)?;
        if !matches!(tolerance.frame.kind, Characteristic::Profile | Characteristic::Position) {
            let message = format!("{} cannot be a general tolerance", tolerance.frame.kind.word());
            return value.report(message, "write `profile 0.4 | A | B | C` or `ISO 2768-mK`");
        }
        part.general_frame.replace(tolerance).is_some()
    };
    if repeated { value.report("a part has one general frame and one ISO 2768 class", "keep one") } else { Some(()) }
}

fn own_frame(text: &str) -> Result<DatumSystem, Mistake> {
    let datums = DatumSystem::parse(text)?;
    if datums == DatumSystem::Nominal {
        return Err(Mistake::new("`frame` says what `nominal` stands on", "give datum letters: `A | B | C`"));
    }
    Ok(datums)
}

fn ignored_pmi(value: &Value) -> Option<IgnoredPmi> {
    if value.is_flag() {
        return value.flag()?.then_some(IgnoredPmi::All);
    }
    Some(IgnoredPmi::Annotations(value.items().iter().filter_map(|item| item.spanned(annotation)).collect()))
}

fn annotation(value: &Value) -> Option<String> {
    if value.is_whole_number() { value.number().map(|id| format!("#{id}")) } else { value.name() }
}

fn feature(value: &Value) -> Feature {
    let key = value.key.clone().map(str::to_owned);
    if key.contains('.') || key.is_empty() {
        value.report_key("a feature's name cannot be empty or hold a dot", "rename it: references are `part.feature`");
    }
    let Some(table) = value.table(&FEATURE) else { return Feature { key, ..Feature::default() } };
    let feature = Feature {
        key,
        faces: faces(&table),
        datum: table.spanned("datum", datum_letter),
        size: table.read("size", |value| tuned(value, &SIZE, Size::parse)).map(stated_size),
        tolerances: table.list("tolerances", tolerance),
        perfect: table.spanned("perfect", Value::flag).filter(|flag| flag.value).map(|flag| flag.span),
        annotations: table.list("annotations", |value| value.spanned(annotation)),
    };
    if let Some(span) = feature.perfect.as_ref().filter(|_| !feature.tolerances.is_empty()) {
        table.report(span, "a perfect feature has no tolerances", "leave out `perfect` or `tolerances`");
    }
    feature
}

fn datum_letter(value: &Value) -> Option<String> {
    let letter = value.text()?.trim().to_uppercase();
    let is_name = letter.starts_with(char::is_alphabetic) && letter.chars().all(|c| c.is_ascii_alphanumeric());
    if is_name && letter != "NOMINAL" {
        return Some(letter);
    }
    value.report(
        format!("{} is not a datum letter", quoted(&letter)),
        "write one like `A`; modifiers and common datums (`A-B`) go in the frames that refer to it",
    )
}

fn faces(table: &Table) -> Option<FeatureFaces> {
    let Some(sides) = table.get("sides") else { return tag(table).map(FeatureFaces::Tagged) };
    if let Some(other) = TAG_KEYS.iter().find_map(|key| table.get(key)) {
        return other.report("a feature with `sides` has no tag of its own", "put a tag in each of the sides");
    }
    let wanted = "two tags: `[{ at = [0, 4, 9] }, { at = [0, -4, 9] }]`";
    sides.spanned(|sides| sides.exactly(wanted, |side| tag(&side.table(&SIDE)?))).map(FeatureFaces::Sides)
}

fn tag(table: &Table) -> Option<Tag> {
    let given: Vec<_> = TAG_KEYS.iter().filter_map(|key| table.get(key)).collect();
    match given[..] {
        [value] => value.spanned(selectors),
        [first, second, ..] => {
            second.report(format!("`{}` and `{}` both say which faces these are", first.key, second.key), "keep one")
        }
        [] => {
            let cure = "add `at`, `color`, `face` or `pmi`; `polytol inspect MODEL` lists tags to paste";
            table.report(&table.span, "nothing says which faces these are", cure);
            None
        }
    }
}

fn selectors(value: &Value) -> Option<Vec<Spanned<Selector>>> {
    let selector = |item: &Value| match value.key.value {
        "at" => item.point().map(Selector::At),
        "color" => colour(item).map(Selector::Color),
        "face" => item.name().map(Selector::Name),
        _ => annotation(item).map(Selector::Pmi),
    };
    if value.key.value == "at" && !value.items().first().is_some_and(Value::is_list) {
        return Some(vec![value.spanned(selector)?]);
    }
    value.several(|item| item.spanned(selector))
}

fn colour(value: &Value) -> Option<[u8; 3]> {
    let text = value.text()?.trim();
    let digits: Option<Vec<_>> = text.trim_start_matches('#').chars().map(|c| Some(c.to_digit(16)? as u8)).collect();
    match digits.as_deref() {
        Some(&[r, g, b]) => Some([r, g, b].map(|digit| digit * 17)),
        Some(six @ [_, _, _, _, _, _]) => Some([0, 2, 4].map(|at| six[at] * 16 + six[at + 1])),
        _ => (COLOURS.iter().find(|(name, _)| name.eq_ignore_ascii_case(text)).map(|(_, colour)| *colour))
            .or_else(|| value.report(format!("{} is not a colour", quoted(text)), "write one like `#ff0000`")),
    }
}

fn tolerance(value: &Value) -> Option<Tolerance> {
    tuned(value, &TOLERANCE, Frame::parse).map(|(frame, tuning)| Tolerance { frame, tuning, origin: Origin::Study })
}

fn stated_size((size, tuning): (Spanned<Size>, Tuning)) -> StatedSize {
    StatedSize { size, tuning, origin: Origin::Study }
}

/// A notation on its own, or as the first key of a table that also tunes it.
fn tuned<T>(
    value: &Value,
    keys: &'static Keys,
    parse: fn(&str, Units) -> Result<T, Mistake>,
) -> Option<(Spanned<T>, Tuning)> {
    if !value.is_table() {
        return Some((value.notation(parse)?, Tuning::default()));
    }
    let table = value.table(keys)?;
    let tuning = tuning(&table);
    Some((table.get(keys.keys[0].name)?.notation(parse)?, tuning))
}

fn tuning(table: &Table) -> Tuning {
    let (min, max) = (table.spanned("min", Value::width), table.read("max", Value::width));
    if let Some(min) = min.as_ref().filter(|min| max.is_some_and(|max| min.value > max)) {
        table.report(&min.span, "`min` is above `max`", "they are the least and the greatest width to allocate");
    }
    Tuning {
        capability: table.read("capability", Value::positive),
        weight: table.read("weight", Value::positive),
        frozen: table.read("frozen", Value::flag).unwrap_or(false),
        min: min.map(|min| min.value),
        max,
    }
}

fn dimension(value: &Value, part: &Part) -> Option<Dimension> {
    let table = value.table(&DIMENSION)?;
    let [from, to] = ["from", "to"].map(|key| table.spanned(key, |value| feature_key(value, part)));
    let tuning = tuning(&table);
    let size = match table.get("size") {
        Some(size) => size.notation(Size::parse)?,
        None => Spanned::new(Size::default(), table.span.clone()),
    };
    let (from, to) = (from?, to?);
    if from.value == to.value {
        return value.report("the dimension runs from a feature to itself", "name two features");
    }
    Some(Dimension { from, to, size: stated_size((size, tuning)) })
}

fn feature_key(value: &Value, part: &Part) -> Option<String> {
    let text = value.text()?;
    let key = text.strip_prefix(part.key.as_str()).and_then(|rest| rest.strip_prefix('.')).unwrap_or(text);
    part.feature(key).map(|_| key.to_owned()).or_else(|| {
        let cure = suggest(key, part.features.iter().map(|feature| feature.key.as_str()));
        value.report(format!("{} has no feature {}", quoted(&part.key), quoted(key)), cure)
    })
}
