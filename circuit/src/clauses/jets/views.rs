//! Packed naturals as the lists of bits that they stand for.

use super::limbs::Place;
use super::strips::sum;
use super::{ID, WORD, bit, checked_word, given_word, reduce, stem_of};
use crate::{Affine, Bus, Clause, Natural, word_id};

/// `2 half + bit = △ bit half`. The bytes are those of `half + bit - 1`, so the two are not both 0.
pub(super) fn word_view(row: &mut Clause) {
    let (less, bit) = (checked_word(row), bit(row, "bit"));
    let half = less + 1 - bit;
    let w = half * 2 + bit;
    row.look_up(Bus::Word, [w]);
    row.provide(Bus::Node, [word_id(w), stem_of(bit), word_id(half)]);
    row.provide(Bus::Word, [half]);
}

/// `n >> k = △ bit (n >> k + 1)`. The bit is found by
/// `low · 2^(64 - k) = 2^65 above + 2^64 bit + below`, and after the last comes the next limb.
pub(super) fn limb_view(row: &mut Clause) {
    let ([n, low, rest], Place { k, complement, is_last, .. }) = (big(row), Place::look_up(row));
    let (above, bit, below) = (given_word(row, "above"), bit(row, "bit"), given_word(row, "below"));
    row.product(low, complement, (above << 65) + (bit << 64) + below);
    let (half, next) = (row.wide("half", ID), tail_id(n, k + 1));
    row.product(is_last, rest - next, half - next);
    row.provide(Bus::Node, [tail_id(n, k), stem_of(bit), half]);
}

/// `n >> k` is `q`, if `q · 2^k + r = n` and `between + r + 1 = 2^k`.
pub(super) fn tail(row: &mut Clause) {
    let ([n, ..], Place { k, power, .. }) = (big(row), Place::look_up(row));
    let ([q, r, between], level) = (row.wides(["q", "r", "between"], ID), row.cell("level"));
    row.look_up(Bus::Product, [q, word_id(power), r, n, level]);
    sum(row, [between, r, 1.into(), word_id(power)]);
    row.provide(Bus::Same, [tail_id(n, k), q]);
}

/// A jet gives the same on the same trees, so a natural that ordinary code built can be packed.
pub(super) fn repack(row: &mut Clause) {
    let (jet, [a, b, x, y, r]) = (row.cell("jet"), row.wides(["a", "b", "x", "y", "r"], ID));
    row.look_up(Bus::Same, [a, x]);
    row.look_up(Bus::Same, [b, y]);
    reduce(row, [jet, a, b, r], [jet, x, y, r]);
}

/// A natural of two limbs or more, its lowest limb and what follows that. Only these have tails.
fn big(row: &mut Clause) -> [Affine; 3] {
    let [n, rest, beyond] = row.wides(["n", "rest", "beyond"], ID);
    let ([low, next], length) = (row.wides(["low", "next"], WORD), row.cell("length"));
    row.look_up(Bus::Limb, [n, low, rest, length]);
    row.look_up(Bus::Limb, [rest, next, beyond, length - 1]);
    [n, low, rest]
}

/// The id of `n >> k`.
fn tail_id(n: Affine, k: Affine) -> Affine {
    n + (k << Natural::BIG_SHIFT)
}
