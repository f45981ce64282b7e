//! From the store's stems and forks to the circuit's nodes, which are all applications.

use treeproof_vm::{Node, NodeId, Store};

use treeproof_circuit::{Block, Circuit, Column, Id, Statement, Table};

/// A node table in the making, and the id in it of each term of a store.
pub(crate) struct Numbering {
    pub nodes: Vec<[Id; 2]>,
    /// By store node. Zero, the leaf's id, also means "not numbered yet".
    ids: Vec<u32>,
    /// By id: the id of its stem, or zero.
    stems: Vec<u32>,
}

impl Numbering {
    pub fn new(store: &Store) -> Self {
        let mut ids = vec![0; store.ids().len()];
        ids[NodeId::BOTTOM.index()] = Id::BOTTOM.0;
        Self { nodes: Vec::new(), ids, stems: vec![0; Id::FIRST.index()] }
    }

    /// The id of a term that has been numbered.
    pub fn id(&self, term: NodeId) -> Id {
        Id(self.ids[term.index()])
    }

    pub fn node(&self, id: Id) -> [Id; 2] {
        self.nodes[id.index() - Id::FIRST.index()]
    }

    pub fn set_node(&mut self, id: Id, node: [Id; 2]) {
        self.nodes[id.index() - Id::FIRST.index()] = node;
    }

    pub fn push(&mut self, node: [Id; 2]) -> Id {
        self.nodes.push(node);
        self.stems.push(0);
        Id::of_node(self.nodes.len() - 1)
    }

    pub fn stem(&mut self, x: Id) -> Id {
        if self.stems[x.index()] == 0 {
            self.stems[x.index()] = self.push([Id::LEAF, x]).0;
        }
        Id(self.stems[x.index()])
    }

    /// Numbers a term and all its parts, children first and left to right. The order depends on
    /// the term's shape alone, and not on when the store first met each part.
    pub fn add(&mut self, store: &Store, term: NodeId) -> Id {
        let mut pending = vec![term];
        while let Some(&next) = pending.last() {
            match store.node(next).parts().find(|&part| !self.is_numbered(part)) {
                Some(part) => pending.push(part),
                None => {
                    self.add_top(store, next);
                    pending.pop();
                }
            }
        }
        self.id(term)
    }

    /// Numbers a term whose parts are numbered.
    pub fn add_top(&mut self, store: &Store, term: NodeId) {
        if self.is_numbered(term) {
            return;
        }
        let id = match store.node(term) {
            Node::Leaf | Node::Bottom | Node::Packed => return,
            Node::Stem(x) => self.stem(self.id(x)),
            Node::Fork(x, y) => {
                let stem = self.stem(self.id(x));
                self.push([stem, self.id(y)])
            }
            Node::Apply(f, x) => self.push([self.id(f), self.id(x)]),
        };
        self.ids[term.index()] = id.0;
    }

    fn is_numbered(&self, term: NodeId) -> bool {
        term == NodeId::LEAF || self.ids[term.index()] != 0
    }

    pub fn heap_bytes(&self) -> usize {
        size_of_val(&self.nodes[..]) + size_of_val(&self.ids[..]) + size_of_val(&self.stems[..])
    }
}

/// The given terms and all their parts, children first.
pub(crate) fn closure(
    store: &Store,
    roots: impl IntoIterator<Item = NodeId>,
) -> impl Iterator<Item = NodeId> {
    let mut reached = vec![false; store.ids().len()];
    roots.into_iter().for_each(|root| reached[root.index()] = true);
    for term in store.ids().rev() {
        if reached[term.index()] {
            store.node(term).parts().for_each(|part| reached[part.index()] = true);
        }
    }
    store.ids().filter(move |term| reached[term.index()])
}

/// A tree as a commitment holds it: a node table with ids of its own.
///
/// The first node is `(⊥, root)`, like the hole that the tree will fill, so that the verifier
/// can name the tree without learning where its root stands.
#[derive(Clone, PartialEq, Eq)]
pub struct CommittedTable {
    nodes: Vec<[Id; 2]>,
}

impl CommittedTable {
    /// The one table of a tree.
    pub fn new(store: &Store, tree: NodeId) -> Self {
        let mut numbering = Numbering::new(store);
        let first = numbering.push([Id::BOTTOM; 2]);
        let root = numbering.add(store, tree);
        numbering.set_node(first, [Id::BOTTOM, root]);
        Self { nodes: numbering.nodes }
    }

    /// The nodes, from [`Id::FIRST`] on. Rows after them are zero.
    pub fn nodes(&self) -> &[[Id; 2]] {
        &self.nodes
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
        let [f, x] = self.columns();
        let blocks = (f.chunks(1 << log_block).zip(x.chunks(1 << log_block)))
            .take(self.nodes.len().div_ceil(1 << log_block))
            .map(|(f, x)| vec![f.to_vec().into(), x.to_vec().into(), Column::default()])
            .map(|columns| Block { clause: 0, columns });
        let circuit = Circuit::of_commitment(k);
        Table { circuit, log_block, blocks: blocks.collect(), fixed_uses: Vec::new() }
    }

    /// The table's two columns, in full.
    pub fn columns(&self) -> [Vec<u32>; 2] {
        [0, 1].map(|side| {
            let mut column: Vec<u32> = self.nodes.iter().map(|node| node[side].0).collect();
            column.resize(1 << self.log_rows(), 0);
            column
        })
    }
}
