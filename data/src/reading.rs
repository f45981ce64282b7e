//! The options that settle what data leaves ambiguous.

use crate::calendar::Order;
use crate::code_page::CodePage;
use crate::error::{Error, Result};
use crate::numeral::Mark;

/// How to read what is ambiguous. With no option set, all that is ambiguous is refused.
#[derive(Clone, Copy, Debug, Default)]
pub struct Reading {
    pub(crate) mark: Option<Mark>,
    pub(crate) order: Option<Order>,
    pub(crate) encoding: Option<CodePage>,
    pub(crate) separator: Option<u8>,
    pub(crate) has_header: Option<bool>,
    pub(crate) skips_totals: Option<bool>,
}

impl Reading {
    /// Sets an option, by the name and the value that the command line gives it.
    pub fn set(&mut self, option: &str, value: &str) -> Result<()> {
        let option = option.replace('_', "-");
        let either = |first: &str, second: &str| match value {
            _ if value.eq_ignore_ascii_case(first) => Ok(true),
            _ if value.eq_ignore_ascii_case(second) => Ok(false),
            _ => Err(Error::new(format!("--{option} takes {first} or {second}"))),
        };
        match &*option {
            "decimal-mark" => {
                self.mark = Some(if either("point", "comma")? { Mark::Point } else { Mark::Comma });
            }
            "date-order" => {
                let is_day_first = either("dmy", "mdy")?;
                self.order = Some(if is_day_first { Order::DayFirst } else { Order::MonthFirst });
            }
            "encoding" => self.encoding = Some(CodePage::named(value)?),
            "separator" => self.separator = Some(separator(value)?),
            "header" => self.has_header = Some(either("yes", "no")?),
            "totals" => self.skips_totals = Some(either("skip", "keep")?),
            _ => {
                return Err(Error::new(format!(
                    "{option:?} is not one of the options decimal-mark, date-order, encoding, \
                     separator, header and totals"
                )));
            }
        }
        Ok(())
    }
}

fn separator(name: &str) -> Result<u8> {
    match name.as_bytes() {
        b"tab" | b"\\t" | b"\t" => Ok(b'\t'),
        &[mark] if mark != b'"' && (mark == b' ' || mark.is_ascii_punctuation()) => Ok(mark),
        _ => Err(Error::new("--separator takes tab, or one mark such as ';'")),
    }
}
