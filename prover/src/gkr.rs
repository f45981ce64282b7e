//! GKR for the tree that adds up a segment's fractions.
//!
//! A leaf's index is its row within a block, then its slot, then its block. So the lower layers
//! are a forest with one tree for each slot of each block, and the kernels work only on the trees
//! that are in use. An unused one is `0 / 1` in every layer.

use ark_bn254::Fr;
use ark_ff::{AdditiveGroup, Field};
use treeproof_kernels::{Backend, Forest, Strip};
use treeproof_verifier::protocol::{Geometry, eq_table};

use crate::hidden::Channel;
use crate::sumcheck::Sumcheck;

/// A numerator and a denominator.
pub(crate) type Fraction = (Fr, Fr);

/// The tree of fractions.
pub(crate) struct Tree<'a> {
    forest: Forest<'a>,
    /// Where each tree of the forest stands among all the slots of all the blocks.
    places: &'a [usize],
    /// The layers from the roots of the forest up.
    crown: Vec<Vec<Fraction>>,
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
        let mut roots =
            vec![(Fr::ZERO, Fr::ONE); 1 << (geometry.log_blocks() + geometry.log_slots)];
        places.iter().zip(forest.roots()).for_each(|(&place, root)| roots[place] = root);
        let crown = std::iter::successors(Some(roots), |layer| {
            let sums = layer
                .as_chunks()
                .0
                .iter()
                .map(|[(p0, q0), (p1, q1)]| (*p0 * q1 + *p1 * q0, *q0 * q1));
            (layer.len() > 1).then(|| sums.collect())
        });
        Self { forest, places, crown: crown.collect(), geometry }
    }

    /// The sum of all the fractions.
    pub fn root(&self) -> Fraction {
        self.crown[self.crown.len() - 1][0]
    }

    /// Reduces the root to the value of the leaves at a random point, and gives both.
    pub fn descend(mut self, channel: &mut Channel<'_>) -> (Vec<Fr>, Fraction) {
        let (mut point, mut value) = (Vec::new(), self.root());
        self.crown.pop();
        for _ in 0..self.geometry.layers() {
            let lambda = channel.challenge("lambda");
            let mut sumcheck = Sumcheck::new(channel, &point, value.0 + lambda * value.1);
            let gates = match self.crown.pop() {
                Some(layer) => {
                    let children = layer.as_chunks().0.iter();
                    children.map(|&[(p0, q0), (p1, q1)]| [p0 + lambda * q0, q1, p1, q0]).collect()
                }
                None => self.bind_rows(&mut sumcheck, &point, lambda),
            };
            let tables =
                [[0, 1], [2, 3]].map(|pair| pair.map(|i| gates.iter().map(|g| g[i]).collect()));
            let (random, [[a, q1], [p1, q0]]) = sumcheck.finish(tables);
            let (p0, mu) = (a - lambda * q0, channel.challenge("mu"));
            point = [mu].into_iter().chain(random).collect();
            value = (p0 + mu * (p1 - p0), q0 + mu * (q1 - q0));
        }
        (point, value)
    }

    /// The rounds of a lower layer's sumcheck that run within each tree of the forest. Gives
    /// `[p₀ + λq₀, q₁, p₁, q₀]` for each place after them.
    fn bind_rows(
        &mut self,
        sumcheck: &mut Sumcheck<'_, '_>,
        point: &[Fr],
        lambda: Fr,
    ) -> Vec<[Fr; 4]> {
        let log_places = self.geometry.log_blocks() + self.geometry.log_slots;
        let (rows, place) = point.split_at(point.len() - log_places);
        let eq = eq_table(place);
        let weights: Vec<Fr> = self.places.iter().map(|&place| eq[place]).collect();
        let unused = lambda * (Fr::ONE - weights.iter().sum::<Fr>());

        let mut layer = self.forest.descend(lambda, rows, &weights);
        for _ in rows {
            let [c0, c2] = layer.round();
            layer.bind(sumcheck.round([c0 + unused, c2]));
        }
        let mut gates = vec![[lambda, Fr::ONE, Fr::ZERO, Fr::ONE]; eq.len()];
        self.places.iter().zip(layer.finish()).for_each(|(&place, gate)| gates[place] = gate);
        gates
    }
}
