//! Figures in rows and columns, for people and for scripts.

use std::fmt;

use serde_json::{Map, Value};

/// Rows that all have the same named figures.
#[derive(Clone, Debug, Default)]
pub struct Table(Vec<Map<String, Value>>);

impl Table {
    /// The rows, as an array of objects.
    pub fn json(&self) -> Value {
        self.0.iter().cloned().map(Value::Object).collect()
    }

    /// Two figures of each row that passes a test.
    pub fn points(
        &self,
        x: &str,
        y: &str,
        keep: impl Fn(&Map<String, Value>) -> bool,
    ) -> Vec<(f64, f64)> {
        let rows = self.0.iter().filter(|row| keep(row));
        rows.filter_map(|row| row[x].as_f64().zip(row[y].as_f64())).collect()
    }
}

/// Each row is some JSON objects, side by side.
impl<const N: usize> FromIterator<[Value; N]> for Table {
    fn from_iter<I: IntoIterator<Item = [Value; N]>>(rows: I) -> Self {
        let join = |parts: [Value; N]| {
            parts
                .iter()
                .filter_map(Value::as_object)
                .flatten()
                .map(|(k, v)| (k.clone(), v.clone()))
                .collect()
        };
        Self(rows.into_iter().map(join).collect())
    }
}

/// Markdown.
impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(first) = self.0.first() else { return Ok(()) };
        let mut line = |cells: Vec<String>| writeln!(f, "| {} |", cells.join(" | "));
        line(first.keys().map(|name| name.replace('_', " ")).collect())?;
        line(first.values().map(|v| if v.is_number() { "--:" } else { "---" }.into()).collect())?;
        let text = |value: &Value| match value {
            Value::Null => String::new(),
            Value::String(text) => text.clone(),
            other => other.to_string(),
        };
        self.0.iter().try_for_each(|row| line(row.values().map(text).collect()))
    }
}
