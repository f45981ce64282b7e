//! A sheet's text, and which of its rows are data.

use num_bigint::BigInt;
use treeproof_vm::decode_text;

use super::column::Column;
use super::grid::{self, Row};
use crate::error::{Error, Result};
use crate::names::folded;
use crate::numeral::{Mark, Numeral};
use crate::{Reading, Type, file};

/// The labels of a row that adds up those above it.
const TOTALS: [&str; 14] = [
    "total",
    "totals",
    "subtotal",
    "grandtotal",
    "sum",
    "summe",
    "gesamt",
    "totale",
    "totaal",
    "итого",
    "合计",
    "合計",
    "总计",
    "합계",
];
/// What stands for a missing number, and so is no heading.
const GAPS: [&str; 6] = ["na", "nan", "null", "none", "nil", "inf"];

/// A sheet's text, and how to read it.
pub(super) struct Sheet {
    pub text: String,
    pub reading: Reading,
    is_garbled: bool,
}

impl Sheet {
    pub fn open(bytes: &[u8], mut reading: Reading) -> Result<Self> {
        // Separators and digits are the same in every code page, so a column of names that nobody
        // reads does no harm.
        let (mut text, is_garbled) = match file::read_text(bytes, reading) {
            Err(_) if reading.encoding.is_none() && file::is_code_page(bytes) => {
                (decode_text(String::from_utf8_lossy(bytes).as_bytes())?, true)
            }
            text => (text?, false),
        };
        if text.trim().is_empty() {
            return Err(Error::new("the file is empty"));
        }
        // Excel's own line. Its line end stays, so that the rows keep their numbers.
        if let [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', mark @ ..0x80, b'\n', ..] =
            *text.as_bytes()
        {
            reading.separator = Some(mark);
            text.drain(..5);
        }
        Ok(Self { text, reading, is_garbled })
    }

    pub fn rows(&mut self, separator: u8) -> Result<Vec<Row>> {
        self.reading.separator = Some(separator);
        let text = grid::tidy(&std::mem::take(&mut self.text), separator)?;
        Ok(grid::rows(&text, separator).collect())
    }

    pub fn column<'t, 'c>(&self, ty: &'t Type, cells: impl Iterator<Item = &'c str>) -> Column<'t> {
        Column::new(ty, cells, self.reading, self.is_garbled)
    }

    /// A first row of words is a header where its types take no such words.
    pub fn starts_with_header(&self, rows: &[Row], types: &[Type]) -> Result<bool> {
        let Some(first) = rows.first() else { return Ok(false) };
        if let Some(has_header) = self.reading.has_header {
            return Ok(has_header);
        }
        let is_text = |ty: &Type| [Type::String, Type::option(Type::String)].contains(ty);
        let cells = first.cells().take(first.filled_width()).zip(types.iter().cycle());
        let mut telling = cells.filter(|(_, ty)| !is_text(ty)).peekable();
        if telling.peek().is_none() {
            return Err(Error::new(
                "the first row may be a header or text like the rest: \
                 say which, with --header yes or --header no",
            ));
        }
        Ok(telling.all(|(cell, ty)| {
            let is_word = cell.chars().all(|it| it.is_alphabetic() || " _".contains(it));
            let is_heading = is_word && !cell.is_empty() && !GAPS.contains(&&*folded(cell));
            let is_numeric = matches!(ty, Type::Nat | Type::Int | Type::Decimal(_) | Type::Date);
            is_heading && is_numeric
        }))
    }

    /// A row of totals that passed for data would double a sum, and a firm can be called Total.
    pub fn leave_totals(&self, rows: &mut Vec<Row>) -> Result<()> {
        let last = rows.last().map(|row| row.number);
        let unlabelled = last.filter(|_| ends_in_sum(rows));
        let is_total = |row: &Row| {
            let label = row.cells().find(|cell| !cell.is_empty()).unwrap_or_default();
            let is_label = |label: &str| label.len() <= 16 && TOTALS.contains(&&*folded(label));
            is_label(label)
                || Some(row.number) == unlabelled
                || Some(row.number) == last && label.split(' ').take(1).any(is_label)
        };
        match self.reading.skips_totals {
            Some(true) => rows.retain(|row| !is_total(row)),
            Some(false) => {}
            None => {
                if let Some(row) = rows.iter().find(|row| is_total(row)) {
                    let cause = "this may be a row of totals: \
                                 say what to do with it, with --totals skip or --totals keep";
                    return Err(Error::new(cause).within(format!("row {}", row.number)));
                }
            }
        }
        Ok(())
    }
}

/// Whether the last row leaves empty a column that all others fill, and has the sum of another.
fn ends_in_sum(rows: &[Row]) -> bool {
    /// More than a spreadsheet writes.
    const PLACES: u32 = 20;
    let Some((last, above @ [_, _, ..])) = rows.split_last() else { return false };
    let is_filled = |at| above.iter().all(|row| !row.cell(at).is_empty());
    let adds_up = |at, mark| {
        let number = |row: &Row| {
            let cell =
                Some(row.cell(at)).filter(|cell| cell.len() < 40 && !cell.contains(['e', 'E']));
            Numeral::read(cell?, Some(mark)).ok()?.scaled(PLACES).ok()
        };
        let total = number(last).filter(|total| total.bits() > 0);
        total.is_some() && above.iter().map(number).sum::<Option<BigInt>>() == total
    };
    (0..last.width()).any(|at| last.cell(at).is_empty() && is_filled(at))
        && (0..last.width()).any(|at| adds_up(at, Mark::Point) || adds_up(at, Mark::Comma))
}
