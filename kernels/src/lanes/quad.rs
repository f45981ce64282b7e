//! Four lanes for WebAssembly, in the Montgomery form `x 2^261 mod p`.
//!
//! `2^261 > 169 p`, so a reduced sum of products is below `2 p` without a subtraction. Products are
//! not inlined: each is thousands of instructions, which a page has to fetch and compile.

use std::marker::PhantomData;
use std::ops::{Add, Mul, Sub};

use bytemuck::{Pod, Zeroable, cast, cast_mut, cast_ref};

use super::limbs::{
    BITS, LIMB, Limbs, Modulus, add_column, carried, constant, join, split, unroll,
};
use super::simd128::{Longs, Words, transpose};
use super::{Lanes, Line, Mask, Montgomery, TILE};

/// The reduction of this many is below `14 p`.
const PRODUCTS_IN_A_SUM: usize = 128;
/// A limb times a cell is below `2^61`, and a reduction needs room as well.
const TERMS_BETWEEN_CARRIES: usize = 7;

#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Quad<F>(Limbs, PhantomData<F>);

// SAFETY: the type is a transparent wrapper of an array of `Pod` vectors.
#[allow(unsafe_code)]
unsafe impl<F> Zeroable for Quad<F> {}
// SAFETY: as above.
#[allow(unsafe_code)]
unsafe impl<F: Montgomery> Pod for Quad<F> {}

impl<F: Montgomery> Quad<F> {
    const P: &Modulus = &Modulus {
        limbs: constant(F::MODULUS.0, 0),
        inverse: Words::splat(F::INV as u32),
        mask: LIMB,
    };
    const TWO_P: Limbs = constant(F::MODULUS.0, 1);

    #[inline(always)]
    const fn new(limbs: Limbs) -> Self {
        Self(limbs, PhantomData)
    }

    /// `a - b`, plus `2 p` if that is negative.
    #[inline(always)]
    fn difference(mut a: Limbs, b: &Limbs) -> Self {
        unroll!(i in limbs { a[i] = a[i].sub(b[i]) });
        let negative = carried(a)[8].sar(31);
        unroll!(i in limbs { a[i] = a[i].add(Self::TWO_P[i].and(negative)) });
        Self::new(carried(a))
    }

    #[inline(never)]
    fn product(a: &Limbs, b: &Limbs) -> Self {
        Self::new(Self::P.divide::<9>(
            #[inline(always)]
            |sum, k| add_column(sum, k, a, b),
        ))
    }

    /// Reads each lane's four words.
    #[inline(always)]
    fn read([a, b, c, d]: [&[u64; 4]; 4]) -> Self {
        let [a, b, c, d]: [[Words; 2]; 4] = [cast(*a), cast(*b), cast(*c), cast(*d)];
        let halves = [transpose([a[0], b[0], c[0], d[0]]), transpose([a[1], b[1], c[1], d[1]])];
        Self::new(split(cast_ref(&halves)))
    }

    #[inline(always)]
    fn words(&self) -> [[u64; 4]; 4] {
        let [low, high] = cast(join(&self.0));
        let (low, high) = (transpose(low), transpose(high));
        cast([low[0], high[0], low[1], high[1], low[2], high[2], low[3], high[3]])
    }
}

impl<F: Montgomery> Add for Quad<F> {
    type Output = Self;

    #[inline(always)]
    fn add(mut self, other: Self) -> Self {
        unroll!(i in limbs { self.0[i] = self.0[i].add(other.0[i]) });
        Self::difference(self.0, &Self::TWO_P)
    }
}

impl<F: Montgomery> Sub for Quad<F> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self::difference(self.0, &other.0)
    }
}

impl<F: Montgomery> Mul for Quad<F> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self::product(&self.0, &other.0)
    }
}

impl<F: Montgomery> Lanes for Quad<F> {
    type Field = F;
    type Cells = Words;
    /// Limb `k` of `value 2^(29 (i + 2))` is at `[k][i]`.
    type Factor = [Limbs; 9];
    /// The latest products, their number, and the total of the earlier ones.
    type Sum = ([Words; 18], usize, Self);

    const WIDTH: usize = 4;
    /// Two limbs, since a cell is longer than one.
    const LIMB_BITS: u32 = 2 * BITS;

    #[inline(always)]
    fn vectorised<T>(work: impl FnOnce() -> T) -> T {
        work()
    }

    #[inline(always)]
    fn one() -> Self {
        Self::new(const { constant(F::POWERS_OF_16[1], 1) })
    }

    fn pack(values: impl IntoIterator<Item = F>) -> Self {
        let mut words = [[0; 4]; 4];
        words.iter_mut().zip(values).for_each(|(words, value)| *words = value.words());
        Self::product(&Self::read(words.each_ref()).0, &const { constant(F::POWERS_OF_16[2], 2) })
    }

    fn unpack(self) -> impl Iterator<Item = F> {
        let rescaled = Self::product(&self.0, &const { constant(F::POWERS_OF_16[0], 0) });
        rescaled.words().into_iter().map(F::from_words)
    }

