//! Points that are named by handles, so that sums are planned on integers and done in batches.

use ark_bn254::{Fq, G1Affine};
use rayon::prelude::*;

use super::affine::{BATCH, Batch, Points};
use crate::lanes::{Lanes, Line, Mask, prefetch};

/// How many additions ahead the operands are fetched.
const AHEAD: usize = 16;

/// A point of a [`Pool`], or its negation. The bits are the index, the store and the sign.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Handle(u32);

impl Handle {
    /// The first line of every [`Table`].
    pub const IDENTITY: Self = Self(0);

    /// The point at this index of the table.
    pub fn in_table(index: usize) -> Self {
        Self((index as u32 + 1) << 2)
    }

    fn of_sum(index: usize) -> Self {
        Self((index as u32) << 2 | 2)
    }

    pub fn negated_if(self, negative: bool) -> Self {
        Self(self.0 ^ u32::from(negative))
    }
}

/// The points that all threads read.
pub struct Table(Vec<Line>);

impl Table {
    pub fn new<L: Lanes<Field = Fq>>(points: &[G1Affine]) -> Self {
        assert!(points.len() <= 1 << 24, "at most 2^24 bases");
        let mut lines = vec![Line::default(); 1 + points.len().next_multiple_of(L::WIDTH)];
        let vectors = lines[1..].par_chunks_mut(L::WIDTH).zip(points.par_chunks(L::WIDTH));
        vectors.with_min_len(4096 / L::WIDTH).for_each(|(lines, points)| {
            let Points { x, y } = Points::<L>::pack(points);
            L::vectorised(
                #[inline(always)]
                || L::scatter([x, y], lines),
            );
        });
        lines.truncate(1 + points.len());
        Self(lines)
    }

    /// Appends the points that `derive` makes from the table's, which it must not negate.
    pub fn extend<L: Lanes<Field = Fq>>(&mut self, derive: impl Fn(&mut Pool<L>) -> Vec<Handle>) {
        let mut pool = Pool::new(self);
        let handles = derive(&mut pool);
        let lines: Vec<Line> = handles.iter().map(|&handle| *line(pool.stores(), handle)).collect();
        self.0.extend(lines);
    }
}

#[inline(always)]
fn line(stores: [&[Line]; 2], handle: Handle) -> &Line {
    &stores[(handle.0 >> 1 & 1) as usize][(handle.0 >> 2) as usize]
}

#[inline(always)]
fn gather<L: Lanes<Field = Fq>>(
    stores: [&[Line]; 2],
    handle: impl Fn(usize) -> Handle,
) -> Points<L> {
    let [x, y] = L::gather(
        #[inline(always)]
        |lane| line(stores, handle(lane)),
    );
    let signs = (0..L::WIDTH).fold(0, |signs, lane| signs | (handle(lane).0 as Mask & 1) << lane);
    Points { x, y }.negated(signs)
}

/// A point to be added to a bucket.
#[derive(Clone, Copy)]
pub struct Entry {
    pub bucket: u32,
    pub point: Handle,
}

/// A table, and the sums that one thread has made of its points.
pub struct Pool<'t, L> {
    table: &'t Table,
    /// Keeps its length when the pool is cleared, so that it is zeroed only once.
    sums: Vec<Line>,
    used: usize,
    pairs: Vec<[Handle; 2]>,
    batch: Batch<L>,
}

impl<'t, L: Lanes<Field = Fq>> Pool<'t, L> {
    pub fn new(table: &'t Table) -> Self {
        Self { table, sums: Vec::new(), used: 0, pairs: Vec::new(), batch: Batch::new() }
    }

    /// Forgets the sums.
    pub fn clear(&mut self) {
        self.used = 0;
    }

    /// Makes room for this many sums. Unused room is never paged in, whereas growing makes copies.
    pub fn reserve(&mut self, sums: usize) {
        self.sums.reserve(sums.saturating_sub(self.sums.len()));
    }

    fn stores(&self) -> [&[Line]; 2] {
        [&self.table.0, &self.sums]
    }

    /// The points behind the handles.
    pub fn read(&self, handles: &[Handle]) -> Vec<G1Affine> {
        let vector = |handles: &[Handle]| {
            let handle = |lane: usize| handles.get(lane).copied().unwrap_or(Handle::IDENTITY);
            let points = L::vectorised(
                #[inline(always)]
                || gather::<L>(self.stores(), handle),
            );
            points.unpack().take(handles.len())
        };
        handles.chunks(L::WIDTH).flat_map(vector).collect()
    }

    /// The sum of each pair.
    pub fn add(&mut self, pairs: impl Iterator<Item = [Handle; 2]>) -> Vec<Handle> {
        let first = self.used;
        self.pairs.clear();
        self.pairs.extend(pairs);
        self.add_pairs();
        (first..self.used).map(Handle::of_sum).collect()
    }

    /// Adds each entry to its bucket, and leaves no entries.
    ///
    /// An entry waits in its bucket for the next one, and their sum is an entry of the next round.
    /// So nothing is sorted, and a bucket of `n` points takes `log n` rounds however large it is.
    pub fn fill(&mut self, buckets: &mut [Handle], entries: &mut Vec<Entry>) {
        while !entries.is_empty() {
            self.pairs.resize(entries.len(), [Handle::IDENTITY; 2]);
            let (pairs, queue, first) = (&mut self.pairs[..], &mut entries[..], self.used);
            let mut count = 0;
            for i in 0..queue.len() {
                let Entry { bucket, point } = queue[i];
                let waiting = &mut buckets[bucket as usize];
                // No branch could predict this, so a pair is always written, and then kept or not.
                let paired = *waiting != Handle::IDENTITY;
                pairs[count] = [*waiting, point];
                queue[count] = Entry { bucket, point: Handle::of_sum(first + count) };
                *waiting = std::hint::select_unpredictable(paired, Handle::IDENTITY, point);
                count += usize::from(paired);
            }
            entries.truncate(count);
            self.pairs.truncate(count);
            self.add_pairs();
        }
    }

    /// Appends the sum of each of `self.pairs` to the sums.
    fn add_pairs(&mut self) {
        let (first, count) = (self.used, self.pairs.len());
        let padded = count.next_multiple_of(L::WIDTH);
        self.pairs.resize(padded, [Handle::IDENTITY; 2]);
        self.sums.resize(self.sums.len().max(first + padded), Line::default());
        self.used += count;
        self.batch.reserve(padded.min(BATCH) / L::WIDTH);

        let (old, new) = self.sums.split_at_mut(first);
        let (stores, batch) = ([&self.table.0[..], old], &mut self.batch);
        for (pairs, sums) in self.pairs.chunks(BATCH).zip(new.chunks_mut(BATCH)) {
            L::vectorised(
                #[inline(always)]
                || {
                    let mut ahead = pairs.get(AHEAD..).unwrap_or_default().chunks_exact(L::WIDTH);
                    for pairs in pairs.chunks_exact(L::WIDTH) {
                        if let Some(later) = ahead.next() {
                            later.as_flattened().iter().for_each(|&h| prefetch(line(stores, h), 0));
                        }
                        let a = gather(stores, |lane| pairs[lane][0]);
                        batch.add(a, gather(stores, |lane| pairs[lane][1]));
                    }
                    batch.finish(
                        #[inline(always)]
                        |place, sum| L::scatter([sum.x, sum.y], &mut sums[place * L::WIDTH..]),
                    );
                },
            );
        }
    }
}
