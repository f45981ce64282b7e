//! The opening of a linear claim.

use ark_bn254::{Fr, G1Affine, G1Projective};
use ark_ec::CurveGroup;
use ark_ff::{AdditiveGroup, Field as _};
use treeproof_kernels::Backend;
use treeproof_verifier::Field;
use treeproof_verifier::protocol::{Family, LinearClaim, Oracle, Part, Scales};

use crate::Error;
use crate::blinding::Randomness;
use crate::hidden::Writer;

/// The vector and the blind behind a part's combination of commitments.
pub(crate) struct Opened {
    vector: Vec<Fr>,
    blind: Fr,
}

impl Opened {
    pub fn new(part: &Part, vector: Vec<Fr>, blinds: &[Fr]) -> Self {
        Self { vector, blind: dot(&part.scalars, blinds) }
    }
}

/// Shows knowledge of `w` and `r` with `P = ⟨w, G + uU⟩ + rH`, and nothing about them.
pub(crate) fn prove(
    backend: Backend,
    writer: &mut Writer,
    claim: &LinearClaim,
    opened: Vec<Opened>,
) -> Result<(), Error> {
    let mut randomness = Randomness::new()?;
    let scales = Scales::draw(&mut writer.oracle, claim.parts.len());
    let (mut w, mut u, mut bases, mut blind) = (Vec::new(), Vec::new(), Vec::new(), Fr::ZERO);
    for (j, (part, opened)) in claim.parts.iter().zip(opened).enumerate() {
        w.extend(opened.vector.iter().map(|entry| scales.vectors[j] * entry));
        u.extend(part.weights.iter().map(|weight| scales.weights[j] * weight));
        bases.extend(part.family.generators(part.weights.len()));
        blind += scales.vectors[j] * opened.blind;
    }
    let others = [Family::Value, Family::Blinding].map(Family::generator);
    let commit = |w: &[Fr], bases: &[G1Affine], u: &[Fr], blind: Fr| -> G1Projective {
        backend.msm(&[bases, &others].concat(), &[w, &[dot(w, u), blind]].concat())
    };

    while w.len() > 1 {
        // The vectors count as filled up with zeros to a power of two.
        let half = w.len().next_power_of_two() / 2;
        let (w_high, u_high, bases_high) =
            (w.split_off(half), u.split_off(half), bases.split_off(half));
        let paired = w_high.len();
        let [left_blind, right_blind] = [(); 2].map(|()| randomness.scalar());
        let (left, right) = rayon::join(
            || commit(&w[..paired], &bases_high, &u_high, left_blind),
            || commit(&w_high, &bases[..paired], &u[..paired], right_blind),
        );
        for point in G1Projective::normalize_batch(&[left, right]) {
            writer.points(Field::Fold, &[point]);
        }

        let short = writer.oracle.short_challenge("fold");
        let (x, inverse) = (Fr::from(short), Fr::ONE / Fr::from(short));
        let (folded, ()) = rayon::join(
            || backend.fold_bases(&bases[..paired], &bases_high, short),
            || {
                w.iter_mut().zip(w_high).for_each(|(low, high)| *low += inverse * high);
                u.iter_mut().zip(u_high).for_each(|(low, high)| *low += x * high);
            },
        );
        bases[..paired].copy_from_slice(&folded);
        blind += x * left_blind + inverse * right_blind;
    }

    let [mask, blind_mask] = [(); 2].map(|()| randomness.scalar());
    writer.points(Field::Announcement, &[commit(&[mask], &bases, &u, blind_mask).into_affine()]);
    let c = writer.oracle.challenge("response");
    writer.scalar(Field::Response, mask + c * w[0]);
    writer.scalar(Field::Response, blind_mask + c * blind);
    Ok(())
}

fn dot(left: &[Fr], right: &[Fr]) -> Fr {
    assert_eq!(left.len(), right.len(), "an inner product takes vectors of one length");
    left.iter().zip(right).map(|(l, r)| *l * r).sum()
}

#[cfg(test)]
mod tests {
    use treeproof_verifier::protocol::{Decoder, Merlin};

    use super::*;

    /// With one entry there is no folding, so the masks can be read off the responses.
    #[test]
    fn each_response_has_a_fresh_mask() {
        let (entry, blind) = (Fr::from(5u8), Fr::from(7u8));
        let masks = [(); 2].map(|()| {
            let weights = |j: usize| vec![Fr::ONE; usize::from(j == 0)];
            let part = |j| Part { family: Family::Cells, scalars: weights(j), weights: weights(j) };
            let claim = LinearClaim { parts: [0, 1, 2, 3].map(part).into(), value: entry };
            let opened = claim.parts.iter().map(|part| {
                Opened::new(part, vec![entry; part.weights.len()], &vec![blind; part.weights.len()])
            });
            let mut writer = Writer::default();
            prove(Backend::available()[0], &mut writer, &claim, opened.collect()).unwrap();

            let (mut oracle, mut sent) = (Merlin::default(), Decoder(&writer.bytes));
            Scales::draw(&mut oracle, 4);
            oracle.absorb(Field::Announcement, sent.take(32).unwrap());
            let c = oracle.challenge("response");
            [entry, blind].map(|secret| sent.scalar().unwrap() - c * secret)
        });
        let distinct: std::collections::HashSet<_> = masks.as_flattened().iter().collect();
        assert_eq!(distinct.len(), 4);
    }
}
