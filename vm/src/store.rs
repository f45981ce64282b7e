//! The hash-consed node table.

use crate::limbs::Limbs;
use crate::pair_map::{Pair, PairMap};
use crate::{MAX_INPUT_NODES, footprint};

/// A node of a [`Store`]. Two ids of one store are equal exactly when their terms are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(pub(crate) u32);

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
    /// A natural by its limbs, which only traces hold. See [`Store::packed`].
    Packed,
}

impl Node {
    /// The direct subterms, left to right.
    #[inline]
    pub fn parts(self) -> impl DoubleEndedIterator<Item = NodeId> {
        let parts = match self {
            Self::Leaf | Self::Bottom | Self::Packed => [None, None],
            Self::Stem(x) => [Some(x), None],
            Self::Fork(x, y) | Self::Apply(x, y) => [Some(x), Some(y)],
        };
        parts.into_iter().flatten()
    }

    /// The same kind of node with other parts, if each has one.
    pub(crate) fn try_map(self, other: impl Fn(NodeId) -> Option<NodeId>) -> Option<Self> {
        Some(match self {
            Self::Leaf | Self::Bottom | Self::Packed => self,
            Self::Stem(x) => Self::Stem(other(x)?),
            Self::Fork(x, y) => Self::Fork(other(x)?, other(y)?),
            Self::Apply(f, x) => Self::Apply(other(f)?, other(x)?),
        })
    }
}

/// A [`Node`] in eight bytes: two children of 30 bits, its kind above the left one, and above the
/// right one whether the term holds an unreduced application. A packed natural is an atom with
/// its position among the limbs on the left.
#[derive(Clone, Copy, Debug)]
struct Compact {
    left: u32,
    right: u32,
}

const ID_BITS: u32 = 30;
const ID_MASK: u32 = (1 << ID_BITS) - 1;
const UNREDUCED: u32 = 1 << ID_BITS;

const ATOM: u32 = 0;
const STEM: u32 = 1;
const FORK: u32 = 2;
const APPLY: u32 = 3;

/// The right side of a packed natural.
const LIMB: u32 = 2;

impl Compact {
    #[inline]
    fn parts(self) -> (u32, NodeId, NodeId) {
        (self.left >> ID_BITS, NodeId(self.left & ID_MASK), NodeId(self.right & ID_MASK))
    }

    /// The node's key in the index. A stem is filed as the application `△ x`, which no
    /// [`Node::Apply`] can be.
    #[inline]
    fn pair(self) -> Pair {
        match self.parts() {
            (FORK, left, right) => Pair::new(left, right),
            (_, left, right) => Pair::new(left, right).marked(),
        }
    }
}

/// A table of terms in which each distinct subterm stands once.
#[derive(Clone, Debug)]
pub struct Store {
    nodes: Vec<Compact>,
    /// From parts to ids: of every node but the atoms, or of none.
    index: PairMap,
    pub(crate) limbs: Limbs,
    /// The most nodes that reading a text may bring it to.
    pub(crate) max_input_nodes: usize,
}

/// The leaf and `⊥`, each of which holds its own id.
const ATOMS: [Compact; 2] = [Compact { left: 0, right: 0 }, Compact { left: 0, right: 1 }];

impl Default for Store {
    fn default() -> Self {
        let (index, limbs) = Default::default();
        Self { nodes: ATOMS.to_vec(), index, limbs, max_input_nodes: MAX_INPUT_NODES }
    }
}

impl Store {
    /// The most nodes that a store holds. Adding one more panics; evaluation stops short of it.
    pub const MAX_NODES: usize = 1 << ID_BITS;

    /// A store of the leaf and `⊥` alone.
    pub fn new() -> Self {
        Self::default()
    }

    /// Refuses texts that would bring the store past this many nodes, or [`MAX_INPUT_NODES`].
    pub fn limit_input(&mut self, nodes: usize) {
        self.max_input_nodes = nodes.min(MAX_INPUT_NODES);
    }

    /// Every node, children before parents.
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = NodeId> + ExactSizeIterator + use<> {
        (0..self.nodes.len() as u32).map(NodeId)
    }

    /// The given terms and all their parts, children first.
    pub fn closure(&self, roots: impl IntoIterator<Item = NodeId>) -> impl Iterator<Item = NodeId> {
        let mut reached = vec![false; self.len()];
        roots.into_iter().for_each(|root| reached[root.index()] = true);
        for term in self.ids().rev() {
            if reached[term.index()] {
                self.node(term).parts().for_each(|part| reached[part.index()] = true);
            }
        }
        self.ids().filter(move |term| reached[term.index()])
    }

