//! The sizes of a segment, and of its messages.

use treeproof_circuit::{Circuit, Statement};

use crate::Field;

const MAX_LOG_BLOCKS: usize = 10;
const MAX_LOG_BLOCK: usize = 12;
pub(crate) const MAX_LOG_WIDTH: usize = 15;

/// The sizes of one segment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Geometry {
    /// It has `2^log_rows` rows,
    pub log_rows: usize,
    /// in blocks of `2^log_block`.
    pub log_block: usize,
    /// Each commitment holds `2^log_width` cells of a column, which is a whole number of blocks.
    pub log_width: usize,
    /// A row has this many cells,
    pub columns: usize,
    /// the first so many of which were committed to before the proof,
    pub published_columns: usize,
    /// and `2^log_slots` places in the permutation check.
    pub log_slots: usize,
    /// A block has this many selectors,
    pub clauses: usize,
    /// which is at most `2^log_clauses`.
    pub log_clauses: usize,
    /// The gates of a row have at most `2^log_products` products, if the circuit has gates.
    pub log_products: Option<usize>,
    /// The segment provides this many fixed facts.
    pub fixed_facts: usize,
}

impl Geometry {
    /// Each commitment to the uses of fixed facts holds this many.
    pub const USE_WIDTH: usize = 256;
    pub(crate) const MAX_LOG_ROWS: usize = MAX_LOG_BLOCKS + MAX_LOG_BLOCK;

    fn new(
        circuit: &Circuit,
        log_rows: usize,
        log_block: usize,
        log_width: usize,
        published_columns: usize,
    ) -> Self {
        let (columns, log_slots) = (circuit.columns(), circuit.log_slots());
        let (clauses, log_clauses) = (circuit.clauses.len(), circuit.log_clauses());
        Self {
            log_rows,
            log_block,
            log_width,
            columns,
            published_columns,
            log_slots,
            clauses,
            log_clauses,
            log_products: circuit.log_products(),
            fixed_facts: 0,
        }
    }

    /// The sizes of `2^log_rows` rows out of a run of `2^total`.
    pub(crate) fn of_run(circuit: &Circuit, total: usize, log_rows: usize) -> Self {
        // A wider matrix means fewer commitments in the proof, and a longer opening for each segment.
        let log_width = ((total + 6) / 2).min((log_rows + 9) / 2).min(log_rows).min(MAX_LOG_WIDTH);
        Self::new(circuit, log_rows, log_rows.saturating_sub(MAX_LOG_BLOCKS), log_width, 0)
    }

    /// The sizes of the table behind a commitment, if that size class is within the limits.
    pub fn of_commitment(log_rows: usize) -> Option<Self> {
        (Statement::MIN_LOG_COMMITTED..=Self::MAX_LOG_ROWS).contains(&log_rows).then(|| {
            let log_width = (log_rows + 5) / 2;
            let log_block = log_width.min(MAX_LOG_BLOCK);
            Self::new(&Circuit::of_commitment(0), log_rows, log_block, log_width, 2)
        })
    }

    /// It has `2^log_blocks` blocks.
    pub fn log_blocks(&self) -> usize {
        self.log_rows - self.log_block
    }

    /// How many commitments each column takes.
    pub fn stretches(&self) -> usize {
        1 << (self.log_rows - self.log_width)
    }

    /// How many of all its cell commitments stand in the statement.
    pub fn published_points(&self) -> usize {
        self.published_columns * self.stretches()
    }

    /// How many commitments the uses of the fixed facts take.
    pub fn use_stretches(&self) -> usize {
        self.fixed_facts.div_ceil(Self::USE_WIDTH)
    }

    /// They are at most `2^log_use_stretches`.
    pub fn log_use_stretches(&self) -> usize {
        self.use_stretches().next_power_of_two().trailing_zeros() as usize
    }

    /// The depth of the tree of fractions.
    pub fn layers(&self) -> usize {
        self.log_rows + self.log_slots
    }

    /// Products of hidden values: one at the root, two in each layer, one for the gates and one at
    /// the end.
    pub fn products(&self) -> usize {
        2 * self.layers() + 2 + usize::from(self.log_products.is_some())
    }

    /// Rounds of all the sumchecks together.
    pub fn rounds(&self) -> usize {
        let gates = self.log_products.map_or(0, |log_products| self.log_rows + log_products);
        let constraints = self.log_clauses + self.log_blocks();
        (0..self.layers()).sum::<usize>() + gates + self.log_use_stretches() + constraints
    }

    /// Hidden messages that are no factors: two in each round, and the fixed facts' sum.
    pub fn messages(&self) -> usize {
        2 * self.rounds() + self.fixed_sums()
    }

    fn fixed_sums(&self) -> usize {
        usize::from(self.fixed_facts > 0)
    }

    /// How many pads the messages take.
    pub fn pads(&self) -> usize {
        self.messages() + 5 * self.products()
    }

    /// The length of the opened vector: cells, selectors, pads, the share and the fixed facts' uses.
    pub fn opened(&self) -> usize {
        let uses = self.fixed_sums() * Self::USE_WIDTH;
        (1 << self.log_width) + (1 << self.log_blocks()) + self.pads() + 1 + uses
    }

    /// Rounds of the inner-product argument.
    pub fn folds(&self) -> usize {
        self.opened().next_power_of_two().trailing_zeros() as usize
    }

    /// The points that the segment sends before the challenges. Each field is one message, unless
    /// it is empty. The last segment's share is not sent.
    pub fn commitments(&self, is_last: bool) -> [(Field, usize); 5] {
        [
            (Field::CellCommitment, self.columns * self.stretches() - self.published_points()),
            (Field::SelectorCommitment, self.clauses),
            (Field::UseCommitment, self.use_stretches()),
            (Field::PadCommitment, 1),
            (Field::ShareCommitment, usize::from(!is_last)),
        ]
    }

    /// The scalars and points that it sends after them.
    pub fn argument(&self) -> [(Field, usize); 8] {
        [
            (Field::Sum, 1),
            (Field::Factor, 2 * self.products()),
            (Field::Sacrifice, self.products()),
            (Field::Round, 2 * self.rounds()),
            (Field::FixedSum, self.fixed_sums()),
            (Field::Fold, 2 * self.folds()),
            (Field::Announcement, 1),
            (Field::Response, 2),
        ]
    }
}
