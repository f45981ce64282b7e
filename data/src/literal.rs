//! Values as they are printed, and as they are typed on a command line.

use treeproof_vm::{is_blank, thousands_separator};

use crate::error::{Error, Result};
use crate::value::deeper;
use crate::{Value, calendar, scalar};

/// Reads a literal such as `[{ name: "Ada", hired: 2020-03-14, shape: Circle 1.5 }]`. JSON is
/// one too.
pub fn read_literal(text: &str) -> Result<Value> {
    let mut parser = Parser { text, rest: text, unquoted: text.into() };
    let value = parser.value(0)?;
    if parser.peek().is_some() {
        return Err(parser.expected("nothing after the value"));
    }
    let cause = "this comma may separate thousands: write numbers without separators, and the \
                 same space after every comma";
    thousands_separator(&parser.unquoted).map_or(Ok(value), |at| Err(Error::at(text, at, cause)))
}

struct Parser<'a> {
    text: &'a str,
    rest: &'a str,
    /// The text with quotes all through the strings that have been read.
    unquoted: String,
}

impl<'a> Parser<'a> {
    fn peek(&mut self) -> Option<char> {
        self.rest = self.rest.trim_start_matches(is_blank);
        self.rest.chars().next()
    }

    fn takes(&mut self, mark: char) -> bool {
        let is_next = self.peek() == Some(mark);
        self.take(usize::from(is_next));
        is_next
    }

    fn take(&mut self, bytes: usize) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(bytes);
        taken
    }

    fn word(&mut self, is_part: impl Fn(char) -> bool) -> &'a str {
        self.peek();
        self.take(self.rest.find(|character| !is_part(character)).unwrap_or(self.rest.len()))
    }

    fn expected(&self, what: &str) -> Error {
        Error::at(self.text, self.text.len() - self.rest.len(), format!("expected {what}"))
    }

    /// An atom, or a constructor and its fields.
    fn value(&mut self, depth: usize) -> Result<Value> {
        let is_bracketed = self.peek() == Some('(');
        let mut value = self.atom(depth)?;
        if let (Value::Constructed(_, fields), false) = (&mut value, is_bracketed) {
            while self.peek().is_some_and(|next| !",)]}".contains(next)) {
                fields.push(self.atom(depth + 1)?);
            }
        }
        Ok(value)
    }

    fn atom(&mut self, depth: usize) -> Result<Value> {
        let depth = deeper(depth)?;
        if self.takes('[') {
            return self.items(']', |parser| parser.value(depth)).map(Value::List);
        } else if self.takes('{') {
            return self.items('}', |parser| parser.field(depth)).map(Value::Record);
        } else if self.takes('(') {
            let mut items = self.items(')', |parser| parser.value(depth))?;
            return Ok(if items.len() == 1 { items.remove(0) } else { Value::Tuple(items) });
        } else if self.peek() == Some('"') {
            return self.string().map(Value::Text);
        }
        let word =
            self.word(|character| character.is_alphanumeric() || "_+-.:".contains(character));
        let is_date = matches!(word.as_bytes(), [b'0'..=b'9', _, _, _, b'-', _, _, b'-', _, _]);
        Ok(match word {
            "" => return Err(self.expected("a value")),
            "true" | "false" => Value::Bool(word == "true"),
            "None" | "null" => Value::None,
            "hex" if self.rest.starts_with('"') => Value::Bytes(scalar::hex(&self.string()?)?),
            _ if word.starts_with("hex:") => Value::Bytes(scalar::hex(word)?),
            _ if word.starts_with(char::is_alphabetic) => Value::Constructed(word.into(), vec![]),
            _ if is_date => {
                let (year, month, day) = calendar::read(word, None)?.parts();
                Value::Date(year, month, day)
            }
            _ => Value::number(word),
        })
    }

    /// Items up to a closing bracket, with commas between them and perhaps after the last.
    fn items<T>(
        &mut self,
        close: char,
        mut item: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut items = Vec::new();
        while !self.takes(close) {
            items.push(item(self)?);
            if !self.takes(',') && self.peek() != Some(close) {
                return Err(self.expected(&format!("',' or '{close}'")));
            }
        }
        Ok(items)
    }

    fn field(&mut self, depth: usize) -> Result<(String, Value)> {
        let name = match self.peek() {
            Some('"') => self.string()?,
            _ => self.word(|character| character.is_alphanumeric() || character == '_').into(),
        };
        if name.is_empty() || !(self.takes('=') || self.takes(':')) {
            return Err(self.expected("a field, as name: value"));
        }
        Ok((name, self.value(depth)?))
    }

    /// A string with the escapes of JSON.
    fn string(&mut self) -> Result<String> {
        let mut strings = serde_json::Deserializer::from_str(self.rest).into_iter::<String>();
        let string = strings.next().and_then(|string| string.ok());
        let string =
            string.ok_or_else(|| self.expected("a closing quote, and escapes as in JSON"))?;
        let (start, length) = (self.text.len() - self.rest.len(), strings.byte_offset());
        self.unquoted.replace_range(start..start + length, &"\"".repeat(length));
        self.take(length);
        Ok(string)
    }
}