    #[inline(always)]
    fn gather<'a>(line: impl Fn(usize) -> &'a Line) -> [Self; 2] {
        let [a, b, c, d] = [&line(0).0, &line(1).0, &line(2).0, &line(3).0];
        [Self::read([&a[0], &b[0], &c[0], &d[0]]), Self::read([&a[1], &b[1], &c[1], &d[1]])]
    }

    #[inline(always)]
    fn scatter([x, y]: [Self; 2], lines: &mut [Line]) {
        let (x, y) = (x.words(), y.words());
        unroll!(lane in [0, 1, 2, 3] { lines[lane] = Line([x[lane], y[lane]]) });
    }

    #[inline(always)]
    fn cells<'a>(tile: impl Fn(usize) -> &'a [u32; TILE]) -> [Words; TILE] {
        let [a, b, c, d]: [[Words; 4]; 4] = cast([*tile(0), *tile(1), *tile(2), *tile(3)]);
        let mut cells = [Words::zeroed(); TILE];
        let fours: &mut [[Words; 4]; 4] = cast_mut(&mut cells);
        unroll!(i in [0, 1, 2, 3] { fours[i] = transpose([a[i], b[i], c[i], d[i]]) });
        cells
    }

    #[inline(always)]
    fn zeros(self) -> Mask {
        let p = &Self::P.limbs;
        let (mut zero, mut modulus) = (self.0[0].equals(Words::zeroed()), self.0[0].equals(p[0]));
        if zero | modulus != 0 {
            for (limb, p) in self.0.iter().zip(p) {
                zero &= limb.equals(Words::zeroed());
                modulus &= limb.equals(*p);
            }
        }
        zero | modulus
    }

    #[inline(always)]
    fn replace(mut self, mask: Mask, other: Self) -> Self {
        let mask = Words::of_mask(mask);
        unroll!(i in limbs { self.0[i] = self.0[i].replace(mask, other.0[i]) });
        self
    }

    #[inline(always)]
    fn square(self) -> Self {
        self * self
    }

    #[inline(never)]
    fn dot(a: [Self; 2], b: [Self; 2]) -> Self {
        Self::new(Self::P.divide::<9>(
            #[inline(always)]
            |sum, k| add_column(add_column(sum, k, &a[0].0, &b[0].0), k, &a[1].0, &b[1].0),
        ))
    }

    #[inline(always)]
    fn linear(constant: Self, terms: impl Iterator<Item = (Self, Words)>) -> Self {
        let (mut columns, mut room) = ([Longs::zeroed(); 10], TERMS_BETWEEN_CARRIES);
        unroll!(i in limbs { columns[i] = constant.0[i].widened() });
        for (coefficient, cells) in terms {
            if room == 0 {
                room = TERMS_BETWEEN_CARRIES;
                unroll!(i in limbs {
                    columns[i + 1] = columns[i + 1].add(columns[i].shr(BITS));
                    columns[i] = columns[i].narrowed().and(LIMB).widened();
                });
            }
            room -= 1;
            unroll!(i in limbs { columns[i] = columns[i].add(coefficient.0[i].times(cells)) });
        }
        Self::new(Self::P.divide::<2>(
            #[inline(always)]
            |sum, k| columns.get(k).map_or(sum, |column| sum.add(*column)),
        ))
    }

    fn factor(value: F) -> Self::Factor {
        let (radix, mut factor) = (F::from(1u32 << BITS), Self::Factor::zeroed());
        let mut value = value * radix.square();
        for i in 0..9 {
            let limbs = Self::read([&value.into_bigint().0; 4]).0;
            factor.iter_mut().zip(limbs).for_each(|(column, limb)| column[i] = limb);
            value *= radix;
        }
        factor
    }

    #[inline(never)]
    fn add_times(self, x: Self, factor: &Self::Factor) -> Self {
        self + Self::new(Self::P.divide::<2>(
            #[inline(always)]
            |mut sum, k| {
                if let Some(column) = factor.get(k) {
                    unroll!(i in limbs { sum = sum.add(x.0[i].times(column[i])) });
                }
                sum
            },
        ))
    }

    #[inline(always)]
    fn minus(mut self, other: Self) -> Self {
        unroll!(i in limbs { self.0[i] = self.0[i].add(Self::TWO_P[i]).sub(other.0[i]) });
        Self::new(carried(self.0))
    }

    #[inline(never)]
    fn accumulate(sum: &mut Self::Sum, a: Self, b: Self) {
        if sum.1 == PRODUCTS_IN_A_SUM {
            *sum = (Zeroable::zeroed(), 0, Self::total(sum));
        }
        let mut column = Longs::zeroed();
        unroll!(k in columns {
            column = add_column(column.shr(BITS).add(sum.0[k].widened()), k, &a.0, &b.0);
            sum.0[k] = column.narrowed().and(LIMB);
        });
        sum.1 += 1;
    }

    /// A product with one brings the reduction below `2 p`.
    #[inline(never)]
    fn total((limbs, _, earlier): &Self::Sum) -> Self {
        let reduced = Self::P.divide::<9>(|sum, k| sum.add(limbs[k].widened()));
        Self::new(reduced) * Self::one() + *earlier
    }
}
