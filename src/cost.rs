//! What a proof takes.

use treeproof_layout as layout;

/// What a proof takes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cost {
    /// The size of the circuit for each rule, and for its other parts, by name.
    #[doc(hidden)]
    pub parts: Vec<(String, Count)>,
    /// Their sum.
    #[doc(hidden)]
    pub total: Count,
    /// The jets that the run used.
    #[doc(hidden)]
    pub jets: Vec<JetCount>,
    /// The fewest rows that the run can be padded to.
    pub least_pad: u64,
    /// The rows of the proof's table, padding included.
    pub size_class: u64,
    /// The parts that those rows are proved in.
    pub segments: u64,
    /// The exact length of the file.
    pub proof_bytes: u64,
    /// The predicted peak of the process.
    pub memory_bytes: u64,
    /// The threads that will do the work.
    #[doc(hidden)]
    pub threads: usize,
    /// The name of the arithmetic that this processor will use.
    #[doc(hidden)]
    pub kernels: String,
}

/// The size of a part of the circuit, before padding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Count {
    /// Distinct calls.
    pub rows: u64,
    /// Rows of the circuit's tables.
    pub table_rows: u64,
    /// Field equations.
    pub constraints: u64,
    /// Their highest degree.
    pub degree: u32,
    /// Facts looked up and facts provided.
    pub lookups: u64,
    /// Cells that the rows fill.
    pub committed_cells: u64,
}

/// How often a run used a jet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct JetCount {
    /// Its name.
    pub name: &'static str,
    /// The times that its own clauses prove it.
    pub native: u64,
    /// The times that it was left to the five rules, as an operand was no natural.
    pub by_rules: u64,
}

impl JetCount {
    pub(crate) fn of(&layout::Operation { name, native, by_rules }: &layout::Operation) -> Self {
        Self { name, native, by_rules }
    }
}

impl Count {
    pub(crate) fn of(count: layout::Count) -> Self {
        let layout::Count { calls, rows, constraints, degree, lookups, committed_cells } = count;
        Self { rows: calls, table_rows: rows, constraints, degree, lookups, committed_cells }
    }
}
