//! The options that settle what data leaves ambiguous.

use encoding_rs::Encoding;

use crate::calendar::Order;
use crate::error::{Error, Result};
use crate::numeral::Mark;

/// How to read what is ambiguous. With no option set, all that is ambiguous is refused.
#[derive(Clone, Copy, Debug, Default)]
pub struct Reading {
    pub(crate) mark: Option<Mark>,
    pub(crate) order: Option<Order>,
    pub(crate) encoding: Option<&'static Encoding>,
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
            "encoding" => self.encoding = Some(encoding(value)?),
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

fn encoding(name: &str) -> Result<&'static Encoding> {
    // The web's list of labels lacks the names that Windows and Python give these.
    let label = match &*name.to_ascii_lowercase() {
        "cp932" => "shift_jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        "latin-1" => "latin1",
        "macroman" | "mac-roman" => "macintosh",
        _ => name,
    };
    Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
        Error::new("--encoding takes a name such as windows-1252, windows-1251, gbk or shift_jis")
    })
}

fn separator(name: &str) -> Result<u8> {
    match name.as_bytes() {
        b"tab" | b"\\t" | b"\t" => Ok(b'\t'),
        &[mark] if mark != b'"' && (mark == b' ' || mark.is_ascii_punctuation()) => Ok(mark),
        _ => Err(Error::new("--separator takes tab, or one mark such as ';'")),
    }
}
