//! Eight lanes of five 52-bit limbs, in the Montgomery form `x 2^260 mod p`.
//!
//! `2^260 > 84 p`, so a reduced sum of up to 21 products is below `2 p` without a subtraction.

use std::marker::PhantomData;
use std::ops::{Add, Mul, Sub};

use bytemuck::{Pod, Zeroable, cast};

use super::avx512::{Words, enabled, transpose};
use super::{Lanes, Line, Mask, Montgomery, TILE, prefetch, shifted, twice_modulus};

const LIMB: u64 = (1 << 52) - 1;

/// A product adds less than `9 * 2^52` to a word, so this many and a reduction stay below `2^63`.
const PRODUCTS_IN_A_SUM: usize = 128;

/// Limb `i` of every lane is in vector `i`.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Ifma<F>([Words; 5], PhantomData<F>);

// SAFETY: the type is a transparent wrapper of an array of `Pod` vectors.
#[allow(unsafe_code)]
unsafe impl<F> Zeroable for Ifma<F> {}
// SAFETY: as above.
#[allow(unsafe_code)]
unsafe impl<F: Montgomery> Pod for Ifma<F> {}

/// Repeats a block with a constant index. Limbs stay in registers only if no loop is left.
macro_rules! unroll {
    ($i:ident in [$($n:literal),*] $body:block) => {$({ let $i: usize = $n; $body })*};
}

/// An integer of ten limbs, whose carries are not yet propagated.
type Wide = [Words; 10];

/// Adds `a k 2^(52 at)`.
#[inline(always)]
fn add_row(wide: &mut Wide, at: usize, a: &[Words; 5], k: Words) {
    unroll!(j in [0, 1, 2, 3, 4] {
        wide[at + j] = wide[at + j].add_low(a[j], k);
        wide[at + j + 1] = wide[at + j + 1].add_high(a[j], k);
    });
}

#[inline(always)]
fn add_product(wide: &mut Wide, a: &[Words; 5], b: &[Words; 5]) {
    unroll!(i in [0, 1, 2, 3, 4] { add_row(wide, i, a, b[i]) });
}

const fn limbs([a, b, c, d]: [u64; 4]) -> [u64; 5] {
    let middle = [a >> 52 | b << 12, b >> 40 | c << 24, c >> 28 | d << 36];
    [a & LIMB, middle[0] & LIMB, middle[1] & LIMB, middle[2] & LIMB, d >> 16]
}

impl<F: Montgomery> Ifma<F> {
    const P: [u64; 5] = limbs(F::MODULUS.0);
    const TWO_P: [u64; 5] = limbs(twice_modulus::<F>());

    #[inline(always)]
    fn constant(limbs: &[u64; 5]) -> Self {
        let mut vectors = [Words::zeroed(); 5];
        unroll!(i in [0, 1, 2, 3, 4] { vectors[i] = Words::splat(limbs[i]) });
        Self(vectors, PhantomData)
    }

    /// Propagates the carries of signed limbs whose value is not negative.
    #[inline(always)]
    fn carried(mut limbs: [Words; 5]) -> Self {
        unroll!(i in [0, 1, 2, 3] {
            limbs[i + 1] = limbs[i + 1].add(limbs[i].sar(52));
            limbs[i] = limbs[i].and(Words::splat(LIMB));
        });
        Self(limbs, PhantomData)
    }

    /// `a - b`, plus `2 p` if that is negative.
    #[inline(always)]
    fn difference(mut a: [Words; 5], b: [Words; 5]) -> Self {
        unroll!(i in [0, 1, 2, 3, 4] { a[i] = a[i].sub(b[i]) });
        let mut top = a[0];
        unroll!(i in [1, 2, 3, 4] { top = a[i].add(top.sar(52)) });
        let negative = top.negatives();
        unroll!(i in [0, 1, 2, 3, 4] {
            a[i] = a[i].replace(negative, a[i].add(Words::splat(Self::TWO_P[i])));
        });
        Self::carried(a)
    }

    /// `wide / 2^(52 STEPS) mod p`, below `wide / 2^(52 STEPS) + p`, with its carries left in it.
    #[inline(always)]
    fn divided<const STEPS: usize>(wide: Wide) -> [Words; 5] {
        let (mut t, p) = (wide, Self::constant(&Self::P).0);
        unroll!(i in [0, 1, 2, 3, 4] {
            if i < STEPS {
                let m = Words::zeroed().add_low(t[i], Words::splat(F::INV & LIMB));
                // Adding the low half of `m p[0]` rounds the limb up to a multiple of 2^52.
                let carry = t[i].add(Words::splat(LIMB)).shr(52);
                t[i + 1] = t[i + 1].add_low(m, p[1]).add(carry.add_high(m, p[0]));
                unroll!(j in [2, 3, 4] {
                    t[i + j] = t[i + j].add_low(m, p[j]).add_high(m, p[j - 1]);
                });
                t[i + 5] = t[i + 5].add_high(m, p[4]);
            }
        });
        [t[STEPS], t[STEPS + 1], t[STEPS + 2], t[STEPS + 3], t[STEPS + 4]]
    }

