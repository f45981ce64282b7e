//! Filling the run's table a segment at a time, so that it is never in memory as a whole.

use std::sync::{Mutex, OnceLock, PoisonError};

use treeproof_circuit::{Block, Table};

use crate::Layout;
use crate::tally::{CallNumbers, Part, Tally, Uses, enter};

/// A layout whose lookups are counted. Of a segment that it has filled, it keeps only the
/// multiplicities, so that it can fill it again in the same way.
pub struct Filler {
    layout: Layout,
    log_block: usize,
    blocks_per_segment: usize,
    tally: Mutex<Tally>,
    /// For each segment that has blocks in use.
    uses: Vec<OnceLock<Vec<Uses>>>,
    /// The multiplicity of each of the circuit's fixed facts.
    pub fixed_uses: Vec<u32>,
    /// The table of each commitment.
    pub committed: Vec<Table>,
}

impl Filler {
    /// Goes through the run once, in segments of so many blocks. See [`Layout::fill`].
    pub fn new(
        layout: Layout,
        log_block: usize,
        blocks_per_segment: usize,
        committed_log_blocks: &[usize],
    ) -> Self {
        let mut tally = Tally::new(&layout.statement);
        let mut committed = layout.committed_tables(committed_log_blocks);
        committed.iter().for_each(|table| tally.count(Part::whole(table, &[])));
        let blocks: usize = layout.census().map(|(_, rows)| rows.div_ceil(1 << log_block)).sum();
        let mut uses = Vec::new();
        for first in (0..blocks).step_by(blocks_per_segment) {
            let filled = layout.blocks(log_block, first..first + blocks_per_segment);
            tally.count(part(&layout, log_block, first, &filled));
            uses.push(OnceLock::new());
        }
        let fixed_uses = tally.answer_fixed(&layout.circuit);
        for table in &mut committed {
            let uses = tally.answer(Part::whole(table, &[]));
            enter(&mut table.blocks, uses);
        }
        let tally = Mutex::new(tally);
        Self { layout, log_block, blocks_per_segment, tally, uses, fixed_uses, committed }
    }

    /// The blocks in use of one of the run's segments. It works on rayon's pool under a lock, so it
    /// must not be called from that pool's own tasks.
    pub fn segment(&self, index: usize) -> Vec<Block> {
        let Some(uses) = self.uses.get(index) else { return Vec::new() };
        let first = index * self.blocks_per_segment;
        let mut filled = self.layout.blocks(self.log_block, first..first + self.blocks_per_segment);
        let uses = uses.get_or_init(|| {
            let mut tally = self.tally.lock().unwrap_or_else(PoisonError::into_inner);
            tally.answer(part(&self.layout, self.log_block, first, &filled))
        });
        enter(&mut filled.0, uses.iter().cloned());
        filled.0
    }
}

fn part<'a>(
    layout: &'a Layout,
    log_block: usize,
    first: usize,
    (blocks, numbers): &'a (Vec<Block>, Vec<CallNumbers>),
) -> Part<'a> {
    Part { circuit: &layout.circuit, log_block, first, blocks, numbers }
}
