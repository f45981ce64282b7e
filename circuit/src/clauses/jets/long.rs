//! Arithmetic and shifts on naturals of any size.

use treeproof_jets::Jet;

use super::limbs::Place;
use super::strips::sum;
use super::words::verdict;
use super::{ID, WORD, bit, conclude, either, id, reduce, zero};
use crate::{Bus, Clause, word_id};

/// `a + b = b + a = r`, and `r - a = b`.
pub(super) fn add(row: &mut Clause) {
    let [a, b, r] = row.wides(["a", "b", "r"], ID);
    sum(row, [a, b, zero(), r]);
    conclude(row, id(Jet::Add), [a, b, r]);
    conclude(row, id(Jet::Add), [b, a, r]);
    conclude(row, id(Jet::Sub), [r, a, b]);
}

/// `a · b + 0 = r`
pub(super) fn mul(row: &mut Clause) {
    let ([a, b, r], level) = (row.wides(["a", "b", "r"], ID), row.cell("level"));
    row.look_up(Bus::Product, [a, b, zero(), r, level]);
    conclude(row, id(Jet::Mul), [a, b, r]);
}

/// `b · q + r = a`, and `between + r + 1 = b`.
pub(super) fn div(row: &mut Clause) {
    let [a, b, q, r, between] = row.wides(["a", "b", "q", "r", "between"], ID);
    let level = row.cell("level");
    row.look_up(Bus::Product, [b, q, r, a, level]);
    sum(row, [between, r, 1.into(), b]);
    conclude(row, id(Jet::Div), [a, b, q]);
    conclude(row, id(Jet::Mod), [a, b, r]);
}

/// `between + lesser + 1` is the other of the two, or else they are equal.
pub(super) fn compare(row: &mut Clause) {
    let [a, b, lesser, between] = row.wides(["a", "b", "lesser", "between"], ID);
    let [less, greater] = verdict(row, [a, b]);
    row.product(greater, b - a, lesser - a);
    let differ = less + greater;
    row.look_up(Bus::Strip, [between, differ, zero(), lesser, differ, a + b - lesser]);
}

/// `a >> k = a / 2^k` and `a << k = a · 2^k`, for `k < 64`.
pub(super) fn shift(row: &mut Clause) {
    let ([a, r], left) = (row.wides(["a", "r"], ID), bit(row, "left"));
    let Place { k, power, .. } = Place::look_up(row);
    let shift = either(left, [Jet::ShiftRight, Jet::ShiftLeft]);
    let scale = either(left, [Jet::Div, Jet::Mul]);
    reduce(row, [shift, a, word_id(k), r], [scale, a, word_id(power), r]);
}

/// `a << fewer + 64` is a zero limb, and then `a << fewer`.
pub(super) fn shift_left_limb(row: &mut Clause) {
    let [a, n, r, fewer, rest] = row.wides(["a", "n", "r", "fewer", "rest"], ID);
    let (jet, length) = (id(Jet::ShiftLeft).into(), row.cell("length"));
    sum(row, [zero(), fewer, 64.into(), n]);
    row.look_up(Bus::Limb, [r, zero(), rest, length]);
    reduce(row, [jet, a, n, r], [jet, a, fewer, rest]);
}

/// `low + 2^64 rest >> fewer + 64 = rest >> fewer`
pub(super) fn shift_right_limb(row: &mut Clause) {
    let [a, n, r, fewer, rest] = row.wides(["a", "n", "r", "fewer", "rest"], ID);
    let (jet, length, low) =
        (id(Jet::ShiftRight).into(), row.cell("length"), row.wide("low", WORD));
    sum(row, [zero(), fewer, 64.into(), n]);
    row.look_up(Bus::Limb, [a, low, rest, length]);
    reduce(row, [jet, a, n, r], [jet, rest, fewer, r]);
}
