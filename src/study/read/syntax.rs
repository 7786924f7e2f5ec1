//! TOML as people type it: mends what has only one meaning, and explains the rest.

use crate::study::{Problem, Problems, Span, decode_text};
use toml::de::DeTable;

/// Later syntax errors mostly follow from the first ones.
const MOST_SYNTAX_ERRORS: usize = 5;
const SNIFFED_BYTES: usize = 256;
const CURLY_QUOTES: [char; 7] = ['“', '”', '„', '‘', '’', '«', '»'];

/// Names the file that was given in place of a study, where its first bytes tell.
pub fn other_kind_of_file(bytes: &[u8]) -> Option<Problem> {
    let start = decode_text(&bytes[..bytes.len().min(SNIFFED_BYTES)]);
    let (message, cure) = if bytes.is_empty() {
        ("the study is empty", "`polytol init MODEL` writes a first one")
    } else if start.trim_start().starts_with("ISO-10303-21") {
        ("this is a STEP file, not a study", "`polytol init MODEL` writes a first study for it")
    } else if start.starts_with("version https://git-lfs") {
        ("this is a Git LFS pointer, not the study itself", "run `git lfs pull`")
    } else if start.starts_with("{\\rtf") {
        ("the study was saved as rich text", "save it as plain text")
    } else if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\x1f\x8b") {
        ("this is an archive or an office document, not a study", "unpack it, or save it as plain text")
    } else if start.trim_end_matches('\0').contains('\0') {
        ("this is a binary file, not a study", "name a `.tol.toml` file that is saved as plain text")
    } else {
        return None;
    };
    Some(Problem::of_file(message, cure))
}

/// Mends typographic minus signs and spaces outside strings, and Windows paths. Every byte keeps its place.
pub fn mend(text: &str) -> String {
    let mut mended = String::with_capacity(text.len());
    while let Some(character) = text[mended.len()..].chars().next() {
        let rest = &text[mended.len()..];
        match character {
            '#' => mended.push_str(&rest[..rest.find('\n').unwrap_or(rest.len())]),
            '"' if follows_path_key(&mended) => mend_path(&rest[..string_length(rest)], &mut mended),
            '"' | '\'' => mended.push_str(&rest[..string_length(rest)]),
            '−' | '–' | '‐' | '‑' if !mended.ends_with(char::is_alphanumeric) => mended.push_str("  -"),
            '\u{1a}' | '\0' | '\u{c}' | '\u{feff}' | '\u{200b}' => mended.push_str(&" ".repeat(character.len_utf8())),
            '\r' if !rest.starts_with("\r\n") => mended.push(' '),
            _ if character.is_whitespace() && !character.is_ascii() => {
                mended.push_str(&" ".repeat(character.len_utf8()));
            }
            _ => mended.push(character),
        }
    }
    mended
}

/// The bytes of the string that `text` starts with, or up to the end of the line if it is not closed.
fn string_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let quote = if bytes.starts_with(&[bytes[0]; 3]) { &bytes[..3] } else { &bytes[..1] };
    let mut at = quote.len();
    while at < bytes.len() && (quote.len() == 3 || bytes[at] != b'\n') {
        if bytes[at..].starts_with(quote) {
            return at + quote.len();
        }
        at += if quote[0] == b'"' && bytes[at] == b'\\' { 2 } else { 1 };
    }
    at.min(bytes.len())
}

fn follows_path_key(before: &str) -> bool {
    let key = before.trim_end().strip_suffix('=').map(str::trim_end);
    key.is_some_and(|key| key.ends_with("model") || key.ends_with("path"))
}

/// A backslash that stands alone parts folders: in `"cad\new.step"` it starts no new line.
fn mend_path(mut string: &str, mended: &mut String) {
    while let Some((before, after)) = string.split_once('\\') {
        let is_code =
            after.starts_with('u') && after.get(1..5).is_some_and(|code| u16::from_str_radix(code, 16).is_ok());
        let escaped = usize::from(is_code || after.starts_with(['\\', '"']));
        mended.extend([before, if escaped == 1 { "\\" } else { "/" }, &after[..escaped]]);
        string = &after[escaped..];
    }
    mended.push_str(string);
}

/// A span of the mended text may start or end inside a character of the original.
pub fn whole_characters(original: &str, span: Span) -> Span {
    let start = (0..=span.start).rfind(|at| original.is_char_boundary(*at)).unwrap_or(0);
    start..(span.end..original.len()).find(|at| original.is_char_boundary(*at)).unwrap_or(original.len())
}

/// Parses the mended `text`.
pub fn document<'a>(text: &'a str, original: &str) -> Result<DeTable<'a>, Problems> {
    let (table, mut errors) = DeTable::parse_recoverable(text);
    if errors.is_empty() {
        return Ok(table.into_inner());
    }
    errors.sort_by_key(|error| error.span().map(|span| span.start));
    let (mut problems, mut reported_up_to) = (Problems::default(), 0);
    for error in errors {
        let span = whole_characters(original, error.span().unwrap_or_default());
        if span.start >= reported_up_to && problems.len() < MOST_SYNTAX_ERRORS {
            let (before, after) = text.split_at_checked(span.start).unwrap_or((text, ""));
            let start = before.rfind('\n').map_or(0, |end| end + 1);
            let end = after.find('\n').map_or(text.len(), |end| before.len() + end);
            let message = error.message().trim().replace('\n', "; ");
            problems.add(&span, format!("not valid TOML: {message}"), cure(&text[start..end], &message));
            reported_up_to = end + 1;
        }
    }
    Err(problems)
}

fn cure(line: &str, message: &str) -> &'static str {
    let value = line.split_once('=').map_or("", |(_, value)| value.trim());
    if line.contains(CURLY_QUOTES) {
        "a word processor has curled the quotes; type straight ones: \""
    } else if ["<<<<<<<", "=======", ">>>>>>>"].iter().any(|mark| line.starts_with(mark)) {
        "this is the mark of a merge conflict; resolve it"
    } else if message.contains("duplicate") {
        "give each key once; joints and requirements take double brackets: `[[joints]]`"
    } else if message.contains("escape") {
        "write a backslash twice, or put the text in single quotes"
    } else if value.starts_with(|c: char| c.is_ascii_digit() || c == '-') && value.contains(',') {
        "a number outside quotes takes a decimal point, not a comma: `0.1`"
    } else if message.contains("float") || message.contains("leading") || value.starts_with('.') {
        "a number has a digit on both sides of its point: `0.5`; a size goes in quotes"
    } else if !line.contains('=') && !line.trim_start().starts_with(['[', ']', '{', '}', '"']) {
        "a line is `key = value`, a `[table]`, or a comment that starts with `#`"
    } else {
        "text goes in quotes, items are parted by commas, and every bracket is closed"
    }
}
