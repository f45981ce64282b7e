//! Two adjacent fractions, in the forms that the sumcheck works on.

use bytemuck::Pod;

use crate::lanes::Lanes;

/// What a round adds up, each term with its weight from the equality polynomial.
pub struct Sums<L: Lanes> {
    /// The gate's products at `X = 0`.
    at_zero: L::Sum,
    /// Their coefficient of `X^2`.
    leading: L::Sum,
    /// `q0 + q1` at `X = 0`, for gates without numerators.
    denominators: L::Sum,
}

impl<L: Lanes> Sums<L> {
    #[inline(always)]
    pub fn new() -> Self {
        let (at_zero, leading, denominators) = bytemuck::Zeroable::zeroed();
        Self { at_zero, leading, denominators }
    }
}

/// The inputs of one addition of fractions.
pub trait Gate<L: Lanes>: Pod + AsRef<[L]> + AsMut<[L]> {
    /// From `[p0, q0, p1, q1]`.
    fn new(fractions: [L; 4]) -> Self;
    /// `[p0 q1 + p1 q0, q0 q1]`.
    fn parent(self) -> [L; 2];
    /// Puts `a = p0 + lambda q0` in the place of `p0`. The methods below take mixed gates.
    fn mixed(self, lambda: &L::Factor) -> Self;
    /// Adds the gates at `X = 0` and `X = 1` to a round.
    fn accumulate(low: Self, high: Self, weight: L, sums: &mut Sums<L>);
    /// `h(0)` and the coefficient of `X^2`.
    fn message(sums: &Sums<L>, lambda: &L::Factor) -> [L; 2];
    /// `[a, q1, p1, q0]`.
    fn opened(self, lambda: &L::Factor) -> [L; 4];

    /// `low + r (high - low)`.
    #[inline(always)]
    fn fold(low: &Self, high: &Self, r: &L::Factor) -> Self {
        let mut folded = *low;
        for (value, high) in folded.as_mut().iter_mut().zip(high.as_ref()) {
            *value = *value + (*high - *value).times(r);
        }
        folded
    }
}

/// `[p0, q0, p1, q1]`.
pub type Full<L> = [L; 4];

impl<L: Lanes> Gate<L> for Full<L> {
    #[inline(always)]
    fn new(fractions: [L; 4]) -> Self {
        fractions
    }

    #[inline(always)]
    fn parent(self) -> [L; 2] {
        let [p0, q0, p1, q1] = self;
        [L::dot([p0, p1], [q1, q0]), q0 * q1]
    }

    #[inline(always)]
    fn mixed(self, lambda: &L::Factor) -> Self {
        let [p0, q0, p1, q1] = self;
        [p0 + q0.times(lambda), q0, p1, q1]
    }

    #[inline(always)]
    fn accumulate([a, q0, p1, q1]: Self, high: Self, weight: L, sums: &mut Sums<L>) {
        let at_zero = L::dot([a, p1], [q1, q0]);
        let leading = L::dot([high[0] - a, high[2] - p1], [high[3] - q1, high[1] - q0]);
        L::accumulate(&mut sums.at_zero, weight, at_zero);
        L::accumulate(&mut sums.leading, weight, leading);
    }

    #[inline(always)]
    fn message(sums: &Sums<L>, _: &L::Factor) -> [L; 2] {
        [L::total(&sums.at_zero), L::total(&sums.leading)]
    }

    #[inline(always)]
    fn opened(self, _: &L::Factor) -> [L; 4] {
        let [a, q0, p1, q1] = self;
        [a, q1, p1, q0]
    }
}

/// `[q0, q1]` of leaves whose numerators are -1. Then `a q1 + p1 q0 = lambda q0 q1 - (q0 + q1)`, so
/// only the denominators are folded, and `lambda` comes in once a round.
pub type Bare<L> = [L; 2];

impl<L: Lanes> Gate<L> for Bare<L> {
    #[inline(always)]
    fn new([_, q0, _, q1]: [L; 4]) -> Self {
        [q0, q1]
    }

    #[inline(always)]
    fn parent(self) -> [L; 2] {
        let [q0, q1] = self;
        [(q0 + q1).negated(), q0 * q1]
    }

    #[inline(always)]
    fn mixed(self, _: &L::Factor) -> Self {
        self
    }

    #[inline(always)]
    fn accumulate([q0, q1]: Self, high: Self, weight: L, sums: &mut Sums<L>) {
        let (at_zero, leading) = (q0 * q1, (high[0] - q0) * (high[1] - q1));
        L::accumulate(&mut sums.denominators, weight, q0 + q1);
        L::accumulate(&mut sums.at_zero, weight, at_zero);
        L::accumulate(&mut sums.leading, weight, leading);
    }

    #[inline(always)]
    fn message(sums: &Sums<L>, lambda: &L::Factor) -> [L; 2] {
        let at_zero = L::total(&sums.at_zero).times(lambda) - L::total(&sums.denominators);
        [at_zero, L::total(&sums.leading).times(lambda)]
    }

    #[inline(always)]
    fn opened(self, lambda: &L::Factor) -> [L; 4] {
        let [q0, q1] = self;
        [q0.times(lambda) - L::one(), q1, L::one().negated(), q0]
    }
}
