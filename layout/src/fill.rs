//! Working out the cells of a layout's rows.

use rayon::prelude::*;
use treeproof_circuit::{
    Block, CELLS_PER_ROW, Clause, Column, Id, Kind, MachineKind, NODES_PER_ROW, Role, Table, Tables,
};

use crate::Layout;
use crate::rows::Row;
use crate::tally::{CallNumbers, tally};

impl Layout {
    /// Fills the run's table in blocks of `2^log_block` rows, and the commitments' likewise.
    pub fn fill(self, log_block: usize, committed_log_blocks: &[usize]) -> Tables {
        // The nodes come first in the circuit, and so their positions are their ids.
        let mut chunks: Vec<(usize, (usize, &[u32]))> = (self.circuit.clauses.iter().enumerate())
            .flat_map(|(k, c)| self.rows.of(c.kind).chunks(1 << log_block).map(move |r| (k, r)))
            .enumerate()
            .collect();
        let is_of_cells =
            |k: usize| self.circuit.clauses[k].kind == Kind::Machine(MachineKind::Cells);
        let before_cells = chunks.iter().take_while(|(_, (k, _))| !is_of_cells(*k)).count();
        let origin = ((before_cells << log_block) * CELLS_PER_ROW) as u32;
        // Blocks of different kinds that draw on one stretch of the trace are made side by side,
        // while it is in the cache.
        chunks.sort_by_key(|(_, (_, rows))| rows[0]);
        let mut blocks: Vec<_> = (chunks.into_par_iter().with_max_len(16))
            .map(|(position, (k, rows))| (position, self.block(k, rows, log_block, origin)))
            .collect();
        blocks.sort_by_key(|&(position, _)| position);
        let (blocks, numbers): (_, Vec<_>) = blocks.into_iter().map(|(_, block)| block).unzip();

        let run =
            Table { blocks, circuit: self.circuit.clone(), log_block, fixed_uses: Vec::new() };
        let committed = (0..).zip(self.committed.iter().zip(committed_log_blocks));
        let committed = committed.map(|(k, (table, &log))| table.table(k, log));
        let mut tables = Tables { run, committed: committed.collect() };
        let statement = { self }.statement;
        tally(&mut tables, &numbers, &statement);
        tables
    }

    /// A short block repeats its last row, which is as true the second time. `origin` is the address
    /// of the first cell.
    fn block(
        &self,
        clause: usize,
        rows: &[u32],
        log_block: usize,
        origin: u32,
    ) -> (Block, CallNumbers) {
        let definition = &self.circuit.clauses[clause];
        if matches!(definition.kind, Kind::Jet(_) | Kind::ImageWord | Kind::ImageLimb) {
            return (
                Block { clause, columns: self.wide_columns(definition, rows, log_block) },
                Vec::new(),
            );
        }
        let mut rows: Vec<Row> =
            rows.iter().map(|&row| self.row(definition.kind, row, origin)).collect();
        rows.resize(1 << log_block, rows[rows.len() - 1]);
        let mut columns = vec![Column::default(); definition.cells.len()];
        for c in definition.operands() {
            columns[c] = self.column(rows.iter().map(|row| row.cells[c]).collect());
        }
        let numbers =
            (0..definition.calls()).map(|place| rows.iter().map(|row| row.calls[place]).collect());
        (Block { clause, columns }, numbers.collect())
    }

    /// No rank or address is as large as the short id of a natural.
    fn column(&self, cells: Vec<u32>) -> Column {
        if cells.iter().all(|&cell| Id(cell) < Id::NATURALS) {
            return cells.into();
        }
        let cells: Vec<u128> = cells.iter().map(|&cell| self.numbering.in_full(Id(cell))).collect();
        Column::from_cells(cells.iter().copied())
    }

    fn wide_columns(&self, clause: &Clause, rows: &[u32], log_block: usize) -> Vec<Column> {
        let rows = rows.iter().chain(rows.last().into_iter().cycle()).take(1 << log_block);
        let mut places = 0..;
        let columns = (0..clause.cells.len()).map(|c| {
            let is_given = clause.interactions.iter().all(|i| i.role != Role::Provide(c));
            let Some(place) = is_given.then(|| places.next()).flatten() else {
                return Column::default();
            };
            let cells: Vec<u128> =
                rows.clone().map(|&row| self.rows.wide[row as usize + place]).collect();
            Column::from_cells(cells.iter().copied())
        });
        columns.collect()
    }

    fn row(&self, kind: Kind, row: u32, origin: u32) -> Row {
        if let Kind::Machine(kind) = kind
            && let Some(row) = self.machine_row(kind, row as usize, origin)
        {
            return row;
        }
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
