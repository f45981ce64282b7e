//! Operations on bits, by way of spread numbers.
//!
//! To spread a number is to read its bits as digits in base 4. Up to three spread numbers add
//! without a carry, and the sum is `odd + 2 most` for one pair of spread numbers alone: those of
//! the places where an odd number of the bits are set, and of those where two or more are.

use super::strips::limbs;
use super::{WORD, conclude, given_word, number, reduce, zero};
use crate::{Affine, Bus, Clause, word_id};

/// Four bytes are half a word, and are spread one by one.
pub(super) fn spread(row: &mut Clause) {
    let (bytes, spread) =
        (row.cells(["b0", "b1", "b2", "b3"]), row.cells(["s0", "s1", "s2", "s3"]));
    for (byte, spread) in bytes.into_iter().zip(spread) {
        row.look_up(Bus::SpreadByte, [byte, spread]);
    }
    row.provide(Bus::Spread, [number(&bytes, 8), number(&spread, 16)]);
    row.provide(Bus::Word, [number(&bytes, 8)]);
}

/// Spread, `a + b` is `xor + 2 and`, and also `2 or - xor`. So it is `α r + (β - 1) other`, with
/// the weights that the jet has.
pub(super) fn half_bits(row: &mut Clause) {
    let (other, [jet, alpha, beta]) = (sparse(row), row.cells(["jet", "alpha", "beta"]));
    row.look_up(Bus::Weights, [jet, alpha, beta]);
    let [[a, spread_a], [b, spread_b], [r, spread_r]] =
        [["a", "sa"], ["b", "sb"], ["r", "sr"]].map(|names| spread_half(row, names));
    row.sum_of_products([[alpha, spread_r], [beta - 1, other]], spread_a + spread_b);
    conclude(row, jet, [a, b, r].map(word_id));
    row.provide(Bus::HalfBits, [jet, a, b, r]);
}

/// A word is its two halves.
pub(super) fn word_bits(row: &mut Clause) {
    let jet = row.cell("jet");
    let [[a0, b0, r0], [a1, b1, r1]] =
        [["a0", "b0", "r0"], ["a1", "b1", "r1"]].map(|n| row.cells(n));
    row.look_up(Bus::HalfBits, [jet, a0, b0, r0]);
    row.look_up(Bus::HalfBits, [jet, a1, b1, r1]);
    let [a, b, r] = [[a0, a1], [b0, b1], [r0, r1]].map(|halves| number(&halves, 32));
    conclude(row, jet, [a, b, r].map(word_id));
    row.provide(Bus::WordBits, [jet, a, b, r]);
    row.provide(Bus::Word, [r]);
}

/// A natural is its two lowest limbs, and what follows them.
pub(super) fn long_bits(row: &mut Clause) {
    let jet = row.cell("jet");
    let (a, [a0, a1], a_rest) = limbs(row, ["a", "a0", "a1", "a'"]);
    let (b, [b0, b1], b_rest) = limbs(row, ["b", "b0", "b1", "b'"]);
    let (r, [r0, r1], r_rest) = limbs(row, ["r", "r0", "r1", "r'"]);
    row.look_up(Bus::WordBits, [jet, a0, b0, r0]);
    row.look_up(Bus::WordBits, [jet, a1, b1, r1]);
    reduce(row, [jet, a, b, r], [jet, a_rest, b_rest, r_rest]);
}

/// A spread `a` times `4^(32 - k)` has `a >> k` for its high word, and the bits that a rotation
/// brings round for its low word. So the three moves add up to the middle word of
/// `a (moved + 2^64 rotated)`, and `r` is the odd part of that.
pub(super) fn sigma(row: &mut Clause) {
    let (most, jet) = (sparse(row), row.cell("jet"));
    let [moved, rotated] = row.wides(["moved", "rotated"], WORD);
    row.look_up(Bus::Sigma, [jet, moved, rotated]);
    let ([a, spread_a], [r, spread_r]) =
        (spread_half(row, ["a", "sa"]), spread_half(row, ["r", "sr"]));
    let [below, above] = ["below", "above"].map(|name| given_word(row, name));
    let words = [below, spread_r + most * 2, above];
    row.product(spread_a, number(&[moved, rotated], 64), number(&words, 64));
    conclude(row, jet, [word_id(a), zero(), word_id(r)]);
}

/// Half a word, and the same spread.
fn spread_half(row: &mut Clause, [half, spread]: [&'static str; 2]) -> [Affine; 2] {
    let cells = [row.cell(half), row.wide(spread, WORD)];
    row.look_up(Bus::Spread, cells);
    cells
}

/// Some half of a word, spread.
fn sparse(row: &mut Clause) -> Affine {
    let parts = row.cells(["u0", "u1", "u2", "u3"]);
    parts.iter().for_each(|&part| row.look_up(Bus::Sparse, [part]));
    number(&parts, 16)
}
