//! Data as text: naturals, booleans, strings and lists.

use super::number::natural;
use super::{
    Format, FormatError, check_bytes, check_digits, check_nodes, fault, symbols, unexpected,
};
use crate::{Node, NodeId, Store, Subterms, is_blank};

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
    if let Some(comma) = thousands_separator(text) {
        let cause = "this comma may separate thousands: write numbers without separators, and \
                     the same space after every comma";
        return Err(fault(text, comma, cause));
    }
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
            _ => {
                let number = natural(store, text, &mut symbols)?;
                Some(store.nat(&number))
            }
        };
        after_item = item.is_some();
        items.extend(item);
    }
}

/// The first comma of a list that seems to stand inside a number. Either three digits that start
/// with 0 follow it, as in `[1,000]`, or it is as in `[1,250, 2,500]`: some commas have a space after
/// them, and all the others stand before three digits.
pub fn thousands_separator(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let is_digit = |byte: &&u8| byte.is_ascii_digit();
    let (mut first, mut are_all, mut is_spaced) = (None, true, false);
    for (comma, _) in text.match_indices(',') {
        let before = bytes[..comma].iter().rev().take(4).take_while(is_digit).count();
        let after = bytes[comma + 1..].iter().take(4).take_while(is_digit).count();
        let rest = &text[comma + 1..];
        if (1..=3).contains(&before) && after == 3 {
            if rest.starts_with('0') {
                return Some(comma);
            }
            first = first.or(Some(comma));
        } else if before > 0 && after > 0 {
            are_all = false;
        } else if before > 0 {
            let next = rest.trim_start_matches(|symbol| is_blank(symbol) && symbol != '\n');
            is_spaced |= next.starts_with(|symbol: char| symbol.is_ascii_digit());
        }
    }
    first.filter(|_| are_all && is_spaced)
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
