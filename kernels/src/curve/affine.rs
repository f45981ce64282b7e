//! Affine additions in batches: six multiplications each, and one inversion for the batch.

use ark_bn254::{Fq, G1Affine};
use ark_ec::AffineRepr;

use super::inverse::invert_lanes;
use crate::lanes::{Lanes, Mask};

/// Enough additions to hide the inversion, and few enough to stay in the second-level cache.
pub const BATCH: usize = 2048;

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

    /// The chord for any two points: equal, opposite, or the identity.
    #[inline(always)]
    fn complete(from: Points<L>, to: Points<L>) -> Self {
        let (mut rise, mut run, zero) = (to.y - from.y, to.x - from.x, L::zeroed());
        let identity = from.y.zeros() | to.y.zeros();
        let vertical = run.zeros() & !identity;
        let (equal, opposite) = (vertical & rise.zeros(), vertical & !rise.zeros());
        if equal != 0 {
            let tangent = Self::tangent(from);
            (rise, run) = (rise.replace(equal, tangent.rise), run.replace(equal, tangent.run));
        }
        // The slope 0 gives `(-x_sum, -from.y)`. Where the identity is an operand, the result is
        // the sum of the coordinates; for opposite points, so is its `y`.
        let (flat, x_sum) = (identity | opposite, from.x + to.x);
        Self {
            rise: rise.replace(flat, zero),
            run: run.replace(flat, L::one()),
            x_sum: x_sum.replace(flat, x_sum.negated()).replace(opposite, zero),
            from: Points { x: from.x, y: from.y.replace(flat, (from.y + to.y).negated()) },
        }
    }
}

/// Additions that wait for their shared inversion. They are right for all operands.
pub struct Batch<L> {
    /// Each `rise` is multiplied by the runs before it.
    chords: Vec<Chord<L>>,
    queued: usize,
    /// The product of all the runs.
    product: L,
}

impl<L: Lanes<Field = Fq>> Batch<L> {
    pub fn new() -> Self {
        Self { chords: Vec::new(), queued: 0, product: L::one() }
    }

    /// Makes room for this many vectors. Growing in the inner loop would spill its registers.
    pub fn reserve(&mut self, vectors: usize) {
        let zero = L::zeroed();
        let chord = Chord { rise: zero, run: zero, x_sum: zero, from: Points { x: zero, y: zero } };
        self.chords.resize(self.chords.len().max(vectors), chord);
    }

    #[inline(always)]
    fn push(&mut self, chord: Chord<L>) {
        let slot = &mut self.chords[self.queued];
        (slot.run, slot.x_sum, slot.from.x, slot.from.y) =
            (chord.run, chord.x_sum, chord.from.x, chord.from.y);
        slot.rise = chord.rise * self.product;
        self.product = self.product * slot.run;
        self.queued += 1;
    }

    /// Queues `a + b`.
    #[inline(always)]
    pub fn add(&mut self, a: Points<L>, b: Points<L>) {
        let run = b.x - a.x;
        if run.zeros() | a.y.zeros() | b.y.zeros() == 0 {
            self.push(Chord { rise: b.y.minus(a.y), run, x_sum: a.x + b.x, from: a });
        } else {
            self.add_complete([a.x, a.y, b.x, b.y]);
        }
    }

    /// Takes a copy of the coordinates, so that the caller's can stay in registers.
    #[cold]
    #[inline(never)]
    fn add_complete(&mut self, [ax, ay, bx, by]: [L; 4]) {
        L::vectorised(
            #[inline(always)]
            || self.push(Chord::complete(Points { x: ax, y: ay }, Points { x: bx, y: by })),
        );
    }

    /// Empties the queue, and hands each sum to `store` with its place in the queue.
    #[inline(always)]
    pub fn finish(&mut self, mut store: impl FnMut(usize, Points<L>)) {
        let mut inverse = invert_lanes(self.product);
        for (place, chord) in self.chords[..self.queued].iter().enumerate().rev() {
            let slope = chord.rise * inverse;
            inverse = inverse * chord.run;
            let x = slope.square() - chord.x_sum;
            store(place, Points { x, y: slope * chord.from.x.minus(x) - chord.from.y });
        }
        (self.queued, self.product) = (0, L::one());
    }

    /// Adds `terms[i]`, or subtracts it, to each `sums[i]`.
    pub fn add_all(&mut self, sums: &mut [Points<L>], terms: &[Points<L>], subtract: bool) {
        self.reserve(sums.len());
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
        self.reserve(points.len());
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
