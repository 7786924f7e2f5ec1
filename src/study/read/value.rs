//! Typed access to TOML values. What does not fit is reported, and gives none.

use super::syntax::whole_characters;
use crate::geometry::{Point, Vector};
use crate::study::keys::{ALL_TABLES, Keys, words};
use crate::study::{LONGEST_LENGTH, Mistake, Problem, Problems, Span, Spanned, Units, nearest_word, quoted, suggest};
use std::cell::{Cell, RefCell};
use toml::de::DeValue;

pub struct Context<'a> {
    text: &'a str,
    units: Cell<Units>,
    problems: RefCell<Problems>,
}

/// A value with the key that it stands under. The items of a list share the list's key.
#[derive(Clone)]
pub struct Value<'a> {
    pub key: Spanned<&'a str>,
    pub span: Span,
    value: &'a DeValue<'a>,
    context: &'a Context<'a>,
}

/// A table whose keys have been checked.
pub struct Table<'a> {
    pub span: Span,
    keys: &'static Keys,
    entries: Vec<Value<'a>>,
    context: &'a Context<'a>,
}

impl<'a> Context<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, units: Cell::default(), problems: RefCell::default() }
    }

    pub fn set_units(&self, units: Units) {
        self.units.set(units);
    }

    pub fn into_problems(self) -> Problems {
        self.problems.into_inner()
    }
}

impl<'a> Value<'a> {
    pub fn root(value: &'a DeValue<'a>, context: &'a Context<'a>) -> Self {
        Self { key: Spanned::default(), span: 0..0, value, context }
    }

    pub fn report<T>(&self, message: impl Into<String>, cure: impl Into<String>) -> Option<T> {
        self.context.problems.borrow_mut().add(&self.span, message, cure);
        None
    }

    pub fn report_key(&self, message: impl Into<String>, cure: impl Into<String>) {
        self.context.problems.borrow_mut().add(&self.key.span, message, cure);
    }

    fn mismatch<T>(&self, wanted: &str, cure: &str) -> Option<T> {
        let found = match self.value {
            DeValue::String(_) => "text",
            DeValue::Integer(_) | DeValue::Float(_) => "a number",
            DeValue::Boolean(_) => "true or false",
            DeValue::Datetime(_) => "a date",
            DeValue::Array(_) => "a list",
            DeValue::Table(_) => "a table",
        };
        self.report(format!("{} takes {wanted}, not {found}", quoted(&self.key)), cure)
    }

    pub fn is_list(&self) -> bool {
        self.value.is_array()
    }

    pub fn is_table(&self) -> bool {
        self.value.is_table()
    }

    pub fn is_flag(&self) -> bool {
        self.value.is_bool()
    }

    pub fn is_whole_number(&self) -> bool {
        self.value.is_integer()
    }

    pub fn spanned<T>(&self, read: impl FnOnce(&Self) -> Option<T>) -> Option<Spanned<T>> {
        read(self).map(|value| Spanned::new(value, self.span.clone()))
    }

    pub fn flag(&self) -> Option<bool> {
        self.value.as_bool().or_else(|| self.mismatch("true or false", "write `true` or `false`, without quotes"))
    }

