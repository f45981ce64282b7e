//! `a · b + c = r` on naturals of any size, by the schoolbook, in digits of two limbs.
//!
//! All long arithmetic rests on this. A strip multiplies by one digit, and a product has a strip
//! for each digit of `b`.

use super::{DIGIT, ID, WORD, bytes, number, zero};
use crate::{Affine, Bus, Clause};

/// Nine bytes are a carry. An honest one has 65 bits at most.
pub(super) fn carry(row: &mut Clause) {
    let carry = number(&bytes(row, 9), 8);
    row.provide(Bus::Carry, [carry]);
}

/// `(a0 + 2^64 a1) (b0 + 2^64 b1) + c + k = r + 2^128 k'` on the lowest digits, and the strip of the
/// higher ones with the carry `k'`. That would overflow the field, so `a1 · b1` has a gate of its
/// own, and `t` is the carry from the other products.
///
/// The row has no room for a rank, and needs none. The premise is of smaller naturals, unless all
/// three are 0. Then `k = 2^128 k'`, so the premise has a smaller carry, or the fact is `0 = 0`.
pub(super) fn strip(row: &mut Clause) {
    let (a, [a0, a1], a_rest) = limbs(row, ["a", "a0", "a1", "a'"]);
    let [c, c_low, c_rest] = digit(row, ["c", "c0", "c'"]);
    let [r, r_low, r_rest] = digit(row, ["r", "r0", "r'"]);
    let ([b0, b1], [k, k_next]) = (row.wides(["b0", "b1"], WORD), row.wides(["k", "k'"], DIGIT));
    let t = row.wide("t", WORD + 1);
    row.look_up(Bus::Carry, [t]);
    row.sum_of_products([[a0, b0 + (b1 << 64)], [a1, b0 << 64]], r_low + (t << 128) - c_low - k);
    row.product(a1, b1, k_next - t);
    row.look_up(Bus::Strip, [a_rest, b0, b1, c_rest, k_next, r_rest]);
    row.provide(Bus::Strip, [a, b0, b1, c, k, r]);
}

/// `0 · b + c + k = r`, where the carry stops in the lowest digit.
pub(super) fn strip_end(row: &mut Clause) {
    let ([c, low, rest], r) = (digit(row, ["c", "c0", "c'"]), row.wide("r", ID));
    let ([b0, b1], k) = (row.wides(["b0", "b1"], WORD), row.wide("k", DIGIT));
    row.look_up(Bus::Digit, [r, low + k, rest]);
    row.provide(Bus::Strip, [zero(), b0, b1, c, k, r]);
}

/// If `a · (b0 + 2^64 b1) + c = s0 + 2^128 s'`, then `a · b + c = s0 + 2^128 (a · b' + s')`.
pub(super) fn product(row: &mut Clause) {
    let (b, [b0, b1], b_rest) = limbs(row, ["b", "b0", "b1", "b'"]);
    let [s, low, s_rest] = digit(row, ["s", "s0", "s'"]);
    let ([a, c, r, r_rest], rank) = (row.wides(["a", "c", "r", "r'"], ID), row.cell("rank"));
    row.look_up(Bus::Strip, [a, b0, b1, c, zero(), s]);
    row.look_up(Bus::Digit, [r, low, r_rest]);
    row.look_up(Bus::Product, [a, b_rest, s_rest, r_rest, rank - 1]);
    provide_product(row, [a, b, c, r], rank);
}

/// A product by one digit is a strip.
pub(super) fn product_end(row: &mut Clause) {
    let ([a, b, c, r], [b0, b1]) =
        (row.wides(["a", "b", "c", "r"], ID), row.wides(["b0", "b1"], WORD));
    row.look_up(Bus::Limbs, [b, b0, b1, zero()]);
    row.look_up(Bus::Strip, [a, b0, b1, c, zero(), r]);
    provide_product(row, [a, b, c, r], zero());
}

/// In both orders, so that the shorter factor can be the one to give the strips.
fn provide_product(row: &mut Clause, [a, b, c, r]: [Affine; 4], rank: Affine) {
    row.provide(Bus::Product, [a, b, c, r, rank]);
    row.provide(Bus::Product, [b, a, c, r, rank]);
}

/// Needs `a + b + k = r`.
pub(super) fn sum(row: &mut Clause, [a, b, k, r]: [Affine; 4]) {
    row.look_up(Bus::Strip, [a, 1.into(), zero(), b, k, r]);
}

/// A natural, its two lowest limbs and what follows them.
pub(super) fn limbs(row: &mut Clause, names: [&'static str; 4]) -> (Affine, [Affine; 2], Affine) {
    let [n, low, high, rest] = names;
    let (n, [low, high], rest) =
        (row.wide(n, ID), row.wides([low, high], WORD), row.wide(rest, ID));
    row.look_up(Bus::Limbs, [n, low, high, rest]);
    (n, [low, high], rest)
}

/// A natural, its lowest digit and what follows that.
fn digit(row: &mut Clause, [n, low, rest]: [&'static str; 3]) -> [Affine; 3] {
    let cells = [row.wide(n, ID), row.wide(low, DIGIT), row.wide(rest, ID)];
    row.look_up(Bus::Digit, cells);
    cells
}
