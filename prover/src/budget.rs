//! Choosing a proof's shape, and the threads that there is memory for.

use treeproof_kernels::Backend;
use treeproof_layout::Layout;
use treeproof_verifier::Shape;

use crate::memory::{self, Peak, Work};
use crate::{Error, Options};

/// Below this, a segment's fixed costs in time and bytes outweigh the memory that it saves.
const MIN_LOG_SEGMENT: usize = 14;
/// The segments of a padded proof, unless the user names a limit. Most machines can afford them.
const LOG_PADDED_SEGMENT: usize = 20;
const MIB: u64 = 1 << 20;

/// A shape that a run fits in.
pub(crate) struct Fit {
    pub shape: Shape,
    /// The least padding that holds the run, with each kind of row rounded up to whole blocks.
    pub rows: u64,
    /// Those of the current pool, or as many as there is memory for.
    pub threads: usize,
    pub peak: Peak,
}

/// What a run needs, and what it may use.
pub(crate) struct Budget<'a> {
    pub layout: &'a Layout,
    pub options: &'a Options,
    pub backend: Backend,
    /// What the caller holds beside the layout.
    pub resident: u64,
}

impl Budget<'_> {
    pub fn fit(&self) -> Result<Fit, Error> {
        let limit = self.options.max_memory.min(self.options.free_memory);
        let fit = self.fit_within(limit)?;
        if fit.peak.bound <= limit {
            return Ok(fit);
        }
        // A higher limit means larger segments, which can need more than it allows. So look for a
        // limit that does, as do those above it.
        let mut needed = fit.peak.bound.next_multiple_of(MIB);
        let mut memory = needed;
        while memory < 2 * needed {
            let bound = self.fit_within(memory)?.peak.bound.next_multiple_of(MIB);
            (needed, memory) = if bound > memory {
                (bound, bound)
            } else {
                (needed, (memory + memory / 128).next_multiple_of(MIB))
            };
        }
        Err(Error::Memory { needed, limit })
    }

    fn fit_within(&self, memory: u64) -> Result<Fit, Error> {
        let too_many = |rows| Error::Rows { rows, limit: 1 << Shape::MAX_LOG_ROWS };
        let mut log_rows = Shape::MIN_LOG_ROWS;
        let mut fewest = 0;
        let rows = loop {
            let rows = self.rows(self.shape(log_rows, memory)?);
            if rows <= 1 << log_rows {
                // A larger class can have smaller blocks, but fewer rows would name a smaller class.
                break rows.max(fewest);
            } else if log_rows == Shape::MAX_LOG_ROWS {
                return Err(too_many(rows));
            }
            (fewest, log_rows) = ((1 << log_rows) + 1, log_rows + 1);
        };
        // Rounding up to the blocks of a larger class adds under an eighth of it, so that fits too.
        let padded = match self.options.pad {
            Some(pad) if pad < rows => return Err(Error::Pad { pad, needed: rows }),
            Some(pad) if pad > 1 << Shape::MAX_LOG_ROWS => return Err(too_many(pad)),
            pad => pad.unwrap_or(rows).next_power_of_two(),
        };
        let shape = self.shape((padded.ilog2() as usize).max(Shape::MIN_LOG_ROWS), memory)?;

        let Self { layout, backend, resident, .. } = *self;
        let peak = |threads| Work { layout, backend, resident, shape, threads }.peak();
        let mut pools = (2..=rayon::current_num_threads()).rev();
        let threads = pools.find(|&threads| peak(threads).bound <= memory).unwrap_or(1);
        Ok(Fit { shape, rows, threads, peak: peak(threads) })
    }

    /// The largest segments that the fullest run of a size class could afford. The run itself has
    /// no say, or the segment size would tell of it. With padding, neither has the machine.
    fn shape(&self, log_rows: usize, memory: u64) -> Result<Shape, Error> {
        let Options { pad, max_memory, free_memory, log_segment, .. } = *self.options;
        let (log_segment, memory) = match pad {
            Some(_) if max_memory == u64::MAX => (log_segment.or(Some(LOG_PADDED_SEGMENT)), memory),
            Some(_) if free_memory < max_memory => (log_segment, max_memory),
            _ => (log_segment, memory),
        };
        let largest = log_rows.min(Shape::MAX_LOG_SEGMENT);
        let fewest = log_rows.saturating_sub(Shape::MAX_LOG_SEGMENTS);
        let smallest = log_segment.unwrap_or(MIN_LOG_SEGMENT).max(fewest).min(largest);
        let largest = if log_segment.is_some() { smallest } else { largest };
        let affords = |&log: &usize| memory::affords(memory, self.layout.circuit(), log_rows, log);
        Ok(Shape::new(log_rows, (smallest..=largest).rfind(affords).unwrap_or(smallest))?)
    }

    fn rows(&self, shape: Shape) -> u64 {
        let log_block = shape.geometry(self.layout.circuit()).log_block;
        (memory::blocks(self.layout, log_block).count() as u64) << log_block
    }
}
