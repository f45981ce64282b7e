//! The trees of one group of strips, a strip to a lane.
//!
//! A group's store is a heap of fractions: the root is entry 1, and the children of entry `i` are
//! entries `2i` and `2i + 1`, which together are gate `i`. The leaves are not in it. A sumcheck folds
//! its layer in place, and the sumcheck of the leaves, which comes last, folds into the spent heap.

use ark_bn254::Fr;
use bytemuck::cast_slice_mut;

use super::gate::{Bare, Full, Gate, Sums};
use super::leaves::{Leaves, Reader};
use crate::lanes::Lanes;

/// One pass over a layer: it binds the last round's variable, and evaluates the next round.
pub struct Pass<'p, L: Lanes> {
    /// The number of gates that the layer began with.
    pub gates: usize,
    pub lambda: &'p L::Factor,
    pub binding: Binding<'p, L>,
    /// The weight of each pair of gates in the next round; none if there is no next round.
    pub eq: &'p [L],
}

/// The variable that a pass binds.
pub enum Binding<'p, L: Lanes> {
    /// None. This pass writes nothing back, since memory is slower than mixing the gates again.
    Nothing,
    First(&'p L::Factor),
    Later(&'p L::Factor),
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
        let heap: &mut [[L; 2]] = cast_slice_mut(store);
        let (half, mut reader) = (self.leaves.len / 2, Reader::new(&self.leaves));
        L::vectorised(
            #[inline(always)]
            || {
                if half == 0 {
                    let [p, q, ..] = reader.pair(0);
                    return [p, q];
                }
                for (j, parent) in heap[half..].iter_mut().enumerate() {
                    let pair = reader.pair(j);
                    let is_full = self.leaves.has_numerators();
                    *parent = if is_full { pair.parent() } else { Bare::new(pair).parent() };
                }
                for i in (1..half).rev() {
                    let ([p0, q0], [p1, q1]) = (heap[2 * i], heap[2 * i + 1]);
                    heap[i] = [p0, q0, p1, q1].parent();
                }
                heap[1]
            },
        )
    }

    /// Runs a pass, and gives each strip's share of the next round's message.
    pub fn run(&self, store: &mut [L], pass: &Pass<L>) -> [L; 2] {
        if self.is_stored(pass.gates) {
            let table: &mut [Full<L>] = &mut cast_slice_mut(store)[pass.gates..];
            self.run_from(table, pass, |table, j| table[j])
        } else if self.leaves.has_numerators() {
            self.run_on_leaves::<Full<L>>(store, pass)
        } else {
            self.run_on_leaves::<Bare<L>>(store, pass)
        }
    }

    /// `[a, q1, p1, q0]`, once the layer of this many gates is folded into one.
    pub fn opened(&self, store: &[L], gates: usize, lambda: &L::Factor) -> [L; 4] {
        let first = if self.is_stored(gates) { 4 * gates } else { 0 };
        L::vectorised(
            #[inline(always)]
            || {
                if self.is_stored(gates) || self.leaves.has_numerators() {
                    bytemuck::cast_slice::<L, Full<L>>(&store[first..])[0].opened(lambda)
                } else {
                    [store[0], store[1]].opened(lambda)
                }
            },
        )
    }

    fn is_stored(&self, gates: usize) -> bool {
        2 * gates < self.leaves.len
    }

    fn run_on_leaves<G: Gate<L>>(&self, store: &mut [L], pass: &Pass<L>) -> [L; 2] {
        let table: &mut [G] = cast_slice_mut(store);
        if let Binding::Later(r) = pass.binding {
            return self.fold(table, pass, r);
        }
        let mut reader = Reader::new(&self.leaves);
        self.run_from(
            table,
            pass,
            #[inline(always)]
            |_, j| G::new(reader.pair(j)),
        )
    }

    /// Runs a pass on a layer whose gates, until the first binding, come from `source` in order.
    fn run_from<G: Gate<L>>(
        &self,
        table: &mut [G],
        pass: &Pass<L>,
        mut source: impl FnMut(&[G], usize) -> G,
    ) -> [L; 2] {
        match pass.binding {
            Binding::Nothing => self.sweep::<G, false>(
                table,
                pass,
                #[inline(always)]
                |table, j| source(table, j).mixed(pass.lambda),
            ),
            Binding::First(r) => self.sweep::<G, true>(
                table,
                pass,
                #[inline(always)]
                |table, j| {
                    G::fold(&source(table, 2 * j), &source(table, 2 * j + 1), r).mixed(pass.lambda)
                },
            ),
            Binding::Later(r) => self.fold(table, pass, r),
        }
    }

    fn fold<G: Gate<L>>(&self, table: &mut [G], pass: &Pass<L>, r: &L::Factor) -> [L; 2] {
        self.sweep::<G, true>(
            table,
            pass,
            #[inline(always)]
            |table, j| G::fold(&table[2 * j], &table[2 * j + 1], r),
        )
    }

    /// Evaluates a round on the gates that `gate` makes, and stores them if `KEEP`. With no round
    /// left, there is one gate, which is always stored.
    fn sweep<G: Gate<L>, const KEEP: bool>(
        &self,
        table: &mut [G],
        pass: &Pass<L>,
        mut gate: impl FnMut(&[G], usize) -> G,
    ) -> [L; 2] {
        L::vectorised(
            #[inline(always)]
            || {
                let (mut sums, mut pair) = (Sums::new(), [G::zeroed(); 2]);
                for j in 0..(2 * pass.eq.len()).max(1) {
                    pair[j % 2] = gate(table, j);
                    if KEEP || pass.eq.is_empty() {
                        table[j] = pair[j % 2];
                    }
                    if j % 2 == 1 {
                        G::accumulate(pair[0], pair[1], pass.eq[j / 2], &mut sums);
                    }
                }
                let [at_zero, leading] = G::message(&sums, pass.lambda);
                [at_zero * self.weights, leading * self.weights]
            },
        )
    }
}
