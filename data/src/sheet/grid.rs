//! From the text of a sheet to its rows of cells.

use csv::StringRecord;
use treeproof_vm::is_blank;

use crate::error::{Error, Result};

/// The separator of a sheet that has one column: no text holds it.
pub(super) const NO_SEPARATOR: u8 = 0;

/// A row that holds something.
pub(super) struct Row {
    /// The line on which it starts, from 1.
    pub number: u64,
    cells: StringRecord,
}

impl Row {
    pub fn width(&self) -> usize {
        self.cells.len()
    }

    /// The width without the empty cells at the end.
    pub fn filled_width(&self) -> usize {
        (0..self.width()).rfind(|&column| !self.cell(column).is_empty()).map_or(0, |last| last + 1)
    }

    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).unwrap_or_default().trim_matches(is_blank)
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> + Clone {
        (0..self.width()).map(|column| self.cell(column))
    }
}

/// The rows that are not empty, of a text that [`tidy`] has passed.
pub(super) fn rows(text: &str, separator: u8) -> impl Iterator<Item = Row> {
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(separator).has_headers(false).flexible(true);
    let rows = builder.from_reader(text.as_bytes()).into_records().map(move |cells| {
        let cells = cells.expect("a flexible reader takes any UTF-8");
        let start = cells.position().expect("a reader gives positions");
        // A record's position is that of the empty lines before it.
        let empty = text.bytes().skip(start.byte() as usize).take_while(|&byte| byte == b'\n');
        Row { number: start.line() + empty.count() as u64, cells }
    });
    // A sheet of one column can end in rows of another sheet's bare separators.
    let is_void = move |cell: &str| {
        cell.is_empty() || separator == NO_SEPARATOR && cell.bytes().all(|it| b",;".contains(&it))
    };
    rows.filter(move |row| !row.cells().all(is_void))
}

/// Takes out the spaces before a cell's opening quote, and refuses a quote that does not close
/// where its cell ends. A CSV reader would take the first for text, and lose rows in the second.
pub(super) fn tidy(text: &str, separator: u8) -> Result<String> {
    let ends = [char::from(separator), '\n'];
    let is_padding = |character| character == ' ' && separator != b' ';
    let (mut tidied, mut rest) = (String::with_capacity(text.len()), text);
    while !rest.is_empty() {
        rest = rest.trim_start_matches(is_padding);
        let mut end = 0;
        while rest[end..].starts_with('"') {
            let close = rest[end + 1..].find('"');
            end = close.map(|close| end + close + 2).ok_or_else(|| unclosed(text, rest))?;
        }
        let after = rest[end..].find(ends).map_or(rest.len(), |at| end + at);
        if end > 0 && !rest[end..after].chars().all(is_blank) {
            return Err(unclosed(text, rest));
        }
        let cell;
        (cell, rest) = rest.split_at(rest.len().min(after + 1));
        tidied += cell;
    }
    Ok(tidied)
}

fn unclosed(text: &str, rest: &str) -> Error {
    let cause = "this quote does not close where its cell ends; a quote inside quotes is doubled";
    Error::at(text, text.len() - rest.len(), cause)
}
