//! Choosing a proof's shape, and predicting the memory that proving it takes.

use treeproof_circuit::{Circuit, Clause, Layout};
use treeproof_kernels::Backend;
use treeproof_verifier::Shape;
use treeproof_verifier::protocol::Geometry;

use crate::{Error, Options};

/// Below this, a segment's fixed costs in time and bytes outweigh the memory that it saves.
const MIN_LOG_SEGMENT: usize = 14;
/// The program itself, its threads, and the small tables of a segment's last steps.
const BASE_BYTES: u64 = 20 << 20;
/// An entry of the hash table that counts lookups, with its share of the table's slack.
const TALLY_BYTES: u64 = 36;

/// A shape that a run fits in.
pub(crate) struct Fit {
    pub shape: Shape,
    /// The least padding that holds the run, with each kind of row rounded up to whole blocks.
    pub rows: u64,
    /// The predicted peak, in bytes.
    pub memory: u64,
}

/// What a run needs, and what it may use.
pub(crate) struct Budget<'a> {
    pub layout: &'a Layout,
    pub options: &'a Options,
    pub backend: Backend,
    /// What the caller keeps in memory throughout.
    pub resident: u64,
}

impl Budget<'_> {
    pub fn fit(&self) -> Result<Fit, Error> {
        let limit = self.options.max_memory;
        let fit = self.fit_within(limit)?;
        if fit.memory <= limit {
            return Ok(fit);
        }
        // A higher limit means larger segments, so look for one that covers its own choice.
        let mut needed = fit.memory;
        while let memory = self.fit_within(needed.next_multiple_of(1 << 20))?.memory
            && memory > needed
        {
            needed = memory;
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
        Ok(Fit { shape, rows, memory: self.peak(shape) })
    }

    /// The largest segments that the fullest run of a size class could afford. The run itself has
    /// no say, or the segment size would tell of it.
    fn shape(&self, log_rows: usize, memory: u64) -> Result<Shape, Error> {
        let circuit = self.layout.circuit();
        let tables = (size_of::<u32>() as u64 * circuit.columns() as u64) << log_rows;
        let allowance = memory.saturating_sub(BASE_BYTES + tables).max(memory / 4);
        let largest = log_rows.min(Shape::MAX_LOG_SEGMENT);
        let fewest = log_rows.saturating_sub(Shape::MAX_LOG_SEGMENTS);
        let smallest = self.options.log_segment.unwrap_or(MIN_LOG_SEGMENT).max(fewest).min(largest);
        let largest = if self.options.log_segment.is_some() { smallest } else { largest };
        for log_segment in (smallest + 1..=largest).rev() {
            let shape = Shape::new(log_rows, log_segment)?;
            if (MAX_LEAF_BYTES << (log_segment + circuit.log_slots())) <= allowance {
                return Ok(shape);
            }
        }
        Ok(Shape::new(log_rows, smallest)?)
    }

    fn rows(&self, shape: Shape) -> u64 {
        let geometry = shape.geometry(self.layout.circuit());
        (self.blocks(&geometry).count() as u64) << geometry.log_block
    }

    /// The clause of each block in use.
    fn blocks(&self, geometry: &Geometry) -> impl Iterator<Item = &Clause> {
        let block = 1 << geometry.log_block;
        let census = self.layout.census();
        census.flat_map(move |(clause, rows)| std::iter::repeat_n(clause, rows.div_ceil(block)))
    }

    /// The tables stay throughout. Beside them stand in turn the layout, the count of lookups, and
    /// one segment's working memory.
    fn peak(&self, shape: Shape) -> u64 {
        let circuit: &Circuit = self.layout.circuit();
        let g = shape.geometry(circuit);
        let blocks: Vec<&Clause> = self.blocks(&g).collect();
        let per_row = |count: &dyn Fn(&Clause) -> usize| {
            self.layout
                .census()
                .map(|(c, rows)| (count(c) * rows.next_multiple_of(1 << g.log_block)) as u64)
                .sum::<u64>()
        };
        let committed = self.layout.committed().iter().map(|table| 1u64 << table.log_rows());
        let cells = per_row(&Clause::filled_cells) + 3 * committed.clone().sum::<u64>();
        let tally = TALLY_BYTES * per_row(&|clause| clause.facts(false).count());

        let strips = blocks
            .chunks(1 << g.log_blocks())
            .map(|segment| segment.iter().map(|clause| clause.interactions.len()).sum::<usize>());
        let forest = self.backend.fractions_bytes(strips.max().unwrap_or(0), g.log_block);
        let forest = forest.max(MAX_LEAF_BYTES * committed.max().unwrap_or(0));
        let commit = self.backend.commit_rows_bytes(1 << g.log_width, shape.rows().ilog2() + 2);
        let working = [self.layout.heap_bytes() as u64, tally, forest, commit];
        BASE_BYTES + self.resident + 4 * cells + working.into_iter().max().unwrap_or(0)
    }
}

/// No backend keeps more for a leaf of the tree of fractions. One figure for all keeps a proof's
/// shape from depending on the processor.
const MAX_LEAF_BYTES: u64 = 80;
