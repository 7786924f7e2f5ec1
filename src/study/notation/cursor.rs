//! Reads the symbols, words and numbers of a size or a frame, in all the ways that keyboards produce them.

use super::Mistake;
use crate::study::{LONGEST_LENGTH, Span, Units, quoted};

#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    text: &'a str,
    at: usize,
    units: Units,
}

/// The one character that stands for all that look like it.
fn plain(character: char) -> char {
    match character {
        '−' | '‐' | '‑' | '‒' | '–' | '—' | '﹣' | '－' => '-',
        'Ø' | 'ø' | '∅' | 'Φ' | 'φ' | 'ϕ' | 'Ф' | 'ф' => '⌀',
        '¦' | '│' | '｜' => '|',
        '⁄' | '∕' => '/',
        '＋' => '+',
        '⊥' | '⏊' => '⟂',
        '⫽' | '‖' => '∥',
        '⊕' | '⨁' => '⌖',
        '◯' => '○',
        '▱' => '⏥',
        other => other,
    }
}

fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200b}'..='\u{200f}' | '\u{fe0e}' | '\u{fe0f}' | '\u{feff}')
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str, units: Units) -> Self {
        Self { text, at: 0, units }
    }

    /// What is left, from the next thing that is not blank.
    pub fn rest(&mut self) -> &'a str {
        let rest = self.text[self.at..].trim_start_matches(is_blank);
        self.at = self.text.len() - rest.len();
        rest
    }

    /// Runs `read`, and goes back if it finds nothing.
    pub fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut ahead = *self;
        read(&mut ahead).inspect(|_| *self = ahead)
    }

    /// What `read` gives, and the bytes that it took.
    pub fn spanned<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> (T, Span) {
        self.rest();
        let start = self.at;
        let value = read(self);
        (value, start..self.at)
    }

    /// Takes a word, a phrase or a symbol, in any letter case. A word must not run on into other letters.
    pub fn take(&mut self, expected: &str) -> bool {
        let found = self.attempt(|cursor| {
            for (index, word) in expected.split(' ').enumerate() {
                let rest = cursor.rest();
                let hyphenated = index > 0 && word.starts_with(char::is_alphabetic);
                let rest = if hyphenated { rest.trim_start_matches(['-', '_']) } else { rest };
                let mut characters = rest.chars();
                let mut same = |wanted: char| characters.next().is_some_and(|c| plain(c).eq_ignore_ascii_case(&wanted));
                word.chars().all(&mut same).then_some(())?;
                cursor.at = cursor.text.len() - characters.as_str().len();
            }
            let is_letter = |c: char| c.is_ascii_alphabetic();
            (!(expected.ends_with(is_letter) && cursor.text[cursor.at..].starts_with(is_letter))).then_some(())
        });
        found.is_some()
    }

    pub fn take_any(&mut self, choices: &[&str]) -> bool {
        choices.iter().any(|choice| self.take(choice))
    }

    /// Takes a modifier's capital letter: bare, in brackets or in a circle.
    pub fn take_circled(&mut self, letter: char) -> bool {
        let circled = |first: char| char::from_u32(u32::from(first) + u32::from(letter) - u32::from('A'));
        let forms = [Some(letter), circled('Ⓐ'), circled('ⓐ')].into_iter().flatten().map(String::from);
        forms.chain([format!("( {letter} )")]).any(|form| self.take(&form))
    }

    /// A letter and the letters and digits that follow it.
    pub fn name(&mut self) -> Option<&'a str> {
        let rest = self.rest();
        let name = &rest[..rest.find(|c: char| !c.is_ascii_alphanumeric()).unwrap_or(rest.len())];
        name.starts_with(|c: char| c.is_ascii_alphabetic()).then(|| self.advance(name))
    }

    /// Everything before the first of `ends`, which is taken too.
    pub fn until(&mut self, ends: [char; 2]) -> Option<&'a str> {
        let (inside, after) = self.rest().split_once(ends)?;
        self.at = self.text.len() - after.len();
        Some(inside)
    }

    fn advance(&mut self, taken: &'a str) -> &'a str {
        self.at += taken.len();
        taken
    }

    /// A number without a sign, with a decimal point or comma, in millimetres.
    pub fn length(&mut self) -> Option<f64> {
        let rest = self.rest();
        let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
        let whole = digits(rest);
        let decimals = rest[whole..].strip_prefix(['.', ',']).map_or(0, digits);
        let written = &rest[..if decimals > 0 { whole + 1 + decimals } else { whole }];
        let length = written.replace(',', ".").parse::<f64>().ok()? * self.units.millimetres();
        (length <= LONGEST_LENGTH).then(|| self.advance(written)).map(|_| length)
    }

    /// A length with or without a sign.
    pub fn signed_length(&mut self) -> Option<f64> {
        self.attempt(|cursor| {
            let negative = !cursor.take("+") && cursor.take("-");
            cursor.length().map(|length| if negative { 0.0 - length } else { length })
        })
    }

    /// The mistake of finding what is left in place of `wanted`.
    pub fn expected(&mut self, wanted: &str, cure: &str) -> Mistake {
        let rest = self.rest();
        if rest.is_empty() {
            return Mistake::new(format!("{} lacks {wanted}", quoted(self.text)), cure);
        }
        let cure = if self.text.contains(['Â', 'Ã', 'â', char::REPLACEMENT_CHARACTER]) {
            "the file was saved in the wrong encoding, which spoiled a symbol; type it again and save as UTF-8"
        } else if self.take_any(&["mm", "in", "inch", "µm", "μm", "um", "\""]) {
            "leave the unit out: the study's `units` holds for every length"
        } else {
            cure
        };
        Mistake::new(format!("expected {wanted}, but found {}", quoted(rest)), cure)
    }
}
