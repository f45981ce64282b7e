//! Folding the bases of an inner-product argument: one scalar times many points, in step.

use ark_bn254::{Fq, G1Affine, G1Projective};
use ark_ec::{AffineRepr, CurveGroup};
use ark_ff::{BigInt, BigInteger};
use rayon::prelude::*;

use super::affine::{Batch, Points};
use crate::Backend;
use crate::backend::dispatch;
use crate::lanes::Lanes;

/// The digits of the scalar are zero, or odd and below `2^(WIDTH - 1)` in size.
const WIDTH: usize = 5;

impl Backend {
    /// Each `low[i] + x * high[i]`.
    ///
    /// # Panics
    /// If the lengths differ.
    pub fn fold_bases(self, low: &[G1Affine], high: &[G1Affine], x: u128) -> Vec<G1Affine> {
        assert_eq!(low.len(), high.len(), "the halves have one length");
        let x = BigInt([x as u64, (x >> 64) as u64, 0]);
        // Every step takes an inversion, which so few points would not pay for.
        if low.len() <= 4 {
            let sums = low.iter().zip(high).map(|(low, high)| high.mul_bigint(x) + low);
            return G1Projective::normalize_batch(&sums.collect::<Vec<_>>());
        }
        let digits = x.find_wnaf(WIDTH).expect("the width is between 2 and 63");
        let jobs = low.len().div_ceil(512).next_multiple_of(rayon::current_num_threads());
        let size = low.len().div_ceil(jobs).next_multiple_of(32);
        let halves = low.par_chunks(size).zip(high.par_chunks(size)).with_max_len(1);
        halves.flat_map_iter(|(low, high)| dispatch!(self, Fq, fold(low, high, &digits))).collect()
    }
}

fn fold<L: Lanes<Field = Fq>>(
    low: &[G1Affine],
    high: &[G1Affine],
    digits: &[i64],
) -> Vec<G1Affine> {
    let mut batch = Batch::<L>::new();
    let mut odd_multiples = vec![Points::pack_all(high)];
    let mut double = odd_multiples[0].clone();
    batch.double_all(&mut double);
    for i in 1..1 << (WIDTH - 2) {
        let mut next = odd_multiples[i - 1].clone();
        batch.add_all(&mut next, &double, false);
        odd_multiples.push(next);
    }
    let mut sums = vec![Points::pack(&[]); double.len()];
    for &digit in digits.iter().rev() {
        batch.double_all(&mut sums);
        if digit != 0 {
            batch.add_all(&mut sums, &odd_multiples[digit.unsigned_abs() as usize / 2], digit < 0);
        }
    }
    batch.add_all(&mut sums, &Points::pack_all(low), false);
    sums.into_iter().flat_map(Points::unpack).take(low.len()).collect()
}