    #[inline(always)]
    fn reduce(wide: Wide) -> Self {
        Self::carried(Self::divided::<5>(wide))
    }

    #[inline(always)]
    fn from_words([a, b, c, d]: [Words; 4]) -> Self {
        let limb = Words::splat(LIMB);
        let limbs = [
            a.and(limb),
            a.shr(52).or(b.shl(12)).and(limb),
            b.shr(40).or(c.shl(24)).and(limb),
            c.shr(28).or(d.shl(36)).and(limb),
            d.shr(16),
        ];
        Self(limbs, PhantomData)
    }

    #[inline(always)]
    fn words(self) -> [Words; 4] {
        let [a, b, c, d, e] = self.0;
        [a.or(b.shl(52)), b.shr(12).or(c.shl(40)), c.shr(24).or(d.shl(28)), d.shr(36).or(e.shl(16))]
    }

    /// A product that is not inlined, for use outside the inner loops.
    fn rescaled(self, words: [u64; 4]) -> Self {
        enabled(
            #[inline(always)]
            || self * Self::constant(&limbs(words)),
        )
    }
}

impl<F: Montgomery> Add for Ifma<F> {
    type Output = Self;

    #[inline(always)]
    fn add(mut self, other: Self) -> Self {
        unroll!(i in [0, 1, 2, 3, 4] { self.0[i] = self.0[i].add(other.0[i]) });
        Self::difference(self.0, Self::constant(&Self::TWO_P).0)
    }
}

impl<F: Montgomery> Sub for Ifma<F> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self::difference(self.0, other.0)
    }
}

impl<F: Montgomery> Mul for Ifma<F> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let mut wide = Wide::zeroed();
        add_product(&mut wide, &self.0, &other.0);
        Self::reduce(wide)
    }
}

impl<F: Montgomery> Lanes for Ifma<F> {
    type Field = F;
    type Cells = Words;
    type Factor = [[u64; 5]; 5];
    /// The latest products, their number, and the total of the earlier ones.
    type Sum = (Wide, usize, Self);

    const WIDTH: usize = 8;
    const LIMB_BITS: u32 = 52;

    #[inline(always)]
    fn vectorised<T>(work: impl FnOnce() -> T) -> T {
        enabled(work)
    }

    #[inline(always)]
    fn one() -> Self {
        Self::constant(&limbs(F::POWERS_OF_16[1]))
    }

    fn pack(values: impl IntoIterator<Item = F>) -> Self {
        let mut vectors = [[0; 8]; 5];
        for (lane, value) in values.into_iter().enumerate() {
            for (vector, limb) in vectors.iter_mut().zip(limbs(value.words())) {
                vector[lane] = limb;
            }
        }
        cast::<_, Self>(vectors).rescaled(F::POWERS_OF_16[2])
    }

    fn unpack(self) -> impl Iterator<Item = F> {
        let rescaled = self.rescaled(F::POWERS_OF_16[0]);
        let [a, b, c, d]: [[u64; 8]; 4] = cast(enabled(
            #[inline(always)]
            || rescaled.words(),
        ));
        (0..8).map(move |lane| F::from_words([a[lane], b[lane], c[lane], d[lane]]))
    }

