//! What a packed natural is.

use treeproof_jets::Jet;

use super::{DIGIT, ID, WORD, bytes, checked_word, conclude, id, number, zero};
use crate::{Affine, Bus, Clause, Id, big_id, word_id};

/// Eight bytes are a word, which is a natural and a tree.
pub(super) fn word(row: &mut Clause) {
    let w = checked_word(row);
    row.provide(Bus::Word, [w]);
    row.provide(Bus::Tree, [word_id(w), zero()]);
    conclude(row, id(Jet::IsNat), [word_id(w), Id::LEAF.into(), Id::K.into()]);
}

/// A word is a natural of one limb, unless it is zero: its bytes add up to `1 + u + 7 v`, for two
/// more bytes. So no natural ends in a zero limb.
pub(super) fn top_limb(row: &mut Clause) {
    let (bytes, v) = (bytes(row, 8), row.cell("v"));
    row.look_up(Bus::Byte, [v]);
    row.look_up(Bus::Byte, [bytes.iter().copied().sum::<Affine>() - 1 - v * 7]);
    let w = number(&bytes, 8);
    row.provide(Bus::Limb, [word_id(w), w, zero(), 1.into()]);
    provide_digit(row, word_id(w), [w, zero()], zero());
}

/// `low + 2^64 rest`, where `rest` is one limb shorter. Its id is that of the node `(low, rest)`,
/// so no id has two values.
pub(super) fn limb(row: &mut Clause) {
    let (low, [n, length], next) =
        (checked_word(row), row.cells(["n", "length"]), row.wide("next", WORD));
    let [rest, beyond] = row.wides(["rest", "beyond"], ID);
    row.look_up(Bus::Node, [n, word_id(low), rest]);
    row.look_up(Bus::Limb, [rest, next, beyond, length - 1]);
    row.provide(Bus::Limb, [big_id(n), low, rest, length]);
    provide_digit(row, big_id(n), [low, next], beyond);
}

fn provide_digit(row: &mut Clause, n: Affine, [low, high]: [Affine; 2], rest: Affine) {
    row.provide(Bus::Limbs, [n, low, high, rest]);
    row.provide(Bus::Digit, [n, low + (high << 64), rest]);
}

/// A natural `a` is a tree, and `a / 0 = 0`, `a mod 0 = a`, `0 << a = 0 >> a = 0`, `a^0 = 1` and
/// `a^1 = a`.
pub(super) fn natural(row: &mut Clause) {
    let ([a, rest, m], digit) = (row.wides(["a", "rest", "m"], ID), row.wide("digit", DIGIT));
    row.look_up(Bus::Digit, [a, digit, rest]);
    row.provide(Bus::Tree, [a, zero()]);
    conclude(row, id(Jet::IsNat), [a, Id::LEAF.into(), Id::K.into()]);
    conclude(row, id(Jet::Div), [a, zero(), zero()]);
    conclude(row, id(Jet::Mod), [a, zero(), a]);
    conclude(row, id(Jet::ShiftLeft), [zero(), a, zero()]);
    conclude(row, id(Jet::ShiftRight), [zero(), a, zero()]);
    let one = word_id(1.into());
    row.provide(Bus::Power, [a, zero(), m, one, zero()]);
    row.provide(Bus::Power, [a, one, m, a, zero()]);
}

/// The place of a bit in a word.
pub(super) struct Place {
    pub k: Affine,
    /// `2^k`
    pub power: Affine,
    /// `2^(64 - k)`
    pub complement: Affine,
    /// Whether `k` is 63.
    pub is_last: Affine,
}

impl Place {
    pub fn look_up(row: &mut Clause) -> Self {
        let (k, power) = (row.cell("k"), row.wide("power", WORD));
        let (complement, is_last) = (row.wide("complement", WORD + 1), row.cell("last"));
        row.look_up(Bus::Place, [k, power, complement, is_last]);
        Self { k, power, complement, is_last }
    }
}
