//! One lane of four 64-bit limbs, in arkworks' own Montgomery form.

use std::marker::PhantomData;
use std::ops::{Add, Mul, Sub};

use bytemuck::{Pod, Zeroable};

use super::{Lanes, Line, Mask, Montgomery, TILE, shifted, twice_modulus};

/// The two steps that the arithmetic is made of.
pub trait Steps: Copy + Send + Sync + 'static {
    /// `sum + a k`, which must fit in five words.
    fn add_product(sum: [u64; 5], a: &[u64; 4], k: u64) -> [u64; 5];
    /// `a - b`, plus `modulus` if that is negative.
    fn subtract(a: [u64; 4], b: [u64; 4], modulus: &[u64; 4]) -> [u64; 4];
}

/// The steps in safe Rust, for any CPU.
#[derive(Clone, Copy)]
pub struct Plain;

impl Steps for Plain {
    #[inline(always)]
    fn add_product(mut sum: [u64; 5], a: &[u64; 4], k: u64) -> [u64; 5] {
        let mut carry = 0;
        for i in 0..4 {
            (sum[i], carry) = if cfg!(target_family = "wasm") {
                mul_add_by_halves(a[i], k, sum[i], carry)
            } else {
                a[i].carrying_mul_add(k, sum[i], carry)
            };
        }
        sum[4] += carry;
        sum
    }

    #[inline(always)]
    fn subtract(mut a: [u64; 4], b: [u64; 4], modulus: &[u64; 4]) -> [u64; 4] {
        let mut borrow = false;
        for i in 0..4 {
            (a[i], borrow) = a[i].borrowing_sub(b[i], borrow);
        }
        add_words(a, *std::hint::select_unpredictable(borrow, modulus, &[0; 4]))
    }
}

/// The two words of `a b + c + d`. WebAssembly has no wide product, and would call a function for
/// one. A product of two halves leaves room in its word for two more.
#[inline(always)]
pub(super) fn mul_add_by_halves(a: u64, b: u64, c: u64, d: u64) -> (u64, u64) {
    let (low, high) = (|word: u64| word & 0xffff_ffff, |word: u64| word >> 32);
    let first = low(a) * low(b) + low(c) + low(d);
    let second = high(a) * low(b) + high(c) + high(first);
    let third = low(a) * high(b) + high(d) + low(second);
    (third << 32 | low(first), high(a) * high(b) + high(second) + high(third))
}

/// An element of `F`, computed on by the steps `M`.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Scalar<F, M>([u64; 4], PhantomData<(F, M)>);

// SAFETY: the type is a transparent wrapper of an array of integers.
#[allow(unsafe_code)]
unsafe impl<F, M> Zeroable for Scalar<F, M> {}
// SAFETY: as above.
#[allow(unsafe_code)]
unsafe impl<F: Montgomery, M: Steps> Pod for Scalar<F, M> {}

#[inline(always)]
fn add_words<const N: usize>(mut a: [u64; N], b: [u64; N]) -> [u64; N] {
    let mut carry = false;
    for i in 0..N {
        (a[i], carry) = a[i].carrying_add(b[i], carry);
    }
    a
}

impl<F: Montgomery, M: Steps> Scalar<F, M> {
    const P: [u64; 4] = F::MODULUS.0;
    const TWO_P: [u64; 4] = twice_modulus::<F>();

    #[inline(always)]
    fn new(words: [u64; 4]) -> Self {
        Self(words, PhantomData)
    }

    #[inline(always)]
    fn low_words([a, b, c, d, _]: [u64; 5]) -> Self {
        Self::new([a, b, c, d])
    }

    /// `a - b`, plus `2 p` if that is negative.
    #[inline(always)]
    fn difference(a: [u64; 4], b: [u64; 4]) -> Self {
        Self::new(M::subtract(a, b, &Self::TWO_P))
    }

    /// `sum / 2^64 mod p`, below `sum / 2^64 + p`.
    #[inline(always)]
    fn reduce_step(sum: [u64; 5]) -> [u64; 5] {
        let [_, a, b, c, d] = M::add_product(sum, &Self::P, sum[0].wrapping_mul(F::INV));
        [a, b, c, d, 0]
    }
}

impl<F: Montgomery, M: Steps> Add for Scalar<F, M> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self::difference(add_words(self.0, other.0), Self::TWO_P)
    }
}

impl<F: Montgomery, M: Steps> Sub for Scalar<F, M> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self::difference(self.0, other.0)
    }
}

