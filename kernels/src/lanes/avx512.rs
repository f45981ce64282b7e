//! The AVX-512 instructions that [`super::ifma`] is made of.
//!
//! They are reached only through `Ifma`, which only `backend::dispatch` names, once [`detected`]
//! holds. Every call of an intrinsic here rests on that. The two that touch memory do so through a
//! reference to a `Line`, which has the size and alignment of a vector.
#![allow(unsafe_code)]

use std::arch::x86_64::*;

use bytemuck::{Pod, Zeroable};

use super::{Line, Mask};

/// Whether the CPU can run this module.
pub fn detected() -> bool {
    is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512ifma")
}

/// Runs `work` in a function that may use AVX-512, so that the instructions are inlined.
#[inline(always)]
pub(super) fn enabled<T>(work: impl FnOnce() -> T) -> T {
    #[target_feature(enable = "avx512f,avx512ifma")]
    fn run<T>(work: impl FnOnce() -> T) -> T {
        work()
    }
    // SAFETY: the CPU has both features; see the head of the module.
    unsafe { run(work) }
}

/// Eight 64-bit words.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Words(__m512i);

// SAFETY: `__m512i` is 64 bytes of integers, with no padding and no invalid value.
unsafe impl Zeroable for Words {}
// SAFETY: as above.
unsafe impl Pod for Words {}

/// Defines methods that are one intrinsic each.
macro_rules! instructions {
    ($($(#[$doc:meta])* fn $name:ident($($arguments:tt)*) -> $result:ty = $body:expr;)*) => {$(
        $(#[$doc])*
        #[inline(always)]
        pub(super) fn $name($($arguments)*) -> $result {
            // SAFETY: the CPU has the instruction; see the head of the module.
            unsafe { $body }
        }
    )*};
}

impl Words {
    instructions! {
        fn load(line: &Line) -> Self = Self(_mm512_load_si512(std::ptr::from_ref(line).cast()));
        fn store(self, line: &mut Line) -> () =
            _mm512_store_si512(std::ptr::from_mut(line).cast(), self.0);
        fn splat(word: u64) -> Self = Self(_mm512_set1_epi64(word as i64));
        fn add(self, other: Self) -> Self = Self(_mm512_add_epi64(self.0, other.0));
        fn sub(self, other: Self) -> Self = Self(_mm512_sub_epi64(self.0, other.0));
        fn and(self, other: Self) -> Self = Self(_mm512_and_si512(self.0, other.0));
        fn or(self, other: Self) -> Self = Self(_mm512_or_si512(self.0, other.0));
        fn shl(self, bits: u64) -> Self = Self(_mm512_sllv_epi64(self.0, Self::splat(bits).0));
        fn shr(self, bits: u64) -> Self = Self(_mm512_srlv_epi64(self.0, Self::splat(bits).0));
        /// Shifts right, as signed words.
        fn sar(self, bits: u64) -> Self = Self(_mm512_srav_epi64(self.0, Self::splat(bits).0));
        /// Adds the low 52 bits of the product of the low 52 bits of `a` and `b`.
        fn add_low(self, a: Self, b: Self) -> Self = Self(_mm512_madd52lo_epu64(self.0, a.0, b.0));
        /// Adds the high 52 bits of that product.
        fn add_high(self, a: Self, b: Self) -> Self = Self(_mm512_madd52hi_epu64(self.0, a.0, b.0));
        fn equals(self, other: Self) -> Mask = _mm512_cmpeq_epi64_mask(self.0, other.0);
        fn negatives(self) -> Mask = _mm512_cmplt_epi64_mask(self.0, Self::zeroed().0);
        /// Takes the words of `mask` from `other`.
        fn replace(self, mask: Mask, other: Self) -> Self =
            Self(_mm512_mask_blend_epi64(mask, self.0, other.0));
        /// The words at even places of both, alternating, and those at odd places.
        fn interleave(self, other: Self) -> (Self, Self) = (
            Self(_mm512_unpacklo_epi64(self.0, other.0)),
            Self(_mm512_unpackhi_epi64(self.0, other.0)),
        );
        /// The pairs of words at even places of one and then the other, and those at odd places.
        fn deal_pairs(self, other: Self) -> (Self, Self) = (
            Self(_mm512_shuffle_i64x2::<0b10_00_10_00>(self.0, other.0)),
            Self(_mm512_shuffle_i64x2::<0b11_01_11_01>(self.0, other.0)),
        );
    }
}

/// Transposes an 8 by 8 matrix of words.
#[inline(always)]
pub(super) fn transpose(mut rows: [Words; 8]) -> [Words; 8] {
    for i in [0, 2, 4, 6] {
        (rows[i], rows[i + 1]) = rows[i].interleave(rows[i + 1]);
    }
    for i in [0, 1, 4, 5] {
        (rows[i], rows[i + 2]) = rows[i].deal_pairs(rows[i + 2]);
    }
    for i in [0, 1, 2, 3] {
        (rows[i], rows[i + 4]) = rows[i].deal_pairs(rows[i + 4]);
    }
    rows
}
