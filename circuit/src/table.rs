//! Filled tables, whose cells are all small integers.

use crate::{Circuit, CommittedTable};

/// Consecutive rows that follow one clause.
#[derive(Clone, PartialEq, Eq)]
pub struct Block {
    /// The position of the clause in the circuit.
    pub clause: usize,
    /// The cells, by column. A column that the clause does not use is empty, and counts as zero.
    pub columns: Vec<Vec<u32>>,
}

/// The blocks of a table that are in use. Padding, which follows no clause, comes after them.
#[derive(Clone, PartialEq, Eq)]
pub struct Table {
    /// The clauses that the blocks follow.
    pub circuit: Circuit,
    /// Each block has `2^log_block` rows.
    pub log_block: usize,
    /// The blocks, in order.
    pub blocks: Vec<Block>,
}

/// Everything that the prover commits to.
#[derive(Clone, PartialEq, Eq)]
pub struct Tables {
    /// The run.
    pub run: Table,
    /// The table of each committed input.
    pub committed: Vec<Table>,
}

impl Table {
    pub(crate) fn of_commitment(k: u32, table: &CommittedTable, log_block: usize) -> Self {
        let [f, x] = table.columns();
        let blocks = (f.chunks(1 << log_block).zip(x.chunks(1 << log_block)))
            .take(table.nodes().len().div_ceil(1 << log_block))
            .map(|(f, x)| Block { clause: 0, columns: vec![f.to_vec(), x.to_vec(), Vec::new()] });
        Self { circuit: Circuit::of_commitment(k), log_block, blocks: blocks.collect() }
    }
}

impl Tables {
    /// The run's table, then the commitments'.
    pub fn iter(&self) -> impl Iterator<Item = &Table> {
        [&self.run].into_iter().chain(&self.committed)
    }
}
