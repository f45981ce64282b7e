use ark_bn254::Fr;
use ark_ff::{AdditiveGroup, Field};
use proptest::prelude::*;
use treeproof_kernels::Backend;

use crate::inputs::{Inputs, cases, dense, runs};

proptest! {
    #![proptest_config(cases(32))]

    #[test]
    fn inner_products(seed: u64, len in 0..600usize, count in 0..20usize) {
        let mut inputs = Inputs::new(seed);
        let weights = inputs.scalars(len);
        let columns: Vec<_> = (0..count).map(|k| inputs.column(len >> (k % 3))).collect();
        let columns: Vec<_> = columns.iter().map(Vec::as_slice).collect();
        let dot = |cells: &&[u32]| cells.iter().zip(&weights).map(|(&c, w)| Fr::from(c) * w).sum();
        let expected: Vec<Fr> = columns.iter().map(dot).collect();
        for backend in Backend::available() {
            assert_eq!(backend.dot_small(&weights, &columns), expected, "{backend}");
        }
    }

    #[test]
    fn combinations(seed: u64, width in 0..900usize, count in 0..30usize) {
        let mut inputs = Inputs::new(seed);
        let rows: Vec<_> = (0..count).map(|_| (inputs.scalar(), inputs.row(width))).collect();
        let mut expected = vec![Fr::ZERO; width];
        for (scalar, row) in &rows {
            for (sum, cell) in expected.iter_mut().zip(dense(row, width)) {
                *sum += cell * scalar;
            }
        }
        let rows: Vec<_> = rows.iter().map(|(scalar, row)| (*scalar, runs(row))).collect();
        for backend in Backend::available() {
            assert_eq!(backend.combine_rows(width, &rows), expected, "{backend}");
        }
    }

    #[test]
    fn repeated_products(seed: u64, count in 0..20usize, times in 0..50usize) {
        let mut inputs = Inputs::new(seed);
        let (values, factor) = (inputs.scalars(count), inputs.scalar());
        let expected: Vec<_> = values.iter().map(|v| factor.pow([times as u64]) * v).collect();
        for backend in Backend::available() {
            assert_eq!(backend.multiply_repeatedly(&values, factor, times), expected, "{backend}");
        }
    }
}
