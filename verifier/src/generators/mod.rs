//! The generators of the Pedersen commitments, which the build script hashes to the curve.

#[cfg(test)]
mod derive;

use std::ops::Range;

use ark_bn254::{Fq, G1Affine};
use ark_ff::{BigInt, PrimeField};

static COORDINATES: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/generators"));

/// What a stretch of the generators commits to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
            Self::Cells => 3 + (1 << 10) + (1 << 10),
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

/// The generators at some positions.
pub(crate) fn generators(positions: Range<usize>) -> Vec<G1Affine> {
    let (limbs, _) = COORDINATES.as_chunks::<8>();
    let (points, _) = limbs.as_chunks::<4>().0.as_chunks::<2>();
    let points = points.iter().skip(positions.start).take(positions.len());
    let coordinate = |limbs: [[u8; 8]; 4]| Fq::from_bigint(BigInt(limbs.map(u64::from_le_bytes)));
    points
        .filter_map(|&[x, y]| Some(G1Affine::new_unchecked(coordinate(x)?, coordinate(y)?)))
        .collect()
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;
    use crate::shape::MAX_LOG_WIDTH;

    #[test]
    fn the_table_holds_distinct_points_that_were_hashed_to_the_curve() {
        let all = generators(0..usize::MAX);
        assert_eq!(all.len(), Family::Cells.first(1 << MAX_LOG_WIDTH).end);
        assert!(all.iter().all(G1Affine::is_on_curve));
        assert_eq!(all.iter().map(|point| point.x).collect::<HashSet<_>>().len(), all.len());
        for index in (0..derive::COUNT).step_by(257).chain([derive::COUNT - 1]) {
            assert_eq!(all[index as usize], derive::generator(index));
        }
    }
}
