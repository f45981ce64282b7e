//! The whole of the setup: points hashed to the curve, with no secret behind them.

use ark_bn254::{Fq, G1Affine};
use ark_ff::PrimeField;

/// How many generators there are.
pub const COUNT: u32 = 3 + (1 << 10) + (1 << 10) + (1 << 15);

/// The first point, with the smaller `y`, whose `x` is a block of the hash of `index`.
pub fn generator(index: u32) -> G1Affine {
    let mut hasher = blake3::Hasher::new_derive_key("treeproof 1 generators");
    let mut stream = hasher.update(&index.to_le_bytes()).finalize_xof();
    loop {
        let mut block = [0; 64];
        stream.fill(&mut block);
        // The curve's order is prime, so every point on it is in the group.
        let x = Fq::from_le_bytes_mod_order(&block);
        if let Some(point) = G1Affine::get_point_from_x_unchecked(x, false) {
            return point;
        }
    }
}
