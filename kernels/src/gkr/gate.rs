//! Two adjacent fractions, in the forms that the sumcheck works on.

use ark_ff::Field;
use bytemuck::Pod;

use crate::lanes::Lanes;

/// The challenge that joins a layer's numerators and denominators.
pub struct Lambda<L: Lanes> {
    factor: L::Factor,
    inverse: L,
}

impl<L: Lanes> Lambda<L> {
    pub fn new(lambda: L::Field) -> Self {
        let inverse = lambda.inverse().expect("lambda is not zero");
        Self { factor: L::factor(lambda), inverse: L::splat(inverse) }
    }
}

/// What a round adds up, each term with its weight from the equality polynomial.
pub struct Sums<L: Lanes> {
    /// The gate's products at `X = 0`.
    at_zero: L::Sum,
    /// Their coefficient of `X^2`.
    leading: L::Sum,
}

impl<L: Lanes> Sums<L> {
    #[inline(always)]
    pub fn new() -> Self {
        let (at_zero, leading) = bytemuck::Zeroable::zeroed();
        Self { at_zero, leading }
    }

    /// Adds the gates at `X = 0` and `X = 1`. The first round of a layer needs no `h(0)`.
    #[inline(always)]
    pub fn add<G: Gate<L>>(&mut self, low: &G, high: &G, weight: L, is_first: bool) {
        if !is_first {
            L::accumulate(&mut self.at_zero, weight, low.products());
        }
        L::accumulate(&mut self.leading, weight, G::leading(low, high));
    }
}

/// The inputs of one addition of fractions.
pub trait Gate<L: Lanes>: Pod + AsRef<[L]> + AsMut<[L]> {
    /// The number of vectors in a gate.
    const LEN: usize = size_of::<Self>() / size_of::<L>();

    /// `[p0 q1 + p1 q0, q0 q1]`.
    fn parent(&self) -> [L; 2];
    /// Brings in `lambda`. The methods below take mixed gates.
    fn mix(&mut self, lambda: &Lambda<L>);
    /// The products of the gate.
    fn products(&self) -> L;
    /// Their coefficient of `X^2`, between the gates at `X = 0` and `X = 1`.
    fn leading(low: &Self, high: &Self) -> L;
    /// `h(0)` and the coefficient of `X^2`.
    fn message(sums: &Sums<L>, lambda: &Lambda<L>) -> [L; 2];
    /// `[a, q1, p1, q0]`.
    fn opened(&self, lambda: &Lambda<L>) -> [L; 4];
}

/// `[p0, q0, p1, q1]`. Mixing puts `a = p0 + lambda q0` in the place of `p0`.
pub type Full<L> = [L; 4];

impl<L: Lanes> Gate<L> for Full<L> {
    #[inline(always)]
    fn parent(&self) -> [L; 2] {
        let [p0, q0, p1, q1] = self;
        [L::dot([*p0, *p1], [*q1, *q0]), *q0 * *q1]
    }

    #[inline(always)]
    fn mix(&mut self, lambda: &Lambda<L>) {
        let [p0, q0, ..] = self;
        *p0 = p0.add_times(*q0, &lambda.factor);
    }

    #[inline(always)]
    fn products(&self) -> L {
        let [a, q0, p1, q1] = self;
        L::dot([*a, *p1], [*q1, *q0])
    }

    #[inline(always)]
    fn leading([a, q0, p1, q1]: &Self, high: &Self) -> L {
        L::dot([high[0].minus(*a), high[2].minus(*p1)], [high[3].minus(*q1), high[1].minus(*q0)])
    }

    #[inline(always)]
    fn message(sums: &Sums<L>, _: &Lambda<L>) -> [L; 2] {
        [L::total(&sums.at_zero), L::total(&sums.leading)]
    }

    #[inline(always)]
    fn opened(&self, _: &Lambda<L>) -> [L; 4] {
        let [a, q0, p1, q1] = *self;
        [a, q1, p1, q0]
    }
}

/// `[q0, q1]` of leaves whose numerators are -1. Mixing takes `s = 1 / lambda` off both, since then
/// `a q1 + p1 q0 = lambda (q0 - s) (q1 - s) - s`, and `lambda` comes in only once a round.
pub type Bare<L> = [L; 2];

impl<L: Lanes> Gate<L> for Bare<L> {
    #[inline(always)]
    fn parent(&self) -> [L; 2] {
        let [q0, q1] = *self;
        [(q0 + q1).negated(), q0 * q1]
    }

    #[inline(always)]
    fn mix(&mut self, lambda: &Lambda<L>) {
        *self = [self[0] - lambda.inverse, self[1] - lambda.inverse];
    }

    #[inline(always)]
    fn products(&self) -> L {
        self[0] * self[1]
    }

    #[inline(always)]
    fn leading(&[q0, q1]: &Self, high: &Self) -> L {
        high[0].minus(q0) * high[1].minus(q1)
    }

    /// The weights add up to 1.
    #[inline(always)]
    fn message(sums: &Sums<L>, Lambda { factor, inverse }: &Lambda<L>) -> [L; 2] {
        [
            inverse.negated().add_times(L::total(&sums.at_zero), factor),
            L::zeroed().add_times(L::total(&sums.leading), factor),
        ]
    }

    #[inline(always)]
    fn opened(&self, Lambda { factor, inverse }: &Lambda<L>) -> [L; 4] {
        let a = L::zeroed().add_times(self[0], factor);
        [a, self[1] + *inverse, L::one().negated(), self[0] + *inverse]
    }
}
