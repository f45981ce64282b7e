//! Field arithmetic on several elements at once. Every kernel is written against [`Lanes`].
#![cfg_attr(target_feature = "simd128", allow(dead_code, reason = "only `quad` runs there"))]

#[cfg(target_arch = "x86_64")]
pub mod adx;
#[cfg(target_arch = "x86_64")]
pub mod avx512;
#[cfg(target_arch = "x86_64")]
pub mod ifma;
#[cfg(any(test, target_feature = "simd128"))]
mod limbs;
#[cfg(any(test, target_feature = "simd128"))]
pub mod quad;
pub mod scalar;
#[cfg(any(test, target_feature = "simd128"))]
mod simd128;
#[cfg(test)]
mod tests;

use std::ops::{Add, Mul, Sub};

use ark_ff::{BigInt, Field, Fp256, MontBackend, MontConfig, PrimeField};
use bytemuck::Pod;

/// One bit for each lane, with lane 0 lowest.
pub type Mask = u8;

/// The most lanes of any backend.
pub const MAX_WIDTH: usize = Mask::BITS as usize;

/// The number of cells of a column that are read at once: a cache line.
pub const TILE: usize = 16;

/// Two elements of one lane in one cache line, still in the backend's Montgomery form.
#[derive(Clone, Copy, Default)]
#[repr(C, align(64))]
pub struct Line([[u64; 4]; 2]);

/// A prime field with `5 p < 2^256`, seen through arkworks' Montgomery form `x 2^256 mod p`.
pub trait Montgomery: PrimeField<BigInt = BigInt<4>> {
    /// `-1 / p mod 2^64`.
    const INV: u64;
    /// The Montgomery forms of `16^0`, `16^1` and `16^2`.
    const POWERS_OF_16: [[u64; 4]; 3];
    /// `2^512 mod p`.
    const R2: [u64; 4];

    /// The Montgomery form.
    fn words(self) -> [u64; 4];

    /// The element with this Montgomery form, which need not be reduced.
    fn from_words(words: [u64; 4]) -> Self;
}

impl<M: MontConfig<4>> Montgomery for Fp256<MontBackend<M, 4>> {
    const INV: u64 = M::INV;
    const POWERS_OF_16: [[u64; 4]; 3] =
        [M::R.0, Self::new(BigInt([16, 0, 0, 0])).0.0, Self::new(BigInt([256, 0, 0, 0])).0.0];
    const R2: [u64; 4] = M::R2.0;

    #[inline]
    fn words(self) -> [u64; 4] {
        self.0.0
    }

    #[inline]
    fn from_words(words: [u64; 4]) -> Self {
        let mut value = BigInt(words);
        while value >= M::MODULUS {
            ark_ff::BigInteger::sub_with_borrow(&mut value, &M::MODULUS);
        }
        Self::new_unchecked(value)
    }
}