    pub fn text(&self) -> Option<&'a str> {
        self.value.as_str().or_else(|| self.mismatch("text", "write one value, in quotes"))
    }

    /// Text that is not blank.
    pub fn name(&self) -> Option<String> {
        let text = self.text()?;
        if text.trim().is_empty() {
            return self.report(format!("{} is empty", quoted(&self.key)), "fill it in");
        }
        Some(text.to_owned())
    }

    /// Text in one of the drawing's notations.
    pub fn notation<T>(&self, parse: impl FnOnce(&str, Units) -> Result<T, Mistake>) -> Option<Spanned<T>> {
        match parse(self.text()?, self.context.units.get()) {
            Ok(value) => Some(Spanned::new(value, self.span.clone())),
            Err(mistake) => self.report(mistake.message, mistake.cure),
        }
    }

    pub fn word<T: Copy>(&self, choices: &[(&'static str, T)]) -> Option<T> {
        let text = self.text()?;
        let plain = text.trim().replace([' ', '_'], "-");
        let found = choices.iter().find(|(word, _)| word.eq_ignore_ascii_case(&plain)).map(|(_, value)| *value);
        let message = || format!("{} cannot be {}", quoted(&self.key), quoted(text));
        found.or_else(|| self.report(message(), suggest(text, words(choices))))
    }

    pub fn number(&self) -> Option<f64> {
        let number = match self.value {
            DeValue::Integer(whole) => {
                i64::from_str_radix(whole.as_str(), whole.radix()).ok().map(|whole| whole as f64)
            }
            DeValue::Float(float) => float.as_str().parse().ok(),
            _ => {
                return self.mismatch("a number", "write it without quotes or a unit, and with a decimal point: `0.5`");
            }
        };
        number.filter(|number| number.is_finite()).or_else(|| {
            self.report(format!("{} is not a finite number", quoted(&self.key)), "give a number, or leave the key out")
        })
    }

    pub fn positive(&self) -> Option<f64> {
        let number = self.number()?;
        if number > 0.0 {
            Some(number)
        } else {
            self.report(format!("{} is not above 0", quoted(&self.key)), "raise it")
        }
    }

    pub fn length(&self) -> Option<f64> {
        let length = self.number()? * self.context.units.get().millimetres();
        if length.abs() > LONGEST_LENGTH {
            return self.report(format!("{} is over 10 km", quoted(&self.key)), "check it, and the study's `units`");
        }
        Some(length)
    }

    /// A length that is not negative.
    pub fn width(&self) -> Option<f64> {
        let width = self.length()?;
        if width >= 0.0 {
            Some(width)
        } else {
            self.report(format!("{} is negative", quoted(&self.key)), "drop the sign")
        }
    }

    pub fn point(&self) -> Option<Point> {
        self.exactly("three numbers: `[10, 5.5, 0]`", Self::length).map(Point::from_array)
    }

    pub fn direction(&self) -> Option<Vector> {
        let vector = Vector::from_array(self.exactly("three numbers: `[1, 0, 0]`", Self::number)?);
        vector.try_normalize().or_else(|| self.report("this direction has no length", "write one like `[1, 0, 0]`"))
    }

    /// The items of a list, or the value itself if it is none.
    pub fn items(&self) -> Vec<Self> {
        let Some(list) = self.value.as_array() else { return vec![self.clone()] };
        let item = |item: &'a toml::Spanned<DeValue<'a>>| Self {
            span: whole_characters(self.context.text, item.span()),
            value: item.get_ref(),
            ..self.clone()
        };
        list.iter().map(item).collect()
    }

    /// One item or more, all without a mistake.
    pub fn several<T>(&self, read: impl Fn(&Self) -> Option<T>) -> Option<Vec<T>> {
        let items: Vec<_> = self.items().iter().map(read).collect();
        if items.is_empty() {
            return self.report(format!("{} is an empty list", quoted(&self.key)), "fill it in, or leave the key out");
        }
        items.into_iter().collect()
    }

    pub fn exactly<T, const N: usize>(&self, wanted: &str, read: impl Fn(&Self) -> Option<T>) -> Option<[T; N]> {
        let cure = format!("write a list of {wanted}");
        match self.value.as_array().map(|list| list.len()) {
            None => self.mismatch("a list", &cure),
            Some(count) if count != N => {
                self.report(format!("{} takes {N} items, not {count}", quoted(&self.key)), cure)
            }
            Some(_) => self.several(read)?.try_into().ok(),
        }
    }

    /// In the order written.
    fn entries(&self) -> Option<Vec<Self>> {
        let table = self.value.as_table().or_else(|| self.mismatch("a table", "write `{ key = value, … }`"))?;
        let mut entries: Vec<_> = (table.iter())
            .map(|(key, value)| Self {
                key: Spanned::new(key.get_ref().as_ref(), whole_characters(self.context.text, key.span())),
                span: whole_characters(self.context.text, value.span()),
                value: value.get_ref(),
                context: self.context,
            })
            .collect();
        entries.sort_by_key(|entry| entry.key.span.start);
        Some(entries)
    }

    /// Reports unknown and missing keys. A misspelt key is read as the one that it resembles, to find what else is wrong.
    pub fn table(&self, keys: &'static Keys) -> Option<Table<'a>> {
        let (mut entries, unknown): (Vec<_>, Vec<_>) =
            self.entries()?.into_iter().partition(|entry| keys.has(&entry.key));
        for mut entry in unknown {
            let meant = nearest_word(&entry.key, keys.names());
            entry.report_key(
                format!("unknown key {} in {}", quoted(&entry.key), keys.table),
                key_cure(&entry.key, keys),
            );
            if let Some(meant) = meant.filter(|meant| entries.iter().all(|known| known.key.value != *meant)) {
                entry.key.value = meant;
                entries.push(entry);
            }
        }
        let table = Table { span: self.span.clone(), keys, entries, context: self.context };
        for key in keys.keys.iter().filter(|key| key.required && table.get(key.name).is_none()) {
            let cure = format!("add {}{}", key.help[..1].to_lowercase(), key.help[1..].trim_end_matches('.'));
            table.report(&self.span, format!("{} needs `{}`", keys.table, key.name), cure);
        }
        Some(table)
    }
}

fn key_cure(key: &str, keys: &Keys) -> String {
    let homes: Vec<_> = ALL_TABLES.iter().filter(|other| other.has(key)).map(|other| other.table).collect();
    match homes[..] {
        _ if nearest_word(key, keys.names()).is_some() => suggest(key, keys.names()),
        ["a study", ..] => "it belongs to the study: move it above the first `[table]`".to_owned(),
        [home] | [home, "a side"] => format!("it belongs in {home}; here, {}", suggest(key, keys.names())),
        _ => suggest(key, keys.names()),
    }
}

impl<'a> Table<'a> {
    pub fn get(&self, key: &str) -> Option<&Value<'a>> {
        debug_assert!(self.keys.has(key), "`{key}` is not listed for {}", self.keys.table);
        self.entries.iter().find(|entry| entry.key.value == key)
    }

    pub fn read<T>(&self, key: &str, read: impl FnOnce(&Value<'a>) -> Option<T>) -> Option<T> {
        self.get(key).and_then(read)
    }

    pub fn spanned<T>(&self, key: &str, read: impl FnOnce(&Value<'a>) -> Option<T>) -> Option<Spanned<T>> {
        self.get(key)?.spanned(read)
    }

    /// The items under a key that have no mistake.
    pub fn list<T>(&self, key: &str, read: impl Fn(&Value<'a>) -> Option<T>) -> Vec<T> {
        self.get(key).map(Value::items).unwrap_or_default().iter().filter_map(read).collect()
    }

    /// The entries under a key whose names the user chooses.
    pub fn named(&self, key: &str) -> Vec<Value<'a>> {
        self.read(key, Value::entries).unwrap_or_default()
    }

    pub fn report(&self, span: &Span, message: impl Into<String>, cure: impl Into<String>) {
        let problem = Problem { span: (!span.is_empty()).then(|| span.clone()), ..Problem::of_file(message, cure) };
        self.context.problems.borrow_mut().push(problem);
    }

    /// Reports each name that an earlier one already has.
    pub fn report_repeats<'n>(&self, what: &str, names: impl Iterator<Item = &'n Spanned<String>>) {
        let mut seen = std::collections::HashSet::new();
        for name in names.filter(|name| !seen.insert(name.value.as_str())) {
            self.report(&name.span, format!("{what} {} is used twice", quoted(name)), "give each its own");
        }
    }
}
