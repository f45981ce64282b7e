//! Affine additions in batches: six multiplications each, and one inversion for the batch.

use ark_bn254::{Fq, G1Affine};
use ark_ec::AffineRepr;

use super::inverse::invert_lanes;
use crate::lanes::{Lanes, Mask};

/// Enough additions to hide the inversion, and few enough to stay in the second-level cache.
pub const BATCH: usize = 1024;

/// A point in each lane. The identity is `(0, 0)`; no point of the curve has `y = 0`.
#[derive(Clone, Copy)]
pub struct Points<L> {
    pub x: L,
    pub y: L,
}

impl<L: Lanes<Field = Fq>> Points<L> {
    /// At most `WIDTH` points, then identities.
    pub fn pack(points: &[G1Affine]) -> Self {
        let coordinates = || points.iter().map(|point| point.xy().unwrap_or_default());
        Self { x: L::pack(coordinates().map(|xy| xy.0)), y: L::pack(coordinates().map(|xy| xy.1)) }
    }

    /// Any number of points, and identities to fill the last vector.
    pub fn pack_all(points: &[G1Affine]) -> Vec<Self> {
        points.chunks(L::WIDTH).map(Self::pack).collect()
    }

    /// The point of each lane. arkworks, too, writes this curve's identity as `(0, 0)`.
    pub fn unpack(self) -> impl Iterator<Item = G1Affine> {
        self.x.unpack().zip(self.y.unpack()).map(|(x, y)| G1Affine::new_unchecked(x, y))
    }

    /// Negates the lanes of `mask`.
    #[inline(always)]
    pub fn negated(self, mask: Mask) -> Self {
        if mask == 0 { self } else { Self { x: self.x, y: self.y.replace(mask, self.y.negated()) } }
    }
}

/// The line through `from` with slope `rise / run`. The sum is `x = slope^2 - x_sum` and
/// `y = slope (from.x - x) - from.y`.
#[derive(Clone, Copy)]
struct Chord<L> {
    rise: L,
    run: L,
    x_sum: L,
    from: Points<L>,
}

impl<L: Lanes<Field = Fq>> Chord<L> {
    #[inline(always)]
    fn tangent(from: Points<L>) -> Self {
        let square = from.x.square();
        // The identity gets the slope 0 / 1, which takes it to itself.
        let run = (from.y + from.y).replace(from.y.zeros(), L::one());
        Self { rise: square + square + square, run, x_sum: from.x + from.x, from }
    }

    /// Mends the lanes in which `from` and `to` are equal or opposite, or one is the identity.
    #[cold]
    fn mended(mut self, to: Points<L>) -> Self {
        L::vectorised(
            #[inline(always)]
            || {
                let (from, zero) = (self.from, L::zeroed());
                let identity = from.y.zeros() | to.y.zeros();
                let vertical = self.run.zeros() & !identity;
                let equal = vertical & self.rise.zeros();
                if equal != 0 {
                    let tangent = Self::tangent(from);
                    self.rise = self.rise.replace(equal, tangent.rise);
                    self.run = self.run.replace(equal, tangent.run);
                }
                // The slope 0 gives `(-x_sum, -from.y)`. Where the identity is an operand, the
                // result is the sum of the coordinates; for opposite points so is its `y`.
                let opposite = vertical & !equal;
                let flat = identity | opposite;
                self.rise = self.rise.replace(flat, zero);
                self.run = self.run.replace(flat, L::one());
                self.x_sum = self.x_sum.replace(flat, self.x_sum.negated()).replace(opposite, zero);
                self.from.y = from.y.replace(flat, (from.y + to.y).negated());
                self
            },
        )
    }
}

/// Additions that wait for their shared inversion. They are right for all operands.
pub struct Batch<L> {
    /// Each `rise` is multiplied by the runs before it.
    chords: Vec<Chord<L>>,
    /// The product of all the runs.
    product: L,
}

impl<L: Lanes<Field = Fq>> Batch<L> {
    pub fn new() -> Self {
        Self { chords: Vec::new(), product: L::one() }
    }

    #[inline(always)]
    fn push(&mut self, chord: Chord<L>) {
        let product = self.product;
        self.product = product * chord.run;
        self.chords.push(Chord { rise: chord.rise * product, ..chord });
    }

    /// Queues `a + b`.
    #[inline(always)]
    pub fn add(&mut self, a: Points<L>, b: Points<L>) {
        let mut chord = Chord { rise: b.y - a.y, run: b.x - a.x, x_sum: a.x + b.x, from: a };
        if chord.run.zeros() | a.y.zeros() | b.y.zeros() != 0 {
            chord = chord.mended(b);
        }
        self.push(chord);
    }

    /// Empties the queue, and hands each sum to `store` with its place in the queue.
    #[inline(always)]
    pub fn finish(&mut self, mut store: impl FnMut(usize, Points<L>)) {
        let mut inverse = invert_lanes(self.product);
        for (place, chord) in self.chords.iter().enumerate().rev() {
            let slope = chord.rise * inverse;
            inverse = inverse * chord.run;
            let x = slope.square() - chord.x_sum;
            store(place, Points { x, y: slope * (chord.from.x - x) - chord.from.y });
        }
        self.chords.clear();
        self.product = L::one();
    }

    /// Adds `terms[i]`, or subtracts it, to each `sums[i]`.
    pub fn add_all(&mut self, sums: &mut [Points<L>], terms: &[Points<L>], subtract: bool) {
        L::vectorised(
            #[inline(always)]
            || {
                for (sum, term) in sums.iter().zip(terms) {
                    self.add(*sum, term.negated(if subtract { Mask::MAX } else { 0 }));
                }
                self.finish(|place, sum| sums[place] = sum);
            },
        );
    }

    /// Doubles each point.
    pub fn double_all(&mut self, points: &mut [Points<L>]) {
        L::vectorised(
            #[inline(always)]
            || {
                for point in points.iter() {
                    self.push(Chord::tangent(*point));
                }
                self.finish(|place, double| points[place] = double);
            },
        );
    }
}
