//! Numbers as people write them, read exactly.

use std::borrow::Cow;

use num_bigint::{BigInt, BigUint, Sign};
use treeproof_vm::{MAX_DIGITS, is_blank, read_decimal};

use crate::error::{Error, Result};

/// What stands between the whole part of a number and its fraction. The other may group digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mark {
    Point,
    Comma,
}

/// `±digits × 10^exponent`, or `±digits` in hex.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Numeral {
    is_negative: bool,
    is_hex: bool,
    digits: String,
    exponent: i64,
    /// The sign of a currency, if one stood beside it.
    pub currency: Option<char>,
}

const CURRENCIES: [char; 7] = ['$', '€', '£', '¥', '₹', '₩', '₽'];

impl Numeral {
    /// Reads a number whose mark may be unknown, unless the mark would change its value.
    pub fn read(text: &str, mark: Option<Mark>) -> Result<Self> {
        let readings = if text.contains([',', '.']) && mark.is_none() {
            [Mark::Point, Mark::Comma].map(|mark| Self::parse(text, mark))
        } else {
            [Self::parse(text, mark.unwrap_or(Mark::Point)), None]
        };
        match readings {
            [Some(_), Some(_)] => Err(Error::new(
                "this number is ambiguous, as its mark may set off thousands or decimals: \
                 say which mark is the decimal one, with --decimal-mark point or --decimal-mark comma",
            )),
            [Some(numeral), None] | [None, Some(numeral)] => Ok(numeral),
            [None, None] => Err(Error::new(match Self::evidence(text) {
                Some(Mark::Point) => "expected a number with a decimal comma (see --decimal-mark)",
                Some(Mark::Comma) => "expected a number with a decimal point (see --decimal-mark)",
                None if text.contains(|c: char| c.is_ascii_digit()) => {
                    "expected a number alone, with no unit or word beside it"
                }
                None => "expected a number",
            })),
        }
    }

    /// The mark that a text must have, if it is a number with one and not with the other.
    pub fn evidence(text: &str) -> Option<Mark> {
        if !text.contains([',', '.']) {
            return None;
        }
        match [Mark::Point, Mark::Comma].map(|mark| Self::parse(text, mark).is_some()) {
            [true, false] => Some(Mark::Point),
            [false, true] => Some(Mark::Comma),
            _ => None,
        }
    }

    fn parse(text: &str, mark: Mark) -> Option<Self> {
        let text = ascii(text);
        let (text, is_negative, currency) = unsigned(&text)?;
        let numeral =
            |digits, exponent, is_hex| Self { is_negative, is_hex, digits, exponent, currency };
        if let Some(hex) = text.strip_prefix("0x").or_else(|| text.strip_prefix("0X")) {
            let digits = hex.replace('_', "");
            let is_hex = !digits.is_empty() && digits.bytes().all(|c| c.is_ascii_hexdigit());
            return is_hex.then(|| numeral(digits, 0, true));
        }
        let (text, exponent) = match text.split_once(['e', 'E']) {
            Some((text, exponent)) => (text, i64::from(exponent.parse::<i32>().ok()?)),
            None => (text, 0),
        };
        let (decimal, group) = if mark == Mark::Point { ('.', ',') } else { (',', '.') };
        let (whole, fraction) = text.split_once(decimal).unwrap_or((text, ""));
        let mut digits = ungrouped(whole, group)?;
        digits += fraction;
        (is_digits(&digits) && !text.ends_with(decimal))
            .then(|| numeral(digits, exponent - fraction.len() as i64, false))
    }

    /// Whether a spreadsheet may have rounded it, as in `1.23457E+11`.
    pub fn looks_rounded(&self, text: &str) -> bool {
        text.contains("E+") && self.exponent > 0 && self.exponent + self.digits.len() as i64 >= 12
    }

    /// The number times 10^places, which must be whole.
    pub fn scaled(&self, places: u32) -> Result<BigInt> {
        let shift = self.exponent + i64::from(places);
        let (cut, zeros) = ((-shift).max(0) as usize, shift.max(0) as usize);
        let (kept, dropped) = self.digits.split_at(self.digits.len().saturating_sub(cut));
        if dropped.bytes().any(|digit| digit != b'0') {
            return Err(Error::new(match places {
                0 => "expected a whole number".into(),
                1 => "expected at most 1 decimal place, as nothing is rounded".into(),
                _ => format!("expected at most {places} decimal places, as nothing is rounded"),
            }));
        } else if kept.len().saturating_add(zeros) > MAX_DIGITS {
            return Err(Error::limit(format!("the number has more than {MAX_DIGITS} digits")));
        }
        let mut magnitude = match kept.parse::<u64>() {
            _ if self.is_hex => BigUint::parse_bytes(kept.as_bytes(), 16).expect("hex digits"),
            _ if kept.is_empty() => BigUint::ZERO,
            Ok(small) => small.into(),
            Err(_) => read_decimal(kept)?,
        };
        if zeros > 0 {
            magnitude *= BigUint::from(10u8).pow(zeros as u32);
        }
        Ok(BigInt::from_biguint(if self.is_negative { Sign::Minus } else { Sign::Plus }, magnitude))
    }
}

/// The text with the usual twin of each full-width character, minus sign, blank and apostrophe.
pub(crate) fn ascii(text: &str) -> Cow<'_, str> {
    let twin = |character| match character {
        '！'..='～' => char::from((character as u32 - 0xfee0) as u8),
        '−' | '–' => '-',
        '’' => '\'',
        _ if is_blank(character) => ' ',
        _ => character,
    };
    if text.is_ascii() { text.into() } else { text.chars().map(twin).collect::<String>().into() }
}

/// Takes off one sign, which may follow or be an accountant's brackets, and one currency.
fn unsigned(mut text: &str) -> Option<(&str, bool, Option<char>)> {
    let (mut is_negative, mut currency) = (None, None);
    loop {
        text = text.trim_ascii();
        let ends = [text.chars().next()?, text.chars().next_back()?];
        if let Some(sign) = ends.into_iter().find(|end| CURRENCIES.contains(end)) {
            currency.replace(sign).is_none().then_some(())?;
            text = text.strip_prefix(sign).or_else(|| text.strip_suffix(sign))?;
            continue;
        }
        text = match ends {
            ['(', ')'] => &text[1..text.len() - 1],
            ['-' | '+', _] => &text[1..],
            [_, '-'] => &text[..text.len() - 1],
            _ => return Some((text, is_negative == Some(true), currency)),
        };
        is_negative.replace(ends[0] != '+').is_none().then_some(())?;
    }
}

/// The digits of a whole part, whose groups are of three, or of two before the last as in India.
fn ungrouped(whole: &str, group: char) -> Option<String> {
    let Some(mark) = whole.chars().find(|c| !c.is_ascii_digit()) else { return Some(whole.into()) };
    let groups: Vec<&str> = whole.split(mark).collect();
    let [first, middle @ .., last] = &groups[..] else { return None };
    let all_of = |size| first.len() <= size && middle.iter().all(|group| group.len() == size);
    let is_grouped = [group, ' ', '\''].contains(&mark)
        && !first.starts_with('0')
        && (all_of(3) || all_of(2))
        && last.len() == 3;
    ((is_grouped || mark == '_') && groups.iter().all(|group| is_digits(group)))
        .then(|| groups.concat())
}

pub(crate) fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}
