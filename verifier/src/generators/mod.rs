//! The generators of the Pedersen commitments, which the build script hashes to the curve.

#[cfg(any(test, target_family = "wasm"))]
mod compact;
#[cfg_attr(not(any(test, target_family = "wasm")), expect(dead_code))]
mod derive;
#[cfg(not(target_family = "wasm"))]
mod table;

use std::ops::Range;

use ark_bn254::{Fq, G1Affine};
use ark_ff::{BigInt, PrimeField};

#[cfg(target_family = "wasm")]
pub(crate) use compact::generators;
#[cfg(not(target_family = "wasm"))]
pub(crate) use table::generators;

/// What a stretch of the generators commits to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Family {
    /// `H`, for the blinding of every commitment.
    Blinding,
    /// `U`, for the value of an inner product.
    Value,
    /// A segment's share of zero.
    Share,
    /// The pads of a segment's messages.
    Pads,
    /// One clause's selector, block by block.
    Selectors,
    /// A stretch of one column.
    Cells,
    /// How often each fixed fact is used.
    Uses,
}

impl Family {
    /// The positions of the family's first `count` generators.
    pub const fn first(self, count: usize) -> Range<usize> {
        let start = match self {
            Self::Blinding => 0,
            Self::Value => 1,
            Self::Share => 2,
            Self::Pads => 3,
            Self::Selectors => 3 + (1 << 10),
            Self::Cells => derive::CELLS,
            Self::Uses => derive::USES,
        };
        start..start + count
    }

    /// The family's first `count` generators.
    pub fn generators(self, count: usize) -> Vec<G1Affine> {
        generators(self.first(count))
    }

    /// The family's first generator.
    pub fn generator(self) -> G1Affine {
        self.generators(1).into_iter().next().unwrap_or_default()
    }
}

fn coordinate(bytes: &[u8; 32]) -> Option<Fq> {
    let limbs: [[u8; 8]; 4] = bytes.as_chunks().0.try_into().ok()?;
    Fq::from_bigint(BigInt(limbs.map(u64::from_le_bytes)))
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;
    use crate::geometry::{Geometry, MAX_LOG_WIDTH};

    #[test]
    fn the_table_holds_distinct_points_that_were_hashed_to_the_curve() {
        let all = generators(0..usize::MAX);
        assert_eq!(Family::Cells.first(1 << MAX_LOG_WIDTH).end, Family::Uses.first(0).start);
        assert_eq!(all.len(), Family::Uses.first(Geometry::USE_WIDTH).end);
        assert!(all.iter().all(G1Affine::is_on_curve));
        assert_eq!(all.iter().map(|point| point.x).collect::<HashSet<_>>().len(), all.len());
        for index in (0..derive::COUNT).step_by(257).chain([derive::COUNT - 1]) {
            assert_eq!(Some(all[index]), derive::generator(index));
        }
    }

    #[test]
    fn the_compact_table_gives_the_same_points() {
        let [low, high] = derive::ORDINARY;
        for edge in [3, low.end, high.start, high.end - 3] {
            for positions in [edge - 3..edge, edge - 3..edge + 3, edge - 3..edge - 1] {
                assert_eq!(compact::generators(positions.clone()), generators(positions));
            }
        }
    }
}
