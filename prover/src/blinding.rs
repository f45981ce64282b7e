//! Randomness, and the blinding of commitments with it.

use ark_bn254::{Fr, G1Affine, G1Projective};
use ark_ec::CurveGroup;
use ark_ff::PrimeField;
use rand_chacha::ChaCha20Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};
use treeproof_kernels::Backend;
use treeproof_verifier::protocol::Family;

use crate::Error;

/// A stream of secret scalars. It cannot be cloned or seeded, so no two threads, segments or
/// proofs can draw the same ones.
pub(crate) struct Randomness(ChaCha20Rng);

impl Randomness {
    /// A new stream, keyed by the operating system.
    pub fn new() -> Result<Self, Error> {
        let mut key = [0; 32];
        getrandom::fill(&mut key).map_err(Error::Randomness)?;
        Ok(Self(ChaCha20Rng::from_seed(key)))
    }

    pub fn scalar(&mut self) -> Fr {
        let mut bytes = [0; 64];
        self.0.fill_bytes(&mut bytes);
        Fr::from_le_bytes_mod_order(&bytes)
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
