//! The clauses that tie a run to its statement: public terms, secrets and commitments.
//!
//! The statement is one term, `program argument ...`, whose nodes the verifier looks up itself.
//! A hidden input is a hole in that term: a node `(⊥, v)`, where only the prover knows `v`.

use super::nodes::{match_fork, match_stem};
use super::ranks::descend;
use crate::{Affine, Bus, Clause, Id};

/// A term reduces to itself.
pub(super) fn eval_value(row: &mut Clause) {
    let n = row.cell("n");
    row.provide(Bus::Eval, [n, n]);
}

/// A term that nothing needs reduces to `⊥`.
pub(super) fn eval_unused(row: &mut Clause) {
    let n = row.cell("n");
    row.provide(Bus::Eval, [n, Id::BOTTOM.into()]);
}

/// `f x` reduces to `a @ z`, where `f` reduces to `a` and `x` to `z`. The statement is finite,
/// so this needs no rank of its own.
pub(super) fn eval_apply(row: &mut Clause) {
    let [n, f, x, a, z, r, rank] = row.cells(["n", "f", "x", "a", "z", "r", "rank"]);
    row.look_up(Bus::Node, [n, f, x]);
    row.look_up(Bus::Eval, [f, a]);
    row.look_up(Bus::Eval, [x, z]);
    row.look_up(Bus::Call, [a, z, r, rank]);
    row.provide(Bus::Eval, [n, r]);
}

/// A hole stands for the tree in it.
pub(super) fn eval_secret(row: &mut Clause) {
    let [s, v, rank] = row.cells(["s", "v", "rank"]);
    row.look_up(Bus::Node, [s, Id::BOTTOM.into(), v]);
    row.look_up(Bus::Tree, [v, rank]);
    row.provide(Bus::Secret, [s]);
    row.provide(Bus::Eval, [s, v]);
}

/// A hidden result is a hole too, which holds what the statement reduces to.
pub(super) fn outcome(row: &mut Clause, reduction: Bus) {
    let [n, s, v] = row.cells(["n", "s", "v"]);
    row.look_up(reduction, [n, v]);
    row.look_up(Bus::Node, [s, Id::BOTTOM.into(), v]);
    row.provide(Bus::Outcome, [n, s]);
}

/// `leaf` is a tree.
pub(super) fn tree_leaf(row: &mut Clause) {
    conclude_tree(row, Id::LEAF.into(), &[]);
}

/// `stem x` is a tree if `x` is a lower one.
pub(super) fn tree_stem(row: &mut Clause) {
    let [v, x] = row.cells(["v", "x"]);
    match_stem(row, v, x);
    conclude_tree(row, v, &[x]);
}

/// `fork x y` is a tree if `x` and `y` are lower ones.
pub(super) fn tree_fork(row: &mut Clause) {
    let [v, s, x, y] = row.cells(["v", "s", "x", "y"]);
    match_fork(row, v, s, [x, y]);
    conclude_tree(row, v, &[x, y]);
}

fn conclude_tree(row: &mut Clause, v: Affine, children: &[Affine]) {
    let (rank, lower) = descend(row, children.len());
    for (&child, lower) in children.iter().zip(lower) {
        row.look_up(Bus::Tree, [child, lower]);
    }
    row.provide(Bus::Tree, [v, rank]);
}

/// The leaf and `⊥` have the same ids in a commitment as in the run.
pub(super) fn image_atoms(row: &mut Clause) {
    let k = row.cell("k");
    for atom in [Id::LEAF, Id::BOTTOM] {
        row.provide(Bus::Image, [k, atom.into(), atom.into()]);
    }
}

/// Two nodes name the same term if their parts do. The run's side is a finite tree, so this needs
/// no rank of its own.
pub(super) fn image_node(row: &mut Clause) {
    let [k, j, jf, jx, v, f, x] = row.cells(["k", "j", "jf", "jx", "v", "f", "x"]);
    row.look_up(Bus::Entry, [k, j, jf, jx]);
    row.look_up(Bus::Node, [v, f, x]);
    row.look_up(Bus::Image, [k, jf, f]);
    row.look_up(Bus::Image, [k, jx, x]);
    row.provide(Bus::Image, [k, j, v]);
}

/// A node of commitment `k`, with its position for its id.
pub(super) fn entry(row: &mut Clause, k: u32) {
    let [f, x] = row.cells(["f", "x"]);
    row.provide(Bus::Entry, [k.into(), Affine::ROW + Id::FIRST, f, x]);
}
