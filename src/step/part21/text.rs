//! Strings: where they end, and their encodings.

use std::borrow::Cow;

use encoding_rs::Encoding;

/// The parts of ISO 8859 that `\PA\` to `\PI\` select. Windows-1252 and 1254 equal parts 1 and 9 in the upper half.
const CODE_PAGES: [&Encoding; 9] = [
    encoding_rs::WINDOWS_1252,
    encoding_rs::ISO_8859_2,
    encoding_rs::ISO_8859_3,
    encoding_rs::ISO_8859_4,
    encoding_rs::ISO_8859_5,
    encoding_rs::ISO_8859_6,
    encoding_rs::ISO_8859_7,
    encoding_rs::ISO_8859_8,
    encoding_rs::WINDOWS_1254,
];

/// The position of the apostrophe that closes the string whose content starts at `start`.
///
/// Only one that is followed by the end of an attribute closes it. That also reads `\S\'`, which is a `§`, and the
/// apostrophes that some exporters forget to double.
pub fn string_end(bytes: &[u8], start: usize) -> Option<usize> {
    let mut from = start;
    loop {
        let at = from + memchr::memchr(b'\'', &bytes[from..])?;
        let after = &bytes[at + 1..];
        let breaks = after.iter().take_while(|byte| matches!(byte, b'\r' | b'\n')).count();
        if after.get(breaks) == Some(&b'\'') && !bytes[start..at].ends_with(b"\\S\\") {
            from = at + breaks + 2;
        } else if matches!(after.trim_ascii_start(), [] | [b',' | b')' | b';', ..] | [b'/', b'*', ..]) {
            return Some(at);
        } else {
            from = at + 1;
        }
    }
}

/// Undoes the escapes. Raw bytes are read as UTF-8 if they can be, and as Windows-1252 if not.
pub fn decode(bytes: &[u8]) -> String {
    let raw = std::str::from_utf8(bytes)
        .map_or_else(|_| encoding_rs::WINDOWS_1252.decode_without_bom_handling(bytes).0, Cow::Borrowed);
    let (mut rest, mut decoded, mut page) = (&*raw, String::new(), CODE_PAGES[0]);
    while let Some(first) = rest.chars().next() {
        let used = escape(rest, &mut page, &mut decoded).unwrap_or_else(|| {
            decoded.push(first);
            first.len_utf8()
        });
        rest = &rest[used..];
    }
    // A name goes to terminals, where a control character would act.
    decoded.replace(char::is_control, " ")
}

/// Decodes the escape that `text` starts with, if it does, and gives its length.
fn escape(text: &str, page: &mut &'static Encoding, out: &mut String) -> Option<usize> {
    match *text.as_bytes() {
        [first @ b'\'', b'\'', ..] | [first @ b'\\', b'\\', ..] => {
            out.push(first.into());
            Some(2)
        }
        [b'\\', b'S', b'\\', low @ b' '..=b'~', ..] => {
            out.push_str(&page.decode_without_bom_handling(&[low + 0x80]).0);
            Some(if text[3..].starts_with("''") { 5 } else { 4 })
        }
        [b'\\', b'P', part @ b'A'..=b'I', b'\\', ..] => {
            *page = CODE_PAGES[usize::from(part - b'A')];
            Some(4)
        }
        [b'\\', b'X', b'\\', ..] => {
            out.push(u8::from_str_radix(text.get(3..5)?, 16).ok()?.into());
            Some(5)
        }
        [b'\\', b'X', width @ (b'2' | b'4'), b'\\', ..] => {
            let (digits, after) = text[4..].split_at(text[4..].bytes().take_while(u8::is_ascii_hexdigit).count());
            after.strip_prefix("\\X0\\")?;
            out.push_str(&wide_characters(digits, if width == b'2' { 4 } else { 8 })?);
            Some(digits.len() + 8)
        }
        [b'\\', b'N' | b'F', b'\\', ..] => Some(3),
        _ => None,
    }
}

fn wide_characters(digits: &str, each: usize) -> Option<String> {
    let code = |start: usize| u32::from_str_radix(digits.get(start..start + each)?, 16).ok();
    let codes: Vec<u32> = (0..digits.len()).step_by(each).map(code).collect::<Option<_>>()?;
    Some(if each == 4 {
        String::from_utf16_lossy(&codes.iter().map(|&code| code as u16).collect::<Vec<_>>())
    } else {
        codes.into_iter().map(|code| char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_is_decoded() {
        let cases: [(&[u8], &str); 12] = [
            (b"Bob''s \\\\ part", "Bob's \\ part"),
            (b"Geh\\S\\duse", "Geh\u{e4}use"),
            (b"\\S\\'1", "\u{a7}1"),
            (b"\\PE\\\\S\\2\\S\\P\\S\\[", "\u{412}\u{430}\u{43b}"),
            (b"\\X\\D810", "\u{d8}10"),
            (b"\\X2\\8EF8627F\\X0\\-1", "\u{8ef8}\u{627f}-1"),
            (b"\\X2\\D83DDD29\\X0\\", "\u{1f529}"),
            (b"\\X4\\0001F529\\X0\\", "\u{1f529}"),
            (b"Geh\xe4use", "Geh\u{e4}use"),
            ("Geh\u{e4}use".as_bytes(), "Geh\u{e4}use"),
            (b"C:\\X2\\parts\\X\\", "C:\\X2\\parts\\X\\"),
            (b"a\\X\\1B[2J", "a [2J"),
        ];
        for (written, meant) in cases {
            assert_eq!(decode(written), meant);
        }
    }

    #[test]
    fn a_string_ends_where_its_attribute_does() {
        for content in ["", "''", "a'',b", "Bob's", "\\S\\'", "\\S\\''x", "C:\\S\\", "a;b/*", "a'\n'"] {
            assert_eq!(string_end(format!("'{content}','x')").as_bytes(), 1), Some(content.len() + 1), "{content}");
        }
        assert_eq!(string_end(b"'open", 1), None);
    }
}
