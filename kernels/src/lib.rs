//! Field and curve kernels for treeproof's prover.

use ark_bn254::{Fr, G1Affine, G1Projective};
use ark_ec::{CurveGroup, VariableBaseMSM};
use ark_ff::{One, Zero};
use rayon::prelude::*;

/// A way to do arithmetic that this CPU supports.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Backend(());

/// `TREEPROOF_KERNELS` names no backend of this CPU.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("TREEPROOF_KERNELS is {0:?}, which names no backend of this CPU")]
pub struct BackendError(String);

impl std::fmt::Display for Backend {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("plain")
    }
}

/// Adjacent cells of a row.
#[derive(Clone, Copy, Debug)]
pub struct Run<'a> {
    /// The position of the first cell.
    pub start: usize,
    /// The cells.
    pub values: &'a [u32],
}

/// Fractions `p[i] / q[i]`, with `q[i] = constant + slope * i + sum of coefficient * column[i]`.
#[derive(Clone, Debug)]
pub struct Strip<'a> {
    /// `None` means that every numerator is -1.
    pub numerators: Option<&'a [u32]>,
    /// The constant term.
    pub constant: Fr,
    /// The coefficient of the position.
    pub slope: Fr,
    /// Coefficients and columns, each of exactly `2^log_len` cells.
    pub terms: Vec<(Fr, &'a [u32])>,
}

impl Backend {
    /// The backend that `TREEPROOF_KERNELS` names, or else the fastest.
    pub fn detect() -> Result<Self, BackendError> {
        match std::env::var("TREEPROOF_KERNELS") {
            Ok(name) if !["", "ifma", "portable", "plain"].contains(&&*name) => {
                Err(BackendError(name))
            }
            _ => Ok(Self(())),
        }
    }

    /// Every backend of this CPU, fastest first.
    pub fn available() -> Vec<Self> {
        vec![Self(())]
    }

    /// For each row, the sum of its cells times their bases.
    pub fn commit_rows(self, bases: &[G1Affine], rows: &[Vec<Run>]) -> Vec<G1Projective> {
        let run = |run: &Run| -> G1Projective {
            let scalars: Vec<Fr> = run.values.iter().map(|&v| v.into()).collect();
            self.msm(&bases[run.start..][..scalars.len()], &scalars)
        };
        rows.par_iter().map(|row| row.iter().map(run).sum()).collect()
    }

    /// A bound on the working memory of `commit_rows`, with cells below `2^bits`.
    pub fn commit_rows_bytes(self, bases: usize, bits: u32) -> u64 {
        (bases * rayon::current_num_threads()) as u64 * (128 + u64::from(bits))
    }

    /// The sum of `scalars[i] * bases[i]`.
    pub fn msm(self, bases: &[G1Affine], scalars: &[Fr]) -> G1Projective {
        G1Projective::msm(bases, scalars).expect("one scalar for each base")
    }

    /// `low[i] + x * high[i]`.
    pub fn fold_bases(self, low: &[G1Affine], high: &[G1Affine], x: u128) -> Vec<G1Affine> {
        let sums: Vec<_> = low.par_iter().zip(high).map(|(l, h)| *h * Fr::from(x) + l).collect();
        G1Projective::normalize_batch(&sums)
    }

    /// `scalars[i] * base`.
    pub fn multiples(self, base: G1Affine, scalars: &[Fr]) -> Vec<G1Projective> {
        scalars.par_iter().map(|s| base * s).collect()
    }

    /// Each column's inner product with the weights.
    pub fn dot_small(self, weights: &[Fr], columns: &[&[u32]]) -> Vec<Fr> {
        let dot = |c: &&[u32]| c.iter().zip(weights).map(|(&v, w)| Fr::from(v) * w).sum();
        columns.par_iter().map(dot).collect()
    }

    /// The sum of `scalar * row`.
    pub fn combine_rows(self, width: usize, rows: &[(Fr, Vec<Run>)]) -> Vec<Fr> {
        let mut sum = vec![Fr::zero(); width];
        for (scalar, row) in rows {
            for run in row {
                for (i, &v) in run.values.iter().enumerate() {
                    sum[run.start + i] += Fr::from(v) * scalar;
                }
            }
        }
        sum
    }

