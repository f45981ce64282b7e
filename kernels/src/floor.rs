//! The two operations that all others are counted in, bare, so that the benchmark can time them.

use ark_bn254::{Fq, Fr, G1Affine};

use crate::Backend;
use crate::backend::dispatch;
use crate::curve::affine::{Batch, Points};
use crate::lanes::Lanes;

impl Backend {
    /// Each `values[i] * factor^times`, by `times` general multiplications on one thread.
    #[doc(hidden)]
    pub fn multiply_repeatedly(self, values: &[Fr], factor: Fr, times: usize) -> Vec<Fr> {
        dispatch!(self, Fr, multiply(values, factor, times))
    }

    /// Each `points[i] + times * steps[i]`, by `times` batches of additions on one thread.
    #[doc(hidden)]
    pub fn add_repeatedly(
        self,
        points: &[G1Affine],
        steps: &[G1Affine],
        times: usize,
    ) -> Vec<G1Affine> {
        assert_eq!(points.len(), steps.len(), "one step for each point");
        dispatch!(self, Fq, add(points, steps, times))
    }
}

fn multiply<L: Lanes<Field = Fr>>(values: &[Fr], factor: Fr, times: usize) -> Vec<Fr> {
    let mut products: Vec<L> =
        values.chunks(L::WIDTH).map(|v| L::pack(v.iter().copied())).collect();
    let factor = L::splat(factor);
    L::vectorised(
        #[inline(always)]
        || {
            for _ in 0..times {
                for product in &mut products {
                    *product = *product * factor;
                }
            }
        },
    );
    products.into_iter().flat_map(L::unpack).take(values.len()).collect()
}

fn add<L: Lanes<Field = Fq>>(
    points: &[G1Affine],
    steps: &[G1Affine],
    times: usize,
) -> Vec<G1Affine> {
    let (mut sums, steps) = (Points::<L>::pack_all(points), Points::pack_all(steps));
    let mut batch = Batch::new();
    (0..times).for_each(|_| batch.add_all(&mut sums, &steps, false));
    sums.into_iter().flat_map(Points::unpack).take(points.len()).collect()
}
