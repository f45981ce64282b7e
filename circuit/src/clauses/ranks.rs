//! Ranks, which keep a fact from resting on itself.

use crate::{Affine, Bus, Clause};

/// How many gaps a row provides.
pub const GAPS_PER_ROW: usize = 7;

/// The rank of a row with `premises` ranked premises, and theirs, each lower by a gap.
///
/// Round a cycle the gaps would add up to zero, and no table holds enough of them to reach the
/// field's modulus. So the ranks themselves need no range check, and neither does a lone
/// premise, whose gap can be 1.
pub(super) fn descend(row: &mut Clause, premises: usize) -> (Affine, Vec<Affine>) {
    if premises == 0 {
        return (0.into(), Vec::new());
    }
    let rank = row.cell("rank");
    if premises == 1 {
        return (rank, vec![rank - 1]);
    }
    let lower = ["g0", "g1", "g2"].into_iter().take(premises).map(|name| {
        let gap = row.cell(name);
        row.look_up(Bus::Gap, [gap]);
        rank - gap
    });
    (rank, lower.collect())
}

/// 1 is a gap.
pub(super) fn first_gap(row: &mut Clause) {
    row.provide(Bus::Gap, [1.into()]);
}

/// The seven numbers after a gap are gaps.
pub(super) fn gaps(row: &mut Clause) {
    let g = row.cell("g");
    row.look_up(Bus::Gap, [g]);
    for step in 1..=GAPS_PER_ROW as u32 {
        row.provide(Bus::Gap, [g + step]);
    }
}
