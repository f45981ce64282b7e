//! Multi-scalar multiplication: each window of the scalars is a row of small weights.

use ark_bn254::{Fq, Fr, G1Affine, G1Projective};
use ark_ec::AffineRepr;
use ark_ff::{AdditiveGroup, PrimeField, Zero};
use rayon::prelude::*;

use super::buckets::{push_terms, sum_rows};
use super::pool::{Handle, Table};
use super::windows::Windows;
use crate::Backend;
use crate::backend::dispatch;
use crate::lanes::Lanes;

impl Backend {
    /// The sum of `scalars[i] * bases[i]`.
    ///
    /// # Panics
    /// If the lengths differ.
    pub fn msm(self, bases: &[G1Affine], scalars: &[Fr]) -> G1Projective {
        assert_eq!(bases.len(), scalars.len(), "one scalar for each base");
        if bases.len() <= 2 {
            return bases.iter().zip(scalars).map(|(base, k)| base.into_group() * k).sum();
        }
        dispatch!(self, Fq, msm(bases, scalars))
    }
}

fn msm<L: Lanes<Field = Fq>>(bases: &[G1Affine], scalars: &[Fr]) -> G1Projective {
    let nonzero = scalars.par_iter().enumerate().with_min_len(4096).filter(|(_, k)| !k.is_zero());
    let scalars: Vec<_> = nonzero.map(|(i, k)| (k.into_bigint(), Handle::in_table(i))).collect();
    let windows = Windows::for_scalars(scalars.len());
    let sizes = vec![scalars.len(); windows.count()];
    let sums = sum_rows::<L>(&Table::new::<L>(bases), &sizes, |window, terms| {
        push_terms(terms, scalars.iter().map(|(k, base)| (windows.digit(k, window), *base)));
    });
    let shifted = |sum| (0..windows.width).fold(sum, |sum: G1Projective, _| sum.double());
    sums.iter().rev().fold(G1Projective::ZERO, |higher, sum| shifted(higher) + sum)
}
