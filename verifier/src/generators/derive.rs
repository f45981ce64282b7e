//! The whole of the setup: points hashed to the curve, with no secret behind them.

use std::ops::Range;

use ark_bn254::{Fq, G1Affine};
use ark_ff::Field;

/// The position of the first generator for cells.
pub const CELLS: usize = 3 + (1 << 10) + (1 << 10);
/// The position of the first for the uses of fixed facts.
pub const USES: usize = CELLS + (1 << 15);
/// How many generators there are.
pub const COUNT: usize = USES + (1 << 8);

/// The generators of a proof of up to 2^19 rows.
#[allow(dead_code, reason = "only some targets keep these apart")]
pub const ORDINARY: [Range<usize>; 2] = [0..CELLS + (1 << 12), USES..COUNT];

/// The blocks of the hash of `index`, each as an element of the base field.
pub fn candidates(index: usize) -> impl Iterator<Item = Fq> {
    let mut hasher = blake3::Hasher::new_derive_key("treeproof 1 generators");
    let index = u32::try_from(index).unwrap_or(u32::MAX);
    let mut stream = hasher.update(&index.to_le_bytes()).finalize_xof();
    let radix = Fq::from(u128::MAX) + Fq::ONE;
    std::iter::repeat_with(move || {
        let mut block = [0; 64];
        stream.fill(&mut block);
        let digits = block.as_chunks().0.iter().map(|&digit| Fq::from(u128::from_le_bytes(digit)));
        digits.rev().reduce(|high, digit| high * radix + digit).unwrap_or_default()
    })
}

/// The first point, with the smaller `y`, whose `x` is a candidate. The curve's order is prime, so
/// every point on it is in the group.
pub fn generator(index: usize) -> Option<G1Affine> {
    candidates(index).find_map(|x| G1Affine::get_point_from_x_unchecked(x, false))
}
