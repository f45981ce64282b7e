//! Sums of points with small weights, for many rows at once.
//!
//! Points of equal weight are added first. Then each weight is cut into signed digits, and the
//! points of equal digit are added, as in Pippenger's method. What is left is a shorter sum with
//! smaller weights for each window, so the same step reduces the buckets, until every weight is 1
//! and only a few doublings remain. The rows of a job step together, to share inversions.

use std::cmp::Reverse;
use std::ops::Range;
use std::sync::Mutex;

use ark_bn254::{Fq, G1Projective};
use ark_ff::AdditiveGroup;
use rayon::prelude::*;

use super::pool::{Entry, Handle, Pool, Table};
use crate::lanes::Lanes;

/// Small work is cut this fine, so that the threads finish together.
const JOBS_PER_THREAD: usize = 4;
/// A job takes rows until it has this many terms, or this many rows.
const JOB_TERMS: usize = 1 << 15;
const JOB_ROWS: usize = 32;

/// The most slots in the cache that finds equal weights.
const SLOT_BITS: u32 = 14;

/// `weight * point`.
#[derive(Clone, Copy, Default)]
pub struct Term {
    weight: u32,
    point: Handle,
}

/// Appends the terms `weight * point` whose weight, below `2^32` in size, is not zero.
pub fn push_terms(terms: &mut Vec<Term>, new: impl ExactSizeIterator<Item = (i64, Handle)>) {
    let mut count = terms.len();
    terms.resize(count + new.len(), Term::default());
    let slots = &mut terms[..];
    for (weight, point) in new {
        let point = point.negated_if(weight < 0);
        slots[count] = Term { weight: weight.unsigned_abs() as u32, point };
        count += usize::from(weight != 0);
    }
    terms.truncate(count);
}

/// The sum of each row. `sizes` gives about how many terms `list_terms` lists for each.
pub fn sum_rows<L: Lanes<Field = Fq>>(
    table: &Table,
    sizes: &[usize],
    list_terms: impl Fn(usize, &mut Vec<Term>) + Sync,
) -> Vec<G1Projective> {
    // Fresh pages cost as much as the additions that fill them, so jobs hand their memory on.
    let spare = Mutex::new(Vec::new());
    let run = |rows: Range<usize>| {
        let used = spare.lock().expect("no job panics with the lock").pop();
        let mut worker = used.unwrap_or_else(|| Worker::<L>::new(table));
        let sums = worker.sum_rows(rows, &list_terms);
        spare.lock().expect("no job panics with the lock").push(worker);
        sums
    };
    jobs(sizes).into_par_iter().with_max_len(1).flat_map_iter(run).collect()
}

/// About the most memory that one thread of [`sum_rows`] takes, for a share of the terms whose
/// weights are below `2^bits`.
pub fn thread_bytes(row_terms: usize, bits: u32, share: u64) -> u64 {
    let terms = (JOB_ROWS * row_terms).min(JOB_TERMS + row_terms) as u64;
    let terms = terms.min(share / JOBS_PER_THREAD as u64);
    // An addition keeps its sum, and comes from an entry and a pair of handles. The vectors that
    // hold them leave some memory behind as they grow.
    let addition = (64 + 8 + 8) * 4 / 3;
    // Short rows take narrow windows. One more window stands for the later steps.
    let width = row_terms.max(1).ilog2().clamp(6, 14) - 4;
    terms * u64::from(bits.div_ceil(width) + 1) * addition + (1 << 20)
}

fn jobs(sizes: &[usize]) -> Vec<Range<usize>> {
    let share = sizes.iter().sum::<usize>() / (JOBS_PER_THREAD * rayon::current_num_threads());
    let enough = share.clamp(2048, JOB_TERMS);
    let (mut jobs, mut start, mut terms) = (Vec::new(), 0, 0);
    for (end, size) in (1..).zip(sizes) {
        terms += size;
        if terms >= enough || end - start == JOB_ROWS || end == sizes.len() {
            jobs.push(start..end);
            (start, terms) = (end, 0);
        }
    }
    jobs
}

/// Buckets whose weighted sum, times `2^shift`, is a part of a row.
struct Window {
    row: usize,
    shift: u32,
    buckets: Range<usize>,
}

/// The additions of one step.
#[derive(Default)]
struct Plan {
    windows: Vec<Window>,
    /// The weight of each bucket.
    weights: Vec<u32>,
    entries: Vec<Entry>,
}

impl Plan {
    fn clear(&mut self) {
        self.windows.clear();
        self.weights.clear();
    }

    /// Gives terms of equal weight one bucket. Weights that fight for a slot of the cache get more
    /// than one, which only costs time.
    fn merge(&mut self, row: usize, terms: &[Term], cache: &mut Vec<(u32, u32)>) {
        let bits = (2 * terms.len()).next_power_of_two().ilog2().min(SLOT_BITS);
        cache.clear();
        cache.resize(1 << bits, (0, 0));
        let first = self.weights.len();
        self.weights.resize(first + terms.len(), 0);
        let (weights, cache, mut next) = (&mut self.weights[..], &mut cache[..], first);
        self.entries.extend(terms.iter().map(|&Term { weight, point }| {
            // Small weights have a slot each.
            let hash = weight.wrapping_add((weight >> bits).wrapping_mul(0x9e37_79b1) >> 16);
            let slot = &mut cache[hash as usize & ((1 << bits) - 1)];
            let seen = slot.0 == weight;
            let bucket = std::hint::select_unpredictable(seen, slot.1, next as u32);
            (*slot, weights[next]) = ((weight, bucket), weight);
            next += usize::from(!seen);
            Entry { bucket, point }
        }));
        self.weights.truncate(next);
        self.windows.push(Window { row, shift: 0, buckets: first..next });
    }

