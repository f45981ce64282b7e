//! Commitments to rows of small cells.
//!
//! With `S[i]` the sum of the bases before `i`, a run is both the sum of `v[i] G[i]` and the sum of
//! `(v[i - 1] - v[i]) S[i]`. Each run takes the form that looks cheaper. The second is nearly free
//! where a value repeats, and takes one addition a cell where values lie near their neighbours.

use ark_bn254::{Fq, G1Affine, G1Projective};

use super::buckets::{Term, push_terms, sum_rows, thread_bytes};
use super::pool::{Handle, Pool, Table};
use crate::backend::dispatch;
use crate::lanes::Lanes;
use crate::{Backend, Run};

impl Backend {
    /// For each row, the sum of `values[i] * bases[start + i]` over its runs.
    ///
    /// # Panics
    /// If a run reaches past the bases.
    pub fn commit_rows(self, bases: &[G1Affine], rows: &[Vec<Run>]) -> Vec<G1Projective> {
        let width = rows.iter().flatten().map(Run::end).max().unwrap_or(0);
        assert!(width <= bases.len(), "a run reaches past the bases");
        dispatch!(self, Fq, commit_rows(&bases[..width], rows))
    }

    /// About the most memory that one thread of [`Backend::commit_rows`] works in, if this many
    /// cells fall to it and they are below `2^bits`.
    pub fn commit_rows_bytes(self, bases: usize, bits: u32, cells: u64) -> u64 {
        thread_bytes(bases, bits, cells)
    }
}

fn commit_rows<L: Lanes<Field = Fq>>(bases: &[G1Affine], rows: &[Vec<Run>]) -> Vec<G1Projective> {
    let cells = |row: &Vec<Run>| row.iter().map(|run| run.values.len()).sum();
    let sizes: Vec<usize> = rows.iter().map(cells).collect();
    let mut table = Table::new::<L>(bases);
    // The prefix sums take two additions a base, which a few rows would not win back.
    let has_prefixes = sizes.iter().sum::<usize>() > 8 * bases.len();
    if has_prefixes {
        table.extend::<L>(|pool| prefix_sums(pool, bases.len()));
    }
    sum_rows::<L>(&table, &sizes, |row, terms| {
        for run in &rows[row] {
            if has_prefixes && differences_look_cheaper(run.values) {
                push_differences(terms, run.values, bases.len() + run.start);
            } else {
                let term = |(i, &value)| (i64::from(value), Handle::in_table(run.start + i));
                push_terms(terms, run.values.iter().enumerate().map(term));
            }
        }
    })
}

/// `S[0]` to `S[count]`, by the scan of Brent and Kung.
fn prefix_sums<L: Lanes<Field = Fq>>(pool: &mut Pool<L>, count: usize) -> Vec<Handle> {
    let mut sums = vec![Handle::IDENTITY];
    sums.extend((0..count).map(Handle::in_table));
    let strides = || (0..count.max(1).ilog2()).map(|level| 1 << level);
    let up = strides().map(|stride| (2 * stride, stride));
    let down = strides().rev().map(|stride| (3 * stride, stride));
    for (first, stride) in up.chain(down) {
        let places = (first..=count).step_by(2 * stride);
        let added = pool.add(places.clone().map(|i| [sums[i - stride], sums[i]]));
        places.zip(added).for_each(|(i, sum)| sums[i] = sum);
    }
    sums
}

/// Lists a run, which is not empty, by the prefix sums from index `first` of the table.
fn push_differences(terms: &mut Vec<Term>, values: &[u32], first: usize) {
    let prefix = |i: usize| Handle::in_table(first + i);
    let last = values.len() - 1;
    let ends = [(-i64::from(values[0]), prefix(0)), (values[last].into(), prefix(last + 1))];
    push_terms(terms, ends.into_iter());
    push_terms(terms, differences(values).enumerate().map(|(i, step)| (step, prefix(i + 1))));
}

fn differences(values: &[u32]) -> impl ExactSizeIterator<Item = i64> {
    values.windows(2).map(|pair| i64::from(pair[0]) - i64::from(pair[1]))
}

/// Compares the two forms on cells from the middle of the run.
fn differences_look_cheaper(values: &[u32]) -> bool {
    let len = values.len().min(192);
    let sample = &values[(values.len() - len) / 2..][..len];
    additions(differences(sample)) + 4 < additions(sample.iter().map(|&value| value.into()))
}

/// A guess at what the weights cost: an addition for a repeat, and otherwise one for each window.
fn additions(weights: impl Iterator<Item = i64>) -> u32 {
    let mut seen = [0; 256];
    let cost = |weight: i64| {
        let size = weight.unsigned_abs() as u32;
        let slot = &mut seen[(size.wrapping_mul(0x9e37_79b1) >> 24) as usize];
        let is_new = std::mem::replace(slot, size) != size;
        let more_windows = u32::from(size > 1 << 11) + u32::from(size > 1 << 22);
        u32::from(size != 0) + u32::from(is_new) * more_windows
    };
    weights.map(cost).sum()
}
