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
    /// The number of vectors in a gate.
    const LEN: usize = size_of::<Self>() / size_of::<L>();

    /// `[p0 q1 + p1 q0, q0 q1]`.
    fn parent(&self) -> [L; 2];
    /// Puts `a = p0 + lambda q0` in the place of `p0`. The methods below take mixed gates.
    fn mix(&mut self, lambda: &L::Factor);
    /// Adds the gates at `X = 0` and `X = 1` to a round.
    fn accumulate(low: &Self, high: &Self, weight: &L, sums: &mut Sums<L>);
    /// `h(0)` and the coefficient of `X^2`.
    fn message(sums: &Sums<L>, lambda: &L::Factor) -> [L; 2];
    /// `[a, q1, p1, q0]`.
    fn opened(&self, lambda: &L::Factor) -> [L; 4];
}

/// `[p0, q0, p1, q1]`.
pub type Full<L> = [L; 4];

impl<L: Lanes> Gate<L> for Full<L> {
    #[inline(always)]
    fn parent(&self) -> [L; 2] {
        let [p0, q0, p1, q1] = self;
        [L::dot([*p0, *p1], [*q1, *q0]), *q0 * *q1]
    }

    #[inline(always)]
    fn mix(&mut self, lambda: &L::Factor) {
        let [p0, q0, ..] = self;
        *p0 = p0.add_times(*q0, lambda);
    }

    #[inline(always)]
    fn accumulate([a, q0, p1, q1]: &Self, high: &Self, weight: &L, sums: &mut Sums<L>) {
        L::accumulate(&mut sums.at_zero, *weight, L::dot([*a, *p1], [*q1, *q0]));
        let numerators = [high[0].minus(*a), high[2].minus(*p1)];
        let leading = L::dot(numerators, [high[3].minus(*q1), high[1].minus(*q0)]);
        L::accumulate(&mut sums.leading, *weight, leading);
    }

    #[inline(always)]
    fn message(sums: &Sums<L>, _: &L::Factor) -> [L; 2] {
        [L::total(&sums.at_zero), L::total(&sums.leading)]
    }

    #[inline(always)]
    fn opened(&self, _: &L::Factor) -> [L; 4] {
        let [a, q0, p1, q1] = *self;
        [a, q1, p1, q0]
    }
}

/// `[q0, q1]` of leaves whose numerators are -1. Then `a q1 + p1 q0 = lambda q0 q1 - (q0 + q1)`, so
/// only the denominators are folded, and `lambda` comes in once a round.
pub type Bare<L> = [L; 2];

impl<L: Lanes> Gate<L> for Bare<L> {
    #[inline(always)]
    fn parent(&self) -> [L; 2] {
        let [q0, q1] = *self;
        [(q0 + q1).negated(), q0 * q1]
    }

    #[inline(always)]
    fn mix(&mut self, _: &L::Factor) {}

    #[inline(always)]
    fn accumulate(&[q0, q1]: &Self, high: &Self, weight: &L, sums: &mut Sums<L>) {
        L::accumulate(&mut sums.denominators, *weight, q0 + q1);
        L::accumulate(&mut sums.at_zero, *weight, q0 * q1);
        L::accumulate(&mut sums.leading, *weight, high[0].minus(q0) * high[1].minus(q1));
    }

    #[inline(always)]
    fn message(sums: &Sums<L>, lambda: &L::Factor) -> [L; 2] {
        let linear = L::total(&sums.denominators).negated();
        [
            linear.add_times(L::total(&sums.at_zero), lambda),
            L::zeroed().add_times(L::total(&sums.leading), lambda),
        ]
    }

    #[inline(always)]
    fn opened(&self, lambda: &L::Factor) -> [L; 4] {
        let ([q0, q1], minus_one) = (*self, L::one().negated());
        [minus_one.add_times(q0, lambda), q1, minus_one, q0]
    }
}
