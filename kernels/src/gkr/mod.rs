//! The prover's side of LogUp by GKR: trees that add fractions, and a sumcheck for each layer.
//!
//! Lanes run across strips. So nothing is shuffled, all groups of strips share the weights of the
//! equality polynomial, and each group is a job of its own.

mod forest;
mod gate;
mod group;
mod leaves;
mod memory;

use ark_bn254::Fr;

use crate::backend::dispatch;
use crate::{Backend, Linear};
use forest::{Prover, bytes, plant};

/// Fractions `p[i] / q[i]`.
#[derive(Clone, Debug)]
pub struct Strip<'a> {
    /// The numerators. `None` means that every one is -1.
    pub numerators: Option<&'a [u32]>,
    /// The denominators.
    pub denominators: Linear<'a>,
}

impl Backend {
    /// Adds up each strip's `2^log_len` fractions in a binary tree, where the parent of entries
    /// `2j` and `2j + 1` is `(p0 q1 + p1 q0, q0 q1)`. Layer `v` has `2^v` entries.
    ///
    /// # Panics
    /// If a column has neither `2^log_len` cells nor none, which stands for zeros, or if a strip
    /// has too many terms.
    pub fn fractions<'a>(self, strips: &'a [Strip<'a>], log_len: usize) -> Forest<'a> {
        for strip in strips {
            let numerators = strip.numerators.map_or(0, <[u32]>::len);
            assert!([0, 1 << log_len].contains(&numerators), "one numerator for each leaf");
            strip.denominators.assert_len(1 << log_len);
        }
        Forest(dispatch!(self, Fr, plant(strips, log_len)))
    }

    /// About the most memory that [`Backend::fractions`] and its sumchecks take, for strips of up
    /// to five terms: 40 bytes a leaf with IFMA and 32 without, and a little for each strip.
    pub fn fractions_bytes(self, strips: usize, log_len: usize) -> u64 {
        dispatch!(self, Fr, bytes(strips, log_len))
    }
}

/// One tree of fractions for each strip.
pub struct Forest<'a>(Box<dyn Prover + 'a>);

impl Forest<'_> {
    /// Layer 0 of each strip, as numerator and denominator.
    pub fn roots(&self) -> Vec<(Fr, Fr)> {
        self.0.roots()
    }

    /// Starts the sumcheck from layer `v = point.len()` to the layer below it, for the sum of
    /// `weights[s] eq(point, j) (a q1 + p1 q0)(j)` over strips `s` and `j < 2^v`.
    ///
    /// `(p0, q0)` and `(p1, q1)` are entries `2j` and `2j + 1` of layer `v + 1`, and
    /// `a = p0 + lambda q0`. `point[0]` belongs to the lowest bit of `j`.
    ///
    /// # Panics
    /// Unless the layers come in turn from 0 to `log_len - 1`, with one weight for each strip and a
    /// `lambda` that is not zero. A sumcheck uses its layer up.
    pub fn descend(&mut self, lambda: Fr, point: &[Fr], weights: &[Fr]) -> Layer<'_> {
        self.0.descend(lambda, point, weights);
        Layer(&mut *self.0)
    }
}

/// The sumcheck of one layer. It has a round for each coordinate of the point, lowest bit first.
pub struct Layer<'f>(&'f mut dyn Prover);

impl Layer<'_> {
    /// `h(0)` and the coefficient of `X^2` in `h`. In round `k`, `h(X)` is the sum over strips `s`
    /// and the higher bits `j` of `weights[s] eq(point[k + 1..], j) (a q1 + p1 q0)(r, X, j)`: it
    /// has no factor of `eq` for `X`, nor for the variables bound to `r`.
    ///
    /// The first round has no `h(0)`. That is `p0 + lambda q0` as the layer above left them.
    ///
    /// # Panics
    /// If every variable is bound.
    pub fn round(&mut self) -> (Option<Fr>, Fr) {
        self.0.round()
    }

    /// Binds the variable of this round.
    ///
    /// # Panics
    /// If every variable is bound.
    pub fn bind(&mut self, r: Fr) {
        self.0.bind(r);
    }

    /// `[a, q1, p1, q0]` of each strip, at the point that the variables were bound to.
    ///
    /// # Panics
    /// If a variable is not yet bound.
    pub fn finish(self) -> Vec<[Fr; 4]> {
        self.0.finish()
    }
}
