//! Generators from a table of all their coordinates: 2.2 MB, and no work.

use std::ops::Range;

use ark_bn254::G1Affine;

use super::coordinate;

static COORDINATES: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/coordinates"));

/// The generators at some positions.
pub(crate) fn generators(positions: Range<usize>) -> Vec<G1Affine> {
    let (points, _) = COORDINATES.as_chunks().0.as_chunks();
    let points = points.iter().skip(positions.start).take(positions.len());
    points
        .filter_map(|[x, y]| Some(G1Affine::new_unchecked(coordinate(x)?, coordinate(y)?)))
        .collect()
}
