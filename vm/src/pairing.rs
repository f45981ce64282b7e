//! A bijection between pairs of naturals and naturals, about as long as its two parts together.
//!
//! Write `x + 1 = 2^g + a` and `y + 1 = 2^h + b` with `a < 2^g` and `b < 2^h`, and let
//! `s = g + h`. Then `{x, y} = (g + s - 1) 2^s + b 2^g + a + 1`: less one, it is the `s` bits of
//! `a` and `b` under a header `g + s - 1` that tells where to cut them.

use num_bigint::BigUint;

/// `{x, y}`
pub fn pair(x: &BigUint, y: &BigUint) -> BigUint {
    let (g, a) = below_top_bit(x + 1u8);
    let (h, b) = below_top_bit(y + 1u8);
    match g + h {
        0 => BigUint::ZERO,
        s => (BigUint::from(g + s - 1) << s) + (b << g) + a + 1u8,
    }
}

/// The `x` and `y` with `{x, y} = n`.
pub fn unpair(n: &BigUint) -> (BigUint, BigUint) {
    if *n == BigUint::ZERO {
        return (BigUint::ZERO, BigUint::ZERO);
    }
    let m = n - 1u8;
    let (g, s) = read_header(m.bits(), |place| m.bit(place));
    let part = |bits: BigUint, length: u64| {
        let ones = (BigUint::from(1u8) << length) - 1u8;
        (bits & &ones) + ones
    };
    let y = part(&m >> g, s - g);
    (part(m, g), y)
}

/// Finds `g` and `s` from the bits of `{x, y} - 1`, of which there are at most `length`.
///
/// The header lies between `s - 1` and `2 s - 1`. It grows as `s` falls, so `s` is the first from
/// the top that leaves a header of at least `s - 1`.
pub(crate) fn read_header(length: u64, bit: impl Fn(u64) -> bool) -> (u64, u64) {
    let (mut header, mut s) = (0, length.max(1));
    while header + 1 < s {
        s -= 1;
        header = 2 * header + u64::from(bit(s));
    }
    (header + 1 - s, s)
}

/// The `g` and `a` with `n = 2^g + a` and `a < 2^g`, for a positive `n`.
fn below_top_bit(mut n: BigUint) -> (u64, BigUint) {
    let g = n.bits() - 1;
    n.set_bit(g, false);
    (g, n)
}
