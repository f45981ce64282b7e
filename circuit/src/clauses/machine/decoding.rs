//! What a tree does as code for a frame of `d` cells.

use treeproof_jets::Known;
use treeproof_rules::Rules;

use super::{FormKind, Source, match_composed, match_shared};
use crate::clauses::nodes::{match_constant, match_fork};
use crate::{Affine, Bus, Clause, Id};

fn known(tree: Known) -> Affine {
    Id::of_known(tree).into()
}

fn match_cell(row: &mut Clause, t: Affine, d: Affine, i: Affine) {
    row.look_up(Bus::Operand, [t, d, (Source::Cell as u32).into(), i]);
}

/// `Right (△ e c) = c`
pub(super) fn first_selector(row: &mut Clause) {
    row.provide(Bus::Selector, [known(Known::Right), 1.into()]);
}

/// `B a Left (△ e c) = a e`
pub(super) fn selector(row: &mut Clause, rules: Rules) {
    let [t, a, i] = row.cells(["t", "a", "i"]);
    match_composed(row, rules, t, [a, known(Known::Left)]);
    row.look_up(Bus::Selector, [a, i]);
    row.provide(Bus::Selector, [t, i + 1]);
}

/// A selector is an operand if it stays within the frame.
pub(super) fn cell(row: &mut Clause) {
    let [t, d, i] = row.cells(["t", "d", "i"]);
    row.look_up(Bus::Selector, [t, i]);
    row.look_up(Bus::Gap, [d - i + 1]);
    row.provide(Bus::Operand, [t, d, (Source::Cell as u32).into(), i]);
}

/// `K c e = c`
pub(super) fn constant(row: &mut Clause) {
    let [t, d, c] = row.cells(["t", "d", "c"]);
    match_constant(row, t, c);
    row.provide(Bus::Operand, [t, d, (Source::Constant as u32).into(), c]);
    row.provide(Bus::Form, [t, d, FormKind::Constant.into(), c]);
}

/// `S a b e = (a e) (b e)`
pub(super) fn apply(row: &mut Clause, rules: Rules) {
    let [t, d, a, b, i, j] = row.cells(["t", "d", "a", "b", "i", "j"]);
    match_shared(row, rules, t, [a, b]);
    match_cell(row, a, d, i);
    match_cell(row, b, d, j);
    row.provide(Bus::Form, [t, d, FormKind::Apply.into(), i, j]);
}

/// `S (B J a) b e = J (a e) (b e)`
pub(super) fn op(row: &mut Clause, rules: Rules) {
    let [t, d, f, jet, a, b, i, source, y] =
        row.cells(["t", "d", "f", "J", "a", "b", "i", "source", "y"]);
    match_shared(row, rules, t, [f, b]);
    match_composed(row, rules, f, [jet, a]);
    match_cell(row, a, d, i);
    row.look_up(Bus::Operand, [b, d, source, y]);
    row.provide(Bus::Form, [t, d, source + FormKind::Op, jet, i, y]);
}

/// `S f list e = (f e) (list e)`
pub(super) fn call(row: &mut Clause, rules: Rules) {
    let [t, d, f, list, source, x] = row.cells(["t", "d", "f", "list", "source", "x"]);
    match_shared(row, rules, t, [f, list]);
    row.look_up(Bus::Operand, [f, d, source, x]);
    row.provide(Bus::Form, [t, d, source + FormKind::Call, x, list]);
}

/// `B next (S △ form) e = next (△ e (form e))`
pub(super) fn binding(row: &mut Clause, rules: Rules) {
    let [t, d, next, push, form] = row.cells(["t", "d", "next", "push", "form"]);
    let [kind, x, y, z] = row.cells(["kind", "x", "y", "z"]);
    match_composed(row, rules, t, [next, push]);
    match_shared(row, rules, push, [Id::LEAF.into(), form]);
    row.look_up(Bus::Form, [form, d, kind, x, y, z]);
    row.provide(Bus::Let, [t, d, kind, x, y, z, next]);
}

/// `S (S (B Case a) (K branches)) Identity e = Case (a e) branches e`
pub(super) fn case(row: &mut Clause, rules: Rules, distinct: u8) {
    let [t, d, choice, i, branches] = row.cells(["t", "d", "choice", "i", "branches"]);
    match_shared(row, rules, t, [choice, known(Known::Identity)]);
    let mut split = |tree, names| {
        let [s, x, y] = row.cells(names);
        match_fork(row, tree, s, [x, y]);
        [x, y]
    };
    let (case, [leaf, stem, fork]) = if distinct == 1 {
        (Known::Case1, [branches; 3])
    } else {
        let [leaf, other] = split(branches, ["s'", "leaf", "other"]);
        let both = (distinct == 3).then(|| split(other, ["s''", "stem", "fork"]));
        both.map_or((Known::Case2, [leaf, other, other]), |[x, y]| (Known::Case3, [leaf, x, y]))
    };
    let kind = FormKind::Op.number(Source::Constant).into();
    row.look_up(Bus::Form, [choice, d, kind, known(case), i, branches]);
    row.provide(Bus::Branch, [t, d, i, leaf, stem, fork]);
    if distinct == 1 {
        row.provide(Bus::Form, [t, d, FormKind::Split.into(), i, branches]);
    }
}

/// `Nil e = △`
pub(super) fn no_arguments(row: &mut Clause) {
    let d = row.cell("d");
    row.provide(Bus::Arguments, [known(Known::Nil), d]);
}

/// `S (B △ rest) a e = △ (rest e) (a e)`
pub(super) fn argument(row: &mut Clause, rules: Rules) {
    let [t, d, f, rest, a, i] = row.cells(["t", "d", "f", "rest", "a", "i"]);
    match_shared(row, rules, t, [f, a]);
    match_composed(row, rules, f, [Id::LEAF.into(), rest]);
    match_cell(row, a, d, i);
    row.provide(Bus::Form, [t, d, FormKind::Argument.into(), rest, i]);
}

/// A list of `n + 1` arguments names its last five, of which the first may be none.
pub(super) fn arguments(row: &mut Clause) {
    let [t, d, rest, n] = row.cells(["t", "d", "rest", "n"]);
    let [i1, i2, i3, i4, i5, i6] = row.cells(["i1", "i2", "i3", "i4", "i5", "i6"]);
    row.look_up(Bus::Form, [t, d, FormKind::Argument.into(), rest, i1]);
    row.look_up(Bus::Arguments, [rest, d, n, i2, i3, i4, i5, i6]);
    row.provide(Bus::Arguments, [t, d, n + 1, i1, i2, i3, i4, i5]);
}
