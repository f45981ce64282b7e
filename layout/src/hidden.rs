//! The rows that show hidden values to be finite trees, and those of their commitments.

use rustc_hash::{FxHashMap, FxHashSet};
use treeproof_circuit::{Id, Kind, Natural};
use treeproof_vm::{Node, NodeId, Store};

use crate::jets::Arithmetic;
use crate::{CommittedTable, Error, Layout};

impl Layout {
    /// Shows that the secrets are finite trees, and gives the height of each of their subtrees.
    pub(crate) fn place_trees(
        &mut self,
        store: &Store,
        arithmetic: &mut Arithmetic,
        secrets: Vec<NodeId>,
    ) -> FxHashMap<Id, u32> {
        let mut heights = FxHashMap::default();
        if secrets.is_empty() {
            return heights;
        }
        for tree in store.closure(secrets) {
            let v = self.numbering.id(tree);
            let (kind, operands): (_, &[Id]) = match store.node(tree) {
                Node::Stem(_) => (Kind::TreeStem, &[v]),
                Node::Fork(..) => (Kind::TreeFork, &[v, self.numbering.node(v)[0]]),
                Node::Packed => {
                    let id = self.numbering.in_full(v);
                    arithmetic.natural(&mut self.sheet(), id);
                    heights.insert(v, 0);
                    continue;
                }
                _ => (Kind::TreeLeaf, &[]),
            };
            let children: Vec<Id> =
                store.node(tree).parts().map(|c| self.numbering.id(c)).collect();
            let lower: Vec<u32> = children.iter().map(|child| heights[child]).collect();
            let height = self.rows.rank_above(&lower);
            let gaps = lower.iter().map(|lower| height - lower);
            let ids = operands.iter().chain(&children).map(|id| id.0);
            self.rows.spell(kind, ids.chain([height]).chain(gaps));
            heights.insert(v, height);
        }
        heights
    }

    /// Finds each node of a commitment's table in the run, from the hole down.
    pub(crate) fn place_image(
        &mut self,
        arithmetic: &mut Arithmetic,
        table: CommittedTable,
        hole: Id,
    ) -> Result<(), Error> {
        let k = self.committed.len() as u32;
        self.rows.spell(Kind::ImageAtoms, [k]);
        let node = |j: Id| table.nodes()[j.index() - Id::FIRST.index()];
        let full = |j: Id| j.in_full(table.naturals());
        let (mut pending, mut placed) = (vec![[Id::FIRST, hole]], FxHashSet::default());
        while let Some([j, v]) = pending.pop() {
            if j == v && j < Id::FIRST || !placed.insert([j, v]) {
                continue;
            }
            let id = self.numbering.in_full(v);
            match (j.natural(table.naturals()), Natural::of_id(id)) {
                (Some(Natural::Word(word)), _) if full(j) == id => {
                    arithmetic.natural(&mut self.sheet(), id);
                    self.rows.spell_wide(Kind::ImageWord, &[k.into(), word.into()]);
                }
                (Some(Natural::Big { node: j, .. }), Some(big @ Natural::Big { .. })) => {
                    let ([j_low, j_rest], (low, rest, _)) = (node(j), self.numbering.limb_of(big));
                    if full(j_low) != Natural::Word(low).id() {
                        return Err(Error::Opening);
                    }
                    let length = arithmetic.length(&mut self.sheet(), id);
                    let ids =
                        [k.into(), j.0.into(), full(j_rest), id, self.numbering.in_full(rest)];
                    self.rows.spell_wide(
                        Kind::ImageLimb,
                        &[&ids[..], &[length.into(), low.into()]].concat(),
                    );
                    pending.push([j_rest, rest]);
                }
                (None, _) if j >= Id::FIRST && v >= Id::FIRST => {
                    let ([jf, jx], [f, x]) = (node(j), self.numbering.open(v));
                    let [jf_here, jx_here] =
                        [jf, jx].map(|part| self.numbering.shorten(full(part)));
                    self.rows.spell(Kind::ImageNode, [k, j.0, jf_here.0, jx_here.0, v.0, f.0, x.0]);
                    pending.extend([[jx, x], [jf, f]]);
                }
                _ => return Err(Error::Opening),
            }
        }
        self.committed.push(table);
        Ok(())
    }
}
