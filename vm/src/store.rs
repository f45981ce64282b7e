//! The hash-consed node table.

use std::collections::HashMap;

/// A node of a [`Store`]. Two ids of one store are equal exactly when their terms are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(u32);

impl NodeId {
    /// The leaf, `△`.
    pub const LEAF: Self = Self(0);
    /// `⊥`, which stands for a term that evaluation by need never looked at.
    pub const BOTTOM: Self = Self(1);

    /// The node's position in its store. Children come before their parents.
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// One level of a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    /// `△`
    Leaf,
    /// `△ x`
    Stem(NodeId),
    /// `△ x y`
    Fork(NodeId, NodeId),
    /// An unreduced application, whose head is neither a leaf nor a stem.
    Apply(NodeId, NodeId),
    /// `⊥`, which only traces hold.
    Bottom,
}

/// A table of terms in which each distinct subterm stands once.
#[derive(Clone, Debug)]
pub struct Store {
    nodes: Vec<(Node, bool)>,
    ids: HashMap<Node, NodeId>,
}

impl Default for Store {
    fn default() -> Self {
        Self { nodes: vec![(Node::Leaf, true), (Node::Bottom, true)], ids: HashMap::new() }
    }
}

impl Store {
    /// A store of the leaf and `⊥` alone.
    pub fn new() -> Self {
        Self::default()
    }

    /// Every node, children before parents.
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = NodeId> + ExactSizeIterator + use<> {
        (0..self.nodes.len() as u32).map(NodeId)
    }

    /// The top level of a term.
    pub fn node(&self, id: NodeId) -> Node {
        self.nodes[id.index()].0
    }

    /// Whether the term holds no unreduced application.
    pub fn is_value(&self, id: NodeId) -> bool {
        self.nodes[id.index()].1
    }

    /// `△ x`
    pub fn stem(&mut self, x: NodeId) -> NodeId {
        self.intern(Node::Stem(x), self.is_value(x))
    }

    /// `△ x y`
    pub fn fork(&mut self, x: NodeId, y: NodeId) -> NodeId {
        self.intern(Node::Fork(x, y), self.is_value(x) && self.is_value(y))
    }

    /// The term `head argument`, with nothing reduced.
    pub fn apply(&mut self, head: NodeId, argument: NodeId) -> NodeId {
        match self.node(head) {
            Node::Leaf => self.stem(argument),
            Node::Stem(x) => self.fork(x, argument),
            _ => self.intern(Node::Apply(head, argument), false),
        }
    }

    fn intern(&mut self, node: Node, is_value: bool) -> NodeId {
        *self.ids.entry(node).or_insert_with(|| {
            self.nodes.push((node, is_value));
            NodeId(self.nodes.len() as u32 - 1)
        })
    }
}
