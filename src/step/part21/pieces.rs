//! An entity's text cut at its references, so that it can be written again under other numbers.

use super::text::string_end;
use crate::step::Id;

/// Each stretch of text, with the reference that follows it. The last has none, and stops before the semicolon.
pub type Pieces<'a> = Vec<(&'a [u8], Option<Id>)>;

/// `text` starts after the label of an entity that has been parsed without fault.
pub fn cut(text: &[u8]) -> Option<Pieces<'_>> {
    let (mut pieces, mut start, mut at) = (Vec::new(), 0, 0);
    loop {
        at += memchr::memchr3(b'\'', b'#', b';', &text[at..])?;
        match text[at] {
            b'\'' => at = string_end(text, at + 1)? + 1,
            b'#' => {
                let number = text[at + 1..].trim_ascii_start();
                let (digits, rest) = number.split_at(number.iter().take_while(|byte| byte.is_ascii_digit()).count());
                pieces.push((&text[start..at], Some(std::str::from_utf8(digits).ok()?.parse().ok()?)));
                start = text.len() - rest.len();
                at = start;
            }
            _ => {
                pieces.push((&text[start..at], None));
                return Some(pieces);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_number_sign_in_a_name_is_no_reference() {
        let pieces = super::cut(b"PLANE('#1; it''s',#27);#2=").unwrap();
        assert_eq!(pieces, [(&b"PLANE('#1; it''s',"[..], Some(27)), (&b")"[..], None)]);
    }
}
