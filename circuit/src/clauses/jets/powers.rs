//! Powers modulo a natural.

use treeproof_jets::Jet;

use super::strips::sum;
use super::{ID, id, reduce, zero};
use crate::clauses::nodes::match_fork;
use crate::clauses::ranks::descend;
use crate::{Bus, Clause};

/// If `x ≡ a^i` and `y ≡ a^j`, and `x · y = z = m · q + r`, then `r ≡ a^(i + j)`. Only the last
/// remainder has to be below `m`.
pub(super) fn power(row: &mut Clause) {
    let [a, m, e, r, i, x, j, y] = row.wides(["a", "m", "e", "r", "i", "x", "j", "y"], ID);
    let ([z, q], [up, down]) = (row.wides(["z", "q"], ID), row.cells(["up", "down"]));
    sum(row, [i, j, zero(), e]);
    row.look_up(Bus::Product, [x, y, zero(), z, up]);
    row.look_up(Bus::Product, [m, q, r, z, down]);
    let (rank, lower) = descend(row, 2);
    for ([exponent, value], lower) in [[i, x], [j, y]].into_iter().zip(lower) {
        row.look_up(Bus::Power, [a, exponent, m, value, lower]);
    }
    row.provide(Bus::Power, [a, e, m, r, rank]);
}

/// `pow_mod a (△ e m) = x mod m`, for any `x ≡ a^e`. The parts of `b` may not be packed yet.
pub(super) fn pow_mod(row: &mut Clause) {
    let [a, b, r, s, left, right] = row.wides(["a", "b", "r", "s", "left", "right"], ID);
    let ([e, m, x], level) = (row.wides(["e", "m", "x"], ID), row.cell("level"));
    match_fork(row, b, s, [left, right]);
    row.look_up(Bus::Same, [left, e]);
    row.look_up(Bus::Same, [right, m]);
    row.look_up(Bus::Power, [a, e, m, x, level]);
    reduce(row, [id(Jet::PowMod).into(), a, b, r], [id(Jet::Mod).into(), x, m, r]);
}
