//! From terms whose naturals are lists of bits to terms whose naturals are packed, and back.

use foldhash::HashMap;

use crate::{Node, NodeId, Store};

/// A bit's node and its place in the index, while the tables that hold them grow.
const BYTES_PER_BIT: u64 = 56;

impl Store {
    /// The same terms, with every natural packed that is not the half of another.
    pub fn pack_terms(&mut self, terms: &[NodeId]) -> Vec<NodeId> {
        // By id. The leaf, which is its own twin, also stands for "not yet".
        let mut twins = vec![NodeId::LEAF; self.len()];
        // The lists of bits that have been walked to an end that no natural has.
        let mut unnatural = vec![false; self.len()];
        let mut pending = terms.to_vec();
        while let Some(&term) = pending.last() {
            let is_done =
                |term: NodeId| term == NodeId::LEAF || twins[term.index()] != NodeId::LEAF;
            if is_done(term) {
                pending.pop();
            } else if let Some(value) = self.natural_unless(term, &mut unnatural) {
                twins[term.index()] = self.pack(&value);
            } else if let Some(part) = self.node(term).parts().find(|&part| !is_done(part)) {
                pending.push(part);
            } else {
                twins[term.index()] = self.rebuild(term, |part| twins[part.index()]);
            }
        }
        terms.iter().map(|term| twins[term.index()]).collect()
    }

    /// The same terms, with no natural packed.
    pub fn unpack_terms(&mut self, terms: &[NodeId]) -> Vec<NodeId> {
        self.unpack_within(terms, u64::MAX).unwrap_or_default()
    }

    /// Likewise, unless their bits could bring the store past so many bytes.
    pub(crate) fn unpack_within(&mut self, terms: &[NodeId], bytes: u64) -> Option<Vec<NodeId>> {
        let mut twins = HashMap::default();
        let mut pending = terms.to_vec();
        while let Some(&term) = pending.last() {
            if twins.contains_key(&term) {
                pending.pop();
            } else if let Some(value) = self.packed(term).and_then(|_| self.natural(term)) {
                if self.footprint() + BYTES_PER_BIT * value.bits() > bytes {
                    return None;
                }
                twins.insert(term, self.nat(&value));
            } else if let Some(part) = self.node(term).parts().find(|p| !twins.contains_key(p)) {
                pending.push(part);
            } else {
                twins.insert(term, self.rebuild(term, |part| twins[&part]));
            }
        }
        Some(terms.iter().map(|term| twins[term]).collect())
    }

    /// The value of a natural. A list that is none is marked, with its tails, so that each is
    /// walked once.
    fn natural_unless(&self, term: NodeId, unnatural: &mut [bool]) -> Option<num_bigint::BigUint> {
        let half = |&list: &NodeId| match self.node(list) {
            Node::Fork(bit, half) => self.as_bool(bit).map(|_| half),
            _ => None,
        };
        if unnatural[term.index()] || half(&term).is_none() {
            return None;
        }
        let value = self.natural(term);
        if value.is_none() {
            std::iter::successors(Some(term), half).for_each(|tail| unnatural[tail.index()] = true);
        }
        value
    }

    fn rebuild(&mut self, term: NodeId, twin: impl Fn(NodeId) -> NodeId) -> NodeId {
        match self.node(term) {
            Node::Stem(x) => self.stem(twin(x)),
            Node::Fork(x, y) => self.fork(twin(x), twin(y)),
            Node::Apply(f, x) => self.apply(twin(f), twin(x)),
            Node::Leaf | Node::Bottom | Node::Packed => term,
        }
    }
}
