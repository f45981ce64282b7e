//! Each backend's arithmetic against arkworks, on values at the edges of the limbs and the field.

use ark_bn254::{Fq, Fr};
use ark_ff::{AdditiveGroup, Field, Zero};
use bytemuck::Zeroable;

use super::quad::Quad;
use super::scalar::mul_add_by_halves;
use super::{Lanes, Line, Montgomery, TILE, radix};
use crate::Backend;
use crate::backend::dispatch;

/// Elements whose Montgomery forms, in each radix, are `±2^k` and `±(2^k - 1)`, and others.
fn edges<F: Montgomery>() -> Vec<F> {
    let ulp = F::from_words([1, 0, 0, 0]);
    let powers = [0, 1, 29, 52, 64, 104, 128, 156, 192, 208, 253].map(|k| F::from(2).pow([k]));
    let forms = powers.into_iter().flat_map(|power| [power, power - F::ONE]);
    let values = forms.flat_map(|form| {
        [1, 16, 32].map(|radix| form * ulp / F::from(radix)).into_iter().chain([form.pow([77])])
    });
    values.flat_map(|value| [value, -value]).collect()
}

fn check_arithmetic<L: Lanes>() {
    let values = edges::<L::Field>();
    for (xs, &y) in values.chunks(L::WIDTH).flat_map(|xs| values.iter().map(move |y| (xs, y))) {
        let (x, b) = (L::pack(xs.iter().copied()), L::splat(y));
        // The same elements again, mostly as integers between `p` and `2 p`.
        for a in [x, L::pack(xs.iter().map(|x| -*x)).negated()] {
            let check = |lanes: L, expected: &dyn Fn(L::Field) -> L::Field| {
                let expected: Vec<_> = xs.iter().map(|x| expected(*x)).collect();
                assert_eq!(lanes.unpack().collect::<Vec<_>>(), expected);
                for (lane, value) in expected.iter().enumerate() {
                    assert_eq!(lanes.zeros() >> lane & 1 == 1, value.is_zero());
                }
            };
            check(a + b, &|x| x + y);
            check(a - b, &|x| x - y);
            check(a * b, &|x| x * y);
            check(a.square(), &|x| x.square());
            check(L::dot([a, b.negated()], [a, a]), &|x| x * x - y * x);
            check(L::dot([a.minus(b); 2], [a.minus(b); 2]), &|x| (x - y).square().double());
            check(a.add_times(a.minus(b), &L::factor(y)), &|x| x + (x - y) * y);

            let cells = L::cells(|_| &[u32::MAX; TILE])[0];
            for terms in [6, 29] {
                let linear = L::linear(b, std::iter::repeat_n((a, cells), terms));
                check(linear * L::splat(radix::<L>()), &|x| {
                    y + x * L::Field::from(terms as u64 * u64::from(u32::MAX))
                });
            }

            let mut lines = [Line::default(); 8];
            L::scatter([a, b], &mut lines);
            let [first, second] = L::gather(|lane| &lines[lane]);
            check(first + first + second, &|x| x.double() + y);
        }
    }
}

fn check_long_sums<L: Lanes>() {
    for value in edges::<L::Field>() {
        let (a, mut sum) = (L::splat(value).negated(), L::Sum::zeroed());
        (0..1500).for_each(|_| L::accumulate(&mut sum, a, a));
        assert!(
            L::total(&sum).unpack().all(|total| total == value.square() * L::Field::from(1500))
        );
    }
}

#[test]
fn arithmetic_agrees_with_arkworks() {
    for backend in Backend::available() {
        dispatch!(backend, Fr, check_arithmetic());
        dispatch!(backend, Fq, check_arithmetic());
    }
}

#[test]
fn long_sums_do_not_overflow() {
    for backend in Backend::available() {
        dispatch!(backend, Fr, check_long_sums());
    }
}

#[test]
fn the_lanes_of_webassembly_agree_with_arkworks() {
    check_arithmetic::<Quad<Fr>>();
    check_arithmetic::<Quad<Fq>>();
    check_long_sums::<Quad<Fr>>();
}

#[test]
fn a_product_by_halves_is_the_wide_product() {
    let words = [0, 1, (1 << 32) - 1, 1 << 32, u64::MAX << 32, 0x9e37_79b9_7f4a_7c15, u64::MAX];
    let pairs = || words.into_iter().flat_map(|a| words.map(|b| (a, b)));
    for ((a, b), (c, d)) in pairs().flat_map(|left| pairs().map(move |right| (left, right))) {
        assert_eq!(mul_add_by_halves(a, b, c, d), a.carrying_mul_add(b, c, d));
    }
}
