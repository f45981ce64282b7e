//! Filled tables, whose cells are stored as planes of 32 bits.

use ark_bn254::Fr;
use ark_ff::AdditiveGroup;

use crate::Circuit;

/// The cells of one column in one block. A cell is `Σ planeᵢ · 2^(32 i)`, and a plane that is
/// zero throughout takes neither memory nor time.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Column {
    planes: Vec<Vec<u32>>,
}

impl Column {
    /// The bits of a plane.
    pub const PLANE_BITS: usize = 32;
    /// So many planes hold any element of the field.
    pub const MAX_PLANES: usize = 8;

    /// From its planes, lowest first. Each is empty, or has an entry for each row.
    pub fn from_planes(planes: impl IntoIterator<Item = Vec<u32>>) -> Self {
        let kept = |plane: Vec<u32>| if plane.iter().any(|&x| x != 0) { plane } else { Vec::new() };
        Self { planes: planes.into_iter().map(kept).collect() }
    }

    /// From cells of up to 128 bits.
    pub fn from_cells(cells: impl Iterator<Item = u128> + Clone) -> Self {
        let bits = cells.clone().fold(0, |bits, cell| bits | cell);
        let shifts = (0..128 - bits.leading_zeros()).step_by(Self::PLANE_BITS);
        let planes = shifts.map(|shift| match (bits >> shift) as u32 {
            0 => Vec::new(),
            _ => cells.clone().map(|cell| (cell >> shift) as u32).collect(),
        });
        Self { planes: planes.collect() }
    }

    /// Plane number `index`, which is empty if it is zero throughout.
    pub fn plane(&self, index: usize) -> &[u32] {
        self.planes.get(index).map_or(&[], Vec::as_slice)
    }

    /// The planes that are not zero throughout, each with its number.
    pub fn planes(&self) -> impl Iterator<Item = (usize, &[u32])> {
        self.planes.iter().map(Vec::as_slice).enumerate().filter(|(_, plane)| !plane.is_empty())
    }

    /// The cell of a row.
    pub fn cell(&self, row: usize) -> Fr {
        let limbs = self.planes.iter().rev().map(|plane| plane.get(row).copied().unwrap_or(0));
        limbs.fold(Fr::ZERO, |high, limb| high * Fr::from(1u64 << 32) + Fr::from(limb))
    }
}

/// Cells of one plane.
impl From<Vec<u32>> for Column {
    fn from(cells: Vec<u32>) -> Self {
        Self::from_planes([cells])
    }
}

/// Consecutive rows that follow one clause.
#[derive(Clone, PartialEq, Eq)]
pub struct Block {
    /// The position of the clause in the circuit.
    pub clause: usize,
    /// One for each cell of the clause.
    pub columns: Vec<Column>,
}

/// The blocks of a table that are in use. Padding, which follows no clause, comes after them.
#[derive(Clone, PartialEq, Eq)]
pub struct Table {
    /// The clauses that the blocks follow.
    pub circuit: Circuit,
    /// Each block has `2^log_block` rows.
    pub log_block: usize,
    /// The blocks, in order.
    pub blocks: Vec<Block>,
    /// The multiplicity of each of the circuit's fixed facts.
    pub fixed_uses: Vec<u32>,
}

/// Everything that the prover commits to.
#[derive(Clone, PartialEq, Eq)]
pub struct Tables {
    /// The run.
    pub run: Table,
    /// The table of each committed input.
    pub committed: Vec<Table>,
}

impl Tables {
    /// The run's table, then the commitments'.
    pub fn iter(&self) -> impl Iterator<Item = &Table> {
        [&self.run].into_iter().chain(&self.committed)
    }
}
