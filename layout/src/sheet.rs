//! What the rows of the jets are written on. Its ids are in full.

use treeproof_circuit::{Kind, Natural};
use treeproof_vm::{NodeId, Store};

use crate::numbering::Numbering;
use crate::rows::Rows;

pub(crate) struct Sheet<'a> {
    pub store: &'a Store,
    pub numbering: &'a mut Numbering,
    pub rows: &'a mut Rows,
}

impl<'a> Sheet<'a> {
    pub fn store(&self) -> &'a Store {
        self.store
    }

    /// The id of a term of the run.
    pub fn id(&self, term: NodeId) -> u128 {
        self.numbering.in_full(self.numbering.id(term))
    }

    /// The id of `low + 2^64 rest`.
    pub fn limb(&mut self, low: u64, rest: u128) -> u128 {
        if rest == 0 {
            return Natural::Word(low).id();
        }
        let rest = self.numbering.shorten(rest);
        let big = self.numbering.limb(low, rest);
        self.numbering.in_full(big)
    }

    /// A packed natural's lowest limb, the id of what follows that, and how many bits it skips.
    pub fn limb_of(&self, id: u128) -> Option<(u64, u128, u32)> {
        let (low, rest, skipped) = self.numbering.limb_of(Natural::of_id(id)?);
        Some((low, self.numbering.in_full(rest), skipped.into()))
    }

    /// The parts of a node or a natural, for a row that looks it up as a node.
    pub fn open(&mut self, id: u128) -> [u128; 2] {
        let id = self.numbering.shorten(id);
        self.numbering.open(id).map(|part| self.numbering.in_full(part))
    }

    /// Adds a row. These are the cells of its clause, without the multiplicities.
    pub fn row(&mut self, kind: Kind, cells: &[u128]) {
        self.rows.spell_wide(kind, cells);
    }

    /// Makes sure that this is among the gaps.
    pub fn gap(&mut self, gap: u32) {
        self.rows.allow_gap(gap);
    }
}
