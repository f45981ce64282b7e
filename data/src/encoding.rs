//! The one tree of each value. Two values of a type are equal exactly when their trees are.
//!
//! | Type | Tree | What a test of shape must refuse besides |
//! | --- | --- | --- |
//! | `Bool` | `△` or `△ △` | |
//! | `Nat` | the list of its bits, least significant first | a leading zero |
//! | `Int` | `△ magnitude is_negative` | minus zero |
//! | `Decimal p` | the `Int` that is 10^p times as large | |
//! | `Date` | the `Nat` of days since 0001-01-01 | more than [`Date::MAX`] |
//! | `String` | the list of its code points | surrogates, and all past 0x10ffff |
//! | `Bytes` | a list of `Nat` | 256 and more |
//! | `List T` | `△`, or `△ head tail` | |
//! | `Option T` | `△`, or `△ value` | |
//! | tuple | `()` is `△`, and `(a, b, c)` is `△ a (△ b c)` | |
//! | record | the tuple of its fields, sorted by name; a lone field is itself | |
//! | data type | `△ tag fields`: the constructor's number from 0, and a tuple | other tags |
//! | `PublicKey` | as the data type `Rsa modulus exponent \| P256 x y` | |
//!
//! Fields are sorted so that a commitment means the same to every program, in whatever order each
//! lists them. The sign comes second so that no `Nat` is also the tree of some other `Int`.

use num_bigint::{BigInt, Sign};
use treeproof_vm::{NodeId, Store};

use crate::{Date, Field};

/// An `Int`, or a `Decimal` in its smallest unit.
pub fn int(store: &mut Store, value: &BigInt) -> NodeId {
    let is_negative = store.bool(value.sign() == Sign::Minus);
    let magnitude = store.nat(value.magnitude());
    store.fork(magnitude, is_negative)
}

/// A `Date`.
pub fn date(store: &mut Store, date: Date) -> NodeId {
    store.nat(&date.days().into())
}

/// `Bytes`.
pub fn bytes(store: &mut Store, bytes: &[u8]) -> NodeId {
    let mut known = [None; 256];
    bytes.iter().rev().fold(NodeId::LEAF, |tail, &byte| {
        let head = *known[usize::from(byte)].get_or_insert_with(|| store.nat(&byte.into()));
        store.fork(head, tail)
    })
}

/// A tuple, or a record whose fields are in the order of [`field_order`].
pub fn tuple(store: &mut Store, parts: &[NodeId]) -> NodeId {
    parts.iter().rev().copied().reduce(|rest, part| store.fork(part, rest)).unwrap_or(NodeId::LEAF)
}

/// A value of a data type, made by the constructor of this number.
pub fn constructed(store: &mut Store, tag: usize, fields: &[NodeId]) -> NodeId {
    let (tag, fields) = (store.nat(&tag.into()), tuple(store, fields));
    store.fork(tag, fields)
}

/// The positions of a record's fields, in the order in which its tree holds them.
pub fn field_order(fields: &[Field]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..fields.len()).collect();
    order.sort_by_key(|&at| &fields[at].name);
    order
}
