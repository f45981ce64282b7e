//! Multi-scalar multiplication, where most of the verifier's time goes.
//!
//! This is Pippenger's method. Buckets are summed in affine coordinates, with one inversion for many
//! additions, which takes six multiplications for each where arkworks takes ten.

use ark_bn254::{Fq, Fr, G1Affine, G1Projective};
use ark_ec::AffineRepr;
use ark_ff::{AdditiveGroup, BigInt, Field as _, PrimeField, Zero, batch_inversion};
use rayon::prelude::*;

/// `Σ scalar · point`
pub(crate) fn msm(terms: &[(G1Affine, Fr)]) -> G1Projective {
    let terms = terms.iter().filter(|(point, scalar)| !point.is_zero() && !scalar.is_zero());
    let terms: Vec<_> = terms.map(|&(point, scalar)| (point, scalar.into_bigint())).collect();
    let width = terms.len().max(1).ilog2().clamp(6, 16) - 3;
    let windows = (0..(Fr::MODULUS_BIT_SIZE + 1).div_ceil(width)).into_par_iter();
    let sums: Vec<_> = windows.map(|window| window_sum(&terms, window, width)).collect();
    let shifted = |sum| (0..width).fold(sum, |sum: G1Projective, _| sum.double());
    sums.iter().rev().fold(G1Projective::ZERO, |higher, sum| shifted(higher) + sum)
}

/// Booth's digit, from `-2^(width - 1)` to `2^(width - 1)`: the window's bits with the top one
/// counted negative, plus the bit below them.
fn digit(scalar: BigInt<4>, window: u32, width: u32) -> i64 {
    let [low, ..] = ((scalar << 1) >> (window * width)).0;
    let bits = (low & ((2 << width) - 1)).cast_signed();
    (bits + 1) / 2 - (bits >> width << width)
}

/// `Σ digit · point`
fn window_sum(terms: &[(G1Affine, BigInt<4>)], window: u32, width: u32) -> G1Projective {
    // Twice the average, so that few have to grow.
    let room = (2 * terms.len()) >> (width - 1);
    let mut buckets: Vec<_> = (0..1 << (width - 1)).map(|_| Vec::with_capacity(room)).collect();
    for &(point, scalar) in terms {
        let digit = digit(scalar, window, width);
        // The digit 0 has no bucket.
        if let Some(bucket) = usize::try_from(digit.abs() - 1).ok().and_then(|b| buckets.get_mut(b))
        {
            bucket.push(if digit < 0 { -point } else { point });
        }
    }
    while buckets.iter().any(|bucket| bucket.len() > 1) {
        add_pairs(&mut buckets);
    }
    let (mut from_here_up, mut sum) = (G1Projective::ZERO, G1Projective::ZERO);
    for bucket in buckets.iter().rev() {
        bucket.iter().for_each(|point| from_here_up += point);
        sum += from_here_up;
    }
    sum
}

/// Halves each bucket and keeps its sum. No bucket holds the identity, before or after.
fn add_pairs(buckets: &mut [Vec<G1Affine>]) {
    let pairs = buckets.iter().flat_map(|bucket| bucket.as_chunks().0);
    let (rises, mut runs): (Vec<Fq>, Vec<Fq>) = pairs.map(|[p, q]| slope(p, q)).unzip();
    // Zeros stay as they are.
    batch_inversion(&mut runs);
    let mut slopes = rises.into_iter().zip(runs);
    for bucket in buckets.iter_mut().filter(|bucket| bucket.len() > 1) {
        let mut sums = Vec::with_capacity(bucket.len().div_ceil(2));
        let (pairs, odd) = bucket.as_chunks();
        for ([p, q], (rise, inverse)) in pairs.iter().zip(&mut slopes) {
            if !inverse.is_zero() {
                let slope = rise * inverse;
                let x = slope.square() - p.x - q.x;
                sums.push(G1Affine::new_unchecked(x, slope * (p.x - x) - p.y));
            }
        }
        sums.extend(odd);
        *bucket = sums;
    }
}

/// The rise and the run of the line through two points. The run is 0 only for opposite points.
fn slope(p: &G1Affine, q: &G1Affine) -> (Fq, Fq) {
    if p == q { (p.x.square() * Fq::from(3), p.y.double()) } else { (q.y - p.y, q.x - p.x) }
}

#[cfg(test)]
mod tests {
    use ark_ec::VariableBaseMSM;

    use super::*;
    use crate::generators::generators;
    use crate::multilinear::powers;

    fn assert_agrees_with_arkworks(points: &[G1Affine], scalars: impl Iterator<Item = Fr>) {
        let scalars: Vec<Fr> = scalars.take(points.len()).collect();
        let terms: Vec<_> = points.iter().copied().zip(scalars.iter().copied()).collect();
        assert_eq!(msm(&terms), G1Projective::msm(points, &scalars).unwrap());
    }

    #[test]
    fn sums_of_every_length_are_right() {
        for length in [0, 1, 2, 3, 127, 128, 300, 600, 1100, 2100, 4200, 9000] {
            assert_agrees_with_arkworks(&generators(0..length), powers(Fr::ONE / Fr::from(7)));
        }
    }

    #[test]
    fn equal_opposite_and_zero_points_are_right_with_extreme_scalars() {
        let g = G1Affine::generator();
        let pool = [g, -g, G1Affine::zero(), (g + g).into()];
        let half = Fr::ONE / Fr::from(2);
        for choice in 0..4usize.pow(4) {
            let points = [0, 2, 4, 6].map(|shift| pool[choice >> shift & 3]).repeat(1 + choice % 3);
            assert_agrees_with_arkworks(&points, std::iter::repeat(-Fr::ONE));
            assert_agrees_with_arkworks(&points, [half, Fr::ZERO, half].into_iter().cycle());
        }
    }

    #[test]
    fn digits_of_every_width_spell_their_scalar() {
        for (width, scalar) in
            (3..=13).flat_map(|w| [-1, -2, 3].map(|n| (w, Fr::ONE / Fr::from(n))))
        {
            let windows = 0..(Fr::MODULUS_BIT_SIZE + 1).div_ceil(width);
            let digits: Vec<_> = windows.map(|w| digit(scalar.into_bigint(), w, width)).collect();
            assert!(digits.iter().all(|digit| digit.abs() <= 1 << (width - 1)));
            let terms = digits.into_iter().zip(powers(Fr::from(1 << width)));
            assert_eq!(terms.map(|(digit, power)| Fr::from(digit) * power).sum::<Fr>(), scalar);
        }
    }
}
