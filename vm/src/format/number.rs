//! Naturals in decimal and in hexadecimal, and bytes in hexadecimal.

use std::iter::Peekable;

use num_bigint::BigUint;

use super::{FormatError, MAX_DIGITS, check_nodes, check_size, fault, symbols, unexpected};
use crate::{Store, is_blank};

/// Reads a natural in decimal, whose digits may be broken by blanks and line ends.
pub fn read_decimal(text: &str) -> Result<BigUint, FormatError> {
    whole(text, |symbols| digits(text, symbols, 10)).map(|digits| decimal(&digits))
}

/// Reads bytes as pairs of hexadecimal digits, after `0x` or not.
pub fn read_hex(text: &str) -> Result<Vec<u8>, FormatError> {
    let digits = whole(text, |symbols| {
        skip_hex_prefix(text, symbols);
        if symbols.peek().is_none() { Ok(Vec::new()) } else { digits(text, symbols, 16) }
    })?;
    let (pairs, []) = digits.as_chunks() else {
        let end = text.trim_end_matches(is_blank).len();
        return Err(fault(text, end, "a byte is two hexadecimal digits, and the last has one"));
    };
    Ok(pairs.iter().map(|[high, low]| high << 4 | low).collect())
}

/// Reads a text that is one natural, if the store has room for its bits.
pub(super) fn read(store: &Store, text: &str) -> Result<BigUint, FormatError> {
    whole(text, |symbols| natural(store, text, symbols))
}

/// Reads a natural in decimal, or in hexadecimal after `0x`, if the store has room for its bits.
pub(super) fn natural(
    store: &Store,
    text: &str,
    symbols: &mut Peekable<impl Iterator<Item = (usize, char)>>,
) -> Result<BigUint, FormatError> {
    let radix = if skip_hex_prefix(text, symbols) { 16 } else { 10 };
    let digits = digits(text, symbols, radix)?;
    check_nodes(store, (digits.len() as f64 * f64::from(radix).log2()) as usize)?;
    Ok(match radix {
        10 => decimal(&digits),
        _ => BigUint::from_radix_be(&digits, radix).expect("digits of this radix"),
    })
}

type Symbols<'a> = Peekable<Box<dyn Iterator<Item = (usize, char)> + 'a>>;

fn whole<'a, T>(
    text: &'a str,
    read: impl FnOnce(&mut Symbols<'a>) -> Result<T, FormatError>,
) -> Result<T, FormatError> {
    let mut symbols: Symbols<'a> = Iterator::peekable(Box::new(symbols(text)));
    let value = read(&mut symbols)?;
    match symbols.next() {
        None => Ok(value),
        more => Err(unexpected(text, more, "a digit")),
    }
}

fn skip_hex_prefix(
    text: &str,
    symbols: &mut Peekable<impl Iterator<Item = (usize, char)>>,
) -> bool {
    symbols
        .next_if(|&(offset, _)| text[offset..].starts_with("0x"))
        .and_then(|_| symbols.next())
        .is_some()
}

/// Reads one digit or more.
fn digits(
    text: &str,
    symbols: &mut Peekable<impl Iterator<Item = (usize, char)>>,
    radix: u32,
) -> Result<Vec<u8>, FormatError> {
    let next = || symbols.next_if(|(_, symbol)| symbol.is_digit(radix))?.1.to_digit(radix);
    let digits: Vec<u8> = std::iter::from_fn(next).map(|digit| digit as u8).collect();
    if digits.is_empty() {
        return Err(unexpected(text, symbols.next(), "a digit"));
    }
    check_size("the number", digits.len() as f64, "digits", MAX_DIGITS)?;
    Ok(digits)
}

fn decimal(digits: &[u8]) -> BigUint {
    // Digit by digit is quadratic, so join blocks in pairs, and leave the work to fast products.
    const BLOCK: usize = 1024;
    let block = |digits| BigUint::from_radix_be(digits, 10).expect("decimal digits");
    let mut blocks: Vec<BigUint> = digits.rchunks(BLOCK).map(block).collect();
    let mut base: Option<BigUint> = None;
    while blocks.len() > 1 {
        let next = base.map_or_else(|| BigUint::from(10u8).pow(BLOCK as u32), |base| base.pow(2));
        let join =
            |pair: &[BigUint]| pair.iter().rfold(BigUint::ZERO, |high, low| high * &next + low);
        blocks = blocks.chunks(2).map(join).collect();
        base = Some(next);
    }
    blocks.swap_remove(0)
}
