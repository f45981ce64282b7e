//! The leaves of a group of strips. They are never stored, but computed a tile at a time.

use ark_bn254::Fr;
use ark_ff::Field;
use bytemuck::cast_slice_mut;

use super::Strip;
use super::gate::Gate;
use crate::lanes::{Lanes, TILE};
use crate::linear::{Form, Linear};

/// The leaves of up to `WIDTH` strips, which all have numerators or all have none.
pub struct Leaves<'a, L> {
    numerators: Option<Form<'a, L>>,
    denominators: Form<'a, L>,
    pub len: usize,
}

impl<'a, L: Lanes<Field = Fr>> Leaves<'a, L> {
    pub fn new(strips: &[&Strip<'a>], len: usize, radix: &L::Factor) -> Self {
        let numerator = |strip: &&Strip<'a>| {
            Some(Linear { terms: vec![(Fr::ONE, strip.numerators?)], ..Linear::default() })
        };
        let numerators: Option<Vec<_>> = strips.iter().map(numerator).collect();
        Self {
            numerators: numerators.map(|lanes| Form::new(lanes.iter(), radix)),
            denominators: Form::new(strips.iter().map(|strip| &strip.denominators), radix),
            len,
        }
    }

    pub fn has_numerators(&self) -> bool {
        self.numerators.is_some()
    }
}

/// Reads the leaves in order, as gates: `Full` ones if there are numerators, and else `Bare` ones.
pub struct Reader<'g, 'a, L: Lanes, G> {
    leaves: &'g Leaves<'a, L>,
    cells: Vec<[L::Cells; TILE]>,
    tile: Vec<G>,
}

impl<'g, 'a, L: Lanes<Field = Fr>, G: Gate<L>> Reader<'g, 'a, L, G> {
    pub fn new(leaves: &'g Leaves<'a, L>) -> Self {
        let gates = leaves.len.min(TILE).div_ceil(2);
        Self { leaves, cells: Vec::new(), tile: vec![G::zeroed(); gates] }
    }

    /// The gates from `j` to the end of their tile. No call may skip the start of a tile.
    #[inline(always)]
    pub fn gates(&mut self, j: usize) -> &mut [G] {
        let offset = j % (TILE / 2);
        if offset == 0 {
            self.load(2 * j);
        }
        &mut self.tile[offset..]
    }

    #[inline(never)]
    fn load(&mut self, first: usize) {
        let (values, stride) = (cast_slice_mut::<G, L>(&mut self.tile), G::LEN / 2);
        let denominators = values.chunks_exact_mut(stride).map(|leaf| &mut leaf[stride - 1]);
        self.leaves.denominators.evaluate(first, &mut self.cells, denominators);
        if let Some(numerators) = &self.leaves.numerators {
            numerators.evaluate(first, &mut self.cells, values.iter_mut().step_by(stride));
        }
    }
}
