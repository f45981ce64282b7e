//! The memory that the process takes to prove a run.
//!
//! Part of it is memory that was freed and that the allocator keeps. That cannot be counted, only
//! estimated, so there are two figures: the peak to expect, and a bound that a limit must cover.

use treeproof_circuit::{Circuit, Clause};
use treeproof_kernels::Backend;
use treeproof_layout::Layout;
use treeproof_verifier::Shape;
use treeproof_verifier::protocol::Geometry;

/// The program itself.
const PROCESS: u64 = 5 << 20;
/// A cell of a table.
const CELL: u64 = size_of::<u32>() as u64;
/// The vectors of a block, their cells aside.
const BLOCK: u64 = 600;
/// A node of the statement: in the caller's tree, the header, the transcript and the file.
const STATEMENT_NODE: u64 = 64;
/// A commitment to a stretch of a column: its point, its blind, its weight and its bytes.
const COMMITMENT: u64 = 300;
/// A segment: its pads and its selectors' commitments, and its argument in the file.
const SEGMENT: u64 = 64 << 10;
/// No backend keeps more for a leaf of the tree of fractions. One figure for all keeps a proof's
/// shape from depending on the processor.
const LEAF: u64 = 40;
/// The most that the allocator keeps of a layout. Its large vectors go back to the system.
const KEPT_OF_LAYOUT: u64 = 256 << 20;

/// A peak, in bytes.
#[derive(Clone, Copy)]
pub(crate) struct Peak {
    pub expected: u64,
    pub bound: u64,
}

/// A run in a shape, and the threads that prove it.
pub(crate) struct Work<'a> {
    pub layout: &'a Layout,
    pub backend: Backend,
    /// What the caller holds beside the layout.
    pub resident: u64,
    pub shape: Shape,
    pub threads: usize,
}

/// Whether the fullest run of a size class should be given segments of `2^log_segment` rows.
pub(crate) fn affords(memory: u64, circuit: &Circuit, log_rows: usize, log_segment: usize) -> bool {
    let tables = (CELL * circuit.columns() as u64) << log_rows;
    let others = (32 << 20) + tables + tables.min(KEPT_OF_LAYOUT) + memory / 20;
    // Most runs are far from the fullest, and tiny segments would save them little.
    let allowance = memory.saturating_sub(others).max(memory / 4);
    LEAF << (log_segment + circuit.log_slots()) <= allowance
}

/// The clause of each block in use.
pub(crate) fn blocks(layout: &Layout, log_block: usize) -> impl Iterator<Item = &Clause> {
    let census = layout.census();
    census
        .flat_map(move |(clause, rows)| std::iter::repeat_n(clause, rows.div_ceil(1 << log_block)))
}

impl Work<'_> {
    /// The tables stay throughout. Beside them stands first the layout, and then the work of one
    /// segment after another.
    pub fn peak(&self) -> Peak {
        let fixed_facts = self.layout.circuit().fixed.len();
        let g = Geometry { fixed_facts, ..self.shape.geometry(self.layout.circuit()) };
        let blocks: Vec<&Clause> = blocks(self.layout, g.log_block).collect();
        let over_rows = |count: fn(&Clause) -> usize| {
            (blocks.iter().map(|&clause| count(clause)).sum::<usize>() as u64) << g.log_block
        };
        let committed = self.layout.committed().iter().map(|table| 1u64 << table.log_rows());
        let cells = over_rows(Clause::filled_planes) + 3 * committed.clone().sum::<u64>();
        let held = PROCESS
            + STATEMENT_NODE * self.layout.statement().nodes().len() as u64
            + CELL * cells
            + BLOCK * blocks.len() as u64;

        let layout = self.layout.heap_bytes() as u64 + CELL * over_rows(Clause::calls);
        let filling = held + self.resident + layout;

        let strips = blocks.chunks(1 << g.log_blocks()).map(|segment| {
            segment.iter().map(|c| c.interactions.len().max(2 * c.products())).sum()
        });
        let forest = self.backend.fractions_bytes(strips.max().unwrap_or(0), g.log_block);
        let forest = forest.max(LEAF * committed.clone().max().unwrap_or(0));
        // What the last steps of a segment free is still there when the next plants its forest.
        let is_alone = self.shape.segments() + committed.count() == 1;
        let segment = if is_alone { forest.max(last_steps(&g)) } else { forest + last_steps(&g) };
        let messages = (SEGMENT + COMMITMENT * (g.columns * g.stretches()) as u64)
            * self.shape.segments() as u64;

        // Expect half of the layout to be kept, and the first threads to commit mostly in that.
        let (kept, scratch) = (layout.min(KEPT_OF_LAYOUT) / 2, self.scratch(&g, cells));
        let all_scratch = scratch * self.threads as u64;
        let but_scratch = held + messages + segment + kept;
        let proving = but_scratch + all_scratch.saturating_sub(scratch * 3 / 2);
        let most = filling.max(but_scratch + kept / 2 + all_scratch * 3 / 2 - scratch);
        Peak { expected: filling.max(proving), bound: most + most / 20 + (2 << 20) }
    }

    /// What a thread commits in, and does not give back. Of small work it keeps about half.
    fn scratch(&self, g: &Geometry, cells: u64) -> u64 {
        let bits = self.shape.rows().ilog2() + 2;
        self.backend.commit_rows_bytes(1 << g.log_width, bits, cells / (2 * self.threads as u64))
    }
}

/// The sumcheck over clauses and blocks, and the opening.
fn last_steps(g: &Geometry) -> u64 {
    (2 << 20) + (6 << 10 << g.log_blocks()) + (300 << g.log_width) + 300 * g.fixed_facts as u64
}