    /// Sums each strip's fractions in a binary tree.
    pub fn fractions<'a>(self, strips: &'a [Strip<'a>], log_len: usize) -> Forest<'a> {
        let tree = |strip: &Strip| {
            let leaf = |i: usize| {
                let terms: Fr = strip.terms.iter().map(|(c, column)| Fr::from(column[i]) * c).sum();
                let p = strip.numerators.map_or(-Fr::one(), |n| n[i].into());
                (p, strip.constant + strip.slope * Fr::from(i as u64) + terms)
            };
            let mut layers: Vec<Vec<_>> = vec![(0..1 << log_len).map(leaf).collect()];
            for v in 0..log_len {
                let parent = |c: &[(Fr, Fr)]| (c[0].0 * c[1].1 + c[1].0 * c[0].1, c[0].1 * c[1].1);
                layers.push(layers[v].chunks(2).map(parent).collect());
            }
            layers.reverse();
            layers
        };
        Forest { trees: strips.par_iter().map(tree).collect(), strips: std::marker::PhantomData }
    }

    /// A bound on the memory of `fractions`.
    pub fn fractions_bytes(self, strips: usize, log_len: usize) -> u64 {
        (strips as u64 * 192) << log_len
    }
}

/// One tree of fractions for each strip.
pub struct Forest<'a> {
    trees: Vec<Vec<Vec<(Fr, Fr)>>>,
    strips: std::marker::PhantomData<&'a mut dyn Send>,
}

impl Forest<'_> {
    /// Each strip's sum, as numerator and denominator.
    pub fn roots(&self) -> Vec<(Fr, Fr)> {
        self.trees.iter().map(|tree| tree[0][0]).collect()
    }

    /// Starts the sumcheck from layer `point.len()` to the one below it.
    pub fn descend(&mut self, lambda: Fr, point: &[Fr], weights: &[Fr]) -> Layer<'_> {
        let entry = |c: &[(Fr, Fr)]| [c[0].0 + lambda * c[0].1, c[1].1, c[1].0, c[0].1];
        let table = |tree: &Vec<Vec<_>>| tree[point.len() + 1].chunks(2).map(entry).collect();
        Layer {
            tables: self.trees.iter().map(table).collect(),
            point: point.to_vec(),
            weights: weights.to_vec(),
            forest: std::marker::PhantomData,
        }
    }
}

/// The sumcheck prover of one layer.
pub struct Layer<'f> {
    tables: Vec<Vec<[Fr; 4]>>,
    point: Vec<Fr>,
    weights: Vec<Fr>,
    forest: std::marker::PhantomData<&'f mut dyn Send>,
}

impl Layer<'_> {
    /// `h(0)` and the coefficient of `X^2` in `h`.
    pub fn round(&mut self) -> [Fr; 2] {
        let mut eq = vec![Fr::one()];
        for z in self.point[1..].iter().rev() {
            eq = eq.iter().flat_map(|e| [*e - *e * z, *e * z]).collect();
        }
        let gate = |e: [Fr; 4]| e[0] * e[1] + e[2] * e[3];
        let mut sums = [Fr::zero(); 2];
        for (table, weight) in self.tables.iter().zip(&self.weights) {
            for (pair, eq) in table.chunks(2).zip(&eq) {
                let weight = *weight * eq;
                sums[0] += weight * gate(pair[0]);
                sums[1] += weight * gate(std::array::from_fn(|k| pair[1][k] - pair[0][k]));
            }
        }
        sums
    }

    /// Binds the lowest unbound variable.
    pub fn bind(&mut self, r: Fr) {
        self.point.remove(0);
        let fold = |p: &[[Fr; 4]]| std::array::from_fn(|k| p[0][k] + r * (p[1][k] - p[0][k]));
        self.tables.par_iter_mut().for_each(|table| *table = table.chunks(2).map(fold).collect());
    }

    /// `[a, q1, p1, q0]` of each strip at the bound point.
    pub fn finish(self) -> Vec<[Fr; 4]> {
        self.tables.iter().map(|table| table[0]).collect()
    }
}
