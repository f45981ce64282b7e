//! Many multiples of one point, from a table of every digit in every window.

use ark_bn254::{Fq, Fr, G1Affine, G1Projective};
use ark_ec::{AffineRepr, CurveGroup};
use ark_ff::{AdditiveGroup, PrimeField};
use rayon::prelude::*;

use super::pool::{Entry, Handle, Pool, Table};
use super::windows::Windows;
use crate::Backend;
use crate::backend::dispatch;
use crate::lanes::Lanes;

impl Backend {
    /// Each `scalars[i] * base`.
    pub fn multiples(self, base: G1Affine, scalars: &[Fr]) -> Vec<G1Projective> {
        if scalars.len() <= 2 {
            return scalars.iter().map(|k| base.into_group() * k).collect();
        }
        dispatch!(self, Fq, multiples(base, scalars))
    }
}

fn multiples<L: Lanes<Field = Fq>>(base: G1Affine, scalars: &[Fr]) -> Vec<G1Projective> {
    // One thread makes the table while all use it, so it is kept on the small side.
    let windows = Windows::for_scalars(scalars.len() / 2);
    let table = digit_table::<L>(base, windows);
    let job = |pool: &mut Pool<L>, scalars: &[Fr]| {
        let mut entries = Vec::with_capacity(scalars.len() * windows.count());
        for (bucket, scalar) in (0..).zip(scalars) {
            let scalar = scalar.into_bigint();
            for window in 0..windows.count() {
                let digit = windows.digit(&scalar, window);
                if let Some(row) = (digit.unsigned_abs() as usize).checked_sub(1) {
                    let point = Handle::in_table(row * windows.count() + window);
                    entries.push(Entry { bucket, point: point.negated_if(digit < 0) });
                }
            }
        }
        let mut sums = vec![Handle::IDENTITY; scalars.len()];
        pool.clear();
        pool.fill(&mut sums, &mut entries);
        pool.read(&sums)
    };
    let jobs = scalars.par_chunks(128).map_init(|| Pool::new(&table), job);
    jobs.flatten_iter().map(G1Projective::from).collect()
}

/// `digit 2^(window width) base`, by digit from 1 and then by window.
fn digit_table<L: Lanes<Field = Fq>>(base: G1Affine, windows: Windows) -> Table {
    let doubles = std::iter::successors(Some(base.into_group()), |point| Some(point.double()));
    let units: Vec<_> = doubles.step_by(windows.width).take(windows.count()).collect();
    let mut table = Table::new::<L>(&G1Projective::normalize_batch(&units));
    table.extend::<L>(|pool| {
        let mut points: Vec<_> = (0..units.len()).map(Handle::in_table).collect();
        for _ in 1..windows.width {
            // Adding the largest digit so far to every digit doubles their range.
            let largest = points[points.len() - units.len()..].iter().cycle();
            let sums = pool.add(points.iter().zip(largest).map(|(&a, &b)| [a, b]));
            points.extend(sums);
        }
        points.split_off(units.len())
    });
    table
}
