//! The size class of a proof.

use treeproof_circuit::Circuit;

use crate::Error;
use crate::geometry::Geometry;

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
    pub const MAX_LOG_SEGMENT: usize = Geometry::MAX_LOG_ROWS;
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
        Geometry::of_run(circuit, self.log_rows.into(), self.log_segment.into())
    }
}

#[cfg(test)]
mod tests {
    use treeproof_rules::Rules;

    use super::*;
    use crate::generators::Family;
    use crate::geometry::MAX_LOG_WIDTH;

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

    /// A larger circuit would run out of generators for its pads.
    #[test]
    fn the_circuits_are_within_the_limits() {
        for circuit in [Rules::Original, Rules::Triage].map(Circuit::with_jets) {
            // A hidden result adds a clause.
            assert!(circuit.clauses.len() < Circuit::MAX_CLAUSES);
            assert!(1 << circuit.log_slots() <= Circuit::MAX_SLOTS);
            assert!(circuit.clauses.iter().all(|c| c.products() <= Circuit::MAX_PRODUCTS));
            assert!(circuit.fixed.len() <= Circuit::MAX_FIXED);
        }
    }

    #[test]
    fn every_allowed_geometry_fits_its_generators() {
        let circuits = [Rules::Original, Rules::Triage].map(Circuit::of_run);
        let pairs = (0..=255).flat_map(|rows| (0..=255).map(move |segment| (rows, segment)));
        let shapes = pairs.filter_map(|(rows, segment)| Shape::new(rows, segment).ok());
        let runs = shapes.flat_map(|shape| circuits.iter().map(move |c| shape.geometry(c)));
        let largest = |g| Geometry {
            log_slots: 4,
            log_clauses: 8,
            log_products: Some(4),
            fixed_facts: Circuit::MAX_FIXED,
            ..g
        };
        for g in runs.map(largest).chain((0..=255).filter_map(Geometry::of_commitment)) {
            assert!(Family::Pads.first(g.pads()).end <= Family::Selectors.first(0).start);
            assert!(
                Family::Selectors.first(1 << g.log_blocks()).end <= Family::Cells.first(0).start
            );
            assert!(g.log_block <= g.log_width && g.log_width <= g.log_rows.min(MAX_LOG_WIDTH));
        }
    }
}
