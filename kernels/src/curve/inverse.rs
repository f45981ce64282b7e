//! Inversion by the division steps of Bernstein and Yang, 62 at a time, in variable time.
//!
//! The cheaper an inversion is, the smaller a batch of additions can be, and so stay in the cache.

use ark_bn254::Fq;
use ark_ff::{Field, PrimeField};

use crate::lanes::{Lanes, MAX_WIDTH, Montgomery};

/// An integer in 62-bit limbs, of which only the last is signed.
type Signed = [i64; 5];

const LIMB: u64 = (1 << 62) - 1;
const P: Signed = signed(Fq::MODULUS.0);

const fn signed([a, b, c, d]: [u64; 4]) -> Signed {
    let middle = [a >> 62 | b << 2, b >> 60 | c << 4, c >> 58 | d << 6];
    [
        (a & LIMB) as i64,
        (middle[0] & LIMB) as i64,
        (middle[1] & LIMB) as i64,
        (middle[2] & LIMB) as i64,
        (d >> 56) as i64,
    ]
}

/// The matrix that takes `(f, g)` to `2^62` times their values 62 steps later.
fn steps(delta: &mut i64, mut f: i64, mut g: i64) -> [[i64; 2]; 2] {
    let (mut top, mut bottom, mut left) = ([1, 0], [0, 1], 62);
    loop {
        let zeros = i64::from(g.trailing_zeros()).min(left);
        (g, top) = (g >> zeros, top.map(|entry: i64| entry << zeros));
        (*delta, left) = (*delta + zeros, left - zeros);
        if left == 0 {
            return [top, bottom];
        }
        if *delta > 0 {
            (*delta, f, g) = (-*delta, g, f.wrapping_neg());
            (top, bottom) = (bottom, top.map(|entry| -entry));
        }
        // The next `1 - delta` steps swap nothing, and `f (f^2 - 2) = -1 / f mod 2^6`.
        let bits = (1 - *delta).min(left).min(6);
        let minus_inverse = f.wrapping_mul(f.wrapping_mul(f).wrapping_sub(2));
        let k = g.wrapping_mul(minus_inverse) & ((1 << bits) - 1);
        g = g.wrapping_add(k.wrapping_mul(f));
        bottom = [bottom[0] + k * top[0], bottom[1] + k * top[1]];
    }
}

/// `(u a + v b) / 2^62 mod p`, which is the exact quotient if there is one.
fn combine([u, v]: [i64; 2], a: &Signed, b: &Signed) -> Signed {
    let low = u.wrapping_mul(a[0]).wrapping_add(v.wrapping_mul(b[0]));
    let m = ((low as u64).wrapping_mul(Fq::INV) & LIMB) as i64;
    let product = |x: i64, y: i64| i128::from(x) * i128::from(y);
    let column = |i: usize| product(u, a[i]) + product(v, b[i]) + product(m, P[i]);
    let (mut result, mut carry) = ([0; 5], column(0) >> 62);
    for i in 1..5 {
        carry += column(i);
        result[i - 1] = (carry as u64 & LIMB) as i64;
        carry >>= 62;
    }
    result[4] = carry as i64;
    result
}

/// `1 / x`, or zero for zero.
fn invert(x: Fq) -> Fq {
    // With `w` the Montgomery form of `x`, `d w = f 2^512` and `e w = g 2^512` modulo `p`
    // throughout. In the end `f = ±1`, so `±d` is the Montgomery form of the inverse.
    let (mut f, mut g, mut d, mut e) = (P, signed(x.words()), [0; 5], signed(Fq::R2.0));
    let mut delta = 1;
    while g != [0; 5] {
        let [top, bottom] = steps(&mut delta, f[0], g[0]);
        (f, g) = (combine(top, &f, &g), combine(bottom, &f, &g));
        (d, e) = (combine(top, &d, &e), combine(bottom, &d, &e));
    }
    let [d0, d1, d2, d3, _] = d.map(|limb| limb as u64);
    let low = Fq::from_words([d0 | d1 << 62, d1 >> 2 | d2 << 60, d2 >> 4 | d3 << 58, d3 >> 6]);
    let inverse = low + Fq::from(d[4]) * Fq::from_words([0, 0, 0, 1 << 56]);
    if f[4] < 0 { -inverse } else { inverse }
}

/// The inverse of each lane, none of which may be zero.
pub fn invert_lanes<L: Lanes<Field = Fq>>(lanes: L) -> L {
    let (mut values, mut before, mut product) =
        ([Fq::ONE; MAX_WIDTH], [Fq::ONE; MAX_WIDTH], Fq::ONE);
    for (lane, value) in lanes.unpack().enumerate() {
        (values[lane], before[lane]) = (value, product);
        product *= value;
    }
    let mut inverse = invert(product);
    for lane in (0..L::WIDTH).rev() {
        (values[lane], inverse) = (inverse * before[lane], inverse * values[lane]);
    }
    L::pack(values.into_iter().take(L::WIDTH))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn inverses_agree_with_arkworks() {
        let ulp = Fq::from_words([1, 0, 0, 0]);
        for k in 0..2000 {
            let power = Fq::from(2).pow([k]) * ulp;
            for x in [power, -power, power - ulp, Fq::from(k).pow([101])] {
                assert_eq!(invert(x), x.inverse().unwrap_or_default());
            }
        }
    }
}
