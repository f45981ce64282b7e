//! Working out the cells of a layout's rows.

use std::ops::Range;

use rayon::prelude::*;
use treeproof_circuit::{
    Block, CELLS_PER_ROW, Clause, Column, Id, Kind, MachineKind, NODES_PER_ROW, Role, Table, Tables,
};

use crate::Layout;
use crate::rows::Row;
use crate::tally::{CallNumbers, Part, Tally, enter};

/// The parts of so many rows fit the cache.
const FETCHED_ROWS: usize = 128;

impl Layout {
    /// Fills the run's table in blocks of `2^log_block` rows, and the commitments' likewise.
    pub fn fill(self, log_block: usize, committed_log_blocks: &[usize]) -> Tables {
        let (blocks, numbers) = self.blocks(log_block, 0..usize::MAX);
        let committed = self.committed_tables(committed_log_blocks);
        let (circuit, statement) = {
            let layout = self;
            (layout.circuit, layout.statement)
        };
        let run = Table { blocks, circuit, log_block, fixed_uses: Vec::new() };
        let (mut tables, mut tally) = (Tables { run, committed }, Tally::new(&statement));
        tables.iter().for_each(|table| tally.count(Part::whole(table, &numbers)));
        tables.run.fixed_uses = tally.answer_fixed(&tables.run.circuit);
        for table in [&mut tables.run].into_iter().chain(&mut tables.committed) {
            let uses = tally.answer(Part::whole(table, &numbers));
            enter(&mut table.blocks, uses);
        }
        tables
    }

    /// The commitments' tables, without their multiplicities.
    pub(crate) fn committed_tables(&self, log_blocks: &[usize]) -> Vec<Table> {
        let committed = (0..).zip(self.committed.iter().zip(log_blocks));
        committed.map(|(k, (table, &log))| table.table(k, log)).collect()
    }

    /// The run's blocks in use at some positions, without their multiplicities.
    pub(crate) fn blocks(
        &self,
        log_block: usize,
        positions: Range<usize>,
    ) -> (Vec<Block>, Vec<CallNumbers>) {
        // The nodes come first in the circuit, and so their positions are their ids.
        let chunks = (self.circuit.clauses.iter().enumerate())
            .flat_map(|(k, c)| self.rows.of(c.kind).chunks(1 << log_block).map(move |r| (k, r)));
        let is_of_cells =
            |k: usize| self.circuit.clauses[k].kind == Kind::Machine(MachineKind::Cells);
        let before_cells = chunks.clone().take_while(|&(k, _)| !is_of_cells(k)).count();
        let origin = ((before_cells << log_block) * CELLS_PER_ROW) as u32;
        let mut chunks: Vec<_> =
            chunks.take(positions.end).skip(positions.start).enumerate().collect();
        // Blocks of different kinds that draw on one stretch of the trace are made side by side,
        // while it is in the cache.
        chunks.sort_by_key(|(_, (_, rows))| rows[0]);
        let mut blocks: Vec<_> = (chunks.into_par_iter().with_max_len(16))
            .map(|(position, (k, rows))| (position, self.block(k, rows, log_block, origin)))
            .collect();
        blocks.sort_by_key(|&(position, _)| position);
        blocks.into_iter().map(|(_, block)| block).unzip()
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
        let mut rows = self.rows_of(definition.kind, rows, origin);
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

    fn rows_of(&self, kind: Kind, rows: &[u32], origin: u32) -> Vec<Row> {
        use Kind::*;
        let mut made = Vec::with_capacity(rows.len());
        for batch in rows.chunks(FETCHED_ROWS) {
            if matches!(kind, ForkStem(_) | ForkFork(_) | TriageStem(_) | TriageFork(_)) {
                self.fetch_calls(batch);
            }
            made.extend(batch.iter().map(|&row| self.row(kind, row, origin)));
        }
        made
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
