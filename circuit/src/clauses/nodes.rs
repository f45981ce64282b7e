//! The node table, and the patterns that read it.

use crate::{Affine, Bus, Clause, Id};

/// How many nodes a row of the node table holds.
pub const NODES_PER_ROW: usize = 4;

/// A node's id is its position, so no id can have two nodes. Its parts are free: a node only
/// names an application, and says nothing of what that reduces to.
pub(super) fn nodes(row: &mut Clause) {
    let parts = [["f0", "x0"], ["f1", "x1"], ["f2", "x2"], ["f3", "x3"]].map(|n| row.cells(n));
    for (place, [f, x]) in (0..).zip(parts) {
        let id = Affine::ROW * NODES_PER_ROW as i64 + Id::of_node(place);
        row.provide(Bus::Node, [id, f, x]);
    }
}

/// `n = stem x`
pub(super) fn match_stem(row: &mut Clause, n: Affine, x: Affine) {
    row.look_up(Bus::Node, [n, Id::LEAF.into(), x]);
}

/// `n = fork x y`, by way of `s = stem x`.
pub(super) fn match_fork(row: &mut Clause, n: Affine, s: Affine, [x, y]: [Affine; 2]) {
    row.look_up(Bus::Node, [n, s, y]);
    match_stem(row, s, x);
}

/// `n = fork leaf y`, the function that always gives `y`.
pub(super) fn match_constant(row: &mut Clause, n: Affine, y: Affine) {
    row.look_up(Bus::Node, [n, Id::K.into(), y]);
}
