//! Terms as one list of applications, which Source.v reads.

use std::collections::HashMap;

use treeproof_vm::{Node, NodeId, Store};

use crate::syntax::long_list;

const LEAF: usize = 1;

/// The leaf is 1, and the applications follow it.
#[derive(Default)]
pub struct Numbering {
    nodes: Vec<(usize, usize)>,
    applications: HashMap<(usize, usize), usize>,
    terms: HashMap<NodeId, usize>,
}

impl Numbering {
    /// The number of a term. All must be from one store.
    pub fn term(&mut self, store: &Store, term: NodeId) -> usize {
        if let Some(&number) = self.terms.get(&term) {
            return number;
        }
        let (head, parts) = match store.node(term) {
            Node::Leaf => (LEAF, vec![]),
            Node::Stem(x) => (LEAF, vec![x]),
            Node::Fork(x, y) => (LEAF, vec![x, y]),
            Node::Apply(f, x) => (self.term(store, f), vec![x]),
            node @ (Node::Bottom | Node::Packed) => panic!("{node:?} is no term of the calculus"),
        };
        let number = parts.into_iter().fold(head, |head, part| {
            let application = (head, self.term(store, part));
            *self.applications.entry(application).or_insert_with(|| {
                self.nodes.push(application);
                LEAF + self.nodes.len()
            })
        });
        self.terms.insert(term, number);
        number
    }

    /// The applications so far.
    pub fn spell(&self) -> String {
        long_list(self.nodes.iter().map(|node| format!("{node:?}")))
    }
}