    /// Cuts the weights into digits in `(-2^(width - 1), 2^(width - 1)]`, with a bucket for each
    /// size of digit in each window.
    fn split(&mut self, row: usize, shift: u32, terms: &mut [Term]) {
        let largest = terms.iter().map(|term| term.weight).max().unwrap_or(0);
        let width = best_width(terms.len(), largest);
        for (index, digits) in (0..).zip(largest_digits(largest, width)) {
            let first = self.weights.len();
            self.weights.extend(1..=digits);
            let buckets = first..self.weights.len();
            self.windows.push(Window { row, shift: shift + index * width, buckets });
            for term in terms.iter_mut() {
                let digit;
                (digit, term.weight) = lowest_digit(term.weight, width);
                if digit != 0 {
                    let bucket = first as u32 + digit.unsigned_abs() - 1;
                    self.entries.push(Entry { bucket, point: term.point.negated_if(digit < 0) });
                }
            }
        }
    }
}

/// `(digit, rest)` with `weight = digit + rest 2^width`.
fn lowest_digit(weight: u32, width: u32) -> (i32, u32) {
    let bias = (1 << (width - 1)) - 1;
    let biased = i64::from(weight) + bias;
    (((biased & ((1 << width) - 1)) - bias) as i32, (biased >> width) as u32)
}

/// A bound on the size of the digits in each window.
fn largest_digits(largest: u32, width: u32) -> impl Iterator<Item = u32> {
    let rests =
        std::iter::successors(Some(largest), move |&rest| Some(lowest_digit(rest, width).1));
    rests.take_while(|&rest| rest > 0).map(move |rest| rest.min(1 << (width - 1)))
}

/// The width that takes the fewest additions, among those that make the weights smaller.
fn best_width(terms: usize, largest: u32) -> u32 {
    // A term costs an addition unless its digit is zero. A bucket saves one, and costs about 2.5.
    let cost = |&width: &u32| -> usize {
        let window = |digits| 2 * (terms - (terms >> width)) + 3 * digits as usize;
        largest_digits(largest, width).map(window).sum()
    };
    // Plain bits end the steps at once, which for a few terms is worth more than additions.
    let widest = if terms <= 32 { 1 } else { largest.max(2).ilog2().min(16) };
    (1..=widest).min_by_key(cost).unwrap_or(1)
}

/// The memory of one thread.
struct Worker<'t, L> {
    pool: Pool<'t, L>,
    plans: [Plan; 2],
    terms: Vec<Term>,
    cache: Vec<(u32, u32)>,
    buckets: Vec<Handle>,
}

impl<'t, L: Lanes<Field = Fq>> Worker<'t, L> {
    fn new(table: &'t Table) -> Self {
        let (plans, terms, cache, buckets) = Default::default();
        Self { pool: Pool::new(table), plans, terms, cache, buckets }
    }

    fn sum_rows(
        &mut self,
        rows: Range<usize>,
        list_terms: &dyn Fn(usize, &mut Vec<Term>),
    ) -> Vec<G1Projective> {
        let Self { pool, plans: [plan, next], terms, cache, buckets } = self;
        pool.clear();
        for row in rows.clone() {
            terms.clear();
            list_terms(row, terms);
            plan.merge(row - rows.start, terms, cache);
        }
        pool.reserve(4 * plan.entries.len());
        let mut bits = Vec::new();
        while !plan.windows.is_empty() {
            buckets.clear();
            buckets.resize(plan.weights.len(), Handle::IDENTITY);
            pool.fill(buckets, &mut plan.entries);
            for Window { row, shift, buckets: range } in &plan.windows {
                let sums = plan.weights[range.clone()].iter().zip(&buckets[range.clone()]);
                let filled = sums.filter(|&(_, &point)| point != Handle::IDENTITY);
                terms.clear();
                terms.extend(filled.map(|(&weight, &point)| Term { weight, point }));
                match terms[..] {
                    [Term { weight: 1, point }] => bits.push((*row, *shift, point)),
                    _ => next.split(*row, *shift, terms),
                }
            }
            plan.clear();
            std::mem::swap(plan, next);
        }
        double_and_add(pool, rows.len(), bits)
    }
}

/// For each row, the sum of `2^shift point` over its `(row, shift, point)`.
fn double_and_add<L: Lanes<Field = Fq>>(
    pool: &Pool<L>,
    rows: usize,
    mut bits: Vec<(usize, u32, Handle)>,
) -> Vec<G1Projective> {
    bits.sort_unstable_by_key(|&(row, shift, _)| (row, Reverse(shift)));
    let points = pool.read(&bits.iter().map(|bit| bit.2).collect::<Vec<_>>());
    let mut sums = vec![G1Projective::ZERO; rows];
    for (i, &(row, shift, _)) in bits.iter().enumerate() {
        sums[row] += points[i];
        let lower = bits.get(i + 1).filter(|next| next.0 == row).map_or(0, |next| next.1);
        for _ in lower..shift {
            sums[row].double_in_place();
        }
    }
    sums
}
