//! Data as text: decimal naturals, booleans, strings and lists.

use std::iter::Peekable;

use num_bigint::BigUint;

use super::{
    Format, FormatError, MAX_DIGITS, check_bytes, check_digits, check_nodes, check_size, fault,
    symbols, unexpected,
};
use crate::{Node, NodeId, Store, Subterms, is_blank};

/// Reads a natural in decimal, whose digits may be broken by blanks and line ends.
pub fn read_decimal(text: &str) -> Result<BigUint, FormatError> {
    let mut symbols = symbols(text).peekable();
    let number = digits(text, &mut symbols)?;
    match symbols.next() {
        None => Ok(number),
        more => Err(unexpected(text, more, "a digit")),
    }
}

/// Reads one digit or more.
fn digits(
    text: &str,
    symbols: &mut Peekable<impl Iterator<Item = (usize, char)>>,
) -> Result<BigUint, FormatError> {
    let digits: Vec<u8> =
        std::iter::from_fn(|| symbols.next_if(|(_, symbol)| symbol.is_ascii_digit()))
            .map(|(_, digit)| digit as u8 - b'0')
            .collect();
    if digits.is_empty() {
        return Err(unexpected(text, symbols.next(), "a digit"));
    }
    check_size("the number", digits.len() as f64, "digits", MAX_DIGITS)?;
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
    Ok(blocks.swap_remove(0))
}

pub(super) fn read_bool(store: &mut Store, text: &str) -> Result<NodeId, FormatError> {
    match text.trim_matches(is_blank) {
        word if word.eq_ignore_ascii_case("true") => Ok(store.bool(true)),
        word if word.eq_ignore_ascii_case("false") => Ok(store.bool(false)),
        _ => {
            let start = symbols(text).next().map_or(0, |(offset, _)| offset);
            Err(fault(text, start, "expected true or false"))
        }
    }
}

pub(super) fn read_string(store: &mut Store, text: &str) -> Result<NodeId, FormatError> {
    check_nodes(store, text.chars().count())?;
    Ok(store.string(text))
}

/// Reads a list whose items are naturals, booleans or further lists. A last comma is allowed.
pub(super) fn read_list(store: &mut Store, text: &str) -> Result<NodeId, FormatError> {
    // Blanks end a number here, or `[1 2]` would be taken for `[12]`.
    let mut symbols = text.char_indices().peekable();
    let mut items = Vec::new();
    // For each open bracket, where its items start.
    let mut open: Vec<usize> = Vec::new();
    let mut after_item = false;
    loop {
        check_nodes(store, items.len() + open.len())?;
        while symbols.next_if(|&(_, symbol)| is_blank(symbol)).is_some() {}
        let found = symbols.peek().copied();
        let item = match (found, open.last()) {
            (None, None) if after_item => return Ok(items[0]),
            (_, None) if after_item => {
                return Err(unexpected(text, found, "nothing after the list"));
            }
            (Some((_, ']')), Some(&start)) => {
                symbols.next();
                open.pop();
                Some(store.list(&items.split_off(start)))
            }
            (Some((_, ',')), _) if after_item => symbols.next().and(None),
            _ if after_item => return Err(unexpected(text, found, "',' or ']'")),
            (Some((_, '[')), _) => {
                open.push(items.len());
                symbols.next().and(None)
            }
            (_, None) => return Err(unexpected(text, found, "'['")),
            (Some((offset, 't' | 'f')), _) => {
                let word =
                    ["true", "false"].into_iter().find(|word| text[offset..].starts_with(word));
                let word = word.ok_or_else(|| fault(text, offset, "expected true or false"))?;
                symbols.nth(word.len() - 1);
                Some(store.bool(word == "true"))
            }
            _ => Some(store.nat(&digits(text, &mut symbols)?)),
        };
        after_item = item.is_some();
        items.extend(item);
    }
}

pub(super) fn write_nat(store: &Store, root: NodeId) -> Result<String, FormatError> {
    let number = store.as_nat(root).ok_or(FormatError::Shape(Format::Nat))?;
    check_digits(number.bits() as f64)?;
    Ok(number.to_string())
}

pub(super) fn write_list(store: &Store, root: NodeId) -> Result<String, FormatError> {
    let misfit = || FormatError::Shape(Format::List);
    let items = store.as_list(root).ok_or_else(misfit)?;
    // Items can share their bits, so the text can be quadratic in the dag.
    let subterms = Subterms::new(store, &items);
    let lengths = subterms.scan(store, |node, [_, tail]: [Option<u32>; 2]| match node {
        Node::Leaf => Some(0),
        Node::Fork(bit, _) => store.as_bool(bit).and(tail).map(|bits| bits + 1),
        _ => None,
    });
    let mut bytes = 1.0;
    for &item in &items {
        let bits = lengths[subterms.place(item)].ok_or_else(misfit)?;
        bytes += (f64::from(bits) * std::f64::consts::LOG10_2).floor() + 2.0;
    }
    check_bytes(bytes)?;
    let numbers = items.iter().map(|&item| write_nat(store, item));
    Ok(format!("[{}]", numbers.collect::<Result<Vec<_>, _>>()?.join(",")))
}
