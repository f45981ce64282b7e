//! What hides a segment: its blinds, its pads and its share of zero.

use ark_bn254::Fr;
use treeproof_verifier::protocol::Geometry;

use crate::blinding::{Randomness, fresh_key};
use crate::hidden::Pads;
use crate::{Error, Opening};

/// All that a segment's secrets follow from.
pub(crate) struct Seed {
    pub key: [u8; 32],
    /// Masks the segment's sum. The shares add up to zero, and so do their blinds.
    pub share: Fr,
    pub share_blind: Fr,
    /// The blinds of the commitments that the statement holds.
    pub published: Vec<Fr>,
}

impl Seed {
    /// Fresh seeds for so many segments of a run, and then for the segment of each opening.
    pub fn draw(of_run: usize, openings: &[Opening]) -> Result<Vec<Self>, Error> {
        let mut randomness = Randomness::new()?;
        let [shares, blinds] = [(); 2].map(|()| {
            let mut scalars = randomness.scalars(of_run + openings.len() - 1);
            scalars.push(-scalars.iter().sum::<Fr>());
            scalars
        });
        let published = openings.iter().map(|opening| opening.blinds().to_vec());
        let published = std::iter::repeat_n(Vec::new(), of_run).chain(published);
        let seeds = shares.into_iter().zip(blinds).zip(published);
        let seed = |((share, share_blind), published)| {
            Ok(Self { key: fresh_key()?, share, share_blind, published })
        };
        seeds.map(seed).collect()
    }
}

/// What a segment needs to make its commitments and to open them.
pub(crate) struct Secrets {
    pub pads: Pads,
    pub share: Fr,
    /// For each commitment: those of the cells, the selectors, the pads, the share and the uses.
    pub blinds: [Vec<Fr>; 5],
}

impl Secrets {
    pub fn new(g: &Geometry, seed: &Seed) -> Self {
        let mut randomness = Randomness::of_key(seed.key);
        let cells = randomness.scalars(g.columns * g.stretches() - seed.published.len());
        let blinds = [
            [seed.published.as_slice(), &cells].concat(),
            randomness.scalars(g.clauses),
            randomness.scalars(1),
            vec![seed.share_blind],
            randomness.scalars(g.use_stretches()),
        ];
        Self { pads: Pads::new(g, &mut randomness), share: seed.share, blinds }
    }
}
