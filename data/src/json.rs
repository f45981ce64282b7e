//! JSON, with its numbers exact and its repeated keys kept, so that they can be refused.

use std::fmt;

use serde_core::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use crate::Value;
use crate::error::{Error, Result};
use crate::value::deeper;

pub(crate) fn read(text: &str) -> Result<Value> {
    value(text, parse::<&RawValue>(text, text)?, 0)
}

/// A value on each line, as a list.
pub(crate) fn read_lines(text: &str) -> Result<Value> {
    let lines = text.lines().filter(|line| !line.trim().is_empty());
    lines.map(|line| value(text, parse::<&RawValue>(text, line)?, 1)).collect()
}

/// serde rounds a number that it parses, so each level is taken as text and then looked at.
fn value(file: &str, raw: &RawValue, depth: usize) -> Result<Value> {
    let (text, depth) = (raw.get(), deeper(depth)?);
    Ok(match text.as_bytes()[0] {
        b'n' => Value::None,
        b't' | b'f' => Value::Bool(text == "true"),
        b'"' => Value::Text(parse(file, text)?),
        b'[' => {
            let items = parse::<Vec<&RawValue>>(file, text)?.into_iter();
            items.map(|item| value(file, item, depth)).collect::<Result<_>>()?
        }
        b'{' => {
            let entries = parse::<Entries>(file, text)?.0.into_iter();
            let entries = entries.map(|(key, raw)| Ok((key, value(file, raw, depth)?)));
            Value::Record(entries.collect::<Result<_>>()?)
        }
        _ => Value::number(text),
    })
}

/// Parses a slice of the file. As nothing has a type yet, an error is of syntax and quotes nothing.
fn parse<'a, T: Deserialize<'a>>(file: &str, slice: &'a str) -> Result<T> {
    serde_json::from_str(slice).map_err(|error| {
        let lines = slice.split_inclusive('\n').take(error.line().saturating_sub(1));
        let within = lines.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
        let offset = slice.as_ptr().addr() - file.as_ptr().addr() + within;
        let message = error.to_string();
        let rest = &file[file.floor_char_boundary(offset)..];
        let after_comma = file[..file.len() - rest.len()].trim_end().ends_with(',');
        let cause = match rest.as_bytes() {
            _ if file.trim().is_empty() => "the file is empty",
            [b'/', b'/' | b'*', ..] => "it has no comments",
            [b']' | b'}', ..] if after_comma => "it has no comma after the last item",
            [b'`', ..] => "take away the code fence",
            _ => message.split(" at line ").next().unwrap_or_default(),
        };
        Error::at(file, offset, format!("not JSON: {cause}"))
    })
}

#[derive(Default)]
struct Entries<'a>(Vec<(String, &'a RawValue)>);

impl<'a> Deserialize<'a> for Entries<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

impl<'a> Visitor<'a> for Entries<'a> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<M: MapAccess<'a>>(mut self, mut map: M) -> std::result::Result<Self, M::Error> {
        while let Some(entry) = map.next_entry()? {
            self.0.push(entry);
        }
        Ok(self)
    }
}
