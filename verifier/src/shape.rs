//! The size class of a proof, and every size that follows from it.

use treeproof_circuit::{Circuit, Statement};

use crate::encoding::ELEMENT;
use crate::{Error, Field};

const MAX_LOG_BLOCKS: usize = 10;
const MAX_LOG_BLOCK: usize = 12;
pub(crate) const MAX_LOG_WIDTH: usize = 15;

/// All that a proof shows of the run: `2^log_rows` rows, in segments of `2^log_segment`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    log_rows: u8,
    log_segment: u8,
}

impl Shape {
    /// The smallest size class, and the smallest segment.
    pub const MIN_LOG_ROWS: usize = 6;
    /// The largest size class.
    pub const MAX_LOG_ROWS: usize = 28;
    /// The largest segment.
    pub const MAX_LOG_SEGMENT: usize = MAX_LOG_BLOCKS + MAX_LOG_BLOCK;
    /// A run has at most `2^MAX_LOG_SEGMENTS` segments.
    pub const MAX_LOG_SEGMENTS: usize = 10;

    /// A shape within the limits.
    pub fn new(log_rows: usize, log_segment: usize) -> Result<Self, Error> {
        let fits = log_rows <= Self::MAX_LOG_ROWS
            && (Self::MIN_LOG_ROWS..=Self::MAX_LOG_SEGMENT.min(log_rows)).contains(&log_segment)
            && log_rows - log_segment <= Self::MAX_LOG_SEGMENTS;
        match (u8::try_from(log_rows), u8::try_from(log_segment)) {
            (Ok(log_rows), Ok(log_segment)) if fits => Ok(Self { log_rows, log_segment }),
            _ => Err(Error::Damaged("the size class")),
        }
    }

    pub(crate) fn to_bytes(self) -> [u8; 2] {
        [self.log_rows, self.log_segment]
    }

    /// The size class: the run's table has this many rows, padding included.
    pub fn rows(self) -> usize {
        1 << self.log_rows
    }

    /// How many segments the run's table is cut into.
    pub fn segments(self) -> usize {
        1 << (self.log_rows - self.log_segment)
    }

    /// The sizes of each of them.
    pub fn geometry(self, circuit: &Circuit) -> Geometry {
        let (total, log_rows) = (usize::from(self.log_rows), usize::from(self.log_segment));
        // A wider matrix means fewer commitments in the proof, and a longer opening for each segment.
        let log_width = ((total + 6) / 2).min((log_rows + 9) / 2).min(log_rows).min(MAX_LOG_WIDTH);
        Geometry::new(circuit, log_rows, log_rows.saturating_sub(MAX_LOG_BLOCKS), log_width, 0)
    }
}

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
    pub fixed_columns: usize,
    /// and `2^log_slots` places in the permutation check.
    pub log_slots: usize,
    /// A block has this many selectors,
    pub clauses: usize,
    /// which is at most `2^log_clauses`.
    pub log_clauses: usize,
}

impl Geometry {
    fn new(
        circuit: &Circuit,
        log_rows: usize,
        log_block: usize,
        log_width: usize,
        fixed_columns: usize,
    ) -> Self {
        let (columns, log_slots) = (circuit.columns(), circuit.log_slots());
        let (clauses, log_clauses) = (circuit.clauses.len(), circuit.log_clauses());
        Self {
            log_rows,
            log_block,
            log_width,
            columns,
            fixed_columns,
            log_slots,
            clauses,
            log_clauses,
        }
    }

    /// The sizes of the table behind a commitment, if that size class is within the limits.
    pub fn of_commitment(log_rows: usize) -> Option<Self> {
        (Statement::MIN_LOG_COMMITTED..=Shape::MAX_LOG_SEGMENT).contains(&log_rows).then(|| {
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

    /// The depth of the tree of fractions.
    pub fn layers(&self) -> usize {
        self.log_rows + self.log_slots
    }

    /// Products of hidden values: one at the root, two in each layer and one at the end.
    pub fn products(&self) -> usize {
        2 * self.layers() + 2
    }

    /// Rounds of all the sumchecks together.
    pub fn rounds(&self) -> usize {
        (0..self.layers()).sum::<usize>() + self.log_clauses + self.log_blocks()
    }

    /// How many pads the messages take.
    pub fn pads(&self) -> usize {
        2 * self.rounds() + 5 * self.products()
    }

    /// The length of the opened vector: cells, selectors, pads and the share.
    pub fn opened(&self) -> usize {
        (1 << self.log_width) + (1 << self.log_blocks()) + self.pads() + 1
    }

    /// Rounds of the inner-product argument.
    pub fn folds(&self) -> usize {
        self.opened().next_power_of_two().trailing_zeros() as usize
    }

    /// The bytes that the segment sends before the challenges, its share aside.
    pub(crate) fn commitment_bytes(&self) -> [(Field, usize); 3] {
        let cells = (self.columns - self.fixed_columns) * self.stretches();
        [
            (Field::CellCommitment, cells * ELEMENT),
            (Field::SelectorCommitment, self.clauses * ELEMENT),
            (Field::PadCommitment, ELEMENT),
        ]
    }

    /// The bytes that it sends after them.
    pub(crate) fn argument_bytes(&self) -> [(Field, usize); 7] {
        [
            (Field::Sum, 1),
            (Field::Factor, 2 * self.products()),
            (Field::Sacrifice, self.products()),
            (Field::Round, 2 * self.rounds()),
            (Field::Fold, 2 * self.folds()),
            (Field::Announcement, 1),
            (Field::Response, 2),
        ]
        .map(|(field, elements)| (field, elements * ELEMENT))
    }
}

#[cfg(test)]
mod tests {
    use treeproof_rules::Rules;

    use super::*;
    use crate::generators::Family;

    /// The fixtures hold the small shapes to what they were.
    #[test]
    fn the_large_shapes_of_version_1_never_change() {
        let sizes = |g: Geometry| (g.log_block, g.log_width);
        let circuit = Circuit::of_run(Rules::Original);
        let of_run = |rows, segment| sizes(Shape::new(rows, segment).unwrap().geometry(&circuit));
        let shapes =
            [(17, 17), (20, 20), (21, 21), (22, 22), (22, 16), (24, 22), (28, 18), (28, 22)];
        let expected =
            [(7, 11), (10, 13), (11, 13), (12, 14), (6, 12), (12, 15), (8, 13), (12, 15)];
        assert_eq!(shapes.map(|(rows, segment)| of_run(rows, segment)), expected);
        let of_commitment = [14, 19, 22].map(|rows| sizes(Geometry::of_commitment(rows).unwrap()));
        assert_eq!(of_commitment, [(9, 9), (12, 12), (12, 13)]);
    }

    #[test]
    fn every_allowed_geometry_fits_its_generators() {
        let circuits = [Rules::Original, Rules::Triage].map(Circuit::of_run);
        let pairs = (0..=255).flat_map(|rows| (0..=255).map(move |segment| (rows, segment)));
        let shapes = pairs.filter_map(|(rows, segment)| Shape::new(rows, segment).ok());
        let runs = shapes.flat_map(|shape| circuits.iter().map(move |c| shape.geometry(c)));
        for g in runs.chain((0..=255).filter_map(Geometry::of_commitment)) {
            assert!(Family::Pads.first(g.pads()).end <= Family::Selectors.first(0).start);
            assert!(
                Family::Selectors.first(1 << g.log_blocks()).end <= Family::Cells.first(0).start
            );
            assert!(g.log_block <= g.log_width && g.log_width <= g.log_rows.min(MAX_LOG_WIDTH));
        }
    }
}
