//! Products of a matrix of small cells with a vector of field elements, from either side.
//!
//! A cell costs four machine multiplications and no reduction, so every backend runs this code.

use ark_bn254::Fr;
use rayon::prelude::*;

use crate::Backend;
use crate::lanes::Montgomery;

/// The positions of a row that one job of `combine_rows` sums: they fill half the first cache.
const SPAN: usize = 256;

/// Adjacent cells of a row. The cells that no run of a row covers are zero.
#[derive(Clone, Copy, Debug)]
pub struct Run<'a> {
    /// The position of the first cell.
    pub start: usize,
    /// The cells.
    pub values: &'a [u32],
}

impl Run<'_> {
    pub(crate) fn end(&self) -> usize {
        self.start + self.values.len()
    }
}

/// A sum of up to `2^31` products of an element and a cell, kept apart for each word of the element.
#[derive(Clone, Copy, Default)]
struct Sum([u128; 4]);

impl Sum {
    #[inline(always)]
    fn add(&mut self, element: &Fr, cell: u32) {
        for (sum, word) in self.0.iter_mut().zip(element.words()) {
            *sum += u128::from(word) * u128::from(cell);
        }
    }

    fn total(self) -> Fr {
        let mut carry = 0;
        let low = self.0.map(|sum| {
            let word = sum + carry;
            carry = word >> 64;
            word as u64
        });
        // The Montgomery form of `carry` is `carry 2^256`.
        Fr::from_words(low) + Fr::from(carry)
    }
}

impl Backend {
    /// Each column's inner product with the weights. A short column ends in zeros.
    ///
    /// # Panics
    /// If a column is longer than the weights.
    pub fn dot_small(self, weights: &[Fr], columns: &[&[u32]]) -> Vec<Fr> {
        let dot = |column: &&[u32]| {
            let mut sum = Sum::default();
            for (weight, &cell) in weights[..column.len()].iter().zip(*column) {
                sum.add(weight, cell);
            }
            sum.total()
        };
        columns.par_iter().with_min_len((1 << 15) / (weights.len() + 32) + 1).map(dot).collect()
    }

    /// The sum of `scalar * row`, as `width` elements.
    ///
    /// # Panics
    /// If a run reaches past the width.
    pub fn combine_rows(self, width: usize, rows: &[(Fr, Vec<Run>)]) -> Vec<Fr> {
        let runs =
            || rows.iter().flat_map(|(scalar, row)| row.iter().map(move |run| (scalar, run)));
        assert!(runs().all(|(_, run)| run.end() <= width), "a run reaches past the width");
        let mut combined = vec![Fr::default(); width];
        combined.par_chunks_mut(SPAN).enumerate().for_each(|(index, span)| {
            let (start, end) = (index * SPAN, index * SPAN + span.len());
            let mut sums = vec![Sum::default(); span.len()];
            let mut whole = Vec::new();
            for (scalar, run) in runs().filter(|(_, run)| run.start < end && start < run.end()) {
                let first = run.start.max(start);
                let cells = &run.values[first - run.start..run.end().min(end) - run.start];
                if cells.len() == sums.len() {
                    whole.push((scalar, cells));
                } else {
                    add_runs(&mut sums[first - start..][..cells.len()], [(scalar, cells)]);
                }
            }
            // Several runs at a time, so that a sum is loaded and stored once for all of them.
            let (bundles, rest) = whole.as_chunks::<8>();
            bundles.iter().for_each(|&bundle| add_runs(&mut sums, bundle));
            rest.iter().for_each(|&run| add_runs(&mut sums, [run]));
            span.iter_mut().zip(sums).for_each(|(element, sum)| *element = sum.total());
        });
        combined
    }
}

fn add_runs<const N: usize>(sums: &mut [Sum], runs: [(&Fr, &[u32]); N]) {
    for (i, slot) in sums.iter_mut().enumerate() {
        let mut sum = *slot;
        runs.iter().for_each(|(scalar, cells)| sum.add(scalar, cells[i]));
        *slot = sum;
    }
}
