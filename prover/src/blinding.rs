//! Randomness, and the blinding of commitments with it.

use ark_bn254::{Fr, G1Affine, G1Projective};
use ark_ec::CurveGroup;
use ark_ff::{AdditiveGroup, Field};
use rand_chacha::ChaCha20Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};
use treeproof_kernels::Backend;
use treeproof_verifier::protocol::Family;

use crate::Error;

/// A key from the operating system.
pub(crate) fn fresh_key() -> Result<[u8; 32], Error> {
    let mut key = [0; 32];
    getrandom::fill(&mut key).map_err(Error::Randomness)?;
    Ok(key)
}

/// A stream of secret scalars. It cannot be cloned, so no two threads can draw the same ones.
pub(crate) struct Randomness(ChaCha20Rng);

impl Randomness {
    /// A new stream.
    pub fn new() -> Result<Self, Error> {
        fresh_key().map(Self::of_key)
    }

    /// The stream of a segment's key, which both of its steps draw alike.
    pub fn of_key(key: [u8; 32]) -> Self {
        Self(ChaCha20Rng::from_seed(key))
    }

    /// 512 bits, modulo the field's order.
    pub fn scalar(&mut self) -> Fr {
        let radix = Fr::from(u128::MAX) + Fr::ONE;
        (0..4).fold(Fr::ZERO, |high, _| {
            let digit = u128::from(self.0.next_u64()) << 64 | u128::from(self.0.next_u64());
            high * radix + Fr::from(digit)
        })
    }

    pub fn scalars(&mut self, count: usize) -> Vec<Fr> {
        (0..count).map(|_| self.scalar()).collect()
    }
}

/// `point + blind · H`, for each point.
pub(crate) fn blinded(backend: Backend, points: &[G1Projective], blinds: &[Fr]) -> Vec<G1Affine> {
    assert_eq!(points.len(), blinds.len(), "every commitment is blinded");
    let mut sums = backend.multiples(Family::Blinding.generator(), blinds);
    sums.iter_mut().zip(points).for_each(|(sum, point)| *sum += point);
    G1Projective::normalize_batch(&sums)
}
