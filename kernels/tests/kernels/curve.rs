use ark_bn254::{Fr, G1Affine, G1Projective};
use ark_ec::{CurveGroup, VariableBaseMSM};
use proptest::prelude::*;
use treeproof_kernels::{Backend, Run};

use crate::inputs::{Inputs, cases, dense, runs};

fn check_commitments(seed: u64, width: usize, rows: usize, collide: bool) {
    let mut inputs = Inputs::new(seed);
    let bases = inputs.points(width, collide);
    let rows: Vec<_> = (0..rows).map(|_| inputs.row(width)).collect();
    let commit = |row| G1Projective::msm(&bases, &dense(row, width)).unwrap();
    let expected: Vec<_> = rows.iter().map(commit).collect();
    let rows: Vec<_> = rows.iter().map(runs).collect();
    for backend in Backend::available() {
        assert_eq!(backend.commit_rows(&bases, &rows), expected, "{backend}");
    }
}

fn check_msm(seed: u64, count: usize, collide: bool) {
    let mut inputs = Inputs::new(seed);
    let (bases, scalars) = (inputs.points(count, collide), inputs.scalars(count));
    let expected = G1Projective::msm(&bases, &scalars).unwrap();
    for backend in Backend::available() {
        assert_eq!(backend.msm(&bases, &scalars), expected, "{backend}");
    }
}

fn check_fold(seed: u64, count: usize, x: u128, collide: bool) {
    let mut inputs = Inputs::new(seed);
    let (low, high) = (inputs.points(count, collide), inputs.points(count, collide));
    let sums: Vec<_> = low.iter().zip(&high).map(|(low, high)| *high * Fr::from(x) + low).collect();
    let expected = G1Projective::normalize_batch(&sums);
    for backend in Backend::available() {
        assert_eq!(backend.fold_bases(&low, &high, x), expected, "{backend}");
    }
}

fn check_multiples(seed: u64, count: usize, collide: bool) {
    let mut inputs = Inputs::new(seed);
    let (base, scalars) = (inputs.points(1, collide)[0], inputs.scalars(count));
    let expected: Vec<_> = scalars.iter().map(|scalar| base * scalar).collect();
    for backend in Backend::available() {
        assert_eq!(backend.multiples(base, &scalars), expected, "{backend}");
    }
}

proptest! {
    #![proptest_config(cases(32))]

    #[test]
    fn commitments(seed: u64, width in 0..200usize, rows in 0..40usize, collide: bool) {
        check_commitments(seed, width, rows, collide);
    }

    #[test]
    fn multi_scalar_products(seed: u64, count in 0..200usize, collide: bool) {
        check_msm(seed, count, collide);
    }

    #[test]
    fn folds(seed: u64, count in 0..40usize, x: u128, collide: bool) {
        check_fold(seed, count, x, collide);
    }

    #[test]
    fn multiples(seed: u64, count in 0..60usize, collide: bool) {
        check_multiples(seed, count, collide);
    }
}

#[test]
fn the_smallest_sizes() {
    for count in 0..10 {
        for collide in [false, true] {
            check_commitments(1, count, 20, collide);
            check_msm(2, count, collide);
            check_multiples(3, count, collide);
            for x in [0, 1, 2, u128::MAX] {
                check_fold(4, count, x, collide);
            }
        }
    }
}

#[test]
fn sizes_that_take_many_batches_and_jobs() {
    for collide in [false, true] {
        check_commitments(5, 8200, 12, collide);
        check_msm(6, 9000, collide);
        check_fold(7, 1100, u128::MAX / 7, collide);
        check_multiples(8, 700, collide);
    }
}

#[test]
fn repeated_additions() {
    let mut inputs = Inputs::new(9);
    let (points, steps) = (inputs.points(100, true), inputs.points(100, true));
    let sum = |(point, step): (&G1Affine, &G1Affine)| (*step * Fr::from(3) + point).into_affine();
    let expected: Vec<_> = points.iter().zip(&steps).map(sum).collect();
    for backend in Backend::available() {
        assert_eq!(backend.add_repeatedly(&points, &steps, 3), expected, "{backend}");
    }
}

#[test]
#[should_panic(expected = "a run reaches past the bases")]
fn a_run_past_the_bases_is_refused() {
    let bases = Inputs::new(10).points(2, false);
    Backend::available()[0].commit_rows(&bases, &[vec![Run { start: 1, values: &[1, 1] }]]);
}
