//! Cells, and how a frame gets its first ones.

use treeproof_rules::Rules;

use super::{FormKind, match_composed};
use crate::clauses::nodes::{match_constant, match_stem};
use crate::{Affine, Bus, Clause};

/// How many cells a row holds.
pub const CELLS_PER_ROW: usize = 8;

/// How many arguments one row copies.
pub const PASSED_AT_ONCE: usize = 5;

/// A cell's address is its position, so no address has two values.
pub(super) fn cells(row: &mut Clause) {
    let values = row.cells(["v0", "v1", "v2", "v3", "v4", "v5", "v6", "v7"]);
    for (place, value) in (0..).zip(values) {
        row.provide(Bus::Cell, [Affine::ROW * CELLS_PER_ROW as i64 + place, value]);
    }
}

/// The cells below `q` are those that the list names below `p`.
pub(super) fn pass(row: &mut Clause, count: usize) {
    let [list, d, p, q] = row.cells(["list", "d", "p", "q"]);
    let mut distances = [Affine::default(); PASSED_AT_ONCE];
    let names = [["i1", "v1"], ["i2", "v2"], ["i3", "v3"], ["i4", "v4"], ["i5", "v5"]];
    for ((place, names), distance) in (1..).zip(names).zip(&mut distances).take(count) {
        let [i, v] = row.cells(names);
        copy(row, v, p - i, q - place);
        *distance = i;
    }
    let (n, [i1, i2, i3, i4, i5]) = ((count as u32).into(), distances);
    row.look_up(Bus::Arguments, [list, d, n, i1, i2, i3, i4, i5]);
    row.provide(Bus::Pass, [list, d, p, q, n]);
}

/// Likewise for a list with one more.
pub(super) fn pass_more(row: &mut Clause) {
    let [list, d, p, q, i, v, rest, n] = row.cells(["list", "d", "p", "q", "i", "v", "rest", "n"]);
    row.look_up(Bus::Form, [list, d, FormKind::Argument.into(), rest, i]);
    copy(row, v, p - i, q - 1);
    row.look_up(Bus::Pass, [rest, d, p, q - 1, n]);
    row.provide(Bus::Pass, [list, d, p, q, n + 1]);
}

fn copy(row: &mut Clause, value: Affine, from: Affine, to: Affine) {
    row.look_up(Bus::Cell, [from, value]);
    row.look_up(Bus::Cell, [to, value]);
}

/// `B code (△ (K c)) @ z = code @ △ (△ △ c) z`
pub(super) fn enter(row: &mut Clause, rules: Rules) {
    let [a, z, r, rank, p] = row.cells(["a", "z", "r", "rank", "p"]);
    let [code, push, first, c] = row.cells(["code", "push", "first", "c"]);
    match_composed(row, rules, a, [code, push]);
    match_stem(row, push, first);
    match_constant(row, first, c);
    row.look_up(Bus::Cell, [p - 2, c]);
    row.look_up(Bus::Cell, [p - 1, z]);
    row.look_up(Bus::Run, [code, 2.into(), p, r, rank - 1]);
    row.provide(Bus::Call, [a, z, r, rank]);
}
