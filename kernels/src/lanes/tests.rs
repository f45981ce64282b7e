//! Each backend's arithmetic against arkworks, on values at the edges of the limbs and the field.

use ark_bn254::{Fq, Fr};
use ark_ff::{AdditiveGroup, Field, Zero};
use bytemuck::Zeroable;

use super::{Lanes, Line, Montgomery, TILE, radix};
use crate::Backend;
use crate::backend::dispatch;

/// Elements whose Montgomery forms, in either radix, are `±2^k` and `±(2^k - 1)`, and others.
fn edges<F: Montgomery>() -> Vec<F> {
    let ulp = F::from_words([1, 0, 0, 0]);
    let powers = [0, 1, 52, 64, 104, 128, 156, 192, 208, 253].map(|k| F::from(2).pow([k]));
    let forms = powers.into_iter().flat_map(|power| [power, power - F::ONE]);
    let values = forms.flat_map(|form| [form * ulp, form * ulp / F::from(16), form.pow([77])]);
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
            let linear = L::linear(b, std::iter::repeat_n((a, cells), 6));
            check(linear * L::splat(radix::<L>()), &|x| {
                y + x * L::Field::from(6 * u64::from(u32::MAX))
            });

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
