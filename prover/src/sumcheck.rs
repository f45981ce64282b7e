//! The sumcheck for `claim = Σ eq(point, x) f(x)`, where `f` has degree 2 in each variable.

use ark_bn254::Fr;
use ark_ff::AdditiveGroup;
use ark_poly::{DenseMultilinearExtension, MultilinearExtension};
use rayon::prelude::*;
use treeproof_verifier::Field;
use treeproof_verifier::protocol::eq_table;

use crate::hidden::Channel;

/// A sumcheck in progress.
pub(crate) struct Sumcheck<'c, 'a> {
    channel: &'c mut Channel<'a>,
    claim: Fr,
    /// The coordinates of the point whose variables are not yet bound.
    unbound: &'c [Fr],
    /// The values of those that are.
    bound: Vec<Fr>,
}

impl<'c, 'a> Sumcheck<'c, 'a> {
    pub fn new(channel: &'c mut Channel<'a>, point: &'c [Fr], claim: Fr) -> Self {
        Self { channel, claim, unbound: point, bound: Vec::new() }
    }

    /// One round, for `h = c₀ + c₁X + c₂X²`. The claim `c₀ + z (c₁ + c₂)` gives `c₁` for free.
    pub fn round(&mut self, [c0, c2]: [Fr; 2]) -> Fr {
        let z = self.unbound.split_off_first().expect("a variable is left");
        let c1 = (self.claim - c0) / z - c2;
        self.channel.send(Field::Round, c1);
        self.channel.send(Field::Round, c2);
        let r = self.channel.challenge("round");
        self.claim = c0 + r * (c1 + r * c2);
        self.bound.push(r);
        r
    }

    /// The remaining rounds, for `f = Σ left · right` over pairs of tables. Sends each pair's last
    /// values as a product, and gives the random point and those values.
    pub fn finish<const N: usize>(mut self, pairs: [[Vec<Fr>; 2]; N]) -> (Vec<Fr>, [[Fr; 2]; N]) {
        let variables = self.unbound.len();
        let extend = |table| DenseMultilinearExtension::from_evaluations_vec(variables, table);
        let mut pairs = pairs.map(|pair| pair.map(extend));
        let mut eq = eq_table(self.unbound.get(1..).unwrap_or_default());
        while !self.unbound.is_empty() {
            let terms = eq.par_iter().enumerate().with_min_len(MIN_TASK).map(|(x, weight)| {
                let (low, high) = (2 * x, 2 * x + 1);
                let at_zero: Fr = pairs.iter().map(|[f, g]| f[low] * g[low]).sum();
                let slopes = pairs.iter().map(|[f, g]| (f[high] - f[low]) * (g[high] - g[low]));
                [at_zero * weight, slopes.sum::<Fr>() * weight]
            });
            let r = self.round(terms.reduce(|| [Fr::ZERO; 2], |a, b| [a[0] + b[0], a[1] + b[1]]));
            let tables_per_task = (MIN_TASK / eq.len()).max(1);
            let tables = pairs.as_flattened_mut().par_iter_mut().with_min_len(tables_per_task);
            tables.for_each(|table| *table = table.fix_variables(&[r]));
            eq = eq.chunks_exact(2).map(|pair| pair[0] + pair[1]).collect();
        }
        let last = pairs.map(|pair| pair.map(|table| table[0]));
        last.iter().for_each(|&[left, right]| self.channel.product(left, right));
        (self.bound, last)
    }
}

/// Fewer terms than this are not worth another thread.
const MIN_TASK: usize = 256;
