//! The inner-product argument.

use ark_bn254::{Fr, G1Affine, G1Projective};
use ark_ec::{AffineRepr, CurveGroup};
use ark_ff::{AdditiveGroup, Field as _};
use treeproof_verifier::Field;

use super::curve::{BLINDING, Blinded, Dice, GENERATORS, SHARE, VALUE, msm};
use super::linear::{dot, power};
use super::transcript::Transcript;

/// `w` with its blind, and `u`.
pub type Part = (Blinded, Vec<Fr>);

/// The bases `B = G + uU`.
pub struct Bases {
    g: Vec<G1Affine>,
    u: Vec<Fr>,
}

impl Bases {
    /// Joins the parts, each given by its family and its `u`.
    pub fn join(parts: Vec<(usize, &[Fr])>, xi: Fr, zeta: Fr) -> Self {
        let (mut g, mut u, last) = (Vec::new(), Vec::new(), parts.len() - 1);
        for (j, (family, weights)) in parts.into_iter().enumerate() {
            g.extend(&GENERATORS[family..][..weights.len()]);
            let scale = zeta * power(xi, last - j);
            u.extend(weights.iter().map(|weight| scale * weight));
        }
        g.resize(g.len().next_power_of_two(), G1Affine::zero());
        u.resize(g.len(), Fr::ZERO);
        Self { g, u }
    }

    pub fn count(&self) -> usize {
        self.g.len()
    }

    /// `⟨w, B⟩ + blind · H`, on the bases from `start` on.
    pub fn commit(&self, start: usize, w: &[Fr], blind: Fr) -> G1Projective {
        let bases = [&[GENERATORS[BLINDING], GENERATORS[VALUE]], &self.g[start..]].concat();
        msm(&bases, &[&[blind, dot(w, &self.u[start..])], w].concat())
    }

    pub fn fold(&mut self, x: Fr) {
        let (low, high) = self.g.split_at(self.g.len() / 2);
        let sums: Vec<_> = low.iter().zip(high).map(|(low, high)| *high * x + low).collect();
        self.g = G1Projective::normalize_batch(&sums);
        self.u = fold(&self.u, x);
    }
}

fn fold(vector: &[Fr], x: Fr) -> Vec<Fr> {
    let (low, high) = vector.split_at(vector.len() / 2);
    low.iter().zip(high).map(|(low, high)| x * high + low).collect()
}

/// Opens the parts. The pads' part also holds `stowed` on the share's generator.
pub fn open(transcript: &mut Transcript, parts: &[Part], stowed: Fr, dice: &mut Dice) {
    let [xi, zeta] = ["xi", "zeta"].map(|label| transcript.challenge(label));
    let mut bases = Bases::join(parts.iter().map(|(w, u)| (w.family, &u[..])).collect(), xi, zeta);
    let (mut w, mut blind) = (Vec::new(), Fr::ZERO);
    for (j, (part, _)) in parts.iter().enumerate() {
        let scale = power(xi, j);
        w.extend(part.vector.iter().map(|entry| scale * entry));
        blind += scale * part.blind;
        if part.family == SHARE {
            *w.last_mut().unwrap() += xi * xi * stowed;
        }
    }
    w.resize(bases.count(), Fr::ZERO);

    while w.len() > 1 {
        let (low, high) = w.split_at(w.len() / 2);
        let [left_blind, right_blind] = [(); 2].map(|()| dice.scalar());
        transcript.points(Field::Fold, [bases.commit(low.len(), low, left_blind)]);
        transcript.points(Field::Fold, [bases.commit(0, high, right_blind)]);
        let x = transcript.fold_challenge();
        bases.fold(x);
        w = fold(&w, Fr::ONE / x);
        blind += x * left_blind + right_blind / x;
    }
    let [d, e] = [(); 2].map(|()| dice.scalar());
    transcript.points(Field::Announcement, [bases.commit(0, &[d], e)]);
    let c = transcript.challenge("response");
    transcript.scalar(Field::Response, d + c * w[0]);
    transcript.scalar(Field::Response, e + c * blind);
}
