//! TOML, with its numbers exact and of any size.

use num_bigint::BigInt;
use toml::de::{DeTable, DeValue};

use crate::Value;
use crate::error::{Error, Result};
use crate::value::deeper;

pub(crate) fn read(text: &str) -> Result<Value> {
    let table = DeTable::parse(text).map_err(|error| {
        let offset = error.span().map_or(0, |span| span.start);
        Error::at(text, offset, format!("not TOML: {}", error.message()))
    })?;
    value(&DeValue::Table(table.into_inner()), 0)
}

fn value(toml: &DeValue, depth: usize) -> Result<Value> {
    let depth = deeper(depth)?;
    Ok(match toml {
        DeValue::String(text) => Value::Text(text.to_string()),
        DeValue::Integer(number) if number.radix() == 10 => Value::Integer(number.as_str().into()),
        DeValue::Integer(number) => {
            let number = BigInt::parse_bytes(number.as_str().as_bytes(), number.radix());
            let number = number.ok_or_else(|| Error::new("not TOML: a number has no digits"))?;
            Value::Integer(format!("{number:#x}"))
        }
        DeValue::Float(number) => Value::Decimal(number.as_str().into()),
        DeValue::Boolean(value) => Value::Bool(*value),
        DeValue::Datetime(moment) => match (moment.date, moment.time) {
            (Some(date), None) => Value::Date(date.year.into(), date.month.into(), date.day.into()),
            _ => Value::Text(moment.to_string()),
        },
        DeValue::Array(items) => {
            items.iter().map(|item| value(item.get_ref(), depth)).collect::<Result<_>>()?
        }
        DeValue::Table(table) => {
            let entries = table
                .iter()
                .map(|(key, item)| Ok((key.get_ref().to_string(), value(item.get_ref(), depth)?)));
            Value::Record(entries.collect::<Result<_>>()?)
        }
    })
}