/// `WIDTH` field elements, each held as an integer below `2 p`. All-zero bytes are zero.
///
/// Arithmetic is right anywhere, but quick only when it is inlined into [`Lanes::vectorised`].
/// That is why the functions and closures of the inner loops are `#[inline(always)]`.
pub trait Lanes:
    Pod + Send + Sync + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self>
{
    /// The field of each lane.
    type Field: Montgomery;
    /// A `u32` for each lane.
    type Cells: Pod;
    /// One factor for all lanes, prepared for [`Lanes::add_times`].
    type Factor: Send + Sync;
    /// A sum of products whose reduction is put off. All-zero bytes are the empty sum.
    type Sum: bytemuck::Zeroable;

    /// The number of lanes.
    const WIDTH: usize;
    /// The size of a limb.
    const LIMB_BITS: u32;

    /// Runs `work`, compiled for this backend's instructions.
    fn vectorised<T>(work: impl FnOnce() -> T) -> T;

    /// One in every lane.
    fn one() -> Self;
    /// At most `WIDTH` elements, then zeros.
    fn pack(values: impl IntoIterator<Item = Self::Field>) -> Self;
    /// The element of each lane.
    fn unpack(self) -> impl Iterator<Item = Self::Field>;
    /// Reads each lane's line.
    fn gather<'a>(line: impl Fn(usize) -> &'a Line) -> [Self; 2];
    /// Writes the first `WIDTH` lines.
    fn scatter(pair: [Self; 2], lines: &mut [Line]);
    /// Reads a tile of each lane's column.
    fn cells<'a>(tile: impl Fn(usize) -> &'a [u32; TILE]) -> [Self::Cells; TILE];

    /// The lanes that hold zero.
    fn zeros(self) -> Mask;
    /// `self`, but with `other` in the lanes of `mask`.
    fn replace(self, mask: Mask, other: Self) -> Self;

    /// `self^2`.
    fn square(self) -> Self;
    /// `a[0] b[0] + a[1] b[1]`, with one reduction.
    fn dot(a: [Self; 2], b: [Self; 2]) -> Self;
    /// `(constant + sum of coefficient * cells) / 2^LIMB_BITS`, for at most 1,024 terms.
    fn linear(constant: Self, terms: impl Iterator<Item = (Self, Self::Cells)>) -> Self;

    /// Prepares a factor that will be used many times.
    fn factor(value: Self::Field) -> Self::Factor;
    /// `self + x * factor`, with two steps of reduction where a product takes one for each limb.
    fn add_times(self, x: Self, factor: &Self::Factor) -> Self;

    /// Adds `a b` to the sum.
    fn accumulate(sum: &mut Self::Sum, a: Self, b: Self);
    /// The value of the sum.
    fn total(sum: &Self::Sum) -> Self;

    /// The same element in every lane.
    fn splat(value: Self::Field) -> Self {
        Self::pack(std::iter::repeat_n(value, Self::WIDTH))
    }

    /// `self - other`, which may be left below `4 p`, and so is fit only to be multiplied.
    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        self - other
    }

    /// `-self`.
    #[inline(always)]
    fn negated(self) -> Self {
        Self::zeroed() - self
    }
}

/// Reads a tile for each lane from a column and a position in it. Cells outside a column are zero.
#[inline(always)]
pub fn read_tile<'a, L: Lanes>(place: impl Fn(usize) -> (&'a [u32], isize)) -> [L::Cells; TILE] {
    let whole = |lane: usize| {
        let (column, first) = place(lane);
        column.get(usize::try_from(first).ok()?..)?.first_chunk()
    };
    let (mut tiles, mut is_whole) = ([&[0; TILE]; MAX_WIDTH], true);
    for (lane, tile) in tiles.iter_mut().enumerate().take(L::WIDTH) {
        match whole(lane) {
            Some(cells) => *tile = cells,
            None => is_whole &= place(lane).0.is_empty(),
        }
    }
    if is_whole {
        return L::cells(|lane| tiles[lane]);
    }
    let mut padded = [[0; TILE]; MAX_WIDTH];
    for (lane, tile) in padded.iter_mut().enumerate().take(L::WIDTH) {
        let (column, first) = place(lane);
        let cells = column.get(first.max(0) as usize..).unwrap_or_default();
        let slots = tile.iter_mut().skip(first.min(0).unsigned_abs());
        slots.zip(cells).for_each(|(slot, &cell)| *slot = cell);
    }
    L::cells(|lane| &padded[lane])
}

/// Asks for the cache line that lies `bytes` after `place`, on the CPUs where Rust can.
#[inline(always)]
#[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables))]
pub fn prefetch<T>(place: &T, bytes: usize) {
    #[cfg(target_arch = "x86_64")]
    #[allow(unsafe_code)]
    // SAFETY: every x86-64 CPU has the instruction, and it is a hint that no address makes fault.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(std::ptr::from_ref(place).cast::<i8>().wrapping_add(bytes));
    }
}

/// `2^LIMB_BITS`: what a step of Montgomery reduction divides by.
pub fn radix<L: Lanes>() -> L::Field {
    L::Field::from(1u128 << L::LIMB_BITS)
}

/// The integers `value * radix^(i + 2) mod p`. Weighted by the limbs of `x`, they add up to
/// `value * x * radix^2`, which is only about one limb longer than `p`.
fn shifted<L: Lanes, const LIMBS: usize>(value: L::Field) -> [[u64; 4]; LIMBS] {
    let radix = radix::<L>();
    let mut value = value * radix.square();
    std::array::from_fn(|_| {
        let integer = value.into_bigint().0;
        value *= radix;
        integer
    })
}

/// `2 p`.
const fn twice_modulus<F: Montgomery>() -> [u64; 4] {
    let p = F::MODULUS.0;
    [p[0] << 1, p[1] << 1 | p[0] >> 63, p[2] << 1 | p[1] >> 63, p[3] << 1 | p[2] >> 63]
}
