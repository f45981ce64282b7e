//! Finding a sheet's separator, its header, and the column of each field.

use super::grid::{self, NO_SEPARATOR, Row};
use crate::Field;
use crate::error::{Error, Result};
use crate::names::{self, Match};

/// Of those that a first row holds, the earlier is the less likely to be a part of a cell.
pub(super) const SEPARATORS: [u8; 4] = *b"\t;,|";
/// How many rows a title and notes may take above the header, and in how many bytes.
const MAX_ROWS_ABOVE: usize = 100;
const MAX_BYTES_ABOVE: usize = 1 << 20;

/// The first row that names every field.
pub(super) struct Header {
    pub separator: u8,
    pub row: Row,
    /// For each field.
    pub columns: Vec<usize>,
}

pub(super) fn find(text: &str, fields: &[Field], separator: Option<u8>) -> Result<Header> {
    let top = &text[..text.floor_char_boundary(MAX_BYTES_ABOVE)];
    let wanted = fields.iter().map(|field| &*field.name);
    let mut candidates = Vec::new();
    for separator in SEPARATORS.into_iter().filter(|_| separator.is_none()).chain(separator) {
        let tidied = grid::tidy(top, separator);
        for row in grid::rows(tidied.as_deref().unwrap_or(top), separator).take(MAX_ROWS_ABOVE) {
            let find = |name| names::find(name, wanted.clone(), row.cells());
            let matches: Vec<Match> = wanted.clone().map(find).collect();
            candidates.push((separator, row, matches));
        }
    }
    // A title can be the name of the only field, but it is not as wide as the header.
    let best = candidates.into_iter().min_by_key(|(_, row, matches)| {
        let missing = matches.iter().filter(|found| matches!(found, Match::Missing)).count();
        (missing, row.width() == 1, row.filled_width() == 1, row.number)
    });
    let (found, row, matches) = best.ok_or_else(|| Error::new("the sheet is empty"))?;
    let in_header = |cause: String| Error::new(cause).within(format!("row {}", row.number));
    if matches.iter().all(|found| matches!(found, Match::Missing)) {
        let names = wanted.collect::<Vec<_>>().join(", ");
        return Err(Error::new(format!(
            "no row is a header with the columns {names}; \
             --separator names one other than a comma, a semicolon, a tab or a bar"
        )));
    }
    let columns = wanted.zip(matches).map(|(name, found)| match found {
        Match::At(column) => Ok(column),
        Match::Missing => Err(in_header(format!("the header has no column {name}"))),
        Match::Twice => Err(in_header(format!("the header has the column {name} twice"))),
    });
    let columns = columns.collect::<Result<_>>()?;
    let separator = if row.width() == 1 { separator.unwrap_or(NO_SEPARATOR) } else { found };
    Ok(Header { separator, row, columns })
}