    #[inline(always)]
    fn gather<'a>(line: impl Fn(usize) -> &'a Line) -> [Self; 2] {
        let mut rows = [Words::zeroed(); 8];
        unroll!(lane in [0, 1, 2, 3, 4, 5, 6, 7] { rows[lane] = Words::load(line(lane)) });
        let [a, b, c, d, e, f, g, h] = transpose(rows);
        [Self::from_words([a, b, c, d]), Self::from_words([e, f, g, h])]
    }

    #[inline(always)]
    fn scatter([x, y]: [Self; 2], lines: &mut [Line]) {
        let ([a, b, c, d], [e, f, g, h]) = (x.words(), y.words());
        let (rows, lines) = (transpose([a, b, c, d, e, f, g, h]), &mut lines[..8]);
        unroll!(lane in [0, 1, 2, 3, 4, 5, 6, 7] { rows[lane].store(&mut lines[lane]) });
    }

    #[inline(always)]
    fn cells<'a>(tile: impl Fn(usize) -> &'a [u32; TILE]) -> [Words; TILE] {
        let mut rows = [Words::zeroed(); 8];
        unroll!(lane in [0, 1, 2, 3, 4, 5, 6, 7] {
            // A group reads more columns at once than the CPU's own prefetcher follows.
            prefetch(tile(lane), 128);
            rows[lane] = cast(*tile(lane));
        });
        let (pairs, mut cells) = (transpose(rows), [Words::zeroed(); TILE]);
        unroll!(i in [0, 1, 2, 3, 4, 5, 6, 7] {
            cells[2 * i] = pairs[i].and(Words::splat(u32::MAX.into()));
            cells[2 * i + 1] = pairs[i].shr(32);
        });
        cells
    }

    #[inline(always)]
    fn zeros(self) -> Mask {
        let p = Self::constant(&Self::P).0;
        let (mut zero, mut modulus) = (self.0[0].equals(Words::zeroed()), self.0[0].equals(p[0]));
        if zero | modulus != 0 {
            unroll!(i in [1, 2, 3, 4] {
                zero &= self.0[i].equals(Words::zeroed());
                modulus &= self.0[i].equals(p[i]);
            });
        }
        zero | modulus
    }

    #[inline(always)]
    fn replace(mut self, mask: Mask, other: Self) -> Self {
        unroll!(i in [0, 1, 2, 3, 4] { self.0[i] = self.0[i].replace(mask, other.0[i]) });
        self
    }

    #[inline(always)]
    fn square(self) -> Self {
        let (a, mut t) = (self.0, Wide::zeroed());
        unroll!(i in [0, 1, 2, 3] {
            unroll!(j in [1, 2, 3, 4] {
                if i < j {
                    t[i + j] = t[i + j].add_low(a[i], a[j]);
                    t[i + j + 1] = t[i + j + 1].add_high(a[i], a[j]);
                }
            });
        });
        unroll!(i in [0, 1, 2, 3, 4] {
            t[2 * i] = t[2 * i].add(t[2 * i]).add_low(a[i], a[i]);
            t[2 * i + 1] = t[2 * i + 1].add(t[2 * i + 1]).add_high(a[i], a[i]);
        });
        Self::reduce(t)
    }

    #[inline(always)]
    fn dot(a: [Self; 2], b: [Self; 2]) -> Self {
        let mut wide = Wide::zeroed();
        add_product(&mut wide, &a[0].0, &b[0].0);
        add_product(&mut wide, &a[1].0, &b[1].0);
        Self::reduce(wide)
    }

    #[inline(always)]
    fn linear(constant: Self, terms: impl Iterator<Item = (Self, Words)>) -> Self {
        let mut wide = Wide::zeroed();
        unroll!(i in [0, 1, 2, 3, 4] { wide[i] = constant.0[i] });
        for (coefficient, cells) in terms {
            add_row(&mut wide, 0, &coefficient.0, cells);
        }
        Self::carried(Self::divided::<1>(wide))
    }

    fn factor(value: F) -> Self::Factor {
        shifted::<Self, 5>(value).map(limbs)
    }

    #[inline(always)]
    fn add_times(self, x: Self, factor: &Self::Factor) -> Self {
        let mut wide = Wide::zeroed();
        unroll!(i in [0, 1, 2, 3, 4] { wide[i + 2] = self.0[i] });
        unroll!(i in [0, 1, 2, 3, 4] {
            add_row(&mut wide, 0, &Self::constant(&factor[i]).0, x.0[i]);
        });
        Self::difference(Self::divided::<2>(wide), Self::constant(&Self::TWO_P).0)
    }

    #[inline(always)]
    fn minus(mut self, other: Self) -> Self {
        unroll!(i in [0, 1, 2, 3, 4] {
            self.0[i] = self.0[i].add(Words::splat(Self::TWO_P[i])).sub(other.0[i]);
        });
        Self::carried(self.0)
    }

    #[inline(always)]
    fn accumulate(sum: &mut Self::Sum, a: Self, b: Self) {
        if sum.1 == PRODUCTS_IN_A_SUM {
            *sum = (Wide::zeroed(), 0, Self::total(sum));
        }
        add_product(&mut sum.0, &a.0, &b.0);
        sum.1 += 1;
    }

    /// The reduction is below `8 p`, and a product with one brings it below `2 p`.
    #[inline(never)]
    fn total(sum: &Self::Sum) -> Self {
        enabled(
            #[inline(always)]
            || Self::reduce(sum.0) * Self::one() + sum.2,
        )
    }
}
