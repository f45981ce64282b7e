//! A column's cells. They share one way to write numbers and dates, which any of them may show.

use std::borrow::Cow;

use treeproof_vm::NodeId;
use unicode_normalization::UnicodeNormalization;

use crate::error::{Error, Result};
use crate::file::CODE_PAGE;
use crate::numeral::Numeral;
use crate::scalar::usual_mark;
use crate::{Builder, Reading, Type, calendar};

pub(super) struct Column<'a> {
    ty: &'a Type,
    is_optional: bool,
    reading: Reading,
    /// Whether the sheet's code page is unknown, so that only ASCII can be read.
    is_garbled: bool,
    currency: Option<char>,
}

impl<'a> Column<'a> {
    /// Takes what the options leave open from the first cell that can be read in only one way.
    pub fn new<'c>(
        ty: &'a Type,
        mut cells: impl Iterator<Item = &'c str>,
        mut reading: Reading,
        is_garbled: bool,
    ) -> Self {
        let (ty, is_optional) = if let Type::Option(ty) = ty { (&**ty, true) } else { (ty, false) };
        match ty {
            Type::Nat | Type::Int | Type::Decimal(_) => {
                reading.mark = reading.mark.or_else(|| cells.find_map(Numeral::evidence));
            }
            Type::Date => {
                reading.order = reading.order.or_else(|| cells.find_map(calendar::evidence));
            }
            _ => {}
        }
        Self { ty, is_optional, reading, is_garbled, currency: None }
    }

    pub fn read(&mut self, builder: &mut Builder, cell: &str) -> Result<NodeId> {
        let tree = match self.ty {
            _ if self.is_garbled && !cell.is_ascii() => Err(Error::new(CODE_PAGE)),
            _ if self.is_optional && cell.is_empty() => return Ok(NodeId::LEAF),
            Type::String => builder.string(&as_it_looks(cell)),
            ty if cell.is_empty() => {
                Err(Error::new(format!("expected {ty}, but the cell is empty; an Option may be")))
            }
            Type::Nat | Type::Int | Type::Decimal(_) => {
                self.number(builder, cell).map_err(|error| error.found(cell))
            }
            ty => builder.scalar(cell, ty, self.reading),
        }?;
        Ok(if self.is_optional { builder.store.stem(tree) } else { tree })
    }

    fn number(&mut self, builder: &mut Builder, cell: &str) -> Result<NodeId> {
        // Semicolons are the separator of those who write a thousand as 1.000.
        let usual = || usual_mark(cell, self.ty).filter(|_| self.reading.separator != Some(b';'));
        let numeral = Numeral::read(cell, self.reading.mark.or_else(usual))?;
        if numeral.currency.is_some_and(|sign| *self.currency.get_or_insert(sign) != sign) {
            return Err(Error::new("this is in another currency than the cells above it"));
        } else if numeral.looks_rounded(cell) {
            return Err(Error::new(
                "a spreadsheet rounds a long number to this form: format its column to show all digits",
            ));
        }
        builder.number(&numeral, self.ty)
    }
}

/// Cells that look the same should be equal, however their accents and spaces were typed.
fn as_it_looks(cell: &str) -> Cow<'_, str> {
    let plain =
        |character| if matches!(character, '\u{a0}' | '\u{202f}') { ' ' } else { character };
    if cell.is_ascii() { cell.into() } else { cell.nfc().map(plain).collect::<String>().into() }
}