    /// The top level of a term.
    #[inline]
    pub fn node(&self, id: NodeId) -> Node {
        match self.nodes[id.index()].parts() {
            (ATOM, _, NodeId::LEAF) => Node::Leaf,
            (ATOM, _, NodeId::BOTTOM) => Node::Bottom,
            (ATOM, ..) => Node::Packed,
            (STEM, _, x) => Node::Stem(x),
            (FORK, x, y) => Node::Fork(x, y),
            (_, head, argument) => Node::Apply(head, argument),
        }
    }

    /// Whether the term holds no unreduced application.
    #[inline]
    pub fn is_value(&self, id: NodeId) -> bool {
        self.nodes[id.index()].right & UNREDUCED == 0
    }

    /// `△ x`
    #[inline]
    pub fn stem(&mut self, x: NodeId) -> NodeId {
        self.intern(STEM, NodeId::LEAF, x, self.is_value(x))
    }

    /// `△ x y`
    #[inline]
    pub fn fork(&mut self, x: NodeId, y: NodeId) -> NodeId {
        self.intern(FORK, x, y, self.is_value(x) && self.is_value(y))
    }

    /// The term `head argument`, with nothing reduced.
    pub fn apply(&mut self, head: NodeId, argument: NodeId) -> NodeId {
        match self.node(head) {
            Node::Leaf => self.stem(argument),
            Node::Stem(x) => self.fork(x, argument),
            _ => self.intern(APPLY, head, argument, false),
        }
    }

    /// The memory that the nodes and their index take up.
    pub fn heap_bytes(&self) -> u64 {
        let index: usize = self.index.table_bytes().iter().sum();
        (size_of_val(&self.nodes[..]) + index + self.limbs.heap_bytes()) as u64
    }

    /// Frees the index that finds a node from its parts, which is most of the store's memory.
    /// Reading does not need it, and adding a node builds it again.
    pub fn free_index(&mut self) {
        self.index = PairMap::default();
        self.limbs.free_index();
    }

    pub(crate) fn len(&self) -> usize {
        self.nodes.len()
    }

    /// Forgets every node but the first `len`.
    pub(crate) fn truncate(&mut self, len: usize) {
        if len < self.nodes.len() {
            self.free_index();
            self.nodes.truncate(len);
            self.nodes.shrink_to_fit();
            self.limbs.truncate(len);
        }
    }

    /// The peak until the next measurement, allowing for the largest vector to move. It goes by
    /// lengths alone, so that a store that was truncated measures what it did before.
    pub(crate) fn footprint(&self) -> u64 {
        let largest = self.index.table_bytes().into_iter().max().unwrap_or(0);
        // A node takes up less than 128 bytes, even if it splits a chain of the index.
        self.heap_bytes() + self.limbs.growth() + (largest + 128 * footprint::HEADROOM) as u64
    }

    /// Builds the index again, if it was freed.
    #[inline]
    pub(crate) fn restore_index(&mut self) {
        if self.index.len() + ATOMS.len() + self.limbs.len() < self.nodes.len() {
            self.build_index();
        }
    }

    #[cold]
    fn build_index(&mut self) {
        for (id, node) in (0..).zip(&self.nodes).filter(|(_, node)| node.parts().0 != ATOM) {
            let known = self.index.get_or_insert(node.pair(), id);
            debug_assert!(known.is_err(), "a node stands twice");
        }
    }

    /// Where a packed natural stands among the limbs.
    #[inline]
    pub(crate) fn limb_position(&self, id: NodeId) -> Option<usize> {
        let Compact { left, right } = self.nodes[id.index()];
        (right == LIMB && left >> ID_BITS == ATOM).then_some(left as usize)
    }

    /// Gives the next id to the last of the limbs.
    pub(crate) fn push_limb(&mut self) {
        assert!(self.nodes.len() < Self::MAX_NODES, "the store is full");
        self.nodes.push(Compact { left: self.limbs.len() as u32 - 1, right: LIMB });
    }

    #[inline(always)]
    fn intern(&mut self, kind: u32, left: NodeId, right: NodeId, is_value: bool) -> NodeId {
        self.restore_index();
        assert!(self.nodes.len() < Self::MAX_NODES, "the store is full");
        let flag = if is_value { 0 } else { UNREDUCED };
        let node = Compact { left: kind << ID_BITS | left.0, right: flag | right.0 };
        let fresh = self.nodes.len() as u32;
        NodeId(self.index.get_or_insert(node.pair(), fresh).unwrap_or_else(|_| {
            self.nodes.push(node);
            fresh
        }))
    }
}
