//! Integers of nine 29-bit limbs, four at once. 64 bits hold the sum of 63 products of two limbs,
//! so a product needs no carries until its columns are summed.

use bytemuck::Zeroable;

use super::simd128::{Longs, Words};

pub const BITS: u32 = 29;
pub const LIMB: Words = Words::splat((1 << BITS) - 1);

/// Limb `i` of every lane is in vector `i`.
pub type Limbs = [Words; 9];

/// Repeats a block with a constant index, so that no loop is left.
macro_rules! unroll {
    ($i:ident in limbs $body:block) => { unroll!($i in [0, 1, 2, 3, 4, 5, 6, 7, 8] $body) };
    ($i:ident in columns $body:block) => {
        unroll!($i in [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17] $body)
    };
    ($i:ident in [$($n:literal),*] $body:block) => {$({ let $i: usize = $n; $body })*};
}
pub(super) use unroll;

/// `words * 2^shift` in every lane.
pub const fn constant(words: [u64; 4], shift: usize) -> Limbs {
    let (mut limbs, mut bit) = ([0; 9], 0);
    while bit < 256 {
        let at = bit + shift;
        limbs[at / BITS as usize] |=
            ((words[bit / 64] >> (bit % 64)) as u32 & 1) << (at as u32 % BITS);
        bit += 1;
    }
    let mut vectors = [LIMB; 9];
    unroll!(i in limbs { vectors[i] = Words::splat(limbs[i]) });
    vectors
}

#[inline(always)]
pub fn split(words: &[Words; 8]) -> Limbs {
    let mut limbs = Limbs::zeroed();
    unroll!(i in limbs {
        let (word, bit) = (i * BITS as usize / 32, i as u32 * BITS % 32);
        limbs[i] = words[word].shr(bit);
        if bit + BITS > 32 && let Some(next) = words.get(word + 1) {
            limbs[i] = limbs[i].or(next.shl(32 - bit));
        }
        limbs[i] = limbs[i].and(LIMB);
    });
    limbs
}

/// The words of integers below `2^256`.
#[inline(always)]
pub fn join(limbs: &Limbs) -> [Words; 8] {
    let mut words = [Words::zeroed(); 8];
    // Word `i` starts `3 i` bits into limb `i`.
    unroll!(i in [0, 1, 2, 3, 4, 5, 6, 7] {
        words[i] = limbs[i].shr(3 * i as u32).or(limbs[i + 1].shl(BITS - 3 * i as u32));
    });
    words
}

/// Propagates the carries of signed limbs. The top one keeps the sign.
#[inline(always)]
pub fn carried(mut limbs: Limbs) -> Limbs {
    unroll!(i in [0, 1, 2, 3, 4, 5, 6, 7] {
        limbs[i + 1] = limbs[i + 1].add(limbs[i].sar(BITS));
        limbs[i] = limbs[i].and(LIMB);
    });
    limbs
}

/// Adds column `k` of `a b`.
#[inline(always)]
pub fn add_column(mut sum: Longs, k: usize, a: &Limbs, b: &Limbs) -> Longs {
    unroll!(i in limbs {
        if let Some(b) = b.get(k.wrapping_sub(i)) {
            sum = sum.add(a[i].times(*b));
        }
    });
    sum
}

/// What Montgomery reduction needs of `p`.
pub struct Modulus {
    pub limbs: Limbs,
    /// `-1 / p mod 2^32`.
    pub inverse: Words,
    /// [`LIMB`] again. Where it knows that a factor is short or constant, LLVM picks the 64-bit
    /// product, which takes three multiplications.
    pub mask: Words,
}

impl Modulus {
    /// `x / 2^(29 STEPS) mod p`, below `x / 2^(29 STEPS) + p`. `add` adds a column of `x`.
    #[inline(always)]
    #[allow(unused_assignments, reason = "the last carry is zero")]
    pub fn divide<const STEPS: usize>(&self, add: impl Fn(Longs, usize) -> Longs) -> Limbs {
        let Self { limbs: p, inverse, mask } = std::hint::black_box(self);
        let (mut multiple, mut limbs) = (Limbs::zeroed(), Limbs::zeroed());
        let mut carry = Longs::zeroed();
        unroll!(k in columns {
            if k < STEPS + 9 {
                let mut sum = add_column(add(carry, k), k, &multiple, p);
                if k < STEPS && let Some(digit) = multiple.get_mut(k) {
                    *digit = sum.narrowed().mul(*inverse).and(*mask);
                    sum = sum.add(digit.times(p[0]));
                } else if let Some(limb) = limbs.get_mut(k.wrapping_sub(STEPS)) {
                    *limb = sum.narrowed().and(LIMB);
                }
                carry = sum.shr(BITS);
            }
        });
        limbs
    }
}
