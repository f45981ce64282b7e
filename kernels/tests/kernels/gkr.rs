use ark_bn254::Fr;
use ark_ff::{AdditiveGroup, Field};
use ark_std::rand::Rng;
use proptest::prelude::*;
use treeproof_kernels::{Backend, Strip};

use crate::inputs::{Inputs, cases, value};

/// Every layer of a strip's tree, the root first.
fn tree(strip: &Strip, log_len: usize) -> Vec<Vec<(Fr, Fr)>> {
    let leaf = |i: usize| {
        let p = strip.numerators.map_or(-Fr::ONE, |numerators| numerators[i].into());
        (p, value(&strip.denominators, i))
    };
    let parent = |&[(p0, q0), (p1, q1)]: &[(Fr, Fr); 2]| (p0 * q1 + p1 * q0, q0 * q1);
    let mut layers: Vec<Vec<_>> = vec![(0..1 << log_len).map(leaf).collect()];
    for _ in 0..log_len {
        layers.insert(0, layers[0].as_chunks().0.iter().map(parent).collect());
    }
    layers
}

/// A strip's `[a, q1, p1, q0]` with the lowest variable set to `x`.
fn bound(gates: &[[Fr; 4]], x: Fr) -> Vec<[Fr; 4]> {
    let line =
        |pair: &[[Fr; 4]]| std::array::from_fn(|k| pair[0][k] + x * (pair[1][k] - pair[0][k]));
    gates.chunks(2).map(line).collect()
}

/// `h(0)` and the leading coefficient, from the values of `h` at 0, 1 and -1.
fn message(tables: &[Vec<[Fr; 4]>], weights: &[Fr], rest: &[Fr]) -> [Fr; 2] {
    let eq = |j: usize| -> Fr {
        let factor = |(bit, &z): (usize, &Fr)| if j >> bit & 1 == 1 { z } else { Fr::ONE - z };
        rest.iter().enumerate().map(factor).product()
    };
    let eq: Vec<Fr> = (0..1 << rest.len()).map(eq).collect();
    let h = |x: Fr| -> Fr {
        let term = |([a, q1, p1, q0], eq): ([Fr; 4], &Fr)| (a * q1 + p1 * q0) * eq;
        let strip = |table| bound(table, x).into_iter().zip(&eq).map(term).sum::<Fr>();
        tables.iter().zip(weights).map(|(table, weight)| strip(table) * weight).sum()
    };
    [h(Fr::ZERO), (h(Fr::ONE) + h(-Fr::ONE)) / Fr::from(2) - h(Fr::ZERO)]
}

fn check(seed: u64, count: usize, log_len: usize) {
    let mut inputs = Inputs::new(seed);
    let columns: Vec<_> = (0..12).map(|_| inputs.column(1 << log_len)).collect();
    let strip = |_| Strip {
        numerators: inputs.0.gen_bool(0.5).then(|| &columns[inputs.0.gen_range(0..12)][..]),
        denominators: inputs.linear(&columns),
    };
    let strips: Vec<_> = (0..count).map(strip).collect();
    let trees: Vec<_> = strips.iter().map(|strip| tree(strip, log_len)).collect();
    let backends = Backend::available();
    let mut forests: Vec<_> = backends.iter().map(|b| b.fractions(&strips, log_len)).collect();

    for v in 0..log_len {
        let (point, weights) = (inputs.scalars(v), inputs.scalars(count));
        let lambda = Some(inputs.scalar()).filter(|&lambda| lambda != Fr::ZERO).unwrap_or(Fr::ONE);
        let gate = |&[(p0, q0), (p1, q1)]: &[(Fr, Fr); 2]| [p0 + lambda * q0, q1, p1, q0];
        let table = |tree: &Vec<Vec<_>>| tree[v + 1].as_chunks().0.iter().map(gate).collect();
        let mut tables: Vec<Vec<_>> = trees.iter().map(table).collect();
        let mut layers: Vec<_> =
            forests.iter_mut().map(|forest| forest.descend(lambda, &point, &weights)).collect();
        for k in 0..v {
            let [at_zero, leading] = message(&tables, &weights, &point[k + 1..]);
            let (expected, r) = (((k > 0).then_some(at_zero), leading), inputs.scalar());
            for (layer, backend) in layers.iter_mut().zip(&backends) {
                assert_eq!(layer.round(), expected, "{backend}, layer {v}, round {k}");
                layer.bind(r);
            }
            tables = tables.iter().map(|table| bound(table, r)).collect();
        }
        for (layer, backend) in layers.into_iter().zip(&backends) {
            assert_eq!(layer.finish(), tables.concat(), "{backend}, layer {v}");
        }
    }
    let roots: Vec<_> = trees.iter().map(|tree| tree[0][0]).collect();
    for (forest, backend) in forests.iter().zip(&backends) {
        assert_eq!(forest.roots(), roots, "{backend}");
    }
}

proptest! {
    #![proptest_config(cases(64))]

    #[test]
    fn every_message_of_every_layer(seed: u64, count in 0..40usize, log_len in 0..8usize) {
        check(seed, count, log_len);
    }
}

#[test]
fn no_strips() {
    check(1, 0, 3);
}

#[test]
fn the_longest_strips() {
    check(2, 20, 12);
}

#[test]
#[should_panic(expected = "the layers come in turn")]
fn a_layer_cannot_be_proved_twice() {
    let mut forest = Backend::available()[0].fractions(&[], 3);
    forest.descend(Fr::ONE, &[], &[]);
    forest.descend(Fr::ONE, &[], &[]);
}
