//! The sumcheck for a weighted sum of products of two [`Linear`] factors. Lanes run across products.

use ark_bn254::Fr;
use bytemuck::Zeroable;
use rayon::prelude::*;

use crate::Backend;
use crate::backend::dispatch;
use crate::lanes::{Lanes, TILE, radix};
use crate::linear::{Form, Linear};

/// A weight and two factors.
type Product<'a> = (Fr, [Linear<'a>; 2]);

impl Backend {
    /// Tabulates the factors of each product, on `2^log_len` positions.
    ///
    /// # Panics
    /// If a column has neither that many cells nor none, or if a factor has too many terms.
    pub fn products(self, products: &[Product<'_>], log_len: usize) -> Products {
        let factors = products.iter().flat_map(|product| &product.1);
        factors.for_each(|factor| factor.assert_len(1 << log_len));
        Products(dispatch!(self, Fr, tabulate(products, 1 << log_len)))
    }
}

/// The tables of a sumcheck, whose variables are bound from the lowest bit up. They take twice as
/// much memory for a product as [`Backend::fractions`] takes for a strip.
pub struct Products(Box<dyn Rounds>);

impl Products {
    /// `h(0)` and the coefficient of `X^2`, where `h(X)` is the sum over the products and over `j`
    /// of `weight eq[j] left(X, j) right(X, j)`.
    ///
    /// # Panics
    /// Unless there is one of `eq` for each two positions that are left.
    pub fn round(&self, eq: &[Fr]) -> [Fr; 2] {
        self.0.round(eq)
    }

    /// Binds the variable of this round.
    pub fn bind(&mut self, r: Fr) {
        self.0.bind(r);
    }
}

trait Rounds: Send + Sync {
    fn round(&self, eq: &[Fr]) -> [Fr; 2];
    fn bind(&mut self, r: Fr);
}

/// Up to `WIDTH` products.
struct Group<L> {
    weights: L,
    table: Vec<[L; 2]>,
}

fn tabulate<L: Lanes<Field = Fr>>(products: &[Product<'_>], len: usize) -> Box<dyn Rounds> {
    let radix = L::factor(radix::<L>());
    let groups = products.par_chunks(L::WIDTH).map(|lanes| {
        let (mut table, mut cells) = (vec![[L::zeroed(); 2]; len], Vec::new());
        for side in 0..2 {
            let form = Form::<L>::new(lanes.iter().map(|product| &product.1[side]), &radix);
            for (first, tile) in (0..).step_by(TILE).zip(table.chunks_mut(TILE)) {
                form.evaluate(first, &mut cells, tile.iter_mut().map(|pair| &mut pair[side]));
            }
        }
        Group { weights: L::pack(lanes.iter().map(|product| product.0)), table }
    });
    Box::new(groups.collect::<Vec<_>>())
}

impl<L: Lanes<Field = Fr>> Rounds for Vec<Group<L>> {
    fn round(&self, eq: &[Fr]) -> [Fr; 2] {
        let eq: Vec<L> = eq.iter().map(|&weight| L::splat(weight)).collect();
        let shares =
            self.par_iter().with_min_len(128usize.div_ceil(eq.len().max(1))).map(|group| {
                assert_eq!(group.table.len(), 2 * eq.len(), "one weight for each two positions");
                let sums = L::vectorised(
                    #[inline(always)]
                    || {
                        let (mut at_zero, mut leading): (L::Sum, L::Sum) = Zeroable::zeroed();
                        for (&[[l0, r0], [l1, r1]], &eq) in
                            group.table.as_chunks().0.iter().zip(&eq)
                        {
                            L::accumulate(&mut at_zero, eq, l0 * r0);
                            L::accumulate(&mut leading, eq, l1.minus(l0) * r1.minus(r0));
                        }
                        [L::total(&at_zero) * group.weights, L::total(&leading) * group.weights]
                    },
                );
                sums.map(|lanes| lanes.unpack().sum::<Fr>())
            });
        shares.reduce(Default::default, |a, b| [a[0] + b[0], a[1] + b[1]])
    }

    fn bind(&mut self, r: Fr) {
        let r = L::factor(r);
        self.par_iter_mut().with_min_len(4).for_each(|Group { table, .. }| {
            L::vectorised(
                #[inline(always)]
                || {
                    for j in 0..table.len() / 2 {
                        let ([l0, r0], [l1, r1]) = (table[2 * j], table[2 * j + 1]);
                        table[j] = [l0.add_times(l1.minus(l0), &r), r0.add_times(r1.minus(r0), &r)];
                    }
                },
            );
            table.truncate(table.len() / 2);
        });
    }
}
