//! The size of the circuit for a run, counted from its clauses.

use treeproof_circuit::{Circuit, Clause, Subject};
use treeproof_vm::Call;

use crate::Layout;

/// The size of a part of the circuit, before padding.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Count {
    /// Rows of the trace: distinct calls.
    pub calls: u64,
    /// Rows of the tables. Most calls by rules 1 to 3 need none of their own.
    pub rows: u64,
    /// Field equations: each lookup has one for its numerator and one for its denominator, and
    /// each gate is one.
    pub constraints: u64,
    /// Their highest degree.
    pub degree: u32,
    /// Terms of the permutation check: facts looked up and facts provided.
    pub lookups: u64,
    /// Cells that the rows fill.
    pub committed_cells: u64,
}

impl Count {
    /// The size of so many rows of one clause.
    pub fn of_rows(clause: &Clause, rows: usize) -> Self {
        let lookups = (rows * clause.interactions.len()) as u64;
        Self {
            calls: 0,
            rows: rows as u64,
            constraints: 2 * lookups + (rows * clause.gates.len()) as u64,
            degree: Circuit::DEGREE + u32::from(rows * clause.products() > 0),
            lookups,
            committed_cells: (rows * clause.filled_cells()) as u64,
        }
    }

    fn plus(self, other: Self) -> Self {
        Self {
            calls: self.calls + other.calls,
            rows: self.rows + other.rows,
            constraints: self.constraints + other.constraints,
            degree: self.degree.max(other.degree),
            lookups: self.lookups + other.lookups,
            committed_cells: self.committed_cells + other.committed_cells,
        }
    }
}

/// The size of the circuit for a run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Counts {
    /// The five rules and `⊥`, then the nodes, the ranks and the statement.
    pub parts: Vec<(Subject, Count)>,
    /// Their sum.
    pub total: Count,
}

impl Counts {
    pub(crate) fn new(layout: &Layout, calls: &[Call]) -> Self {
        let entries = Circuit::of_commitment(0);
        let committed = layout.committed().iter().map(|table| table.nodes().len()).sum();
        let census = || layout.census().chain([(&entries.clauses[0], committed)]);
        let parts = Subject::ALL.map(|subject| {
            let calls = calls.iter().filter(|call| Subject::Rule(call.rule) == subject).count();
            let clauses = census().filter(|(clause, _)| clause.kind.subject() == subject);
            let counts = clauses.map(|(clause, rows)| Count::of_rows(clause, rows));
            (subject, counts.fold(Count { calls: calls as u64, ..Count::default() }, Count::plus))
        });
        let total = parts.iter().map(|&(_, count)| count).fold(Count::default(), Count::plus);
        Self { parts: parts.to_vec(), total }
    }
}
