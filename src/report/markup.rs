//! Keeps users' text as text in XML and HTML.

use std::fmt::{self, Write};

/// Displays its text escaped, for an element's content or a quoted attribute.
pub struct Escaped<'a>(pub &'a str);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.0.chars().try_for_each(|letter| match letter {
            '&' => out.write_str("&amp;"),
            '<' => out.write_str("&lt;"),
            '>' => out.write_str("&gt;"),
            '"' => out.write_str("&quot;"),
            '\'' | '\n' | '\t' => write!(out, "&#{};", u32::from(letter)),
            // XML cannot hold these at all, not even as references.
            '\u{fffe}' | '\u{ffff}' => out.write_char(' '),
            _ if letter.is_control() => out.write_char(' '),
            _ => out.write_char(letter),
        })
    }
}
