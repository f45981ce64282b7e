//! A segment's rows, in the forms that the kernels take. Padding and empty planes are left out.

use std::sync::LazyLock;

use ark_bn254::Fr;
use ark_ff::{AdditiveGroup, Zero};
use treeproof_circuit::{Block, Column, Role};
use treeproof_kernels::{Backend, Linear, Run, Strip};
use treeproof_verifier::protocol::{
    Challenges, Form, Geometry, Segment, eq_table, index_at, powers,
};

/// What a unit of each plane adds to a cell.
static PLACES: LazyLock<Vec<Fr>> = LazyLock::new(|| {
    powers(Fr::from(1u64 << Column::PLANE_BITS)).take(Column::MAX_PLANES).collect()
});

/// What a scalar on a cell comes to on one of its planes.
pub(crate) fn on_plane(scalar: Fr, plane: usize) -> Fr {
    if plane == 0 { scalar } else { scalar * PLACES[plane] }
}

/// All that one segment's work depends on, besides its secrets and the challenges.
#[derive(Clone, Copy)]
pub(crate) struct Rows<'a> {
    pub segment: &'a Segment,
    /// The blocks in use. The rest of the segment is padding.
    pub blocks: &'a [Block],
    /// The multiplicity of each fixed fact that the segment provides.
    pub uses: &'a [u32],
}

/// A block's row at a point: its position in the table, and its cells.
pub(crate) struct RowAt {
    pub position: Fr,
    pub cells: Vec<Fr>,
}

impl<'a> Rows<'a> {
    /// What each cell commitment holds, plane by plane. Published columns are included.
    pub fn stretches(&self) -> Vec<Vec<Vec<Run<'a>>>> {
        let g = self.segment.geometry;
        let per_stretch = 1 << (g.log_width - g.log_block);
        let mut stretches = vec![Vec::<Vec<_>>::new(); g.columns * g.stretches()];
        for (b, c, plane, values) in self.planes() {
            let planes = &mut stretches[c * g.stretches() + b / per_stretch];
            planes.resize(planes.len().max(plane + 1), Vec::new());
            planes[plane].push(Run { start: (b % per_stretch) << g.log_block, values });
        }
        stretches
    }

    /// Each clause's selector, over the blocks in use.
    pub fn selectors(&self) -> Vec<Vec<Run<'static>>> {
        let mut selectors = vec![Vec::new(); self.segment.geometry.clauses];
        for (start, block) in self.blocks.iter().enumerate() {
            selectors[block.clause].push(Run { start, values: &[1] });
        }
        selectors
    }

    /// What each commitment to the uses holds.
    pub fn use_stretches(&self) -> Vec<Vec<Run<'a>>> {
        self.uses.chunks(Geometry::USE_WIDTH).map(|values| vec![Run { start: 0, values }]).collect()
    }

    /// The fractions of each slot that is in use, and its place among all slots of all blocks.
    pub fn strips(&self, challenges: &Challenges) -> (Vec<Strip<'a>>, Vec<usize>) {
        let Segment { circuit, geometry: g, .. } = self.segment;
        let mut denominators: Vec<Option<Vec<Form>>> = vec![None; g.clauses];
        let mut strips = Vec::new();
        for (b, block) in self.blocks.iter().enumerate() {
            let interactions = &circuit.clauses[block.clause].interactions;
            let forms = denominators[block.clause].get_or_insert_with(|| {
                interactions.iter().map(|i| challenges.denominator(&i.fact, g.columns)).collect()
            });
            for (slot, form) in forms.iter().enumerate() {
                let numerators = match interactions[slot].role {
                    Role::LookUp => None,
                    Role::Provide(column) => Some(block.columns[column].plane(0)),
                };
                let strip = Strip { numerators, denominators: self.linear(b, form) };
                strips.push((strip, b << g.log_slots | slot));
            }
        }
        strips.into_iter().unzip()
    }

    /// A form's values on the rows of a block.
    pub fn linear(&self, block: usize, form: &Form) -> Linear<'a> {
        let columns = form.coefficients.iter().zip(&self.blocks[block].columns);
        let terms = columns.filter(|(c, _)| !c.is_zero()).flat_map(|(&c, column)| {
            column.planes().map(move |(plane, cells)| (on_plane(c, plane), cells))
        });
        let constant = form.evaluate(self.first_row(block), &[]);
        Linear { constant, slope: form.slope, terms: terms.collect() }
    }

    /// The row of each block at a point within the block. Padding has no cells.
    pub fn at(&self, backend: Backend, point: &[Fr]) -> Vec<RowAt> {
        let (g, within) = (self.segment.geometry, index_at(point));
        let row = |b| RowAt {
            position: self.first_row(b) + within,
            cells: vec![Fr::ZERO; if b < self.blocks.len() { g.columns } else { 0 }],
        };
        let mut rows: Vec<RowAt> = (0..1 << g.log_blocks()).map(row).collect();
        let planes: Vec<&[u32]> = self.planes().map(|(.., values)| values).collect();
        let values = backend.dot_small(&eq_table(point), &planes);
        for ((b, c, plane, _), value) in self.planes().zip(values) {
            rows[b].cells[c] += on_plane(value, plane);
        }
        rows
    }

    /// The position of a block's first row in its table.
    fn first_row(&self, block: usize) -> Fr {
        Fr::from((self.segment.first_row + (block << self.segment.geometry.log_block)) as u64)
    }

    /// Each plane that is not empty, after its block, its column and its number.
    fn planes(&self) -> impl Iterator<Item = (usize, usize, usize, &'a [u32])> + use<'a> {
        self.blocks.iter().enumerate().flat_map(|(b, block)| {
            block.columns.iter().enumerate().flat_map(move |(c, column)| {
                column.planes().map(move |(plane, cells)| (b, c, plane, cells))
            })
        })
    }
}

impl RowAt {
    pub fn value(&self, form: &Form) -> Fr {
        form.evaluate(self.position, &self.cells)
    }
}
