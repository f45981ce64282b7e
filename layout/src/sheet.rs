//! What the rows of the jets are written on. Its ids are in full.

use rustc_hash::FxHashSet;
use treeproof_circuit::{Kind, Natural};
use treeproof_vm::NodeId;

use crate::numbering::Numbering;
use crate::rows::Rows;

pub(crate) struct Sheet<'a> {
    pub numbering: &'a mut Numbering,
    pub rows: &'a mut Rows,
}

impl Sheet<'_> {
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

    /// Shows that two ids name one tree.
    pub fn same(&mut self, a: u128, b: u128) {
        let [a, b] = [a, b].map(|id| self.numbering.shorten(id));
        let (mut pending, mut placed) = (vec![[a, b]], FxHashSet::default());
        while let Some([a, b]) = pending.pop() {
            if !placed.insert([a, b]) {
                continue;
            }
            if a == b {
                self.rows.spell(Kind::SameId, [a.0]);
            } else {
                let [[f, x], [g, y]] = [a, b].map(|id| self.numbering.open(id));
                self.rows.spell(Kind::SameNode, [a, f, x, b, g, y].map(|id| id.0));
                pending.extend([[f, g], [x, y]]);
            }
        }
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
