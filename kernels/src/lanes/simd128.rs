//! The WebAssembly instructions that [`super::quad`] is made of. Each has a twin on arrays, on which
//! other processors test that arithmetic.

#[cfg(target_feature = "simd128")]
use std::arch::wasm32::*;

use bytemuck::{Pod, Zeroable, cast};

use super::Mask;

#[cfg(target_feature = "simd128")]
type Vector = v128;
#[cfg(not(target_feature = "simd128"))]
type Vector = [u32; 4];

/// Four 32-bit words.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Words(Vector);

/// Four 64-bit words.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Longs([Vector; 2]);

#[allow(unsafe_code)]
const _: () = {
    // SAFETY: both are transparent wrappers of `Pod` vectors.
    unsafe impl Zeroable for Words {}
    unsafe impl Pod for Words {}
    unsafe impl Zeroable for Longs {}
    unsafe impl Pod for Longs {}
};

/// Defines methods by their instructions, and by their twins.
macro_rules! instructions {
    ($($(#[$doc:meta])* fn $name:ident($($arguments:tt)*) -> $result:ty = $body:expr, $twin:expr;)*) => {$(
        $(#[$doc])*
        #[inline(always)]
        pub(super) fn $name($($arguments)*) -> $result {
            #[cfg(target_feature = "simd128")]
            return $body;
            #[cfg(not(target_feature = "simd128"))]
            return $twin;
        }
    )*};
}

#[cfg(not(target_feature = "simd128"))]
fn each<T: Pod, Vector: Pod>(lane: impl Fn(usize) -> T) -> Vector {
    cast::<[T; 4], _>(std::array::from_fn(lane))
}

impl Words {
    instructions! {
        fn add(self, other: Self) -> Self =
            Self(u32x4_add(self.0, other.0)), each(|i| self.0[i].wrapping_add(other.0[i]));
        fn sub(self, other: Self) -> Self =
            Self(u32x4_sub(self.0, other.0)), each(|i| self.0[i].wrapping_sub(other.0[i]));
        fn mul(self, other: Self) -> Self =
            Self(u32x4_mul(self.0, other.0)), each(|i| self.0[i].wrapping_mul(other.0[i]));
        fn and(self, other: Self) -> Self =
            Self(v128_and(self.0, other.0)), each(|i| self.0[i] & other.0[i]);
        fn or(self, other: Self) -> Self =
            Self(v128_or(self.0, other.0)), each(|i| self.0[i] | other.0[i]);
        fn shl(self, bits: u32) -> Self = Self(u32x4_shl(self.0, bits)), each(|i| self.0[i] << bits);
        fn shr(self, bits: u32) -> Self = Self(u32x4_shr(self.0, bits)), each(|i| self.0[i] >> bits);
        /// Shifts right, as signed words.
        fn sar(self, bits: u32) -> Self =
            Self(i32x4_shr(self.0, bits)), each(|i| self.0[i].cast_signed() >> bits);
        fn equals(self, other: Self) -> Mask =
            u32x4_bitmask(u32x4_eq(self.0, other.0)),
            (0..4).map(|i| Mask::from(self.0[i] == other.0[i]) << i).sum();
        /// Takes the bits of `mask` from `other`.
        fn replace(self, mask: Self, other: Self) -> Self =
            Self(v128_bitselect(other.0, self.0, mask.0)),
            each(|i| self.0[i] & !mask.0[i] | other.0[i] & mask.0[i]);
        /// The first two words of both, alternating, and the last two.
        fn interleave(self, other: Self) -> (Self, Self) = (
            Self(u32x4_shuffle::<0, 4, 1, 5>(self.0, other.0)),
            Self(u32x4_shuffle::<2, 6, 3, 7>(self.0, other.0)),
        ), (each(|i| [self, other][i % 2].0[i / 2]), each(|i| [self, other][i % 2].0[2 + i / 2]));
        fn times(self, other: Self) -> Longs =
            Longs([u64x2_extmul_low_u32x4(self.0, other.0), u64x2_extmul_high_u32x4(self.0, other.0)]),
            each(|i| u64::from(self.0[i]) * u64::from(other.0[i]));
        fn widened(self) -> Longs =
            Longs([u64x2_extend_low_u32x4(self.0), u64x2_extend_high_u32x4(self.0)]),
            each(|i| u64::from(self.0[i]));
    }

    pub(super) const fn splat(word: u32) -> Self {
        #[cfg(target_feature = "simd128")]
        return Self(u32x4(word, word, word, word));
        #[cfg(not(target_feature = "simd128"))]
        return Self([word; 4]);
    }

    /// All ones in the lanes of `mask`.
    #[inline(always)]
    pub(super) fn of_mask(mask: Mask) -> Self {
        Self::splat(mask.into()).mul(cast([1u32 << 31, 1 << 30, 1 << 29, 1 << 28])).sar(31)
    }
}

impl Longs {
    instructions! {
        fn add(self, other: Self) -> Self =
            Self([u64x2_add(self.0[0], other.0[0]), u64x2_add(self.0[1], other.0[1])]),
            each(|i| self.lane(i).strict_add(other.lane(i)));
        fn shr(self, bits: u32) -> Self =
            Self([u64x2_shr(self.0[0], bits), u64x2_shr(self.0[1], bits)]),
            each(|i| self.lane(i) >> bits);
        /// The low half of each.
        fn narrowed(self) -> Words =
            Words(u32x4_shuffle::<0, 2, 4, 6>(self.0[0], self.0[1])), each(|i| self.lane(i) as u32);
    }

    #[cfg(not(target_feature = "simd128"))]
    fn lane(self, i: usize) -> u64 {
        cast::<_, [u64; 4]>(self)[i]
    }
}

/// Transposes a 4 by 4 matrix of words.
#[inline(always)]
pub(super) fn transpose([a, b, c, d]: [Words; 4]) -> [Words; 4] {
    let ((ac_low, ac_high), (bd_low, bd_high)) = (a.interleave(c), b.interleave(d));
    let ((first, second), (third, fourth)) =
        (ac_low.interleave(bd_low), ac_high.interleave(bd_high));
    [first, second, third, fourth]
}
