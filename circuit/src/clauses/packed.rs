//! The clauses that tie packed naturals to a statement.

use crate::{Bus, Clause, big_id, word_id};

/// The verifier names the result by one id, and the run may have come to it by another.
pub(super) fn result(row: &mut Clause) {
    let [n, found, r] = row.cells(["n", "found", "r"]);
    row.look_up(Bus::Eval, [n, found]);
    row.look_up(Bus::Same, [found, r]);
    row.provide(Bus::Result, [n, r]);
}

/// An id names the same term as itself.
pub(super) fn same_id(row: &mut Clause) {
    let a = row.cell("a");
    row.provide(Bus::Same, [a, a]);
}

/// Two nodes name the same term if their parts do. The second is a finite tree, so this needs no
/// rank.
pub(super) fn same_node(row: &mut Clause) {
    let [a, f, x, b, g, y] = row.cells(["a", "f", "x", "b", "g", "y"]);
    row.look_up(Bus::Node, [a, f, x]);
    row.look_up(Bus::Node, [b, g, y]);
    row.look_up(Bus::Same, [f, g]);
    row.look_up(Bus::Same, [x, y]);
    row.provide(Bus::Same, [a, b]);
}

/// A word has the same id in a commitment as in the run.
pub(super) fn image_word(row: &mut Clause) {
    let (k, w) = (row.cell("k"), row.wide("w", 2));
    row.look_up(Bus::Word, [w]);
    row.provide(Bus::Image, [k, word_id(w), word_id(w)]);
}

/// Two big naturals are equal if their limbs are, and what follows those.
pub(super) fn image_limb(row: &mut Clause) {
    let [k, j, j_rest, v, rest, length] = row.cells(["k", "j", "jrest", "v", "rest", "length"]);
    let low = row.wide("low", 2);
    row.look_up(Bus::Entry, [k, j, word_id(low), j_rest]);
    row.look_up(Bus::Limb, [v, low, rest, length]);
    row.look_up(Bus::Image, [k, j_rest, rest]);
    row.provide(Bus::Image, [k, big_id(j), v]);
}
