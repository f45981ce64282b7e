//! Working out the cells of a layout's rows.

use rayon::prelude::*;

use crate::Layout;
use crate::rows::Row;
use crate::tally::{CallNumbers, tally};
use treeproof_circuit::{Block, Column, Kind, NODES_PER_ROW, Table, Tables};

impl Layout {
    /// Fills the run's table in blocks of `2^log_block` rows, and the commitments' likewise.
    pub fn fill(self, log_block: usize, committed_log_blocks: &[usize]) -> Tables {
        // The nodes come first in the circuit, and so their positions are their ids.
        let mut chunks: Vec<(usize, (usize, &[u32]))> = (self.circuit.clauses.iter().enumerate())
            .flat_map(|(k, c)| self.rows.of(c.kind).chunks(1 << log_block).map(move |r| (k, r)))
            .enumerate()
            .collect();
        // Blocks of different kinds that draw on one stretch of the trace are made side by side,
        // while it is in the cache.
        chunks.sort_by_key(|(_, (_, rows))| rows[0]);
        let mut blocks: Vec<_> = (chunks.into_par_iter().with_max_len(16))
            .map(|(position, (k, rows))| (position, self.block(k, rows, log_block)))
            .collect();
        blocks.sort_by_key(|&(position, _)| position);
        let (blocks, numbers): (_, Vec<_>) = blocks.into_iter().map(|(_, block)| block).unzip();

        let run =
            Table { blocks, circuit: self.circuit.clone(), log_block, fixed_uses: Vec::new() };
        let committed = (0..).zip(self.committed.iter().zip(committed_log_blocks));
        let committed = committed.map(|(k, (table, &log))| table.table(k, log));
        let mut tables = Tables { run, committed: committed.collect() };
        let demands = self.statement.demands();
        drop(self);
        tally(&mut tables, &numbers, &demands);
        tables
    }

    /// A short block repeats its last row, which is as true the second time.
    fn block(&self, clause: usize, rows: &[u32], log_block: usize) -> (Block, CallNumbers) {
        let definition = &self.circuit.clauses[clause];
        let mut rows: Vec<Row> = rows.iter().map(|&row| self.row(definition.kind, row)).collect();
        rows.resize(1 << log_block, rows[rows.len() - 1]);
        let mut columns = vec![Column::default(); definition.cells.len()];
        for c in definition.operands() {
            columns[c] = rows.iter().map(|row| row.cells[c]).collect::<Vec<_>>().into();
        }
        let numbers =
            (0..definition.calls()).map(|place| rows.iter().map(|row| row.calls[place]).collect());
        (Block { clause, columns }, numbers.collect())
    }

    fn row(&self, kind: Kind, row: u32) -> Row {
        use Kind::*;
        match kind {
            Nodes => {
                let nodes = &self.numbering.nodes[row as usize..];
                Row::new(nodes.iter().take(NODES_PER_ROW).flatten().map(|id| id.0))
            }
            Gaps => Row::new([row]),
            ForkStemHead(_) | ForkForkHead => self.head_row(kind, row as usize),
            ForkStem(_) | ForkFork(_) | TriageLeaf | TriageStem(_) | TriageFork(_) | Unforced => {
                self.call_row(kind, row as usize)
            }
            _ => self.rows.spelled[row as usize],
        }
    }
}
