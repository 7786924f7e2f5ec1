//! One entity's text to its records and values.

use super::Value;
use super::text::string_end;
use crate::step::Id;
use crate::step::limits::DEEPEST_NESTING;

/// A type's name with its values. A complex instance has several.
pub type Record<'a> = (&'a str, Vec<Value<'a>>);

/// Errors say what is wrong, to follow the entity's number.
pub struct Parser<'a> {
    rest: &'a [u8],
}

pub fn is_name_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'!' | b'-')
}

impl<'a> Parser<'a> {
    /// `text` has been through the index, so it has no comments and no line breaks.
    pub fn new(text: &'a [u8]) -> Self {
        Self { rest: text }
    }

    /// Reads `#12 =`.
    pub fn label(&mut self) -> Option<Id> {
        let id = self.eat(b'#').then(|| self.id()).flatten()?;
        self.eat(b'=').then_some(id)
    }

    pub fn rest(&self) -> &'a [u8] {
        self.rest.trim_ascii_start()
    }

    /// Reads what follows the label, up to the semicolon.
    pub fn records(&mut self) -> Result<Vec<Record<'a>>, String> {
        if self.peek() == Some(b'<') {
            return Err("lies in another file, by a kind of reference that polytol does not follow; \
                        export the model as one file"
                .into());
        }
        let complex = self.eat(b'(');
        let mut records = vec![self.record()?];
        while complex && !self.eat(b')') {
            records.push(self.record()?);
        }
        if self.eat(b';') { Ok(records) } else { Err(self.expected("a semicolon")) }
    }

    fn record(&mut self) -> Result<Record<'a>, String> {
        let name = self.name().ok_or_else(|| self.expected("the name of a type"))?;
        Ok((name, self.list(0)?))
    }

    fn list(&mut self, depth: usize) -> Result<Vec<Value<'a>>, String> {
        if depth > DEEPEST_NESTING {
            return Err(format!("has lists nested over {DEEPEST_NESTING} deep, which is the limit"));
        }
        if !self.eat(b'(') {
            return Err(self.expected("an opening bracket"));
        }
        let mut values = Vec::new();
        while !self.eat(b')') {
            if !values.is_empty() && !self.eat(b',') {
                return Err(self.expected("a comma or a closing bracket"));
            }
            values.push(self.value(depth)?);
        }
        Ok(values)
    }

    fn value(&mut self, depth: usize) -> Result<Value<'a>, String> {
        match self.peek() {
            Some(b'(') => self.list(depth + 1).map(Value::List),
            Some(b'A'..=b'Z' | b'!') => {
                let wrong = self.expected("a value");
                match (self.name(), self.peek()) {
                    (Some(name), Some(b'(')) => {
                        let inner = self.list(depth + 1)?.pop().unwrap_or(Value::Unset);
                        Ok(Value::Typed(name, Box::new(inner)))
                    }
                    _ => Err(wrong),
                }
            }
            _ => {
                let before = self.rest;
                self.atom().ok_or_else(|| Self::new(before).expected("a value"))
            }
        }
    }

    fn atom(&mut self) -> Option<Value<'a>> {
        match *self.rest {
            [b'$' | b'*', ..] => {
                self.take(1);
                Some(Value::Unset)
            }
            [b'#', ..] => {
                self.take(1);
                self.id().map(Value::Reference)
            }
            [quote @ (b'\'' | b'"'), ..] => {
                let end =
                    if quote == b'"' { memchr::memchr(quote, &self.rest[1..])? + 1 } else { string_end(self.rest, 1)? };
                Some(Value::Text(&self.take(end + 1)[1..end]))
            }
            [b'.', b'A'..=b'Z' | b'_', ..] => {
                self.take(1);
                let word = self.name()?;
                self.eat(b'.').then_some(Value::Enumeration(word))
            }
            _ => {
                let (number, length) = fast_float2::parse_partial::<f64, _>(self.rest).ok()?;
                self.take(length);
                number.is_finite().then_some(Value::Number(number))
            }
        }
    }

    fn id(&mut self) -> Option<Id> {
        let digits = self.take_while(|byte| byte.is_ascii_digit());
        let add = |id: Id, digit: &u8| id.checked_mul(10)?.checked_add(Id::from(digit - b'0'));
        digits.iter().try_fold(0, add).filter(|_| !digits.is_empty())
    }

    fn name(&mut self) -> Option<&'a str> {
        std::str::from_utf8(self.take_while(is_name_byte)).ok().filter(|name| !name.is_empty())
    }

    fn take_while(&mut self, test: impl Fn(u8) -> bool) -> &'a [u8] {
        self.peek();
        self.take(self.rest.iter().take_while(|&&byte| test(byte)).count())
    }

    fn take(&mut self, length: usize) -> &'a [u8] {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }

    fn peek(&mut self) -> Option<u8> {
        self.rest = self.rest.trim_ascii_start();
        self.rest.first().copied()
    }

    fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.take(found.into());
        found
    }

    fn expected(&self, what: &str) -> String {
        format!("has `{}` where {what} should be", excerpt(self.rest))
    }
}

/// The start of some text, fit for a message.
pub fn excerpt(text: &[u8]) -> String {
    let start = &text[..text.len().min(24)];
    let end = memchr::memchr(b';', start).map_or(start.len(), |at| at + 1);
    String::from_utf8_lossy(&start[..end]).trim().replace(char::is_control, "?")
}
