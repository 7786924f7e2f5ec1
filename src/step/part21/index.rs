//! The one pass over a file that finds its entities.
//!
//! It also tidies each statement in place, so that the parser meets no comment, line break or lower-case keyword.

use rustc_hash::FxHashMap;

use super::parser::{Parser, excerpt, is_name_byte};
use super::text::string_end;
use crate::step::{Fault, Id};

/// Where an entity is. The limit on a file's size keeps both numbers within 32 bits.
#[derive(Clone, Copy)]
pub struct Entry {
    pub id: Id,
    /// Of the text after `=`.
    pub offset: u32,
    pub line: u32,
}

#[derive(Default)]
pub struct Index {
    /// By rising number.
    pub entries: Vec<Entry>,
    /// The entities of each type, in the file's order.
    pub by_type: FxHashMap<Box<[u8]>, Vec<Id>>,
}

const CUT_SHORT: &str = "it was cut short; copy or export it again";

/// The bytes at which the scan of a statement has to think.
const NOTABLE: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0;
    while byte < 256 {
        table[byte] = matches!(byte as u8, b';' | b'\'' | b'/' | b'=' | b'<' | b'\r' | b'\n' | b'a'..=b'z');
        byte += 1;
    }
    table
};

impl Index {
    pub fn new(text: &mut [u8]) -> Result<Self, Fault> {
        let (mut index, mut scanner) = (Self::default(), Scanner { text, at: 0, line: 1 });
        let mut in_data = false;
        while let Some((range, line)) = scanner.statement()? {
            let (end, statement) = (range.end, &scanner.text[range]);
            let mut parser = Parser::new(statement);
            if let Some(id) = parser.label() {
                index.entries.push(Entry { id, offset: (end - parser.rest().len()) as u32, line: line as u32 });
                index.add_types(id, parser.rest());
                continue;
            }
            match leading_name(statement) {
                b"DATA" => in_data = true,
                b"ENDSEC" => in_data = false,
                b"END-ISO-10303-21" => {
                    index.entries.sort_unstable_by_key(|entry| (entry.id, entry.offset));
                    index.entries.shrink_to_fit();
                    return Ok(index);
                }
                _ if in_data && statement != b";" => {
                    let found = excerpt(statement);
                    return Err(Fault::at(
                        line,
                        format!("found `{found}` where an entity such as `#12=` should start"),
                    ));
                }
                _ => {}
            }
        }
        Err(Fault::at(scanner.line, format!("the file ends without `END-ISO-10303-21;`: {CUT_SHORT}")))
    }

    fn add_types(&mut self, id: Id, body: &[u8]) {
        if body.first() != Some(&b'(') {
            return self.add_type(id, leading_name(body));
        }
        let (mut at, mut depth) = (0, 0);
        while let Some(&byte) = body.get(at) {
            match byte {
                b'(' => depth += 1,
                b')' => depth -= 1,
                b'\'' => at = string_end(body, at + 1).unwrap_or(body.len()),
                _ if depth == 1 && is_name_byte(byte) => {
                    let name = leading_name(&body[at..]);
                    self.add_type(id, name);
                    at += name.len() - 1;
                }
                _ => {}
            }
            at += 1;
        }
    }

    fn add_type(&mut self, id: Id, name: &[u8]) {
        match self.by_type.get_mut(name) {
            Some(ids) => ids.push(id),
            None => drop(self.by_type.insert(name.into(), vec![id])),
        }
    }
}

fn leading_name(text: &[u8]) -> &[u8] {
    &text[..text.iter().take_while(|&&byte| is_name_byte(byte)).count()]
}

struct Scanner<'a> {
    text: &'a mut [u8],
    at: usize,
    line: usize,
}

