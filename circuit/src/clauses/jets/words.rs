//! Arithmetic on words. Each row checks the range of its result, so the next need not.

use treeproof_jets::Jet;

use super::limbs::Place;
use super::{bit, checked_word, conclude, either, given_word, id};
use crate::{Affine, Bus, Clause, word_id};

/// `r = a + b`, or `r = a - b`.
pub(super) fn add(row: &mut Clause) {
    let (r, [a, b], minus) = (checked_word(row), operands(row), bit(row, "minus"));
    row.product(minus, b * 2, a + b - r);
    conclude(row, either(minus, [Jet::Add, Jet::Sub]), [a, b, r].map(word_id));
    row.provide(Bus::Word, [r]);
}

/// `r = a · b`
pub(super) fn mul(row: &mut Clause) {
    let (r, [a, b]) = (checked_word(row), operands(row));
    row.product(a, b, r);
    conclude(row, id(Jet::Mul), [a, b, r].map(word_id));
    row.provide(Bus::Word, [r]);
}

/// `a = q · b + r`, and `r < b`.
pub(super) fn div(row: &mut Clause) {
    let (r, [a, b], q) = (checked_word(row), operands(row), given_word(row, "q"));
    row.product(q, b, a - r);
    row.look_up(Bus::Word, [b - r - 1]);
    conclude(row, id(Jet::Div), [a, b, q].map(word_id));
    conclude(row, id(Jet::Mod), [a, b, r].map(word_id));
    row.provide(Bus::Word, [r]);
}

/// `a >> k` is the high word of `a · 2^(64 - k)`.
pub(super) fn shift_word(row: &mut Clause) {
    let (r, a, below) = (checked_word(row), given_word(row, "a"), given_word(row, "below"));
    let Place { k, complement, .. } = Place::look_up(row);
    row.product(a, complement, (r << 64) + below);
    conclude(row, id(Jet::ShiftRight), [a, k, r].map(word_id));
    row.provide(Bus::Word, [r]);
}

/// `b - a` is `between + 1`, or its negative, or zero.
pub(super) fn compare(row: &mut Clause) {
    let (between, [a, b]) = (checked_word(row), operands(row));
    let [less, greater] = verdict(row, [a, b].map(word_id));
    row.product(less - greater, between + 1, b - a);
}

/// Provides what a jet gives on `a` and `b` where their order alone decides that. The two cells say
/// whether `a` is less, and whether it is greater.
pub(super) fn verdict(row: &mut Clause, [a, b]: [Affine; 2]) -> [Affine; 2] {
    let [jet, less, greater, r] = row.cells(["jet", "less", "greater", "r"]);
    row.look_up(Bus::Verdict, [jet, less, greater, r]);
    conclude(row, jet, [a, b, r]);
    [less, greater]
}

fn operands(row: &mut Clause) -> [Affine; 2] {
    ["a", "b"].map(|name| given_word(row, name))
}
