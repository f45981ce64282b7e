//! A segment's rows, in the forms that the kernels take. Padding and empty columns are left out.

use ark_bn254::Fr;
use ark_ff::{AdditiveGroup, Zero};
use treeproof_circuit::{Block, Role};
use treeproof_kernels::{Backend, Run, Strip};
use treeproof_verifier::protocol::{Challenges, Form, Segment, eq_table};

/// All that one segment's work depends on, besides the challenges.
#[derive(Clone, Copy)]
pub(crate) struct Rows<'a> {
    pub segment: &'a Segment,
    /// The blocks in use. The rest of the segment is padding.
    pub blocks: &'a [Block],
}

impl<'a> Rows<'a> {
    /// What each cell commitment holds, fixed columns included.
    pub fn stretches(&self) -> Vec<Vec<Run<'a>>> {
        let g = self.segment.geometry;
        let per_stretch = 1 << (g.log_width - g.log_block);
        let mut stretches = vec![Vec::new(); g.columns * g.stretches()];
        for (b, c, values) in self.columns() {
            let run = Run { start: (b % per_stretch) << g.log_block, values };
            stretches[c * g.stretches() + b / per_stretch].push(run);
        }
        stretches
    }

    /// Each clause's selector, over the blocks in use.
    pub fn selectors(&self) -> Vec<Vec<u32>> {
        let selector = |k| self.blocks.iter().map(|block| u32::from(block.clause == k)).collect();
        (0..self.segment.geometry.clauses).map(selector).collect()
    }

    /// The fractions of each slot that is in use, and its place among all slots of all blocks.
    pub fn strips(&self, challenges: &Challenges) -> (Vec<Strip<'a>>, Vec<usize>) {
        let Segment { circuit, geometry: g, .. } = self.segment;
        let denominators: Vec<Vec<Form>> = (circuit.clauses.iter())
            .map(|clause| {
                let interactions = clause.interactions.iter();
                interactions.map(|i| challenges.denominator(&i.fact, g.columns)).collect()
            })
            .collect();
        let mut strips = Vec::new();
        for (b, block) in self.blocks.iter().enumerate() {
            let interactions = &circuit.clauses[block.clause].interactions;
            for (slot, form) in denominators[block.clause].iter().enumerate() {
                let terms =
                    form.coefficients.iter().zip(&block.columns).filter(|(c, _)| !c.is_zero());
                let strip = Strip {
                    numerators: match interactions[slot].role {
                        Role::LookUp => None,
                        Role::Provide(column) => Some(block.columns[column].plane(0)),
                    },
                    constant: form.constant + form.slope * self.first_row(b),
                    slope: form.slope,
                    terms: terms.map(|(&c, column)| (c, column.plane(0))).collect(),
                };
                strips.push((strip, b << g.log_slots | slot));
            }
        }
        strips.into_iter().unzip()
    }

    /// For each block in use, the value of each column at a point within the block.
    pub fn cells_at(&self, backend: Backend, point: &[Fr]) -> Vec<Vec<Fr>> {
        let columns: Vec<&[u32]> = self.columns().map(|(.., values)| values).collect();
        let mut cells = vec![vec![Fr::ZERO; self.segment.geometry.columns]; self.blocks.len()];
        for ((b, c, _), value) in self.columns().zip(backend.dot_small(&eq_table(point), &columns))
        {
            cells[b][c] = value;
        }
        cells
    }

    /// The position of a block's first row in its table.
    pub fn first_row(&self, block: usize) -> Fr {
        Fr::from((self.segment.first_row + (block << self.segment.geometry.log_block)) as u64)
    }

    /// Each column of each block that is not empty, with both positions.
    fn columns(&self) -> impl Iterator<Item = (usize, usize, &'a [u32])> + use<'a> {
        self.blocks.iter().enumerate().flat_map(|(b, block)| {
            let filled = block.columns.iter().map(|column| column.plane(0)).enumerate();
            filled.filter(|(_, cells)| !cells.is_empty()).map(move |(c, cells)| (b, c, cells))
        })
    }
}
