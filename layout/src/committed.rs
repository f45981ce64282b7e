//! A tree as a commitment holds it.

use treeproof_circuit::{Block, Circuit, Column, Id, Natural, Statement, Table};
use treeproof_vm::{NodeId, Store};

use crate::numbering::Numbering;

/// A node table with ids of its own.
///
/// The first node is `(⊥, root)`, like the hole that the tree will fill, so that the verifier
/// can name the tree without learning where its root stands.
#[derive(Clone, PartialEq, Eq)]
pub struct CommittedTable {
    nodes: Vec<[Id; 2]>,
    naturals: Vec<Natural>,
}

impl CommittedTable {
    /// The one table of a tree. It holds naturals as the store does, packed or not.
    pub fn new(store: &Store, tree: NodeId) -> Self {
        let mut numbering = Numbering::new(store, None);
        let first = numbering.push([Id::BOTTOM; 2]);
        let root = numbering.add(store, tree);
        numbering.set_node(first, [Id::BOTTOM, root]);
        Self { nodes: numbering.nodes, naturals: numbering.naturals }
    }

    /// The table of the same tree with its naturals packed.
    #[must_use]
    pub fn packed(&self) -> Self {
        let mut store = Store::new();
        let tree = self.term(&mut store);
        let packed = store.pack_terms(&[tree])[0];
        Self::new(&store, packed)
    }

    /// Puts the tree in a store, with its naturals as lists of bits.
    pub fn term(&self, store: &mut Store) -> NodeId {
        let (nodes, root) = self.tree();
        crate::term(store, &nodes, &self.naturals, root)
    }

    /// The nodes, from [`Id::FIRST`] on. Rows after them are zero.
    pub fn nodes(&self) -> &[[Id; 2]] {
        &self.nodes
    }

    /// The naturals that the nodes name.
    pub fn naturals(&self) -> &[Natural] {
        &self.naturals
    }

    /// The tree alone: the nodes, with `△ △` in place of the first, and the root.
    pub fn tree(&self) -> (Vec<[Id; 2]>, Id) {
        let mut nodes = self.nodes.clone();
        let [_, root] = std::mem::replace(&mut nodes[0], [Id::LEAF; 2]);
        (nodes, root)
    }

    /// The size class.
    pub fn log_rows(&self) -> usize {
        (self.nodes.len().next_power_of_two().ilog2() as usize).max(Statement::MIN_LOG_COMMITTED)
    }

    /// As the table of a statement's commitment number `k`, without multiplicities.
    pub(crate) fn table(&self, k: u32, log_block: usize) -> Table {
        let blocks = self.stretches(1 << log_block).take(self.nodes.len().div_ceil(1 << log_block));
        let blocks =
            blocks.map(|[f, x]| Block { clause: 0, columns: vec![f, x, Column::default()] });
        let circuit = Circuit::of_commitment(k);
        Table { circuit, log_block, blocks: blocks.collect(), fixed_uses: Vec::new() }
    }

    /// The table's two columns in full, so many rows at a time.
    pub fn stretches(&self, rows: usize) -> impl Iterator<Item = [Column; 2]> {
        (0..1 << self.log_rows()).step_by(rows).map(move |start| {
            [0, 1].map(|side| {
                let cell = |row| {
                    self.nodes
                        .get(row)
                        .map_or(0, |node: &[Id; 2]| node[side].in_full(&self.naturals))
                };
                Column::from_cells((start..start + rows).map(cell))
            })
        })
    }
}
