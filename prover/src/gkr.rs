//! GKR for the tree that adds up a segment's fractions.
//!
//! A leaf's index is its row within a block, then its slot, then its block. So the lower layers
//! are a forest with one tree for each slot of each block, and the kernels work only on the trees
//! that are in use. An unused one is `0 / 1` in every layer.

use ark_bn254::Fr;
use ark_ff::{AdditiveGroup, Field};
use treeproof_kernels::{Backend, Forest, Strip};
use treeproof_verifier::protocol::{Geometry, eq_table};

use crate::Error;
use crate::hidden::Channel;
use crate::progress::Watcher;
use crate::sumcheck::{Sparse, Sumcheck};

/// A numerator and a denominator.
pub(crate) type Fraction = (Fr, Fr);

/// `[[p₀ + λq₀, q₁], [p₁, q₀]]`, for two fractions that a layer adds.
type Addition = [[Fr; 2]; 2];

/// The tree of fractions.
pub(crate) struct Tree<'a> {
    forest: Forest<'a>,
    /// Where each tree of the forest stands among all the slots of all the blocks.
    places: &'a [usize],
    /// The layers from the roots of the forest up.
    crown: Vec<Sparse<Fraction>>,
    geometry: Geometry,
}

impl<'a> Tree<'a> {
    pub fn new(
        backend: Backend,
        geometry: Geometry,
        strips: &'a [Strip<'a>],
        places: &'a [usize],
    ) -> Self {
        let forest = backend.fractions(strips, geometry.log_block);
        let entries = places.iter().copied().zip(forest.roots()).collect();
        let mut crown = vec![Sparse { entries, rest: (Fr::ZERO, Fr::ONE) }];
        for below in 0..geometry.log_blocks() + geometry.log_slots {
            crown.push(crown[below].halved(|&(p0, q0), &(p1, q1)| (p0 * q1 + p1 * q0, q0 * q1)));
        }
        Self { forest, places, crown, geometry }
    }

    /// The sum of all the fractions.
    pub fn root(&self) -> Fraction {
        *self.crown[self.crown.len() - 1].first()
    }

    /// Reduces the root to the value of the leaves at a random point, and gives both.
    pub fn descend(
        mut self,
        channel: &mut Channel<'_>,
        watcher: &Watcher<'_>,
    ) -> Result<(Vec<Fr>, Fraction), Error> {
        // The layer's value at the point, and at the point with 0 for its first coordinate.
        let (mut point, mut value, mut low) = (Vec::new(), self.root(), self.root());
        self.crown.pop();
        for _ in 0..self.geometry.layers() {
            watcher.go_on()?;
            let lambda = channel.challenge("lambda");
            let mut sumcheck = Sumcheck::new(channel, &point, value.0 + lambda * value.1);
            let additions = match self.crown.pop() {
                Some(layer) => {
                    layer.halved(|&(p0, q0), &(p1, q1)| [[p0 + lambda * q0, q1], [p1, q0]])
                }
                None => self.bind_rows(&mut sumcheck, &point, lambda, low),
            };
            let (random, [[a, q1], [p1, q0]]) = sumcheck.finish(additions);
            channel.product(a, q1);
            channel.product(p1, q0);
            let (p0, mu) = (a - lambda * q0, channel.challenge("mu"));
            point = [mu].into_iter().chain(random).collect();
            (value, low) = ((p0 + mu * (p1 - p0), q0 + mu * (q1 - q0)), (p0, q0));
        }
        Ok((point, value))
    }

    /// The rounds of a lower layer's sumcheck that run within each tree of the forest. Gives what
    /// each place holds after them.
    fn bind_rows(
        &mut self,
        sumcheck: &mut Sumcheck<'_, '_>,
        point: &[Fr],
        lambda: Fr,
        low: Fraction,
    ) -> Sparse<Addition> {
        let Geometry { log_slots, .. } = self.geometry;
        let (rows, place) = point.split_at(point.len() - self.geometry.log_blocks() - log_slots);
        let (slots, blocks) = (eq_table(&place[..log_slots]), eq_table(&place[log_slots..]));
        let weight = |place: &usize| slots[place % slots.len()] * blocks[place >> log_slots];
        let weights: Vec<Fr> = self.places.iter().map(weight).collect();
        let unused = lambda * (Fr::ONE - weights.iter().sum::<Fr>());

        let mut layer = self.forest.descend(lambda, rows, &weights);
        for _ in rows {
            let (c0, c2) = layer.round();
            let c0 = c0.map_or_else(|| low.0 + lambda * low.1, |c0| c0 + unused);
            layer.bind(sumcheck.round([c0, c2]));
        }
        let additions = layer.finish().into_iter().map(|[a, q1, p1, q0]| [[a, q1], [p1, q0]]);
        let entries = self.places.iter().copied().zip(additions).collect();
        Sparse { entries, rest: [[lambda, Fr::ONE], [Fr::ZERO, Fr::ONE]] }
    }
}
