//! Passes over the distinct subterms of a term, linear in its dag however large its tree.

use crate::{Node, NodeId, Store};

/// The distinct subterms of some terms, each after its parts.
///
/// The order follows from the terms' structure alone, not from how the store was filled.
#[derive(Clone, Debug)]
pub struct Subterms {
    order: Vec<NodeId>,
    /// By node id, one more than its place in `order`, so that unvisited pages stay untouched.
    places: Vec<u32>,
}

impl Subterms {
    /// Walks the terms from left to right.
    pub fn new(store: &Store, roots: &[NodeId]) -> Self {
        let bound = roots.iter().map(|root| root.index() + 1).max().unwrap_or(0);
        let (mut order, mut places) = (Vec::new(), vec![0; bound]);
        let mut path: Vec<NodeId> = roots.iter().rev().copied().collect();
        while let Some(&id) = path.last() {
            if let Some(part) = store.node(id).parts().find(|part| places[part.index()] == 0) {
                path.push(part);
                continue;
            }
            path.pop();
            if places[id.index()] == 0 {
                order.push(id);
                places[id.index()] = order.len() as u32;
            }
        }
        Self { order, places }
    }

    /// The subterms, each after its parts.
    pub fn ids(&self) -> &[NodeId] {
        &self.order
    }

    /// Where one of the subterms stands in [`Self::ids`].
    pub fn place(&self, id: NodeId) -> usize {
        self.places[id.index()] as usize - 1
    }

    /// A value for each subterm, made from its node and the values of its parts. A part that the
    /// node lacks has the default value.
    pub(crate) fn scan<T: Copy + Default>(
        &self,
        store: &Store,
        mut combine: impl FnMut(Node, [T; 2]) -> T,
    ) -> Vec<T> {
        let mut values: Vec<T> = Vec::with_capacity(self.order.len());
        for &id in &self.order {
            let node = store.node(id);
            let mut known = node.parts().map(|part| values[self.place(part)]);
            let known = [known.next(), known.next()].map(Option::unwrap_or_default);
            values.push(combine(node, known));
        }
        values
    }
}

impl Store {
    /// Brings a term over from another store.
    pub fn copy(&mut self, from: &Self, root: NodeId) -> NodeId {
        let copied = from.fold(root, |node, parts: [Option<NodeId>; 2]| match (node, parts) {
            (Node::Stem(_), [Some(x), _]) => Some(self.stem(x)),
            (Node::Fork(..), [Some(x), Some(y)]) => Some(self.fork(x, y)),
            (Node::Apply(..), [Some(x), Some(y)]) => Some(self.apply(x, y)),
            (Node::Bottom | Node::Packed, _) => Some(NodeId::BOTTOM),
            _ => Some(NodeId::LEAF),
        });
        copied.expect("every subterm has a copy")
    }

    /// The root's value under [`Subterms::scan`].
    pub(crate) fn fold<T: Copy + Default>(
        &self,
        root: NodeId,
        combine: impl FnMut(Node, [T; 2]) -> T,
    ) -> T {
        Subterms::new(self, &[root]).scan(self, combine).pop().unwrap_or_default()
    }

    /// The nodes of a term with its sharing undone: exact up to 2^53, and infinite past 10^308.
    pub fn unshared_size(&self, root: NodeId) -> f64 {
        self.fold(root, |_, [x, y]: [f64; 2]| 1.0 + x + y)
    }

    /// A hash of a term's structure: BLAKE3 of each node's kind and the hashes of its parts.
    pub fn structural_hash(&self, root: NodeId) -> [u8; 32] {
        self.fold(root, |node, parts: [[u8; 32]; 2]| {
            let kind = match node {
                Node::Leaf => 0,
                Node::Stem(_) => 1,
                Node::Fork(..) => 2,
                Node::Apply(..) => 3,
                Node::Bottom | Node::Packed => 4,
            };
            let mut message = [kind; 65];
            message[1..].copy_from_slice(parts.as_flattened());
            blake3::hash(&message).into()
        })
    }
}
