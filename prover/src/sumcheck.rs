//! The sumcheck for `claim = Σ eq(point, x) f(x)`, where `f` has degree 2 in each variable.

use ark_bn254::Fr;
use ark_ff::{AdditiveGroup, Field as _, batch_inversion};
use rayon::prelude::*;
use treeproof_verifier::Field;
use treeproof_verifier::protocol::eq_table;

use crate::hidden::Channel;

/// Fewer terms than this are not worth another thread.
const MIN_TASK: usize = 256;

/// A table that is mostly one value, as unused slots and blocks are.
pub(crate) struct Sparse<T> {
    /// The other entries, each after its index, in order.
    pub entries: Vec<(usize, T)>,
    pub rest: T,
}

impl<T> Sparse<T> {
    /// Entries `2j` and `2j + 1` after `j`, wherever either is listed.
    pub fn pairs(&self) -> impl Iterator<Item = (usize, &T, &T)> {
        self.entries.chunk_by(|a, b| a.0 / 2 == b.0 / 2).map(|pair| {
            let side = |bit| pair.iter().find(|e| e.0 % 2 == bit).map_or(&self.rest, |e| &e.1);
            (pair[0].0 / 2, side(0), side(1))
        })
    }

    /// The table of half the length that a function makes of the pairs.
    pub fn halved<U>(&self, join: impl Fn(&T, &T) -> U + Sync) -> Sparse<U>
    where
        T: Sync,
        U: Send,
    {
        let pairs = self.pairs().collect::<Vec<_>>().into_par_iter().with_min_len(MIN_TASK);
        let entries = pairs.map(|(j, low, high)| (j, join(low, high))).collect();
        Sparse { entries, rest: join(&self.rest, &self.rest) }
    }

    pub fn first(&self) -> &T {
        self.entries.first().filter(|entry| entry.0 == 0).map_or(&self.rest, |entry| &entry.1)
    }
}

/// A sumcheck in progress.
pub(crate) struct Sumcheck<'c, 'a> {
    channel: &'c mut Channel<'a>,
    claim: Fr,
    point: &'c [Fr],
    inverses: Vec<Fr>,
    /// The values of the variables that are bound.
    pub bound: Vec<Fr>,
}

impl<'c, 'a> Sumcheck<'c, 'a> {
    pub fn new(channel: &'c mut Channel<'a>, point: &'c [Fr], claim: Fr) -> Self {
        let mut inverses = point.to_vec();
        batch_inversion(&mut inverses);
        Self { channel, claim, point, inverses, bound: Vec::new() }
    }

    /// One round, for `h = c₀ + c₁X + c₂X²`. The claim `c₀ + z (c₁ + c₂)` gives `c₁` for free.
    pub fn round(&mut self, [c0, c2]: [Fr; 2]) -> Fr {
        let c1 = (self.claim - c0) * self.inverses[self.bound.len()] - c2;
        self.channel.send(Field::Round, c1);
        self.channel.send(Field::Round, c2);
        let r = self.channel.challenge("round");
        self.claim = c0 + r * (c1 + r * c2);
        self.bound.push(r);
        r
    }

    /// The remaining rounds, for `f = Σ left · right` over the pairs of each entry. Gives the random
    /// point, and the entry there.
    pub fn finish<const N: usize>(
        mut self,
        mut table: Sparse<[[Fr; 2]; N]>,
    ) -> (Vec<Fr>, [[Fr; 2]; N]) {
        let f =
            |pairs: &[[Fr; 2]; N]| Fr::sum_of_products(&pairs.map(|p| p[0]), &pairs.map(|p| p[1]));
        let usual = f(&table.rest);
        let mut eq = eq_table(self.point.get(self.bound.len() + 1..).unwrap_or_default());
        while self.bound.len() < self.point.len() {
            let pairs = table.pairs().collect::<Vec<_>>().into_par_iter().with_min_len(MIN_TASK);
            let terms = pairs.map(|(j, low, high)| {
                let slopes = combine(low, high, |low, high| high - low);
                [(f(low) - usual) * eq[j], f(&slopes) * eq[j]]
            });
            let [c0, c2] = terms.reduce(|| [Fr::ZERO; 2], |a, b| [a[0] + b[0], a[1] + b[1]]);
            // The weights add up to 1.
            let r = self.round([c0 + usual, c2]);
            table = table.halved(|low, high| combine(low, high, |l, h| l + r * (h - l)));
            eq = halve(&eq);
        }
        (self.bound, *table.first())
    }
}

/// From `eq` on some coordinates to `eq` on all but the first.
pub(crate) fn halve(eq: &[Fr]) -> Vec<Fr> {
    eq.chunks_exact(2).map(|pair| pair[0] + pair[1]).collect()
}

#[inline(always)]
fn combine<const N: usize>(
    low: &[[Fr; 2]; N],
    high: &[[Fr; 2]; N],
    join: impl Fn(Fr, Fr) -> Fr,
) -> [[Fr; 2]; N] {
    std::array::from_fn(|i| [join(low[i][0], high[i][0]), join(low[i][1], high[i][1])])
}
