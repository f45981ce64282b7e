//! The trees of one group of strips, a strip to a lane.
//!
//! A group's store is a heap of fractions: the root is entry 1, and the children of entry `i` are
//! entries `2i` and `2i + 1`, which together are gate `i`. A sumcheck folds its layer in place.
//! The leaves and their parents, which are three quarters of the tree, are not in the heap. They come
//! last, and are computed again into the spent heap.

use ark_bn254::Fr;
use ark_ff::Field;
use bytemuck::{cast_ref, cast_slice, cast_slice_mut};

use super::gate::{Bare, Full, Gate, Lambda, Sums};
use super::leaves::{Leaves, Reader};
use crate::lanes::Lanes;

/// One pass over a layer: it binds the last round's variable, and evaluates the next round.
pub struct Pass<'p, L: Lanes> {
    /// The number of gates that the layer began with.
    pub gates: usize,
    pub lambda: &'p Lambda<L>,
    /// The value to bind, except in the first pass.
    pub r: Option<&'p L::Factor>,
    /// Whether an earlier pass has bound a variable.
    pub is_folded: bool,
    /// The weight of each pair of gates in the next round; none if there is no next round.
    pub eq: &'p [L],
}

/// Up to `WIDTH` strips.
pub struct Group<'a, L> {
    pub leaves: Leaves<'a, L>,
    /// The weight of each strip in the current sumcheck.
    pub weights: L,
}

impl<L: Lanes<Field = Fr>> Group<'_, L> {
    /// Fills the heap, and gives the root.
    pub fn build(&self, store: &mut [L]) -> [L; 2] {
        if self.leaves.has_numerators() {
            self.build_on::<Full<L>>(cast_slice_mut(store))
        } else {
            self.build_on::<Bare<L>>(cast_slice_mut(store))
        }
    }

    fn build_on<G: Gate<L>>(&self, heap: &mut [[L; 2]]) -> [L; 2] {
        let (half, mut reader) = (self.leaves.len / 2, Reader::<L, G>::new(&self.leaves));
        if half == 0 {
            return match *reader.gates(0)[0].as_ref() {
                [p, q, _, _] => [p, q],
                ref denominators => [L::splat(-Fr::ONE), denominators[0]],
            };
        }
        L::vectorised(
            #[inline(always)]
            || {
                if half == 1 {
                    heap[1] = reader.gates(0)[0].parent();
                }
                for j in 0..half / 2 {
                    heap[half / 2 + j] = parents(reader.gates(2 * j)).parent();
                }
                for i in (1..half / 2).rev() {
                    heap[i] = cast_ref::<_, Full<L>>(&heap.as_chunks::<2>().0[i]).parent();
                }
            },
        );
        heap[1]
    }

    /// Runs a pass, and gives each strip's share of the next round's message.
    pub fn run(&self, store: &mut [L], pass: &Pass<L>) -> [L; 2] {
        if 4 * pass.gates == self.leaves.len && pass.r.is_none() {
            if self.leaves.has_numerators() {
                self.write_parents::<Full<L>>(cast_slice_mut(store));
            } else {
                self.write_parents::<Bare<L>>(cast_slice_mut(store));
            }
        }
        let (start, is_full) = self.table(pass.gates);
        if is_full {
            self.sweep::<Full<L>>(cast_slice_mut(&mut store[start..]), pass)
        } else {
            self.sweep::<Bare<L>>(cast_slice_mut(&mut store[start..]), pass)
        }
    }

    fn write_parents<G: Gate<L>>(&self, table: &mut [Full<L>]) {
        let mut reader = Reader::<L, G>::new(&self.leaves);
        L::vectorised(
            #[inline(always)]
            || {
                for (j, gate) in table.iter_mut().enumerate() {
                    *gate = parents(reader.gates(2 * j));
                }
            },
        );
    }

    /// `[a, q1, p1, q0]`, once the layer of this many gates is folded into one.
    pub fn opened(&self, store: &[L], gates: usize, lambda: &Lambda<L>) -> [L; 4] {
        L::vectorised(
            #[inline(always)]
            || match self.table(gates) {
                (start, true) => cast_slice::<L, Full<L>>(&store[start..])[0].opened(lambda),
                (start, false) => cast_slice::<L, Bare<L>>(&store[start..])[0].opened(lambda),
            },
        )
    }

    fn is_leaves(&self, gates: usize) -> bool {
        2 * gates == self.leaves.len
    }

    /// Where in the store the layer of this many gates is folded, and whether its gates are `Full`.
    fn table(&self, gates: usize) -> (usize, bool) {
        let start = if 4 * gates < self.leaves.len { 4 * gates } else { 0 };
        (start, !self.is_leaves(gates) || self.leaves.has_numerators())
    }

    fn sweep<G: Gate<L>>(&self, table: &mut [G], pass: &Pass<L>) -> [L; 2] {
        let from_columns = self.is_leaves(pass.gates) && !pass.is_folded;
        let mut reader = from_columns.then(|| Reader::<L, G>::new(&self.leaves));
        // A lone gate has no binding to bring it into the table.
        if let Some(mut reader) = reader.take_if(|_| pass.gates == 1) {
            table[0] = reader.gates(0)[0];
        }
        let (mut sums, len) = (Sums::new(), if pass.eq.is_empty() { 1 } else { 2 });
        // Stored gates are mixed once, in place. Leaves are computed twice, and so mixed twice.
        let is_unmixed = pass.r.is_none() || from_columns;
        L::vectorised(
            #[inline(always)]
            || {
                for i in 0..pass.eq.len().max(1) {
                    let places = 2 * i..2 * i + len;
                    if let Some(r) = pass.r {
                        for j in places.clone() {
                            let leaves = reader.as_mut().map(|reader| &*reader.gates(2 * j));
                            fold(table, leaves, j, r);
                        }
                    }
                    let pair = match &mut reader {
                        Some(reader) if pass.r.is_none() => &mut reader.gates(2 * i)[..len],
                        _ => &mut table[places],
                    };
                    if is_unmixed {
                        for gate in pair.iter_mut() {
                            gate.mix(pass.lambda);
                        }
                    }
                    if let [low, high] = pair {
                        sums.add(low, high, pass.eq[i], pass.r.is_none());
                    }
                }
                let [at_zero, leading] = G::message(&sums, pass.lambda);
                [at_zero * self.weights, leading * self.weights]
            },
        )
    }
}

/// The gate above the first two.
#[inline(always)]
fn parents<L: Lanes, G: Gate<L>>(gates: &[G]) -> Full<L> {
    let ([p0, q0], [p1, q1]) = (gates[0].parent(), gates[1].parent());
    [p0, q0, p1, q1]
}

/// Sets `table[j]` to `low + r (high - low)`, for the first two `leaves`, or else for gates `2j`
/// and `2j + 1` of the table.
#[inline(always)]
fn fold<L: Lanes, G: Gate<L>>(table: &mut [G], leaves: Option<&[G]>, j: usize, r: &L::Factor) {
    for k in 0..G::LEN {
        let pair = leaves.unwrap_or_else(|| &table[2 * j..]);
        let (low, high) = (pair[0].as_ref()[k], pair[1].as_ref()[k]);
        table[j].as_mut()[k] = low.add_times(high.minus(low), r);
    }
}
