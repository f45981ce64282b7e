//! Products of a matrix of small cells with a vector of field elements, from either side.

use ark_bn254::Fr;
use ark_ff::AdditiveGroup;
use bytemuck::Zeroable;
use rayon::prelude::*;

use crate::Backend;
use crate::backend::dispatch;
use crate::lanes::{Lanes, TILE, radix, read_tile};

/// The positions of a row that one job of `combine_rows` sums.
const SPAN: usize = 512;

/// The number of tiles that are read for one reduction. They fit in the first-level cache.
const TILES: usize = 16;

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

impl Backend {
    /// Each column's inner product with the weights. A short column ends in zeros.
    ///
    /// # Panics
    /// If a column is longer than the weights.
    pub fn dot_small(self, weights: &[Fr], columns: &[&[u32]]) -> Vec<Fr> {
        let longest = columns.iter().map(|column| column.len()).max().unwrap_or(0);
        assert!(longest <= weights.len(), "a column is longer than the weights");
        dispatch!(self, Fr, dot_columns(&weights[..longest], columns))
    }

    /// The sum of `scalar * row`, as `width` elements.
    ///
    /// # Panics
    /// If a run reaches past the width.
    pub fn combine_rows(self, width: usize, rows: &[(Fr, Vec<Run>)]) -> Vec<Fr> {
        let mut runs = rows.iter().flat_map(|row| &row.1);
        assert!(runs.all(|run| run.end() <= width), "a run reaches past the width");
        dispatch!(self, Fr, combine_rows(width, rows))
    }
}

/// Each scalar in all lanes, times the radix that `Lanes::linear` divides by.
fn coefficients<L: Lanes<Field = Fr>>(scalars: impl Iterator<Item = Fr>) -> Vec<L> {
    let radix = radix::<L>();
    scalars.map(|scalar| L::splat(scalar * radix)).collect()
}

/// Each lane has a column.
fn dot_columns<L: Lanes<Field = Fr>>(weights: &[Fr], columns: &[&[u32]]) -> Vec<Fr> {
    let weights = coefficients::<L>(weights.iter().copied());
    let dot = |columns: &[&[u32]]| {
        let (mut sum, mut tiles) = (L::zeroed(), [[L::Cells::zeroed(); TILE]; TILES]);
        let column = |lane: usize| columns.get(lane).copied().unwrap_or_default();
        L::vectorised(
            #[inline(always)]
            || {
                let mut first = 0;
                for weights in weights.chunks(TILES * TILE) {
                    for tile in &mut tiles[..weights.len().div_ceil(TILE)] {
                        *tile = read_tile::<L>(|lane| (column(lane), first));
                        first += TILE as isize;
                    }
                    let cells = tiles.as_flattened().iter().copied();
                    sum = sum + L::linear(L::zeroed(), weights.iter().copied().zip(cells));
                }
            },
        );
        sum.unpack().take(columns.len())
    };
    let job = (1usize << 13).div_ceil(weights.len() + TILES * TILE);
    columns.par_chunks(L::WIDTH).with_min_len(job).flat_map_iter(dot).collect()
}

fn combine_rows<L: Lanes<Field = Fr>>(width: usize, rows: &[(Fr, Vec<Run>)]) -> Vec<Fr> {
    let scalars = coefficients::<L>(rows.iter().map(|row| row.0));
    let runs =
        || scalars.iter().zip(rows).flat_map(|(k, row)| row.1.iter().map(move |run| (k, run)));
    let mut combined = vec![Fr::ZERO; width];
    combined.par_chunks_mut(SPAN).enumerate().for_each(|(index, span)| {
        let (start, end) = (index * SPAN, index * SPAN + span.len());
        let runs: Vec<_> = runs().filter(|(_, run)| run.start < end && start < run.end()).collect();
        let mut blocks = vec![[L::zeroed(); TILE]; span.len().div_ceil(L::WIDTH * TILE)];
        for runs in runs.chunks(TILES) {
            for (first, sums) in (start..).step_by(L::WIDTH * TILE).zip(&mut blocks) {
                add_runs(sums, first, runs);
            }
        }
        for (sums, block) in blocks.iter().zip(span.chunks_mut(L::WIDTH * TILE)) {
            for (i, sum) in sums.iter().enumerate() {
                let slots = block.iter_mut().skip(i).step_by(TILE);
                slots.zip(sum.unpack()).for_each(|(slot, value)| *slot = value);
            }
        }
    });
    combined
}

/// Adds `scalar * run` for each run. Each lane has a tile of the positions from `first`.
fn add_runs<L: Lanes>(sums: &mut [L; TILE], first: usize, runs: &[(&L, &Run)]) {
    L::vectorised(
        #[inline(always)]
        || {
            let mut tiles = [[L::Cells::zeroed(); TILE]; TILES];
            for (tile, (_, run)) in tiles.iter_mut().zip(runs) {
                let first = first as isize - run.start as isize;
                *tile = read_tile::<L>(|lane| (run.values, first + (lane * TILE) as isize));
            }
            for (i, sum) in sums.iter_mut().enumerate() {
                let terms = runs.iter().zip(&tiles).map(|(run, tile)| (*run.0, tile[i]));
                *sum = *sum + L::linear(L::zeroed(), terms);
            }
        },
    );
}
