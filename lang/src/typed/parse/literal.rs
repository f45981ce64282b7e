//! Numbers, text, bytes and dates.

use num_bigint::{BigInt, BigUint};
use treeproof_data::Date;
use treeproof_vm::{MAX_DIGITS, read_decimal};

use super::cursor::Parser;
use super::lexer::{Kind, Token};
use crate::parse::unescape;
use crate::typed::syntax::{Constant, Literal, Spelling};
use crate::warning::is_digit_group;
use crate::{Error, MAX_PLACES};

impl Parser<'_> {
    pub(super) fn literal(&mut self) -> Result<Option<Literal>, Error> {
        let is_negative = self.ahead(1).kind == Kind::Number && self.take_if("-");
        let token = self.peek();
        let mut spelling = Spelling::Plain;
        let constant = match token.kind {
            Kind::Number if is_thousands(self.file.text(), token) => {
                let cause = "a comma parts two numbers here; a thousand is 1000 or 1_000";
                return Err(self.file.error(token.span, cause));
            }
            Kind::Number => {
                let (digits, places, written) = self.number(token)?;
                if written > 0 {
                    spelling = Spelling::Point(written);
                }
                let digits = BigInt::from(digits);
                Constant::Number { digits: if is_negative { -digits } else { digits }, places }
            }
            Kind::Character(character) => {
                spelling = Spelling::Character;
                Constant::Number { digits: u32::from(character).into(), places: 0 }
            }
            Kind::Text => Constant::Text(unescape(self.file, token.span)?),
            Kind::Hex => {
                Constant::Bytes(hex(&token.text[4..token.text.len() - 1]).ok_or_else(|| {
                    self.file.error(token.span, "each byte is two of the digits 0 to 9 and a to f")
                })?)
            }
            Kind::Date => {
                let part = |range| {
                    token.text.get(range).and_then(|part: &str| part.parse().ok()).unwrap_or(0)
                };
                let date = Date::new(part(0..4), part(5..7), part(8..10));
                Constant::Date(
                    date.ok_or_else(|| self.file.error(token.span, "there is no such day"))?,
                )
            }
            Kind::Symbol if token.is("true") || token.is("false") => {
                Constant::Bool(token.is("true"))
            }
            _ => return Ok(None),
        };
        self.take();
        Ok(Some(Literal { constant, spelling }))
    }

    /// The next token, which is a string.
    pub(super) fn text(&mut self) -> Result<String, Error> {
        unescape(self.file, self.take().span)
    }

    /// The digits, the places that matter, and the places that are written.
    fn number(&self, token: Token) -> Result<(BigUint, u32, u32), Error> {
        let text = token.text.replace('_', "");
        let (whole, written) = text.split_once('.').unwrap_or((&text, ""));
        if text.len() > MAX_DIGITS || written.len() > MAX_PLACES as usize {
            let cause = format!("a number has at most {MAX_DIGITS} digits and {MAX_PLACES} places");
            return Err(Error::limit(cause).at(self.file, token.span));
        }
        let fraction = written.trim_end_matches('0');
        let digits = match text.strip_prefix("0x") {
            Some(digits) => BigUint::parse_bytes(digits.as_bytes(), 16),
            None if text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.') => {
                read_decimal(&format!("{whole}{fraction}")).ok()
            }
            None => None,
        };
        let cause = "a number is written as 42, 12.50 or 0xff, and a space parts it from a name";
        let digits = digits.ok_or_else(|| self.file.error(token.span, cause))?;
        Ok((digits, fraction.len() as u32, written.len() as u32))
    }
}

/// The `000` of `1,000` and of `1,000.50`.
fn is_thousands(text: &str, token: Token) -> bool {
    let whole = token.text.split('.').next().unwrap_or_default();
    whole.len() == 3 && !whole.contains('x') && is_digit_group(text, token.span)
}

fn hex(text: &str) -> Option<Vec<u8>> {
    let digits =
        text.chars().filter(|digit| !digit.is_whitespace()).map(|digit| digit.to_digit(16));
    let digits: Vec<u32> = digits.collect::<Option<_>>()?;
    let (pairs, []) = digits.as_chunks() else { return None };
    Some(pairs.iter().map(|[high, low]| (16 * high + low) as u8).collect())
}
