//! Values as text and as JSON. Either can be read back by the value's type.

use std::fmt::{self, Display, Formatter, Write};

use serde_json::json;
use treeproof_vm::{Format, Store};

use crate::Value;

/// The largest whole number that every reader of JSON holds exactly.
const MAX_JSON_INTEGER: u64 = (1 << 53) - 1;
/// The longest tree that is written as a term, and not as a dag.
const MAX_TERM: usize = 10_000;

/// One line with no control character, in the syntax of literals.
impl Display for Value {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Self::None => f.write_str("None"),
            Self::Bool(value) => write!(f, "{value}"),
            Self::Integer(numeral) | Self::Decimal(numeral) => f.write_str(numeral),
            Self::Text(text) => quoted(f, text),
            Self::Bytes(bytes) => write!(f, "hex:{}", hex(bytes)),
            Self::Date(year, month, day) => write!(f, "{year:04}-{month:02}-{day:02}"),
            Self::List(items) => listed(f, ["[", "]"], items, |f, item| item.fmt(f)),
            Self::Tuple(items) => listed(f, ["(", ")"], items, |f, item| item.fmt(f)),
            Self::Record(fields) => {
                listed(f, ["{ ", " }"], fields, |f, (name, value)| write!(f, "{name}: {value}"))
            }
            Self::Constructed(name, fields) => {
                f.write_str(name)?;
                fields.iter().try_for_each(|field| match field {
                    Self::Constructed(_, inner) if !inner.is_empty() => write!(f, " ({field})"),
                    _ => write!(f, " {field}"),
                })
            }
            Self::Tree(dag) => quoted(f, &tree(dag)),
            Self::Foreign(kind) => quoted(f, kind),
        }
    }
}

/// Decimals, and whole numbers from 2^53 up, are strings, so that nothing rounds them.
impl From<&Value> for serde_json::Value {
    fn from(value: &Value) -> Self {
        to_json(value)
    }
}

fn to_json(value: &Value) -> serde_json::Value {
    match value {
        Value::None => json!(null),
        Value::Bool(value) => json!(value),
        Value::Integer(numeral) => match numeral.parse::<i64>() {
            Ok(number) if number.unsigned_abs() <= MAX_JSON_INTEGER => json!(number),
            _ => json!(numeral),
        },
        Value::Decimal(text) | Value::Text(text) | Value::Foreign(text) => json!(text),
        Value::Bytes(bytes) => json!(hex(bytes)),
        Value::Date(..) => json!(value.to_string()),
        Value::List(items) | Value::Tuple(items) => items.iter().map(to_json).collect(),
        Value::Record(fields) => fields.iter().map(|(name, it)| (name, to_json(it))).collect(),
        Value::Constructed(name, fields) if fields.is_empty() => json!(name),
        Value::Constructed(name, fields) => {
            json!({ name: fields.iter().map(to_json).collect::<serde_json::Value>() })
        }
        Value::Tree(dag) => json!(tree(dag)),
    }
}

fn listed<T>(
    f: &mut Formatter,
    [open, close]: [&str; 2],
    items: &[T],
    write: impl Fn(&mut Formatter, &T) -> fmt::Result,
) -> fmt::Result {
    f.write_str(open)?;
    for (place, item) in items.iter().enumerate() {
        f.write_str(if place == 0 { "" } else { ", " })?;
        write(f, item)?;
    }
    f.write_str(close)
}

/// Escapes as JSON does, and also all that a terminal would obey or not show.
fn quoted(f: &mut Formatter, text: &str) -> fmt::Result {
    f.write_char('"')?;
    for character in text.chars() {
        match character {
            '"' | '\\' | '\n' | '\r' | '\t' => write!(f, "{}", character.escape_default())?,
            '\0'..='\x1f'
            | '\x7f'..='\u{9f}'
            | '\u{61c}'
            | '\u{200b}'..='\u{200f}'
            | '\u{2028}'..='\u{202e}'
            | '\u{2060}'..='\u{2069}'
            | '\u{feff}' => write!(f, "\\u{:04x}", u32::from(character))?,
            _ => f.write_char(character)?,
        }
    }
    f.write_char('"')
}

fn hex(bytes: &[u8]) -> String {
    let digits = bytes.iter().flat_map(|byte| [byte >> 4, byte & 15]);
    digits.filter_map(|digit| char::from_digit(digit.into(), 16)).collect()
}

fn tree(dag: &str) -> String {
    let mut store = Store::new();
    let root = Format::Dag.read(&mut store, dag).ok();
    root.and_then(|root| store.short_term(root, MAX_TERM)).unwrap_or_else(|| dag.into())
}
