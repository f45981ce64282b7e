//! One value from one piece of text: a cell, a word of the command line or a string of JSON.

use num_bigint::Sign;
use treeproof_vm::{Format, NodeId, is_blank};

use crate::error::{Error, Result};
use crate::numeral::{Mark, Numeral};
use crate::{Builder, Reading, Type, Value, calendar, encoding, read_literal};

impl Builder<'_> {
    /// The tree of a literal: `12.50`, `3 Jan 2026`, `hex:00ff`, `[(1, "a")]` or `Circle 3`.
    pub fn literal(&mut self, text: &str, ty: &Type) -> Result<NodeId> {
        let word = text.trim_matches(is_blank);
        match ty {
            Type::Option(_) if ["", "None", "none", "null"].contains(&word) => Ok(NodeId::LEAF),
            Type::Option(item) if !word.starts_with("Some ") => {
                self.literal(text, item).map(|held| self.store.stem(held))
            }
            Type::String => self.value(&read_literal(text)?, ty),
            Type::Nat | Type::Int | Type::Decimal(_) if word.starts_with('(') => Err(Error::new(
                "expected a number with no brackets, which may or may not negate it",
            )),
            _ => self.scalar(text, ty, self.reading),
        }
    }

    /// As [`Builder::literal`], but a string is the text itself, and needs no quotes.
    pub(crate) fn scalar(&mut self, text: &str, ty: &Type, reading: Reading) -> Result<NodeId> {
        let word = text.trim_matches(is_blank);
        match ty {
            Type::String => self.string(text),
            Type::Bool => boolean(word).map(|value| self.store.bool(value)),
            Type::Nat | Type::Int | Type::Decimal(_) => {
                let mark = reading.mark.or_else(|| usual_mark(word, ty));
                Numeral::read(word, mark).and_then(|numeral| self.number(&numeral, ty))
            }
            Type::Date => {
                calendar::read(word, reading.order).map(|date| encoding::date(self.store, date))
            }
            Type::Bytes if !word.starts_with('[') && !word.starts_with("hex\"") => {
                match text.strip_prefix("string:") {
                    Some(text) => self.bytes(text.as_bytes()),
                    None => hex(word).and_then(|bytes| self.bytes(&bytes)),
                }
            }
            Type::Tree if !word.starts_with(|c: char| c == '[' || c.is_ascii_digit()) => {
                return self.tree(Format::Term, word);
            }
            Type::Tree if word.contains('\n') => return self.tree(Format::Dag, word),
            Type::PublicKey if word.contains("-----") => return self.value(&word.into(), ty),
            Type::Data(_) => return self.value(&word.into(), ty),
            _ => {
                return match read_literal(word)? {
                    Value::Text(_) if *ty == Type::Tree => Err(Error::new("this is not a tree")),
                    value => self.value(&value, ty),
                };
            }
        }
        .map_err(|error| error.found(word))
    }

    pub(crate) fn number(&mut self, numeral: &Numeral, ty: &Type) -> Result<NodeId> {
        let number = numeral.scaled(if let Type::Decimal(places) = ty { *places } else { 0 })?;
        self.reserve(number.bits() as usize)?;
        match (ty, number.sign()) {
            (Type::Nat, Sign::Minus) => Err(Error::new("expected a Nat, which is never negative")),
            (Type::Nat, _) => Ok(self.store.nat(number.magnitude())),
            _ => Ok(encoding::int(self.store, &number)),
        }
    }

    pub(crate) fn string(&mut self, text: &str) -> Result<NodeId> {
        self.reserve(text.chars().count())?;
        Ok(text.chars().rev().fold(NodeId::LEAF, |tail, character| {
            let mut tree = || self.store.nat(&u32::from(character).into());
            let head = match self.characters.get_mut(character as usize) {
                Some(known) => *known.get_or_insert_with(tree),
                None => tree(),
            };
            self.store.fork(head, tail)
        }))
    }

    pub(crate) fn bytes(&mut self, bytes: &[u8]) -> Result<NodeId> {
        self.reserve(bytes.len())?;
        Ok(encoding::bytes(self.store, bytes))
    }

    pub(crate) fn tree(&mut self, format: Format, text: &str) -> Result<NodeId> {
        let tree = format.read(self.store, text)?;
        if !self.store.is_value(tree) {
            return Err(Error::new("expected a tree with no application left to reduce"));
        }
        Ok(tree)
    }
}

/// `1.250` is how a type of three places or more is printed, so there it is not ambiguous.
pub(crate) fn usual_mark(text: &str, ty: &Type) -> Option<Mark> {
    let has_room = matches!(ty, Type::Decimal(3..));
    (has_room && !text.contains(',') && Numeral::evidence(text).is_none()).then_some(Mark::Point)
}

fn boolean(word: &str) -> Result<bool> {
    match &*word.to_ascii_lowercase() {
        "true" | "yes" | "y" | "1" => Ok(true),
        "false" | "no" | "n" | "0" => Ok(false),
        _ => Err(Error::new("expected true or false")),
    }
}

/// Pairs of hex digits, after `hex:` or `0x` or neither. Blanks may stand anywhere.
pub(crate) fn hex(text: &str) -> Result<Vec<u8>> {
    let digits = ["hex:", "0x"].iter().find_map(|prefix| text.strip_prefix(prefix)).unwrap_or(text);
    let digits = digits.chars().filter(|&digit| !is_blank(digit)).map(|digit| digit.to_digit(16));
    let digits = digits.collect::<Option<Vec<u32>>>().ok_or_else(|| {
        Error::new("expected bytes in hex, or string:TEXT for the bytes of a text")
    })?;
    match digits.as_chunks() {
        (pairs, []) => Ok(pairs.iter().map(|[high, low]| (16 * high + low) as u8).collect()),
        _ => Err(Error::new("expected two hex digits for each byte, but their number is odd")),
    }
}