impl<F: Montgomery, M: Steps> Mul for Scalar<F, M> {
    type Output = Self;

    /// The result is below `self * other / 2^256 + p`, so it needs no last subtraction.
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let mut sum = [0; 5];
        for i in 0..4 {
            sum = Self::reduce_step(M::add_product(sum, &self.0, other.0[i]));
        }
        Self::low_words(sum)
    }
}

impl<F: Montgomery, M: Steps> Lanes for Scalar<F, M> {
    type Field = F;
    type Cells = u32;
    type Factor = [[u64; 4]; 4];
    type Sum = [u64; 9];

    const WIDTH: usize = 1;
    const LIMB_BITS: u32 = 64;

    #[inline(always)]
    fn vectorised<T>(work: impl FnOnce() -> T) -> T {
        work()
    }

    #[inline(always)]
    fn one() -> Self {
        Self::new(F::POWERS_OF_16[0])
    }

    fn pack(values: impl IntoIterator<Item = F>) -> Self {
        Self::new(values.into_iter().next().map_or([0; 4], F::words))
    }

    fn unpack(self) -> impl Iterator<Item = F> {
        std::iter::once(F::from_words(self.0))
    }

    #[inline(always)]
    fn gather<'a>(line: impl Fn(usize) -> &'a Line) -> [Self; 2] {
        line(0).0.map(Self::new)
    }

    #[inline(always)]
    fn scatter([x, y]: [Self; 2], lines: &mut [Line]) {
        lines[0] = Line([x.0, y.0]);
    }

    #[inline(always)]
    fn cells<'a>(tile: impl Fn(usize) -> &'a [u32; TILE]) -> [u32; TILE] {
        *tile(0)
    }

    #[inline(always)]
    fn zeros(self) -> Mask {
        let is = |words: [u64; 4]| (0..4).all(|i| self.0[i] == words[i]);
        Mask::from(is([0; 4]) || is(Self::P))
    }

    #[inline(always)]
    fn replace(self, mask: Mask, other: Self) -> Self {
        if mask & 1 == 0 { self } else { other }
    }

    #[inline(always)]
    fn square(self) -> Self {
        self * self
    }

    /// The running sum stays below `5 p 2^64`, and the result below `2.6 p`.
    #[inline(always)]
    fn dot(a: [Self; 2], b: [Self; 2]) -> Self {
        let mut sum = [0; 5];
        for i in 0..4 {
            sum = M::add_product(sum, &a[0].0, b[0].0[i]);
            sum = Self::reduce_step(M::add_product(sum, &a[1].0, b[1].0[i]));
        }
        Self::difference(Self::low_words(sum).0, Self::TWO_P)
    }

    #[inline(always)]
    fn linear(constant: Self, terms: impl Iterator<Item = (Self, u32)>) -> Self {
        let [a, b, c, d] = constant.0;
        let mut sum = [a, b, c, d, 0];
        for (coefficient, cell) in terms {
            sum = M::add_product(sum, &coefficient.0, cell.into());
        }
        Self::low_words(Self::reduce_step(sum))
    }

    fn factor(value: F) -> Self::Factor {
        shifted::<Self, 4>(value)
    }

    #[inline(always)]
    fn add_times(self, x: Self, factor: &Self::Factor) -> Self {
        let mut sum = [0; 5];
        for (shifted, limb) in factor.iter().zip(x.0) {
            sum = M::add_product(sum, shifted, limb);
        }
        self + Self::low_words(Self::reduce_step(Self::reduce_step(sum)))
    }

    #[inline(always)]
    fn accumulate(sum: &mut [u64; 9], a: Self, b: Self) {
        let mut product = [0; 9];
        for i in 0..4 {
            let window = [product[i], product[i + 1], product[i + 2], product[i + 3], 0];
            product[i..i + 5].copy_from_slice(&M::add_product(window, &a.0, b.0[i]));
        }
        *sum = add_words(*sum, product);
    }

    /// `low / 2^256 + middle + high 2^256`. Each left factor is below `p`, so the right one may
    /// be any four words.
    fn total(&[a, b, c, d, e, f, g, h, high]: &[u64; 9]) -> Self {
        Self::new([1, 0, 0, 0]) * Self::new([a, b, c, d])
            + Self::one() * Self::new([e, f, g, h])
            + Self::new(F::R2) * Self::new([high, 0, 0, 0])
    }
}