impl Scanner<'_> {
    /// The next statement with its semicolon, and the line that it starts on.
    fn statement(&mut self) -> Result<Option<(std::ops::Range<usize>, usize)>, Fault> {
        if !self.skip_blanks()? {
            return Ok(None);
        }
        let (start, line, mut labels, mut wrapped) = (self.at, self.line, 0, false);
        loop {
            let Some(plain) = self.text[self.at..].iter().position(|&byte| NOTABLE[usize::from(byte)]) else {
                return self.unfinished(start, line).map(|range| Some((range, line)));
            };
            self.at += plain;
            match self.text[self.at] {
                b';' => break,
                b'\'' => wrapped |= self.skip_string()?,
                b'/' => drop(self.blank_comment()?),
                b'<' => self.skip_address(),
                b'=' => labels += 1,
                b'\r' | b'\n' => {
                    wrapped = true;
                    self.count_line();
                }
                _ => self.text[self.at].make_ascii_uppercase(),
            }
            if labels > 1 && self.text[start] == b'#' {
                let entity = excerpt(&self.text[start..]);
                return Err(Fault::at(line, format!("`{entity}` runs into the next entity: its end is missing")));
            }
            self.at += 1;
        }
        self.at += 1;
        let length = if wrapped { unwrap_lines(&mut self.text[start..self.at]) } else { self.at - start };
        Ok(Some((start..start + length, line)))
    }

    /// Only the last statement of a whole file may lack its semicolon.
    fn unfinished(&self, start: usize, line: usize) -> Result<std::ops::Range<usize>, Fault> {
        if self.text[start..].starts_with(b"END-ISO-10303-21") {
            return Ok(start..self.text.len());
        }
        let found = excerpt(&self.text[start..]);
        Err(Fault::at(line, format!("the file ends in the middle of `{found}`: {CUT_SHORT}")))
    }

    /// Whether anything is left.
    fn skip_blanks(&mut self) -> Result<bool, Fault> {
        while let Some(&byte) = self.text.get(self.at) {
            if byte > b' ' && !(byte == b'/' && self.blank_comment()?) {
                return Ok(true);
            }
            self.count_line();
            self.at += 1;
        }
        Ok(false)
    }

    fn count_line(&mut self) {
        self.line += usize::from(matches!(self.text[self.at..], [b'\n', ..] | [b'\r', ..=9 | 11.., ..]));
    }

    /// Moves to `end`, and tells whether a line broke on the way.
    fn advance(&mut self, end: usize) -> bool {
        let line = self.line;
        while let Some(gap) = memchr::memchr2(b'\r', b'\n', &self.text[self.at..end]) {
            self.at += gap;
            self.count_line();
            self.at += 1;
        }
        self.at = end;
        self.line > line
    }

    /// Stops on the closing apostrophe, and tells whether the string is wrapped across lines.
    fn skip_string(&mut self) -> Result<bool, Fault> {
        let (start, line) = (self.at, self.line);
        let end = string_end(self.text, start + 1)
            .ok_or_else(|| Fault::at(line, format!("the file ends in the middle of a string: {CUT_SHORT}")))?;
        let wrapped = self.advance(end);
        if swallows_an_entity(&self.text[start..end], wrapped) {
            return Err(Fault::at(line, "a string is not closed: an apostrophe is missing"));
        }
        Ok(wrapped)
    }

    /// Overwrites the comment that starts here, if one does, and stops on its last byte.
    fn blank_comment(&mut self) -> Result<bool, Fault> {
        let start = self.at;
        if self.text.get(start + 1) != Some(&b'*') {
            return Ok(false);
        }
        let length = memchr::memmem::find(&self.text[start + 2..], b"*/")
            .ok_or_else(|| Fault::at(self.line, "a comment is not closed: `*/` is missing"))?;
        self.advance(start + length + 3);
        self.text[start..=self.at].fill(b' ');
        Ok(true)
    }

    /// Passes the `<address>` of an anchor or a reference, in which apostrophes and semicolons are plain characters.
    fn skip_address(&mut self) {
        let rest = &self.text[self.at + 1..];
        if let Some(length) = memchr::memchr3(b'>', b'<', b'\n', rest).filter(|&length| rest[length] == b'>') {
            self.at += length + 1;
        }
    }
}

/// Whether a string holds the end of one line's entity and the label of the next.
fn swallows_an_entity(content: &[u8], wrapped: bool) -> bool {
    wrapped && memchr::memchr_iter(b';', content).any(|at| Parser::new(&content[at + 1..]).label().is_some())
}

/// Line breaks mean nothing anywhere, even inside a number or a name. Gives the new length.
fn unwrap_lines(statement: &mut [u8]) -> usize {
    let (mut from, mut length) = (0, 0);
    while from < statement.len() {
        let end = memchr::memchr2(b'\r', b'\n', &statement[from..]).map_or(statement.len(), |run| from + run);
        statement.copy_within(from..end, length);
        length += end - from;
        from = end + 1;
    }
    statement[length..].fill(b' ');
    length
}
