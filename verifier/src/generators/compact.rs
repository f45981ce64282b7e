//! Generators for a program that is downloaded. It holds the `y` of those that ordinary proofs need,
//! which saves the square roots, and derives the rest in full.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use ark_bn254::G1Affine;

use super::coordinate;
use super::derive::{ORDINARY, candidates, generator};

static ORDINATES: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/ordinates"));

/// Those derived so far, by the position of the first.
static DERIVED: Mutex<BTreeMap<usize, Vec<G1Affine>>> = Mutex::new(BTreeMap::new());

/// The generators at some positions.
pub(crate) fn generators(positions: Range<usize>) -> Vec<G1Affine> {
    let mut derived = DERIVED.lock().unwrap_or_else(PoisonError::into_inner);
    let known = derived.entry(positions.start).or_default();
    let missing = positions.clone().skip(known.len());
    known.extend(missing.filter_map(|index| hinted(index).or_else(|| generator(index))));
    known.iter().take(positions.len()).copied().collect()
}

fn hinted(index: usize) -> Option<G1Affine> {
    let [low, high] = ORDINARY;
    let place =
        if low.contains(&index) { index } else { low.len() + index.checked_sub(high.start)? };
    let y = coordinate(ORDINATES.as_chunks().0.get(place)?)?;
    candidates(index).map(|x| G1Affine::new_unchecked(x, y)).find(G1Affine::is_on_curve)
}
